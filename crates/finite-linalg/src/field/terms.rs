//! Formulas that multiply two elements of F = GF(pᵏ) with few products over GF(p).
//!
//! Each writes ab as Σ w·L(a)·L(b), with linear forms L in the digits and weights w in F. Only the forms
//! are constructed. The weights are the solution of a linear system, so the formula proves itself.
//!
//! Let F have degree n over a subfield K, and read its elements as polynomials in z over K. Their
//! product is fixed by its residues modulo *places* whose degrees sum to 2n − 1. A point of K, or ∞,
//! costs one product over K, and an irreducible quadratic costs three. Every linear form on F is
//! a ↦ φ(ca) for one c, where φ is the top digit. Up to a change of a by a constant factor, the residue
//! theorem makes the value at ∞ that of c = 1, and the residue modulo m that of the c in K\[z\]/m(z)
//! with no polynomial part. A formula for K, in the same terms, multiplies each c by its own.
//!
//! This gives 3, 6, 9, 15, 24 and 60 terms for GF(2ᵏ) with k = 2, 3, 4, 6, 8 and 16. Karatsuba's rule is
//! used where it is as short, for its forms have fewer digits, and where there are too few places.

use std::iter::{once, zip};

use super::Field;

/// One term w·L(a)·L(b), as the nonzero digits of L and of w with their places.
pub(crate) struct Term {
    pub form: Vec<(usize, u32)>,
    pub weight: Vec<(usize, u32)>,
}

/// The coefficients of a linear form.
type Form = Vec<u32>;

pub(super) fn terms(field: &Field) -> Vec<Term> {
    let k = field.degree();
    let mut candidates = vec![karatsuba(k as usize)];
    candidates
        .extend(multipliers(field, k).map(|all| all.iter().map(|&c| form(field, c)).collect()));
    let formulas = candidates.iter().filter_map(|forms| weigh(field, forms));
    formulas.min_by_key(Vec::len).expect("Karatsuba's rule holds over every field")
}

/// With a = a₀ + ya₁, the forms for a₀, for a₁ and for a₀ + a₁. Some may be equal.
fn karatsuba(n: usize) -> Vec<Form> {
    if n == 1 {
        return vec![vec![1]];
    }
    let (half, zeros) = (n.div_ceil(2), vec![0; n]);
    let join = |low: &[u32], high: &[u32]| [&low[..half], &high[..n - half]].concat();
    let (low, high) = (karatsuba(half), karatsuba(n - half));
    let with_low = low.iter().flat_map(|form| [join(form, &zeros), join(form, form)]);
    with_low.chain(high.iter().map(|form| join(&zeros, form))).collect()
}

/// The form a ↦ φ(ca).
fn form(field: &Field, c: u32) -> Form {
    let p = field.characteristic();
    (0..field.degree()).map(|i| field.mul(c, p.pow(i)) / (field.order() / p)).collect()
}

/// The c of the shortest formula by places for the subfield of this degree.
fn multipliers(field: &Field, degree: u32) -> Option<Vec<u32>> {
    if degree == 1 {
        return Some(vec![1]);
    }
    let over = |below: u32| {
        let (outer, inner) = (places(field, degree, below)?, multipliers(field, below)?);
        Some(outer.iter().flat_map(|&c| inner.iter().map(move |&d| field.mul(c, d))).collect())
    };
    (1..degree).filter(|&below| degree.is_multiple_of(below)).filter_map(over).min_by_key(Vec::len)
}

/// The c for one subfield over another, of these degrees, if that has places enough.
fn places(field: &Field, degree: u32, below: u32) -> Option<Vec<u32>> {
    let size = |degree: u32| field.characteristic().pow(degree);
    let root =
        |degree| field.pow(field.generator(), ((field.order() - 1) / (size(degree) - 1)).into());
    let (z, needed) = (root(degree), (2 * degree / below - 1) as usize);
    let units = (0..size(below) - 1).map(|i| field.pow(root(below), i.into()));
    let scalars: Vec<u32> = once(0).chain(units).collect();

    let quadratics = needed.saturating_sub(scalars.len() + 1).div_ceil(2);
    let points = scalars.iter().map(|&t| field.invert(field.sub(z, t)));
    let mut all: Vec<u32> = once(1).chain(points).take(needed - 2 * quadratics).collect();
    let value = |(s, t): (u32, u32), x: u32| field.add(field.mul(x, field.add(x, s)), t);
    let monic = scalars.iter().flat_map(|&s| scalars.iter().map(move |&t| (s, t)));
    let irreducible = monic.filter(|&m| scalars.iter().all(|&x| value(m, x) != 0));
    for m in irreducible.take(quadratics) {
        let c = field.inv(value(m, z))?;
        all.extend([1, z, field.add(z, 1)].map(|numerator| field.mul(numerator, c)));
    }
    (all.len() == needed + quadratics).then_some(all)
}

/// Solves Σ w·L(zⁱ)·L(zʲ) = zⁱ⁺ʲ for the weights, and keeps the forms that are needed.
fn weigh(field: &Field, forms: &[Form]) -> Option<Vec<Term>> {
    let (k, count) = (field.degree() as usize, forms.len());
    let equation = |(i, j): (usize, usize)| -> Vec<u16> {
        let products = forms.iter().map(|form| field.mul(form[i], form[j]));
        products.chain([field.pow(field.generator(), (i + j) as u64)]).map(|x| x as u16).collect()
    };
    let mut echelon: Vec<(usize, Vec<u16>)> = Vec::new();
    for mut row in (0..k).flat_map(|j| (0..=j).map(move |i| (i, j))).map(equation) {
        for (pivot, known) in &echelon {
            let c = field.mul(row[*pivot].into(), field.invert(known[*pivot].into()));
            field.add_scaled_elements(&mut row, field.neg(c), known);
        }
        match row.iter().position(|&x| x != 0) {
            Some(pivot) if pivot == count => return None,
            Some(pivot) => echelon.push((pivot, row)),
            None => {}
        }
    }
    let mut weights = vec![0; count];
    for (pivot, row) in echelon.iter().rev() {
        let less = |rest, (&w, &x): (&u32, &u16)| field.sub(rest, field.mul(w, x.into()));
        let rest = zip(&weights, row).fold(row[count].into(), less);
        weights[*pivot] = field.mul(rest, field.invert(row[*pivot].into()));
    }
    let term = |(form, weight): (&Form, u32)| Term {
        form: form.iter().copied().enumerate().filter(|&(_, c)| c != 0).collect(),
        weight: field.digits(weight).enumerate().filter(|&(_, c)| c != 0).collect(),
    };
    Some(zip(forms, weights).filter(|&(_, weight)| weight != 0).map(term).collect())
}

#[cfg(test)]
mod tests {
    use crate::Field;

    /// Counted from the places: GF(256) has 5 points and a quadratic over GF(4), so (5 + 3)·3 terms.
    #[test]
    fn formulas_are_as_short_as_their_places_allow() {
        let counts = [(2, 1), (4, 3), (8, 6), (16, 9), (64, 15), (256, 24), (65536, 60)];
        for (order, count) in counts.into_iter().chain([(9, 3), (125, 5), (625, 8), (2401, 7)]) {
            assert_eq!(Field::new(order).unwrap().terms().len(), count, "GF({order})");
        }
    }
}
