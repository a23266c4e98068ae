//! Points in as few words as their digits allow.
//!
//! The kernels pad each plane of a row to whole words, and give a digit below 256 a whole byte. A
//! stored point has the used bits of those words end to end.

use finite_linalg::Field;

/// The masks of the lower half of each 16, 32 and 64 bits.
const HALVES: [u64; 3] = [0x00ff_00ff_00ff_00ff, 0x0000_ffff_0000_ffff, 0x0000_0000_ffff_ffff];

#[derive(Clone, Debug)]
pub(super) struct Packing {
    /// For each word of the kernels' form, the first of its bits in the stored form and their number.
    fields: Vec<(usize, u32)>,
    /// The bits kept of each byte.
    byte_bits: u32,
    pub words: usize,
}

impl Packing {
    pub fn new(field: &Field, rows: usize, columns: usize) -> Self {
        let (lane, kept) = match field.characteristic() {
            p @ (2 | 3) => (p - 1, p - 1),
            p @ ..256 => (8, p.ilog2() + 1),
            _ => (16, 16),
        };
        let (per_word, mut fields, mut end) = (64 / lane as usize, Vec::new(), 0);
        for _plane in 0..rows * field.degree() as usize {
            for start in (0..columns).step_by(per_word) {
                let bits = (columns - start).min(per_word) * kept as usize;
                fields.push((end, bits as u32));
                end += bits;
            }
        }
        Self { fields, byte_bits: if lane == 8 { kept } else { 8 }, words: end.div_ceil(64) }
    }

    fn saves_nothing(&self) -> bool {
        self.words == self.fields.len()
    }

    #[inline]
    fn squeeze(&self, word: u64) -> u64 {
        let gap = 8 - self.byte_bits;
        (0..3).fold(word, |x, i| x & HALVES[i] | (x & !HALVES[i]) >> (gap << i))
    }

    #[inline]
    fn spread(&self, word: u64) -> u64 {
        let (gap, ones) = (8 - self.byte_bits, [0x0001_0001_0001_0001, 0x0000_0001_0000_0001, 1]);
        (0..3).rev().fold(word, |x, i| {
            let low = ones[i] * ((1 << (self.byte_bits << i)) - 1);
            x & low | (x & !low) << (gap << i)
        })
    }

    pub fn pack(&self, rows: &[u64], points: &mut [u64]) {
        if self.saves_nothing() {
            return points.copy_from_slice(rows);
        }
        if self.words == 1 && self.byte_bits == 8 {
            for (point, words) in points.iter_mut().zip(rows.chunks_exact(self.fields.len())) {
                *point = self
                    .fields
                    .iter()
                    .zip(words)
                    .fold(0, |point, (&(start, _), word)| point | word << start);
            }
            return;
        }
        points.fill(0);
        for (point, words) in
            points.chunks_exact_mut(self.words).zip(rows.chunks_exact(self.fields.len()))
        {
            for (&(start, bits), &word) in self.fields.iter().zip(words) {
                let (word, shift) =
                    (if self.byte_bits < 8 { self.squeeze(word) } else { word }, start as u32 % 64);
                point[start / 64] |= word << shift;
                if shift + bits > 64 {
                    point[start / 64 + 1] |= word >> (64 - shift);
                }
            }
        }
    }

    pub fn unpack(&self, points: &[u64]) -> Vec<u64> {
        if self.saves_nothing() {
            return points.to_vec();
        }
        let mut rows = Vec::with_capacity(points.len() / self.words * self.fields.len());
        if self.words == 1 && self.byte_bits == 8 {
            for &point in points {
                rows.extend(
                    self.fields
                        .iter()
                        .map(|&(start, bits)| point >> start & u64::MAX >> (64 - bits)),
                );
            }
            return rows;
        }
        for point in points.chunks_exact(self.words) {
            rows.extend(self.fields.iter().map(|&(start, bits)| {
                let shift = start as u32 % 64;
                let high =
                    if shift + bits > 64 { point[start / 64 + 1] << (64 - shift) } else { 0 };
                let word = (point[start / 64] >> shift | high) & u64::MAX >> (64 - bits);
                if self.byte_bits < 8 { self.spread(word) } else { word }
            }));
        }
        rows
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use finite_linalg::Matrix;

    #[test]
    fn unpacking_undoes_packing() {
        let mut rng = control::Rng::new(1);
        for q in [2, 3, 4, 5, 9, 11, 49, 127, 251, 257] {
            for (rows, columns) in [(1, 1), (3, 7), (2, 8), (5, 33), (3, 64), (2, 111)] {
                let field = Field::new(q).unwrap();
                let (packing, two) = (
                    Packing::new(&field, rows, columns),
                    Matrix::random(&field, 2 * rows, columns, &mut rng).unwrap(),
                );
                let mut points = vec![0; 2 * packing.words];
                packing.pack(two.packed(), &mut points);
                assert_eq!(packing.unpack(&points), two.packed());
            }
        }
    }
}
