//! Products of many rows by one matrix.
//!
//! The kernels of `finite-linalg` rearrange their rows, which for very short ones costs more than the
//! product. In characteristic 2 and 3 such a row is a few bytes, and its image a sum from as many tables.

use std::sync::OnceLock;

use finite_linalg::{Matrix, Prepared};

use crate::Result;

/// The most bytes in a row, and words in its image, for which there are tables.
const MAX_BYTES: usize = 8;
const MAX_WORDS: usize = 8;

/// The tables are made for the first batch with this many rows.
const WORTH_TABLES: usize = 64;

/// The low bit of each entry over GF(3).
const ONES: u64 = 0x5555_5555_5555_5555;

pub(super) struct Multiplier {
    prepared: Prepared,
    /// The shape of the matrix, and the words in a row of it.
    shape: (usize, usize),
    words: usize,
    /// The bytes that are used in each word of a row; 0 if there are no tables.
    bytes: usize,
    /// For each of those bytes and each of its values, the image.
    tables: OnceLock<Option<Matrix>>,
}

impl Multiplier {
    pub fn new(matrix: &Matrix) -> Self {
        let (field, words) = (matrix.field(), matrix.row_words());
        let bytes = (matrix.rows() * (field.characteristic() as usize - 1)).div_ceil(8);
        let is_short = field.characteristic() <= 3
            && bytes * field.degree() as usize <= MAX_BYTES
            && words <= MAX_WORDS;
        let (prepared, bytes) = (Prepared::new(matrix), if is_short { bytes } else { 0 });
        Self { prepared, shape: matrix.shape(), words, bytes, tables: OnceLock::new() }
    }

    fn make_tables(&self, rows: &Matrix) -> Option<Matrix> {
        let (planes, bits) = (rows.row_words(), rows.field().characteristic() as usize - 1);
        let used = u64::MAX >> (64 - bits * self.shape.0);
        let mut words = vec![0; planes * self.bytes * 256 * planes];
        for (i, row) in words.chunks_exact_mut(planes).enumerate() {
            let word = (i as u64 % 256) << (i / 256 % self.bytes * 8) & used;
            row[i / 256 / self.bytes] = if bits == 2 { word & !((word & ONES) << 1) } else { word };
        }
        self.prepared.apply(&Matrix::from_packed(rows.field(), self.shape.0, words).ok()?).ok()
    }

    /// The packed rows of the product. The field and the length of the rows are known to fit.
    pub fn apply(&self, rows: &Matrix) -> Result<Vec<u64>> {
        let tables = match self.bytes > 0 && rows.rows() >= WORTH_TABLES {
            true => self.tables.get_or_init(|| self.make_tables(rows)).as_ref(),
            false => self.tables.get().and_then(Option::as_ref),
        };
        let Some(tables) = tables else { return Ok(self.prepared.apply(rows)?.into_packed()) };
        macro_rules! by_words {
            ($($words:literal)*) => {
                match (self.words, rows.field().characteristic()) {
                    $(($words, 2) => self.look_up::<$words>(tables, rows, |a, b| a ^ b),
                    ($words, _) => self.look_up::<$words>(tables, rows, add_trits),)*
                    _ => self.prepared.apply(rows)?.into_packed(),
                }
            };
        }
        Ok(by_words!(1 2 3 4 5 6 7 8))
    }

    /// One pass over the rows for each table, which keeps the loop short and the table in the cache.
    #[inline(always)]
    fn look_up<const W: usize>(
        &self,
        tables: &Matrix,
        rows: &Matrix,
        add: impl Fn(u64, u64) -> u64,
    ) -> Vec<u64> {
        let tables = tables.packed().as_chunks::<W>().0.as_chunks::<256>().0;
        let (planes, mut images) = (rows.row_words(), vec![[0; W]; rows.rows()]);
        for (i, table) in tables.iter().enumerate() {
            let words = rows.packed()[(i / self.bytes).min(rows.packed().len())..].chunks(planes);
            let shift = i % self.bytes * 8;
            for (image, word) in images.iter_mut().zip(words) {
                let term = &table[usize::from((word[0] >> shift) as u8)];
                *image = std::array::from_fn(|w| add(image[w], term[w]));
            }
        }
        images.into_flattened()
    }
}

/// The sum as integers, less 3 in each entry that reaches it.
#[inline(always)]
fn add_trits(a: u64, b: u64) -> u64 {
    let reached = ((a & b) >> 1 | a >> 1 & b | a & b >> 1) & ONES;
    a.wrapping_add(b).wrapping_sub(reached.wrapping_mul(3))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_give_the_product() {
        let mut rng = control::Rng::new(1);
        for q in [2, 3, 4, 5, 8, 9] {
            for (n, m) in [(1, 1), (5, 5), (13, 192), (16, 70), (32, 32), (64, 320), (65, 3)] {
                let field = finite_linalg::Field::new(q).unwrap();
                let mut random =
                    |rows, columns| Matrix::random(&field, rows, columns, &mut rng).unwrap();
                let (rows, matrix) = (random(100, n), random(n, m));
                let product = Multiplier::new(&matrix).apply(&rows).unwrap();
                assert_eq!(product, rows.mul(&matrix).unwrap().packed(), "GF({q}), {n} x {m}");
            }
        }
    }
}
