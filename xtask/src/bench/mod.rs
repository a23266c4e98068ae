//! `cargo xtask bench`: issai beside its peers, in the same run.

mod measure;
mod table;

// schemes
#[cfg(feature = "schemes")]
mod schemes;

// enumerate
#[cfg(feature = "enumerate")]
mod enumerate;

// tables
#[cfg(feature = "tables")]
mod maps;

// schur
#[cfg(feature = "schur")]
mod groups;

// modules
#[cfg(feature = "modules")]
mod chop;
#[cfg(feature = "modules")]
mod linalg;

// condense
#[cfg(feature = "condense")]
mod condense;

use anyhow::Result;

use crate::{Job, Options};
use table::Bench;

const JOBS: &[Job<Bench>] = &[
    // schemes
    #[cfg(feature = "schemes")]
    ("schemes", "Fusions, closures and canonical forms", schemes::run),

    // enumerate
    #[cfg(feature = "enumerate")]
    ("enumerate", "Enumeration", enumerate::run),

    // tables
    #[cfg(feature = "tables")]
    ("maps", "Class fusions and power maps", maps::run),

    // schur
    #[cfg(feature = "schur")]
    ("compute", "Character tables of groups", groups::tables),
    #[cfg(feature = "schur")]
    ("schur", "Wedderburn decompositions", groups::wedderburn),
    // modules
    #[cfg(feature = "modules")]
    ("linalg", "Products and ranks over finite fields", linalg::run),
    #[cfg(feature = "modules")]
    ("chop", "Composition factors", chop::run),

    // condense
    #[cfg(feature = "condense")]
    ("condense", "Condensation", condense::run),
];

pub fn run(options: Options) -> Result<()> {
    let jobs = options.select(JOBS)?;
    let mut bench = Bench::new(options);
    for (name, title, job) in jobs {
        bench.begin(name, title);
        job(&mut bench)?;
    }
    bench.finish();
    Ok(())
}
