//! The ways to cut a symmetric set T into a block S and its transpose.
//!
//! With D = S − S*, the square D² is symmetric and constant on S, so it is constant on T. That is a system
//! of quadratic equations in the signs of D.

use based_algebra::BasedAlgebra;
use control::{Cancelled, Control};
use perm_group::canon::mix;
use rayon::prelude::*;

use super::quadratic::Quadratic;

/// One scan runs over this many signs.
const LONGEST_SCAN: usize = 24;

/// Visits the candidates for S, as the set of the `halves` that it holds; it holds the transposes of the
/// others, the last among them. The at most 64 halves and their transposes partition T.
pub(crate) fn search(
    algebra: &BasedAlgebra,
    halves: &[Vec<u32>],
    visit: &(dyn Fn(u64) + Sync),
    control: &Control,
) -> Result<(), Cancelled> {
    let mut signs = vec![None; algebra.rank()];
    for (a, i) in halves.iter().enumerate().flat_map(|(a, half)| half.iter().map(move |&i| (a, i)))
    {
        (signs[i as usize], signs[algebra.transpose(i) as usize]) =
            (Some((a, 1)), Some((a, u16::MAX)));
    }
    let mut form = Quadratic::zero(halves.len());
    let mut add = |k: u32, scale: u16| {
        for term in algebra.terms(k) {
            if let (Some((a, s)), Some((b, t))) =
                (signs[term.left as usize], signs[term.right as usize])
            {
                // The sign of half a is 2xₐ − 1.
                let c = [s, t, term.fingerprint as u16].into_iter().fold(scale, u16::wrapping_mul);
                form.add_term(a, b, c.wrapping_mul(4));
                [a, b]
                    .into_iter()
                    .for_each(|a| form.add_term(a, a, c.wrapping_mul(2).wrapping_neg()));
                form.constant = form.constant.wrapping_add(c);
            }
        }
    };
    for (number, pair) in (0..).zip(halves.windows(2)) {
        add(pair[0][0], mix(number) as u16);
        add(pair[1][0], (mix(number) as u16).wrapping_neg());
    }
    let scanned = (halves.len() - 1).min(LONGEST_SCAN);
    (0..1u64 << (halves.len() - 1 - scanned)).into_par_iter().try_for_each(|high| {
        form.zeros(high << scanned, (1 << scanned) - 1, &mut |signs| visit(signs));
        control.check()
    })
}
