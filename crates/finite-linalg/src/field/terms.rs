//! Formulas that multiply two elements of GF(pᵏ) with few products over GF(p).
//!
//! Each writes ab as Σ w·L(a)·L(b), with linear forms L in the digits and weights w in the field.
//! Evaluation at 2k − 1 points is the shortest, and needs p ≥ 2k − 2. Otherwise Karatsuba's rule gives
//! 3, 6, 9, 27 and 81 terms for k = 2, 3, 4, 8 and 16.

use super::Field;

/// One term w·L(a)·L(b), as the nonzero digits of L and of w with their places.
pub(crate) struct Term {
    pub form: Vec<(usize, u32)>,
    pub weight: Vec<(usize, u32)>,
}

/// The coefficients of a form, and its weight.
type Formula = Vec<(Vec<u32>, u32)>;

pub(super) fn terms(field: &Field) -> Vec<Term> {
    let k = field.degree() as usize;
    let few_points = k == 1 || (field.characteristic() as usize) < 2 * k - 2;
    let formula = if few_points { karatsuba(field, k) } else { interpolation(field, k) };
    let term = |(form, weight): (Vec<u32>, u32)| Term {
        form: form.into_iter().enumerate().filter(|&(_, c)| c != 0).collect(),
        weight: field.digits(weight).enumerate().filter(|&(_, c)| c != 0).collect(),
    };
    formula.into_iter().map(term).filter(|term| !term.weight.is_empty()).collect()
}

/// Lagrange's formula at the points 0, …, 2k − 3 and ∞, evaluated at z.
fn interpolation(field: &Field, k: usize) -> Formula {
    let (points, z) = (0..2 * k as u32 - 2, field.generator());
    let vanishing = |x: u32, but: Option<u32>| {
        let others = points.clone().filter(|&s| Some(s) != but);
        others.fold(1, |product, s| field.mul(product, field.sub(x, s)))
    };
    let finite = points.clone().map(|t| {
        let weight = field.mul(vanishing(z, Some(t)), field.invert(vanishing(t, Some(t))));
        ((0..k as u64).map(|i| field.pow(t, i)).collect(), weight)
    });
    let leading = (0..k).map(|i| u32::from(i == k - 1)).collect();
    finite.chain([(leading, vanishing(z, None))]).collect()
}

/// With a = a₀ + ya₁: ab = (1 − y)a₀b₀ + (y² − y)a₁b₁ + y(a₀ + a₁)(b₀ + b₁). Equal forms are merged.
fn karatsuba(field: &Field, n: usize) -> Formula {
    if n == 1 {
        return vec![(vec![1], 1)];
    }
    let half = n.div_ceil(2);
    let y = field.pow(field.generator(), half as u64);
    let mut formula = Formula::new();
    let mut push = |low: &[u32], high: &[u32], weight: u32| {
        let digit = |i: usize| if i < half { low.get(i) } else { high.get(i - half) };
        let form: Vec<u32> = (0..n).map(|i| digit(i).copied().unwrap_or(0)).collect();
        match formula.iter_mut().find(|(known, _)| *known == form) {
            Some((_, sum)) => *sum = field.add(*sum, weight),
            None => formula.push((form, weight)),
        }
    };
    for (form, weight) in karatsuba(field, half) {
        push(&form, &[], field.mul(weight, field.sub(1, y)));
        push(&form, &form, field.mul(weight, y));
    }
    for (form, weight) in karatsuba(field, n - half) {
        push(&[], &form, field.mul(weight, field.sub(field.mul(y, y), y)));
    }
    formula
}
