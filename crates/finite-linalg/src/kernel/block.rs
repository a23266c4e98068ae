//! Borrowed rectangles of packed words: a plane of a matrix, or a part of one.

use std::ops::Range;

/// `rows` rows of `words` words each, which start `stride` words apart.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a> {
    data: &'a [u64],
    pub rows: usize,
    pub words: usize,
    stride: usize,
}

/// A [`Block`] that can be written.
pub(crate) struct BlockMut<'a> {
    data: &'a mut [u64],
    pub rows: usize,
    pub words: usize,
    stride: usize,
}

impl<'a> Block<'a> {
    pub fn new(data: &'a [u64], rows: usize, words: usize, stride: usize) -> Self {
        Self { data, rows, words, stride }
    }

    #[inline(always)]
    pub fn row(&self, i: usize) -> &'a [u64] {
        &self.data[i * self.stride..][..self.words]
    }

    /// All the words of a block with no gaps between its rows.
    #[inline(always)]
    pub fn into_words(self) -> &'a [u64] {
        &self.data[..self.rows * self.words]
    }

    #[inline(always)]
    pub fn part(&self, rows: Range<usize>, words: Range<usize>) -> Self {
        let start = (rows.start * self.stride + words.start).min(self.data.len());
        Self::new(&self.data[start..], rows.len(), words.len(), self.stride)
    }
}

impl<'a> BlockMut<'a> {
    pub fn new(data: &'a mut [u64], rows: usize, words: usize, stride: usize) -> Self {
        Self { data, rows, words, stride }
    }

    #[inline(always)]
    pub fn row(&mut self, i: usize) -> &mut [u64] {
        &mut self.data[i * self.stride..][..self.words]
    }

    #[inline(always)]
    pub fn part(&mut self, rows: Range<usize>, words: Range<usize>) -> BlockMut<'_> {
        let start = (rows.start * self.stride + words.start).min(self.data.len());
        BlockMut::new(&mut self.data[start..], rows.len(), words.len(), self.stride)
    }

    /// All the words of a block with no gaps between its rows.
    #[inline(always)]
    pub fn into_words(self) -> &'a mut [u64] {
        &mut self.data[..self.rows * self.words]
    }

    /// Asks for the start of each row to be brought into the cache.
    #[inline(always)]
    pub fn prefetch(&self) {
        #[cfg(target_arch = "x86_64")]
        for i in 0..self.rows {
            use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
            // SAFETY: every x86-64 processor has SSE, and a prefetch may name any address.
            unsafe {
                _mm_prefetch::<_MM_HINT_T1>(self.data.as_ptr().wrapping_add(i * self.stride).cast())
            };
        }
    }

    /// Calls `work` on bands of `height` rows, with the rows that each covers; on several threads if `parallel`.
    pub fn for_each_band(
        mut self,
        height: usize,
        parallel: bool,
        work: &(dyn Fn(Range<usize>, BlockMut) + Sync),
    ) {
        use rayon::prelude::*;
        let (rows, words, stride) = (self.rows, self.words, self.stride);
        let band = |number: usize| number * height..rows.min((number + 1) * height);
        let count = rows.div_ceil(height);
        if parallel && count > 1 && stride > 0 {
            self.data.par_chunks_mut(height * stride).take(count).enumerate().for_each(
                |(number, data)| {
                    work(band(number), BlockMut::new(data, band(number).len(), words, stride));
                },
            );
        } else {
            (0..count).for_each(|number| work(band(number), self.part(band(number), 0..words)));
        }
    }
}
