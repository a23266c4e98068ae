//! Arithmetic in the group that z and the uₖ generate.

use foldhash::HashMap;
use number_theory::{inv_mod, pow_mod};

use super::CyclotomicAlgebra;

/// 1 + b + ... + b^(len − 1) modulo n.
pub(super) fn geometric_sum(b: u64, len: u64, n: u64) -> u64 {
    match len {
        0 => 0,
        _ if len % 2 == 1 => (1 + b * geometric_sum(b, len - 1, n)) % n,
        _ => (1 + b) * geometric_sum(b * b % n, len / 2, n) % n,
    }
}

/// u₁^e₁ ··· uᵣ^eᵣ · z^root, with each eₖ below aₖ.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Element {
    pub exponents: Vec<u64>,
    pub root: u64,
}

pub(super) struct Group<'a> {
    algebra: &'a CyclotomicAlgebra,
    /// For each automorphism, the number of the product of generators that induces it.
    numbers: HashMap<u64, u64>,
}

impl<'a> Group<'a> {
    pub fn new(algebra: &'a CyclotomicAlgebra) -> Self {
        let (n, mut actions) = (algebra.n, vec![1 % algebra.n]);
        for u in &algebra.generators {
            for i in 0..actions.len() * (u.a as usize - 1) {
                actions.push(actions[i] * u.b % n);
            }
        }
        Self { algebra, numbers: actions.into_iter().zip(0..).collect() }
    }

    /// The element with this number, in which the exponent of z is the lowest digit.
    pub fn element(&self, number: u64) -> Element {
        let mut rest = number / self.algebra.n;
        let digit = |u: &super::Generator| {
            let digit = rest % u.a;
            rest /= u.a;
            digit
        };
        Element {
            exponents: self.algebra.generators.iter().map(digit).collect(),
            root: number % self.algebra.n,
        }
    }

    pub fn number(&self, x: &Element) -> u64 {
        let digits = x.exponents.iter().zip(&self.algebra.generators).rev();
        digits.fold(0, |number, (e, u)| number * u.a + e) * self.algebra.n + x.root
    }

    /// An element u with u⁻¹·z·u = zᵇ, for a b that fixes the centre.
    pub fn lift(&self, b: u64) -> Element {
        self.element(self.numbers[&(b % self.algebra.n)] * self.algebra.n)
    }

    /// An element u with u·z·u⁻¹ = zᵃ, for an a that fixes the centre.
    pub fn left_lift(&self, a: u64) -> Element {
        self.lift(inv_mod(a, self.algebra.n).expect("an automorphism is a unit"))
    }

    /// Collects xy, by moving each power of a generator in y left past the later generators in x.
    pub fn mul(&self, x: &Element, y: &Element) -> Element {
        let (n, all, mut x) = (self.algebra.n, &self.algebra.generators, x.clone());
        for (k, (u, &f)) in all.iter().zip(&y.exponents).enumerate() {
            let sum = x.exponents[k] + f;
            let mut passing = if sum >= u.a { u.c } else { 0 };
            for (l, (v, &e)) in all.iter().zip(&x.exponents).enumerate().skip(k + 1) {
                let swaps = geometric_sum(u.b, f, n) * geometric_sum(v.b, e, n) % n;
                passing =
                    (passing * pow_mod(v.b, e, n) + self.algebra.commutator(k, l) * swaps) % n;
            }
            x.root = (x.root * pow_mod(u.b, f, n) + passing) % n;
            x.exponents[k] = sum % u.a;
        }
        x.root = (x.root + y.root) % n;
        x
    }

    pub fn pow(&self, x: &Element, e: u64) -> Element {
        (0..u64::BITS - e.leading_zeros()).rev().fold(self.element(0), |power, bit| {
            let square = self.mul(&power, &power);
            if e >> bit & 1 == 1 { self.mul(&square, x) } else { square }
        })
    }

    /// The d with x = y·zᵈ, for elements that induce the same automorphism.
    pub fn offset(&self, x: &Element, y: &Element) -> u64 {
        debug_assert!(x.exponents == y.exponents);
        (x.root + self.algebra.n - y.root) % self.algebra.n
    }

    /// The d with x = zᵈ·y, for elements that both induce z ↦ zᵃ from the left.
    pub fn left_offset(&self, x: &Element, y: &Element, a: u64) -> u64 {
        self.offset(x, y) * (a % self.algebra.n) % self.algebra.n
    }
}
