//! Stabiliser chains.
//!
//! A chain is built from random elements, and then proved: by reaching a known bound on the order, or
//! by the tests in [`verify`]. Its base is the least one in a given order of the points, so a base
//! change is a rebuild in another order. The seed is fixed, so equal input gives an equal chain.

mod build;
mod forest;
mod verify;

use std::sync::Arc;

use control::Rng;
use num_bigint::BigUint;

use crate::Permutation;
pub(crate) use build::Known;
pub(crate) use forest::{Forest, apply};

/// A base point and its orbit under the stabiliser of the base points before it.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    pub base: u32,
    /// With those of the later levels, these generate the group of this level.
    pub generators: Vec<Permutation>,
    pub tree: Forest,
}

impl Level {
    pub fn orbit(&self) -> &[u32] {
        &self.tree.points
    }
}

/// Every permutation in a chain has exactly its degree, and every orbit has two or more points.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub degree: usize,
    pub levels: Vec<Arc<Level>>,
}

impl Chain {
    pub fn order(&self) -> BigUint {
        self.levels.iter().map(|level| level.orbit().len()).product()
    }

    pub fn base(&self) -> Vec<u32> {
        self.levels.iter().map(|level| level.base).collect()
    }

    pub fn generators(&self) -> Vec<Permutation> {
        self.levels.iter().flat_map(|level| level.generators.iter().cloned()).collect()
    }

    /// The chain of the stabiliser of the first `depth` base points.
    pub fn tail(&self, depth: usize) -> Self {
        Self { degree: self.degree, levels: self.levels[depth..].to_vec() }
    }

    /// Divides an element by the member with the same base images, and says if there is one.
    ///
    /// `images` are those of any list of points, in which base point number i is at `place(i)`.
    #[inline]
    pub fn strip(&self, images: &mut [u32], place: impl Fn(usize) -> usize) -> bool {
        self.levels.iter().enumerate().all(|(i, level)| {
            let image = images[place(i)];
            level.tree.contains(image) && level.tree.pull(image, images) == level.base
        })
    }

    pub fn contains(&self, g: &Permutation) -> bool {
        g.with_degree(self.degree).is_ok_and(|g| {
            let mut images = g.images().to_vec();
            self.strip(&mut images, |i| self.levels[i].base as usize)
                && images.iter().copied().eq(0..self.degree as u32)
        })
    }

    /// Applies to `points` the member that has the orbit point `choose(level)` at each level.
    pub fn push(&self, points: &mut [u32], mut choose: impl FnMut(&Level) -> u32) {
        for level in self.levels.iter().rev() {
            level.tree.push(choose(level), points);
        }
    }

    /// A uniformly random member.
    pub fn random_element(&self, rng: &mut Rng) -> Permutation {
        let mut images: Vec<u32> = (0..self.degree as u32).collect();
        self.push(&mut images, |level| level.orbit()[rng.index(level.orbit().len())]);
        Permutation::trusted(images)
    }

    /// The chain of the stabiliser of each of `points`, which are distinct and below the degree.
    pub fn stabilizer(&self, points: &[u32]) -> Self {
        let leading = |chain: &Self| {
            chain.levels.iter().take_while(|level| points.contains(&level.base)).count()
        };
        let rest = self.tail(leading(self));
        if rest.generators().iter().all(|g| points.iter().all(|&p| g.image(p) == p)) {
            return rest;
        }
        let rebased = rest.rebased(points);
        rebased.tail(leading(&rebased))
    }
}
