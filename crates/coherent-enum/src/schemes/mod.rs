//! The classification of association schemes.
//!
//! For each [`Shape`], [`algebras`] lists the possible intersection numbers up to renaming of the
//! relations, and [`rows`] the matrices that have them. Schemes from different algebras are not
//! isomorphic, so canonical forms are compared only within one.

mod algebras;
mod candidates;
mod numbers;
mod propagate;
mod rows;
mod shape;

use coherent_config::Configuration;
use control::Control;

use crate::Error;
pub(crate) use shape::Shape;

/// The numbers of the bits that are set, ascending.
pub(crate) fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// All schemes of one shape, in canonical form.
pub(crate) fn classify(shape: &Shape, control: &Control) -> Result<Vec<Configuration>, Error> {
    let mut schemes = Vec::new();
    for numbers in algebras::of_shape(shape, control)? {
        for matrix in rows::realize(&numbers, control)? {
            schemes.push(Configuration::new(matrix, control)?);
        }
    }
    Ok(schemes)
}
