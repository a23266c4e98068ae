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
use crate::store::{ABSENT, Store, for_words, hash};
use crate::{Error, MAX_DIMENSION, Result};

/// A walk is given up after this many times its expected length.
const PATIENCE: u64 = 30;

/// The rarest landmarks: the other bits of a hash are taken.
const MAX_GAP: u64 = 1 << 16;

/// Past this many stored points a cheap action keeps only one in so many, as a few steps cost about as
/// much as a lookup then does.
const MANY_POINTS: usize = 1 << 21;
const CHEAP_GAP: u64 = 8;

/// The points of a new orbit that are kept to look for further ones.
const SAMPLES: usize = 8;

pub(super) const UNKNOWN: u32 = u32::MAX;

pub(super) struct Known {
    pub least: Vec<u64>,
    pub length: u64,
    /// The number in the store of its first point, as long as all points are landmarks.
    start: usize,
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
    pub fn identify(&self, points: Vec<u64>, rng: &mut Rng) -> Vec<u32> {
        let label = |number: u32| self.labels.get(number as usize).copied().unwrap_or(UNKNOWN);
        if self.gap == 1 {
            return self.store.find_all(&points).into_iter().map(label).collect();
        }
        let mut found = vec![UNKNOWN; points.len() / self.store.words];
        let (landmarks, origins) =
            for_words!(words = self.store.words, self.walk(points, words, rng));
        for (number, origin) in self.store.find_all(&landmarks).into_iter().zip(origins) {
            found[origin as usize] = label(number);
        }
        found
    }

    /// The landmarks that walks from some points reach, and the numbers of those points.
    #[inline(always)]
    fn walk(&self, mut walkers: Vec<u64>, words: usize, rng: &mut Rng) -> (Vec<u64>, Vec<u32>) {
        let mut starts: Vec<u32> = (0..(walkers.len() / words) as u32).collect();
        let (mut landmarks, mut origins, mut arrived) = (walkers.clone(), starts.clone(), 0);
        for _ in 0..PATIENCE * self.gap {
            // Each point is written to both lists and counted in one, so that nothing branches on its hash.
            let mut left = 0;
            for i in 0..starts.len() {
                let (point, start) = (&walkers[i * words..][..words], starts[i]);
                let is_landmark = hash(point) & (self.gap - 1) == 0;
                let copy = &mut landmarks[arrived * words..][..words];
                copy.copy_from_slice(point);
                walkers[left * words..][..words].copy_from_slice(copy);
                (origins[arrived], starts[left]) = (start, start);
                (arrived, left) =
                    (arrived + usize::from(is_landmark), left + usize::from(!is_landmark));
            }
            if left == 0 {
                break;
            }
            starts.truncate(left);
            walkers.truncate(left * words);
            self.walker.movers[self.walker.step(rng)](&mut walkers);
        }
        landmarks.truncate(arrived * words);
        (landmarks, origins)
    }

    /// The points of a known orbit, if they are all stored.
    pub fn stored(&self, orbit: usize) -> Option<&[u64]> {
        let (Known { start, length, .. }, words) = (&self.orbits[orbit], self.store.words);
        (self.gap == 1).then(|| &self.store.points()[start * words..][..*length as usize * words])
    }

    /// The landmarks among some points.
    fn among(&self, points: &[u64]) -> Vec<u64> {
        let mut landmarks = Vec::with_capacity(points.len() / self.gap as usize);
        for_words!(words = self.store.words, {
            for point in points
                .chunks_exact(words)
                .filter(|point| self.gap == 1 || hash(point) & (self.gap - 1) == 0)
            {
                landmarks.extend_from_slice(point);
            }
        });
        landmarks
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
                    for (orbit, member) in found.iter_mut().zip(orbit.find_all(points)) {
                        *orbit = if member == ABSENT { *orbit } else { number };
                    }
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
        let least = for_words!(words = orbit.words, orbit.points().chunks_exact(words).min());
        let (landmarks, least) = (self.among(orbit.points()), least.unwrap_or(start).to_vec());
        Ok((orbit, landmarks, least))
    }

    fn add(&mut self, orbit: &Store, landmarks: Vec<u64>, least: Vec<u64>) -> Result<u32> {
        let (words, fresh) = (orbit.words, self.orbits.len() as u32);
        let number = *self.numbers.entry(least.clone()).or_insert(fresh);
        if number < fresh {
            return Ok(number);
        }
        check_limit("the number of orbits of the subgroup", self.orbits.len() + 1, MAX_DIMENSION)?;
        self.orbits.push(Known { least, length: orbit.len() as u64, start: self.store.len() });
        self.samples
            .extend(orbit.points().chunks(words).step_by(orbit.len().div_ceil(SAMPLES)).flatten());
        let room = self.memory.saturating_sub(orbit.bytes(0) * rayon::current_num_threads() as u64);
        for landmarks in landmarks.chunks(4096 * words) {
            while self.store.bytes(landmarks.len() / words) > room
                || (self.is_cheap && self.gap < CHEAP_GAP && self.store.len() > MANY_POINTS)
                || self.store.check_room(u64::MAX).is_err()
            {
                if self.gap == MAX_GAP {
                    return Err(Error::Memory(self.memory));
                }
                self.gap *= 2;
                self.store.retain(&mut self.labels, |hash| hash & (self.gap - 1) == 0);
            }
            self.store.insert_all(&self.among(landmarks));
            self.labels.resize(self.store.len(), number);
        }
        Ok(number)
    }
}
