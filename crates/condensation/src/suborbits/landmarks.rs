//! The orbits of a subgroup, of which only some points are kept.
//!
//! Every landmark of a known orbit is stored, so a random walk under the subgroup ends at the first one
//! that it meets: in a known orbit, or for certain in a new one. A landmark is what the action's
//! [`Sieve`] says, and then a step of a walk tries 64 elements; or else a point whose hash ends in some
//! zero bits. An orbit that is too short to be sure of landmarks is stored whole.

use control::Rng;
use meataxe::GroupElement;

use super::listing::Lister;
use crate::action::{SIEVE_WIDTH, Sieve};
use crate::orbit::{Walker, batch_len};
use crate::random::Shaker;
use crate::store::{Store, for_words, hash};
use crate::{Action, Error, Mover, Result};

pub(super) const UNKNOWN: u32 = u32::MAX;

/// A walk is given up after this many times its expected length.
const PATIENCE: usize = 30;

/// The rarest landmarks are one in 2¹⁶ points: the other bits of a hash are taken.
const MAX_RARITY: u32 = 16;

/// With a sieve, a store of so many bytes goes to this rarity although there is memory for more. The
/// steps that it adds cost less than the misses of the cache that it saves.
const SIEVED: [(u64, u32); 2] = [(1 << 19, 4), (1 << 25, 5)];

/// An orbit that can expect fewer landmarks is short.
const FEW: u64 = 16;

/// Points with the numbers of their orbits.
struct Labelled {
    store: Store,
    labels: Vec<u32>,
}

impl Labelled {
    fn new(words: usize) -> Self {
        Self { store: Store::new(words), labels: Vec::new() }
    }

    fn insert(&mut self, points: &[u64], orbit: u32) {
        self.store.insert_all(points);
        self.labels.resize(self.store.len(), orbit);
        crate::pages::advise(&mut self.labels);
    }

    fn find(&self, points: &[u64]) -> Vec<u32> {
        let mut found = self.store.find_all(points);
        for number in &mut found {
            *number = self.labels.get(*number as usize).copied().unwrap_or(UNKNOWN);
        }
        found
    }
}

/// Which points are landmarks.
enum Rule<'a> {
    All,
    /// Those whose hash has none of these bits.
    Hash(u64),
    /// With the movers of the elements that the sieve tries, of which the first is the identity.
    Sieved(Sieve<'a>, Vec<Mover<'a>>),
}

impl Rule<'_> {
    fn marks(&self, points: &[u64], words: usize) -> Vec<bool> {
        match self {
            Self::All => vec![true; points.len() / words],
            Self::Hash(mask) => for_words!(words = words, {
                points.chunks_exact(words).map(|point| hash(point) & mask == 0).collect()
            }),
            Self::Sieved(sieve, _) => sieve(points).into_iter().map(|first| first == 0).collect(),
        }
    }
}

pub(super) struct Landmarks<'a> {
    words: usize,
    marks: Labelled,
    /// All points of the short orbits.
    short: Labelled,
    rule: Rule<'a>,
    /// About one point in 2^rarity is a landmark.
    pub rarity: u32,
    /// Whether the action may have a sieve.
    may_sieve: bool,
}

impl<'a> Landmarks<'a> {
    pub fn new(words: usize) -> Self {
        let (marks, short) = (Labelled::new(words), Labelled::new(words));
        Self { words, marks, short, rule: Rule::All, rarity: 0, may_sieve: true }
    }

    pub fn len(&self) -> usize {
        self.marks.store.len()
    }

    /// The landmarks in the order in which they were added, if every point is one.
    pub fn all_points(&self) -> Option<&[u64]> {
        (self.rarity == 0).then(|| self.marks.store.points())
    }

    /// The landmarks among some points.
    pub fn among(&self, points: &[u64]) -> Vec<u64> {
        let mut landmarks = Vec::with_capacity(points.len() >> self.rarity);
        for batch in points.chunks(batch_len(self.words)) {
            let marks = self.rule.marks(batch, self.words);
            for_words!(words = self.words, {
                for (point, _) in batch.chunks_exact(words).zip(marks).filter(|&(_, mark)| mark) {
                    landmarks.extend_from_slice(point);
                }
            });
        }
        landmarks
    }

    pub fn add(&mut self, landmarks: &[u64], orbit: u32) {
        landmarks.chunks(batch_len(self.words)).for_each(|batch| self.marks.insert(batch, orbit));
    }

    /// Keeps an orbit whole if it is short, as long as those take an eighth of the memory.
    pub fn add_if_short(&mut self, points: &[u64], orbit: u32, memory: u64) {
        let length = points.len() / self.words;
        if self.rarity > 0
            && (length as u64) < FEW << self.rarity
            && self.short.store.bytes(length) < memory / 8
        {
            self.short.insert(points, orbit);
        }
    }

    /// Makes landmarks rarer if that is needed or wise before `more` are added, and says if it did.
    pub fn thin<A: Action>(
        &mut self,
        more: usize,
        typical_length: u64,
        memory: u64,
        lister: &Lister<'a, A>,
    ) -> Result<bool> {
        let bytes = self.marks.store.bytes(more);
        let is_full = bytes + self.short.store.bytes(0) > memory || self.len() + more > 1 << 30;
        let pays = |&&(from, rarity): &&(u64, u32)| bytes > from && typical_length > FEW << rarity;
        let wise = SIEVED.iter().rfind(pays).filter(|_| self.may_sieve).map_or(0, |level| level.1);
        let rarity = wise.max(self.rarity + u32::from(is_full));
        if rarity == self.rarity {
            return Ok(false);
        } else if rarity > MAX_RARITY {
            return Err(Error::Memory(memory));
        }
        let sieved = if self.may_sieve { sieved(lister, rarity)? } else { None };
        self.rule = match (sieved, &self.rule) {
            (Some(rule), _) => rule,
            // The landmarks of a hash are not among those that are left.
            (None, Rule::Sieved(..)) => return Err(Error::Memory(memory)),
            (None, _) if is_full => Rule::Hash((2 << self.rarity) - 1),
            (None, _) => {
                self.may_sieve = false;
                return Ok(false);
            }
        };
        self.may_sieve = matches!(self.rule, Rule::Sieved(..));
        self.rarity = if self.may_sieve { rarity } else { self.rarity + 1 };
        let Labelled { store, labels } = &mut self.marks;
        store.retain(labels, |points| self.rule.marks(points, self.words));
        Ok(true)
    }

    /// The orbit of each point, or [`UNKNOWN`] if that takes more than a walk.
    pub fn identify(&self, points: &[u64], walker: &Walker, rng: &mut Rng) -> Vec<u32> {
        if let Rule::All = self.rule {
            return self.marks.find(points);
        }
        let mut walks = Walks::new(points, self.words);
        let mut found = vec![UNKNOWN; walks.starts.len()];
        let steps = match self.rule {
            Rule::Sieved(..) => PATIENCE + (PATIENCE << self.rarity) / SIEVE_WIDTH,
            _ => PATIENCE << self.rarity,
        };
        for _ in 0..steps {
            let arrived = for_words!(words = self.words, walks.take_arrivals(&self.rule, words));
            walks = arrived.1;
            arrived.0.label(&self.marks, &mut found);
            if walks.starts.is_empty() {
                break;
            }
            walker.movers[walker.step(rng)](&mut walks.points);
        }
        walks.label(&self.short, &mut found);
        found
    }
}

fn sieved<'a, A: Action>(lister: &Lister<'a, A>, rarity: u32) -> Result<Option<Rule<'a>>> {
    let mut elements = Shaker::new(lister.generators(), Rng::new(1))?.take(SIEVE_WIDTH)?;
    elements[0] = elements[0].one()?;
    let Some(sieve) = lister.action.sieve(&elements, rarity) else { return Ok(None) };
    let movers = elements.iter().map(|g| lister.action.mover(g)).collect::<Result<_>>()?;
    Ok(Some(Rule::Sieved(sieve, movers)))
}

/// Points on their way, each with the number of the point that it started from.
struct Walks {
    points: Vec<u64>,
    starts: Vec<u32>,
}

impl Walks {
    fn new(points: &[u64], words: usize) -> Self {
        Self { points: points.to_vec(), starts: (0..(points.len() / words) as u32).collect() }
    }

    fn label(&self, known: &Labelled, found: &mut [u32]) {
        for (&start, orbit) in self.starts.iter().zip(known.find(&self.points)) {
            found[start as usize] = orbit;
        }
    }

    /// Those that are at a landmark or that the sieve takes to one, and the rest.
    #[inline(always)]
    fn take_arrivals(&self, rule: &Rule, words: usize) -> (Self, Self) {
        let (keys, movers): (Vec<usize>, &[Mover]) = match rule {
            Rule::Sieved(sieve, movers) => (sieve(&self.points), movers),
            _ => {
                let key = |is_landmark: bool| if is_landmark { 0 } else { SIEVE_WIDTH };
                (rule.marks(&self.points, words).into_iter().map(key).collect(), &[])
            }
        };
        // A counting sort by the element that is to move each.
        let mut ends = [0; SIEVE_WIDTH + 2];
        keys.iter().for_each(|&key| ends[key.min(SIEVE_WIDTH) + 1] += 1);
        (1..ends.len()).for_each(|key| ends[key] += ends[key - 1]);
        let (mut points, mut starts) = (vec![0; self.points.len()], vec![0; self.starts.len()]);
        for ((point, &start), &key) in self.points.chunks_exact(words).zip(&self.starts).zip(&keys)
        {
            let place = &mut ends[key.min(SIEVE_WIDTH)];
            points[*place * words..][..words].copy_from_slice(point);
            starts[*place] = start;
            *place += 1;
        }
        for (key, mover) in movers.iter().enumerate().skip(1) {
            if ends[key - 1] < ends[key] {
                mover(&mut points[ends[key - 1] * words..ends[key] * words]);
            }
        }
        let arrived = ends[SIEVE_WIDTH - 1];
        let rest =
            Self { points: points.split_off(arrived * words), starts: starts.split_off(arrived) };
        (Self { points, starts }, rest)
    }
}
