//! The schemes that groups, products and fusions give.

use std::collections::BTreeMap;

use anyhow::Result;
use coherent_config::Configuration;
use control::Control;
use fusion::{Lattice, Options};
use perm_group::{PermGroup, Permutation};

const LARGEST_ORDER: usize = 30;

/// Groups that are not metacyclic, whose small coset actions are taken.
const NAMED: [&str; 9] = ["A4", "S4", "SL(2,3)", "Q8", "Q16", "Q24", "GL(2,3)", "A5", "S5"];

/// Schemes to order 30, closed under direct and wreath products and under fusion.
pub fn schemes(control: &Control) -> Result<Vec<Configuration>> {
    let mut seeds = Configuration::quasi_thin_twins()?.to_vec();
    for n in 2..=LARGEST_ORDER {
        for (top, m) in (1..=LARGEST_ORDER / n).flat_map(|top| (1..n).map(move |m| (top, m))) {
            seeds.extend(
                metacyclic(n, top, m).map(|group| Configuration::of_group(&group)).transpose()?,
            );
        }
    }
    for name in NAMED {
        let actions = fusion::coset_actions(&PermGroup::named(name)?, 7, control)?;
        for (_, action) in actions.iter().filter(|(_, action)| action.degree() <= LARGEST_ORDER) {
            seeds.push(Configuration::of_group(action)?);
        }
    }
    let mut all: Vec<Configuration> = Vec::new();
    for order in 2..=LARGEST_ORDER {
        let mut parents: Vec<_> =
            seeds.iter().filter(|seed| seed.order() == order).cloned().collect();
        for a in &all {
            for b in all.iter().filter(|b| a.order() * b.order() == order) {
                parents.extend([a.direct_product(b)?, a.wreath_product(b)?]);
            }
        }
        // A scheme that is already known as a fusion has no new fusions.
        parents.sort_by_key(|parent| std::cmp::Reverse(parent.rank()));
        let mut found = BTreeMap::new();
        for parent in parents {
            if found.contains_key(&parent.canonical(control)?) {
                continue;
            }
            let lattice = Lattice::complete(&parent.algebra()?, &Options::default(), control)?;
            for class in fusion::isomorphism_classes(&parent, &lattice, control)? {
                let fused = parent.fused(&class.representative)?;
                found.entry(fused.canonical(control)?).or_insert(fused);
            }
        }
        all.extend(found.into_values());
    }
    Ok(all)
}

/// The group of (x, s) ↦ (x + 1, s) and (x, s) ↦ (mx, s + 1) on ℤ/n × ℤ/`top`, if m is a unit.
pub fn metacyclic(n: usize, top: usize, m: usize) -> Option<PermGroup> {
    let map = |image: &dyn Fn(usize, usize) -> usize| {
        Permutation::from_images(
            (0..n * top).map(|point| image(point % n, point / n) as u32).collect(),
        )
        .ok()
    };
    Some(PermGroup::new([
        map(&|x, s| (x + 1) % n + n * s)?,
        map(&|x, s| m * x % n + n * ((s + 1) % top))?,
    ]))
}
