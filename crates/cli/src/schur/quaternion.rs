//! `issai schur quaternion`.

use anyhow::{Context as _, Result};
use cyclotomic::Cyclotomic;
use schur_index::QuaternionAlgebra;
use serde_json::json;

use super::field::load_number_field;
use crate::context::{Answer, Context};
use crate::layout::{facts, join};

#[derive(clap::Args)]
pub struct Arguments {
    /// An integer, a fraction, or a cyclotomic number such as 1+E(8)
    #[arg(allow_negative_numbers = true)]
    a: String,
    /// The same. Put -- before the two if one begins with a minus
    #[arg(allow_negative_numbers = true)]
    b: String,
    /// The centre, which must hold A and B
    #[arg(long, default_value = "Rationals")]
    field: String,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Answer> {
    let entry = |typed: &str| {
        notation::Text::new("", typed)
            .as_str()
            .parse::<Cyclotomic>()
            .with_context(|| format!("`{typed:.60}`"))
    };
    let field = load_number_field(&arguments.field)?;
    let algebra = QuaternionAlgebra::new(&field, &entry(&arguments.a)?, &entry(&arguments.b)?)?;
    let ramified = context.compute(|control| algebra.ramification(control))?;
    let index = if ramified.is_empty() { 1 } else { 2 };
    context.answer(
        || {
            let local: Vec<_> = ramified.iter().map(|(place, _)| (place, 2)).collect();
            json!({ "schur_index": index, "local_indices": local, "ramified_places": ramified })
        },
        || {
            let places = ramified.iter().map(|(place, count)| match field.degree() {
                1 => place.to_string(),
                _ => format!("{place} ({count} place{})", if *count == 1 { "" } else { "s" }),
            });
            let local =
                if index == 1 { "none".to_owned() } else { format!("2 at {}", join(places, ", ")) };
            facts(&[
                ("centre", &field.to_unicode()),
                ("Schur index", &index),
                ("local indices", &local),
            ])
        },
    )
}
