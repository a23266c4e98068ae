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

/// The same rectangle in each plane of a matrix.
#[derive(Clone, Copy)]
pub(crate) struct Planes<'a> {
    first: Block<'a>,
    count: usize,
    /// The words from one plane to the next.
    gap: usize,
}

impl<'a> Planes<'a> {
    /// The planes of whole packed rows, of which this is the first.
    pub fn new(first: Block<'a>, count: usize) -> Self {
        Self { first, count, gap: first.words }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn rows(&self) -> usize {
        self.first.rows
    }

    #[inline(always)]
    pub fn words(&self) -> usize {
        self.first.words
    }

    #[inline(always)]
    pub fn part(&self, rows: Range<usize>, words: Range<usize>) -> Self {
        Self { first: self.first.part(rows, words), ..*self }
    }

    #[inline(always)]
    pub fn plane(&self, number: usize) -> Block<'a> {
        self.first.part(0..self.rows(), number * self.gap..number * self.gap + self.words())
    }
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

    /// Asks for all the words to be brought into the cache. The rows need not exist.
    #[inline(always)]
    pub fn prefetch_all(&self) {
        for i in 0..self.rows {
            for word in (0..self.words).step_by(8) {
                prefetch(self.data, i * self.stride + word);
            }
        }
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
        (0..self.rows).for_each(|i| prefetch(self.data, i * self.stride));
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
            self.data
                .par_chunks_mut(height * stride)
                .take(count)
                .with_max_len(1)
                .enumerate()
                .for_each(|(number, data)| {
                    work(band(number), BlockMut::new(data, band(number).len(), words, stride));
                });
        } else {
            (0..count).for_each(|number| work(band(number), self.part(band(number), 0..words)));
        }
    }
}

/// Asks for the word at this index, which may lie past the end, to be brought into the cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn prefetch(words: &[u64], index: usize) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch may name any address.
        unsafe { _mm_prefetch::<_MM_HINT_T1>(words.as_ptr().wrapping_add(index).cast()) };
    }
}
