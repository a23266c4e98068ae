//! Direct condensation of an implicit action (Cooperman and Tselman; Lübeck and Neunhöffer,
//! *Enumerating large orbits and direct condensation*).
//!
//! First the orbits of the subgroup are found from a few points of each, and their landmarks stored.
//! Then each orbit is listed again, moved by each element, and the images are identified. An orbit
//! that the first pass missed turns up in the second, since the generators are always among the
//! elements; so at the end every orbit has its rows.

mod landmarks;
mod records;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use control::{Control, Rng, Shard, Stage};
use journal::Journal;
use rayon::prelude::*;

use crate::coprime::Order;
use crate::error::require;
use crate::orbit::{batch_len, moved};
use crate::store::{Store, hash};
use crate::{Action, Counts, Error, Mover, Orbit, Result};
use landmarks::{Landmarks, UNKNOWN};
use records::{FORMAT, Job, Name, Record, assemble};

/// The points that each thread counts between two saves.
const ROUND: u64 = 1 << 22;

/// The choices of a condensation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CondenseOptions {
    /// The bytes for stored points; 4 GB by default. Half as much makes the walks twice as long.
    pub memory: u64,
    /// The characteristic that is meant, so that one which divides the order is refused before the work.
    pub characteristic: Option<u64>,
    /// A file that records each finished orbit, and from which a killed run takes up its work.
    pub checkpoint: Option<PathBuf>,
}

impl Default for CondenseOptions {
    fn default() -> Self {
        Self { memory: 4 << 30, characteristic: None, checkpoint: None }
    }
}

impl<A: Action> Orbit<A> {
    /// Condenses `elements` with the subgroup H that `subgroup` generates.
    ///
    /// Both should lie in the group; if not, the points are the orbit under them all. Each point costs a
    /// few moves for each generator of H, and for each element a walk to a landmark. Generators that are
    /// not among `elements` are condensed too, as they show that no orbit is missing.
    ///
    /// # Errors
    /// If an element does not act; if one orbit of H passes the memory or there are more than
    /// [`MAX_DIMENSION`](crate::MAX_DIMENSION); [`Error::NotCoprime`]; an unusable checkpoint; or cancellation.
    ///
    /// # Examples
    /// ```
    /// use condensation::{Orbit, PointKind};
    /// use finite_linalg::Matrix;
    /// let matrix = |rows: &[[u32; 3]]| Matrix::from_rows(&"2".parse()?, rows);
    /// let (a, b) = (matrix(&[[1, 1, 0], [0, 1, 0], [0, 0, 1]])?, matrix(&[[0, 1, 0], [0, 0, 1], [1, 0, 0]])?);
    /// let fano = Orbit::of_matrices(vec![a, b.clone()], &matrix(&[[1, 0, 0]])?, PointKind::Vectors)?;
    /// let counts = fano.condense(&[b], fano.generators(), &Default::default(), &Default::default())?;
    /// assert_eq!(counts.orbit_lengths(), [3, 3, 1]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn condense(
        &self,
        subgroup: &[A::Element],
        elements: &[A::Element],
        options: &CondenseOptions,
        control: &Control,
    ) -> Result<Counts> {
        let (job, records) = self.run(subgroup, elements, Shard::WHOLE, options, control)?;
        assemble(job, records)
    }

    /// Does one shard of [`condense`](Self::condense), and leaves it in the checkpoint for [`Counts::merge`].
    ///
    /// Every shard finds and stores the landmarks of all orbits; the counting is what is shared out.
    ///
    /// # Errors
    /// As there, or if the options name no checkpoint.
    pub fn condense_shard(
        &self,
        subgroup: &[A::Element],
        elements: &[A::Element],
        shard: Shard,
        options: &CondenseOptions,
        control: &Control,
    ) -> Result<()> {
        require(options.checkpoint.is_some(), || {
            "a shard needs a checkpoint to hold its result".into()
        })?;
        self.run(subgroup, elements, shard, options, control).map(drop)
    }

    fn run(
        &self,
        subgroup: &[A::Element],
        elements: &[A::Element],
        shard: Shard,
        options: &CondenseOptions,
        control: &Control,
    ) -> Result<(Job, Vec<Record>)> {
        let (action, p) = (self.action(), options.characteristic.unwrap_or(0));
        self.movers(subgroup, "subgroup generator")?;
        let mut movers = self.movers(elements, "element")?;
        for g in self.generators().iter().filter(|g| !elements.contains(g)) {
            movers.push(action.mover(g)?);
        }
        Order::sampled(action, subgroup, 8, control)?.check(p)?;
        let (_, walker) = self.with_steps(subgroup, Rng::new(0))?;
        let landmarks = Landmarks::new(walker, action.words(), action.is_cheap(), options.memory);
        let mut run = Run { landmarks, movers, early: 0, control };
        let points = run.discover(self.point(), p)?;
        let subgroup_order =
            Order::of(action, subgroup, (points as usize / 16).clamp(1 << 17, 1 << 22), control)?;
        subgroup_order.check(p)?;
        let job = Job {
            fingerprint: run.fingerprint(),
            early_orbits: run.early,
            elements: elements.len(),
            subgroup_order,
        };
        let open = |path: &PathBuf| Journal::open(path, FORMAT, &serde_json::json!(job), shard);
        let (journal, records) = options.checkpoint.as_ref().map(open).transpose()?.unzip();
        Ok((job, run.count_all(shard, journal, records.unwrap_or_default())?))
    }
}

struct Run<'a> {
    landmarks: Landmarks<'a>,
    movers: Vec<Mover<'a>>,
    /// The number of orbits that the first pass found.
    early: usize,
    control: &'a Control,
}

/// The images of one orbit under one element: how many lie in each known orbit, and those not identified.
type Images = (BTreeMap<u32, u64>, Vec<u64>);

impl Run<'_> {
    /// The first pass, which returns the number of points that it met.
    fn discover(&mut self, point: &[u64], p: u64) -> Result<u64> {
        let (stage, mut candidates, mut points) =
            (self.control.stage("finding orbits", None), point.to_vec(), 0);
        while !candidates.is_empty() {
            for candidates in candidates.chunks(32 * point.len()) {
                self.landmarks.resolve(candidates, self.control)?;
                for length in self.landmarks.orbits[self.early..].iter().map(|orbit| orbit.length) {
                    if p > 1 && length.is_multiple_of(p) {
                        return Err(Error::NotCoprime(p));
                    }
                    points += length;
                    stage.advance(length)?;
                }
                self.early = self.landmarks.orbits.len();
            }
            let samples = std::mem::take(&mut self.landmarks.samples);
            candidates = self.movers.iter().flat_map(|mover| moved(&samples, mover)).collect();
        }
        Ok(points)
    }

    fn fingerprint(&self) -> String {
        let least: Vec<u64> =
            self.landmarks.orbits.iter().flat_map(|orbit| orbit.least.clone()).collect();
        let images = self
            .movers
            .iter()
            .chain(&self.landmarks.walker.movers)
            .map(|mover| hash(&moved(&least, mover)));
        format!("{:016x}", hash(&images.collect::<Vec<_>>()))
    }

    fn name(&self, orbit: u32) -> Name {
        if (orbit as usize) < self.early {
            Name::Early(orbit)
        } else {
            Name::Late(self.landmarks.orbits[orbit as usize].least.clone())
        }
    }

    /// The second pass, over the early orbits of this shard and every late one that they lead to.
    fn count_all(
        &mut self,
        shard: Shard,
        mut journal: Option<Journal<Record>>,
        mut records: Vec<Record>,
    ) -> Result<Vec<Record>> {
        for (name, _) in records.iter().flat_map(|record| record.rows.iter().flatten()) {
            if let Name::Late(point) = name {
                require(point.len() == self.landmarks.orbits[0].least.len(), || {
                    "the checkpoint is damaged".into()
                })?;
                self.landmarks.resolve(point, self.control)?;
            }
        }
        let done: BTreeSet<Name> = records.iter().map(|record| record.name.clone()).collect();
        let is_due = |run: &Self, i: usize| {
            (i >= run.early || shard.owns(i as u64)) && !done.contains(&run.name(i as u32))
        };
        let total = (0..self.early)
            .filter(|&i| is_due(self, i))
            .map(|i| self.landmarks.orbits[i].length)
            .sum();
        let (stage, mut next) = (self.control.stage("counting", Some(total)), 0);
        while next < self.landmarks.orbits.len() {
            let (mut round, mut points, threads) = (Vec::new(), 0, rayon::current_num_threads());
            while next < self.landmarks.orbits.len()
                && (points < ROUND * threads as u64 || round.len() < threads)
            {
                if is_due(self, next) {
                    round.push(next);
                    points += self.landmarks.orbits[next].length;
                }
                next += 1;
            }
            let results: Vec<_> = round
                .par_iter()
                .with_max_len(1)
                .map(|&orbit| self.count(orbit, &stage))
                .collect::<Result<_>>()?;
            for (orbit, images) in round.into_iter().zip(results) {
                let record = self.complete(orbit, images)?;
                journal.as_mut().map(|journal| journal.record(&record)).transpose()?;
                records.push(record);
            }
        }
        journal.map(Journal::finish).transpose()?;
        Ok(records)
    }

    fn count(&self, orbit: usize, stage: &Stage) -> Result<Vec<Images>> {
        let (landmarks, mut rng) = (&self.landmarks, self.control.rng(orbit as u64));
        let (least, length) =
            (&landmarks.orbits[orbit].least, landmarks.orbits[orbit].length as usize);
        let (words, stored) = (least.len(), landmarks.stored(orbit));
        let listed = stored
            .is_none()
            .then(|| landmarks.walker.orbit(least, length, u64::MAX, self.control))
            .transpose()?;
        let points = listed.as_ref().map(Store::points).or(stored).unwrap_or_default();
        let mut all = Vec::new();
        for (i, mover) in self.movers.iter().enumerate() {
            let (mut orbits, mut unknown) = (Vec::with_capacity(length), Vec::new());
            for batch in points.chunks(4 * batch_len(words)) {
                let found = landmarks.identify(moved(batch, mover), &mut rng);
                for (i, _) in found.iter().enumerate().filter(|&(_, &orbit)| orbit == UNKNOWN) {
                    unknown.extend(&batch[i * words..][..words]);
                }
                orbits.extend(found.into_iter().filter(|&orbit| orbit != UNKNOWN));
                stage.advance(if i == 0 { (batch.len() / words) as u64 } else { 0 })?;
            }
            all.push((tally(orbits, landmarks.orbits.len()), moved(&unknown, mover)));
        }
        Ok(all)
    }

    fn complete(&mut self, orbit: usize, images: Vec<Images>) -> Result<Record> {
        let mut rows = Vec::new();
        for (mut counts, unknown) in images {
            self.landmarks
                .resolve(&unknown, self.control)?
                .into_iter()
                .for_each(|j| *counts.entry(j).or_default() += 1);
            let mut row: Vec<_> =
                counts.into_iter().map(|(j, count)| (self.name(j), count)).collect();
            row.sort();
            rows.push(row);
        }
        let known = &self.landmarks.orbits[orbit];
        Ok(Record {
            name: self.name(orbit as u32),
            least: known.least.clone(),
            length: known.length,
            rows,
        })
    }
}

/// How often each value below `bound` occurs.
fn tally(mut values: Vec<u32>, bound: usize) -> BTreeMap<u32, u64> {
    if 8 * values.len() < bound {
        values.sort_unstable();
        return values.chunk_by(u32::eq).map(|run| (run[0], run.len() as u64)).collect();
    }
    let mut counts = vec![0; bound];
    values.into_iter().for_each(|value| counts[value as usize] += 1);
    (0..).zip(counts).filter(|&(_, count)| count > 0).collect()
}
