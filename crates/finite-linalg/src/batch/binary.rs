//! Reduced echelon forms of blocks of a few words a row over GF(2), with no branch on an entry.
//!
//! Each step takes the leftmost column in which a remaining row is not zero. The first of those
//! rows collects a nonzero entry there by adding a later one, and then clears the column.

/// All ones if the bit of `word` at `place` is set.
#[inline(always)]
fn mask(word: u64, place: u32) -> u64 {
    (word >> place & 1).wrapping_neg()
}

/// Blocks of `height` rows of W words over GF(2).
#[inline(always)]
pub(super) fn echelonize<const W: usize>(words: &mut [u64], height: usize) {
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
