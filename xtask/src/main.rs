//! `cargo xtask`: reproduces the literature, runs the benchmarks and makes the built-in data.

// A build with only some jobs uses only some of the shared helpers.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]

#[cfg(feature = "modules")]
mod actions;
mod bench;
mod data;
mod peers;
mod reproduce;
#[cfg(feature = "condense")]
mod singer;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, ensure};
use clap::Parser;

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Recompute the results of the source documents and compare them with the printed ones
    Reproduce(Options),
    /// Time issai beside the peers that are installed
    Bench(Options),
    /// Make the built-in data files
    Data {
        #[command(flatten)]
        options: Options,
        /// Compare with the files that are there instead of writing
        #[arg(long)]
        check: bool,
    },
}

#[derive(clap::Args)]
struct Options {
    /// One job; all of them if left out
    job: Option<String>,
    /// Include the long rows
    #[arg(long)]
    full: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    /// Only the rows whose name holds this text
    #[arg(long, value_name = "TEXT")]
    only: Option<String>,
    /// A folder of scheme catalogues, asNN.g7.gz and ccNN.g7.gz
    #[arg(long, value_name = "DIR")]
    catalogue: Option<PathBuf>,
    /// A folder of ATLAS generators and programs
    #[arg(long, value_name = "DIR")]
    atlas: Option<PathBuf>,
    /// A folder of conformance cases, for the benchmarks that take their inputs from one
    #[arg(long, value_name = "DIR")]
    corpus: Option<PathBuf>,
}

/// A name on the command line, a title, and the function that does the job.
type Job<T> = (&'static str, &'static str, fn(&mut T) -> Result<()>);

impl Options {
    /// The jobs that were asked for.
    fn select<T>(&self, jobs: &[Job<T>]) -> Result<Vec<Job<T>>> {
        let wanted = |job: &Job<T>| self.job.as_ref().is_none_or(|name| name == job.0);
        let chosen: Vec<_> = jobs.iter().copied().filter(wanted).collect();
        let mut names: Vec<_> = jobs.iter().map(|job| job.0).collect();
        names.dedup();
        ensure!(!chosen.is_empty(), "no such job; the jobs are {}", names.join(", "));
        Ok(chosen)
    }

    /// Whether `--only` lets this row run.
    fn wants(&self, row: &str) -> bool {
        self.only.as_ref().is_none_or(|text| row.contains(text))
    }
}

/// The top folder of the workspace.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the workspace")
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Reproduce(options) => reproduce::run(options),
        Task::Bench(options) => bench::run(options),
        Task::Data { options, check } => data::run(options, check),
    };
    outcome.map_or_else(
        |error| {
            eprintln!("xtask: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
