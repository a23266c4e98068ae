//! The layout of GAP's `Display`.

use std::fmt;

use super::letters::{Image, Letters, blocks};
use crate::CharacterTable;
use crate::blocks::valuation;

/// The width of a line when the format gives none.
const LINE_WIDTH: usize = 80;

/// A label and a cell for each class.
type Row = (String, Vec<String>);

impl CharacterTable {
    /// The centralizer orders, the names and powers, and the characters, with labels of one width.
    fn sections(&self, letters: &Letters) -> [Vec<Row>; 3] {
        let longest =
            self.power_maps.keys().chain(&self.primes()).map(|n| n.to_string().len() + 1).max();
        let margin = (format!("X.{}", self.class_count()).len() + 3).max(longest.unwrap_or(0));
        let exponents = |p: u64| {
            let cell = |order| {
                Some(valuation(order, p)).filter(|&e| e > 0).map_or(".".into(), |e| e.to_string())
            };
            (format!("{p:>margin$}"), self.centralizer_orders.iter().map(cell).collect())
        };
        let powers = self.power_maps.iter().map(|(n, map)| {
            (
                format!("{:>margin$}", format!("{n}P")),
                map.iter().map(|&c| self.class_names[c].clone()).collect(),
            )
        });
        let mark = |kind, letter: &str| match kind {
            Image::Same => letter.to_owned(),
            Image::ComplexConjugate => format!("/{letter}"),
            Image::Star => format!("*{letter}"),
        };
        let characters = (1..).zip(&self.irreducibles).map(|(i, row)| {
            (
                format!("{:<margin$}", format!("X.{i}")),
                row.iter().map(|x| letters.spell(x, ".", mark)).collect(),
            )
        });
        [
            self.primes().into_iter().map(exponents).collect(),
            std::iter::once((" ".repeat(margin), self.class_names.clone())).chain(powers).collect(),
            characters.collect(),
        ]
    }
}

/// Prints the table as GAP's `Display` does, in blocks of columns that fit the width of the format
/// (80 unless given, as in `{:120}`).
impl fmt::Display for CharacterTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letters = Letters::new(self);
        let sections = self.sections(&letters);
        let width = |class: usize| {
            sections.iter().flatten().map(|row| row.1[class].chars().count() + 1).max()
        };
        let widths: Vec<usize> = (0..self.class_count()).filter_map(width).collect();
        let room = f.width().unwrap_or(LINE_WIDTH).saturating_sub(sections[1][0].0.len() + 3);
        // The reader, like a person, learns the characteristic from the name.
        let suffix = format!("mod{}", self.characteristic);
        let is_named = self.characteristic == 0 || self.identifier.ends_with(&suffix);
        writeln!(f, "{}{}", self.identifier, if is_named { "" } else { &suffix })?;
        for block in blocks(&widths, room) {
            for section in sections.iter().filter(|section| !section.is_empty()) {
                writeln!(f)?;
                for (label, cells) in section {
                    f.write_str(label)?;
                    for class in block.clone() {
                        let padding = widths[class] - cells[class].chars().count();
                        write!(f, "{}{}", " ".repeat(padding), cells[class])?;
                    }
                    writeln!(f)?;
                }
            }
        }
        for (place, (letter, value)) in letters.definitions.iter().enumerate() {
            writeln!(f, "{}{letter} = {value}", if place == 0 { "\n" } else { "" })?;
            if let Some(quadratic) = value.to_quadratic() {
                writeln!(f, "  = {quadratic} = {}", quadratic.atlas_name())?;
            }
        }
        Ok(())
    }
}
