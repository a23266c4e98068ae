//! Square roots, and the irrationalities of the ATLAS of Finite Groups (chapter 7, section 10).

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use number_theory::{factor, pow_mod};

use crate::number::field_order;
use crate::{Cyclotomic, Error};

/// The number (a + b√root)/d in lowest terms, with `root` squarefree, b ≠ 0 and d > 0.
///
/// `Display` gives GAP's spelling, such as `(-1+Sqrt(5))/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quadratic {
    /// The rational part, times d.
    pub a: BigInt,
    /// The coefficient of the root, times d.
    pub b: BigInt,
    /// The radicand. The root of a negative one has a positive imaginary part.
    pub root: i64,
    /// The denominator.
    pub d: BigInt,
}

impl Cyclotomic {
    /// Returns √n: positive for n > 0, and i·√−n for n < 0. It is a product of Gauss sums.
    ///
    /// # Errors
    /// [`Error::ConductorTooLarge`].
    #[doc(alias = "Sqrt", alias = "ER", alias = "EI")]
    pub fn sqrt(n: i64) -> Result<Self, Error> {
        if n == 0 {
            return Ok(Self::ZERO);
        }
        let primes = factor(n.unsigned_abs());
        let outside: u64 = primes.iter().map(|&(p, e)| p.pow(e / 2)).product();
        let core = n.unsigned_abs() / outside / outside;
        let odd = if core.is_even() { core / 2 } else { core };
        field_order(odd)?;
        // The Gauss sum is √odd or i·√odd, as odd is 1 or 3 modulo 4.
        let gauss = Self::from_terms(odd, (0..odd).map(|t| (t * t, 1)))?;
        let mut rest = Self::root_of_unity(4, i64::from(n < 0) - i64::from(odd % 4 == 3))?;
        if core.is_even() {
            rest = rest.times(&Self::from_terms(8, [(1, 1), (7, 1)])?);
        }
        gauss.checked_mul(&rest.scaled(outside))
    }

    /// Returns the ATLAS irrationality with this letter, number of dashes and subscript.
    ///
    /// With z = ζₙ, the letters are:
    ///
    /// | Letter | Value |
    /// |---|---|
    /// | `z`, `r`, `i` | z, √n, √−n |
    /// | `b` to `h` | (1/k)·Σ z^(tᵏ) over 0 < t < n, for k = 2 to 8 and n ≡ 1 (mod k) |
    /// | `y` down to `s` | z + zᵐ + z^(m²) + … with k = 2 to 8 terms |
    /// | `m` down to `j` | z − zᵐ + z^(m²) − … with k = 2, 4, 6, 8 terms |
    ///
    /// Here m is the first of 1, −1, 2, −2, … with order k modulo n; each dash moves on to the next.
    ///
    /// # Errors
    /// [`Error::UndefinedIrrationality`] and [`Error::ConductorTooLarge`].
    #[doc(alias = "AtlasIrrationality", alias = "EB", alias = "EY", alias = "EM")]
    pub fn atlas(letter: char, dashes: usize, n: u64) -> Result<Self, Error> {
        let undefined =
            || Error::UndefinedIrrationality(format!("{letter}{}{n}", "'".repeat(dashes.min(99))));
        field_order(n)?;
        let period = |k: u64, sign: i64| {
            let has_order = |m: &u64| (1..=k).find(|&e| pow_mod(*m, e, n) == 1) == Some(k);
            let preferred = (1..n).map(|i| if i % 2 == 1 { i.div_ceil(2) } else { n - i / 2 });
            let m = preferred.filter(has_order).nth(dashes).ok_or_else(undefined)?;
            Self::from_terms(n, (0..k).map(|e| (pow_mod(m, e, n), sign.pow(e as u32))))
        };
        let from = |first: char| u64::from(letter).abs_diff(first.into());
        match (letter, dashes) {
            ('z', 0) => Self::root_of_unity(n, 1),
            ('r', 0) => Self::sqrt(n as i64),
            ('i', 0) => Self::sqrt(-(n as i64)),
            ('b'..='h', 0) if n % (from('a') + 1) == 1 => {
                let k = from('a') + 1;
                Self::from_terms(n, (1..n).map(|t| (pow_mod(t, k, n), 1)))?.checked_div(&k.into())
            }
            ('s'..='y', _) => period(from('z') + 1, 1),
            ('j'..='m', _) => period(2 * from('n'), -1),
            _ => Err(undefined()),
        }
    }

    /// This number as (a + b√root)/d, if it has degree 2 over ℚ.
    ///
    /// # Examples
    /// ```
    /// let x: cyclotomic::Cyclotomic = "E(7)+E(7)^2+E(7)^4".parse()?;
    /// let quadratic = x.to_quadratic().ok_or("not quadratic")?;
    /// assert_eq!(quadratic.to_string(), "(-1+Sqrt(-7))/2");
    /// assert_eq!(quadratic.atlas_name(), "b7");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "Quadratic")]
    pub fn to_quadratic(&self) -> Option<Quadratic> {
        // The conductor of a quadratic field is the absolute value of its discriminant.
        let n = i64::from(self.conductor());
        let radicand = if n % 4 == 0 { n / 4 } else { n };
        if n == 1 || factor(radicand as u64).iter().any(|&(_, e)| e > 1) {
            return None;
        }
        let root = if self.is_real() { radicand } else { -radicand };
        let a = self.mean_conjugate();
        let (pure, unit) = (self.checked_sub(&a.clone().into()).ok()?, Self::sqrt(root).ok()?);
        let b = pure.terms().next()?.1 / unit.terms().next()?.1;
        (unit.times(&b.clone().into()) == pure).then(|| {
            let d = a.denom().lcm(b.denom());
            Quadratic { a: (a * &d).to_integer(), b: (b * &d).to_integer(), root, d }
        })
    }

    /// The other root of this number's minimal polynomial, if that is quadratic: the `*` of the ATLAS.
    #[doc(alias = "StarCyc")]
    pub fn quadratic_conjugate(&self) -> Option<Self> {
        let Quadratic { a, d, .. } = self.to_quadratic()?;
        Self::from(num_rational::BigRational::new(a * 2, d)).checked_sub(self).ok()
    }
}

/// Spells (a + b·symbol)/d.
fn spell(a: &BigInt, b: &BigInt, times: &str, symbol: &str, d: &BigInt) -> String {
    let constant = if a.is_zero() { String::new() } else { a.to_string() };
    let plus = if a.is_zero() { "" } else { "+" };
    let sign = if b.is_negative() { "-" } else { plus };
    let scale = if b.magnitude().is_one() { String::new() } else { format!("{}{times}", b.abs()) };
    let sum = format!("{constant}{sign}{scale}{symbol}");
    match (d.is_one(), a.is_zero()) {
        (true, _) => sum,
        (false, true) => format!("{sum}/{d}"),
        (false, false) => format!("({sum})/{d}"),
    }
}

impl Quadratic {
    /// The shortest spelling in the ATLAS's letters `b`, `r` and `i`, such as `-1-b5` or `2i3`.
    pub fn atlas_name(&self) -> String {
        let size = self.root.abs();
        let symbol = match self.root {
            -1 => "i".to_owned(),
            ..0 => format!("i{size}"),
            _ => format!("r{size}"),
        };
        let by_root = spell(&self.a, &self.b, "", &symbol, &self.d);
        if self.root.rem_euclid(4) != 1 {
            return by_root;
        }
        // √root = 1 + 2b.
        let (a, b): (BigInt, BigInt) = (&self.a + &self.b, &self.b * 2);
        let common = a.gcd(&b).gcd(&self.d);
        let d = &self.d / &common;
        let by_period = spell(&(a / &common), &(b / &common), "", &format!("b{size}"), &d);
        if d < self.d || by_period.len() < by_root.len() { by_period } else { by_root }
    }
}

impl fmt::Display for Quadratic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&spell(&self.a, &self.b, "*", &format!("Sqrt({})", self.root), &self.d))
    }
}
