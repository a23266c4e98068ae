//! Quadratic Hensel lifting, down a balanced tree of factors.

use control::{Cancelled, Control};
use num_bigint::BigInt;

use crate::Polynomial;
use crate::residue_polynomial::ResidueRing;

/// Lifts the coprime monic factors of a monic f modulo p through `moduli`, which start at p.
pub(super) fn lift(
    f: &Polynomial,
    factors: &[Vec<u32>],
    ring: ResidueRing,
    moduli: &[BigInt],
    control: &Control,
) -> Result<Vec<Polynomial>, Cancelled> {
    if factors.len() == 1 {
        return Ok(vec![f.clone()]);
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    let product = |part: &[Vec<u32>]| part.iter().fold(vec![1], |f, g| ring.mul(&f, g));
    let (g, h) = (product(left), product(right));
    // Invariants: f ≡ g·h, and s·g ≡ 1 modulo h.
    let mut s = Polynomial::new(ring.extended_gcd(&g, &h).1);
    let (mut g, mut h) = (Polynomial::new(g), Polynomial::new(h));
    for (step, modulus) in moduli.iter().enumerate().skip(1) {
        control.check()?;
        let rest = |a: &Polynomial, h: &Polynomial| a.divide_monic(h, Some(modulus)).1;
        h = (&h + &rest(&(&s * &rest(f, &h)), &h)).reduced(modulus);
        g = f.divide_monic(&h, Some(modulus)).0;
        if step + 1 < moduli.len() {
            s = rest(&(&s * &(&Polynomial::new([2]) - &rest(&(&s * &g), &h))), &h);
        }
    }
    let mut lifted = lift(&g, left, ring, moduli, control)?;
    lifted.extend(lift(&h, right, ring, moduli, control)?);
    Ok(lifted)
}
