//! The test that a fusion shrinks no class multiplication coefficient.
//!
//! The number N of triples (x, y, z) from three classes with xyz = 1 does not depend on their order, and
//! the coefficients are N over each of the three class sizes. So one sum Σ χ(x)χ(y)χ(z)/χ(1) serves all
//! the orderings of a triple. With the first class fixed these sums are a product of matrices, taken in
//! floating point with an error bound; the few triples that this leaves in doubt are computed exactly.

use std::rc::Rc;

use character_table::numeric::{Approximations, Matrix, float, tolerance};
use character_table::{CharacterTable, StructureConstants};
use control::Control;
use num_bigint::BigUint;

use crate::explain::galois_violation;
use crate::{Error, Violation};

/// The most bounds that each table keeps from one map to the next: 256 MB.
const MAX_KEPT: usize = 1 << 25;
/// Covers the rounding in the few operations that follow a bound.
const MARGIN: f64 = 1.0 + 1e-13;

/// Bounds on N for the triples of some classes of one table.
struct Triples<'a> {
    table: &'a CharacterTable,
    exact: StructureConstants<'a>,
    inverses: Vec<usize>,
    classes: Vec<usize>,
    sizes: Vec<f64>,
    /// The characters with a value that is not real.
    complex: Vec<usize>,
    /// A row for each class: the real parts of the values, and then the imaginary parts of those characters.
    values: Matrix,
    transposed: Matrix,
    squared_sizes: Matrix,
    lengths: Vec<f64>,
    inverse_degrees: Vec<f64>,
    kept: Vec<Option<Rc<Matrix>>>,
    kept_entries: usize,
}

impl<'a> Triples<'a> {
    fn new(table: &'a CharacterTable, classes: Vec<usize>) -> Result<Self, Error> {
        let (k, floats) = (table.class_count(), Approximations::new(table));
        let complex: Vec<usize> =
            (0..k).filter(|&chi| classes.iter().any(|&c| floats.at(chi, c).im != 0.0)).collect();
        let values = Matrix::from_fn(classes.len(), k + complex.len(), |place, chi| {
            match chi.checked_sub(k) {
                None => floats.at(chi, classes[place]).re,
                Some(later) => floats.at(complex[later], classes[place]).im,
            }
        });
        Ok(Self {
            table,
            exact: table.structure_constants()?,
            inverses: table.inverse_classes(),
            sizes: classes.iter().map(|&class| float(&table.class_sizes()[class])).collect(),
            transposed: Matrix::from_fn(k + complex.len(), classes.len(), |chi, place| {
                values.row(place)[chi]
            }),
            squared_sizes: Matrix::from_fn(classes.len(), k, |place, chi| {
                floats.at(chi, classes[place]).size.powi(2)
            }),
            lengths: classes.iter().map(|&class| floats.column_length(class)).collect(),
            inverse_degrees: floats.column(0).map(|degree| degree.re.recip()).collect(),
            kept: vec![None; classes.len()],
            kept_entries: 0,
            complex,
            values,
            classes,
        })
    }

    /// At row j − `start` and column l ≥ j, a bound on N(i, j, l): from above for the `sign` 1, and from below for −1.
    fn bounds(&mut self, i: usize, start: usize, sign: f64) -> Rc<Matrix> {
        if let Some(kept) = &self.kept[i] {
            return kept.clone();
        }
        let (k, count) = (self.inverse_degrees.len(), self.classes.len());
        let degree =
            |chi: usize| self.inverse_degrees[if chi < k { chi } else { self.complex[chi - k] }];
        let first: Vec<f64> =
            self.values.row(i).iter().enumerate().map(|(chi, x)| x * degree(chi)).collect();
        let first_sizes: Vec<f64> =
            (0..k).map(|chi| self.squared_sizes.row(i)[chi] * degree(chi).powi(2)).collect();
        let mut pairs = Matrix::zero(count - start, first.len());
        for j in start..count {
            let (line, second) = (pairs.row_mut(j - start), self.values.row(j));
            line.iter_mut().zip(&first).zip(second).for_each(|((out, x), y)| *out = x * y);
            for (im, &re) in (k..).zip(&self.complex) {
                line[re] -= line[im];
                line[im] = -(first[re] * second[im] + first[im] * second[re]);
            }
        }
        let mut bounds = pairs.times_above(&self.transposed, Some(start));
        let share = self.sizes[i] / float(self.table.order());
        for j in start..count {
            let error = sign
                * 2.0
                * tolerance(first.len())
                * dot(&first_sizes, self.squared_sizes.row(j)).sqrt();
            let scale = share * self.sizes[j];
            for ((entry, length), size) in
                bounds.row_mut(j - start).iter_mut().zip(&self.lengths).zip(&self.sizes).skip(j)
            {
                *entry = (*entry + error * length) * scale * size;
            }
        }
        let bounds = Rc::new(bounds);
        self.kept_entries += (count - start) * count;
        self.kept[i] = Some(bounds.clone()).filter(|_| self.kept_entries <= MAX_KEPT);
        bounds
    }

    fn count(&mut self, places: [usize; 3]) -> Result<BigUint, Error> {
        let [x, y, z] = places.map(|place| self.classes[place]);
        Ok(self.exact.coefficient(x, y, self.inverses[z])? * &self.table.class_sizes()[z])
    }

    fn size(&self, place: usize) -> &BigUint {
        &self.table.class_sizes()[self.classes[place]]
    }
}

/// Eight sums at once, which the compiler can keep in vector registers.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let sums = a
        .iter()
        .zip(b)
        .fold([0.0; 8], |sums, (x, y)| std::array::from_fn(|i| sums[i] + x[i] * y[i]));
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(|(x, y)| x * y)).sum()
}

/// Compares the coefficients of a table with those of a larger one, under any number of maps.
pub(crate) struct Comparison<'a> {
    /// All its classes, the small ones first: they exclude most maps, and have the smallest errors there.
    inner: Triples<'a>,
    outer: Triples<'a>,
    /// If given, a triple counts only if it has one of these classes.
    chosen: Option<Vec<usize>>,
}

impl<'a> Comparison<'a> {
    /// `images` holds every class that a map will reach.
    pub fn new(
        source: &'a CharacterTable,
        target: &'a CharacterTable,
        mut images: Vec<usize>,
    ) -> Result<Self, Error> {
        let mut families = source.galois_families().to_vec();
        families.sort_by_key(|family| &source.class_sizes()[family[0]]);
        images.sort_unstable();
        images.dedup();
        Ok(Self {
            inner: Triples::new(source, families.concat())?,
            outer: Triples::new(target, images)?,
            chosen: None,
        })
    }

    pub fn test_only_at(&mut self, classes: &[usize]) {
        self.chosen = Some(classes.to_vec());
    }

    /// A coefficient that `map` shrinks. It costs about k⁴/6 multiplications for k classes, once.
    pub fn violation(
        &mut self,
        map: &[usize],
        control: &Control,
    ) -> Result<Option<Violation>, Error> {
        let (source, count) = (self.inner.table, map.len());
        let place =
            |&class: &usize| self.outer.classes.partition_point(|&image| image < map[class]);
        let images: Vec<usize> = self.inner.classes.iter().map(place).collect();
        let ratio = |j: usize| MARGIN * self.outer.sizes[images[j]] / self.inner.sizes[j];
        let ratios: Vec<f64> = (0..count).map(ratio).collect();
        // Conjugate triples have equal coefficients, so the first class need only be first in its family.
        let is_symmetric =
            self.chosen.is_none() && galois_violation(source, self.outer.table, map).is_none();
        let mut is_needed = vec![!is_symmetric; count];
        source.galois_families().iter().for_each(|family| is_needed[family[0]] = true);
        let stage = control.stage("structure constants", Some(count as u64));
        for i in 0..count {
            stage.advance(1)?;
            if !is_needed[self.inner.classes[i]] {
                continue;
            }
            let (needed, available) =
                (self.inner.bounds(i, i, 1.0), self.outer.bounds(images[i], 0, -1.0));
            for j in i..count {
                let (needed, ratio) = (needed.row(j - i), ratios[i].max(ratios[j]));
                for l in j..count {
                    let most = needed[l];
                    if most * MARGIN < self.inner.sizes[l] {
                        continue;
                    }
                    let least = available.row(images[j].min(images[l]))[images[j].max(images[l])];
                    if least >= most * ratio && least >= most * ratios[l] {
                        continue;
                    }
                    if let Some(violation) = self.look_closely([i, j, l], &images, most, least)? {
                        return Ok(Some(violation));
                    }
                }
            }
        }
        Ok(None)
    }

    /// Rounds the bounds on N to integer coefficients, and computes these if that is not enough.
    fn look_closely(
        &mut self,
        triple: [usize; 3],
        images: &[usize],
        most: f64,
        least: f64,
    ) -> Result<Option<Violation>, Error> {
        let (inner, outer) = (&mut self.inner, &mut self.outer);
        let fits = |&x: &usize| {
            (most * MARGIN / inner.sizes[x]).floor()
                <= (least / MARGIN / outer.sizes[images[x]]).ceil()
        };
        let is_left_out =
            |chosen: &Vec<usize>| triple.iter().all(|&x| !chosen.contains(&inner.classes[x]));
        if triple.iter().all(fits) || self.chosen.as_ref().is_some_and(is_left_out) {
            return Ok(None);
        }
        let needed = inner.count(triple)?;
        if needed == BigUint::ZERO {
            return Ok(None);
        }
        let available = outer.count(triple.map(|x| images[x]))?;
        let shrinks = |&last: &usize| {
            &needed * outer.size(images[triple[last]]) > &available * inner.size(triple[last])
        };
        Ok((0..3).rev().find(shrinks).map(|last| {
            let [x, y, z] = [1, 2, 0].map(|step| inner.classes[triple[(last + step) % 3]]);
            Violation::StructureConstant {
                classes: [x, y, inner.inverses[z]],
                inner: &needed / inner.size(triple[last]),
                outer: &available / outer.size(images[triple[last]]),
            }
        }))
    }
}
