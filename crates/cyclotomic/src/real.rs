//! Approximations, and exact signs of real numbers.
//!
//! A nonzero normal form is a nonzero number, so an approximation with a proved error bound shows
//! its sign once it is precise enough. Doubles are tried first, then fixed-point numbers of twice
//! the length each time.

use std::cmp::Ordering;
use std::f64::consts::TAU;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::Cyclotomic;

/// A double is trusted when it passes this share of Σ|c|. Rounding accounts for at most
/// (terms + 20)·2⁻⁵³ of that sum, and there are fewer than 2²² terms.
const DOUBLE_MARGIN: f64 = 1e-8;

/// A complex number in doubles, with a proved bound on its distance from the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approximation {
    /// The real part.
    pub re: f64,
    /// The imaginary part, which is exactly 0 for a real number.
    pub im: f64,
    /// The bound. It holds while the coefficients are within the range of normal doubles.
    pub error: f64,
}

impl Cyclotomic {
    /// [`to_complex`](Self::to_complex) with a bound on its error, in one step for each term.
    ///
    /// # Examples
    /// ```
    /// let root = cyclotomic::Cyclotomic::sqrt(2)?.approximate();
    /// assert!((root.re - std::f64::consts::SQRT_2).abs() <= root.error && root.im == 0.0);
    /// # Ok::<(), cyclotomic::Error>(())
    /// ```
    pub fn approximate(&self) -> Approximation {
        let (re, im) = self.to_complex();
        if self.is_rational() {
            return Approximation { re, im: 0.0, error: re.abs() * f64::EPSILON };
        }
        let add = |(count, total): (f64, f64), c: f64| (count + 1.0, total + c.abs());
        let (count, total) = match self.small_terms() {
            Some(terms) => terms.map(|(_, c)| c as f64).fold((0.0, 0.0), add),
            None => self.terms().map(|(_, c)| c.to_f64().unwrap_or(f64::NAN)).fold((0.0, 0.0), add),
        };
        let error = total * (count + 20.0) * f64::EPSILON;
        // Only a number whose imaginary part is lost in the error can be real.
        Approximation { re, im: if im.abs() <= error && self.is_real() { 0.0 } else { im }, error }
    }

    /// The real and imaginary parts, each within about (terms + 20)·2⁻⁵³·Σ|c| of the truth, where
    /// c runs over the coefficients.
    pub fn to_complex(&self) -> (f64, f64) {
        let n = f64::from(self.conductor());
        let add = |(re, im): (f64, f64), (e, c): (u32, f64)| {
            let (sin, cos) = (TAU * f64::from(e) / n).sin_cos();
            (re + c * cos, im + c * sin)
        };
        match (self.to_i64(), self.small_terms()) {
            (Some(value), _) => (value as f64, 0.0),
            (_, Some(terms)) => terms.map(|(e, c)| (e, c as f64)).fold((0.0, 0.0), add),
            _ => {
                self.terms().map(|(e, c)| (e, c.to_f64().unwrap_or(f64::NAN))).fold((0.0, 0.0), add)
            }
        }
    }

    /// How this compares with 0, or `None` if it is not real. The answer is exact.
    ///
    /// # Examples
    /// ```
    /// let gap: cyclotomic::Cyclotomic = "Sqrt(2)-665857/470832".parse()?;
    /// assert_eq!(gap.sign(), Some(std::cmp::Ordering::Less));
    /// # Ok::<(), cyclotomic::ParseError>(())
    /// ```
    pub fn sign(&self) -> Option<Ordering> {
        if self.is_rational() {
            return Some(self.cmp(&Self::ZERO));
        }
        if !self.is_real() {
            return None;
        }
        if let Some(terms) = self.small_terms() {
            let size: f64 = terms.map(|(_, c)| (c as f64).abs()).sum();
            let value = self.to_complex().0;
            if value.abs() > size * DOUBLE_MARGIN {
                return value.partial_cmp(&0.0);
            }
        }
        (7..).find_map(|log_bits| self.sign_at_precision(1 << log_bits))
    }

    /// Compares two numbers on the real line. Returns `None` if one is not real, or if their
    /// difference is past [`MAX_CONDUCTOR`](crate::MAX_CONDUCTOR).
    pub fn cmp_real(&self, other: &Self) -> Option<Ordering> {
        self.checked_sub(other).ok().filter(|_| self.is_real())?.sign()
    }

    /// The sign of the real part, if cosines within 2^−`bits` of the truth show it.
    fn sign_at_precision(&self, bits: u64) -> Option<Ordering> {
        // With 2·bits places, each series has fewer than 4·bits terms that are each cut off by one
        // place, and an error grows by a factor below 2¹⁶ on its way: far less than 2^bits places.
        let places = 2 * bits;
        let pi = arctan_of_inverse(5, places) * 16 - arctan_of_inverse(239, places) * 4;
        let (mut value, mut size) = (BigInt::ZERO, BigInt::ZERO);
        for (e, c) in self.numerators() {
            value += &c * cosine(&(&pi * (2 * e) / self.conductor()), places);
            size += c.abs();
        }
        (value.abs() > size << bits).then(|| value.cmp(&BigInt::ZERO))
    }
}

/// arctan(1/x) in fixed point.
fn arctan_of_inverse(x: i32, places: u64) -> BigInt {
    let (mut power, mut sum, mut odd) = ((BigInt::one() << places) / x, BigInt::ZERO, 1u64);
    while !power.is_zero() {
        sum += &power / odd;
        power /= -x * x;
        odd += 2;
    }
    sum
}

/// The cosine of an angle below 2π, both in fixed point.
fn cosine(angle: &BigInt, places: u64) -> BigInt {
    let square = (angle * angle) >> places;
    let (mut term, mut sum, mut k) = (BigInt::one() << places, BigInt::ZERO, 0u64);
    while !term.is_zero() {
        sum += if k % 4 == 0 { term.clone() } else { -&term };
        k += 2;
        term = ((term * &square) >> places) / (k * (k - 1));
    }
    sum
}
