//! Brauer classes of cyclotomic algebras, by their Hasse invariants.
//!
//! By Benard and Schacher the centre of such an algebra holds ζₘ for each local index m, and the
//! invariant at one place above p gives those at the others. We keep the one at a place where
//! ζₘ ≡ g^((p−1)/m), for the least primitive root g modulo p.

use std::collections::BTreeMap;

use cyclotomic::AbelianField;
use num_rational::Ratio;
use number_theory::{gcd, phi, pow_mod, primitive_root};
use serde::{Serialize, Serializer};

use crate::error::check_subfield;
use crate::{Error, LocalIndices, Place};

/// An element of the Schur subgroup of the Brauer group of an abelian field.
///
/// Two algebras are Brauer equivalent exactly when their classes are equal.
///
/// ```
/// # use schur_index::CyclotomicAlgebra;
/// let class = "[1,CF(3),21,[6,10,7]]".parse::<CyclotomicAlgebra>()?.brauer_class();
/// assert_eq!(class.local_indices().to_string(), "3 at 7");
/// assert_ne!(class, class.opposite()); // equal indices, but not equivalent
/// assert_eq!(class.tensor(&class)?, class.opposite());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BrauerClass {
    center: AbelianField,
    invariants: BTreeMap<Place, Ratio<u64>>,
}

/// The Hasse invariant at some places of the centre, all above one place of ℚ.
///
/// The sign is that of PARI's `alghasse`: for L/K unramified of degree n, the algebra in which u⁻¹·x·u
/// is the Frobenius image of x and uⁿ = π has the invariant 1/n. Books that write u·x·u⁻¹ negate it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Invariant {
    /// The place of ℚ below.
    pub place: Place,
    /// For a local index m ≥ 3, the places meant are those at which ζₘ is congruent to this.
    /// Otherwise all are meant.
    pub root_residue: Option<u64>,
    /// How many places are meant.
    pub count: u64,
    /// The invariant, between 0 and 1. Its denominator is the local index.
    #[serde(serialize_with = "as_text")]
    pub value: Ratio<u64>,
}

fn as_text<S: Serializer>(value: &Ratio<u64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

impl BrauerClass {
    pub(crate) fn new(
        center: &AbelianField,
        invariants: impl IntoIterator<Item = (Place, Ratio<u64>)>,
    ) -> Self {
        let mut sums = BTreeMap::new();
        for (place, value) in invariants {
            let sum: &mut Ratio<u64> = sums.entry(place).or_default();
            *sum = (*sum + value).fract();
        }
        sums.retain(|_, sum| !sum.is_integer());
        Self { center: center.clone(), invariants: sums }
    }

    fn scaled(&self, center: &AbelianField, factor: impl Fn(&Place, u64) -> u64) -> Self {
        let scale = |(place, value): (&Place, &Ratio<u64>)| {
            (place.clone(), value * factor(place, *value.denom()))
        };
        Self::new(center, self.invariants.iter().map(scale))
    }

    /// The centre.
    pub fn center(&self) -> &AbelianField {
        &self.center
    }

    /// The denominators of the invariants.
    pub fn local_indices(&self) -> LocalIndices {
        LocalIndices::new(
            self.invariants.iter().map(|(place, value)| (place.clone(), *value.denom())),
        )
    }

    /// The order of the class, and the degree of its division algebra.
    pub fn schur_index(&self) -> u64 {
        self.local_indices().schur_index()
    }

    /// The nonzero invariants at all places of the centre. Counted with `count`, they sum to an integer.
    pub fn invariants(&self) -> Vec<Invariant> {
        let mut all = Vec::new();
        for (place, &value) in &self.invariants {
            let m = *value.denom();
            let count = self.center.degree() / place.local_degree(&self.center) / phi(m);
            let p = if let Place::Prime(p) = place { u64::try_from(p).ok() } else { None };
            for j in (1..m).filter(|&j| gcd(j, m) == 1) {
                let residue = |p: u64| Some(pow_mod(primitive_root(p)?, (p - 1) / m * j, p));
                let root_residue = p.filter(|_| m > 2).and_then(residue);
                all.push(Invariant {
                    place: place.clone(),
                    root_residue,
                    count,
                    value: (value * j).fract(),
                });
            }
        }
        all
    }

    /// The inverse class.
    #[must_use]
    pub fn opposite(&self) -> Self {
        self.scaled(&self.center, |_, m| m - 1)
    }

    /// The class of the tensor product over the common centre.
    ///
    /// # Errors
    /// If the centres differ.
    pub fn tensor(&self, other: &Self) -> Result<Self, Error> {
        check_subfield(&self.center, &other.center)
            .and(check_subfield(&other.center, &self.center))?;
        Ok(Self::new(
            &self.center,
            self.invariants.clone().into_iter().chain(other.invariants.clone()),
        ))
    }

    /// The class over a larger centre. Each invariant is multiplied by the local degree.
    ///
    /// # Errors
    /// If `field` does not hold the centre.
    pub fn extended_to(&self, field: &AbelianField) -> Result<Self, Error> {
        check_subfield(&self.center, field)?;
        Ok(self
            .scaled(field, |place, _| place.local_degree(field) / place.local_degree(&self.center)))
    }
}
