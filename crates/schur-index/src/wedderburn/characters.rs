//! The irreducibles of a group, gathered into Galois classes and reduced modulo a prime.

use std::cell::OnceCell;

use character_table::GroupTable;
use cyclotomic::{AbelianField, Cyclotomic};
use foldhash::HashMap;
use num_integer::Integer;
use number_theory::{inv_mod, is_prime, mul_mod, pow_mod, prime_divisors, unit_generators};
use perm_group::ConjugacyClass;

use crate::Error;

/// A prime above the order of a group, with a root of unity whose order is its exponent.
///
/// Multiplicities and indicators in the group and its subgroups are known from their residues.
#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub p: u64,
    exponent: u64,
    root: u64,
}

impl Prime {
    pub fn new(group: &GroupTable) -> Self {
        let (order, exponent) = (word(group.table().order()), word(&group.table().exponent()));
        let mut candidates = (order.max(2).div_ceil(exponent)..).map(|i| i * exponent + 1);
        let p = candidates.find(|&p| is_prime(p)).expect("Dirichlet's theorem");
        let primes = prime_divisors(exponent);
        let is_primitive = |&w: &u64| primes.iter().all(|q| pow_mod(w, exponent / q, p) != 1);
        let root = (1..p).map(|a| pow_mod(a, (p - 1) / exponent, p)).find(is_primitive);
        Self { p, exponent, root: root.expect("the units are cyclic") }
    }

    /// The image of ζₙ, for a divisor n of the exponent.
    pub fn root(self, n: u64) -> u64 {
        pow_mod(self.root, self.exponent / n, self.p)
    }

    pub fn mul(self, a: u64, b: u64) -> u64 {
        mul_mod(a, b, self.p)
    }

    /// The sum of `terms` over `count`.
    pub fn mean(self, terms: impl Iterator<Item = u64>, count: u64) -> u64 {
        let sum = terms.map(u128::from).sum::<u128>() % u128::from(self.p);
        if sum == 0 { 0 } else { self.mul(sum as u64, inv_mod(count, self.p).unwrap_or(0)) }
    }
}

/// A divisor of the order of a group that has a computed table, which is below 2⁶¹.
pub(crate) fn word(n: &num_bigint::BigUint) -> u64 {
    n.iter_u64_digits().next().unwrap_or(0)
}

/// The Galois conjugates of one character χ.
pub(super) struct Family {
    pub field: AbelianField,
    /// Pairs of a character and an a that makes it σₐχ. The first is χ, with a = 1.
    pub members: Vec<(usize, u64)>,
}

pub(super) struct Characters<'a> {
    pub group: std::borrow::Cow<'a, GroupTable>,
    pub prime: Prime,
    pub families: Vec<Family>,
    residues: Vec<OnceCell<Vec<u64>>>,
}

impl<'a> Characters<'a> {
    pub fn new(group: std::borrow::Cow<'a, GroupTable>, prime: Prime) -> Result<Self, Error> {
        let residues = vec![OnceCell::new(); group.table().class_count()];
        Ok(Self { families: families(&group)?, group, prime, residues })
    }

    pub fn classes(&self) -> &[ConjugacyClass] {
        self.group.classes().all()
    }

    pub fn order(&self) -> u64 {
        word(self.group.table().order())
    }

    pub fn degree(&self, chi: usize) -> u64 {
        self.group.table().irreducibles()[chi][0].to_i64().unwrap_or(0) as u64
    }

    pub fn residues(&self, chi: usize) -> &[u64] {
        let Prime { p, exponent, root } = self.prime;
        let reduce = |x: &Cyclotomic| {
            x.reduce_mod(p, exponent, root).expect("values lie in the field of the exponent")
        };
        self.residues[chi]
            .get_or_init(|| self.group.table().irreducibles()[chi].iter().map(reduce).collect())
    }

    /// The mean over the group of a function of the classes.
    pub fn mean(&self, value: impl Fn(usize, &ConjugacyClass) -> u64) -> u64 {
        let term = |(i, class): (usize, &ConjugacyClass)| {
            self.prime.mul(word(class.size()), value(i, class))
        };
        self.prime.mean(self.classes().iter().enumerate().map(term), self.order())
    }
}

/// The orbits of the units on the rows. Each coincidence in an orbit gives a unit that fixes χ.
pub(super) fn families(group: &GroupTable) -> Result<Vec<Family>, Error> {
    let (rows, exponent) = (group.table().irreducibles(), word(&group.table().exponent()));
    let numbers: HashMap<Vec<&Cyclotomic>, usize> =
        rows.iter().map(|row| row.iter().collect()).zip(0..).collect();
    let units = unit_generators(exponent);
    let image = |chi: usize, a: u64| {
        numbers[&group
            .classes()
            .all()
            .iter()
            .map(|class| &rows[chi][class.power(a as i64)])
            .collect::<Vec<_>>()]
    };
    let (mut labels, mut families) = (vec![None; rows.len()], Vec::new());
    for chi in 0..rows.len() {
        if labels[chi].is_some() {
            continue;
        }
        let conductor = rows[chi].iter().fold(1, |n: u64, x| n.lcm(&x.conductor().into()));
        let (mut members, mut fixing, mut next) = (vec![(chi, 1)], Vec::new(), 0);
        labels[chi] = Some(1);
        while let Some(&(psi, a)) = members.get(next).filter(|_| conductor > 1) {
            next += 1;
            for &(b, _) in &units {
                let (conjugate, ab) = (image(psi, b), mul_mod(a, b, exponent));
                match labels[conjugate] {
                    Some(c) => fixing
                        .extend(inv_mod(c, exponent).map(|inverse| mul_mod(ab, inverse, exponent))),
                    None => {
                        labels[conjugate] = Some(ab);
                        members.push((conjugate, ab));
                    }
                }
            }
        }
        families.push(Family { field: AbelianField::fixed_by(conductor, fixing)?, members });
    }
    Ok(families)
}
