//! Huge pages for large tables, whose random accesses would otherwise each miss the address cache too.
#![allow(unsafe_code)]

/// Asks the system to back a large vector by huge pages.
pub(crate) fn advise<T>(_vector: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const LARGE: usize = 4 << 20;
        let (start, bytes) =
            (_vector.as_mut_ptr().cast::<u8>(), size_of::<T>() * _vector.capacity());
        if bytes >= LARGE {
            // SAFETY: this advice changes no content. It covers whole pages at both ends, so that the
            // mapping stays one piece and can grow without a copy.
            unsafe {
                let before = start.addr() % libc::sysconf(libc::_SC_PAGESIZE).max(1) as usize;
                libc::madvise(
                    start.wrapping_sub(before).cast(),
                    before + bytes,
                    libc::MADV_HUGEPAGE,
                );
            }
        }
    }
}
