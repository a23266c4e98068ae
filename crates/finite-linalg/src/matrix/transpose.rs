//! Transposition.
//!
//! A square of entries one word wide is transposed by exchanging its two off-diagonal quarters, then
//! those of each quarter, and so on; each round is a few shifts and masks a word. Squares that lie side by
//! side go together, as the words of a vector.

use super::Matrix;
use crate::kernel::simd::{Job, Simd, Vector, WIDTH};
use crate::kernel::{Block, BlockMut};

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
            match lanes.bits {
                1 => lanes.isa.run(Transposition::<64> { to, from }),
                2 => lanes.isa.run(Transposition::<32> { to, from }),
                8 => lanes.isa.run(Transposition::<8> { to, from }),
                _ => lanes.isa.run(Transposition::<4> { to, from }),
            }
        }
        transposed
    }
}

/// `SIDE` is the number of entries in a word.
struct Transposition<'a, const SIDE: usize> {
    to: BlockMut<'a>,
    from: Block<'a>,
}

impl<const SIDE: usize> Job for Transposition<'_, SIDE> {
    #[inline(always)]
    fn work<S: Simd>(self, simd: S) {
        let Self { mut to, from } = self;
        let mut squares = [simd.splat(0); SIDE];
        let mut columns = [[[0; WIDTH]; HEIGHT]; SIDE];
        for top in (0..to.words).step_by(HEIGHT) {
            let height = HEIGHT.min(to.words - top);
            for left in (0..from.words).step_by(WIDTH) {
                for down in 0..height {
                    for (i, vector) in squares.iter_mut().enumerate() {
                        let i = SIDE * (top + down) + i;
                        *vector = if i < from.rows {
                            simd.load(from.row(i), left)
                        } else {
                            simd.splat(0)
                        };
                    }
                    exchange::<S, SIDE, 32>(simd, &mut squares);
                    exchange::<S, SIDE, 16>(simd, &mut squares);
                    exchange::<S, SIDE, 8>(simd, &mut squares);
                    exchange::<S, SIDE, 4>(simd, &mut squares);
                    exchange::<S, SIDE, 2>(simd, &mut squares);
                    exchange::<S, SIDE, 1>(simd, &mut squares);
                    columns
                        .iter_mut()
                        .zip(squares)
                        .for_each(|(to, vector)| to[down] = vector.words());
                }
                for j in 0..(WIDTH * SIDE).min(to.rows - SIDE * left) {
                    let (row, words) = (to.row(SIDE * left + j), &columns[j % SIDE]);
                    for first in (0..height).step_by(WIDTH) {
                        let word = |k: usize| words[(first + k) % HEIGHT][j / SIDE % WIDTH];
                        simd.store(
                            row,
                            top + first,
                            simd.vector([word(0), word(1), word(2), word(3)]),
                        );
                    }
                }
            }
        }
    }
}

/// The round on quarters that are `BITS` bits wide; nothing if an entry is wider.
#[inline(always)]
fn exchange<S: Simd, const SIDE: usize, const BITS: usize>(
    simd: S,
    squares: &mut [S::Vector; SIDE],
) {
    let (half, low_halves) = (SIDE * BITS / 64, simd.splat(u64::MAX / ((1 << BITS) + 1)));
    if half == 0 {
        return;
    }
    for pair in 0..SIDE / 2 {
        let upper = pair / half * 2 * half + pair % half;
        let (x, y) = (squares[upper], squares[upper + half]);
        let difference = (x.shr(BITS) ^ y) & low_halves;
        (squares[upper], squares[upper + half]) = (x ^ difference.shl(BITS), y ^ difference);
    }
}
