//! The verbs of `issai schur` on cyclotomic algebras.

use anyhow::Result;
use schur_index::{CyclicAlgebra, CyclotomicAlgebra, Invariant};
use serde_json::json;

use super::field::load_number_field;
use crate::context::{Answer, Context};
use crate::input;
use crate::layout::{facts, join};

#[derive(clap::Args)]
pub struct One {
    /// Wedderga's list form, or a file that holds it
    algebra: String,
}

#[derive(clap::Args)]
pub struct Pair {
    /// Wedderga's list form, or a file that holds it
    first: String,
    /// The same
    second: String,
    /// Compare them over this field, which must hold both centres
    #[arg(long)]
    field: Option<String>,
}

#[derive(clap::Args)]
pub struct Product {
    /// Wedderga's list form, or a file that holds it
    algebra: String,
    /// Further factors of a tensor product
    factors: Vec<String>,
    /// Extend the centre to this field first
    #[arg(long)]
    field: Option<String>,
}

fn load(argument: &str, field: Option<&str>) -> Result<CyclotomicAlgebra> {
    let algebra = match argument.trim_start().starts_with('[') {
        true => CyclotomicAlgebra::parse(&notation::Text::new("ALGEBRA", argument))?,
        false => CyclotomicAlgebra::parse(&input::source(argument)?.text()?)?,
    };
    match field {
        Some(field) => Ok(algebra.extended_to(&load_number_field(field)?)?),
        None => Ok(algebra),
    }
}

fn describe(invariant: &Invariant) -> String {
    let Invariant { place, root_residue, count, value, .. } = invariant;
    let which =
        root_residue.map_or(String::new(), |r| format!(" where E({}) ≡ {r}", value.denom()));
    format!(
        "  {value} at {count} place{} above {place}{which}\n",
        if *count == 1 { "" } else { "s" }
    )
}

pub fn invariants(arguments: &Product, context: &Context) -> Result<Answer> {
    let field = arguments.field.as_deref();
    let mut algebra = load(&arguments.algebra, field)?;
    for factor in &arguments.factors {
        let factor = load(factor, field)?;
        algebra = context.compute(|_| algebra.tensor(&factor))?;
    }
    let class = context.compute(|_| algebra.brauer_class());
    let (index, local, invariants) =
        (class.schur_index(), class.local_indices(), class.invariants());
    context.answer(
        || {
            json!({
                "schur_index": index, "local_indices": local, "invariants": invariants,
                "center": class.center(), "algebra": algebra,
            })
        },
        || {
            let center = class.center().to_unicode();
            let head = facts(&[
                ("algebra", &algebra),
                ("centre", &center),
                ("Schur index", &index),
                ("local indices", &local),
            ]);
            head + if index > 1 { "Hasse invariants\n" } else { "" }
                + &join(invariants.iter().map(describe), "")
        },
    )
}

pub fn equivalent(arguments: &Pair, context: &Context) -> Result<Answer> {
    let field = arguments.field.as_deref();
    let (first, second) = (load(&arguments.first, field)?, load(&arguments.second, field)?);
    let (here, there) = (first.center(), second.center());
    anyhow::ensure!(
        here == there,
        "the centres {here} and {there} differ; --field compares over a larger one"
    );
    let quotient =
        context.compute(|_| first.brauer_class().tensor(&second.brauer_class().opposite()))?;
    let (equivalent, differences) = (quotient.schur_index() == 1, quotient.invariants());
    context.answer(
        || json!({ "equivalent": equivalent, "differences": differences }),
        || match equivalent {
            true => "Brauer equivalent".to_owned(),
            false => format!(
                "not equivalent: the invariants differ by\n{}",
                join(differences.iter().map(describe), "")
            ),
        },
    )
}

pub fn decompose(arguments: &One, context: &Context) -> Result<Answer> {
    let algebra = load(&arguments.algebra, None)?;
    let factors = context.compute(|_| match algebra.generators().len() {
        1 => algebra.to_cyclic().map(|only| vec![only]),
        _ => algebra.cyclic_factors().map(Vec::from),
    })?;
    let entries = |factor: &CyclicAlgebra| {
        factor.to_quaternion().ok().map(|algebra| algebra.entries().clone())
    };
    let keys = |factor: &CyclicAlgebra| {
        json!({
            "field": factor.field(), "automorphism": factor.automorphism(), "degree": factor.degree(),
            "parameter": factor.parameter(), "quaternion": entries(factor),
        })
    };
    let line = |factor: &CyclicAlgebra| {
        let quaternion = entries(factor)
            .map_or(String::new(), |[a, b]| format!(", the quaternion algebra ({a}, {b})"));
        format!("{factor} with the automorphism {}{quaternion}", factor.automorphism())
    };
    context.answer(
        || json!({ "center": algebra.center(), "factors": factors.iter().map(keys).collect::<Vec<_>>() }),
        || join(factors.iter().map(line), "\n"),
    )
}

pub fn defining_group(arguments: &One, context: &Context) -> Result<Answer> {
    let algebra = load(&arguments.algebra, None)?;
    let group = context.compute(|_| algebra.defining_group())?;
    let generators = || group.generators().iter().map(ToString::to_string).collect::<Vec<_>>();
    context.answer(
        || json!({ "order": group.degree(), "generators": generators() }),
        || group.to_string(),
    )
}
