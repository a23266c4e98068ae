//! A prime field that holds the roots of unity of a group, in Montgomery's form.

use control::Rng;
use number_theory::{mul_mod, pow_mod, prime_with_roots};

/// x·2⁶⁴ mod p, standing for x.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Residue(u64);

pub(super) const ZERO: Residue = Residue(0);

#[derive(Clone, Copy)]
pub(super) struct Field {
    p: u64,
    /// 1/p modulo 2⁶⁴.
    inverse: u64,
    /// 2¹²⁸ modulo p.
    shift: u64,
    pub one: Residue,
    exponent: u64,
    root: Residue,
}

impl Field {
    /// The least odd prime above `floor` that is 1 modulo `exponent`, if that is below 2⁶³.
    pub fn new(exponent: u64, floor: u64) -> Option<Self> {
        let (p, root) = prime_with_roots(exponent, floor.max(2)).filter(|&(p, _)| p < 1 << 63)?;
        let (one, inverse) = (pow_mod(2, 64, p), number_theory::inv_mod(p, 0)?);
        let (shift, root) = (mul_mod(one, one, p), Residue(mul_mod(root, one, p)));
        Some(Self { p, inverse, shift, one: Residue(one), exponent, root })
    }

    /// t/2⁶⁴ mod p, for t < p·2⁶⁴.
    #[inline]
    fn reduce(&self, t: u128) -> Residue {
        let multiple = u128::from((t as u64).wrapping_mul(self.inverse)) * u128::from(self.p);
        self.sub(Residue((t >> 64) as u64), Residue((multiple >> 64) as u64))
    }

    pub fn of(&self, n: u64) -> Residue {
        self.mul(Residue(n), Residue(self.shift))
    }

    pub fn of_signed(&self, n: i128) -> Residue {
        self.of(n.rem_euclid(self.p.into()) as u64)
    }

    /// The least integer ≥ 0 with this residue.
    pub fn natural(&self, a: Residue) -> u64 {
        self.reduce(a.0.into()).0
    }

    /// The integer of least size with this residue.
    pub fn signed(&self, a: Residue) -> i64 {
        let n = self.natural(a) as i64;
        if n as u64 > self.p / 2 { n - self.p as i64 } else { n }
    }

    #[inline]
    pub fn add(&self, a: Residue, b: Residue) -> Residue {
        let sum = a.0 + b.0;
        Residue(sum.min(sum.wrapping_sub(self.p)))
    }

    #[inline]
    pub fn sub(&self, a: Residue, b: Residue) -> Residue {
        let difference = a.0.wrapping_sub(b.0);
        Residue(difference.min(difference.wrapping_add(self.p)))
    }

    #[inline]
    pub fn mul(&self, a: Residue, b: Residue) -> Residue {
        self.reduce(u128::from(a.0) * u128::from(b.0))
    }

    pub fn pow(&self, a: Residue, e: u64) -> Residue {
        (0..u64::BITS - e.leading_zeros()).rev().fold(self.one, |power, bit| {
            let square = self.mul(power, power);
            if e >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// 1/a, and 0 for 0.
    pub fn inv(&self, a: Residue) -> Residue {
        self.pow(a, self.p - 2)
    }

    /// The powers of the image of ζₙ, for a divisor n of the exponent.
    pub fn roots_of_unity(&self, n: u64) -> Vec<Residue> {
        let root = self.pow(self.root, self.exponent / n);
        std::iter::successors(Some(self.one), |&w| Some(self.mul(w, root)))
            .take(n as usize)
            .collect()
    }

    /// Σ a·b. The running sum is kept below p·2⁶⁴, and a term is below p², so nothing overflows.
    #[inline]
    pub fn sum(&self, terms: impl Iterator<Item = (Residue, Residue)>) -> Residue {
        let bound = u128::from(self.p) << 64;
        self.reduce(terms.fold(0, |sum, (a, b)| {
            let sum = sum + u128::from(a.0) * u128::from(b.0);
            if sum >= bound { sum - bound } else { sum }
        }))
    }

    pub fn dot(&self, a: &[Residue], b: &[Residue]) -> Residue {
        self.sum(a.iter().copied().zip(b.iter().copied()))
    }

    pub fn scaled(&self, c: Residue, vector: &[Residue]) -> Vec<Residue> {
        vector.iter().map(|&a| self.mul(c, a)).collect()
    }

    /// Takes c·`source` from `target`.
    pub fn subtract(&self, target: &mut [Residue], c: Residue, source: &[Residue]) {
        for (t, &s) in target.iter_mut().zip(source) {
            *t = self.sub(*t, self.mul(c, s));
        }
    }

    /// The roots of a monic polynomial, constant term first, that has distinct linear factors.
    ///
    /// Cantor and Zassenhaus: (x + a)^((p−1)/2) − 1 vanishes at about half of them.
    pub fn roots(&self, polynomial: &[Residue], rng: &mut Rng) -> Vec<Residue> {
        let (mut roots, mut pending) = (Vec::new(), vec![polynomial.to_vec()]);
        while let Some(mut f) = pending.pop() {
            match f[..] {
                [] | [_] => {}
                [constant, _] => roots.push(self.sub(ZERO, constant)),
                _ => {
                    let mut half = self.power_modulo(Residue(rng.below(self.p)), &f);
                    half[0] = self.sub(half[0], self.one);
                    let factor = self.gcd(f.clone(), half);
                    pending.extend([self.divide(&mut f, &factor), factor]);
                }
            }
        }
        roots
    }

    /// (x + a)^((p−1)/2) modulo f, of degree 2 or more.
    fn power_modulo(&self, a: Residue, f: &[Residue]) -> Vec<Residue> {
        let (e, mut power) = (self.p / 2, vec![self.one]);
        for bit in (0..=e.ilog2()).rev() {
            let last = power.len() - 1;
            let coefficient = |n: usize| {
                self.sum((n.saturating_sub(last)..=n.min(last)).map(|i| (power[i], power[n - i])))
            };
            power = (0..=2 * last).map(coefficient).collect();
            if e >> bit & 1 == 1 {
                let square = power.clone();
                power.insert(0, ZERO);
                self.subtract(&mut power, self.sub(ZERO, a), &square);
            }
            self.divide(&mut power, f);
        }
        power
    }

    /// The quotient by a monic divisor. The remainder is left in `f`.
    pub fn divide(&self, f: &mut Vec<Residue>, divisor: &[Residue]) -> Vec<Residue> {
        let degree = divisor.len() - 1;
        for top in (degree..f.len()).rev() {
            let lead = f[top];
            self.subtract(&mut f[top - degree..top], lead, divisor);
        }
        f.split_off(degree.min(f.len()))
    }

    /// The monic greatest common divisor, for a monic `f`.
    fn gcd(&self, mut f: Vec<Residue>, mut g: Vec<Residue>) -> Vec<Residue> {
        while let Some(top) = g.iter().rposition(|&c| c != ZERO) {
            let monic = self.scaled(self.inv(g[top]), &g[..=top]);
            self.divide(&mut f, &monic);
            (f, g) = (monic, f);
        }
        f
    }
}
