//! Factoring of integers beyond a word.

use num_bigint::BigUint;

/// The primes of n, ascending, with their exponents; none for 0 and 1.
///
/// Factors above 2⁶⁴ are probable primes by the Baillie-PSW test, which no known composite passes.
/// The work is bounded: it finds all factors when the second largest has up to about 13 digits.
///
/// # Errors
/// A composite divisor of n that could not be split.
///
/// # Examples
/// ```
/// let n = (num_bigint::BigUint::from(1u8) << 67) - 1u8; // Cole's number
/// let primes = [(193707721u64.into(), 1), (761838257287u64.into(), 1)];
/// assert_eq!(number_theory::factor_big(&n), Ok(primes.to_vec()));
/// ```
pub fn factor_big(n: &BigUint) -> Result<Vec<(BigUint, u32)>, BigUint> {
    if let Ok(word) = u64::try_from(n) {
        return Ok(crate::factor(word).into_iter().map(|(p, e)| (p.into(), e)).collect());
    }
    let mut config = num_prime::FactorizationConfig::strict();
    config.rho_trials = RHO_TRIALS;
    let (primes, rest) = num_prime::nt_funcs::factors(n.clone(), Some(config));
    match rest.and_then(|composites| composites.into_iter().next()) {
        Some(composite) => Err(composite),
        None => Ok(primes.into_iter().map(|(p, e)| (p, e as u32)).collect()),
    }
}

/// Restarts of Pollard's rho on one composite.
const RHO_TRIALS: usize = 40;
