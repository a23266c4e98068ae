#![doc = include_str!("../README.md")]

#[cfg(feature = "big")]
mod big;
mod modular;
mod primes;
mod units;

#[cfg(feature = "big")]
pub use big::factor_big;
pub use modular::{Modulus, crt, gcd, inv_mod, jacobi, lcm, mul_mod, pow_mod};
pub use primes::{divisors, factor, is_prime, prime_divisors, prime_power, split_power};
pub use units::{multiplicative_order, phi, prime_with_roots, primitive_root, unit_generators};
