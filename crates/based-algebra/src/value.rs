//! Exact values of characters.

use std::fmt;

use control::Control;
use cyclotomic::Cyclotomic;
use integer_linalg::{NumberField, Polynomial};
use notation::json::Integer;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::Error;

/// A value of larger conductor is given by its minimal polynomial, as one that is not cyclotomic is.
pub(crate) const LARGEST_CONDUCTOR: u32 = 1 << 17;

/// An algebraic number, as a sum of roots of unity if it is one of conductor at most 2¹⁷.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Value {
    /// A cyclotomic number.
    Cyclotomic(Cyclotomic),
    /// Any other.
    Algebraic(AlgebraicNumber),
}

/// A root of an irreducible polynomial, told from the others by an approximation.
#[derive(Clone, Debug, PartialEq)]
pub struct AlgebraicNumber {
    polynomial: Polynomial,
    approximation: [f64; 2],
}

impl AlgebraicNumber {
    /// The primitive minimal polynomial over ℚ.
    pub fn minimal_polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

impl Value {
    /// The number, if it is written as a cyclotomic one.
    pub fn as_cyclotomic(&self) -> Option<&Cyclotomic> {
        match self {
            Self::Cyclotomic(number) => Some(number),
            Self::Algebraic(_) => None,
        }
    }

    /// The real and imaginary parts, approximately.
    pub fn to_complex(&self) -> (f64, f64) {
        match self {
            Self::Cyclotomic(number) => number.to_complex(),
            Self::Algebraic(number) => number.approximation.into(),
        }
    }

    /// The roots of an irreducible polynomial that are nearest to the given points.
    pub(crate) fn roots_near(
        polynomial: &Polynomial,
        points: impl Iterator<Item = [f64; 2]>,
        control: &Control,
    ) -> Result<Vec<Self>, Error> {
        let (lead, one) = (polynomial.leading(), BigInt::one());
        let field = NumberField::new(polynomial.with_roots_scaled(&lead, &one), control)?;
        let size: BigInt = field.polynomial().coefficients().iter().map(Signed::abs).sum();
        let embedding =
            field.cyclotomic_embedding(LARGEST_CONDUCTOR, &Polynomial::new([1]), &size, control)?;
        let root = embedding.map(|e| from_traces(e.express(&Polynomial::new([0, 1])), &lead));
        let roots = root.transpose()?.map(|root| root.conjugates()).unwrap_or_default();
        let nearest = |approximation: [f64; 2]| {
            let distance = |root: &Cyclotomic| {
                let (re, im) = root.to_complex();
                (re - approximation[0]).hypot(im - approximation[1])
            };
            match roots.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(root) => Self::Cyclotomic(root.clone()),
                None => Self::Algebraic(AlgebraicNumber {
                    polynomial: polynomial.clone(),
                    approximation,
                }),
            }
        };
        Ok(points.map(nearest).collect())
    }
}

/// The number Σ tⱼ ζʲ over n·`divisor`, for the n traces tⱼ.
pub(crate) fn from_traces(traces: Vec<BigInt>, divisor: &BigInt) -> Result<Cyclotomic, Error> {
    let n = traces.len() as u64;
    let sum = match traces.iter().map(BigInt::to_i64).collect::<Option<Vec<_>>>() {
        Some(words) => Cyclotomic::from_coefficients(&words)?,
        None => {
            let terms: Vec<_> = (0..).zip(traces.into_iter().map(BigRational::from)).collect();
            Cyclotomic::from_rational_terms(n, &terms)?
        }
    };
    Ok(sum.checked_div(&(divisor * n).into())?)
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cyclotomic(number) => number.fmt(f),
            Self::Algebraic(AlgebraicNumber { polynomial, approximation: [re, 0.0] }) => {
                write!(f, "Root({polynomial}, {re:.6})")
            }
            Self::Algebraic(AlgebraicNumber { polynomial, approximation: [re, im] }) => {
                write!(f, "Root({polynomial}, {re:.6}{im:+.6}i)")
            }
        }
    }
}

impl Serialize for AlgebraicNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let coefficients: Vec<_> =
            self.polynomial.coefficients().iter().cloned().map(Integer).collect();
        let mut object = serializer.serialize_struct("AlgebraicNumber", 2)?;
        object.serialize_field("minimal_polynomial", &coefficients)?;
        object.serialize_field("approximation", &self.approximation)?;
        object.end()
    }
}
