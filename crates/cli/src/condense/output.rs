//! What is done with a condensed module: written, chopped, or a submodule of it uncondensed.

use anyhow::{Context as _, Result};
use finite_linalg::Matrix;
use meataxe::Module;
use num_bigint::BigUint;
use serde_json::{Value, json};

use crate::context::{Answer, Context};
use crate::layout::{facts, join};
use crate::matrix::load::vectors;
use crate::matrix::save::{Saver, entries, suffixed};
use crate::module::factors::Table;

#[derive(clap::Args)]
pub struct Output {
    /// Give the composition factors of the condensed module; -o NAME writes them too
    #[arg(long)]
    chop: bool,
    /// Spin these condensed vectors, and give the submodule in the whole module; -o NAME writes it to NAME.basis
    #[arg(long, value_name = "MATRIX")]
    uncondense: Option<String>,
    #[command(flatten)]
    saver: Saver,
}

/// Takes rows of the condensed module to rows of the whole one.
pub type Uncondenser<'a> = Box<dyn Fn(&Matrix) -> Result<Matrix> + 'a>;

/// What every condensation reports.
pub struct Condensed<'a> {
    pub keys: Value,
    pub head: (&'static str, u64),
    pub dimension: usize,
    pub traces: Vec<u32>,
    pub subgroup_order: Option<&'a BigUint>,
    /// Whether the elements are known to generate the condensed algebra.
    pub generates: bool,
    pub uncondense: Option<Uncondenser<'a>>,
}

/// Adds the flag that lifts a limit to its error.
pub fn advise(error: condensation::Error) -> anyhow::Error {
    match error {
        condensation::Error::Memory(_) => anyhow::anyhow!("{error}; --memory raises it"),
        other => other.into(),
    }
}

const UNPROVED: &str = "the order of the subgroup is too large to verify; that it is prime to the \
    characteristic rests on the orders of 200 random elements";

impl Output {
    pub fn uncondenses(&self) -> bool {
        self.uncondense.is_some()
    }

    /// The answer. The matrices are formed only if they are needed.
    pub fn answer(
        &self,
        condensed: Condensed,
        module: impl FnOnce() -> Result<Module>,
        context: &Context,
    ) -> Result<Answer> {
        let Condensed {
            mut keys,
            head: (name, size),
            dimension,
            traces,
            subgroup_order,
            generates,
            uncondense,
        } = condensed;
        let doubt = subgroup_order.is_none().then_some(UNPROVED);
        for (key, value) in [
            (name, json!(size)),
            ("dimension", json!(dimension)),
            ("traces", json!(traces)),
            ("subgroup_order", json!(subgroup_order.cloned().map(notation::json::Integer::new))),
            ("known_to_generate", json!(generates)),
            ("proved", json!(doubt.is_none())),
            ("doubt", json!(doubt)),
        ] {
            keys[key] = value;
        }
        let generation = if generates {
            "yes, by Noeske's criterion"
        } else {
            "not known, so the factors may be too small"
        };
        let mut text = facts(&[
            (&name.replace('_', " "), &size),
            ("dimension", &dimension),
            ("traces", &join(&traces, ", ")),
            ("subgroup order", &subgroup_order.map_or(UNPROVED.into(), ToString::to_string)),
            ("generates the algebra", &generation),
        ]);
        let path = context.take_output();
        if path.is_none() && !self.chop && self.uncondense.is_none() {
            return context.answer(|| keys, || text);
        }
        let module = module()?;
        if let Some(path) = path {
            self.saver.write_numbered(context, path, &module.matrices()?)?;
        }
        if self.chop {
            let factors = context.compute(|control| module.composition_factors(control))?;
            let table = Table::new(&factors);
            table.save(&self.saver, context)?;
            (keys["factors"], text) = (table.json(), format!("{text}\n{}", table.text()));
        }
        if let Some(file) = &self.uncondense {
            let (seeds, uncondense) = (
                vectors(file, &module)?,
                uncondense.context("--uncondense needs an action whose points can be listed")?,
            );
            let basis =
                context.compute(|control| uncondense(&module.spin(&seeds, control)?.basis()))?;
            keys["uncondensed_dimension"] = json!(basis.rows());
            text +=
                &format!("\nthe vectors uncondense to a submodule of dimension {}\n", basis.rows());
            match path {
                Some(path) => self.saver.write(context, &suffixed(path, "basis"), &basis)?,
                None => keys["uncondensed"] = entries(&basis)?,
            }
        }
        context.answer(|| keys, || text)
    }
}
