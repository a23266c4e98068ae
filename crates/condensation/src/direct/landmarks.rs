//! The orbits of a subgroup, of which only some points are kept.
//!
//! A landmark is a point whose hash ends in some zero bits. Every landmark of a known orbit is
//! stored, so a random walk under the subgroup ends at the first one that it meets: in a known orbit,
//! or for certain in a new one. A walk that meets none, as in a short orbit, is settled by listing its
//! orbit. When memory runs out, landmarks become twice as rare.

use control::{Control, Rng};
use foldhash::HashMap;
use rayon::prelude::*;

use crate::error::check_limit;
use crate::orbit::Walker;
use crate::store::{Store, hash};
use crate::{Error, MAX_DIMENSION, Result};

/// A walk is given up after this many times its expected length.
const PATIENCE: u64 = 30;

/// The rarest landmarks: the other bits of a hash are taken.
const MAX_GAP: u64 = 1 << 16;

/// Past this many stored points a lookup misses the cache, and for a cheap action a few steps cost less.
const CACHED_POINTS: usize = 1 << 16;
const CHEAP_GAP: u64 = 4;

/// The points of a new orbit that are kept to look for further ones.
const SAMPLES: usize = 8;

pub(super) const UNKNOWN: u32 = u32::MAX;

pub(super) struct Known {
    pub least: Vec<u64>,
    pub length: u64,
}

pub(super) struct Landmarks<'a> {
    pub walker: Walker<'a>,
    store: Store,
    labels: Vec<u32>,
    /// One point in this many is a landmark.
    gap: u64,
    is_cheap: bool,
    pub memory: u64,
    pub orbits: Vec<Known>,
    numbers: HashMap<Vec<u64>, u32>,
    /// A few points of each new orbit.
    pub samples: Vec<u64>,
}

impl<'a> Landmarks<'a> {
    pub fn new(walker: Walker<'a>, words: usize, is_cheap: bool, memory: u64) -> Self {
        let (labels, orbits, numbers, samples) = Default::default();
        Self {
            walker,
            store: Store::new(words),
            labels,
            gap: 1,
            is_cheap,
            memory,
            orbits,
            numbers,
            samples,
        }
    }

    /// The memory for the orbit that one thread lists.
    pub fn share(&self) -> u64 {
        self.memory / 2 / rayon::current_num_threads() as u64
    }

    /// The orbit of each point, or [`UNKNOWN`] if that takes more than a walk.
    pub fn identify(&self, mut walkers: Vec<u64>, rng: &mut Rng) -> Vec<u32> {
        let words = self.store.words;
        let mut found = vec![UNKNOWN; walkers.len() / words];
        let mut starts: Vec<u32> = (0..found.len() as u32).collect();
        let (mut arrived, mut origins) =
            (Vec::with_capacity(walkers.len()), Vec::with_capacity(found.len()));
        for _ in 0..PATIENCE * self.gap {
            let mut i = 0;
            while i < starts.len() && self.gap > 1 {
                let point = &walkers[i * words..][..words];
                if hash(point) & (self.gap - 1) != 0 {
                    i += 1;
                    continue;
                }
                point.iter().for_each(|&word| arrived.push(word));
                origins.push(starts.swap_remove(i));
                (0..words).for_each(|w| walkers[i * words + w] = walkers[starts.len() * words + w]);
            }
            if self.gap == 1 {
                (arrived, origins) = (walkers, starts);
                break;
            } else if starts.is_empty() {
                break;
            }
            walkers.truncate(starts.len() * words);
            self.walker.movers[self.walker.step(rng)](&mut walkers);
        }
        let mut numbers = Vec::with_capacity(origins.len());
        self.store.find_all(&arrived, |i, number| {
            numbers.extend(number.map(|number| (origins[i], number as u32)))
        });
        numbers
            .into_iter()
            .for_each(|(origin, number)| found[origin as usize] = self.labels[number as usize]);
        found
    }

    /// The orbit of each point. New ones are listed, and numbered in the order in which they come.
    pub fn resolve(&mut self, points: &[u64], control: &Control) -> Result<Vec<u32>> {
        let (words, mut all) = (self.store.words, Vec::new());
        for points in points.chunks(256 * words) {
            let mut found = self.identify(points.to_vec(), &mut Rng::new(0));
            while found.contains(&UNKNOWN) {
                let unknown =
                    points.chunks(words).zip(&found).filter(|&(_, &orbit)| orbit == UNKNOWN);
                let starts: Vec<_> = unknown.take(rayon::current_num_threads()).collect();
                let list = |(start, _): &(&[u64], _)| self.list(start, control);
                for (orbit, landmarks, least) in
                    starts.par_iter().map(list).collect::<Result<Vec<_>>>()?
                {
                    let number = self.add(&orbit, landmarks, least)?;
                    orbit.find_all(points, |i, member| {
                        found[i] = member.map_or(found[i], |_| number)
                    });
                }
            }
            all.extend(found);
        }
        Ok(all)
    }

    /// An orbit, with its landmarks and its least point.
    fn list(&self, start: &[u64], control: &Control) -> Result<(Store, Vec<u64>, Vec<u64>)> {
        let orbit = self.walker.orbit(start, usize::MAX, self.share(), control).map_err(
            |error| match error {
                Error::Memory(_) => Error::Memory(self.memory),
                other => other,
            },
        )?;
        let points = || orbit.points().chunks_exact(orbit.words);
        let landmarks =
            points().filter(|point| hash(point) & (self.gap - 1) == 0).flatten().copied().collect();
        let least = points().min().unwrap_or(start).to_vec();
        Ok((orbit, landmarks, least))
    }

    fn add(&mut self, orbit: &Store, landmarks: Vec<u64>, least: Vec<u64>) -> Result<u32> {
        let (words, fresh) = (orbit.words, self.orbits.len() as u32);
        let number = *self.numbers.entry(least.clone()).or_insert(fresh);
        if number < fresh {
            return Ok(number);
        }
        check_limit("the number of orbits of the subgroup", self.orbits.len() + 1, MAX_DIMENSION)?;
        self.orbits.push(Known { least, length: orbit.len() as u64 });
        self.samples
            .extend(orbit.points().chunks(words).step_by(orbit.len().div_ceil(SAMPLES)).flatten());
        let room = self.memory.saturating_sub(orbit.bytes(0) * rayon::current_num_threads() as u64);
        for landmarks in landmarks.chunks(4096 * words) {
            while self.store.bytes(landmarks.len() / words) > room
                || (self.is_cheap && self.gap < CHEAP_GAP && self.store.len() > CACHED_POINTS)
                || self.store.check_room(u64::MAX).is_err()
            {
                if self.gap == MAX_GAP {
                    return Err(Error::Memory(self.memory));
                }
                self.gap *= 2;
                self.store.retain(&mut self.labels, |hash| hash & (self.gap - 1) == 0);
            }
            let kept =
                landmarks.chunks_exact(words).filter(|point| hash(point) & (self.gap - 1) == 0);
            self.store.insert_all(&kept.flatten().copied().collect::<Vec<_>>(), |_, _| ());
            self.labels.resize(self.store.len(), number);
        }
        Ok(number)
    }
}
