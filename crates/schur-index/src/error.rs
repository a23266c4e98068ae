//! Why a question about an algebra has no answer.

use cyclotomic::AbelianField;
use num_bigint::BigUint;

/// Why a question about an algebra has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data define no algebra. The text names the relation that fails.
    #[error("inconsistent presentation: {0}")]
    Inconsistent(String),
    /// An argument is out of range.
    #[error("{0}")]
    Invalid(String),
    /// The first field should lie in the second.
    #[error("{0} is not a subfield of {1}")]
    NotASubfield(AbelianField, AbelianField),
    /// The input is outside the hypotheses of this method. The text says which.
    #[error("this method does not apply: {0}")]
    NotApplicable(&'static str),
    /// The primes of this number are needed, and were not found.
    #[error("cannot factor {0}")]
    NotFactored(BigUint),
    /// The work would pass a stated limit.
    #[error("{what} is past the limit of {limit}")]
    #[non_exhaustive]
    Limit {
        /// What is too large.
        what: &'static str,
        /// The most that is allowed.
        limit: u64,
    },
    /// A result contradicts a theorem, so it is withheld. This is a bug.
    #[error("the result fails the check by {0}; this is a bug in issai")]
    FailedCheck(&'static str),
    /// A field or a number is past the limit of conductors.
    #[error(transparent)]
    Arithmetic(#[from] cyclotomic::Error),
    /// The group or its table is out of reach.
    #[error(transparent)]
    Table(character_table::Error),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] control::Cancelled),
}

impl From<character_table::Error> for Error {
    fn from(error: character_table::Error) -> Self {
        match error {
            character_table::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Table(other),
        }
    }
}

impl From<perm_group::Error> for Error {
    fn from(error: perm_group::Error) -> Self {
        character_table::Error::from(error).into()
    }
}

pub(crate) fn check_limit(what: &'static str, value: u64, limit: u64) -> Result<(), Error> {
    if value > limit { Err(Error::Limit { what, limit }) } else { Ok(()) }
}

pub(crate) fn check_subfield(small: &AbelianField, large: &AbelianField) -> Result<(), Error> {
    if large.contains_field(small) {
        Ok(())
    } else {
        Err(Error::NotASubfield(small.clone(), large.clone()))
    }
}

pub(crate) fn not_prime(p: u64) -> Error {
    Error::Invalid(format!("{p} is not a prime"))
}
