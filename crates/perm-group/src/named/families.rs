//! Symmetric, alternating, cyclic, dihedral and dicyclic groups.

use crate::{Error, PermGroup, Permutation};

/// The largest degree of a symmetric or alternating group, whose chain has that many levels.
const MAX_SYMMETRIC: usize = 4096;

fn points(n: u64, limit: usize) -> Result<u32, Error> {
    Error::bound("the degree", n, limit).map(|n| n as u32)
}

fn group(degree: u32, maps: &[&dyn Fn(u32) -> u32]) -> PermGroup {
    let generators = maps.iter().map(|map| Permutation::trusted((0..degree).map(map)));
    PermGroup::trusted(degree as usize, generators.collect(), None)
}

/// The cycle through the points from `start` up to `end`, which is left out.
fn cycle(start: u32, end: u32) -> impl Fn(u32) -> u32 {
    move |x| if (start..end).contains(&x) { start + (x + 1 - start) % (end - start) } else { x }
}

pub(super) fn symmetric(n: u64) -> Result<PermGroup, Error> {
    let n = points(n, MAX_SYMMETRIC)?;
    Ok(group(n, &[&cycle(0, n), &cycle(0, n.min(2))]))
}

pub(super) fn alternating(n: u64) -> Result<PermGroup, Error> {
    Ok(match points(n, MAX_SYMMETRIC)? {
        n @ 0..3 => group(n, &[]),
        n => group(n, &[&cycle(0, n - 1 + n % 2), &cycle(n - 3, n)]),
    })
}

pub(super) fn cyclic(n: u64) -> Result<PermGroup, Error> {
    let n = points(n, crate::MAX_DEGREE)?;
    Ok(group(n, &[&cycle(0, n)]))
}

/// The group of order 2n.
pub(super) fn dihedral(n: u64) -> Result<PermGroup, Error> {
    Ok(match points(n, crate::MAX_DEGREE)? {
        1 => group(2, &[&cycle(0, 2)]),
        2 => group(4, &[&cycle(0, 2), &cycle(2, 4)]),
        n => group(n, &[&cycle(0, n), &|x| (n - x) % n]),
    })
}

/// ⟨a, b | a²ⁿ, b² = aⁿ, aᵇ = a⁻¹⟩ on its elements, with bʲaⁱ as the point 2nj + i.
pub(super) fn dicyclic(n: u64) -> Result<PermGroup, Error> {
    let m = points(n.saturating_mul(4), crate::MAX_DEGREE)? / 2;
    let times_b = |x| if x < m { m + (m - x) % m } else { (2 * m + m / 2 - x) % m };
    Ok(group(2 * m, &[&|x| x / m * m + (x + 1) % m, &times_b]))
}
