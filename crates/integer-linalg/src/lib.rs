#![doc = include_str!("../README.md")]

mod complex_roots;
mod echelon;
mod embedding;
mod factor;
mod galois;
mod kernel;
mod krylov;
mod matrix;
mod number_field;
mod polynomial;
mod real_roots;
mod residue_polynomial;
mod residues;
#[cfg(test)]
mod tests;

pub use embedding::CyclotomicEmbedding;
pub use matrix::{Matrix, SparseMatrix};
pub use number_field::NumberField;
pub use polynomial::Polynomial;
pub use real_roots::RealRoot;

// The crates whose types appear here, so that a program needs no other dependency.
pub use control;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Two sizes that must agree do not, or an index is out of range.
    #[error("sizes do not fit: expected {expected}, found {found}")]
    Shape {
        /// The size needed.
        expected: usize,
        /// The size given.
        found: usize,
    },
    /// The zero polynomial has no factors or roots to list, and divides nothing.
    #[error("the polynomial is zero")]
    Zero,
    /// A number field needs a monic irreducible polynomial.
    #[error("the polynomial is not monic and irreducible")]
    NotAField,
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] control::Cancelled),
}

fn same_size(expected: usize, found: usize) -> Result<(), Error> {
    if expected == found { Ok(()) } else { Err(Error::Shape { expected, found }) }
}
