//! Places of ℚ, and local indices at them.

use std::collections::BTreeMap;
use std::fmt;

use cyclotomic::AbelianField;
use num_bigint::BigUint;
use num_integer::Integer;
use serde::{Serialize, Serializer};

/// A place of ℚ. In JSON it is the prime, or `"infinity"`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    /// A prime.
    Prime(BigUint),
    /// The real place.
    Infinity,
}

impl From<u64> for Place {
    fn from(p: u64) -> Self {
        Self::Prime(p.into())
    }
}

impl Place {
    /// The degree of each completion of `field` over that of ℚ, for a true place.
    pub(crate) fn local_degree(&self, field: &AbelianField) -> u64 {
        let degree = match self {
            Self::Infinity => Some(if field.is_real() { 1 } else { 2 }),
            Self::Prime(p) => match u64::try_from(p) {
                Ok(p) => field.splitting(p).map(cyclotomic::Splitting::local_degree),
                Err(_) => field.order_of(u64::try_from(p % field.conductor()).unwrap_or(0)),
            },
        };
        degree.expect("a place of an algebra is a prime")
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Prime(p) => p.fmt(f),
            Self::Infinity => f.write_str("∞"),
        }
    }
}

impl Serialize for Place {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Prime(p) => notation::json::integer(p, serializer),
            Self::Infinity => serializer.serialize_str("infinity"),
        }
    }
}

/// For each place of ℚ, the largest local index of an algebra at the places of its centre above it.
///
/// It prints as `2 at 3, ∞; 3 at 7`, and in JSON as pairs of a place and an index above 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LocalIndices(BTreeMap<Place, u64>);

impl LocalIndices {
    pub(crate) fn new(indices: impl IntoIterator<Item = (Place, u64)>) -> Self {
        Self(indices.into_iter().filter(|&(_, index)| index > 1).collect())
    }

    /// The local index at a place.
    pub fn at(&self, place: &Place) -> u64 {
        self.0.get(place).copied().unwrap_or(1)
    }

    /// The places with an index above 1, ascending with ∞ last.
    pub fn iter(&self) -> impl Iterator<Item = (&Place, u64)> {
        self.0.iter().map(|(place, &index)| (place, index))
    }

    /// The global index: the least common multiple of the local ones.
    #[doc(alias = "SchurIndex")]
    pub fn schur_index(&self) -> u64 {
        self.0.values().fold(1, |all, index| all.lcm(index))
    }

    /// The indices after the centre grows, for an algebra with one index above each place of ℚ.
    pub(crate) fn extended(&self, from: &AbelianField, to: &AbelianField) -> Self {
        Self::new(self.iter().map(|(place, index)| {
            let degree = place.local_degree(to) / place.local_degree(from);
            (place.clone(), index / index.gcd(&degree))
        }))
    }
}

impl fmt::Display for LocalIndices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut by_index: BTreeMap<u64, Vec<String>> = BTreeMap::new();
        self.iter()
            .for_each(|(place, index)| by_index.entry(index).or_default().push(place.to_string()));
        let parts: Vec<_> =
            by_index.iter().map(|(m, places)| format!("{m} at {}", places.join(", "))).collect();
        if parts.is_empty() { f.write_str("none") } else { f.write_str(&parts.join("; ")) }
    }
}

impl Serialize for LocalIndices {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
