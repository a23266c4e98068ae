//! Landmarks of a matrix action that can be seen without moving a point.
//!
//! For a fixed random matrix F with few columns, a point of k rows W is a landmark if WF has rank below
//! k. That does not depend on the basis, and with more columns it is rarer. Since (Wg)F = W(gF), one
//! product by the columns of all the gF tests 64 elements g. These columns are ordered so that an entry
//! of WgF, for all g, is a run of words; over GF(2) an elimination then does all 64 at once.

use control::Rng;
use finite_linalg::{Field, Matrix, Prepared};

use crate::Result;

/// The elements that are tested together.
pub(crate) const WIDTH: usize = 64;

/// In larger fields even one column makes landmarks too rare.
const MAX_FIELD: u32 = 64;

/// The most rows and columns of WF that are eliminated.
const MAX_ROWS: usize = 12;
const MAX_COLUMNS: usize = 32;

pub(super) struct Probes {
    prepared: Prepared,
    /// The shape of WF.
    rows: usize,
    columns: usize,
    elements: usize,
}

impl Probes {
    /// About one point in 2^`rarity` is a landmark. `None` if the test would not be quick.
    pub fn new(field: &Field, rows: usize, elements: &[Matrix], rarity: u32) -> Option<Self> {
        let (q, n) = (field.order(), elements.first()?.rows());
        let columns = match rows {
            1 if q <= MAX_FIELD => {
                (f64::from(rarity) / f64::from(q).log2()).round().max(1.0) as usize
            }
            2..=MAX_ROWS if q == 2 => rows + rarity as usize,
            _ => return None,
        };
        if elements.len() > WIDTH || columns > MAX_COLUMNS {
            return None;
        }
        // Row by row, so that the columns for one rarity begin those for the next.
        let mut rng = Rng::new(0);
        let entry = |_, _| rng.below(q.into()) as u32;
        let forms = Matrix::from_fn(field, columns, n, entry).ok()?.transpose();
        let images: Vec<_> = elements.iter().map(|g| g.mul(&forms).ok()).collect::<Option<_>>()?;
        let entry = |i: usize, j: usize| {
            images.get(j % WIDTH).and_then(|image| image.get(i, j / WIDTH)).unwrap_or(0)
        };
        let prepared = Prepared::new(&Matrix::from_fn(field, n, columns * WIDTH, entry).ok()?);
        Some(Self { prepared, rows, columns, elements: elements.len() })
    }

    /// Appends, for each point, the number of the first element that takes it to a landmark.
    pub fn first_hits(&self, points: &Matrix, hits: &mut Vec<usize>) -> Result<()> {
        let values = self.prepared.apply(points)?;
        let entries = values.packed().chunks_exact(values.row_words());
        let first = |lane: u32| self.elements.min(lane as usize);
        match (self.rows, points.field().characteristic()) {
            (1, 2) => hits.extend(entries.map(|words| first(first_zero::<1>(words)))),
            (1, 3) => hits.extend(entries.map(|words| first(first_zero::<2>(words)))),
            (1, _) => hits.extend(entries.map(|words| first(first_zero::<8>(words)))),
            _ => self.first_singular(values.packed(), |lane| hits.push(first(lane))),
        }
        Ok(())
    }

    /// Eliminates over GF(2), with a bit for each element and a lane of a vector for each of some points.
    fn first_singular(&self, entries: &[u64], mut found: impl FnMut(u32)) {
        const LANES: usize = 8;
        let (columns, area) = (self.columns, self.rows * self.columns);
        let (mut all, mut leads) = (vec![[0u64; LANES]; area], vec![[0u64; LANES]; columns]);
        for group in entries.chunks(LANES * area) {
            for (lane, point) in (0..LANES).zip(group.chunks_exact(area)) {
                all.iter_mut().zip(point).for_each(|(entry, &word)| entry[lane] = word);
            }
            let (mut rest, mut full) = (&mut all[..], [u64::MAX; LANES]);
            while let Some((pivot, below)) = rest.split_at_mut_checked(columns) {
                let mut seen = [0; LANES];
                for (lead, &entry) in leads.iter_mut().zip(&*pivot) {
                    *lead = lanes(entry, seen, |entry, seen| entry & !seen);
                    seen = lanes(seen, entry, |seen, entry| seen | entry);
                }
                full = lanes(full, seen, |full, seen| full & seen);
                for row in below.chunks_exact_mut(columns) {
                    let factor =
                        row.iter().zip(&leads).fold([0; LANES], |factor, (&entry, &lead)| {
                            lanes(factor, lanes(entry, lead, |a, b| a & b), |a, b| a | b)
                        });
                    for (entry, &above) in row.iter_mut().zip(&*pivot) {
                        *entry = lanes(*entry, lanes(above, factor, |a, b| a & b), |a, b| a ^ b);
                    }
                }
                rest = below;
            }
            full[..group.len() / area].iter().for_each(|full| found(full.trailing_ones()));
        }
    }
}

#[inline(always)]
fn lanes<const N: usize>(a: [u64; N], b: [u64; N], each: impl Fn(u64, u64) -> u64) -> [u64; N] {
    std::array::from_fn(|i| each(a[i], b[i]))
}

/// The first of [`WIDTH`] lanes, of BITS bits each, that is zero in all runs of words.
#[inline(always)]
fn first_zero<const BITS: usize>(words: &[u64]) -> u32 {
    let runs = words.as_chunks::<BITS>().0;
    let any = runs.iter().fold([0; BITS], |any, &run| lanes(any, run, |a, b| a | b));
    let low = u64::MAX / ((1 << BITS) - 1);
    // A borrow can flag a lane only above one that is zero.
    let zeros = |word: u64| match BITS {
        1 => !word,
        _ => word.wrapping_sub(low) & !word & low << (BITS - 1),
    };
    let before = |later: u32, &word: &u64| match zeros(word).trailing_zeros() {
        64 => 64 + later,
        bit => bit,
    };
    any.iter().rev().fold(0, before) / BITS as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_hit_is_the_first_image_of_low_rank() {
        let mut rng = Rng::new(1);
        for (q, k) in [(2, 1), (3, 1), (4, 1), (5, 1), (9, 1), (49, 1), (2, 2), (2, 5)] {
            let field = Field::new(q).unwrap();
            let mut random = |rows| Matrix::random(&field, rows, 40, &mut rng).unwrap();
            let (elements, points) = ([(); 50].map(|()| random(40)), random(21 * k));
            let (probes, mut hits) = (Probes::new(&field, k, &elements, 5).unwrap(), Vec::new());
            probes.first_hits(&points, &mut hits).unwrap();
            let mut rng = Rng::new(0);
            let forms = Matrix::from_fn(&field, probes.columns, 40, |_, _| rng.below(q) as u32);
            let forms = forms.unwrap().transpose();
            let first = |i: usize| {
                let point = points.submatrix(i * k..(i + 1) * k, 0..40).unwrap();
                let is_low = |g: &Matrix| point.mul(g).unwrap().mul(&forms).unwrap().rank() < k;
                elements.iter().position(is_low).unwrap_or(50)
            };
            assert_eq!(hits, (0..21).map(first).collect::<Vec<_>>(), "GF({q}), {k} rows");
        }
    }
}
