//! A matrix as numbers that stand for its distinct values.

use std::hash::Hash;

use foldhash::HashMap;

/// A table has few distinct values, so work on values is done once for each.
#[derive(Clone, Debug)]
pub(crate) struct Values<T> {
    pub distinct: Vec<T>,
    /// For each row, the places of its entries in `distinct`.
    pub rows: Vec<Vec<u32>>,
    pub columns: Vec<Vec<u32>>,
}

impl<T: Clone + Eq + Hash> Values<T> {
    /// The rows must have equal lengths.
    pub fn new(matrix: &[Vec<T>]) -> Self {
        let (mut places, mut distinct) = (HashMap::default(), Vec::new());
        let mut place = |value| {
            *places.entry(value).or_insert_with(|| {
                distinct.push(T::clone(value));
                distinct.len() as u32 - 1
            })
        };
        let rows: Vec<Vec<u32>> =
            matrix.iter().map(|row| row.iter().map(&mut place).collect()).collect();
        let width = matrix.first().map_or(0, Vec::len);
        let columns = (0..width).map(|c| rows.iter().map(|row| row[c]).collect()).collect();
        Self { distinct, rows, columns }
    }
}
