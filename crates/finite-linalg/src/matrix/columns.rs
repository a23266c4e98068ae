//! Taking an ascending set of columns out of packed rows.
//!
//! The set is compiled once into moves of whole words, for long runs of columns, and extractions of bits
//! under a mask, for the rest. Pivots mostly come in long runs, so this goes at nearly the speed of a copy.

use std::iter::zip;
use std::ops::Range;

use super::Matrix;
use crate::kernel::simd::{Job, Simd, Vector, WIDTH};
use crate::kernel::{Block, BlockMut, Isa, Lanes};

/// The least number of whole words that are worth a move.
const LONG_RUN: usize = 2;
/// The words that are worked on together, which stay in L1.
const BAND_WORDS: usize = 1024;

/// Words that are filled from consecutive bits.
struct Move {
    from_bit: usize,
    to: Range<usize>,
}

/// Bits of one word that go to one word.
struct Extraction {
    from: usize,
    mask: u64,
    to: usize,
    shift: usize,
}

/// An ascending set of columns, compiled for one packing.
pub(crate) struct Selection {
    bits: usize,
    /// The bits selected so far.
    filled: usize,
    moves: Vec<Move>,
    extractions: Vec<Extraction>,
}

impl Selection {
    /// The columns in these runs, which ascend.
    pub fn of_runs(lanes: Lanes, runs: impl IntoIterator<Item = Range<usize>>) -> Self {
        let mut selection =
            Self { bits: lanes.bits, filled: 0, moves: vec![], extractions: vec![] };
        runs.into_iter().for_each(|run| selection.push(run));
        selection
    }

    /// These columns, which ascend.
    pub fn of(lanes: Lanes, columns: &[usize]) -> Self {
        Self::of_runs(lanes, runs(columns))
    }

    /// All of `cols` columns but these, which ascend.
    pub fn without(lanes: Lanes, columns: &[usize], cols: usize) -> Self {
        let mut start = 0;
        let gap = |run: Range<usize>| std::mem::replace(&mut start, run.end)..run.start;
        Self::of_runs(lanes, runs(columns).chain(std::iter::once(cols..cols)).map(gap))
    }

    fn push(&mut self, run: Range<usize>) {
        let (mut bit, end) = (run.start * self.bits, run.end * self.bits);
        while bit < end {
            let (to, shift, words) = (self.filled / 64, self.filled % 64, (end - bit) / 64);
            let taken = if shift == 0 && words >= LONG_RUN {
                self.moves.push(Move { from_bit: bit, to: to..to + words });
                64 * words
            } else {
                let taken = (end - bit).min(64 - bit % 64).min(64 - shift);
                let (from, mask) = (bit / 64, u64::MAX >> (64 - taken) << (bit % 64));
                match self.extractions.last_mut() {
                    Some(last) if (last.from, last.to) == (from, to) => last.mask |= mask,
                    _ => self.extractions.push(Extraction { from, mask, to, shift }),
                }
                taken
            };
            bit += taken;
            self.filled += taken;
        }
    }

    /// The selected columns of these rows.
    pub fn take(&self, matrix: &Matrix, rows: Range<usize>) -> Matrix {
        let mut part = Matrix::blank(&matrix.field, rows.len(), self.filled / self.bits);
        if !part.data.is_empty() {
            let (isa, planes) = (matrix.field.lanes().isa, part.data.len() / part.plane_words);
            let from = &matrix.data[rows.start * matrix.row_words()..];
            let from = Block::new(from, planes, matrix.plane_words, matrix.plane_words);
            let to = BlockMut::new(&mut part.data, planes, part.plane_words, part.plane_words);
            isa.run(Taking { selection: self, isa, to, from });
        }
        part
    }
}

struct Taking<'a> {
    selection: &'a Selection,
    isa: Isa,
    to: BlockMut<'a>,
    from: Block<'a>,
}

impl Job for Taking<'_> {
    /// Each step runs down a band of rows, so that its shifts and masks stay in registers.
    #[inline(always)]
    fn work<S: Simd>(mut self, simd: S) {
        let (width, words) = (self.from.words, self.to.words);
        let height = (BAND_WORDS / width).max(4);
        for first in (0..self.from.rows).step_by(height) {
            let rows = first..self.from.rows.min(first + height);
            let from = self.from.part(rows.clone(), 0..width).into_words();
            let to = self.to.part(rows, 0..words).into_words();
            for step in &self.selection.moves {
                let (start, shift) = (step.from_bit / 64, step.from_bit % 64);
                for (to, from) in zip(to.chunks_exact_mut(words), from.chunks_exact(width)) {
                    let to = &mut to[step.to.clone()];
                    for i in (0..to.len()).step_by(WIDTH) {
                        let (low, high) =
                            (simd.load(from, start + i), simd.load(from, start + i + 1));
                        simd.store(to, i, low.shr(shift) | high.shl(64 - shift));
                    }
                }
            }
            for step in &self.selection.extractions {
                for (to, from) in zip(to.chunks_exact_mut(words), from.chunks_exact(width)) {
                    to[step.to] |= self.isa.extract_bits(from[step.from], step.mask) << step.shift;
                }
            }
        }
    }
}

/// The maximal runs of consecutive numbers in an ascending list, each found by bisection.
fn runs(mut columns: &[usize]) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let &first = columns.first()?;
        let in_run = |i: usize| columns.get(i) == Some(&(first + i));
        let (mut last, mut step) = (0, 1);
        while in_run(last + step) {
            (last, step) = (last + step, 2 * step);
        }
        while step > 1 {
            step /= 2;
            last += if in_run(last + step) { step } else { 0 };
        }
        columns = &columns[last + 1..];
        Some(first..first + last + 1)
    })
}
