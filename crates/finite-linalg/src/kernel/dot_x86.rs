//! Register tiles of integer dot products for AVX2 and for AVX-512 with VNNI.

use std::arch::x86_64::*;

use bytemuck::{cast_slice, cast_slice_mut};

use super::dot::{Cell, Operands, Tile, TileKernel};
use super::{Kernel, Lanes};

const ROWS: usize = 6;
/// The largest p for which AVX2 sums bytes in 16 bits; above it they would have to be widened too often.
const NARROW_UP_TO: u32 = 31;

/// The best tile for the field among those that its instruction set allows.
pub(super) fn tile(lanes: Lanes) -> Option<Tile> {
    let (cols, cell, kernel): (_, _, TileKernel) = match lanes.isa.kernel() {
        Kernel::Portable => return None,
        Kernel::Amx => return Some(super::amx::tile(lanes)),
        Kernel::Avx2 if lanes.p <= NARROW_UP_TO => (16, Cell::Bytes, avx2_bytes),
        Kernel::Avx2 => (16, Cell::Shorts, avx2_shorts),
        _ if lanes.bits == 8 => (64, Cell::Bytes, vnni::<true>),
        _ => (64, Cell::Shorts, vnni::<false>),
    };
    Some(Tile { rows: ROWS, cols, cell, unroll: 1, kernel, bracket: None })
}

#[inline(always)]
fn rows_of(cells: &[i32], stride: usize, steps: usize) -> [&[i32]; ROWS] {
    let mut rows = [&cells[..0]; ROWS];
    for (i, row) in rows.iter_mut().enumerate() {
        *row = &cells[i * stride..][..steps];
    }
    rows
}

/// VPDPBUSD (unsigned B, signed A) or VPDPWSSD: 64 or 32 multiply-adds each, into 24 registers.
#[target_feature(enable = "avx512f,avx512vnni")]
fn vnni<const BYTES: bool>(Operands { left, stride, right, .. }: Operands, out: &mut [i32]) {
    let right: &[[__m512i; 4]] = cast_slice(right);
    let left = rows_of(left, stride, right.len());
    let mut sums = [[_mm512_setzero_si512(); 4]; ROWS];
    for (step, b) in right.iter().enumerate() {
        for i in 0..ROWS {
            let a = _mm512_set1_epi32(left[i][step]);
            for j in 0..4 {
                sums[i][j] = if BYTES {
                    _mm512_dpbusd_epi32(sums[i][j], b[j], a)
                } else {
                    // The sums never saturate. The compiler would split the plain form in two.
                    _mm512_dpwssds_epi32(sums[i][j], b[j], a)
                };
            }
        }
    }
    cast_slice_mut(out).copy_from_slice(&sums);
}

/// VPMADDWD and an addition: 16 multiply-adds, into 12 registers.
#[target_feature(enable = "avx2")]
fn avx2_shorts(Operands { left, stride, right, .. }: Operands, out: &mut [i32]) {
    let right: &[[__m256i; 2]] = cast_slice(right);
    let left = rows_of(left, stride, right.len());
    let mut sums = [[_mm256_setzero_si256(); 2]; ROWS];
    for (step, b) in right.iter().enumerate() {
        for i in 0..ROWS {
            let a = _mm256_set1_epi32(left[i][step]);
            for j in 0..2 {
                sums[i][j] = _mm256_add_epi32(sums[i][j], _mm256_madd_epi16(b[j], a));
            }
        }
    }
    cast_slice_mut(out).copy_from_slice(&sums);
}

/// VPMADDUBSW and an addition: 32 multiply-adds. A step adds at most 2(p − 1)(p − 1)/2 to a 16-bit
/// sum, so the sums are widened every 32767/(p − 1)² steps.
#[target_feature(enable = "avx2")]
fn avx2_bytes(Operands { left, stride, right, p }: Operands, out: &mut [i32]) {
    let run = (i16::MAX as u32 / (p - 1).pow(2)) as usize;
    out.fill(0);
    let out: &mut [[__m256i; 2]] = cast_slice_mut(out);
    for (number, right) in cast_slice::<_, [__m256i; 2]>(right).chunks(run).enumerate() {
        let left = rows_of(&left[number * run..], stride, right.len());
        let mut sums = [[_mm256_setzero_si256(); 2]; ROWS];
        for (step, b) in right.iter().enumerate() {
            for i in 0..ROWS {
                let a = _mm256_set1_epi32(left[i][step]);
                for j in 0..2 {
                    sums[i][j] = _mm256_add_epi16(sums[i][j], _mm256_maddubs_epi16(b[j], a));
                }
            }
        }
        for i in 0..ROWS {
            for j in 0..2 {
                let wide = _mm256_madd_epi16(sums[i][j], _mm256_set1_epi16(1));
                out[i][j] = _mm256_add_epi32(out[i][j], wide);
            }
        }
    }
}
