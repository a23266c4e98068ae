//! Row reduction modulo a working prime, one row at a time, keeping the factors L and U.

use number_theory::Modulus;

use crate::residues::inverse;

/// A residue plus this many products of residues below 2²⁸ is less than 2⁶⁴.
const DELAY: usize = 255;

/// The independent rows so far, as L·U.
pub(crate) struct Echelon {
    p: Modulus,
    pub(crate) steps: Vec<Step>,
}

/// One independent row: it is Σ `multipliers[j]`·U\[j\] + `row`/`scale`.
pub(crate) struct Step {
    pub(crate) pivot: usize,
    /// A row of U. It has 1 at the pivot, and 0 before it and at earlier pivots.
    row: Vec<u32>,
    pub(crate) multipliers: Vec<u32>,
    pub(crate) scale: u32,
}

impl Echelon {
    pub(crate) fn new(p: Modulus) -> Self {
        Self { p, steps: Vec::new() }
    }

    /// Adds a row if it is independent. If not, returns it as a combination of the rows of U.
    pub(crate) fn insert(&mut self, row: &[u32]) -> Option<Vec<u32>> {
        let p = self.p;
        let mut sums: Vec<u64> = row.iter().map(|&entry| entry.into()).collect();
        let (mut multipliers, mut pending) = (Vec::with_capacity(self.steps.len()), 0);
        for step in &self.steps {
            let multiplier = p.reduce(sums[step.pivot]);
            multipliers.push(multiplier);
            if multiplier != 0 {
                add_scaled(&mut sums[step.pivot..], &step.row[step.pivot..], p.get() - multiplier);
                pending += 1;
            }
            if pending == DELAY {
                sums.iter_mut().for_each(|sum| *sum = p.reduce(*sum).into());
                pending = 0;
            }
        }
        let mut row: Vec<u32> = sums.iter().map(|&sum| p.reduce(sum)).collect();
        let Some(pivot) = row.iter().position(|&entry| entry != 0) else {
            return Some(multipliers);
        };
        let scale = inverse(row[pivot], p);
        row.iter_mut().for_each(|entry| *entry = p.mul(*entry, scale));
        self.steps.push(Step { pivot, row, multipliers, scale });
        None
    }

    /// The x of length `width`, zero off the pivots, whose products with the rows are `targets`.
    pub(crate) fn solve(&self, targets: &[u32], width: usize) -> Vec<u32> {
        let p = self.p;
        let mut middle = Vec::with_capacity(targets.len());
        for (step, &target) in self.steps.iter().zip(targets) {
            middle.push(p.mul(p.sub(target, dot(&step.multipliers, &middle, p)), step.scale));
        }
        let mut x = vec![0; width];
        for (step, &target) in self.steps.iter().zip(&middle).rev() {
            x[step.pivot] = p.sub(target, dot(&step.row[step.pivot..], &x[step.pivot..], p));
        }
        x
    }
}

fn dot(a: &[u32], b: &[u32], p: Modulus) -> u32 {
    a.chunks(DELAY).zip(b.chunks(DELAY)).fold(0, |sum, (a, b)| {
        let products = a.iter().zip(b).map(|(&a, &b)| u64::from(a).wrapping_mul(b.into()));
        p.reduce(products.fold(sum.into(), u64::wrapping_add))
    })
}

#[allow(unsafe_code)]
fn add_scaled(sums: &mut [u64], row: &[u32], scale: u32) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn wide(sums: &mut [u64], row: &[u32], scale: u32) {
            add_scaled_portable(sums, row, scale);
        }
        // SAFETY: the one feature that the kernel enables was just detected.
        return unsafe { wide(sums, row, scale) };
    }
    add_scaled_portable(sums, row, scale);
}

#[inline(always)]
fn add_scaled_portable(sums: &mut [u64], row: &[u32], scale: u32) {
    for (sum, &entry) in sums.iter_mut().zip(row) {
        *sum = sum.wrapping_add(u64::from(entry).wrapping_mul(scale.into()));
    }
}
