//! Parts of a job that run apart and merge afterwards.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// One of N parts of a job. It is written `I/N` with I from 1; [`index`](Self::index) counts from 0.
///
/// ```
/// let shard: control::Shard = "2/3".parse()?;
/// assert_eq!((0..7).filter(|&task| shard.owns(task)).collect::<Vec<_>>(), [1, 4]);
/// # Ok::<(), control::ShardError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Shard {
    index: u32,
    count: u32,
}

/// Why a text is no shard, or why some shards are not one whole job.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShardError {
    /// The text is not `I/N` with 1 ≤ I ≤ N.
    #[error("`{0}` is not a shard: expected I/N with 1 <= I <= N, such as 2/8")]
    Malformed(String),
    /// This part is absent.
    #[error("shard {0} is missing")]
    Missing(Shard),
    /// This part is there twice.
    #[error("shard {0} is given twice")]
    Repeated(Shard),
    /// These parts come from splits of different sizes.
    #[error("shards {0} and {1} belong to different splits")]
    Mixed(Shard, Shard),
}

impl Shard {
    /// The whole job as its only part.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Part `index`, from 0, of `count`.
    ///
    /// # Errors
    /// [`ShardError::Malformed`] unless `index < count`.
    pub fn new(index: u32, count: u32) -> Result<Self, ShardError> {
        if index < count {
            Ok(Self { index, count })
        } else {
            Err(ShardError::Malformed(Self { index, count }.to_string()))
        }
    }

    /// The number of this part, from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The number of parts.
    pub fn count(self) -> u32 {
        self.count
    }

    /// Whether the task with this number falls to this part. Tasks are dealt round-robin.
    pub fn owns(self, task: u64) -> bool {
        task % u64::from(self.count) == u64::from(self.index)
    }

    /// Checks that `shards`, in any order, are each part of one split exactly once.
    ///
    /// # Errors
    /// The first part that is missing, repeated or from another split.
    pub fn check_cover(shards: impl IntoIterator<Item = Self>) -> Result<(), ShardError> {
        let mut shards: Vec<Self> = shards.into_iter().collect();
        shards.sort_unstable();
        let &first = shards.first().ok_or(ShardError::Missing(Self::WHOLE))?;
        if let Some(&other) = shards.iter().find(|shard| shard.count != first.count) {
            return Err(ShardError::Mixed(first, other));
        }
        if let Some(pair) = shards.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(ShardError::Repeated(pair[0]));
        }
        let mut expected = (0..first.count).map(|index| Self { index, ..first });
        match expected.find(|shard| shards.get(shard.index as usize) != Some(shard)) {
            Some(gap) => Err(ShardError::Missing(gap)),
            None => Ok(()),
        }
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self::WHOLE
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", u64::from(self.index) + 1, self.count)
    }
}

impl FromStr for Shard {
    type Err = ShardError;

    fn from_str(text: &str) -> Result<Self, ShardError> {
        let number = |part: &str| part.trim().parse::<u32>().ok();
        text.split_once('/')
            .and_then(|(i, n)| Self::new(number(i)?.checked_sub(1)?, number(n)?).ok())
            .ok_or_else(|| ShardError::Malformed(text.to_owned()))
    }
}

impl TryFrom<String> for Shard {
    type Error = ShardError;

    fn try_from(text: String) -> Result<Self, ShardError> {
        text.parse()
    }
}

impl From<Shard> for String {
    fn from(shard: Shard) -> Self {
        shard.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cover(texts: &[&str]) -> Result<(), String> {
        Shard::check_cover(texts.iter().map(|text| text.parse().unwrap()))
            .map_err(|error| error.to_string())
    }

    #[test]
    fn a_cover_has_each_part_once() {
        assert_eq!(cover(&["2/2", "1/2"]), Ok(()));
        assert_eq!(cover(&["1/3", "3/3"]), Err("shard 2/3 is missing".into()));
        assert_eq!(cover(&["1/2", "1/2"]), Err("shard 1/2 is given twice".into()));
        assert!(cover(&["1/2", "2/3"]).unwrap_err().contains("different splits"));
    }

    #[test]
    fn parts_count_from_one() {
        for text in ["0/2", "3/2", "1/0", "1", "a/b"] {
            assert_eq!(text.parse::<Shard>(), Err(ShardError::Malformed(text.into())));
        }
    }
}
