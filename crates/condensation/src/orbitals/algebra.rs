//! All intersection matrices from a few that generate the algebra.
//!
//! The matrix of right multiplication by an element is known by its first column. So spinning that
//! column under the given matrices, and doing each step to the whole matrix, finds them all. The
//! entries count points, so their residues modulo a prime of 61 bits give them.

use based_algebra::BasedAlgebra;
use control::Control;
use number_theory::inv_mod;

use crate::{Error, Result};

/// The most suborbits of an action that is not listed.
pub(super) const MAX_RANK: usize = 400;

const PRIME: u64 = (1 << 61) - 1;

fn mul_add(a: u64, b: u64, c: u64) -> u64 {
    let total = u128::from(a) * u128::from(b) + u128::from(c);
    ((total as u64 & PRIME) + (total >> 61) as u64) % PRIME
}

/// Matrices, column after column, whose first columns are in reduced echelon form.
pub(super) struct Spin {
    rank: usize,
    basis: Vec<(usize, Vec<u64>)>,
}

impl Spin {
    /// `None` unless the first column spins to the whole space.
    pub fn new(
        rank: usize,
        generators: &[Vec<Vec<u64>>],
        control: &Control,
    ) -> Result<Option<Self>> {
        // The first columns alone say whether the rest is worth the work.
        let is_full = Self::of_columns(rank, 1, generators, control)?.basis.len() == rank;
        is_full.then(|| Self::of_columns(rank, rank, generators, control)).transpose()
    }

    fn of_columns(
        rank: usize,
        columns: usize,
        generators: &[Vec<Vec<u64>>],
        control: &Control,
    ) -> Result<Self> {
        let identity: Vec<u64> =
            (0..rank * columns).map(|place| u64::from(place % (rank + 1) == 0)).collect();
        let (mut spin, mut queue) = (Self { rank, basis: Vec::new() }, vec![identity.clone()]);
        spin.insert(identity);
        while let Some(matrix) = queue.pop().filter(|_| spin.basis.len() < rank) {
            control.check()?;
            for generator in generators {
                let entry = |row: &Vec<u64>, column: &[u64]| {
                    row.iter().zip(column).fold(0, |sum, (&a, &b)| mul_add(a, b, sum))
                };
                let product: Vec<u64> = matrix
                    .chunks(rank)
                    .flat_map(|column| generator.iter().map(move |row| entry(row, column)))
                    .collect();
                queue.extend(spin.insert(product.clone()).then_some(product));
            }
        }
        Ok(spin)
    }

    fn insert(&mut self, mut matrix: Vec<u64>) -> bool {
        let clear = |target: &mut [u64], pivot: usize, source: &[u64]| {
            let factor = PRIME - target[pivot];
            target.iter_mut().zip(source).for_each(|(t, &s)| *t = mul_add(factor, s, *t));
        };
        self.basis.iter().for_each(|(pivot, known)| clear(&mut matrix, *pivot, known));
        let Some(pivot) = matrix[..self.rank].iter().position(|&entry| entry != 0) else {
            return false;
        };
        let scale = inv_mod(matrix[pivot], PRIME).unwrap_or(0);
        matrix.iter_mut().for_each(|entry| *entry = mul_add(*entry, scale, 0));
        self.basis.iter_mut().for_each(|(_, known)| clear(known, pivot, &matrix));
        self.basis.push((pivot, matrix));
        true
    }

    /// The algebra. It is refused unless its constants could count points.
    pub fn algebra(&self, control: &Control) -> Result<BasedAlgebra> {
        let (rank, mut constants) = (self.rank, Vec::new());
        for (j, matrix) in &self.basis {
            let entries = matrix.iter().enumerate().filter(|&(_, &entry)| entry != 0);
            constants.extend(
                entries.map(|(place, &entry)| {
                    ([place / rank, *j, place % rank], (entry as i64).into())
                }),
            );
        }
        let wrong = || Error::Invalid("the given stabiliser is not all of the stabiliser".into());
        let algebra = BasedAlgebra::new(rank, constants, control).map_err(|error| match error {
            based_algebra::Error::Cancelled(cancelled) => cancelled.into(),
            _ => wrong(),
        });
        Some(algebra?.with_inferred_involution())
            .filter(BasedAlgebra::is_standard)
            .ok_or_else(wrong)
    }
}
