//! Products over GF(2ᵏ) on the tiles of [`gfni`](super::gfni), with all terms of the formula in one pass.
//!
//! Cutting into tiles is linear. So each plane of A and B is cut once, the forms are sums of tiles that are
//! still in L1, and the products of all terms are weighted as tiles, before they are turned into rows of C.
//! Term by term on whole matrices, those sums would take longer than the products, in traffic to memory.

use std::arch::x86_64::*;
use std::ops::Range;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::gfni::{self, Ahead, BAND, Gfni, Group, PACKED_PANELS, SIDE, Step};
use super::memory::Scratch;
use super::{BlockMut, Planes};
use crate::field::Term;

/// Sixteen registers: a register tile of C, four steps of a panel of B, or 256 columns of a stack of A.
type Chunk = [Step; SIDE];

const CHUNK_WORDS: usize = size_of::<Chunk>() / 8;
/// The rows of A in a register tile, and of B in a chunk.
const STACK: usize = 8 * SIDE;
/// The columns of A in a chunk.
const WIDTH: usize = 64 * SIDE;
/// The most planes.
const MAX_DEGREE: usize = 16;
/// The rows of B that are summed at once, times the number of terms.
const DEPTH_BY_TERMS: usize = 48 << 10;
/// The least and the most of those rows.
const DEPTHS: [usize; 2] = [1024, 4096];
/// The most words for the forms of a block of B: fresh pages are dear, and L3 should hold it.
const BLOCK_WORDS: usize = 3 << 20;

/// A formula for the product, as the chunks to be summed.
struct Sums {
    /// For each term, the planes in its form.
    forms: Vec<Vec<usize>>,
    /// For each plane, the terms whose weight has a digit there.
    weights: Vec<Vec<usize>>,
}

impl Gfni {
    /// Adds AB to the whole packed rows of C, none of them empty; on several threads if `parallel`.
    pub fn add_terms(
        self,
        terms: &[Term],
        mut c: BlockMut,
        a: &Planes,
        b: &Planes,
        parallel: bool,
    ) {
        let meeting =
            |plane| (0..terms.len()).filter(move |&t| terms[t].weight.contains(&(plane, 1)));
        let sums = Sums {
            forms: terms
                .iter()
                .map(|term| term.form.iter().map(|digit| digit.0).collect())
                .collect(),
            weights: (0..b.count()).map(|plane| meeting(plane).collect()).collect(),
        };
        let even = |all: usize, most: usize, grain| {
            all.div_ceil(all.div_ceil(most)).next_multiple_of(grain)
        };
        let depth =
            even(b.rows(), (DEPTH_BY_TERMS / terms.len()).clamp(DEPTHS[0], DEPTHS[1]), STACK);
        let depth = if depth < b.rows() { depth.next_multiple_of(WIDTH) } else { depth };
        let width = even(b.words(), BLOCK_WORDS / terms.len() / depth, SIDE);
        let threads = if parallel { rayon::current_num_threads() } else { 1 };
        let height = even(c.rows, BAND.min(c.rows.div_ceil(threads)), STACK);
        let mut scratch = Scratch::new(terms.len() * depth * width);
        for top in (0..b.rows()).step_by(depth) {
            let rows = top..b.rows().min(top + depth);
            let a = a.part(0..a.rows(), top / 64..rows.end.div_ceil(64));
            for start in (0..b.words()).step_by(width) {
                let b = b.part(rows.clone(), start..b.words().min(start + width));
                let (panels, chunks) = (b.words().div_ceil(SIDE), b.rows().div_ceil(STACK));
                let length = terms.len() * chunks * CHUNK_WORDS;
                let right = &mut scratch.words_mut()[..panels * length];
                let all = BlockMut::new(right, panels, length, length);
                all.for_each_band(PACKED_PANELS, parallel, &|panels, to| {
                    let words = SIDE * panels.start..b.words().min(SIDE * panels.end);
                    let b = b.part(0..b.rows(), words);
                    // SAFETY: `self` exists only if the features were detected.
                    unsafe { pack_right(&sums, cast_slice_mut(to.into_words()), &b) };
                });
                let right = cast_slice(right);
                c.part(0..c.rows, 0..c.words).for_each_band(height, parallel, &|rows, c| {
                    let a = a.part(rows, 0..a.words());
                    // SAFETY: likewise.
                    unsafe { add_band(&sums, c, start..start + b.words(), &a, right) };
                });
            }
        }
    }
}

/// The sum of the chunks with these numbers.
#[inline]
#[target_feature(enable = "avx512f")]
fn sum(chunks: &[Chunk], numbers: &[usize]) -> Chunk {
    let mut sum = Chunk::zeroed();
    for &number in numbers {
        for (to, from) in sum.as_flattened_mut().iter_mut().zip(chunks[number].as_flattened()) {
            *to = _mm512_xor_si512(*to, *from);
        }
    }
    sum
}

/// The forms of B, by panel, term and step.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn pack_right(sums: &Sums, packed: &mut [Chunk], b: &Planes) {
    let (chunks, mut planes) = (b.rows().div_ceil(STACK), [Chunk::zeroed(); MAX_DEGREE]);
    for chunk in 0..chunks {
        let next = b.part(STACK * (chunk + 1)..STACK * (chunk + 2), 0..b.words());
        (0..b.count()).for_each(|plane| next.plane(plane).prefetch_all());
        for (panel, forms) in packed.chunks_exact_mut(sums.forms.len() * chunks).enumerate() {
            for (plane, steps) in planes[..b.count()].iter_mut().enumerate() {
                for (i, step) in steps.iter_mut().enumerate() {
                    let rows = Group::new(&b.plane(plane), STACK * chunk + 8 * i);
                    *step = gfni::right_tiles(&rows, SIDE * panel);
                }
            }
            for (term, form) in sums.forms.iter().enumerate() {
                forms[term * chunks + chunk] = sum(&planes, form);
            }
        }
    }
}

/// The forms of A, by term, group of eight rows and step. A group takes `stride` words.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn pack_left(sums: &Sums, packed: &mut [u64], stride: usize, a: &Planes) {
    let (stacks, mut planes) = (a.rows().div_ceil(STACK), [Chunk::zeroed(); MAX_DEGREE]);
    for stack in 0..stacks {
        let next = a.part(STACK * (stack + 1)..STACK * (stack + 2), 0..a.words());
        (0..a.count()).for_each(|plane| next.plane(plane).prefetch_all());
        for start in (0..a.words()).step_by(SIDE) {
            for (plane, groups) in planes[..a.count()].iter_mut().enumerate() {
                for (i, group) in groups.iter_mut().enumerate() {
                    let rows = Group::new(&a.plane(plane), STACK * stack + 8 * i);
                    *group = gfni::load_tiles::<false>(&rows, start);
                }
            }
            for (term, form) in sums.forms.iter().enumerate() {
                for (i, tiles) in sum(&planes, form).into_iter().enumerate() {
                    let place = ((term * stacks + stack) * SIDE + i) * stride + 8 * start;
                    cast_slice_mut(&mut packed[place..][..8 * SIDE])[0] = tiles;
                }
            }
        }
    }
}

/// Adds the product of a band of A by the packed forms of B to these words of each plane of C.
#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn add_band(sums: &Sums, mut c: BlockMut, words: Range<usize>, a: &Planes, b: &[Step]) {
    let (terms, stacks) = (sums.forms.len(), c.rows.div_ceil(STACK));
    let (stride, plane_words) = (gfni::stride(a.words()), c.words / a.count());
    let steps = b.len() / words.len().div_ceil(SIDE) / terms;
    let mut scratch = Scratch::new(terms * stacks * (CHUNK_WORDS + SIDE * stride));
    let (products, left) = scratch.words_mut().split_at_mut(terms * stacks * CHUNK_WORDS);
    let products: &mut [Chunk] = cast_slice_mut(products);
    pack_left(sums, left, stride, a);
    for (start, panel) in words.clone().step_by(SIDE).zip(b.chunks_exact(terms * steps)) {
        let width = SIDE.min(words.end - start);
        let place = |stack: usize, plane: usize| {
            let first = plane * plane_words + start;
            (STACK * stack..a.rows().min(STACK * (stack + 1)), first..first + width)
        };
        for (term, right) in panel.chunks_exact(steps).enumerate() {
            for stack in 0..stacks {
                if let Some(plane) = (term + a.count()).checked_sub(terms) {
                    let (rows, words) = place(stack, plane);
                    c.part(rows, words).prefetch();
                }
                let left = &left[(term * stacks + stack) * SIDE * stride..];
                let (to, ahead) =
                    (&mut products[stack * terms + term], Ahead::new(right, stack, stacks));
                // SAFETY: the kernels need the features of this function.
                unsafe { KERNELS[width - 1](to, left, stride, right, ahead) };
            }
        }
        for (stack, products) in products.chunks_exact(terms).enumerate() {
            for (plane, weights) in sums.weights.iter().enumerate() {
                let (rows, words) = place(stack, plane);
                let mut c = c.part(rows, words);
                for (i, tiles) in sum(products, weights).iter().enumerate() {
                    gfni::add_tiles(&mut c, 8 * i, tiles);
                }
            }
        }
    }
}

type TileKernel = unsafe fn(&mut Chunk, &[u64], usize, &[Step], Ahead);

const KERNELS: [TileKernel; SIDE] = [tile::<1>, tile::<2>, tile::<3>, tile::<4>];

#[target_feature(enable = "avx512f,avx512bw,avx512vl,avx512vbmi,gfni")]
fn tile<const WORDS: usize>(
    to: &mut Chunk,
    left: &[u64],
    stride: usize,
    right: &[Step],
    ahead: Ahead,
) {
    *to = gfni::multiply::<SIDE, WORDS>(left, stride, right, ahead);
}
