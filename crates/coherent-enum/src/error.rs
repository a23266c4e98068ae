//! Why an enumeration did not finish.

use std::io;
use std::sync::Arc;

/// Why an enumeration did not finish.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is out of range, or past a limit.
    #[error("{0}")]
    Invalid(String),
    /// A checkpoint cannot be used, or some shards are not one whole job.
    #[error(transparent)]
    Checkpoint(#[from] journal::Error),
    /// The receiver of the results failed.
    #[error(transparent)]
    Output(Arc<io::Error>),
    /// The classes found do not add up to the labelled configurations. This is a bug.
    #[error("the count fails the orbit-stabiliser check; this is a bug in issai")]
    FailedCheck,
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] control::Cancelled),
}

impl From<coherent_config::Error> for Error {
    fn from(error: coherent_config::Error) -> Self {
        match error {
            coherent_config::Error::Cancelled(cancelled) => Self::Cancelled(cancelled),
            other => Self::Invalid(other.to_string()),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Output(error.into())
    }
}
