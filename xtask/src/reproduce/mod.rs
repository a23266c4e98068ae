//! `cargo xtask reproduce`: one module a document, one row a claim.

mod report;

// schemes
#[cfg(feature = "schemes")]
mod fusions;

// enumerate
#[cfg(feature = "enumerate")]
mod configurations;

// tables
#[cfg(feature = "tables")]
mod maps;

// schur
#[cfg(feature = "schur")]
mod schur;

// modules
#[cfg(feature = "modules")]
mod meataxe;

// condense
#[cfg(feature = "condense")]
mod condensation;

use anyhow::Result;

use crate::{Job, Options};
use report::Report;

const JOBS: &[Job<Report>] = &[
    // schemes
    #[cfg(feature = "schemes")]
    ("fusions", "Herman and Maleki: the isolating fusion algorithm", fusions::run),

    // enumerate
    #[cfg(feature = "enumerate")]
    ("configurations", "Ziv-Av: enumeration of coherent configurations", configurations::run),

    // tables
    #[cfg(feature = "tables")]
    ("maps", "Maps Concerning Character Tables (GAP reference manual, chapter 73)", maps::run),

    // schur
    #[cfg(feature = "schur")]
    ("schur", "Herman, Schur indices in GAP: Wedderga 4.6+", schur::reproduce),
    // modules
    #[cfg(feature = "modules")]
    ("meataxe", "Hiss: the MeatAxe", meataxe::run),

    // condense
    #[cfg(feature = "condense")]
    ("condensation", "Hiss: condensation, Foulkes' conjecture and Ramanujan graphs", condensation::run),
];

pub fn run(options: Options) -> Result<()> {
    let jobs = options.select(JOBS)?;
    let mut report = Report::new(options);
    for (name, title, job) in jobs {
        report.begin(name, title);
        if let Err(error) = job(&mut report) {
            report.fail("the preparation of the rows", &error);
        }
    }
    report.finish()
}
