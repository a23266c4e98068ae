//! Class fusions and power maps beside GAP.
//!
//! Both sides get the same tables, with loading left out. GAP gets a fresh table object for each case, so it
//! computes the table automorphisms as we do, and it is not given the power map that is asked for.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use character_table::CharacterTable;
use control::Control;
use serde_json::Value;

use super::measure::{Cost, measure};
use super::table::{Bench, Row};

/// Without `--full`, one case in this many is taken from the long lists.
const SAMPLE: usize = 4;
/// Without `--full`, the hard pairs that took GAP longer than this many milliseconds are left out.
const SHORT_PAIR: f64 = 5000.0;
/// The CPU seconds after which GAP is stopped on one hard pair.
const PATIENCE: u32 = 20;
/// The target for the hard pairs holds up to this many classes.
const HARD_CLASSES: usize = 140;

/// The largest inputs, as a subgroup and a group or as a table and a prime, with GAP's number of maps.
const LARGEST: [(&str, &str, usize); 4] = [
    ("2^2.2E6(2).3.2", "M", 1),
    ("2^(10+16).O10+(2)", "M", 4),
    ("3^3.[3^10].GL3(3)", "3", 1),
    ("2^(1+22).Co2", "2", 1),
];

struct Case {
    name: String,
    /// A file, and then a file or a prime.
    arguments: [String; 2],
    count: usize,
    peer_ms: Option<f64>,
}

struct Inputs<'a> {
    folder: &'a Path,
    tables: BTreeMap<String, CharacterTable>,
}

impl Inputs<'_> {
    fn cases(&self, list: &str) -> Result<Vec<Case>> {
        let case = |line: &str| {
            let case: Value = serde_json::from_str(line).ok()?;
            let argument =
                |i: usize| Some(case["args"][i].as_str()?.trim_start_matches('@').to_owned());
            Some(Case {
                name: case["id"].as_str()?.to_owned(),
                arguments: [argument(2)?, argument(3)?],
                count: case["expect"]["count"].as_u64()? as usize,
                peer_ms: case["peer_ms"].as_f64(),
            })
        };
        let file = self.folder.join(format!("{list}.cases.jsonl"));
        let lines = std::fs::read_to_string(&file).with_context(|| file.display().to_string())?;
        lines.lines().map(|line| case(line).context("a malformed case")).collect()
    }

    fn load(&mut self, cases: &[Case]) -> Result<()> {
        self.tables.clear();
        for file in cases
            .iter()
            .flat_map(|case| &case.arguments)
            .filter(|word| word.parse::<u64>().is_err())
        {
            if !self.tables.contains_key(file) {
                self.tables.insert(file.clone(), CharacterTable::open(self.folder.join(file))?);
            }
        }
        Ok(())
    }

    fn ours(&self, case: &Case) -> Result<Cost> {
        let (table, control) = (&self.tables[&case.arguments[0]], Control::default());
        let (found, cost) = measure(|| match case.arguments[1].parse() {
            Ok(p) => ctbl_maps::possible_power_maps(table, p, &Default::default(), &control),
            _ => ctbl_maps::possible_class_fusions(
                table,
                &self.tables[&case.arguments[1]],
                &Default::default(),
                &control,
            ),
        })?;
        ensure!(found?.count() == case.count, "{}: the number of maps is wrong", case.name);
        Ok(cost)
    }

    /// A script that prints the CPU milliseconds at the start and the end of each case.
    fn script(&self, cases: &[Case], verify: bool) -> String {
        let mut script = String::from("make := rec();;\n");
        for (file, table) in &self.tables {
            let code = table.to_gap();
            script += &format!(
                "make.({file:?}) := function() local tbl;\n{code} Irr(tbl); return tbl; end;;\n"
            );
        }
        for Case { arguments: [first, second], .. } in cases {
            let (prepare, search) = match second.parse::<u64>() {
                Ok(p) => (
                    format!("Unbind(ComputedPowerMaps(s)[{p}]);"),
                    format!("PossiblePowerMaps(s, {p})"),
                ),
                _ => (
                    format!("t := make.({second:?})();;"),
                    format!("PossibleClassFusions(s, t, rec(verify := {verify}))"),
                ),
            };
            script += &format!(
                "s := make.({first:?})();; {prepare} Print(Runtime(), \"\\n\"); {search};; Print(Runtime(), \"\\n\");\n"
            );
        }
        script
    }

    /// A whole list, in total, and its worst case among those that take GAP over a second.
    fn list(&mut self, bench: &mut Bench, list: &str) -> Result<()> {
        let all = self.cases(list)?;
        let (total, step) = (all.len(), if bench.options.full { 1 } else { SAMPLE });
        let cases: Vec<Case> = all.into_iter().step_by(step).collect();
        self.load(&cases)?;
        let costs: Vec<Cost> = cases.iter().map(|case| self.ours(case)).collect::<Result<_>>()?;
        let printed = crate::peers::gap(&self.script(&cases, true), &[]);
        let theirs = printed.map(|printed| {
            Vec::from_iter(clock(&printed).chunks_exact(2).map(|pair| pair[1] - pair[0]))
        });
        let long = theirs.iter().flatten().zip(&costs).filter(|(seconds, _)| **seconds > 1.0);
        let worst = long.map(|(seconds, cost)| seconds / cost.seconds).min_by(f64::total_cmp);
        let mut sum = Cost::default();
        costs.iter().for_each(|&cost| sum += cost);
        let row = Row::new(format!("{list}, {} of {total} cases", cases.len()), sum)
            .beside("GAP, verify", theirs.map(|seconds| seconds.iter().sum()))
            .target(20.0);
        bench.push(worst.into_iter().fold(row, |row, ratio| {
            row.note(format!(
                "at least {ratio:.0} times as fast on each case that takes GAP over a second"
            ))
        }));
        Ok(())
    }

    /// One case, beside GAP without its test of the structure constants, which we always make.
    fn single(&mut self, bench: &mut Bench, case: Case, has_target: bool) -> Result<()> {
        let case = [case];
        self.load(&case)?;
        let classes = self.tables[&case[0].arguments[0]].class_count();
        let (row, theirs) = (
            Row::new(format!("{}, {classes} classes", case[0].name), self.ours(&case[0])?),
            patiently(&self.script(&case, false)),
        );
        let row = row
            .stopped(theirs.as_ref().is_ok_and(|theirs| theirs.1))
            .beside("GAP, no verify", theirs.map(|theirs| theirs.0));
        bench.push(if has_target && classes <= HARD_CLASSES { row.target(50.0) } else { row });
        Ok(())
    }
}

/// The seconds in the lines that are numbers of milliseconds.
fn clock(printed: &str) -> Vec<f64> {
    printed
        .lines()
        .filter_map(|line| line.trim().parse::<f64>().ok())
        .map(|ms| ms / 1000.0)
        .collect()
}

/// GAP's seconds for one case under a limit on its CPU time, and whether it was stopped.
fn patiently(script: &str) -> Result<(f64, bool)> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, format!("{script}QUIT;\n"))?;
    let done = Command::new("sh")
        .args(["-c", &format!("ulimit -t {PATIENCE}; exec \"${{ISSAI_GAP:-gap}}\" -q -b -A -o 8g --quitonbreak \"$0\"")])
        .arg(file.path())
        .stdin(Stdio::null())
        .output()?;
    match (&clock(&String::from_utf8_lossy(&done.stdout))[..], done.status.code()) {
        ([start, end], _) => Ok((end - start, false)),
        ([start], None) => Ok((f64::from(PATIENCE) - start, true)),
        _ => anyhow::bail!(
            "GAP did not run: install Debian's gap-core, or name the program in ISSAI_GAP"
        ),
    }
}

pub fn run(bench: &mut Bench) -> Result<()> {
    let Some(folder) = bench.corpus().map(|corpus| corpus.join("tables")) else {
        bench.skip(
            "class fusions and power maps",
            "give the folder of conformance cases with --corpus",
        );
        return Ok(());
    };
    let mut inputs = Inputs { folder: &folder, tables: BTreeMap::new() };
    for list in ["fusions-maximal", "power-maps"] {
        if bench.options.wants(list) {
            inputs.list(bench, list)?;
        }
    }
    for case in inputs.cases("fusions-hard")? {
        let is_short = case.peer_ms.is_some_and(|ms| ms < SHORT_PAIR);
        if (bench.options.full || is_short) && bench.options.wants(&case.name) {
            inputs.single(bench, case, true)?;
        }
    }
    let index: Value = serde_json::from_str(&std::fs::read_to_string(folder.join("index.json"))?)?;
    for (first, second, count) in LARGEST {
        let file = |name: &str| index[name]["file"].as_str().unwrap_or(name).to_owned();
        let (name, arguments) = match second.parse::<u64>() {
            Ok(p) => (format!("{first} p={p}"), [file(first), second.to_owned()]),
            _ => (format!("{first} -> {second}"), [file(first), file(second)]),
        };
        if bench.options.wants(&name) {
            inputs.single(bench, Case { name, arguments, count, peer_ms: None }, false)?;
        }
    }
    Ok(())
}
