//! Bit sets of one width, stored end to end and numbered.

use hashbrown::HashTable;
use perm_group::canon::mix;

/// The members of a bit set, in ascending order.
pub(crate) fn members(set: &[u64]) -> impl Iterator<Item = u32> {
    (0..).zip(set).flat_map(|(place, &word)| bits(word).map(move |bit| 64 * place + bit as u32))
}

pub(crate) fn bits(mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

pub(crate) fn contains(set: &[u64], element: u32) -> bool {
    set[element as usize / 64] >> (element % 64) & 1 == 1
}

pub(crate) fn fill(set: &mut [u64], elements: impl IntoIterator<Item = u32>) {
    set.fill(0);
    elements.into_iter().for_each(|element| set[element as usize / 64] |= 1 << (element % 64));
}

fn hash(set: &[u64]) -> u64 {
    set.iter().fold(0, |hash, &word| mix(hash ^ word))
}

/// Distinct sets, numbered in the order of insertion.
pub(crate) struct SetTable {
    words: usize,
    data: Vec<u64>,
    index: HashTable<u32>,
}

impl SetTable {
    pub(crate) fn new(words: usize) -> Self {
        Self { words, data: Vec::new(), index: HashTable::new() }
    }

    pub(crate) fn words(&self) -> usize {
        self.words
    }

    pub(crate) fn len(&self) -> usize {
        self.index.len()
    }

    pub(crate) fn get(&self, number: u32) -> &[u64] {
        &self.data[number as usize * self.words..][..self.words]
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &[u64]> {
        self.data.chunks_exact(self.words)
    }

    pub(crate) fn find(&self, set: &[u64]) -> Option<u32> {
        self.index.find(hash(set), |&number| self.get(number).iter().eq(set)).copied()
    }

    /// The same sets, numbered in ascending order.
    pub(crate) fn sorted(self) -> Self {
        let Self { words, data, index } = self;
        drop(index);
        let mut sets: Vec<(u64, &[u64])> =
            data.chunks_exact(words).map(|set| (set[0], set)).collect();
        sets.sort_unstable();
        let mut table = Self {
            words,
            data: Vec::with_capacity(data.len()),
            index: HashTable::with_capacity(sets.len()),
        };
        sets.into_iter().for_each(|(_, set)| table.push(set));
        table
    }

    fn push(&mut self, set: &[u64]) {
        let (number, words) = (self.len() as u32, self.words);
        self.data.extend_from_slice(set);
        let rehash = |&number: &u32| hash(&self.data[number as usize * words..][..words]);
        self.index.insert_unique(hash(set), number, rehash);
    }

    /// Adds a set, and tells whether it is new.
    pub(crate) fn insert(&mut self, set: &[u64]) -> bool {
        let is_new = self.find(set).is_none();
        if is_new {
            self.push(set);
        }
        is_new
    }
}
