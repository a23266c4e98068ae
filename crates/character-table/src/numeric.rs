//! Doubles with proved error bounds. This module serves the other issai crates, and is not stable.
//!
//! Each [`Approximation`] has a `size` that bounds its absolute value, and is within
//! [`UNIT`]·`size` of the truth. A sum of n products of up to four such numbers is then within
//! [`tolerance`]`(n)` times the sum of the products of their sizes, in whatever order it is added.

use cyclotomic::Cyclotomic;
use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::CharacterTable;

/// 2⁻⁴⁸, or 32 roundings.
pub const UNIT: f64 = 16.0 * f64::EPSILON;

/// The relative error of a sum of this many products, with room for scaling each by exact numbers.
pub fn tolerance(terms: usize) -> f64 {
    8.0 * UNIT + (terms + 16) as f64 * f64::EPSILON
}

/// The nearest double.
pub fn float(value: &BigUint) -> f64 {
    value.to_f64().unwrap_or(f64::INFINITY)
}

/// A complex number within [`UNIT`]·`size` of a value.
#[derive(Clone, Copy, Debug, Default)]
pub struct Approximation {
    pub re: f64,
    pub im: f64,
    pub size: f64,
}

impl Approximation {
    fn new(value: &Cyclotomic) -> Self {
        let (re, im) = value.to_complex();
        if value.is_rational() {
            return Self { re, im: 0.0, size: re.abs() };
        }
        let add = |(count, total): (f64, f64), (_, c): (u32, num_bigint::BigInt)| {
            (count + 1.0, total + float(c.magnitude()))
        };
        let (count, total) = value.numerators().fold((0.0, 0.0), add);
        // Only a number whose imaginary part is lost in the error can be real.
        let size = total * (count + 20.0) / 16.0;
        Self { re, im: if im.abs() <= UNIT * size && value.is_real() { 0.0 } else { im }, size }
    }

    #[must_use]
    #[inline]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
            size: self.size * other.size,
        }
    }

    #[must_use]
    #[inline]
    pub fn scaled(self, factor: f64) -> Self {
        Self { re: self.re * factor, im: self.im * factor, size: self.size * factor.abs() }
    }
}

/// The values of a table as doubles.
pub struct Approximations<'a> {
    table: &'a CharacterTable,
    distinct: Vec<Approximation>,
}

impl<'a> Approximations<'a> {
    pub fn new(table: &'a CharacterTable) -> Self {
        Self { table, distinct: table.values.distinct.iter().map(Approximation::new).collect() }
    }

    #[inline]
    pub fn at(&self, character: usize, class: usize) -> Approximation {
        self.distinct[self.table.values.rows[character][class] as usize]
    }

    #[inline]
    pub fn column(&self, class: usize) -> impl Iterator<Item = Approximation> {
        self.table.values.columns[class].iter().map(|&value| self.distinct[value as usize])
    }

    /// The Euclidean length of the sizes in a column.
    pub fn column_length(&self, class: usize) -> f64 {
        self.column(class).map(|value| value.size * value.size).sum::<f64>().sqrt()
    }
}

/// The distinct values of a table.
#[inline]
pub fn distinct_values(table: &CharacterTable) -> &[Cyclotomic] {
    &table.values.distinct
}

/// A column, as places in [`distinct_values`].
#[inline]
pub fn column_places(table: &CharacterTable, class: usize) -> &[u32] {
    &table.values.columns[class]
}

/// Rows of the left factor that a kernel takes at once.
const TILE_ROWS: usize = 4;
/// Rows are padded to a multiple of the widest kernel.
const TILE_COLUMNS: usize = 16;

/// A dense matrix of doubles, padded with zeros to whole tiles.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    stride: usize,
    entries: Vec<f64>,
}

impl Matrix {
    pub fn zero(rows: usize, columns: usize) -> Self {
        let stride = columns.max(1).next_multiple_of(TILE_COLUMNS);
        Self {
            rows,
            columns,
            stride,
            entries: vec![0.0; rows.next_multiple_of(TILE_ROWS) * stride],
        }
    }

    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let mut matrix = Self::zero(rows, columns);
        for i in 0..rows {
            matrix.row_mut(i).iter_mut().enumerate().for_each(|(j, x)| *x = entry(i, j));
        }
        matrix
    }

    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.stride..][..self.columns]
    }

    #[inline]
    pub fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.entries[i * self.stride..][..self.columns]
    }

    #[must_use]
    pub fn times(&self, right: &Self) -> Self {
        self.times_above(right, None)
    }

    /// The product; given an offset d, only its entries (i, j) with j ≥ i + d are sure to be filled in.
    #[must_use]
    #[allow(unsafe_code)]
    pub fn times_above(&self, right: &Self, offset: Option<usize>) -> Self {
        assert_eq!(self.columns, right.rows, "the shapes do not match");
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the feature that the kernel enables was just detected.
            return unsafe { product_avx512(self, right, offset) };
        } else if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: both features that the kernel enables were just detected.
            return unsafe { product_avx2(self, right, offset) };
        }
        product::<4, false>(self, right, offset)
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn product_avx512(left: &Matrix, right: &Matrix, offset: Option<usize>) -> Matrix {
    product::<16, true>(left, right, offset)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2,fma")]
fn product_avx2(left: &Matrix, right: &Matrix, offset: Option<usize>) -> Matrix {
    product::<8, true>(left, right, offset)
}

/// Each tile of the product is summed in eight vector registers.
#[inline(always)]
fn product<const WIDTH: usize, const FUSED: bool>(
    left: &Matrix,
    right: &Matrix,
    offset: Option<usize>,
) -> Matrix {
    let mut out = Matrix::zero(left.rows, right.columns);
    let mut panel = vec![[0.0; WIDTH]; right.rows];
    for j in (0..right.columns).step_by(WIDTH) {
        let rows = offset.map_or(left.rows, |d| left.rows.min((j + WIDTH).saturating_sub(d)));
        if rows == 0 {
            continue;
        }
        for (packed, row) in panel.iter_mut().zip(right.entries.chunks_exact(right.stride)) {
            packed.copy_from_slice(&row[j..j + WIDTH]);
        }
        for i in (0..rows).step_by(TILE_ROWS) {
            let mut tile = [[0.0; WIDTH]; TILE_ROWS];
            let lines =
                left.row(i).iter().zip(left.row(i + 1)).zip(left.row(i + 2)).zip(left.row(i + 3));
            for (b, (((&a0, &a1), &a2), &a3)) in panel.iter().zip(lines) {
                add_scaled::<WIDTH, FUSED>(&mut tile[0], a0, b);
                add_scaled::<WIDTH, FUSED>(&mut tile[1], a1, b);
                add_scaled::<WIDTH, FUSED>(&mut tile[2], a2, b);
                add_scaled::<WIDTH, FUSED>(&mut tile[3], a3, b);
            }
            for (r, sums) in tile.iter().enumerate() {
                out.entries[(i + r) * out.stride + j..][..WIDTH].copy_from_slice(sums);
            }
        }
    }
    out
}

#[inline(always)]
fn add_scaled<const WIDTH: usize, const FUSED: bool>(
    sums: &mut [f64; WIDTH],
    a: f64,
    b: &[f64; WIDTH],
) {
    for lane in 0..WIDTH {
        sums[lane] = if FUSED { a.mul_add(b[lane], sums[lane]) } else { a * b[lane] + sums[lane] };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_multiplies_integers_exactly() {
        for (m, n, l) in [(1, 1, 1), (3, 0, 2), (5, 7, 17), (21, 33, 40)] {
            let a = Matrix::from_fn(m, n, |i, j| (i * 7 + j * j) as f64 % 11.0 - 5.0);
            let b = Matrix::from_fn(n, l, |i, j| (i * i + j * 3) as f64 % 13.0 - 6.0);
            let expected =
                Matrix::from_fn(m, l, |i, j| (0..n).map(|t| a.row(i)[t] * b.row(t)[j]).sum());
            for found in
                [a.times(&b), product::<4, false>(&a, &b, None), product::<8, true>(&a, &b, None)]
            {
                assert_eq!(found.entries, expected.entries);
            }
            let upper = a.times_above(&b, Some(2));
            assert!((0..m).all(|i| (i + 2..l).all(|j| upper.row(i)[j] == expected.row(i)[j])));
        }
    }
}
