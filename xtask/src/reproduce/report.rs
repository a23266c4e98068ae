//! The rows of a reproduction and their verdicts.

use std::fmt::Display;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::Options;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Verdict {
    Match,
    Erratum,
    Mismatch,
    Skipped,
}

#[derive(Serialize)]
struct Row {
    job: &'static str,
    claim: String,
    published: String,
    computed: Option<String>,
    verdict: Verdict,
    reason: Option<String>,
    seconds: f64,
}

pub struct Report {
    pub options: Options,
    job: &'static str,
    rows: Vec<Row>,
}

impl Report {
    pub(super) fn new(options: Options) -> Self {
        Self { options, job: "", rows: Vec::new() }
    }

    pub(super) fn begin(&mut self, job: &'static str, title: &str) {
        self.job = job;
        if !self.options.json {
            println!("\n{title}\n");
        }
    }

    /// A row that passes if the computed value prints as the published one does.
    pub fn claim<T: Display>(
        &mut self,
        claim: &str,
        published: impl Display,
        compute: impl FnOnce() -> Result<T>,
    ) {
        self.compare(claim, &published, None, || Ok(compute()?.to_string()));
    }

    /// A row that takes more than about ten seconds, and so runs only under `--full`.
    pub fn long_claim<T: Display>(
        &mut self,
        claim: &str,
        published: impl Display,
        compute: impl FnOnce() -> Result<T>,
    ) {
        if self.options.full {
            self.claim(claim, published, compute);
        } else {
            self.skip(claim, published, "a long row: give --full");
        }
    }

    /// A row on which the source is wrong. It passes if the computed value is `right`.
    pub fn erratum<T: Display>(
        &mut self,
        claim: &str,
        printed: impl Display,
        right: impl Display,
        reason: &str,
        compute: impl FnOnce() -> Result<T>,
    ) {
        let correction = Some((right.to_string(), reason));
        self.compare(claim, &printed, correction, || Ok(compute()?.to_string()));
    }

    /// A row that cannot run, with what to supply so that it can.
    pub fn skip(&mut self, claim: &str, published: impl Display, supply: &str) {
        if self.options.wants(claim) {
            self.push(Row { reason: Some(supply.to_owned()), ..self.row(claim, &published) });
        }
    }

    pub(super) fn fail(&mut self, claim: &str, error: &anyhow::Error) {
        let reason = Some(format!("{error:#}"));
        self.push(Row { verdict: Verdict::Mismatch, reason, ..self.row(claim, &"") });
    }

    fn row(&self, claim: &str, published: &dyn Display) -> Row {
        Row {
            job: self.job,
            claim: claim.to_owned(),
            published: published.to_string(),
            computed: None,
            verdict: Verdict::Skipped,
            reason: None,
            seconds: 0.0,
        }
    }

    fn compare(
        &mut self,
        claim: &str,
        published: &dyn Display,
        correction: Option<(String, &str)>,
        compute: impl FnOnce() -> Result<String>,
    ) {
        if !self.options.wants(claim) {
            return;
        }
        let (row, start) = (self.row(claim, published), Instant::now());
        let computed = compute();
        let seconds = start.elapsed().as_secs_f64();
        let (verdict, reason) = match (&computed, correction) {
            (Err(error), _) => (Verdict::Mismatch, Some(format!("{error:#}"))),
            (Ok(value), None) if *value == row.published => (Verdict::Match, None),
            (Ok(_), None) => (Verdict::Mismatch, None),
            (Ok(value), Some((right, why))) if *value == right => {
                (Verdict::Erratum, Some(why.to_owned()))
            }
            (Ok(_), Some((right, _))) => (Verdict::Mismatch, Some(format!("expected {right}"))),
        };
        self.push(Row { computed: computed.ok(), verdict, reason, seconds, ..row });
    }

    fn push(&mut self, row: Row) {
        if !self.options.json {
            let verdict = match row.verdict {
                Verdict::Match => "match",
                Verdict::Erratum => "erratum",
                Verdict::Mismatch => "MISMATCH",
                Verdict::Skipped => "skipped",
            };
            println!("{verdict:<8} {:>8.3} s  {}", row.seconds, row.claim);
            let details = [
                ("published", Some(&row.published)),
                ("computed", row.computed.as_ref()),
                ("reason", row.reason.as_ref()),
            ];
            for (label, value) in details {
                for (i, line) in value.iter().flat_map(|value| value.lines()).enumerate() {
                    println!("{:>19}  {line}", if i == 0 { label } else { "" });
                }
            }
        }
        self.rows.push(row);
    }

    pub(super) fn finish(self) -> Result<()> {
        let count = |verdict| self.rows.iter().filter(|row| row.verdict == verdict).count();
        let passed = count(Verdict::Match) + count(Verdict::Erratum);
        let (failed, skipped) = (count(Verdict::Mismatch), count(Verdict::Skipped));
        if self.options.json {
            let rows = &self.rows;
            let all = serde_json::json!({
                "rows": rows, "passed": passed, "failed": failed, "skipped": skipped,
            });
            println!("{all}");
        } else {
            println!("\n{passed} passed, {failed} failed, {skipped} skipped");
        }
        ensure!(failed == 0, "{failed} rows do not match");
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::Parser;

    fn report() -> Report {
        match crate::Task::parse_from(["xtask", "reproduce", "--json"]) {
            crate::Task::Reproduce(options) => Report::new(options),
            _ => unreachable!(),
        }
    }

    #[test]
    fn only_the_right_value_passes() {
        let mut good = report();
        good.claim("sum", 4, || Ok(2 + 2));
        good.erratum("sum", 5, 4, "a misprint", || Ok(2 + 2));
        good.long_claim("sum", 5, || Ok(2 + 2));
        let verdicts: Vec<_> = good.rows.iter().map(|row| row.verdict).collect();
        assert!(verdicts == [Verdict::Match, Verdict::Erratum, Verdict::Skipped]);
        assert!(good.finish().is_ok());

        let mut bad = report();
        bad.erratum("sum", 5, 4, "a misprint", || Ok(5));
        assert!(bad.finish().is_err());
    }
}
