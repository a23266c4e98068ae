//! Random elements from generators, and powers.

use control::Rng;
use meataxe::GroupElement;
use num_bigint::BigUint;

use crate::Result;

/// The random elements that take the steps of a walk.
pub(crate) const STEPS: usize = 6;

/// Product replacement, with an accumulator.
pub(crate) struct Shaker<T> {
    slots: Vec<T>,
    product: T,
    rng: Rng,
}

impl<T: GroupElement> Shaker<T> {
    const SLOTS: usize = 8;
    const WARM_UP: usize = 6;

    /// For one or more generators.
    pub fn new(generators: &[T], rng: Rng) -> Result<Self> {
        let slots = generators
            .iter()
            .cycle()
            .take(Self::SLOTS.max(generators.len() + 2))
            .cloned()
            .collect();
        let mut shaker = Self { slots, product: generators[0].clone(), rng };
        shaker.take(Self::WARM_UP * shaker.slots.len())?;
        Ok(shaker)
    }

    pub fn next(&mut self) -> Result<T> {
        let (len, i) = (self.slots.len(), self.rng.index(self.slots.len()));
        let j = (i + 1 + self.rng.index(len - 1)) % len;
        self.slots[i] = self.slots[i].times(&self.slots[j])?;
        self.product = self.product.times(&self.slots[i])?;
        Ok(self.product.clone())
    }

    pub fn take(&mut self, count: usize) -> Result<Vec<T>> {
        (0..count).map(|_| self.next()).collect()
    }
}

/// One or more generators, followed by [`STEPS`] random elements. Their words depend on `rng` alone.
pub(crate) fn with_steps<T: GroupElement>(generators: &[T], rng: Rng) -> Result<Vec<T>> {
    let (mut elements, mut shaker) = (generators.to_vec(), Shaker::new(generators, rng)?);
    for _ in 0..STEPS {
        shaker.next()?;
        elements.push(shaker.next()?);
    }
    Ok(elements)
}

pub(crate) fn power<T: GroupElement>(g: &T, exponent: &BigUint) -> Result<T> {
    (0..exponent.bits()).rev().try_fold(g.one()?, |power, bit| {
        let square = power.times(&power)?;
        Ok(if exponent.bit(bit) { square.times(g)? } else { square })
    })
}
