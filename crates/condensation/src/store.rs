//! A set of points, numbered as they come.
//!
//! The points lie end to end. An open hash table holds their numbers, and in its spare bits a part of
//! each hash, so that a probe seldom looks at the wrong point. Work goes in batches, whose places in
//! the table are first all read, so that the processor waits for them together.

use std::hint::black_box;

use crate::{Error, Result};

/// The points whose places are read ahead together.
const LOOKAHEAD: usize = 128;

/// A fixed function, so that runs and shards agree.
#[inline]
pub(crate) fn hash(point: &[u64]) -> u64 {
    let fold = |x: u64| {
        let product = u128::from(x) * 0x9e37_79b9_7f4a_7c15;
        product as u64 ^ (product >> 64) as u64
    };
    fold(point.iter().fold(0x243f_6a88_85a3_08d3, |sum, &word| fold(sum ^ word)))
}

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
        len * (8 * self.words as u64 + 4) + 4 * (len * 4 / 3).next_power_of_two()
    }

    /// Refuses to grow past `memory` bytes, or past what the numbers can hold.
    pub fn check_room(&self, memory: u64) -> Result<()> {
        if self.bytes(0) > memory || self.len > 3 << 29 {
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
    #[inline]
    fn probe(&self, point: &[u64], hash: u64) -> Result<usize, usize> {
        let ((mut place, tag), mask) = (self.place_and_tag(hash), self.slots.len() - 1);
        while self.slots[place] != 0 {
            let number = ((self.slots[place] ^ tag) as usize).wrapping_sub(1);
            if number < self.len
                && self.point(number).iter().zip(point).fold(0, |differ, (a, b)| differ | a ^ b)
                    == 0
            {
                return Ok(number);
            }
            place = (place + 1) & mask;
        }
        Err(place)
    }

    fn read_ahead(&self, points: &[u64]) -> [u64; LOOKAHEAD] {
        let (mut hashes, len) = ([0; LOOKAHEAD], points.len() / self.words);
        hashes
            .iter_mut()
            .zip(points.chunks_exact(self.words))
            .for_each(|(slot, point)| *slot = hash(point));
        if self.len * self.words > 1 << 14 {
            let slot = |&hash: &u64| {
                let (place, tag) = self.place_and_tag(hash);
                (self.slots[place] ^ tag) as usize
            };
            black_box(hashes[..len].iter().map(slot).fold(0, |all, x| all ^ x));
            let first_word = |number: usize| {
                self.points[(number.wrapping_sub(1)).min(self.len - 1) * self.words]
            };
            black_box(hashes[..len].iter().map(slot).map(first_word).fold(0, |all, x| all ^ x));
        }
        hashes
    }

    /// Calls `visit(i, number)` for the i-th point of a batch, with `None` if it is absent.
    #[inline]
    pub fn find_all(&self, batch: &[u64], mut visit: impl FnMut(usize, Option<usize>)) {
        for (start, points) in (0..).step_by(LOOKAHEAD).zip(batch.chunks(LOOKAHEAD * self.words)) {
            for (i, (point, hash)) in
                points.chunks_exact(self.words).zip(self.read_ahead(points)).enumerate()
            {
                visit(start + i, self.probe(point, hash).ok());
            }
        }
    }

    pub fn find(&self, point: &[u64]) -> Option<usize> {
        self.probe(point, hash(point)).ok()
    }

    /// Adds a batch, and calls `visit(number, whether it is new)` for each point.
    #[inline]
    pub fn insert_all(&mut self, batch: &[u64], mut visit: impl FnMut(usize, bool)) {
        self.reserve(batch.len() / self.words);
        for points in batch.chunks(LOOKAHEAD * self.words) {
            for (point, hash) in points.chunks_exact(self.words).zip(self.read_ahead(points)) {
                match self.probe(point, hash) {
                    Ok(number) => visit(number, false),
                    Err(place) => {
                        self.len += 1;
                        self.slots[place] = self.place_and_tag(hash).1 | self.len as u32;
                        point.iter().for_each(|&word| self.points.push(word));
                        visit(self.len - 1, true);
                    }
                }
            }
        }
    }

    pub fn reserve(&mut self, more: usize) {
        if self.points.capacity() - self.points.len() < more * self.words {
            self.points.reserve_exact((more * self.words).max(self.points.len() / 4));
        }
        if 4 * (self.len + more) > 3 * self.slots.len() {
            self.index((4 * (self.len + more)).div_ceil(3).next_power_of_two());
        }
    }

    fn index(&mut self, slots: usize) {
        self.slots = Vec::new(); // so that the old and the new table are never both there
        (self.slots, self.bits) = (vec![0; slots], slots.ilog2());
        for (start, points) in
            (1..).step_by(LOOKAHEAD).zip(self.points.chunks(LOOKAHEAD * self.words))
        {
            let mut places = [(0, 0); LOOKAHEAD];
            places
                .iter_mut()
                .zip(points.chunks_exact(self.words))
                .for_each(|(at, point)| *at = self.place_and_tag(hash(point)));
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
        self.index(self.slots.len());
    }
}
