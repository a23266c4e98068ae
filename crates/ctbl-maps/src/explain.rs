//! The conditions on one image, and the first condition that a given map fails.

use character_table::CharacterTable;
use num_traits::Zero;
use number_theory::gcd;

use crate::search::{Kind, Problem, Verifier, residue};
use crate::{Error, Reason, Violation};

/// What the orders alone say against a class of a subgroup going to `image`.
pub(crate) fn fusion_objection(
    source: &CharacterTable,
    target: &CharacterTable,
    class: usize,
    image: usize,
) -> Option<Reason> {
    if source.element_orders()[class] != target.element_orders()[image] {
        Some(Reason::ElementOrder)
    } else if !(&target.centralizer_orders()[image] % &source.centralizer_orders()[class]).is_zero()
    {
        Some(Reason::CentralizerOrder)
    } else {
        (source.class_sizes()[class] > target.class_sizes()[image]).then_some(Reason::ClassSize)
    }
}

/// The element order of the p-th powers of a class.
pub(crate) fn order_of_power(table: &CharacterTable, p: u64, class: usize) -> u64 {
    table.element_orders()[class] / gcd(table.element_orders()[class], p)
}

/// What the orders alone say against the p-th powers of a class lying in `image`.
pub(crate) fn power_objection(
    table: &CharacterTable,
    p: u64,
    class: usize,
    image: usize,
) -> Option<Reason> {
    let [own, other] = [class, image].map(|c| &table.centralizer_orders()[c]);
    if table.element_orders()[image] != order_of_power(table, p, class) {
        Some(Reason::ElementOrder)
    } else if table.element_orders()[class].is_multiple_of(p) {
        (!(other % own).is_zero()).then_some(Reason::CentralizerOrder)
    } else {
        (other != own).then_some(Reason::CentralizerOrder)
    }
}

/// The conditions on one image under a power map that are cheap to test.
pub(crate) struct PowerFilter<'a> {
    table: &'a CharacterTable,
    p: u64,
    /// For each distinct value that is an integer, its residue.
    residues: Vec<Option<u64>>,
}

impl<'a> PowerFilter<'a> {
    pub fn new(table: &'a CharacterTable, p: u64) -> Self {
        let residues = table.distinct_values().iter().map(|value| residue(value, p)).collect();
        Self { table, p, residues }
    }

    pub fn objection(&self, class: usize, image: usize) -> Option<Reason> {
        let (table, p) = (self.table, self.p);
        if !table.element_orders()[class].is_multiple_of(p) {
            let is_conjugate = table.galois_image(class, p) == Some(image);
            return (!is_conjugate)
                .then(|| power_objection(table, p, class, image).unwrap_or(Reason::Galois));
        }
        let [degrees, own, other] = [0, class, image].map(|c| table.value_places(c));
        let clashes = |chi: usize| {
            let residues = self.residues[own[chi] as usize].zip(self.residues[other[chi] as usize]);
            residues.is_some_and(|(a, b)| a != b)
                || (own[chi] == degrees[chi] && other[chi] != degrees[chi])
        };
        let by_values = || {
            (0..own.len()).find(|&chi| clashes(chi)).or_else(|| self.irrational_clash(own, other))
        };
        power_objection(table, p, class, image)
            .or_else(|| Some(Reason::PowerValue { character: by_values()? }))
    }

    /// Tests one value of each conductor at the image, which mostly tells it from its Galois conjugates.
    fn irrational_clash(&self, own: &[u32], other: &[u32]) -> Option<usize> {
        let (values, mut seen) = (self.table.distinct_values(), Vec::new());
        (0..own.len()).filter(|&chi| self.residues[other[chi] as usize].is_none()).find(|&chi| {
            let (value, at_image) = (&values[own[chi] as usize], &values[other[chi] as usize]);
            if seen.contains(&at_image.conductor()) {
                return false;
            }
            seen.push(at_image.conductor());
            let difference = value.raise_roots(self.p).checked_sub(at_image);
            difference.is_ok_and(|x| x.numerators().any(|(_, c)| !(c % self.p).is_zero()))
        })
    }
}

/// The first class whose image has an objection.
pub(crate) fn image_violation(
    map: &[usize],
    objection: impl Fn(usize, usize) -> Option<Reason>,
) -> Option<Violation> {
    let violation = |(class, &image): (usize, &usize)| {
        Some(Violation::Image { class, image, reason: objection(class, image)? })
    };
    map.iter().enumerate().find_map(violation)
}

/// A class at which a map does not commute with the Galois action.
pub(crate) fn galois_violation(
    source: &CharacterTable,
    target: &CharacterTable,
    map: &[usize],
) -> Option<Violation> {
    let class = source.galois_families().iter().find_map(|family| {
        let (first, n) = (family[0], source.class_conductor(family[0])?);
        if !n.is_multiple_of(target.class_conductor(map[first])?) {
            return Some(first);
        }
        let differs = |k| {
            source
                .galois_image(first, k)
                .filter(|&class| target.galois_image(map[first], k) != Some(map[class]))
        };
        (1..n).find_map(differs)
    })?;
    Some(Violation::Image { class, image: map[class], reason: Reason::Galois })
}

/// A composite with the map that is no character.
pub(crate) fn character_violation(
    source: &CharacterTable,
    target: &CharacterTable,
    kind: Kind,
    map: &[usize],
) -> Result<Option<Violation>, Error> {
    if let Some(violation) = galois_violation(source, target, map) {
        return Ok(Some(violation));
    }
    let problem = Problem::new(source, target, kind, |_| 0, |_, _| None);
    let verifier = Verifier::new(&problem);
    verifier.fault(map)?.map(|fault| verifier.describe(map, fault)).transpose()
}
