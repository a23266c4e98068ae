//! Gauss-Jordan elimination on a few rows over GF(2) or GF(3), in whole cache lines.

use bytemuck::cast_slice_mut;

use super::Lanes;
use super::memory::Scratch;
use super::simd::{Job, Simd};
use super::sliced::{LINE, Line, Place, Stored};
use crate::eliminate::Pivot;

/// The most rows.
pub(crate) const MAX_ROWS: usize = 128;

/// As [`eliminate`](crate::eliminate::eliminate), for p ≤ 3 and at most [`MAX_ROWS`] rows.
pub(crate) fn eliminate(lanes: Lanes, rows: &mut [u64], words: usize, pivots: &mut Vec<Pivot>) {
    match lanes.p {
        2 => lanes.isa.run(Elimination::<2> { rows, words, pivots }),
        _ => lanes.isa.run(Elimination::<3> { rows, words, pivots }),
    }
}

struct Elimination<'a, const P: usize> {
    rows: &'a mut [u64],
    words: usize,
    pivots: &'a mut Vec<Pivot>,
}

impl<const P: usize> Job for Elimination<'_, P> {
    #[inline(always)]
    fn work<S: Simd>(self, simd: S) {
        let (count, length) = (self.rows.len() / self.words, self.words.div_ceil(LINE));
        // By line and then by row, so that a column lies together.
        let mut scratch = Scratch::new(count * length * LINE);
        let lines: &mut [Stored] = cast_slice_mut(scratch.words_mut());
        for (i, row) in self.rows.chunks_exact(self.words).enumerate() {
            for line in 0..length {
                lines[line * count + i] = Line::<_, P>::import(simd, row, line * LINE).stored();
            }
        }
        for row in 0..count {
            let first = |line: usize| Some((line, Place::<P>::first(&lines[line * count + row])?));
            if let Some((line, (place, entry))) = (0..length).find_map(first) {
                clear_column(simd, &mut lines[line * count..], count, row, place);
                self.pivots.push(Pivot { column: line * LINE * 64 / (P - 1) + entry, row });
            }
        }
        for (i, row) in self.rows.chunks_exact_mut(self.words).enumerate() {
            for line in 0..length {
                Line::<_, P>::read(simd, &lines[line * count + i]).export(simd, row, line * LINE);
            }
        }
    }
}

/// Makes an entry of the first lines 1 in `row` and 0 in the others. Those to be changed are listed first,
/// which spares a branch on each.
#[inline(always)]
fn clear_column<S: Simd, const P: usize>(
    simd: S,
    lines: &mut [Stored],
    count: usize,
    row: usize,
    place: Place<P>,
) {
    let (mut hits, mut counts) = ([[0u8; MAX_ROWS]; 2], [0; 2]);
    for (i, line) in lines[..count].iter().enumerate() {
        let (nonzero, two) = place.flags(line);
        for (value, flag) in [nonzero ^ two, two].into_iter().enumerate().take(P - 1) {
            hits[value][counts[value] % MAX_ROWS] = i as u8;
            counts[value] += flag;
        }
    }
    let is_two = place.flags(&lines[row]).1 == 1;
    for lines in lines.chunks_exact_mut(count) {
        let pivot = Line::<_, P>::read(simd, &lines[row]);
        let pivot = if is_two { pivot.negated() } else { pivot };
        for (value, addend) in [pivot.negated(), pivot].into_iter().enumerate().take(P - 1) {
            for &i in &hits[value][..counts[value]] {
                let line = &mut lines[usize::from(i)];
                *line = Line::read(simd, line).plus(addend).stored();
            }
        }
        lines[row] = pivot.stored();
    }
}
