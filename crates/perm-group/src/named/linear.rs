//! The linear groups, on vectors and on lines.
//!
//! A vector is a number in base q whose digits are field elements, and a field element is a
//! number in base p. So the sum of two is taken digit by digit in base p.

use num_bigint::BigUint;

use crate::{Error, PermGroup, Permutation};

/// The most vectors in the space.
const MAX_VECTORS: usize = 1 << 24;

pub(super) struct Linear {
    p: u32,
    q: u32,
    dimension: u32,
    /// The powers of a primitive element, and their inverse table.
    powers: Vec<u32>,
    logarithms: Vec<u32>,
}

impl Linear {
    pub fn new(dimension: u64, q: u64) -> Result<Self, Error> {
        let (p, _) = number_theory::prime_power(q).filter(|_| dimension > 0).ok_or_else(|| {
            Error::UnknownName("a linear group needs a dimension above 0 and a prime power".into())
        })?;
        let dimension = dimension.min(64) as u32;
        Error::bound("the number of vectors", q.saturating_pow(dimension), MAX_VECTORS)?;
        let (p, q) = (p as u32, q as u32);
        let mut space =
            Self { p, q, dimension, powers: Vec::new(), logarithms: vec![0; q as usize] };
        // Try each value of xᵏ, for q = pᵏ, until x has order q − 1.
        for top in (1..q).filter(|top| top % p != 0) {
            let times_x = |&a: &u32| Some(space.combine(a % (q / p) * p, a / (q / p), top));
            let cycle = std::iter::successors(Some(1), |a| times_x(a).filter(|&next| next != 1));
            space.powers = cycle.collect();
            if space.powers.len() as u32 == q - 1 {
                break;
            }
        }
        (0..).zip(&space.powers).for_each(|(i, &a)| space.logarithms[a as usize] = i);
        Ok(space)
    }

    /// a + c·b, for c in the prime field.
    fn combine(&self, mut a: u32, c: u32, mut b: u32) -> u32 {
        let (p, mut sum, mut unit) = (u64::from(self.p), 0, 1);
        while a > 0 || b > 0 {
            sum += (u64::from(a) + u64::from(c) * u64::from(b)) % p * unit;
            (a, b, unit) = (a / self.p, b / self.p, unit * p);
        }
        sum as u32
    }

    /// A field element times the e-th power of the primitive element.
    fn scale(&self, a: u32, e: u32) -> u32 {
        if a == 0 {
            0
        } else {
            self.powers[((self.logarithms[a as usize] + e) % (self.q - 1)) as usize]
        }
    }

    /// The image of a vector under each of some generators of GL or SL.
    fn images(&self, v: u32, general: bool) -> Vec<u32> {
        let (q, first, rest) = (self.q, v % self.q, v / self.q);
        let mut images = Vec::new();
        if general {
            images.push(self.scale(first, 1) + q * rest);
        }
        if self.dimension > 1 {
            let sign = if self.dimension.is_multiple_of(2) { self.p - 1 } else { 1 };
            images.push(rest + self.combine(0, sign, first) * q.pow(self.dimension - 1));
            images.push(self.combine(v, 1, rest % q));
            if q > self.p {
                images
                    .push(self.scale(first, 1) + q * (self.scale(rest % q, q - 2) + rest / q * q));
                images.push(self.combine(v, 1, self.scale(rest % q, 1)));
            }
        }
        images
    }

    /// The multiple of a nonzero vector whose highest nonzero digit is 1.
    fn normalised(&self, v: u32) -> u32 {
        let digit = |i| v / self.q.pow(i) % self.q;
        let e = self.q - 1 - self.logarithms[digit(v.ilog(self.q)) as usize];
        (0..self.dimension).map(|i| self.scale(digit(i), e) * self.q.pow(i)).sum()
    }

    fn action(
        &self,
        points: &[u32],
        general: bool,
        scalars: u64,
        number: impl Fn(u32) -> u32,
    ) -> PermGroup {
        let mut generators = vec![Vec::new(); self.images(1, general).len()];
        for &v in points {
            for (generator, image) in generators.iter_mut().zip(self.images(v, general)) {
                generator.push(number(image));
            }
        }
        let generators = generators.into_iter().map(Permutation::trusted).collect();
        PermGroup::bounded(points.len(), generators, self.order(general) / scalars)
    }

    /// The order of GL or SL. A chain that reaches it needs no other proof.
    fn order(&self, general: bool) -> BigUint {
        let choices = (0..self.dimension).map(|i| self.q.pow(self.dimension) - self.q.pow(i));
        choices.product::<BigUint>() / if general { 1 } else { self.q - 1 }
    }

    pub fn on_vectors(&self, general: bool) -> PermGroup {
        let points: Vec<u32> = (1..self.q.pow(self.dimension)).collect();
        self.action(&points, general, 1, |v| v - 1)
    }

    pub fn on_lines(&self, general: bool) -> PermGroup {
        let points: Vec<u32> =
            (0..self.dimension).flat_map(|i| self.q.pow(i)..2 * self.q.pow(i)).collect();
        let number = |v| {
            let line = self.normalised(v);
            points.partition_point(|&earlier| earlier < line) as u32
        };
        let units = u64::from(self.q - 1);
        let scalars =
            if general { units } else { number_theory::gcd(units, self.dimension.into()) };
        self.action(&points, general, scalars, number)
    }
}
