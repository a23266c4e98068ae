//! Every example in the chapter *Maps Concerning Character Tables* of GAP's reference manual.
//!
//! Values are compared in GAP's spelling without blanks, with ranges written out and `Unknown(n)` as `?`.

mod fusions;
mod parametrized;
mod powers;

use std::fmt::Display;

use anyhow::{Context, Result};
use character_table::CharacterTable;
use ctbl_maps::ParaMap;

use super::Report;

pub fn run(report: &mut Report) -> Result<()> {
    let chapter = &mut Chapter(report);
    powers::searches(chapter)?;
    fusions::searches(chapter)?;
    parametrized::operations(chapter)?;
    parametrized::diagrams(chapter)?;
    parametrized::vectors(chapter)?;
    powers::steps(chapter)?;
    fusions::steps(chapter)
}

struct Chapter<'a>(&'a mut Report);

impl Chapter<'_> {
    /// Each example goes on from the last, so it is computed even if its row is not wanted.
    fn row<T: Display>(&mut self, claim: &str, printed: &str, compute: impl FnOnce() -> Result<T>) {
        let tight = |text: &str| text.split_whitespace().collect::<String>();
        let mut compute = Some(compute);
        self.0.claim(claim, tight(printed), || {
            Ok(tight(&compute.take().context("no work")?()?.to_string()))
        });
        drop(compute.map(|compute| compute()));
    }
}

fn table(name: &str) -> Result<CharacterTable> {
    CharacterTable::built_in(name).with_context(|| format!("{name} is not built in"))
}

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

fn classes(classes: &[usize]) -> String {
    ParaMap::from_map(classes).to_string()
}

fn maps(maps: &[Vec<usize>]) -> String {
    list(maps.iter().map(|map| classes(map)))
}

fn or_fail(map: Option<Vec<usize>>) -> String {
    map.map_or("fail".to_owned(), |map| classes(&map))
}

fn or_unknown<T: Display>(values: Vec<Option<T>>) -> String {
    list(values.into_iter().map(|value| value.map_or("?".to_owned(), |value| value.to_string())))
}

/// `true` and what was narrowed, for the functions that GAP has return a Boolean.
fn narrowed(result: Result<(), ctbl_maps::Error>, map: &ParaMap) -> Result<String> {
    Ok(format!("{};{map}", result.map(|()| true)?))
}
