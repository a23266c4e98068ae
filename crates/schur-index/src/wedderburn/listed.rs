//! A small group whose elements are numbers, with 0 the identity.

use foldhash::HashMap;
use perm_group::{ConjugacyClasses, Permutation};

use super::characters::word;
use crate::Error;
use crate::error::check_limit;

/// The most images of points, over all the elements.
const MAX_IMAGES: u64 = 1 << 27;

pub(super) struct Listed {
    elements: Vec<Permutation>,
    base: Vec<u32>,
    /// From the base images of an element to its number.
    numbers: HashMap<Vec<u32>, usize>,
    inverses: Vec<usize>,
    pub classes: Vec<usize>,
}

impl Listed {
    pub fn new(classes: &ConjugacyClasses) -> Result<Self, Error> {
        let group = classes.group();
        let images = word(&group.order()).saturating_mul(group.degree() as u64);
        check_limit(
            "the degree times the order of a subgroup that must be listed",
            images,
            MAX_IMAGES,
        )?;
        let (elements, base): (Vec<_>, _) = (group.elements().collect(), group.base());
        let key = |g: &Permutation| base.iter().map(|&point| g.image(point)).collect::<Vec<_>>();
        let numbers: HashMap<_, _> = elements.iter().map(key).zip(0..).collect();
        let inverses = elements.iter().map(|g| numbers[&key(&g.inverse())]).collect();
        let classes = elements.iter().filter_map(|g| classes.class_of(g)).collect();
        Ok(Self { elements, base, numbers, inverses, classes })
    }

    pub fn order(&self) -> usize {
        self.elements.len()
    }

    pub fn product(&self, factors: &[usize]) -> usize {
        let image =
            |&point: &u32| factors.iter().fold(point, |point, &g| self.elements[g].image(point));
        self.numbers[&self.base.iter().map(image).collect::<Vec<_>>()]
    }

    pub fn inverse(&self, x: usize) -> usize {
        self.inverses[x]
    }

    /// g⁻¹xg.
    pub fn conjugate(&self, x: usize, g: usize) -> usize {
        self.product(&[self.inverses[g], x, g])
    }

    /// start, start·x, start·x², and so on without end.
    pub fn steps(&self, start: usize, x: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(start), move |&y| Some(self.product(&[y, x])))
    }

    pub fn pow(&self, x: usize, e: u64) -> usize {
        self.steps(0, x).nth(e as usize).unwrap_or(0)
    }

    /// A few generators of the subgroup with these members.
    pub fn generators(&self, members: &[usize]) -> Vec<usize> {
        let (mut inside, mut span, mut generators) =
            (vec![false; self.order()], vec![0], Vec::new());
        inside[0] = true;
        for &new in members.iter().rev() {
            if inside[new] {
                continue;
            }
            generators.push(new);
            let (old, mut next) = (span.len(), 0);
            while let Some(&x) = span.get(next) {
                for &g in &generators[if next < old { generators.len() - 1 } else { 0 }..] {
                    let y = self.product(&[x, g]);
                    span.extend((!std::mem::replace(&mut inside[y], true)).then_some(y));
                }
                next += 1;
            }
        }
        generators
    }
}
