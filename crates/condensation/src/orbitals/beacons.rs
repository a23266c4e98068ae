//! A short cut to the class of a point, for actions with a sieve.
//!
//! A walk hops from landmark to landmark, until it meets a *beacon*: a landmark whose class is known.
//! Those that it passed then become beacons too. As only landmarks are met, a long suborbit seems 64
//! times shorter. A walk that meets no beacon is left to the patches.

use control::Rng;
use rayon::prelude::*;

use super::patches::Patches;
use crate::orbit::Walker;
use crate::store::ABSENT;
use crate::walks::{Labelled, Rule, UNKNOWN, Walks};
use crate::{Action, Result};

/// One point in 2 to this power is a landmark.
const RARITY: u32 = 6;

/// The most hops of a walk, and the walks that one thread takes together.
const HOPS: usize = 48;
const SHARE: usize = 1 << 12;

pub(super) struct Beacons<'a> {
    rule: Rule<'a>,
    /// With a patch of the class of each.
    known: Labelled,
}

impl<'a> Beacons<'a> {
    pub fn new<A: Action>(patches: &Patches<'a, A>) -> Result<Option<Self>> {
        let rule = Rule::sieved(patches.orbit.action(), patches.generators(), RARITY)?;
        Ok(rule.map(|rule| Self { rule, known: Labelled::new(patches.store.words) }))
    }

    /// The patch that each walk found, or [`UNKNOWN`]; and the landmarks that they passed.
    fn hop(&self, points: &[u64], walker: &Walker, mut rng: Rng) -> (Vec<u32>, Walks) {
        let words = self.known.store.words;
        let (mut walks, mut passed) = (Walks::new(points, words), Walks::new(&[], words));
        let mut found = vec![UNKNOWN; walks.starts.len()];
        for _ in 0..HOPS {
            let arrivals = walks.take_arrivals(&self.rule);
            let numbers = self.known.store.find_all(&arrivals.points);
            for ((point, &start), number) in
                arrivals.points.chunks(words).zip(&arrivals.starts).zip(numbers)
            {
                if number == ABSENT {
                    for list in [&mut walks, &mut passed] {
                        list.points.extend_from_slice(point);
                        list.starts.push(start);
                    }
                } else {
                    found[start as usize] = self.known.labels[number as usize];
                }
            }
            if walks.starts.is_empty() {
                break;
            }
            walker.movers[walker.step(&mut rng)](&mut walks.points);
        }
        (found, passed)
    }

    /// As [`Patches::identify`]. The memory of new beacons is taken from that of the patches.
    pub fn identify<A: Action>(
        &mut self,
        patches: &mut Patches<A>,
        points: &[u64],
        element: impl Fn(&Patches<A>, usize) -> Result<A::Element>,
    ) -> Result<Vec<usize>> {
        let words = patches.store.words;
        let shares: Vec<_> =
            points.chunks(SHARE * words).map(|some| (some, patches.rng.fork())).collect();
        let hop = |(some, rng)| self.hop(some, &patches.walker, rng);
        let (found, passed): (Vec<_>, Vec<_>) = shares.into_par_iter().map(hop).unzip();
        let mut found = found.concat();
        let lost: Vec<usize> = (0..found.len()).filter(|&i| found[i] == UNKNOWN).collect();
        let starts: Vec<u64> =
            lost.iter().flat_map(|&i| &points[i * words..][..words]).copied().collect();
        let settled = patches.identify(&starts, |patches, i| element(patches, lost[i]))?;
        lost.iter().zip(settled).for_each(|(&i, patch)| found[i] = patch as u32);
        for (passed, found) in passed.iter().zip(found.chunks(SHARE)) {
            let Labelled { store, labels } = &mut self.known;
            let (before, after) = (store.bytes(0), store.bytes(passed.starts.len()));
            if after + patches.store.bytes(0) < patches.memory && store.check_room(u64::MAX).is_ok()
            {
                for (&start, number) in passed.starts.iter().zip(store.insert_all(&passed.points)) {
                    labels
                        .extend((number as usize == labels.len()).then_some(found[start as usize]));
                }
                patches.memory -= store.bytes(0) - before;
            }
        }
        Ok(found.into_iter().map(|patch| patch as usize).collect())
    }
}
