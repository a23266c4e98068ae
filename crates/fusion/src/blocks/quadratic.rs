//! The zeros of a quadratic polynomial modulo 2¹⁶ in variables that are 0 or 1.
//!
//! A table holds the values at all settings of the first few variables. The others run through a Gray
//! code, and each of its steps adds one precomputed row to the table, in vector instructions.

use crate::sets::bits;

/// The most variables.
pub(crate) const VARIABLES: usize = 64;

/// The variables of the table, whose 512 bytes fit in the vector registers.
const LOW: usize = 8;
const LANES: usize = 1 << LOW;

type Table = [u16; LANES];
type Row = [u16; VARIABLES];

/// The polynomial c + Σ `rows[a][b]`·xₐx_b over a ≤ b. The rows are kept symmetric.
#[derive(Clone, Debug)]
pub(crate) struct Quadratic {
    pub(crate) constant: u16,
    rows: Vec<Row>,
}

impl Quadratic {
    pub(crate) fn zero(variables: usize) -> Self {
        Self { constant: 0, rows: vec![[0; VARIABLES]; variables] }
    }

    pub(crate) fn add_term(&mut self, a: usize, b: usize, coefficient: u16) {
        let sum = self.rows[a][b].wrapping_add(coefficient);
        (self.rows[a][b], self.rows[b][a]) = (sum, sum);
    }

    /// Adds `scale`·(f − g), for f and g with no constant term.
    pub(crate) fn add_difference(&mut self, scale: u16, f: &Self, g: &Self) {
        let terms = f.rows.as_flattened().iter().zip(g.rows.as_flattened());
        for (sum, (&f, &g)) in self.rows.as_flattened_mut().iter_mut().zip(terms) {
            *sum = sum.wrapping_add(scale.wrapping_mul(f.wrapping_sub(g)));
        }
    }

    /// Visits each zero that has the variables of `ones` set, and no others outside `free`.
    #[allow(unsafe_code)]
    pub(crate) fn zeros(&self, ones: u64, free: u64, visit: &mut dyn FnMut(u64)) {
        #[cfg(target_arch = "x86_64")]
        {
            #[target_feature(enable = "avx512bw")]
            fn widest(f: &Quadratic, ones: u64, free: u64, visit: &mut dyn FnMut(u64)) {
                f.zeros_portable(ones, free, visit);
            }
            #[target_feature(enable = "avx2")]
            fn wide(f: &Quadratic, ones: u64, free: u64, visit: &mut dyn FnMut(u64)) {
                f.zeros_portable(ones, free, visit);
            }
            if is_x86_feature_detected!("avx512bw") {
                // SAFETY: the one feature that the kernel enables was just detected.
                return unsafe { widest(self, ones, free, visit) };
            }
            if is_x86_feature_detected!("avx2") {
                // SAFETY: the one feature that the kernel enables was just detected.
                return unsafe { wide(self, ones, free, visit) };
            }
        }
        self.zeros_portable(ones, free, visit);
    }

    #[inline(always)]
    fn zeros_portable(&self, mut ones: u64, free: u64, visit: &mut dyn FnMut(u64)) {
        // The value at `ones`, and for each variable the change if it alone is set as well.
        let (mut value, mut slopes) = (self.constant, [0u16; VARIABLES]);
        self.rows.iter().enumerate().for_each(|(a, row)| slopes[a] = row[a]);
        for a in bits(ones) {
            value = value.wrapping_add(slopes[a]);
            add(&mut slopes, &self.rows[a], 1);
        }
        let variables: Vec<usize> = bits(free).collect();
        let (low, high) = variables.split_at(variables.len().min(LOW));
        let mut table: Table = [0; LANES];
        for (place, &a) in low.iter().enumerate() {
            let cross = subset_sums(&self.rows[a], &low[..place]);
            for lane in 0..1 << place {
                table[lane + (1 << place)] =
                    table[lane].wrapping_add(cross[lane]).wrapping_add(slopes[a]);
            }
        }
        let steps: Vec<Table> = high.iter().map(|&a| subset_sums(&self.rows[a], low)).collect();
        let mut step = 0u64;
        loop {
            let target = value.wrapping_neg();
            if table.iter().fold(false, |found, &entry| found | (entry == target)) {
                report(&table[..1 << low.len()], target, ones, low, visit);
            }
            step += 1;
            let place = step.trailing_zeros() as usize;
            let Some(&a) = high.get(place) else { return };
            ones ^= 1 << a;
            let sign = if ones >> a & 1 == 1 { 1 } else { u16::MAX };
            // A variable's own slope must not count the variable itself.
            let slope = slopes[a];
            value = value.wrapping_add(slope.wrapping_mul(sign));
            add(&mut slopes, &self.rows[a], sign);
            slopes[a] = slope;
            add(&mut table, &steps[place], sign);
        }
    }
}

#[inline(always)]
fn add<const N: usize>(sum: &mut [u16; N], row: &[u16; N], sign: u16) {
    for i in 0..N {
        sum[i] = sum[i].wrapping_add(row[i].wrapping_mul(sign));
    }
}

/// For each subset of `variables`, the sum of their entries.
#[inline(always)]
fn subset_sums(row: &Row, variables: &[usize]) -> Table {
    let mut sums: Table = [0; LANES];
    for (place, &a) in variables.iter().enumerate() {
        let (done, rest) = sums.split_at_mut(1 << place);
        rest.iter_mut().zip(&*done).for_each(|(sum, without)| *sum = without.wrapping_add(row[a]));
    }
    sums
}

#[inline(always)]
fn report(table: &[u16], target: u16, ones: u64, low: &[usize], visit: &mut dyn FnMut(u64)) {
    for (start, chunk) in (0..).step_by(32).zip(table.chunks(32)) {
        let hits = chunk
            .iter()
            .enumerate()
            .fold(0u32, |hits, (i, &entry)| hits | u32::from(entry == target) << i);
        for lane in bits(hits.into()) {
            visit(bits((start + lane) as u64).fold(ones, |ones, place| ones | 1 << low[place]));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kernels_agree_with_plain_evaluation() {
        let mut rng = control::Rng::new(1);
        for _ in 0..200 {
            let mut f = Quadratic::zero(16);
            (0..60).for_each(|_| {
                f.add_term(rng.index(16), rng.index(16), (rng.index(5) as u16).wrapping_sub(2))
            });
            let free = rng.below(1 << 16) | rng.below(1 << 16);
            let ones = rng.below(1 << 16) & !free;
            let terms = |x: u64| bits(x).flat_map(move |a| bits(x >> a << a).map(move |b| (a, b)));
            let is_zero =
                |&x: &u64| terms(x).fold(0u16, |sum, (a, b)| sum.wrapping_add(f.rows[a][b])) == 0;
            let expected: Vec<u64> =
                (0..1 << 16).filter(|x| x & !free == ones).filter(is_zero).collect();
            for kernel in [Quadratic::zeros, Quadratic::zeros_portable] {
                let mut found = Vec::new();
                kernel(&f, ones, free, &mut |x| found.push(x));
                found.sort_unstable();
                assert_eq!(found, expected);
            }
        }
    }
}
