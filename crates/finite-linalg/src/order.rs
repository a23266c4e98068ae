//! Multiplicative orders.
//!
//! The order of A is that of x modulo its minimal polynomial: the least common multiple of the orders
//! modulo the irreducible factors, times the least power of p that reaches their largest multiplicity.
//! Modulo a factor of degree d the order divides q^d − 1. That number is split into its small primes and
//! what they leave of its cyclotomic factors, and only the parts that the order involves are factored.

use std::collections::BTreeMap;

use control::Control;
use num_bigint::BigUint;
use num_integer::Integer;
use number_theory::{divisors, factor, factor_big, is_prime};

use crate::{Error, Matrix, Polynomial, Result};

/// Primes below this are found by trial division.
const SMALL_PRIMES: u32 = 1 << 16;
/// Past this many bits of q^d, an order with a larger prime is not looked for.
const MAX_GROUP_BITS: u64 = 4096;
/// Up to this many bits, a number is factored in machine arithmetic.
const MACHINE_BITS: u64 = 128;
/// Pollard's rho gives up on a longer number after this many steps, divided by its bits: some seconds.
const RHO_WORK: u64 = 1 << 30;
/// The steps of it between two greatest common divisors.
const RHO_BATCH: u64 = 256;

type Factors = Vec<(BigUint, u32)>;

impl Matrix {
    /// The least n ≥ 1 with Aⁿ = 1, at the cost of the minimal polynomial and its [`order`](Polynomial::order).
    ///
    /// # Errors
    /// [`Error::NotSquare`], [`Error::Singular`], [`Error::Unfactored`] or [`Error::Cancelled`].
    ///
    /// # Examples
    /// ```
    /// use finite_linalg::{Field, Matrix};
    /// let fibonacci = Matrix::from_rows(&Field::new(5)?, &[[0, 1], [1, 1]])?;
    /// assert_eq!(fibonacci.order(&control::Control::default())?, 20u32.into()); // Pisano's period
    /// # Ok::<(), finite_linalg::Error>(())
    /// ```
    #[doc(alias = "Order", alias = "zor")]
    pub fn order(&self, control: &Control) -> Result<BigUint> {
        self.minimal_polynomial(control)?.order(control)
    }
}

impl Polynomial {
    /// The least n ≥ 1 such that this polynomial divides xⁿ − 1.
    ///
    /// Prime factors of n above 2⁶⁴ are probable primes by the Baillie-PSW test.
    ///
    /// # Errors
    /// [`Error::Singular`] if x divides it, [`Error::ZeroPolynomial`], [`Error::Cancelled`], or
    /// [`Error::Unfactored`] if the answer needs a factorisation that could not be found.
    pub fn order(&self, control: &Control) -> Result<BigUint> {
        if !self.is_zero() && self.coefficient(0) == 0 {
            return Err(Error::Singular);
        }
        let (mut order, mut unipotent) = (BigUint::from(1u8), 1);
        for (factor, multiplicity) in self.factor()? {
            while unipotent < multiplicity {
                unipotent *= self.field().characteristic() as usize;
            }
            if !factor.is_period(&order) {
                order = order.lcm(&factor.order_from(&factor.period(control)?, control)?);
            }
        }
        Ok(order * unipotent)
    }

    fn is_period(&self, n: &BigUint) -> bool {
        Self::x(self.field()).power(n, self).is_one()
    }

    /// A factored multiple of the order of an irreducible polynomial.
    fn period(&self, control: &Control) -> Result<Factors> {
        let (p, unfactored) =
            (self.field().characteristic(), Error::Unfactored(self.field().order(), self.degree()));
        let exponent = u32::try_from(self.degree() * self.field().degree() as usize)
            .map_err(|_| unfactored.clone())?;
        let units = BigUint::from(p).pow(exponent) - 1u8;
        if let Ok(word) = u64::try_from(&units) {
            return Ok(factor(word).into_iter().map(|(r, e)| (r.into(), e)).collect());
        }
        let (mut factors, large) = remove_small_primes(units.clone());
        if self.is_period(&(&units / &large)) {
            return Ok(factors);
        }
        if units.bits() > MAX_GROUP_BITS {
            return Err(unfactored);
        }
        // Two cyclotomic values share only primes that divide the exponent, and those are small.
        let mut left = large;
        for d in divisors(exponent.into()) {
            control.check()?;
            let part = left.gcd(&(BigUint::from(p).pow(d as u32) - 1u8));
            left /= &part;
            if part.bits() > 1 && !self.is_period(&(&units / &part)) {
                let primes = large_primes(part, control)?;
                factors.extend(primes.ok_or_else(|| unfactored.clone())?);
            }
        }
        Ok(factors)
    }

    fn order_from(&self, period: &Factors, control: &Control) -> Result<BigUint> {
        let mut order: BigUint = period.iter().map(|(r, e)| r.pow(*e)).product();
        for (r, e) in period {
            control.check()?;
            order /= r.pow(*e);
            let mut power = Self::x(self.field()).power(&order, self);
            while !power.is_one() {
                power = power.power(r, self);
                order *= r;
            }
        }
        Ok(order)
    }
}

/// The small primes of n > 0 with their exponents, and what they leave.
fn remove_small_primes(mut n: BigUint) -> (Factors, BigUint) {
    let mut factors = Factors::new();
    for r in (2..SMALL_PRIMES).filter(|&r| is_prime(r.into())) {
        let mut exponent = 0;
        while &n % r == BigUint::ZERO {
            n /= r;
            exponent += 1;
        }
        if exponent > 0 {
            factors.push((r.into(), exponent));
        }
    }
    (factors, n)
}

/// The primes of an n that has no small ones; `None` if they are not found within the limit.
fn large_primes(n: BigUint, control: &Control) -> Result<Option<Factors>> {
    let (mut pending, mut primes) = (vec![n], BTreeMap::new());
    while let Some(n) = pending.pop() {
        // Every part of pᵈ − 1 passes Fermat's test to the base p, so a large base is used.
        let base = BigUint::from(SMALL_PRIMES + 1);
        if n.bits() <= MACHINE_BITS || base.modpow(&n, &n) == base {
            let Ok(factors) = factor_big(&n) else { return Ok(None) };
            factors.into_iter().for_each(|(r, e)| *primes.entry(r).or_insert(0) += e);
        } else if let Some(divisor) = rho(&n, control)? {
            pending.extend([n / &divisor, divisor]);
        } else {
            return Ok(None);
        }
    }
    Ok(Some(primes.into_iter().collect()))
}

/// A proper divisor of a composite number, by Pollard's rho with Brent's search for a cycle.
fn rho(n: &BigUint, control: &Control) -> Result<Option<BigUint>> {
    let (mut x, mut anchor, mut shift) = (BigUint::from(2u8), BigUint::ZERO, 1u32);
    for batch in 1..RHO_WORK / n.bits() / RHO_BATCH {
        control.check()?;
        let mut product = BigUint::from(1u8);
        for _ in 0..RHO_BATCH {
            x = (&x * &x + shift) % n;
            product = product * if x > anchor { &x - &anchor } else { &anchor - &x } % n;
        }
        match product.gcd(n) {
            all if all == *n => shift += 1,
            divisor if divisor.bits() > 1 => return Ok(Some(divisor)),
            _ if batch.is_power_of_two() => anchor = x.clone(),
            _ => {}
        }
    }
    Ok(None)
}
