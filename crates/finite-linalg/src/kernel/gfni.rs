//! Products over GF(2) by GF2P8AFFINEQB, which multiplies eight pairs of 8 × 8 bit matrices at once.
//!
//! A *tile* is an 8 × 8 bit matrix in a word, one row a byte. Both factors are cut into tiles. A tile
//! of A, repeated eight times, meets eight tiles of B in one instruction: 4096 multiply-adds. The
//! instruction reads its matrix by columns and from the last byte, so the tiles of B are stored that
//! way. Sums for 32 rows and 256 columns stay in 16 registers, and VPTERNLOG adds two products at once.

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::memory::Scratch;
use super::{Block, BlockMut, Isa, Kernel};

/// The words of C in a register tile, and the tiles of A that are stacked in it.
pub(super) const SIDE: usize = 4;
/// Words of A that are summed before C is touched. A panel of B of this depth has 128 KiB.
const DEPTH_WORDS: usize = 64;
/// Panels of B that are packed together.
pub(super) const PACKED_PANELS: usize = 8;
/// Rows of A to take at a time. At full depth they have 256 KiB, and stay in L2 beside a panel.
pub(crate) const BAND: usize = 512;

/// From this many pairs of steps, a tile takes long enough to hide the fetching of its rows of C.
const PREFETCH_FROM: usize = 8;

/// Proof that the processor has the instructions of this module.
#[derive(Clone, Copy)]
pub(crate) struct Gfni(());

impl Gfni {
    pub fn new(isa: Isa) -> Option<Self> {
        (isa.kernel() >= Kernel::Gfni).then_some(Self(()))
    }

    /// The tiles of B, by block of depth, panel of [`SIDE`] words, and step of 8 rows.
    pub fn pack(self, packed: &mut [u64], b: Block, parallel: bool) {
        let panels = b.words.div_ceil(SIDE);
        for (number, block) in packed.chunks_mut(8 * DEPTH_WORDS * panels * STEP_WORDS).enumerate()
        {
            let (first, length) = (64 * DEPTH_WORDS * number, block.len() / panels);
            BlockMut::new(block, panels, length, length).for_each_band(
                PACKED_PANELS,
                parallel,
                &|panels, band| {
                    let b =
                        b.part(first..b.rows, SIDE * panels.start..b.words.min(SIDE * panels.end));
                    // SAFETY: `self` exists only if the features were detected.
                    unsafe { pack_right(cast_slice_mut(band.into_words()), b) };
                },
            );
        }
    }

    /// Adds AB to C, where B has `depth` rows and was packed.
    pub fn add_product(self, c: BlockMut, a: Block, b: &[u64], depth: usize) {
        // SAFETY: `self` exists only if the features were detected.
        unsafe { add_product(c, a, cast_slice(b), steps(depth)) }
    }
}

/// The words that a right factor with these rows and words takes when packed.
pub(crate) fn packed_words(depth: usize, words: usize) -> usize {
    steps(depth) * words.div_ceil(SIDE) * STEP_WORDS
}

/// The steps of 8 rows in this depth, made even.
fn steps(depth: usize) -> usize {
    2 * depth.div_ceil(16)
}

pub(super) type Step = [__m512i; SIDE];
const STEP_WORDS: usize = size_of::<Step>() / 8;

/// From two registers of two rows each: two words of all four rows. It is its own inverse.
const REGROUP: [[i64; 8]; 2] = [[0, 4, 8, 12, 1, 5, 9, 13], [2, 6, 10, 14, 3, 7, 11, 15]];

/// Byte shuffles between regrouped rows and tiles: to tiles for each of two words, then back for each half.
const SHUFFLES: [[u8; 64]; 4] = {
    let mut shuffles = [[0; 64]; 4];
    let mut i = 0;
    while i < 128 {
        let (word, tile, row) = (i / 64, i / 8 % 8, i % 8);
        let place = (4 * word + row % 4) * 8 + tile;
        shuffles[word][i % 64] = (row / 4 * 64 + place) as u8;
        shuffles[2 + row / 4][place] = i as u8;
        i += 1;
    }
    shuffles
};

/// The mask of four words.
const WHOLE: u8 = 0b1111;

/// The mask of those of four words from `start` that a row of `words` words has.
#[inline(always)]
fn mask_from(start: usize, words: usize) -> u8 {
    (1 << words.saturating_sub(start).min(SIDE)) - 1
}

/// Eight rows of a block, of which the last may be missing.
pub(super) struct Group<'a> {
    rows: [&'a [u64]; 8],
    words: usize,
    /// For each row, all ones if it is there.
    present: [u8; 8],
}

impl<'a> Group<'a> {
    #[inline(always)]
    pub fn new(block: &Block<'a>, first: usize) -> Self {
        let mut group = Self { rows: [&[]; 8], words: block.words, present: [0; 8] };
        for i in 0..8 {
            if first + i < block.rows {
                (group.rows[i], group.present[i]) = (block.row(first + i), u8::MAX);
            }
        }
        group
    }
}

/// Four words from `start` of each row, as four registers of eight tiles. What is missing is zero.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
pub(super) fn load_tiles<const REVERSED: bool>(group: &Group, start: usize) -> Step {
    let (mut pairs, mask) = ([_mm512_setzero_si512(); 4], mask_from(start, group.words));
    for (pair, to) in pairs.iter_mut().enumerate() {
        let mut rows = [_mm256_setzero_si256(); 2];
        for (half, row) in rows.iter_mut().enumerate() {
            let i = if REVERSED { 7 - 2 * pair - half } else { 2 * pair + half };
            let from = group.rows[i].as_ptr().wrapping_add(start).cast();
            // SAFETY: the mask admits only words of a row that is there.
            *row = unsafe {
                if mask & group.present[i] == WHOLE {
                    _mm256_loadu_epi64(from)
                } else {
                    _mm256_maskz_loadu_epi64(mask & group.present[i], from)
                }
            };
        }
        *to = _mm512_inserti64x4::<1>(_mm512_castsi256_si512(rows[0]), rows[1]);
    }
    let tiles = |word: usize| {
        let regroup = cast(REGROUP[word / 2]);
        let top = _mm512_permutex2var_epi64(pairs[0], regroup, pairs[1]);
        let bottom = _mm512_permutex2var_epi64(pairs[2], regroup, pairs[3]);
        _mm512_permutex2var_epi8(top, cast(SHUFFLES[word % 2]), bottom)
    };
    [tiles(0), tiles(1), tiles(2), tiles(3)]
}

/// Adds tiles to the eight rows of C from `first`, of which the words are one panel.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
pub(super) fn add_tiles(c: &mut BlockMut, first: usize, tiles: &Step) {
    let mut add = |i: usize, sum: __m256i| {
        if i < c.rows {
            let row = c.row(i);
            let (mask, to) = (mask_from(0, row.len()), row.as_mut_ptr().cast());
            // SAFETY: the mask admits only words of the row.
            unsafe {
                if let Some(whole) = row.first_chunk_mut::<SIDE>() {
                    *whole = cast(_mm256_xor_si256(cast(*whole), sum));
                } else {
                    let old = _mm256_maskz_loadu_epi64(mask, to);
                    _mm256_mask_storeu_epi64(to, mask, _mm256_xor_si256(old, sum));
                }
            }
        }
    };
    for half in 0..2 {
        let left = _mm512_permutex2var_epi8(tiles[0], cast(SHUFFLES[2 + half]), tiles[1]);
        let right = _mm512_permutex2var_epi8(tiles[2], cast(SHUFFLES[2 + half]), tiles[3]);
        for pair in 0..2 {
            let rows = _mm512_permutex2var_epi64(left, cast(REGROUP[pair]), right);
            add(first + 4 * half + 2 * pair, _mm512_castsi512_si256(rows));
            add(first + 4 * half + 2 * pair + 1, _mm512_extracti64x4_epi64::<1>(rows));
        }
    }
}

/// Four words from `start` of eight rows of B, as the instruction reads them.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
pub(super) fn right_tiles(rows: &Group, start: usize) -> Step {
    // Byte j is the unit vector 7 − j, so its image is column 7 − j of the tile.
    let units = _mm512_set1_epi64(0x0102_0408_1020_4080);
    let mut tiles = load_tiles::<true>(rows, start);
    for tile in &mut tiles {
        *tile = _mm512_gf2p8affine_epi64_epi8::<0>(units, *tile);
    }
    tiles
}

/// The words for a group of rows of A. One spare line keeps the groups of a register tile in different cache sets.
pub(super) fn stride(words: usize) -> usize {
    8 * (words.next_multiple_of(SIDE) + 1)
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn pack_right(packed: &mut [Step], b: Block) {
    let panels = b.words.div_ceil(SIDE);
    let steps = packed.len() / panels;
    for step in 0..steps {
        let rows = Group::new(&b, 8 * step);
        b.part(8 * (step + 2)..8 * (step + 3), 0..b.words).prefetch_all();
        for panel in 0..panels {
            packed[panel * steps + step] = right_tiles(&rows, SIDE * panel);
        }
    }
}

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn add_product(mut c: BlockMut, a: Block, b: &[Step], all_steps: usize) {
    let (panels, groups) = (c.words.div_ceil(SIDE), a.rows.div_ceil(8));
    let stride = stride(a.words.min(DEPTH_WORDS));
    let mut left = Scratch::new(groups * stride);
    let left = left.words_mut();
    for (number, block) in b[..all_steps * panels].chunks(8 * DEPTH_WORDS * panels).enumerate() {
        let steps = block.len() / panels;
        for (group, tiles) in left.chunks_exact_mut(stride).enumerate() {
            let rows = Group::new(&a, 8 * group);
            let tiles: &mut [Step] = cast_slice_mut(&mut tiles[..steps.next_multiple_of(8 * SIDE)]);
            for (i, to) in tiles.iter_mut().enumerate() {
                *to = load_tiles::<false>(&rows, DEPTH_WORDS * number + SIDE * i);
            }
        }
        for (panel, right) in block.chunks_exact(steps).enumerate() {
            let words = SIDE * panel..c.words.min(SIDE * (panel + 1));
            for (stack, left) in left.chunks(SIDE * stride).enumerate() {
                let rows = 8 * SIDE * stack..c.rows.min(8 * SIDE * (stack + 1));
                let kernel = KERNELS[rows.len().div_ceil(8) - 1][words.len() - 1];
                let ahead = Ahead::new(right, stack, groups.div_ceil(SIDE));
                // SAFETY: the kernels need the features of this function.
                unsafe { kernel(&mut c.part(rows, words.clone()), left, stride, right, ahead) };
            }
        }
    }
}

type TileKernel = unsafe fn(&mut BlockMut, &[u64], usize, &[Step], Ahead);

const fn kernels<const GROUPS: usize>() -> [TileKernel; SIDE] {
    [tile::<GROUPS, 1>, tile::<GROUPS, 2>, tile::<GROUPS, 3>, tile::<GROUPS, 4>]
}

const KERNELS: [[TileKernel; SIDE]; SIDE] =
    [kernels::<1>(), kernels::<2>(), kernels::<3>(), kernels::<4>()];

/// The share of the next panel of B that a register tile prefetches.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    start: *const i8,
    /// For each pair of steps; at most a line.
    bytes: usize,
}

impl Ahead {
    /// For one of the stacks of A that meet this panel.
    #[inline(always)]
    pub fn new(panel: &[Step], stack: usize, stacks: usize) -> Self {
        let (end, bytes) = (panel.as_ptr_range().end, (2 * size_of::<Step>() / stacks).min(64));
        Self { start: end.cast::<i8>().wrapping_add(stack * panel.len() / 2 * bytes), bytes }
    }
}

/// Adds one register tile to C.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn tile<const GROUPS: usize, const WORDS: usize>(
    c: &mut BlockMut,
    left: &[u64],
    stride: usize,
    right: &[Step],
    ahead: Ahead,
) {
    if right.len() >= 2 * PREFETCH_FROM {
        c.prefetch();
    }
    for (g, tiles) in multiply::<GROUPS, WORDS>(left, stride, right, ahead).into_iter().enumerate()
    {
        add_tiles(c, 8 * g, &tiles);
    }
}

/// One register tile: `GROUPS` groups of eight rows by `WORDS` words. It prefetches the groups that follow.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
pub(super) fn multiply<const GROUPS: usize, const WORDS: usize>(
    left: &[u64],
    stride: usize,
    right: &[Step],
    ahead: Ahead,
) -> [Step; GROUPS] {
    let right = right.as_chunks::<2>().0;
    let mut groups: [&[[u64; 2]]; GROUPS] = [&[]; GROUPS];
    for (g, group) in groups.iter_mut().enumerate() {
        *group = &left[g * stride..].as_chunks().0[..right.len()];
    }
    let following = left.as_ptr().wrapping_add(GROUPS * stride);
    let mut sums = [[_mm512_setzero_si512(); SIDE]; GROUPS];
    for (step, [even, odd]) in right.iter().enumerate() {
        _mm_prefetch::<_MM_HINT_T1>(ahead.start.wrapping_add(step * ahead.bytes));
        _mm_prefetch::<_MM_HINT_T1>(following.wrapping_add(2 * GROUPS * step).cast());
        for g in 0..GROUPS {
            let [x, y] = groups[g][step];
            let (x, y) = (_mm512_set1_epi64(x as i64), _mm512_set1_epi64(y as i64));
            for w in 0..WORDS {
                let first = _mm512_gf2p8affine_epi64_epi8::<0>(x, even[w]);
                let second = _mm512_gf2p8affine_epi64_epi8::<0>(y, odd[w]);
                sums[g][w] = _mm512_ternarylogic_epi64::<0x96>(sums[g][w], first, second);
            }
        }
    }
    sums
}
