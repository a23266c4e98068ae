//! Gauss-Jordan elimination on a few rows: the base of the recursion in [`Subspace`](crate::Subspace).

use std::iter::zip;

use crate::kernel::jordan;
use crate::matrix::entry_of;
use crate::{Field, Matrix, tiny};

/// Below this many rows, rearranging them for the kernel does not pay.
const FEW_ROWS: usize = 4;

/// A row that is independent of those before it, and the column of its leading 1.
#[derive(Clone, Copy)]
pub(crate) struct Pivot {
    pub column: usize,
    pub row: usize,
}

/// Eliminates in place among packed rows of `row_words` > 0 words, and lists the pivots by row.
///
/// Dependent rows become zero. Each other row leads with a 1, alone in its column.
pub(crate) fn eliminate(
    field: &Field,
    rows: &mut [u64],
    row_words: usize,
    pivots: &mut Vec<Pivot>,
) {
    pivots.clear();
    if field.order() <= 3 && (FEW_ROWS..=jordan::MAX_ROWS).contains(&(rows.len() / row_words)) {
        return jordan::eliminate(field.lanes(), rows, row_words, pivots);
    }
    field.lanes().isa.vectorize(
        #[inline(always)]
        || eliminate_entries(field, rows, row_words, pivots),
    );
}

#[inline(always)]
fn eliminate_entries(field: &Field, rows: &mut [u64], row_words: usize, pivots: &mut Vec<Pivot>) {
    let words = row_words / field.degree() as usize;
    let mut copy = Vec::new();
    for row in 0..rows.len() / row_words {
        let (before, rest) = rows.split_at_mut(row * row_words);
        let (pivot, after) = rest.split_at_mut(row_words);
        let Some(column) = leading_column(field, pivot, words) else { continue };
        let lead = entry_of(field, pivot, words, column);
        if lead != 1 {
            pivot.clone_into(&mut copy);
            pivot.fill(0);
            field.add_scaled_row(pivot, field.invert(lead), &copy);
        }
        for target in before.chunks_exact_mut(row_words).chain(after.chunks_exact_mut(row_words)) {
            field.add_scaled_row(target, field.neg(entry_of(field, target, words, column)), pivot);
        }
        pivots.push(Pivot { column, row });
    }
}

#[inline(always)]
fn leading_column(field: &Field, row: &[u64], words: usize) -> Option<usize> {
    (0..words).find_map(|w| {
        let any = (0..field.degree() as usize).fold(0, |any, plane| any | row[plane * words + w]);
        (any != 0).then(|| {
            (64 * w + any.trailing_zeros() as usize) >> field.lanes().bits.trailing_zeros()
        })
    })
}

impl Matrix {
    /// Brings each block of `height` consecutive rows to reduced echelon form, with its zero rows last.
    ///
    /// This gives canonical forms to a batch of small subspaces, or of lines if `height` is 1, at a cost
    /// of `height` row operations for each row. The last block may be shorter; height 0 changes nothing.
    pub fn echelonize_blocks(&mut self, height: usize) {
        let (field, words) = (self.field().clone(), self.row_words());
        let length = height.min(self.rows()) * words;
        if length == 0 || (height == 1 && field.order() == 2) {
            return;
        }
        match (field.order(), words) {
            (2, 1) => return tiny::binary::<1>(self.packed_mut(), height),
            (2, 2) => return tiny::binary::<2>(self.packed_mut(), height),
            (2, 3) => return tiny::binary::<3>(self.packed_mut(), height),
            (2, 4) => return tiny::binary::<4>(self.packed_mut(), height),
            (3, 1) => return tiny::ternary(self.packed_mut(), height),
            _ => {}
        }
        let (mut pivots, mut copy) = (Vec::new(), Vec::new());
        for block in self.packed_mut().chunks_mut(length) {
            eliminate(&field, block, words, &mut pivots);
            pivots.sort_unstable_by_key(|pivot| pivot.column);
            if pivots.iter().enumerate().any(|(i, pivot)| pivot.row != i) {
                block.clone_into(&mut copy);
                block.fill(0);
                for (to, pivot) in zip(block.chunks_exact_mut(words), &pivots) {
                    to.copy_from_slice(&copy[pivot.row * words..][..words]);
                }
            }
        }
    }
}
