//! Residues modulo p packed in words, and the operations that treat each entry alike.
//!
//! An entry is its residue, in 1 bit for p = 2, 2 bits for p = 3, a byte below 256 and two bytes above.
//! The first entry of a word is in its lowest bits. The loops are plain, and are vectorised by the
//! compiler once for each instruction set.

use std::iter::zip;
use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Block, BlockMut, Isa};

const _: () = assert!(cfg!(target_endian = "little"), "packed rows are viewed as bytes");

/// The low bit of each two-bit entry.
pub(crate) const LOW_BITS: u64 = 0x5555_5555_5555_5555;
/// From this many words, sums of blocks are shared among threads.
const PARALLEL_WORDS: usize = 1 << 16;

/// A prime field with its packing and its kernels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lanes {
    pub p: u32,
    /// The bits of an entry.
    pub bits: usize,
    /// ⌊2³²/p⌋.
    reciprocal: u32,
    pub isa: Isa,
}

impl Lanes {
    pub fn new(p: u32, isa: Isa) -> Self {
        let bits = match p {
            2 => 1,
            3 => 2,
            ..256 => 8,
            _ => 16,
        };
        Self { p, bits, reciprocal: ((1u64 << 32) / u64::from(p)) as u32, isa }
    }

    /// The entries in a word.
    #[inline(always)]
    pub fn per_word(self) -> usize {
        64 >> self.bits.trailing_zeros()
    }

    /// The words that hold this many entries.
    #[inline(always)]
    pub fn words(self, entries: usize) -> usize {
        (entries * self.bits).div_ceil(64)
    }

    /// x mod p. The estimate of the quotient is short by at most 1.
    #[inline(always)]
    pub fn reduce(self, x: u32) -> u32 {
        let r = x - ((u64::from(x) * u64::from(self.reciprocal)) >> 32) as u32 * self.p;
        r.min(r.wrapping_sub(self.p))
    }

    /// The quotient and remainder of x < 2¹⁶ by p. Rounding the reciprocal up makes the quotient exact.
    #[inline(always)]
    pub fn divide(self, x: u32) -> (u32, u32) {
        let quotient = ((u64::from(x) * (u64::from(self.reciprocal) + 1)) >> 32) as u32;
        (quotient, x - quotient * self.p)
    }

    #[inline(always)]
    pub fn get(self, row: &[u64], j: usize) -> u32 {
        let bit = j * self.bits;
        (row[bit / 64] >> (bit % 64)) as u32 & ((1 << self.bits) - 1)
    }

    #[inline(always)]
    pub fn set(self, row: &mut [u64], j: usize, residue: u32) {
        let (bit, mask) = (j * self.bits, (1u64 << self.bits) - 1);
        let word = &mut row[bit / 64];
        *word = *word & !(mask << (bit % 64)) | u64::from(residue) << (bit % 64);
    }

    /// Whether every entry is below p.
    pub fn is_reduced(self, words: &[u64]) -> bool {
        match self.bits {
            1 => true,
            2 => words.iter().fold(0, |any, w| any | w & w >> 1 & LOW_BITS) == 0,
            8 => u32::from(cast_slice::<_, u8>(words).iter().fold(0, |m, &x| x.max(m))) < self.p,
            _ => u32::from(cast_slice::<_, u16>(words).iter().fold(0, |m, &x| x.max(m))) < self.p,
        }
    }

    /// Adds c·`src` to `dst`, for a residue c. To be called under [`Isa::vectorize`].
    #[inline(always)]
    pub fn add_scaled_inline(self, dst: &mut [u64], c: u32, src: &[u64]) {
        match (self.bits, c) {
            (_, 0) => {}
            (1, _) => zip(dst, src).for_each(|(d, s)| *d ^= s),
            (2, 1) => zip(dst, src).for_each(|(d, &s)| *d = add_trits(*d, s)),
            (2, _) => zip(dst, src).for_each(|(d, &s)| *d = add_trits(*d, negate_trits(s))),
            (8, _) => self.add_scaled_bytes(cast_slice_mut(dst), c as u8, cast_slice(src)),
            _ => self.add_scaled_shorts(cast_slice_mut(dst), c as u16, cast_slice(src)),
        }
    }

    #[inline(always)]
    fn add_scaled_bytes(self, dst: &mut [u8], c: u8, src: &[u8]) {
        let p = self.p as u8;
        let minus = |d: u8, s: u8| d.wrapping_sub(s).wrapping_add(if d < s { p } else { 0 });
        if c == 1 {
            zip(dst, src).for_each(|(d, &s)| *d = minus(*d, p.wrapping_sub(s)));
        } else if c == p - 1 {
            zip(dst, src).for_each(|(d, &s)| *d = minus(*d, s));
        } else {
            // x < p² < 2¹⁶, and the estimate of x/p is short by at most 1.
            let (p, c, reciprocal) = (u16::from(p), u16::from(c), (self.reciprocal >> 16) as u16);
            for (d, &s) in zip(dst, src) {
                let x = u16::from(s).wrapping_mul(c).wrapping_add(u16::from(*d));
                let r = x.wrapping_sub(high_product(x, reciprocal).wrapping_mul(p));
                *d = r.min(r.wrapping_sub(p)) as u8;
            }
        }
    }

    /// The same on one residue in each `u16`, which suits every p.
    #[inline(always)]
    pub fn add_scaled_shorts(self, dst: &mut [u16], c: u16, src: &[u16]) {
        let p = self.p as u16;
        let minus = |d: u16, s: u16| d.wrapping_sub(s).wrapping_add(if d < s { p } else { 0 });
        if c == 1 {
            zip(dst, src).for_each(|(d, &s)| *d = minus(*d, p.wrapping_sub(s)));
        } else if c == p - 1 {
            zip(dst, src).for_each(|(d, &s)| *d = minus(*d, s));
        } else {
            // Shoup's product by e = −c: with t = ⌊s·⌊2¹⁶e/p⌋/2¹⁶⌋, r = se − tp lies in [0, 2p).
            // Only the low half of r is kept; r ≥ 2¹⁶ shows in the high halves of se and tp.
            let e = p - c;
            let ratio = ((u32::from(e) << 16) / self.p) as u16;
            for (d, &s) in zip(dst, src) {
                let t = high_product(s, ratio);
                let (se, tp) = (s.wrapping_mul(e), t.wrapping_mul(p));
                let high = high_product(s, e).wrapping_sub(high_product(t, p));
                let r = se.wrapping_sub(tp);
                let reaches_p = (high != u16::from(se < tp)) | (r >= p);
                *d = minus(*d, r.wrapping_sub(if reaches_p { p } else { 0 }));
            }
        }
    }

    /// Adds c·`src` to `dst`, for a residue c.
    pub fn add_scaled(self, dst: &mut [u64], c: u32, src: &[u64]) {
        self.isa.vectorize(
            #[inline(always)]
            || self.add_scaled_inline(dst, c, src),
        );
    }

    /// Replaces each entry by its negative.
    pub fn negate(self, words: &mut [u64]) {
        let (p8, p16) = (self.p as u8, self.p as u16);
        self.isa.vectorize(
            #[inline(always)]
            || match self.bits {
                1 => {}
                2 => words.iter_mut().for_each(|w| *w = negate_trits(*w)),
                8 => (cast_slice_mut::<_, u8>(words).iter_mut())
                    .for_each(|x| *x = if *x == 0 { 0 } else { p8.wrapping_sub(*x) }),
                _ => (cast_slice_mut::<_, u16>(words).iter_mut())
                    .for_each(|x| *x = if *x == 0 { 0 } else { p16.wrapping_sub(*x) }),
            },
        );
    }

    /// Adds the sum of c·block over `terms` to `dst`.
    pub fn add_blocks(self, dst: BlockMut, terms: &[(u32, Block)]) {
        self.combine(dst, terms, false);
    }

    /// Sets `dst` to the sum of c·block over `terms`.
    pub fn set_blocks(self, dst: BlockMut, terms: &[(u32, Block)]) {
        self.combine(dst, terms, true);
    }

    /// Calls `work`, which takes time in proportion to its words, on bands of a block; on several threads if that is large.
    pub fn for_each_band(self, block: BlockMut, work: &(dyn Fn(Range<usize>, BlockMut) + Sync)) {
        let parallel =
            block.rows * block.words >= PARALLEL_WORDS && rayon::current_num_threads() > 1;
        let height =
            if parallel { PARALLEL_WORDS.div_ceil(4 * block.words) } else { block.rows.max(1) };
        block.for_each_band(height, parallel, work);
    }

    fn combine(self, dst: BlockMut, terms: &[(u32, Block)], overwrite: bool) {
        self.for_each_band(dst, &|rows, mut band| {
            self.isa.vectorize(
                #[inline(always)]
                || {
                    for (i, source) in rows.enumerate() {
                        let (row, mut terms) = (band.row(i), terms);
                        if let (true, [(1, first), rest @ ..]) = (overwrite, terms) {
                            row.copy_from_slice(first.row(source));
                            terms = rest;
                        } else if overwrite {
                            row.fill(0);
                        }
                        for (c, block) in terms {
                            self.add_scaled_inline(row, *c, block.row(source));
                        }
                    }
                },
            );
        });
    }

    /// Adds AB to C row by row, which is quickest when A has very few rows.
    pub fn add_product_by_rows(self, mut c: BlockMut, a: Block, b: Block) {
        self.isa.vectorize(
            #[inline(always)]
            || {
                let (mask, shift) = ((1u64 << self.bits) - 1, self.bits.trailing_zeros());
                for w in 0..a.words {
                    for i in 0..a.rows {
                        let (row, mut word) = (c.row(i), a.row(i)[w]);
                        while word != 0 {
                            let bit = word.trailing_zeros() >> shift << shift;
                            let source = b.row((64 * w + bit as usize) >> shift);
                            self.add_scaled_inline(row, (word >> bit & mask) as u32, source);
                            word &= !(mask << bit);
                        }
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn high_product(a: u16, b: u16) -> u16 {
    (u32::from(a).wrapping_mul(u32::from(b)) >> 16) as u16
}

/// Adds 32 pairs of residues modulo 3: as integers, less 3 wherever the sum reaches it.
#[inline(always)]
pub(crate) fn add_trits(a: u64, b: u64) -> u64 {
    let reaches = (a >> 1 & (b | b >> 1) | a & b >> 1) & LOW_BITS;
    a.wrapping_add(b).wrapping_sub(reaches | reaches << 1)
}

#[inline(always)]
fn negate_trits(a: u64) -> u64 {
    (a & LOW_BITS) << 1 | a >> 1 & LOW_BITS
}
