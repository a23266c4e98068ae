//! The algebra as one over ℚ with integer constants, which is what exact linear algebra works on.
//!
//! Constants in ℚ(ζ) are handled by restriction of scalars, on the basis bᵢζᵗ. Denominators are
//! cleared by a common factor D, so each matrix here is D times that of a multiplication.

use control::Control;
use integer_linalg::{NumberField, Polynomial, SparseMatrix};
use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::{BasedAlgebra, Error, MAX_TERMS};

pub(crate) struct IntegralForm {
    /// The degree of ℚ(ζ): bᵢζᵗ has the index i·`stride` + t.
    pub(crate) stride: usize,
    /// The factor D.
    pub(crate) scale: BigInt,
    /// For each left factor i, the triples (j, k, D·λᵢⱼₖ).
    pub(crate) products: Vec<Vec<(usize, usize, BigInt)>>,
    /// The coordinates of the identity.
    pub(crate) one: Vec<BigInt>,
}

impl IntegralForm {
    pub(crate) fn new(algebra: &BasedAlgebra, control: &Control) -> Result<Self, Error> {
        let n = algebra.conductor() as usize;
        let stride = number_theory::phi(n as u64) as usize;
        let terms: usize = algebra.basis().map(|k| algebra.terms(k).len()).sum();
        if stride.saturating_pow(3).saturating_mul(terms) > MAX_TERMS {
            return Err(Error::Limit {
                what: "structure constants over the rationals",
                limit: MAX_TERMS,
            });
        }
        let (field, scale) =
            (NumberField::new(cyclotomic_polynomial(n), control)?, algebra.denominator());
        let mut products = vec![Vec::new(); algebra.rank() * stride];
        for ([i, j, k], value) in algebra.constants() {
            if let Some(word) = value.to_i64().filter(|_| n == 1) {
                products[i].push((j, k, &scale * word));
                continue;
            }
            let (step, factor) = (n / value.conductor() as usize, &scale / value.denominator());
            for (s, t) in (0..stride).flat_map(|s| (0..stride).map(move |t| (s, t))) {
                let mut dense = vec![BigInt::zero(); n];
                value
                    .numerators()
                    .for_each(|(e, c)| dense[(e as usize * step + s + t) % n] = c * &factor);
                let reduced = field.reduce(&Polynomial::new(dense));
                let terms = reduced.coefficients().iter().enumerate().filter(|(_, c)| !c.is_zero());
                products[i * stride + s]
                    .extend(terms.map(|(u, c)| (j * stride + t, k * stride + u, c.clone())));
            }
        }
        let mut one = vec![BigInt::zero(); products.len()];
        algebra.identity().iter().for_each(|&e| one[e as usize * stride] = BigInt::one());
        Ok(Self { stride, scale, products, one })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.products.len()
    }

    /// The quadruples (i, j, k, D·λᵢⱼₖ).
    pub(crate) fn terms(&self) -> impl Iterator<Item = (usize, usize, usize, &BigInt)> {
        let rows = self.products.iter().enumerate();
        rows.flat_map(|(i, row)| row.iter().map(move |(j, k, c)| (i, *j, *k, c)))
    }

    /// The matrix of y ↦ D·x·y, where x is the sum of the given multiples of basis elements.
    pub(crate) fn left<'a>(
        &self,
        x: impl IntoIterator<Item = (usize, &'a BigInt)>,
    ) -> Result<SparseMatrix, Error> {
        let entries = x
            .into_iter()
            .flat_map(|(i, a)| self.products[i].iter().map(move |(j, k, c)| (*k, *j, a * c)));
        Ok(SparseMatrix::new(self.dimension(), entries)?)
    }
}

fn cyclotomic_polynomial(n: usize) -> Polynomial {
    let mut known: Vec<(usize, Polynomial)> = Vec::new();
    for d in (1..=n).filter(|&d| n.is_multiple_of(d)) {
        let all = Polynomial::new((0..=d).map(|i| i32::from(i == d) - i32::from(i == 0)));
        let earlier = known.iter().filter(|(e, _)| d.is_multiple_of(*e));
        known.push((d, earlier.fold(all, |rest, (_, f)| rest.divided_by(f).unwrap_or(rest))));
    }
    known.pop().unwrap_or_default().1
}
