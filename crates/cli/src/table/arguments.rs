//! Classes, maps and characters on the command line.

use anyhow::{Context as _, Result, bail, ensure};
use character_table::CharacterTable;
use ctbl_maps::ParaMap;
use cyclotomic::Cyclotomic;

use crate::input;

/// The argument itself, or the content of the file that it names.
fn inline_or_file(argument: &str) -> Result<String> {
    let is_file = input::is_file(argument) && argument.parse::<usize>().is_err();
    let text =
        if is_file { input::source(argument)?.text()? } else { notation::Text::new("", argument) };
    Ok(text.as_str().replace("\\\n", "").trim().trim_end_matches(';').to_owned())
}

/// A class by its name, or by its number from 1.
pub fn class(table: &CharacterTable, word: &str) -> Result<usize> {
    let (word, count) = (word.trim(), table.class_count());
    let numbered = || word.parse::<usize>().ok()?.checked_sub(1).filter(|&class| class < count);
    table.class_named(word).or_else(numbered).with_context(|| {
        let names = table.class_names().join(" ");
        format!(
            "{} has no class `{word}`: give a number from 1 to {count}, or one of {names}",
            table.identifier()
        )
    })
}

/// What is between the brackets of a list.
fn inside(text: &str) -> Option<&str> {
    text.trim().strip_prefix('[')?.strip_suffix(']')
}

/// The parts between the commas that are outside all brackets.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let separates = move |c: char| {
        depth += i64::from(matches!(c, '[' | '(')) - i64::from(matches!(c, ']' | ')'));
        c == ',' && depth == 0
    };
    text.split(separates).map(str::trim)
}

/// `[2a,2b]`, `[2..4]`, `2a|2b` or one class.
fn class_set(table: &CharacterTable, text: &str) -> Result<Vec<usize>> {
    let text = inside(text).unwrap_or(text);
    match text.split_once("..") {
        Some((first, last)) => Ok((class(table, first)?..=class(table, last)?).collect()),
        None => text.split([',', '|']).map(|word| class(table, word)).collect(),
    }
}

/// A list of images with holes and sets, as `[1,2a,,[5,6]]`, or assignments, as `2a=2b,3a=3a|3b`.
pub fn partial_map(
    source: &CharacterTable,
    target: &CharacterTable,
    argument: &str,
) -> Result<ParaMap> {
    let (text, count) = (inline_or_file(argument)?, source.class_count());
    let mut entries = vec![None; count];
    for (place, item) in
        items(inside(&text).unwrap_or(&text)).enumerate().filter(|(_, item)| !item.is_empty())
    {
        let (class, images) = match item.split_once('=') {
            Some((name, images)) => (class(source, name)?, images),
            None if text.contains('=') => bail!("`{item}` is not of the form CLASS=IMAGE"),
            None => (place, item),
        };
        ensure!(
            class < count,
            "the map has more entries than the {count} classes of {}",
            source.identifier()
        );
        let is_new = entries[class].replace(class_set(target, images)?).is_none();
        ensure!(is_new, "the map names class {} twice", source.class_names()[class]);
    }
    Ok(entries.into())
}

/// A [`partial_map`] with one image for each class.
pub fn whole_map(
    source: &CharacterTable,
    target: &CharacterTable,
    argument: &str,
) -> Result<Vec<usize>> {
    let map = partial_map(source, target, argument)?;
    let image = |class: usize| {
        let name = &source.class_names()[class];
        map.image(class)
            .copied()
            .with_context(|| format!("the map needs exactly one image for class {name}"))
    };
    (0..map.len()).map(image).collect()
}

fn one_character(table: &CharacterTable, text: &str) -> Result<Vec<Cyclotomic>> {
    let count = table.class_count();
    if let Some(list) = inside(text) {
        let value = |item: &str| item.parse().with_context(|| format!("`{item}`"));
        let values: Vec<Cyclotomic> = items(list).map(value).collect::<Result<_>>()?;
        ensure!(
            values.len() == count,
            "a character has {} values, but {} has {count} classes",
            values.len(),
            table.identifier()
        );
        return Ok(values);
    }
    let mut sum = vec![Cyclotomic::ZERO; count];
    for term in text.split('+') {
        let (scale, number) = term.split_once('*').unwrap_or(("1", term));
        let place = number
            .trim()
            .trim_start_matches("X.")
            .parse::<usize>()
            .ok()
            .and_then(|n| n.checked_sub(1));
        let found = place
            .and_then(|place| table.irreducibles().get(place))
            .zip(scale.trim().parse::<u64>().ok());
        let (chi, scale) = found.with_context(|| {
            format!("`{term}` is no character of {}: give numbers from 1 to {count}, as in 1+2*3, or [values]", table.identifier())
        })?;
        for (total, value) in sum.iter_mut().zip(chi) {
            *total = total.checked_add(&value.scaled(scale))?;
        }
    }
    Ok(sum)
}

/// A sum of irreducibles by number, as `1+5+2*6`, or a list of values in brackets.
pub fn character(table: &CharacterTable, argument: &str) -> Result<Vec<Cyclotomic>> {
    one_character(table, &inline_or_file(argument)?)
}

/// Several of those, with commas between; GAP's list of lists of values is read too.
pub fn characters(table: &CharacterTable, argument: &str) -> Result<Vec<Vec<Cyclotomic>>> {
    let text = inline_or_file(argument)?;
    let list = inside(&text).filter(|list| list.trim_start().starts_with('[')).unwrap_or(&text);
    items(list).map(|item| one_character(table, item)).collect()
}
