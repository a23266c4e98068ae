//! Reduced echelon forms of very small blocks over GF(2) and GF(3), with no branch on an entry.
//!
//! Each step takes the leftmost column in which a remaining row is not zero. The first of those
//! rows collects a nonzero entry there by adding a later one, and then clears the column.

/// All ones if the bit of `word` at `place` is set.
#[inline(always)]
fn mask(word: u64, place: u32) -> u64 {
    (word >> place & 1).wrapping_neg()
}

/// Blocks of `height` rows of W words over GF(2).
pub(crate) fn binary<const W: usize>(words: &mut [u64], height: usize) {
    for block in words.as_chunks_mut::<W>().0.chunks_mut(height) {
        for top in 0..block.len() {
            let any = |w: usize| block[top..].iter().fold(0, |any, row| any | row[w]);
            let lead = |w: usize| Some((w, any(w).trailing_zeros())).filter(|&(_, bit)| bit < 64);
            let Some((w, bit)) = (0..W).find_map(lead) else { break };
            let add = |target: &mut [u64; W], source: &[u64; W], mask: u64| {
                (0..W).for_each(|i| target[i] ^= source[i] & mask);
            };
            let mut pivot = block[top];
            for row in &block[top + 1..] {
                let is_wanted = mask(row[w] & !pivot[w], bit);
                add(&mut pivot, row, is_wanted);
            }
            for row in block.iter_mut() {
                add(row, &pivot, mask(row[w], bit));
            }
            block[top] = pivot;
        }
    }
}

/// The low bit of each entry over GF(3).
const ONES: u64 = 0x5555_5555_5555_5555;

#[inline(always)]
fn negated(row: u64) -> u64 {
    (row & ONES) << 1 | row >> 1 & ONES
}

#[inline(always)]
fn sum(a: u64, b: u64) -> u64 {
    let differ = (a | negated(b)) ^ (negated(a) | b);
    negated(a | b) ^ differ
}

/// Blocks of `height` rows of one word over GF(3).
pub(crate) fn ternary(words: &mut [u64], height: usize) {
    for block in words.chunks_mut(height) {
        for top in 0..block.len() {
            let bit = block[top..].iter().fold(0, |any, row| any | row).trailing_zeros() & !1;
            if bit == 64 {
                break;
            }
            let is_nonzero = |row: u64| mask(row | row >> 1, bit);
            let collect =
                |pivot: u64, &row: &u64| sum(pivot, row & is_nonzero(row) & !is_nonzero(pivot));
            let lead = block[top + 1..].iter().fold(block[top], collect);
            let pivot = lead & mask(lead, bit) | negated(lead) & mask(lead, bit + 1);
            for row in block.iter_mut() {
                *row = sum(*row, negated(pivot) & mask(*row, bit) | pivot & mask(*row, bit + 1));
            }
            block[top] = pivot;
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Field, Matrix, Subspace};

    #[test]
    fn each_block_keeps_its_span_and_is_in_reduced_form() {
        let mut rng = control::Rng::new(1);
        for (q, height, columns) in
            [(2, 4, 5), (2, 3, 70), (2, 5, 248), (3, 1, 3), (3, 4, 4), (3, 3, 32)]
        {
            let field = Field::new(q).unwrap();
            for sparsity in (0..60).map(|i| 1 + i % 3 * columns as u64 / 2) {
                let entry = |_, _| if rng.below(sparsity) == 0 { rng.below(q) as u32 } else { 0 };
                let before = Matrix::from_fn(&field, height, columns, entry).unwrap();
                let mut after = before.clone();
                after.echelonize_blocks(height);
                let mut expected: Vec<_> = Subspace::span(&before).basis().iter_rows().collect();
                expected.sort_by_key(|row| row.iter().position(|&entry| entry != 0));
                expected.resize(height, vec![0; columns]);
                assert_eq!(after.iter_rows().collect::<Vec<_>>(), expected);
            }
        }
    }
}
