//! Large permutation representations, built from the small ones that are built in.

use std::collections::HashMap;

use anyhow::{Context, Result};
use control::Rng;
use perm_group::{PermGroup, Permutation};

/// A group on an orbit of sets, one of which is one or two cycles of an element of prime order.
#[derive(Clone, Copy)]
pub struct OnSets {
    pub group: &'static str,
    pub degree: usize,
    set_size: usize,
    prime: u64,
}

pub const M23_ON_1288: OnSets = OnSets { group: "M23", degree: 1288, set_size: 11, prime: 11 };
pub const J1_ON_1540: OnSets = OnSets { group: "J1", degree: 1540, set_size: 19, prime: 19 };
pub const MCL_ON_2025: OnSets = OnSets { group: "McL", degree: 2025, set_size: 22, prime: 11 };
pub const M24_ON_2576: OnSets = OnSets { group: "M24", degree: 2576, set_size: 12, prime: 11 };
pub const CO3_ON_48600: OnSets = OnSets { group: "Co3", degree: 48600, set_size: 23, prime: 23 };

impl OnSets {
    /// The images of the group's generators.
    pub fn generators(self) -> Result<Vec<Permutation>> {
        let (group, mut rng) = (PermGroup::named(self.group)?, Rng::new(0));
        let mut elements = std::iter::repeat_with(|| group.random_element(&mut rng));
        let element =
            elements.find(|g| g.order() == self.prime.into()).context("no such element")?;
        let orbits = PermGroup::new([element]).orbits();
        let cycles: Vec<&[u32]> = orbits.iter().chain([&[][..]]).collect();
        let unions = (0..cycles.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let sets = unions
            .map(|(i, j)| [cycles[i], cycles[j]].concat())
            .filter(|set| set.len() == self.set_size);
        let images = sets.into_iter().find_map(|set| self.orbit(group.generators(), set));
        let images = images
            .with_context(|| format!("{} has no such orbit of {} sets", self.group, self.degree))?;
        Ok(images.into_iter().map(Permutation::from_images).collect::<Result<_, _>>()?)
    }

    /// The action on the orbit of the set, if that has the wanted length.
    fn orbit(self, generators: &[Permutation], mut set: Vec<u32>) -> Option<Vec<Vec<u32>>> {
        set.sort_unstable();
        let (mut numbers, mut sets) = (HashMap::from([(set.clone(), 0)]), vec![set]);
        let mut images = vec![Vec::new(); generators.len()];
        for next in 0..self.degree {
            for (g, images) in generators.iter().zip(&mut images) {
                let mut image: Vec<u32> =
                    sets.get(next)?.iter().map(|&point| g.image(point)).collect();
                image.sort_unstable();
                images.push(*numbers.entry(image).or_insert_with_key(|image| {
                    sets.push(image.clone());
                    sets.len() as u32 - 1
                }));
            }
            if sets.len() > self.degree {
                return None;
            }
        }
        Some(images)
    }
}

/// Dimensions with their multiplicities, ascending, as in `1^2 11 11`.
pub fn spell_factors(factors: impl IntoIterator<Item = (usize, usize)>) -> String {
    let mut factors: Vec<_> = factors.into_iter().collect();
    factors.sort_unstable();
    let spell = |&(dimension, times): &(usize, usize)| {
        if times == 1 { format!("{dimension}") } else { format!("{dimension}^{times}") }
    };
    factors.iter().map(spell).collect::<Vec<_>>().join(" ")
}

/// The composition factors of a module, spelled so.
pub fn chop(module: &meataxe::Module, control: &control::Control) -> Result<String> {
    Ok(spell_factors(
        module.composition_factors(control)?.iter().map(|f| (f.simple.dimension(), f.multiplicity)),
    ))
}
