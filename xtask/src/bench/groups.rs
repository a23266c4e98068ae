//! Character tables and Wedderburn decompositions of permutation groups, beside GAP and Wedderga.

use std::time::Duration;

use anyhow::Result;
use character_table::GroupTable;
use control::Control;
use cyclotomic::AbelianField;
use perm_group::PermGroup;

use super::measure::{Cost, measure};
use super::table::{Bench, Row};
use crate::peers::{Timing, gap_each};

/// Wedderga is stopped after this long on one group.
const WEDDERGA_LIMIT: Duration = Duration::from_secs(10);

/// GAP is stopped after this long on one table.
const TABLE_LIMIT: Duration = Duration::from_secs(20);

/// The groups of a file of conformance cases: all under `--full`, and otherwise one in `stride`.
fn cases(bench: &Bench, file: &str, stride: usize) -> Result<Option<Vec<PermGroup>>> {
    let Some(folder) = bench.corpus() else {
        bench.skip(file, "give --corpus DIR");
        return Ok(None);
    };
    let text = notation::Source::open(folder.join("schur").join(file))?.text()?;
    let group = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line)?;
        Ok(case["files"]["g.txt"].as_str().unwrap_or_default().parse()?)
    };
    let lines = text.as_str().lines().rev().step_by(if bench.options.full { 1 } else { stride });
    lines.map(group).collect::<Result<_>>().map(Some)
}

fn each(groups: &[PermGroup], work: fn(&PermGroup) -> Result<()>) -> Result<Vec<Cost>> {
    groups
        .iter()
        .map(|group| measure(|| work(group)).and_then(|(done, cost)| done.map(|()| cost)))
        .collect()
}

fn row(name: &str, ours: &[Cost], peer: &str, theirs: Result<Vec<Timing>>) -> Row {
    let mut total = Cost::default();
    ours.iter().for_each(|&cost| total += cost);
    let row = Row::new(format!("{name}, {} groups", ours.len()), total);
    let Ok(theirs) = theirs else { return row.beside(peer, theirs.map(|_| 0.0)) };
    let stopped = theirs.iter().filter(|timing| timing.stopped).count();
    let slower = ours
        .iter()
        .zip(&theirs)
        .filter(|(cost, timing)| cost.seconds > timing.seconds.max(0.01))
        .count();
    row.beside(peer, Ok(theirs.iter().map(|timing| timing.seconds).sum()))
        .stopped(stopped > 0)
        .note(format!("the peer was stopped on {stopped} and is ahead on {slower}"))
}

pub fn tables(bench: &mut Bench) -> Result<()> {
    let Some(groups) = cases(bench, "table-compute.cases.jsonl", 5)? else { return Ok(()) };
    let ours = each(&groups, |group| Ok(GroupTable::new(group, &Control::default()).map(drop)?))?;
    let task = |group| format!("g := {group};; Irr(g);; Indicator(CharacterTable(g), 2);;");
    let theirs = gap_each("", &groups.iter().map(task).collect::<Vec<_>>(), TABLE_LIMIT);
    bench.push(row("`table-compute`", &ours, "GAP", theirs).target(10.0));
    Ok(())
}

fn decompose(group: &PermGroup) -> Result<()> {
    let control = Control::default();
    schur_index::wedderburn_decomposition(
        &GroupTable::new(group, &control)?,
        &AbelianField::rationals(),
        &control,
    )?;
    Ok(())
}

pub fn wedderburn(bench: &mut Bench) -> Result<()> {
    for (name, ending, stride) in [("groups-to-100", ".gz", 12), ("groups-solvable", "", 12)] {
        if bench.options.wants(name)
            && let Some(groups) = cases(bench, &format!("{name}.cases.jsonl{ending}"), stride)?
        {
            let task = |group| {
                format!("WedderburnDecompositionWithDivAlgParts(GroupRing(Rationals, {group}));;")
            };
            let setup = r#"if LoadPackage("wedderga") <> true then Error("no Wedderga"); fi;"#;
            let theirs =
                gap_each(setup, &groups.iter().map(task).collect::<Vec<_>>(), WEDDERGA_LIMIT);
            bench.push(
                row(&format!("`{name}`"), &each(&groups, decompose)?, "Wedderga", theirs)
                    .target(100.0),
            );
        }
    }
    for name in ["2.J2", "2.A9", "M24", "Co3"]
        .into_iter()
        .filter(|name| bench.options.wants(name))
        .collect::<Vec<_>>()
    {
        bench.push(Row::new(format!("ℚ[{name}]"), each(&[PermGroup::named(name)?], decompose)?[0]));
    }
    Ok(())
}
