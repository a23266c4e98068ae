//! `issai schur field`, and the FIELD arguments of the other verbs.

use anyhow::{Context as _, Result, ensure};
use cyclotomic::AbelianField;
use notation::gap::{self, Kind};
use serde_json::json;

use crate::context::{Answer, Context};
use crate::layout::{facts, yes_no};

/// A FIELD argument.
pub enum Field {
    Number(AbelianField),
    Finite(u64),
}

pub fn load(argument: &str) -> Result<Field> {
    let text = notation::Text::new("FIELD", argument);
    let value = gap::parse(&text)?;
    let Kind::Call(name, arguments) = &value.kind else {
        return Ok(Field::Number(AbelianField::from_gap(&value, &text)?));
    };
    let (p, k) = match (name.eq_ignore_ascii_case("GF"), &arguments[..]) {
        (true, [gap::Value { kind: Kind::Power(p, k), .. }]) => {
            (p.integer(&text)?, k.integer(&text)?)
        }
        (true, [q]) => (q.integer(&text)?, 1),
        (true, [p, k]) => (p.integer(&text)?, k.integer(&text)?),
        _ => return Ok(Field::Number(AbelianField::from_gap(&value, &text)?)),
    };
    let q = u64::checked_pow(p, k)
        .with_context(|| format!("{argument} is past the limit of 2^64 elements"))?;
    ensure!(
        number_theory::prime_power(q).is_some(),
        "there is no field {argument}: {q} is not a prime power"
    );
    Ok(Field::Finite(q))
}

pub fn load_number_field(argument: &str) -> Result<AbelianField> {
    match load(argument)? {
        Field::Number(field) => Ok(field),
        Field::Finite(_) => {
            anyhow::bail!("this needs a number field; over {argument} every algebra splits")
        }
    }
}

#[derive(clap::Args)]
pub struct Arguments {
    /// Rationals, GaussianRationals, CF(n) or NF(n,[residues])
    field: String,
    /// Give e, f and g of this prime, and the largest subextension in which it splits
    #[arg(long, value_name = "P")]
    prime: Option<u64>,
    /// The base of the extension
    #[arg(long, value_name = "FIELD", default_value = "Rationals", requires = "prime")]
    over: String,
}

pub fn run(arguments: &Arguments, context: &Context) -> Result<Answer> {
    let (field, base) = (load_number_field(&arguments.field)?, load_number_field(&arguments.over)?);
    ensure!(field.contains_field(&base), "{base} is not a subfield of {field}");
    let (degree, real, roots) = (field.degree(), field.is_real(), field.roots_of_unity());
    let mut keys =
        json!({ "field": field, "degree": degree, "real": real, "roots_of_unity": roots });
    let mut text = facts(&[
        ("field", &field),
        ("in print", &field.to_unicode()),
        ("degree", &degree),
        ("real", &yes_no(real)),
        ("roots of unity", &roots),
    ]);
    if let Some(p) = arguments.prime {
        let both = context
            .compute(|_| field.splitting_over(&base, p).zip(field.split_subextension(&base, p)));
        let (splitting, split) = both.with_context(|| format!("{p} is not a prime"))?;
        let cyclotomic::Splitting { e, f, g, .. } = splitting;
        text += &format!(
            "{p} over {base}: e = {e}, f = {f}, g = {g}; it splits completely up to {split}"
        );
        (keys["splitting"], keys["split_subextension"]) = (json!(splitting), json!(split));
    }
    context.answer(|| keys, || text)
}
