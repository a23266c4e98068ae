//! Transposition.
//!
//! A square of entries one word wide is transposed by exchanging its two off-diagonal quarters, then
//! those of each quarter, and so on; each round is a few shifts and masks a word. Eight squares that lie
//! side by side go together, so that the rounds run on vectors and a cache line is read whole.

use super::Matrix;
use crate::kernel::{Block, BlockMut};

/// The squares that are transposed together.
const WIDTH: usize = 8;
/// Squares down a column that are done before moving right, so that a written cache line is filled.
const HEIGHT: usize = 8;

impl Matrix {
    /// The transposed matrix.
    #[doc(alias = "TransposedMat", alias = "ztr")]
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut transposed = Self::blank(&self.field, self.cols, self.rows);
        let lanes = self.field.lanes();
        for plane in 0..if self.data.is_empty() { 0 } else { self.field.degree() as usize } {
            let (to, from) = (transposed.plane_mut(plane), self.plane(plane));
            lanes.isa.vectorize(
                #[inline(always)]
                || match lanes.bits {
                    1 => transpose_plane::<64>(to, from),
                    2 => transpose_plane::<32>(to, from),
                    8 => transpose_plane::<8>(to, from),
                    _ => transpose_plane::<4>(to, from),
                },
            );
        }
        transposed
    }
}

/// `SIDE` is the number of entries in a word.
#[inline(always)]
fn transpose_plane<const SIDE: usize>(mut to: BlockMut, from: Block) {
    let mut squares = [[0; WIDTH]; SIDE];
    for top in (0..to.words).step_by(HEIGHT) {
        for left in (0..from.words).step_by(WIDTH) {
            for word in top..to.words.min(top + HEIGHT) {
                for (i, line) in squares.iter_mut().enumerate() {
                    let i = SIDE * word + i;
                    let source = if i < from.rows { &from.row(i)[left..] } else { &[] };
                    *line = source.first_chunk().copied().unwrap_or_else(|| {
                        std::array::from_fn(|w| source.get(w).copied().unwrap_or(0))
                    });
                }
                exchange::<SIDE, 32>(&mut squares);
                exchange::<SIDE, 16>(&mut squares);
                exchange::<SIDE, 8>(&mut squares);
                exchange::<SIDE, 4>(&mut squares);
                exchange::<SIDE, 2>(&mut squares);
                exchange::<SIDE, 1>(&mut squares);
                for j in 0..(WIDTH * SIDE).min(to.rows - SIDE * left) {
                    to.row(SIDE * left + j)[word] = squares[j % SIDE][j / SIDE];
                }
            }
        }
    }
}

/// The round on quarters that are `BITS` bits wide; nothing if an entry is wider.
#[inline(always)]
fn exchange<const SIDE: usize, const BITS: usize>(squares: &mut [[u64; WIDTH]; SIDE]) {
    let (half, low_halves) = (SIDE * BITS / 64, u64::MAX / ((1 << BITS) + 1));
    if half == 0 {
        return;
    }
    for block in squares.chunks_exact_mut(2 * half) {
        let (upper, lower) = block.split_at_mut(half);
        for (upper, lower) in upper.iter_mut().zip(lower) {
            let (mut x, mut y) = (*upper, *lower);
            for w in 0..WIDTH {
                let difference = (x[w] >> BITS ^ y[w]) & low_halves;
                x[w] ^= difference << BITS;
                y[w] ^= difference;
            }
            (*upper, *lower) = (x, y);
        }
    }
}
