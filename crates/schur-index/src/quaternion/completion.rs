//! The completion of an abelian field at one prime P above p, and the tame symbol there.
//!
//! Modulo a power of p the integers are a product of rings, one for each prime above p. An
//! idempotent ε picks out P. With π of valuation 1 and ρ = ε·π^(e−1), an element x lies in P exactly when
//! p divides xρ, and xρ/p is then x over a fixed uniformiser. The other primes are reached by applying
//! automorphisms to the entries. Random choices change the time, never the answer.

use control::{Control, Rng};
use cyclotomic::{AbelianField, Cyclotomic};
use num_bigint::{BigInt, BigUint};

use super::ring::{Element, Ring};
use crate::Error;

pub(super) struct Completion<'a> {
    pub ring: Ring,
    pub field: &'a AbelianField,
    pub control: &'a Control,
    pub e: u64,
    pub f: u64,
    /// The size of the residue field.
    pub q: BigInt,
    /// One automorphism for each prime above p.
    conjugators: Vec<u64>,
    pub uniformizer: Element,
    rho: Element,
}

impl<'a> Completion<'a> {
    /// Works to a precision that suits entries whose valuations are at most `valuation`.
    pub fn new(
        field: &'a AbelianField,
        p: &BigUint,
        valuation: u64,
        control: &'a Control,
    ) -> Result<Self, Error> {
        let (n, small) = (field.conductor(), u64::try_from(p).ok());
        let m = small.map_or(n, |p| number_theory::split_power(n, p).1);
        let frobenius = u64::try_from(p % m).unwrap_or(1);
        let split =
            AbelianField::fixed_by(m, field.stabilizer().iter().copied().chain([frobenius]))?;
        let e = small.and_then(|p| field.splitting(p)).map_or(1, |splitting| splitting.e);
        let f = field.degree() / split.degree() / e;
        let lift = |a: u64| {
            (a..).step_by(split.conductor() as usize).find(|&a| number_theory::gcd(a, n) == 1)
        };
        let conjugators = split.automorphisms().into_iter().filter_map(lift).collect();

        // Each step down in valuation costs a digit. The dyadic method takes up to 4e + 5 more.
        let precision = valuation + if small == Some(2) { 4 * e + 8 } else { 2 };
        crate::error::check_limit("the valuation of an entry", precision, 1 << 16)?;
        let p = BigInt::from(p.clone());
        let ring = Ring::new(n, &p, precision as u32);
        let (uniformizer, rho) = (ring.integer(p.clone()), ring.integer(1));
        let mut local =
            Self { ring, field, control, e, f, q: p.pow(f as u32), conjugators, uniformizer, rho };
        let mut rng = control.rng(0);
        local.rho = local.idempotent(&split, &mut rng)?;
        local.find_uniformizer(&mut rng)?;
        Ok(local)
    }

    /// The idempotent of one prime of the field in which p splits completely.
    fn idempotent(&self, split: &AbelianField, rng: &mut Rng) -> Result<Element, Error> {
        let ring = &self.ring;
        let mut epsilon = ring.integer(1);
        // The Galois group permutes the primes regularly, so only a single one avoids its conjugates.
        for &a in &self.conjugators[1..] {
            while !ring.is_multiple_of_p(&ring.mul(&epsilon, &ring.galois(&epsilon, a))) {
                self.control.check()?;
                let mut half = ring.pow(&ring.random(split, rng), &(&ring.p >> 1));
                if ring.p.bit(0) {
                    let doubled = ring.add(&ring.mul(&half, &half), &half);
                    half = ring.mul(&doubled, &ring.integer((&ring.p >> 1) + 1));
                }
                let smaller = ring.mul(&epsilon, &half);
                if !ring.is_multiple_of_p(&smaller) {
                    epsilon = smaller;
                }
            }
        }
        // ε ↦ 3ε² − 2ε³ doubles the digits to which ε is idempotent.
        loop {
            let square = ring.mul(&epsilon, &epsilon);
            if square == epsilon {
                return Ok(epsilon);
            }
            epsilon = ring.mul(&square, &ring.sub(&ring.integer(3), &ring.add(&epsilon, &epsilon)));
        }
    }

    /// r^q − r lies in P, and for a random r often not in P².
    fn find_uniformizer(&mut self, rng: &mut Rng) -> Result<(), Error> {
        let ring = &self.ring;
        while self.e > 1 {
            self.control.check()?;
            let r = ring.random(self.field, rng);
            let pi = ring.sub(&ring.pow(&r, &self.q), &r);
            let rho = ring.mul(&self.rho, &ring.pow(&pi, &(self.e - 1).into()));
            if !ring.is_multiple_of_p(&rho) {
                (self.uniformizer, self.rho) = (pi, rho);
                break;
            }
        }
        Ok(())
    }

    /// xρ, which modulo p is the residue of x.
    pub fn residue(&self, x: &Element) -> Element {
        self.ring.mul(x, &self.rho)
    }

    /// The valuation of x, or `cap` if that is less, and x over that power of the uniformiser.
    pub fn divide_out(&self, x: &Element, cap: u64) -> (u64, Element) {
        let (mut valuation, mut x) = (0, x.clone());
        while valuation < cap
            && let Some(lower) = self.ring.over_p(&self.residue(&x))
        {
            (valuation, x) = (valuation + 1, lower);
        }
        (valuation, x)
    }

    /// The number of primes above p at which the symbol of two algebraic integers is −1.
    pub fn count_ramified(&self, entries: &[Cyclotomic; 2]) -> Result<u64, Error> {
        let mut count = 0;
        for &a in &self.conjugators {
            self.control.check()?;
            let [x, y] = entries.each_ref().map(|x| self.ring.embed(&x.raise_roots(a)));
            count += u64::from(if self.ring.p.bit(0) {
                self.tame(&x, &y)
            } else {
                self.dyadic(&x, &y)?
            });
        }
        Ok(count)
    }

    /// Whether (−1)^αβ·u^β·v^α is no square in the residue field.
    fn tame(&self, a: &Element, b: &Element) -> bool {
        let (ring, one) = (&self.ring, self.ring.integer(1));
        let ((alpha, u), (beta, v)) = (self.divide_out(a, u64::MAX), self.divide_out(b, u64::MAX));
        let factors = [(alpha * beta, ring.integer(-1)), (beta, u), (alpha, v)];
        let odd = factors.iter().filter(|(exponent, _)| exponent % 2 == 1);
        let symbol = odd.fold(one.clone(), |product, (_, factor)| ring.mul(&product, factor));
        !ring.is_multiple_of_p(&self.residue(&ring.sub(&ring.pow(&symbol, &(&self.q >> 1)), &one)))
    }
}
