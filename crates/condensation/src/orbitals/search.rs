//! The intersection numbers of an action, without listing its long suborbits.
//!
//! For a suborbit Δ that is wholly stored, and g that takes the base point into a class k, the classes of
//! the points Δg are row k of the matrix of Δ. If these matrices spin the base point to a space of
//! full dimension, then the classes are distinct suborbits: the functions that are constant on true
//! suborbits form an invariant subspace. They are all the suborbits, as they hold the images of the
//! point under the generators and are closed under neighbours. The other matrices follow by linear algebra.

use std::collections::BTreeMap;

use based_algebra::BasedAlgebra;
use control::Control;
use meataxe::GroupElement;

use super::algebra::{MAX_RANK, Spin};
use super::patches::Patches;
use crate::error::check_limit;
use crate::orbit::{batch_len, moved};
use crate::random::{Shaker, power};
use crate::{Action, Result};

/// Each look for short suborbits tries this many points for each of some involutions.
const FIXED_POINTS: usize = 256;
const INVOLUTIONS: usize = 4;

/// The elements of a centraliser that Bray's method makes.
const CENTRALIZING: usize = 6;

/// A row of a matrix costs this many times as much, for each point, as storing a point.
const ROW_COST: usize = 4;

/// A stored suborbit, with its row for each patch that has been the first of a class.
struct Column {
    class: usize,
    members: Vec<u32>,
    rows: BTreeMap<usize, BTreeMap<usize, u64>>,
}

pub(super) struct Search<'a, A: Action> {
    pub patches: Patches<'a, A>,
    group: Shaker<A::Element>,
    stabilizer: Shaker<A::Element>,
    used: Vec<Column>,
    control: &'a Control,
}

impl<'a, A: Action> Search<'a, A> {
    /// Starts from generators of the stabiliser, of which there is at least one.
    pub fn new(
        orbit: &'a crate::Orbit<A>,
        stabilizer: &[A::Element],
        memory: u64,
        control: &'a Control,
    ) -> Result<Self> {
        let patches = Patches::new(orbit, stabilizer, memory, control.rng(2), control)?;
        let (group, stabilizer) = (
            Shaker::new(orbit.generators(), control.rng(3))?,
            Shaker::new(stabilizer, control.rng(4))?,
        );
        let mut search = Self { patches, group, stabilizer, used: Vec::new(), control };
        search.visit(&[orbit.generators()[0].one()?])?;
        search.visit(orbit.generators())?;
        Ok(search)
    }

    /// Finds the classes of the images of the base point.
    fn visit(&mut self, elements: &[A::Element]) -> Result<()> {
        let orbit = self.patches.orbit;
        let points =
            elements.iter().map(|g| orbit.image(orbit.point(), g)).collect::<Result<Vec<_>>>()?;
        self.patches.identify(&points.concat(), |_, i| Ok(elements[i].clone())).map(drop)
    }

    /// Visits points that an involution of the stabiliser fixes. Short suborbits have many of those.
    fn visit_fixed_points(&mut self) -> Result<()> {
        let (action, control) = (self.patches.orbit.action(), self.control);
        let mut involutions = Vec::new();
        for h in self.stabilizer.take(4 * INVOLUTIONS)? {
            if let Some(order) = action
                .element_order(&h, control)
                .filter(|order| !order.bit(0) && involutions.len() < INVOLUTIONS)
            {
                involutions.push(power(&h, &(order >> 1))?);
            }
        }
        for t in involutions {
            // Bray, An improved method for generating the centralizer of an involution.
            let mut centralizing = vec![t.clone()];
            for g in self.group.take(2 * CENTRALIZING)? {
                let commutator = t.times(&g.inverted()?)?.times(&t)?.times(&g)?;
                if let Some(order) = action.element_order(&commutator, control) {
                    let half = power(&commutator, &(&order >> 1))?;
                    centralizing.push(if order.bit(0) { g.times(&half)? } else { half });
                }
            }
            let elements =
                Shaker::new(&centralizing, self.patches.rng.fork())?.take(FIXED_POINTS)?;
            self.visit(&elements)?;
        }
        Ok(())
    }

    fn row(&mut self, column: usize, class: usize) -> Result<()> {
        let (g, mut row) = (self.patches.root(class).1.clone(), BTreeMap::new());
        let (mover, words) = (self.patches.orbit.action().mover(&g)?, self.patches.store.words);
        let mut counts = Vec::new();
        for members in self.used[column].members.chunks(4 * batch_len(words) / words) {
            let images = moved(&self.patches.gather(members.iter().copied()), &mover);
            for patch in self.patches.identify(&images, |patches, i| {
                Ok(patches.element(members[i] as usize)?.times(&g)?)
            })? {
                counts.resize(counts.len().max(patch + 1), 0);
                counts[patch] += 1;
            }
        }
        row.extend(counts.into_iter().enumerate().filter(|&(_, count)| count > 0));
        self.used[column].rows.insert(class, row);
        Ok(())
    }

    /// The matrices of the suborbits in use, once each has a row for each class.
    fn matrices(&mut self) -> Result<Vec<Vec<Vec<u64>>>> {
        loop {
            let classes = self.patches.classes();
            check_limit("the rank", classes.len(), MAX_RANK)?;
            let lacking = |(i, column): (usize, &Column)| {
                Some((i, *classes.iter().find(|class| !column.rows.contains_key(class))?))
            };
            if let Some((column, class)) = self.used.iter().enumerate().find_map(lacking) {
                self.row(column, class)?;
                continue;
            }
            let row = |counts: &BTreeMap<usize, u64>| {
                let mut row = vec![0; classes.len()];
                for (&patch, count) in counts {
                    row[classes.partition_point(|&class| class < self.patches.class(patch))] +=
                        count;
                }
                row
            };
            return Ok(self
                .used
                .iter()
                .map(|column| classes.iter().map(|class| row(&column.rows[class])).collect())
                .collect());
        }
    }

    /// The algebra, with the classes as its basis.
    pub fn run(&mut self) -> Result<BasedAlgebra> {
        let mut stored_at_last_look = 0;
        loop {
            let (matrices, classes) = (self.matrices()?, self.patches.classes());
            if let Some(spin) = Spin::new(classes.len(), &matrices, self.control)? {
                return spin.algebra(self.control);
            }
            let patches = &self.patches;
            let is_unused =
                |&class: &usize| class > 0 && self.used.iter().all(|column| column.class != class);
            let shortest = classes
                .iter()
                .copied()
                .filter(|&class| is_unused(&class) && patches.is_whole(class))
                .min_by_key(|&class| patches.size(class));
            let all_whole = classes.iter().all(|&class| patches.is_whole(class));
            match shortest
                .filter(|&class| all_whole || ROW_COST * patches.size(class) <= patches.store.len())
            {
                Some(class) => self.used.push(Column {
                    class,
                    members: patches.members(class),
                    rows: BTreeMap::new(),
                }),
                None if all_whole => {
                    return Err(crate::Error::Invalid(
                        "the given stabiliser is not all of the stabiliser".into(),
                    ));
                }
                None if patches.store.len() > 8 * stored_at_last_look => {
                    self.visit_fixed_points()?;
                    stored_at_last_look = self.patches.store.len();
                }
                None => self.patches.double()?,
            }
        }
    }

    /// Whether each of some elements of the stabiliser keeps the root of each class in it.
    pub fn is_kept_by(&mut self, elements: &[A::Element]) -> Result<bool> {
        let classes = self.patches.classes();
        let roots: Vec<u64> =
            classes.iter().flat_map(|&class| self.patches.root(class).0).copied().collect();
        let images = elements
            .iter()
            .map(|h| self.patches.orbit.image(&roots, h))
            .collect::<Result<Vec<_>>>()?;
        let element = |patches: &Patches<A>, i: usize| {
            Ok(patches.root(classes[i % classes.len()]).1.times(&elements[i / classes.len()])?)
        };
        let found = self.patches.identify(&images.concat(), element)?;
        // A patch that is newer than the classes has not touched one yet, and so says nothing.
        let fits = |(&patch, class): (&usize, &usize)| {
            let reached = self.patches.class(patch);
            reached == *class
                || !(classes.contains(&reached)
                    || self.patches.is_whole(reached)
                    || self.patches.is_whole(*class))
        };
        Ok(found.iter().zip(classes.iter().cycle()).all(fits))
    }

    /// Points that are likely to hold a base: some of each class, the short ones first.
    pub fn some_points(&self) -> Vec<u64> {
        let mut classes = self.patches.classes();
        classes.sort_by_key(|&class| (!self.patches.is_whole(class), self.patches.size(class)));
        classes
            .into_iter()
            .flat_map(|class| {
                self.patches.gather(self.patches.members(class).into_iter().take(1 << 10))
            })
            .collect()
    }
}
