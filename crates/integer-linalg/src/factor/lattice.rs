//! The knapsack lattice. Doubles guide its LLL reduction, which only makes unimodular changes; exact
//! Gram determinants decide which vectors may be dropped.

use num_bigint::BigInt;
use num_traits::One;

const LOVASZ: f64 = 0.9;
/// Slightly above one half, so that rounding cannot make size reduction cycle.
const SIZE_REDUCED: f64 = 0.51;
/// Reduction gives up after this many steps for each basis vector. It needs a few hundred.
const PATIENCE: usize = 20_000;

/// Each vector is t times a combination of the t unknowns, and then one entry for each column fed.
pub(super) struct Lattice {
    unknowns: usize,
    basis: Vec<Vec<i64>>,
}

impl Lattice {
    pub(super) fn new(unknowns: usize) -> Self {
        let unit = |i| (0..unknowns).map(|j| if i == j { unknowns as i64 } else { 0 }).collect();
        Self { unknowns, basis: (0..unknowns).map(unit).collect() }
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    pub(super) fn column(&self, unknown: usize) -> Vec<i64> {
        self.basis.iter().map(|vector| vector[unknown]).collect()
    }

    /// Adds the condition that a solution's product with `column` is small modulo `modulus`, and
    /// tells whether it was news.
    ///
    /// The entries and the modulus were rounded down, so "small" is at most 1 + t + (t/2 + 1).
    pub(super) fn feed(&mut self, column: &[i64], modulus: i64) -> bool {
        let (t, modulus) = (self.unknowns as i128, i128::from(modulus));
        let small = 2 * t + 2;
        let entry = |vector: &Vec<i64>| {
            let terms = vector.iter().zip(column).map(|(&x, &c)| i128::from(x) / t * i128::from(c));
            (terms.sum::<i128>() + modulus / 2).rem_euclid(modulus) - modulus / 2
        };
        let entries: Vec<i128> = self.basis.iter().map(entry).collect();
        if entries.iter().all(|entry| entry.abs() <= small * t) {
            return false;
        }
        self.basis.iter_mut().zip(entries).for_each(|(vector, entry)| vector.push(entry as i64));
        let width = self.basis[0].len();
        self.basis.push((1..width).map(|_| 0).chain([modulus as i64]).collect());
        self.reduce();
        self.drop_longer_than(t * t * t + (width as i128 - t) * small * small);
        true
    }

    /// Stops early, with the lattice intact, rather than overflow or cycle.
    fn reduce(&mut self) -> Option<()> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        // The Gram–Schmidt vectors of the part that is reduced, with their squared lengths.
        let mut orthogonal: Vec<(Vec<f64>, f64)> = Vec::new();
        for _ in 0..PATIENCE * self.basis.len() {
            let k = orthogonal.len();
            let mut rest: Vec<f64> = self.basis.get(k)?.iter().map(|&x| x as f64).collect();
            let (mut changed, mut last) = (false, 0.0);
            for (j, (direction, norm)) in orthogonal.iter().enumerate().rev() {
                let mut mu = dot(&rest, direction) / norm;
                if mu.abs() > SIZE_REDUCED {
                    let times = mu.round();
                    let pairs = self.basis[k].iter().zip(&self.basis[j]);
                    let difference =
                        pairs.map(|(x, y)| x.checked_sub(y.checked_mul(times as i64)?));
                    self.basis[k] = difference.collect::<Option<_>>()?;
                    rest.iter_mut().zip(&self.basis[j]).for_each(|(x, &y)| *x -= times * y as f64);
                    (mu, changed) = (mu - times, true);
                }
                rest.iter_mut().zip(direction).for_each(|(x, y)| *x -= mu * y);
                if j + 1 == k {
                    last = (LOVASZ - mu * mu) * norm;
                }
            }
            let norm = dot(&rest, &rest);
            if norm < last {
                self.basis.swap(k - 1, k);
                orthogonal.pop();
            } else if !changed {
                orthogonal.push((rest, norm));
            }
        }
        None
    }

    /// Drops final vectors whose Gram–Schmidt norms pass `bound`, as no vector within it uses them.
    fn drop_longer_than(&mut self, bound: i128) {
        let product =
            |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(&a, &b)| BigInt::from(a) * b).sum();
        let mut minors = vec![BigInt::one()];
        let mut rows: Vec<Vec<BigInt>> = Vec::new();
        for (k, vector) in self.basis.iter().enumerate() {
            let mut row: Vec<BigInt> = Vec::new();
            for j in 0..=k {
                let other = rows.get(j).unwrap_or(&row);
                let eliminate =
                    |x: BigInt, i: usize| (x * &minors[i + 1] - &row[i] * &other[i]) / &minors[i];
                let entry = (0..j).fold(product(vector, &self.basis[j]), eliminate);
                row.push(entry);
            }
            minors.extend(row.pop());
            rows.push(row);
        }
        while self.basis.len() > 1
            && minors[self.basis.len()] > &minors[self.basis.len() - 1] * bound
        {
            self.basis.pop();
        }
    }
}
