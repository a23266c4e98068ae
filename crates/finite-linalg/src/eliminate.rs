//! Gauss-Jordan elimination on a few rows: the base of the recursion in [`Subspace`](crate::Subspace).

use crate::Field;
use crate::kernel::jordan;
use crate::matrix::entry_of;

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
