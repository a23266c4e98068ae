//! Classes of a small group, from a list of all its elements.
//!
//! An element is known by its rank: its base images, written in the mixed radix of the basic orbits.

use std::sync::Arc;

use control::{Cancelled, Control};

use crate::chain::{Chain, Level, apply};
use crate::{PermGroup, Permutation};

/// A level holds its whole transversal if that has at most this many entries.
const FLAT_ENTRIES: usize = 1 << 23;

/// The numbering of the elements of a group of order below 2³².
#[derive(Clone, Debug)]
struct Ranking {
    chain: Chain,
    base: Vec<u32>,
    /// For each level, the place of each point in its orbit.
    places: Vec<Vec<u32>>,
}

impl Ranking {
    fn new(chain: &Chain) -> Self {
        let flat = |level: &Arc<Level>| match level.orbit().len() * chain.degree {
            0..=FLAT_ENTRIES => {
                Arc::new(Level { tree: level.tree.flattened(), ..Level::clone(level) })
            }
            _ => level.clone(),
        };
        let places = |level: &Arc<Level>| {
            let mut places = vec![0; chain.degree];
            (0..).zip(level.orbit()).for_each(|(place, &point)| places[point as usize] = place);
            places
        };
        Self {
            chain: Chain { degree: chain.degree, levels: chain.levels.iter().map(flat).collect() },
            base: chain.base(),
            places: chain.levels.iter().map(places).collect(),
        }
    }

    /// The rank of the member with these base images, which are used up.
    #[inline]
    fn rank(&self, images: &mut [u32]) -> usize {
        let mut rank = 0;
        for (i, (level, places)) in self.chain.levels.iter().zip(&self.places).enumerate() {
            let image = images[i];
            rank = rank * level.orbit().len() + places[image as usize] as usize;
            level.tree.pull(image, &mut images[i + 1..]);
        }
        rank
    }

    /// Applies the member of this rank to `points`.
    #[inline]
    fn push(&self, mut rank: u32, points: &mut [u32]) {
        self.chain.push(points, |level| {
            let (orbit, radix) = (level.orbit(), level.orbit().len() as u32);
            let digit = rank % radix;
            rank /= radix;
            orbit[digit as usize]
        });
    }
}

/// Every element with its class. Classes are numbered as they are found.
#[derive(Clone, Debug)]
pub(super) struct Listing {
    ranking: Ranking,
    class_of: Vec<u32>,
    members: Vec<Vec<u32>>,
}

impl Listing {
    /// Lists a group of this order; `None` if it has more than `limit` classes.
    pub fn new(
        group: &PermGroup,
        order: usize,
        limit: usize,
        control: &Control,
    ) -> Result<Option<Self>, Cancelled> {
        let ranking = Ranking::new(group.chain());
        let (generators, len) = (group.few_generators(), ranking.base.len());
        let starts: Vec<u32> = (generators.iter().map(Permutation::inverse))
            .flat_map(|back| ranking.base.iter().map(move |&point| back.image(point)))
            .collect();
        let (mut class_of, mut members) = (vec![u32::MAX; order], Vec::new());
        let (mut images, stage) = (starts.clone(), control.stage("classes", Some(order as u64)));
        for first in 0..order {
            if class_of[first] != u32::MAX {
                continue;
            } else if members.len() == limit {
                return Ok(None);
            }
            let (number, mut class, mut next) = (members.len() as u32, vec![first as u32], 0);
            class_of[first] = number;
            while let Some(&rank) = class.get(next) {
                next += 1;
                images.copy_from_slice(&starts);
                ranking.push(rank, &mut images);
                for (i, g) in generators.iter().enumerate() {
                    let conjugate = &mut images[i * len..][..len];
                    apply(g, conjugate);
                    let rank = ranking.rank(conjugate);
                    if std::mem::replace(&mut class_of[rank], number) == u32::MAX {
                        class.push(rank as u32);
                    }
                }
            }
            stage.advance(class.len() as u64)?;
            members.push(class);
        }
        Ok(Some(Self { ranking, class_of, members }))
    }

    /// A representative and the size of each class.
    pub fn classes(&self) -> impl Iterator<Item = (Permutation, usize)> {
        self.members.iter().map(|class| {
            let mut images: Vec<u32> = (0..self.ranking.chain.degree as u32).collect();
            self.ranking.push(class[0], &mut images);
            (Permutation::trusted(images), class.len())
        })
    }

    /// The class of a member.
    pub fn class_of(&self, g: &Permutation) -> usize {
        let mut images = self.ranking.base.clone();
        apply(g, &mut images);
        self.class_of[self.ranking.rank(&mut images)] as usize
    }

    /// The classes of g⁰, g¹, ..., up to the order of the member g.
    pub fn classes_of_powers(&self, g: &Permutation, order: usize) -> impl Iterator<Item = usize> {
        let (mut power, mut images) = (self.ranking.base.clone(), self.ranking.base.clone());
        (0..order).map(move |_| {
            images.copy_from_slice(&power);
            apply(g, &mut power);
            self.class_of[self.ranking.rank(&mut images)] as usize
        })
    }

    /// Calls `visit(j, class of xg)` for each x in a class and each member g = `factors[j]`.
    pub fn products(
        &self,
        class: usize,
        factors: &[&Permutation],
        mut visit: impl FnMut(usize, usize),
    ) {
        let (mut x, mut images) = (self.ranking.base.clone(), self.ranking.base.clone());
        for &rank in &self.members[class] {
            x.copy_from_slice(&self.ranking.base);
            self.ranking.push(rank, &mut x);
            for (j, g) in factors.iter().enumerate() {
                images.iter_mut().zip(&x).for_each(|(image, &point)| *image = g.image(point));
                visit(j, self.class_of[self.ranking.rank(&mut images)] as usize);
            }
        }
    }
}

/// A group with at most this many generators keeps them.
const FEW: usize = 4;

impl PermGroup {
    /// The generators, or random ones if fewer of those suffice.
    fn few_generators(&self) -> Vec<Permutation> {
        let (mut rng, mut few) = (control::Rng::new(0), Vec::new());
        while self.generators().len() > FEW.max(few.len() + 1) && self.order().bits() > 10 {
            few.push(self.random_element(&mut rng));
            if few.len() > 1 && Self::new(few.clone()).order() == self.order() {
                return few;
            }
        }
        self.generators().to_vec()
    }
}
