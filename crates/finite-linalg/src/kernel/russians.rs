//! Products over GF(2) and GF(3) by the method of the Four Russians.
//!
//! Take a strip of B one cache line wide. For the rows of it that half a word of A addresses, tabulate
//! all linear combinations of each few, in tables that together fit L1. A row of C then gains one entry
//! of each table. A line is a plain array, which the compiler keeps in vector registers.

use std::array::from_fn;

use bytemuck::cast_slice_mut;

use super::lanes::LOW_BITS;
use super::memory::Scratch;
use super::{Block, BlockMut, Lanes};

/// Rows of C that share a set of tables. Their strip has 128 KiB, and stays in L2.
pub(crate) const BAND: usize = 2048;
/// Words of A that are rearranged at a time.
const DEPTH_WORDS: usize = 128;

const WIDTH: usize = 8;
type Line = [u64; WIDTH];

/// How a prime field adds lines and addresses tables.
trait Digits {
    const P: usize;
    /// How many rows of B each table combines.
    const TABLES: &[usize];
    /// From packed entries to the form that `add` takes. Zero stays zero.
    fn import(line: Line) -> Line;
    fn export(line: Line) -> Line;
    fn add(x: &Line, y: &Line) -> Line;
    /// Turns the entries of A that belong to each table into its index, in the same bits.
    fn indices(word: u64) -> u64;
}

struct Binary;

impl Digits for Binary {
    const P: usize = 2;
    const TABLES: &[usize] = &[6, 6, 6, 7, 7];

    #[inline(always)]
    fn import(line: Line) -> Line {
        line
    }

    #[inline(always)]
    fn export(line: Line) -> Line {
        line
    }

    #[inline(always)]
    fn add(x: &Line, y: &Line) -> Line {
        from_fn(|i| x[i] ^ y[i])
    }

    #[inline(always)]
    fn indices(word: u64) -> u64 {
        word
    }
}

/// Two bit planes: half a line says which entries are nonzero, the other half which are −1. A sum
/// takes six operations (Boothby and Bradshaw, *Bitslicing and the Method of Four Russians over
/// Larger Finite Fields*). The order of the entries within a plane does not matter.
struct Ternary;

const HALF: usize = WIDTH / 2;

impl Digits for Ternary {
    const P: usize = 3;
    const TABLES: &[usize] = &[4, 4, 4, 4];

    #[inline(always)]
    fn import(line: Line) -> Line {
        let mut planes = [0; WIDTH];
        for i in 0..HALF {
            let (x, y) = (line[i], line[HALF + i]);
            planes[HALF + i] = x >> 1 & LOW_BITS | y & !LOW_BITS;
            planes[i] = planes[HALF + i] | x & LOW_BITS | (y & LOW_BITS) << 1;
        }
        planes
    }

    #[inline(always)]
    fn export(planes: Line) -> Line {
        let mut line = [0; WIDTH];
        for i in 0..HALF {
            let (ones, twos) = (planes[i] ^ planes[HALF + i], planes[HALF + i]);
            line[i] = ones & LOW_BITS | (twos & LOW_BITS) << 1;
            line[HALF + i] = ones >> 1 & LOW_BITS | twos & !LOW_BITS;
        }
        line
    }

    #[inline(always)]
    fn add(x: &Line, y: &Line) -> Line {
        let mut sum = [0; WIDTH];
        for i in 0..HALF {
            let (u, v) = (x[i] ^ y[HALF + i], x[HALF + i] ^ y[i]);
            sum[i] = (u ^ x[HALF + i]) | (v ^ y[HALF + i]);
            sum[HALF + i] = u & v;
        }
        sum
    }

    /// Reads each byte in base 3 instead of base 4.
    #[inline(always)]
    fn indices(word: u64) -> u64 {
        let pairs = word.wrapping_sub(word >> 2 & 0x3333_3333_3333_3333);
        pairs.wrapping_sub((pairs >> 4 & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(7))
    }
}

/// Room for the tables, and for any index that the bits of the last one could hold.
const TABLE_LINES: usize = 512;

/// Adds AB to C, for p ≤ 3.
pub(crate) fn add_product(lanes: Lanes, c: BlockMut, a: Block, b: Block) {
    if lanes.p == 2 { run::<Binary>(lanes, c, a, b) } else { run::<Ternary>(lanes, c, a, b) }
}

fn run<D: Digits>(lanes: Lanes, mut c: BlockMut, a: Block, b: Block) {
    let (rows, per_step) = (a.rows, lanes.per_word() / 2);
    let mut scratch = Scratch::new((TABLE_LINES + rows) * WIDTH + rows * a.words.min(DEPTH_WORDS));
    let (lines, indices) = scratch.words_mut().split_at_mut((TABLE_LINES + rows) * WIDTH);
    let (tables, strip) = lines.as_chunks_mut().0.split_first_chunk_mut().expect("room was made");
    let indices: &mut [u32] = cast_slice_mut(indices);
    for from in (0..a.words).step_by(DEPTH_WORDS) {
        let a = a.part(0..rows, from..a.words.min(from + DEPTH_WORDS));
        gather_indices::<D>(indices, a);
        let steps = (2 * a.words).min((b.rows - 2 * from * per_step).div_ceil(per_step));
        for start in (0..c.words).step_by(WIDTH) {
            let words = start..c.words.min(start + WIDTH);
            let b = b.part(2 * from * per_step..b.rows, words.clone());
            let mut c = c.part(0..rows, words);
            lanes.isa.vectorize(
                #[inline(always)]
                || {
                    (0..rows).for_each(|i| strip[i] = D::import(load(c.row(i))));
                    for (step, indices) in indices.chunks_exact(rows).take(steps).enumerate() {
                        tabulate::<D>(tables, b, step * per_step);
                        look_up::<D>(strip, tables, indices);
                    }
                    (0..rows).for_each(|i| store(c.row(i), D::export(strip[i])));
                },
            );
        }
    }
}

/// Lists the table indices by half word of A and then by row, the order in which they are used.
fn gather_indices<D: Digits>(indices: &mut [u32], a: Block) {
    const ROWS: usize = 16;
    for first in (0..a.rows).step_by(ROWS) {
        let band = a.part(first..a.rows.min(first + ROWS), 0..a.words);
        for w in 0..a.words {
            let (low, high) = indices[2 * w * a.rows + first..].split_at_mut(a.rows);
            for i in 0..band.rows {
                let both = D::indices(band.row(i)[w]);
                (low[i], high[i]) = (both as u32, (both >> 32) as u32);
            }
        }
    }
}

#[inline(always)]
fn load(words: &[u64]) -> Line {
    words.first_chunk().copied().unwrap_or_else(|| from_fn(|i| words.get(i).copied().unwrap_or(0)))
}

#[inline(always)]
fn store(words: &mut [u64], line: Line) {
    match words.first_chunk_mut() {
        Some(whole) => *whole = line,
        None => words.copy_from_slice(&line[..words.len()]),
    }
}

/// Fills the tables from the rows of B that begin at `next`. Entries for rows past its end are never read.
#[inline(always)]
fn tabulate<D: Digits>(tables: &mut [Line; TABLE_LINES], b: Block, mut next: usize) {
    let mut start = 0;
    for &count in D::TABLES {
        tables[start] = [0; WIDTH];
        let mut filled = 1;
        for row in next..b.rows.min(next + count) {
            let line = D::import(load(b.row(row)));
            for i in start..start + (D::P - 1) * filled {
                tables[(i + filled) % TABLE_LINES] = D::add(&tables[i % TABLE_LINES], &line);
            }
            filled *= D::P;
        }
        next += count;
        start += D::P.pow(count as u32);
    }
}

#[inline(always)]
fn look_up<D: Digits>(strip: &mut [Line], tables: &[Line; TABLE_LINES], indices: &[u32]) {
    for (line, &packed) in strip.iter_mut().zip(indices) {
        let (mut sum, mut start, mut packed) = (*line, 0, packed as usize);
        for &count in D::TABLES {
            let bits = count * (D::P - 1);
            sum = D::add(&sum, &tables[start + packed % (1 << bits)]);
            packed >>= bits;
            start += D::P.pow(count as u32);
        }
        *line = sum;
        // Keeps the compiler from vectorising across rows, with gathers, instead of along the line.
        std::hint::black_box(());
    }
}
