//! The rows of a benchmark, printed as a Markdown table.

use std::path::PathBuf;

use serde::Serialize;

use super::measure::Cost;
use crate::Options;

/// One piece of work, ours beside a peer's.
#[derive(Default, Serialize)]
pub struct Row {
    job: &'static str,
    work: String,
    ours: Cost,
    peer: Option<String>,
    peer_seconds: Option<f64>,
    peer_stopped: bool,
    target: Option<f64>,
    note: String,
}

impl Row {
    pub fn new(work: impl Into<String>, ours: Cost) -> Self {
        Self { work: work.into(), ours, ..Self::default() }
    }

    /// The peer's CPU time, or why there is none, such as how to install it.
    pub fn beside(mut self, peer: &str, seconds: anyhow::Result<f64>) -> Self {
        self.peer = Some(peer.to_owned());
        self.peer_seconds = seconds.as_ref().ok().copied();
        match seconds {
            Ok(_) => self,
            Err(error) => self.note(format!("{error:#}")),
        }
    }

    /// Says that the peer was stopped, so that its time and the ratio are lower bounds.
    pub fn stopped(self, peer_stopped: bool) -> Self {
        Self { peer_stopped, ..self }
    }

    /// How many times as fast as the peer we aim to be.
    pub fn target(self, ratio: f64) -> Self {
        Self { target: Some(ratio), ..self }
    }

    pub fn note(mut self, note: impl AsRef<str>) -> Self {
        self.note += if self.note.is_empty() { "" } else { "; " };
        self.note += &note.as_ref().replace('\n', " ");
        self
    }

    fn cells(&self) -> [String; 8] {
        let bound = if self.peer_stopped { "> " } else { "" };
        let ratio = self.peer_seconds.map(|seconds| seconds / self.ours.seconds);
        let verdict = |target| match ratio {
            Some(ratio) if ratio < target => format!("{target}, missed"),
            _ => format!("{target}"),
        };
        [
            Some(self.work.clone()),
            Some(figure(self.ours.seconds)),
            self.ours.peak_bytes.map(|bytes| (bytes >> 20).to_string()),
            self.peer.clone(),
            self.peer_seconds.map(|seconds| format!("{bound}{}", figure(seconds))),
            ratio.map(|ratio| format!("{bound}{}", figure(ratio))),
            self.target.map(verdict),
            Some(self.note.clone()),
        ]
        .map(Option::unwrap_or_default)
    }
}

/// Three significant digits.
fn figure(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 7.0) as usize;
    format!("{value:.decimals$}")
}

pub struct Bench {
    pub options: Options,
    job: &'static str,
    rows: Vec<Row>,
}

impl Bench {
    pub(super) fn new(options: Options) -> Self {
        Self { options, job: "", rows: Vec::new() }
    }

    pub(super) fn begin(&mut self, job: &'static str, title: &str) {
        self.job = job;
        if !self.options.json {
            println!("\n## {title}\n");
            println!(
                "| Work | issai, s | Peak MB | Peer | Peer, s | Times as fast | Target | Note |"
            );
            println!("|---|--:|--:|---|--:|--:|---|---|");
        }
    }

    pub fn push(&mut self, row: Row) {
        if !self.options.json {
            println!("| {} |", row.cells().join(" | "));
        }
        self.rows.push(Row { job: self.job, ..row });
    }

    /// Says which rows cannot run, and what to supply.
    pub fn skip(&self, work: &str, supply: &str) {
        eprintln!("skipped {work}: {supply}");
    }

    /// The folder of conformance cases: that of `--corpus`, or one beside the workspace.
    pub fn corpus(&self) -> Option<PathBuf> {
        let beside = || crate::root().join("../shared/corpus");
        Some(self.options.corpus.clone().unwrap_or_else(beside)).filter(|folder| folder.is_dir())
    }

    pub(super) fn finish(self) {
        if self.options.json {
            println!("{}", serde_json::json!({ "rows": self.rows }));
        }
    }
}
