//! Products over GF(2) and GF(3) by the method of the Four Russians.
//!
//! Take a strip of B one cache line wide. For the rows of it that half a word of A addresses, tabulate
//! all linear combinations of each few, in tables that together fit L1. A row of C then gains one entry
//! of each table. For few rows of A the tables are smaller.

use bytemuck::cast_slice_mut;

use super::memory::Scratch;
use super::simd::{Job, Simd};
use super::sliced::{LINE, Line, Stored};
use super::{Block, BlockMut, Lanes};

/// Rows of C that share a set of tables. Their strip has 128 KiB, and stays in L2.
pub(crate) const BAND: usize = 2048;
/// From this many rows of A, the large tables pay.
const MANY_ROWS: usize = 64;
/// Words of A that are rearranged at a time.
const DEPTH_WORDS: usize = 64;
/// Room for the tables, and for any index that the bits of the last one could hold.
const TABLE_LINES: usize = 512;

type Tables = [Stored; TABLE_LINES];

/// Adds AB to C, for p ≤ 3.
pub(crate) fn add_product(lanes: Lanes, c: BlockMut, a: Block, b: Block) {
    match (lanes.p, a.rows >= MANY_ROWS) {
        (2, true) => lanes.isa.run(Product::<2, true> { c, a, b }),
        (2, false) => lanes.isa.run(Product::<2, false> { c, a, b }),
        (_, true) => lanes.isa.run(Product::<3, true> { c, a, b }),
        (_, false) => lanes.isa.run(Product::<3, false> { c, a, b }),
    }
}

struct Product<'a, const P: usize, const LARGE: bool> {
    c: BlockMut<'a>,
    a: Block<'a>,
    b: Block<'a>,
}

impl<const P: usize, const LARGE: bool> Job for Product<'_, P, LARGE> {
    #[inline(always)]
    fn work<S: Simd>(self, simd: S) {
        let Self { mut c, a, b } = self;
        let (rows, lines) = (a.rows, (TABLE_LINES + a.rows) * LINE);
        let mut scratch = Scratch::new(lines + rows * a.words.min(DEPTH_WORDS));
        let (lines, indices) = scratch.words_mut().split_at_mut(lines);
        let (tables, strip) = cast_slice_mut(lines).split_first_chunk_mut().expect("room was made");
        let indices: &mut [u32] = cast_slice_mut(indices);
        for from in (0..a.words).step_by(DEPTH_WORDS) {
            let a = a.part(0..rows, from..a.words.min(from + DEPTH_WORDS));
            let b = b.part(2 * from * Self::STEP..b.rows, 0..b.words);
            let steps = (2 * a.words).min(b.rows.div_ceil(Self::STEP));
            Self::gather_indices(indices, a);
            for start in (0..c.words).step_by(LINE) {
                for (i, line) in strip.iter_mut().enumerate() {
                    *line = Line::<_, P>::import(simd, c.row(i), start).stored();
                }
                for (step, indices) in indices.chunks_exact(rows).take(steps).enumerate() {
                    Self::tabulate(simd, tables, b, step * Self::STEP, start);
                    Self::look_up(simd, strip, tables, indices);
                }
                for (i, line) in strip.iter().enumerate() {
                    Line::<_, P>::read(simd, line).export(simd, c.row(i), start);
                }
            }
        }
    }
}

impl<const P: usize, const LARGE: bool> Product<'_, P, LARGE> {
    /// The entries in half a word.
    const STEP: usize = 32 / (P - 1);
    /// How many rows of B each table combines.
    const TABLES: &'static [usize] = match (P, LARGE) {
        (2, true) => &[6, 6, 6, 7, 7],
        (2, false) => &[4; 8],
        (_, true) => &[4; 4],
        (_, false) => &[2; 8],
    };

    /// Turns the entries that belong to each table into its index: over GF(3), from base 4 to base 3.
    #[inline(always)]
    fn indices(word: u64) -> u64 {
        let pairs = word.wrapping_sub(word >> 2 & 0x3333_3333_3333_3333);
        match (P, LARGE) {
            (2, _) => word,
            (_, false) => pairs,
            (_, true) => pairs.wrapping_sub((pairs >> 4 & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(7)),
        }
    }

    /// Lists the table indices by half word of A and then by row, the order in which they are used.
    #[inline(never)]
    fn gather_indices(indices: &mut [u32], a: Block) {
        const ROWS: usize = 16;
        for first in (0..a.rows).step_by(ROWS) {
            let band = a.part(first..a.rows.min(first + ROWS), 0..a.words);
            for w in 0..a.words {
                let (low, high) = indices[2 * w * a.rows + first..].split_at_mut(a.rows);
                for (i, (low, high)) in low.iter_mut().zip(high).take(band.rows).enumerate() {
                    let both = Self::indices(band.row(i)[w]);
                    (*low, *high) = (both as u32, (both >> 32) as u32);
                }
            }
        }
    }

    /// Fills the tables from the rows of B that begin at `next`, in the strip from word `start`.
    #[inline(always)]
    fn tabulate<S: Simd>(simd: S, tables: &mut Tables, b: Block, mut next: usize, start: usize) {
        let mut rest = &mut tables[..];
        for &count in Self::TABLES {
            let table;
            (table, rest) = rest.split_at_mut(P.pow(count as u32));
            table[0] = Stored::default();
            let mut filled = 1;
            for row in next..next + count {
                let line =
                    Line::<_, P>::import(simd, if row < b.rows { b.row(row) } else { &[] }, start);
                for i in 0..filled {
                    let known = Line::read(simd, &table[i]);
                    table[filled + i] = known.plus(line).stored();
                    if P == 3 {
                        table[2 * filled + i] = known.plus(line.negated()).stored();
                    }
                }
                filled *= P;
            }
            next += count;
        }
    }

    #[inline(always)]
    fn look_up<S: Simd>(simd: S, strip: &mut [Stored], tables: &Tables, indices: &[u32]) {
        for (line, &packed) in strip.iter_mut().zip(indices) {
            let (mut sum, mut start, mut packed) =
                (Line::<_, P>::read(simd, line), 0, packed as usize);
            for &count in Self::TABLES {
                let bits = count * (P - 1);
                sum = sum.plus(Line::read(simd, &tables[start + packed % (1 << bits)]));
                packed >>= bits;
                start += P.pow(count as u32);
            }
            *line = sum.stored();
        }
    }
}
