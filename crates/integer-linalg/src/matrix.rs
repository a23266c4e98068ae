//! Dense and sparse matrices of integers.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::{Error, same_size};

/// A dense matrix of integers. It acts on column vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<BigInt>,
}

impl Matrix {
    /// The matrix with entry (i, j) equal to `entry(i, j)`.
    pub fn from_fn<T: Into<BigInt>>(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let places = (0..rows).flat_map(|i| (0..columns).map(move |j| (i, j)));
        Self { rows, columns, entries: places.map(|(i, j)| entry(i, j).into()).collect() }
    }

    /// The matrix with these rows.
    ///
    /// # Errors
    /// [`Error::Shape`] if they differ in length.
    pub fn from_rows<T: Into<BigInt>>(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = T>>,
    ) -> Result<Self, Error> {
        let mut matrix = Self { rows: 0, columns: 0, entries: Vec::new() };
        for row in rows {
            matrix.entries.extend(row.into_iter().map(Into::into));
            let length = matrix.entries.len() - matrix.rows * matrix.columns;
            if matrix.rows > 0 {
                same_size(matrix.columns, length)?;
            }
            (matrix.rows, matrix.columns) = (matrix.rows + 1, length);
        }
        Ok(matrix)
    }

    /// The number of rows.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn column_count(&self) -> usize {
        self.columns
    }

    /// The rows, in order.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[BigInt]> {
        (0..self.rows).map(|i| self.row(i))
    }

    pub(crate) fn row(&self, i: usize) -> &[BigInt] {
        &self.entries[i * self.columns..][..self.columns]
    }

    /// The transpose.
    #[doc(alias = "TransposedMat")]
    #[must_use]
    pub fn transpose(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |i, j| self.row(j)[i].clone())
    }

    /// The product with a column vector.
    ///
    /// # Errors
    /// [`Error::Shape`] unless the vector has an entry for each column.
    pub fn apply(&self, vector: &[BigInt]) -> Result<Vec<BigInt>, Error> {
        same_size(self.columns, vector.len())?;
        Ok(self.rows().map(|row| dot(row.iter().zip(vector))).collect())
    }

    /// The same matrix, stored sparsely.
    ///
    /// # Errors
    /// [`Error::Shape`] unless it is square.
    pub fn to_sparse(&self) -> Result<SparseMatrix, Error> {
        same_size(self.rows, self.columns)?;
        let entries = self.entries.iter().enumerate();
        SparseMatrix::new(
            self.rows,
            entries.map(|(at, x)| (at / self.rows, at % self.rows, x.clone())),
        )
    }
}

pub(crate) fn dot<'a>(pairs: impl Iterator<Item = (&'a BigInt, &'a BigInt)>) -> BigInt {
    pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).map(|(a, b)| a * b).sum()
}

/// A square matrix of integers that stores only its nonzero entries. It acts on column vectors.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseMatrix {
    /// For each row, the columns in ascending order with their entries.
    pub(crate) rows: Vec<Vec<(usize, BigInt)>>,
}

impl SparseMatrix {
    /// The matrix of this order from triples (row, column, value). Values in one place are added.
    ///
    /// # Errors
    /// [`Error::Shape`] for a place out of range, or an order from 2³² on.
    pub fn new<T: Into<BigInt>>(
        order: usize,
        entries: impl IntoIterator<Item = (usize, usize, T)>,
    ) -> Result<Self, Error> {
        same_size(order.min(u32::MAX as usize), order)?;
        let mut rows = vec![Vec::<(usize, BigInt)>::new(); order];
        for (i, j, value) in entries {
            same_size(order, order.max(i.max(j).saturating_add(1)))?;
            rows[i].push((j, value.into()));
        }
        for row in &mut rows {
            row.sort_by_key(|&(column, _)| column);
            row.dedup_by(|next, kept| {
                if next.0 == kept.0 {
                    kept.1 += &next.1;
                }
                next.0 == kept.0
            });
            row.retain(|(_, value)| !value.is_zero());
        }
        Ok(Self { rows })
    }

    /// The number of rows and of columns.
    pub fn order(&self) -> usize {
        self.rows.len()
    }

    /// The product with a column vector.
    ///
    /// # Errors
    /// [`Error::Shape`] unless the vector has an entry for each column.
    pub fn apply(&self, vector: &[BigInt]) -> Result<Vec<BigInt>, Error> {
        same_size(self.order(), vector.len())?;
        Ok(self.rows.iter().map(|row| dot(row.iter().map(|(j, x)| (x, &vector[*j])))).collect())
    }

    /// The greatest sum of sizes along a row, which bounds the size of every eigenvalue.
    pub fn eigenvalue_bound(&self) -> BigInt {
        let size = |row: &Vec<(usize, BigInt)>| row.iter().map(|(_, x)| x.magnitude()).sum();
        self.rows
            .iter()
            .map(size)
            .max()
            .map_or_else(BigInt::zero, |most: num_bigint::BigUint| most.into())
    }
}
