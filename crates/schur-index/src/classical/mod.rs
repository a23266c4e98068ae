//! The routes of Herman, *Schur indices in GAP: Wedderga 4.6+*.
//!
//! Each is right only under its hypotheses, and returns [`Error::NotApplicable`](crate::Error::NotApplicable)
//! outside them. They share no formula with the main path, so they serve as a second opinion.

mod blocks;
mod dyadic;
mod shortcuts;

pub use blocks::{defect_group, local_index_by_benard, real_index_by_indicator};
pub use dyadic::{DyadicType, dyadic_type};
pub use shortcuts::{local_index_at_infinity, local_index_at_odd_prime, local_index_at_two};
