//! A set of points, numbered as they come.
//!
//! The points lie end to end. An open hash table holds their numbers, and in its spare bits a part of
//! each hash, so that a probe seldom looks at the wrong point. Work goes in batches, whose places in
//! the table are first all read, so that the processor waits for them together.

use std::hint::black_box;

use crate::{Error, Result};

/// The points whose places are read ahead together.
const LOOKAHEAD: usize = 128;

/// A store of this many words stays in the cache, and a table below this many slots is small.
const CACHED_WORDS: usize = 1 << 15;
const SMALL_TABLE: usize = 1 << 22;

pub(crate) const ABSENT: u32 = u32::MAX;

/// A fixed function, so that runs and shards agree.
#[inline(always)]
pub(crate) fn hash(point: &[u64]) -> u64 {
    let fold = |x: u64| {
        let product = u128::from(x) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(point.iter().fold(0x243f_6a88_85a3_08d3, |sum, &word| fold(sum ^ word)))
}

/// Evaluates `$work` with `$words` a constant for the usual sizes of a point, so that loops unroll.
macro_rules! for_words {
    ($words:ident = $value:expr, $work:expr) => {
        for_words!($words = $value, $work, 1 2 4 8)
    };
    ($words:ident = $value:expr, $work:expr, $($usual:literal)*) => {
        match $value {
            $($usual => {
                let $words = $usual;
                $work
            })*
            $words => $work,
        }
    };
}
pub(crate) use for_words;

pub(crate) struct Store {
    pub words: usize,
    points: Vec<u64>,
    len: usize,
    /// 2^bits of them. The low `bits` bits of one are a number from 1, or 0 if it is empty.
    slots: Vec<u32>,
    bits: u32,
}

impl Store {
    pub fn new(words: usize) -> Self {
        Self { words, points: Vec::new(), len: 0, slots: vec![0; 16], bits: 4 }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn points(&self) -> &[u64] {
        &self.points
    }

    #[inline]
    pub fn point(&self, number: usize) -> &[u64] {
        &self.points[number * self.words..][..self.words]
    }

    /// The bytes that it would take with `more` points, and a label of four bytes for each.
    pub fn bytes(&self, more: usize) -> u64 {
        let len = (self.len + more) as u64;
        len * (8 * self.words as u64 + 4) + 4 * (2 * len).next_power_of_two()
    }

    /// Refuses to grow past `memory` bytes, or past what the numbers can hold.
    pub fn check_room(&self, memory: u64) -> Result<()> {
        if self.bytes(0) > memory || self.len > 1 << 30 {
            Err(Error::Memory(memory))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn place_and_tag(&self, hash: u64) -> (usize, u32) {
        ((hash >> (64 - self.bits)) as usize, (hash >> 16 << self.bits) as u32)
    }

    /// The number of a point, or the empty slot where it belongs.
    #[inline(always)]
    fn probe(&self, point: &[u64], hash: u64) -> Result<usize, usize> {
        let ((mut place, tag), mask) = (self.place_and_tag(hash), self.slots.len() - 1);
        while self.slots[place] != 0 {
            let number = ((self.slots[place] ^ tag) as usize).wrapping_sub(1);
            let differ =
                |stored: &[u64]| stored.iter().zip(point).fold(0, |differ, (a, b)| differ | a ^ b);
            if number < self.len && differ(&self.points[number * point.len()..][..point.len()]) == 0
            {
                return Ok(number);
            }
            place = (place + 1) & mask;
        }
        Err(place)
    }

    #[inline(always)]
    fn read_ahead(&self, points: &[u64], words: usize) -> [u64; LOOKAHEAD] {
        let (mut hashes, len) = ([0; LOOKAHEAD], points.len() / words);
        hashes
            .iter_mut()
            .zip(points.chunks_exact(words))
            .for_each(|(slot, point)| *slot = hash(point));
        if self.len * words > CACHED_WORDS {
            let slot = |&hash: &u64| {
                let (place, tag) = self.place_and_tag(hash);
                (self.slots[place] ^ tag) as usize
            };
            black_box(hashes[..len].iter().map(slot).fold(0, |all, x| all ^ x));
            let first_word =
                |number: usize| self.points[number.wrapping_sub(1).min(self.len - 1) * words];
            black_box(hashes[..len].iter().map(slot).map(first_word).fold(0, |all, x| all ^ x));
        }
        hashes
    }

    /// The number of each point of a batch, or [`ABSENT`].
    pub fn find_all(&self, batch: &[u64]) -> Vec<u32> {
        let mut numbers = Vec::with_capacity(batch.len() / self.words);
        for_words!(words = self.words, {
            for points in batch.chunks(LOOKAHEAD * words) {
                let hashes = self.read_ahead(points, words);
                for (point, &hash) in points.chunks_exact(words).zip(&hashes) {
                    numbers.push(self.probe(point, hash).map_or(ABSENT, |number| number as u32));
                }
            }
        });
        numbers
    }

    pub fn find(&self, point: &[u64]) -> Option<usize> {
        self.probe(point, hash(point)).ok()
    }

    /// Adds a batch, and returns the number of each point. The new ones get the next numbers in turn.
    pub fn insert_all(&mut self, batch: &[u64]) -> Vec<u32> {
        let mut numbers = Vec::with_capacity(batch.len() / self.words);
        self.reserve(batch.len() / self.words);
        for_words!(words = self.words, {
            for points in batch.chunks(LOOKAHEAD * words) {
                let hashes = self.read_ahead(points, words);
                for (point, &hash) in points.chunks_exact(words).zip(&hashes) {
                    let number = match self.probe(point, hash) {
                        Ok(number) => number,
                        Err(place) => {
                            self.len += 1;
                            self.slots[place] = self.place_and_tag(hash).1 | self.len as u32;
                            self.points.extend_from_slice(point);
                            self.len - 1
                        }
                    };
                    numbers.push(number as u32);
                }
            }
        });
        numbers
    }

    /// Makes room. The table is kept at most half full, and while it is small a quarter.
    pub fn reserve(&mut self, more: usize) {
        if self.points.capacity() - self.points.len() < more * self.words {
            self.points.reserve_exact((more * self.words).max(self.points.len() / 4));
        }
        let needed = (2 * (self.len + more)).next_power_of_two();
        if needed > self.slots.len() {
            self.index(if needed < SMALL_TABLE { 2 * needed } else { needed });
        }
    }

    fn index(&mut self, slots: usize) {
        self.slots = Vec::new(); // so that the old and the new table are never both there
        (self.slots, self.bits) = (vec![0; slots], slots.ilog2());
        for (start, points) in
            (1..).step_by(LOOKAHEAD).zip(self.points.chunks(LOOKAHEAD * self.words))
        {
            let mut places = [(0, 0); LOOKAHEAD];
            for_words!(words = self.words, {
                for (at, point) in places.iter_mut().zip(points.chunks_exact(words)) {
                    *at = self.place_and_tag(hash(point));
                }
            });
            let places = &places[..points.len() / self.words];
            black_box(places.iter().fold(0, |all, &(place, _)| all ^ self.slots[place]));
            for (number, &(mut place, tag)) in (start..).zip(places) {
                while self.slots[place] != 0 {
                    place = (place + 1) & (slots - 1);
                }
                self.slots[place] = tag | number;
            }
        }
    }

    /// Keeps the points whose hash passes `keep`, with their labels.
    pub fn retain(&mut self, labels: &mut Vec<u32>, keep: impl Fn(u64) -> bool) {
        let mut kept = 0;
        for number in 0..self.len {
            if keep(hash(self.point(number))) {
                self.points
                    .copy_within(number * self.words..(number + 1) * self.words, kept * self.words);
                labels[kept] = labels[number];
                kept += 1;
            }
        }
        self.len = kept;
        self.points.truncate(kept * self.words);
        labels.truncate(kept);
        self.points.shrink_to_fit();
        self.index((2 * kept).next_power_of_two().max(16));
    }
}
