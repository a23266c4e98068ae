//! Composition factors of permutation modules, beside GAP's MTX and beside our own product.

use anyhow::{Context, Result, ensure};
use control::{Control, Rng};
use finite_linalg::{Field, Matrix};
use meataxe::Module;
use perm_group::Permutation;

use super::measure::{Cost, measure};
use super::table::{Bench, Row};
use crate::actions::{
    self, CO3_ON_48600, J1_ON_1540, M23_ON_1288, M24_ON_2576, MCL_ON_2025, OnSets,
};
use crate::peers;

/// Our time is the mean over this many seeds.
const SEEDS: u64 = 20;
const TARGET: f64 = 100.0;
/// The large chop should take at most this many products of its size.
const PRODUCTS_TARGET: f64 = 25.0;

/// The action, the order of the field, and whether GAP takes so long that the row needs `--full`.
const CASES: [(OnSets, u64, bool); 6] = [
    (M23_ON_1288, 2, false),
    (M23_ON_1288, 3, false),
    (J1_ON_1540, 3, false),
    (MCL_ON_2025, 2, false),
    (M24_ON_2576, 2, false),
    (MCL_ON_2025, 3, true),
];

pub fn run(bench: &mut Bench) -> Result<()> {
    let name = |action: OnSets, order: u64| {
        format!("{} on {} points over GF({order})", action.group, action.degree)
    };
    let gap_runs = if bench.options.full { 3 } else { 1 };
    for (action, order, is_long) in CASES {
        if (is_long && !bench.options.full) || !bench.options.wants(&name(action, order)) {
            continue;
        }
        let generators = action.generators()?;
        let (factors, cost) =
            ours(&Module::from_permutations(&Field::new(order)?, &generators)?, SEEDS)?;
        let theirs = gap(&generators, order, gap_runs);
        if let Ok((found, _)) = &theirs {
            ensure!(
                *found == factors,
                "{}: GAP finds {found}, and we find {factors}",
                name(action, order)
            );
        }
        let row = Row::new(name(action, order), cost).note(factors);
        bench.push(row.beside("GAP's MTX", theirs.map(|(_, seconds)| seconds)).target(TARGET));
    }
    if bench.options.full && bench.options.wants(&name(CO3_ON_48600, 2)) {
        let (field, n) = (Field::new(2)?, CO3_ON_48600.degree);
        let (factors, cost) =
            ours(&Module::from_permutations(&field, &CO3_ON_48600.generators()?)?, 1)?;
        let a = Matrix::random(&field, n, n, &mut Rng::new(0))?;
        let product = measure(|| a.mul(&a))?.1.seconds;
        let row = Row::new(name(CO3_ON_48600, 2), cost)
            .note(format!("{:.1} products; {factors}", cost.seconds / product));
        bench.push(
            row.beside(
                &format!("{PRODUCTS_TARGET} of our products"),
                Ok(PRODUCTS_TARGET * product),
            )
            .target(1.0),
        );
    }
    Ok(())
}

/// The factors, and the mean cost.
fn ours(module: &Module, seeds: u64) -> Result<(String, Cost)> {
    let chop = |seed| actions::chop(module, &Control::default().with_seed(seed));
    let (all, cost) = measure(|| (0..seeds).map(chop).collect::<Result<Vec<_>>>())?;
    let mut all = all?;
    all.dedup();
    ensure!(all.len() == 1, "the factors depend on the seed: {all:?}");
    Ok((all.remove(0), Cost { seconds: cost.seconds / seeds as f64, ..cost }))
}

/// The factors, and the mean seconds without the making of the matrices.
fn gap(generators: &[Permutation], order: u64, runs: u64) -> Result<(String, f64)> {
    let list = generators.iter().map(Permutation::to_string).collect::<Vec<_>>().join(",");
    let script = format!(
        r#"G := Group({list});; total := 0;;
        for run in [1 .. {runs}] do
            M := PermutationGModule(G, GF({order}));; start := Runtime();;
            factors := MTX.CollectedFactors(M);; total := total + Runtime() - start;;
        od;
        Print(total, " ", JoinStringsWithSeparator(Flat(List(factors, f -> [f[1].dimension, f[2]])), " "), "\n");"#
    );
    let numbers = peers::gap(&script, &[])?
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<usize>, _>>()?;
    let (milliseconds, factors) = numbers.split_first().context("GAP printed nothing")?;
    let factors = actions::spell_factors(
        factors.as_chunks().0.iter().map(|&[dimension, times]| (dimension, times)),
    );
    Ok((factors, *milliseconds as f64 / 1000.0 / runs as f64))
}
