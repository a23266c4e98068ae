//! ℤ[ζₙ] modulo a power of a prime.
//!
//! An element is its coefficients on the powers of ζₙ, reduced to an integral basis: for each prime
//! power rᵃ in n, the exponents whose top digit modulo rᵃ is r − 1 are rewritten by the others. So an
//! element is divisible by p exactly when its coefficients are.

use control::Rng;
use cyclotomic::{AbelianField, Cyclotomic};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

pub(super) type Element = Vec<BigInt>;

pub(super) struct Ring {
    n: usize,
    /// The primes of n, with their powers in it.
    primes: Vec<(usize, usize)>,
    pub p: BigInt,
    modulus: BigInt,
}

impl Ring {
    pub fn new(n: u64, p: &BigInt, precision: u32) -> Self {
        let primes =
            number_theory::factor(n).into_iter().map(|(r, a)| (r as usize, r.pow(a) as usize));
        Self { n: n as usize, primes: primes.collect(), p: p.clone(), modulus: p.pow(precision) }
    }

    /// Σ c·ζᵉ over the pairs (e, c).
    fn sum(&self, terms: impl Iterator<Item = (usize, BigInt)>) -> Element {
        let mut x = vec![BigInt::ZERO; self.n];
        terms.for_each(|(e, c)| x[e % self.n] += c);
        for &(r, power) in &self.primes {
            for e in (0..self.n).filter(|e| e % power / (power / r) == r - 1) {
                let c = std::mem::take(&mut x[e]);
                (1..r)
                    .filter(|_| !c.is_zero())
                    .for_each(|j| x[(e + j * self.n / r) % self.n] -= &c);
            }
        }
        x.iter().map(|c| c.mod_floor(&self.modulus)).collect()
    }

    fn terms(x: &Element) -> impl Iterator<Item = (usize, &BigInt)> + Clone {
        x.iter().enumerate().filter(|(_, c)| !c.is_zero())
    }

    pub fn integer(&self, value: impl Into<BigInt>) -> Element {
        self.sum([(0, value.into())].into_iter())
    }

    /// An algebraic integer whose conductor divides n.
    pub fn embed(&self, x: &Cyclotomic) -> Element {
        let step = self.n / x.conductor() as usize;
        self.sum(x.numerators().map(|(e, c)| (e as usize * step, c)))
    }

    /// A random integer of a subfield. By Leopoldt's theorem the sums over orbits of roots span these.
    pub fn random(&self, field: &AbelianField, rng: &mut Rng) -> Element {
        let n = field.conductor() as usize;
        let mut coefficients = vec![None; n];
        for e in 0..n {
            let c = coefficients[e].unwrap_or_else(|| rng.next_u64());
            field.stabilizer().iter().for_each(|&a| coefficients[e * a as usize % n] = Some(c));
        }
        self.sum(
            coefficients
                .into_iter()
                .flatten()
                .enumerate()
                .map(|(e, c)| (e * (self.n / n), c.into())),
        )
    }

    pub fn galois(&self, x: &Element, a: u64) -> Element {
        self.sum(Self::terms(x).map(|(e, c)| (e * a as usize, c.clone())))
    }

    pub fn add(&self, x: &Element, y: &Element) -> Element {
        x.iter().zip(y).map(|(a, b)| (a + b) % &self.modulus).collect()
    }

    pub fn sub(&self, x: &Element, y: &Element) -> Element {
        x.iter().zip(y).map(|(a, b)| (a - b).mod_floor(&self.modulus)).collect()
    }

    pub fn mul(&self, x: &Element, y: &Element) -> Element {
        self.sum(Self::terms(x).flat_map(|(i, a)| Self::terms(y).map(move |(j, b)| (i + j, a * b))))
    }

    pub fn pow(&self, x: &Element, e: &BigInt) -> Element {
        (0..e.bits()).rev().fold(self.integer(1), |power, bit| {
            let square = self.mul(&power, &power);
            if e.bit(bit) { self.mul(&square, x) } else { square }
        })
    }

    pub fn is_multiple_of_p(&self, x: &Element) -> bool {
        x.iter().all(|c| c.is_multiple_of(&self.p))
    }

    /// x/p, known to one digit less.
    pub fn over_p(&self, x: &Element) -> Option<Element> {
        self.is_multiple_of_p(x).then(|| x.iter().map(|c| c / &self.p).collect())
    }
}
