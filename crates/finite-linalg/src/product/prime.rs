//! Products over a prime field: the choice of method, and the sharing of rows among threads.

use super::strassen;
use crate::Kernel;
use crate::kernel::dot::{self, Dot};
#[cfg(target_arch = "x86_64")]
use crate::kernel::gfni::{self, Gfni};
use crate::kernel::memory::Scratch;
use crate::kernel::{Block, BlockMut, Lanes, russians};

/// From this many products of a word of B by an entry of A, weighted by the entry's bits, threads pay.
const PARALLEL_WORK: usize = 1 << 23;

/// Up to this many rows of A, adding rows of B one by one is quicker than packing or tabulating them.
const THIN_ROWS: usize = 2;

#[derive(Clone, Copy)]
enum Method {
    #[cfg(target_arch = "x86_64")]
    Gfni(Gfni),
    Russians,
    Dot(Dot),
}

impl Method {
    fn new(lanes: Lanes) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let (2, Some(gfni)) = (lanes.p, Gfni::new(lanes.isa)) {
            return Self::Gfni(gfni);
        }
        if lanes.p <= 3 { Self::Russians } else { Self::Dot(Dot::new(lanes)) }
    }

    /// The most rows of A that the kernel should get at once.
    fn band(self) -> usize {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Gfni(_) => gfni::BAND,
            Self::Russians => russians::BAND,
            Self::Dot(_) => dot::BAND,
        }
    }

    /// The least side at which a level of Strassen-Winograd pays, by `cargo xtask bench linalg`.
    fn strassen_from(self, lanes: Lanes) -> usize {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Gfni(_) => 12_000,
            Self::Russians => 8000,
            // AMX multiplies as fast as GFNI does, while its sums are eight times as long.
            Self::Dot(_) if lanes.isa.kernel() == Kernel::Amx => 12_000,
            Self::Dot(_) if lanes.bits == 8 && lanes.isa.kernel() >= Kernel::Avx512 => 4000,
            Self::Dot(_) => 2000,
        }
    }
}

/// Adds AB to C. A has as many columns as B has rows, and is zero beyond them.
pub(super) fn add_product(lanes: Lanes, c: BlockMut, a: Block, b: Block) {
    if c.rows == 0 || c.words == 0 || b.rows == 0 {
        return;
    }
    let method = Method::new(lanes);
    if a.rows <= THIN_ROWS {
        lanes.add_product_by_rows(c, a, b);
    } else if a.rows.min(b.rows).min(b.words * lanes.per_word()) >= method.strassen_from(lanes) {
        strassen::add_product(lanes, c, a, b);
    } else if let Method::Russians = method {
        for_each_band(method, c, a, &|c, a| russians::add_product(lanes, c, a, b));
    } else {
        Packed::new(lanes, b).add_product(c, a);
    }
}

/// Cuts A and C into bands of nearly equal height, as many as suit the caches and the threads.
fn for_each_band(method: Method, c: BlockMut, a: Block, work: &(dyn Fn(BlockMut, Block) + Sync)) {
    /// A multiple of the height of every register tile.
    const GRAIN: usize = 96;
    let large = (c.rows * c.words).saturating_mul(64 * a.words) >= PARALLEL_WORK;
    let threads = if large { rayon::current_num_threads() } else { 1 };
    let count = c.rows.div_ceil(method.band()).next_multiple_of(threads);
    let grain = if matches!(method, Method::Dot(_)) { GRAIN } else { GRAIN / 3 };
    let height = c.rows.div_ceil(count).next_multiple_of(grain);
    c.for_each_band(height, threads > 1, &|rows, c| work(c, a.part(rows, 0..a.words)));
}

/// A right factor in the layout that its kernel reads.
pub(super) struct Packed {
    lanes: Lanes,
    method: Method,
    depth: usize,
    data: Scratch,
}

impl Packed {
    /// B must not be empty.
    pub fn new(lanes: Lanes, b: Block) -> Self {
        /// From this many words, threads share the packing.
        const PARALLEL_WORDS: usize = 1 << 16;
        let method = Method::new(lanes);
        let parallel = b.rows * b.words >= PARALLEL_WORDS && rayon::current_num_threads() > 1;
        let data = match method {
            #[cfg(target_arch = "x86_64")]
            Method::Gfni(gfni) => gfni.pack(b, parallel),
            Method::Dot(dot) => dot.pack(b, parallel),
            Method::Russians => {
                let mut copy = Scratch::new(b.rows * b.words);
                lanes.set_blocks(
                    BlockMut::new(copy.words_mut(), b.rows, b.words, b.words),
                    &[(1, b)],
                );
                copy
            }
        };
        Self { lanes, method, depth: b.rows, data }
    }

    /// Adds AB to C, which must not be empty.
    pub fn add_product(&self, c: BlockMut, a: Block) {
        match self.method {
            #[cfg(target_arch = "x86_64")]
            Method::Gfni(gfni) => for_each_band(self.method, c, a, &|c, a| {
                gfni.add_product(c, a, &self.data, self.depth);
            }),
            Method::Dot(dot) => for_each_band(self.method, c, a, &|c, a| {
                dot.add_product(c, a, &self.data, self.depth);
            }),
            Method::Russians => {
                let b = Block::new(self.data.words(), self.depth, c.words, c.words);
                add_product(self.lanes, c, a, b);
            }
        }
    }
}
