//! Partitions, and the characters of the symmetric groups by the rule of Murnaghan and Nakayama.

use foldhash::HashMap;
use num_bigint::BigUint;

/// The partitions of n with their parts descending, in lexicographic order from (1, ..., 1) up.
pub(crate) fn partitions(n: usize) -> Vec<Vec<usize>> {
    bounded(n, n)
}

fn bounded(n: usize, largest: usize) -> Vec<Vec<usize>> {
    if n == 0 {
        return vec![Vec::new()];
    }
    let starting_with = |first: usize| {
        bounded(n - first, first).into_iter().map(move |rest| [vec![first], rest].concat())
    };
    (1..=largest.min(n)).flat_map(starting_with).collect()
}

/// The order of the centralizer of a permutation of this cycle type.
pub(crate) fn centralizer_order(cycles: &[usize]) -> BigUint {
    let runs = cycles.chunk_by(usize::eq);
    runs.flat_map(|run| (1..=run.len()).map(|count| BigUint::from(count * run[0]))).product()
}

/// Values of the irreducible characters of symmetric groups of degree up to 32, on one cycle type.
pub(crate) struct SymmetricColumn<'a> {
    cycles: &'a [usize],
    known: HashMap<(u64, usize), i64>,
}

impl<'a> SymmetricColumn<'a> {
    pub fn new(cycles: &'a [usize]) -> Self {
        Self { cycles, known: HashMap::default() }
    }

    pub fn value(&mut self, shape: &[usize]) -> i64 {
        let beads = shape.iter().rev().enumerate().map(|(i, part)| 1 << (part + i)).sum();
        self.strip(beads, 0)
    }

    /// Removing a rim hook of length h moves a bead down by h, with a sign for each bead passed.
    fn strip(&mut self, beads: u64, done: usize) -> i64 {
        let Some(&hook) = self.cycles.get(done) else { return 1 };
        let beads = beads >> beads.trailing_ones();
        if let Some(&value) = self.known.get(&(beads, done)) {
            return value;
        }
        let gaps = beads >> hook & !beads;
        let mut value = 0;
        for gap in (0..u64::BITS).filter(|gap| gaps >> gap & 1 == 1) {
            let passed = (beads >> gap & ((1 << hook) - 1)).count_ones();
            value +=
                (-1i64).pow(passed) * self.strip(beads ^ 1 << gap ^ 1 << gap << hook, done + 1);
        }
        self.known.insert((beads, done), value);
        value
    }
}
