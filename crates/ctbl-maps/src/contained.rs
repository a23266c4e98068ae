//! The class functions in a parametrized one that can be characters.

use std::hash::Hash;

use character_table::CharacterTable;
use control::Control;
use cyclotomic::Cyclotomic;
use foldhash::HashMap;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

use crate::error::{check_characters, check_length};
use crate::{Error, ParaMap};

type Function = Vec<Cyclotomic>;

fn all_scalar_products(
    table: &CharacterTable,
    characters: &[Function],
    candidate: &[Cyclotomic],
    test: impl Fn(&Cyclotomic) -> bool,
) -> Result<bool, Error> {
    for chi in characters {
        if !test(&table.scalar_product(candidate, chi)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the scalar products of `candidate` with all the `characters` are integers.
///
/// # Errors
/// Those of [`CharacterTable::scalar_product`].
#[doc(alias = "IntScalarProducts")]
pub fn has_integral_products(
    table: &CharacterTable,
    characters: &[Function],
    candidate: &[Cyclotomic],
) -> Result<bool, Error> {
    all_scalar_products(table, characters, candidate, Cyclotomic::is_integer)
}

/// Whether the scalar products of `candidate` with all the `characters` are integers and not negative.
///
/// # Errors
/// Those of [`CharacterTable::scalar_product`].
#[doc(alias = "NonnegIntScalarProducts")]
pub fn has_natural_products(
    table: &CharacterTable,
    characters: &[Function],
    candidate: &[Cyclotomic],
) -> Result<bool, Error> {
    all_scalar_products(table, characters, candidate, |product| {
        product.is_integer() && *product >= Cyclotomic::ZERO
    })
}

/// The class functions in `values` whose norm and whose scalar product with the trivial character are
/// integers, and that pass `test`.
///
/// It walks through all of them in the order of a Gray code, so each costs two additions.
///
/// # Errors
/// A wrong length, a hole, cancellation, and those of `test`.
#[doc(alias = "ContainedSpecialVectors")]
pub fn special_vectors(
    table: &CharacterTable,
    values: &ParaMap<Cyclotomic>,
    mut test: impl FnMut(&[Cyclotomic]) -> Result<bool, Error>,
    control: &Control,
) -> Result<Vec<Function>, Error> {
    check_length("the class function", values.len(), table.class_count())?;
    let (sets, open) = (values.sets()?, values.open_classes());
    let Some(mut vector) =
        sets.iter().map(|set| set.first().cloned()).collect::<Option<Function>>()
    else {
        return Ok(Vec::new());
    };
    let shares = |(set, size): (&&[Cyclotomic], &BigUint)| {
        let both =
            |x: &Cyclotomic| Ok([x, &x.checked_mul(&x.conj())?].map(|y| y.scaled(size.clone())));
        set.iter().map(both).collect::<Result<Vec<_>, Error>>()
    };
    let shares: Vec<_> =
        sets.iter().zip(table.class_sizes()).map(shares).collect::<Result<_, _>>()?;
    // Sums are kept apart by element order, so that different fields do not meet before they cancel.
    let mut sums = HashMap::<u64, [Cyclotomic; 2]>::default();
    let step =
        |sums: &mut HashMap<_, [Cyclotomic; 2]>, class: usize, from: Option<usize>, to: usize| {
            for (which, sum) in
                sums.entry(table.element_orders()[class]).or_default().iter_mut().enumerate()
            {
                let old = from.map_or(&Cyclotomic::ZERO, |from| &shares[class][from][which]);
                *sum = sum.checked_add(&shares[class][to][which])?.checked_sub(old)?;
            }
            Ok::<_, Error>(())
        };
    (0..sets.len()).try_for_each(|class| step(&mut sums, class, None, 0))?;
    let order = BigInt::from(table.order().clone());
    let (mut choice, mut directions, mut found) =
        (vec![0usize; sets.len()], vec![1isize; sets.len()], Vec::new());
    loop {
        control.check()?;
        let is_integral = |which: usize| {
            let total = Cyclotomic::checked_sum(sums.values().map(|sum| sum[which].clone()));
            total.is_ok_and(|total| {
                total.to_integer().is_some_and(|total| total.is_multiple_of(&order))
            })
        };
        if is_integral(0) && is_integral(1) && test(&vector)? {
            found.push(vector.clone());
        }
        let advance = |&class: &usize| {
            let next = choice[class]
                .checked_add_signed(directions[class])
                .filter(|&next| next < sets[class].len());
            directions[class] *= if next.is_none() { -1 } else { 1 };
            Some((class, next?))
        };
        let Some((class, next)) = open.iter().find_map(advance) else { return Ok(found) };
        step(&mut sums, class, Some(choice[class]), next)?;
        (choice[class], vector[class]) = (next, sets[class][next].clone());
    }
}

/// The [`special_vectors`] that have integral scalar products with the `characters`.
///
/// # Errors
/// As `special_vectors`.
#[doc(alias = "ContainedPossibleVirtualCharacters")]
pub fn possible_virtual_characters(
    table: &CharacterTable,
    characters: &[Function],
    values: &ParaMap<Cyclotomic>,
    control: &Control,
) -> Result<Vec<Function>, Error> {
    special_vectors(
        table,
        values,
        |vector| has_integral_products(table, characters, vector),
        control,
    )
}

/// The [`special_vectors`] whose scalar products with the `characters` are integers and not negative.
///
/// # Errors
/// As `special_vectors`.
///
/// # Examples
/// ```
/// use ctbl_maps::{ParaMap, contained, fusion};
/// let [h, g] = ["5:4xa5", "HS"].map(|name| character_table::CharacterTable::built_in(name).unwrap());
/// let restricted = ParaMap::from_map(&g.irreducibles()[7]).after(&fusion::initial_fusion(&h, &g)?)?;
/// let found = contained::possible_characters(&h, h.irreducibles(), &restricted, &Default::default())?;
/// assert_eq!(found.len(), 2);
/// # Ok::<(), ctbl_maps::Error>(())
/// ```
#[doc(alias = "ContainedPossibleCharacters")]
pub fn possible_characters(
    table: &CharacterTable,
    characters: &[Function],
    values: &ParaMap<Cyclotomic>,
    control: &Control,
) -> Result<Vec<Function>, Error> {
    special_vectors(
        table,
        values,
        |vector| has_natural_products(table, characters, vector),
        control,
    )
}

/// A matrix with equal columns merged.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Collapsed<T> {
    /// The distinct columns, in the order of their first appearance.
    pub matrix: Vec<Vec<T>>,
    /// For each old column, its place among the new ones.
    pub fusion: Vec<usize>,
}

/// Merges the columns that agree in `matrix` and in all the `maps`.
///
/// # Errors
/// If the rows and maps differ in length.
#[doc(alias = "CollapsedMat")]
pub fn collapse<T: Clone + Eq + Hash>(
    matrix: &[Vec<T>],
    maps: &[Vec<T>],
) -> Result<Collapsed<T>, Error> {
    let lines = || matrix.iter().chain(maps);
    let width = lines().next().map_or(0, Vec::len);
    lines().try_for_each(|line| check_length("a row", line.len(), width))?;
    let (mut places, mut kept) = (HashMap::default(), Vec::new());
    let place = |column: usize| {
        *places.entry(Vec::from_iter(lines().map(|line| &line[column]))).or_insert_with(|| {
            kept.push(column);
            kept.len() - 1
        })
    };
    let fusion = (0..width).map(place).collect();
    let matrix =
        matrix.iter().map(|row| kept.iter().map(|&column| row[column].clone()).collect()).collect();
    Ok(Collapsed { matrix, fusion })
}

/// The sums over the families of Galois conjugates of some class functions, each once.
///
/// # Errors
/// If the values of one function lie in too large a field.
#[doc(alias = "RationalizedMat")]
pub fn rationalize(characters: &[Function]) -> Result<Vec<Function>, Error> {
    let mut sums = Vec::new();
    for chi in characters {
        let field = chi.iter().try_fold(1, |n, x| number_theory::lcm(n, x.conductor().into()));
        let n = field.filter(|&n| n <= cyclotomic::MAX_CONDUCTOR.into());
        let n = n.ok_or(cyclotomic::Error::ConductorTooLarge(field.unwrap_or(u64::MAX)))?;
        let fixes =
            |&k: &u64| number_theory::gcd(k, n) == 1 && chi.iter().all(|x| x.raise_roots(k) == *x);
        let conjugates = BigInt::from(number_theory::phi(n) / (1..=n).filter(fixes).count() as u64);
        let sum: Function = chi.iter().map(|x| (x.mean_conjugate() * &conjugates).into()).collect();
        if !sums.contains(&sum) {
            sums.push(sum);
        }
    }
    Ok(sums)
}

fn integers<'a>(values: impl IntoIterator<Item = &'a Cyclotomic>) -> Result<Vec<BigInt>, Error> {
    let fault =
        |value| Error::Invalid(format!("the lattice method needs integer values, not {value}"));
    values.into_iter().map(|value| value.to_integer().ok_or_else(|| fault(value))).collect()
}

/// A triangular basis of the lattice that the rows and the multiples `moduli[j]`·eⱼ span.
fn triangular_basis(mut rows: Vec<Vec<BigInt>>, moduli: &[BigInt]) -> Vec<Vec<BigInt>> {
    let pivot_at = |column: usize| {
        let mut pivot = vec![BigInt::ZERO; moduli.len()];
        pivot[column] = moduli[column].clone();
        for row in &mut rows {
            row[column] = row[column].mod_floor(&moduli[column]);
            while !row[column].is_zero() {
                let quotient = &pivot[column] / &row[column];
                for j in column..moduli.len() {
                    pivot[j] = (&pivot[j] - &quotient * &row[j]).mod_floor(&moduli[j]);
                }
                std::mem::swap(&mut pivot, row);
            }
        }
        pivot
    };
    (0..moduli.len()).map(pivot_at).collect()
}

/// The vectors in `values` that pass `test` and lie in the lattice spanned by the `constituents` and the
/// multiples `moduli[j]`·eⱼ of the unit vectors, sorted. As in GAP, a vector must also have equal values at
/// classes that no constituent tells apart.
///
/// With a triangular basis, found in k³ steps, each entry is fixed modulo a number by those before it.
///
/// # Errors
/// A value that is no integer, a modulus of 0, a wrong length, a hole, cancellation, and those of `test`.
#[doc(alias = "ContainedDecomposables")]
pub fn decomposables(
    constituents: &[Function],
    moduli: &[BigUint],
    values: &ParaMap<Cyclotomic>,
    mut test: impl FnMut(&[Cyclotomic]) -> Result<bool, Error>,
    control: &Control,
) -> Result<Vec<Function>, Error> {
    check_length("the class function", values.len(), moduli.len())?;
    check_characters(constituents, moduli.len())?;
    if moduli.contains(&BigUint::ZERO) {
        return Err(Error::Invalid("a modulus must be positive".to_owned()));
    }
    let sets: Vec<_> = values.sets()?.into_iter().map(integers).collect::<Result<_, _>>()?;
    let mut order: Vec<usize> = (0..sets.len()).collect();
    order.sort_by_key(|&class| (sets[class].len() > 1, std::cmp::Reverse(&moduli[class])));
    let rows = constituents.iter().map(|chi| integers(order.iter().map(|&class| &chi[class])));
    let moduli: Vec<BigInt> = order.iter().map(|&class| moduli[class].clone().into()).collect();
    let basis = triangular_basis(rows.collect::<Result<_, _>>()?, &moduli);
    let columns = collapse(constituents, &[vec![Cyclotomic::ZERO; order.len()]])?.fusion;
    let twin =
        |depth: usize| (0..depth).find(|&earlier| columns[order[earlier]] == columns[order[depth]]);
    // Each pending vector of the lattice has allowed values at its first `depth` places.
    let (mut pending, mut found) = (vec![(0, vec![BigInt::ZERO; order.len()])], Vec::new());
    while let Some((depth, vector)) = pending.pop() {
        control.check()?;
        let Some(row) = basis.get(depth) else {
            let mut function = vec![Cyclotomic::ZERO; order.len()];
            order.iter().zip(vector).for_each(|(&class, value)| function[class] = value.into());
            found.extend(test(&function)?.then_some(function));
            continue;
        };
        for value in &sets[order[depth]] {
            let (quotient, remainder) = (value - &vector[depth]).div_rem(&row[depth]);
            if remainder.is_zero() && twin(depth).is_none_or(|earlier| vector[earlier] == *value) {
                pending.push((
                    depth + 1,
                    vector.iter().zip(row).map(|(x, y)| x + &quotient * y).collect(),
                ));
            }
        }
    }
    found.sort_unstable();
    Ok(found)
}

/// The [`decomposables`] modulo the centralizer orders whose scalar products with the rational characters
/// `constituents` are integers and not negative. Constituents of too large a degree are left out first.
///
/// # Errors
/// As `decomposables`.
#[doc(alias = "ContainedCharacters")]
pub fn characters(
    table: &CharacterTable,
    constituents: &[Function],
    values: &ParaMap<Cyclotomic>,
    control: &Control,
) -> Result<Vec<Function>, Error> {
    let degree = values.images(0).and_then(<[_]>::last);
    let small: Vec<Function> =
        constituents.iter().filter(|chi| chi.first() <= degree).cloned().collect();
    let test = |vector: &[Cyclotomic]| has_natural_products(table, &small, vector);
    decomposables(&small, table.centralizer_orders(), values, test, control)
}
