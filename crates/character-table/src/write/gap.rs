//! Writing a record that GAP turns into a table.

use std::fmt::Display;

use super::json::from_one;
use crate::{CharacterTable, StoredFusion};

/// GAP keeps the n-th power map at place n of a list. Larger n are never primes of a table's order.
const LAST_POWER_MAP: u64 = 1 << 20;

fn list<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    format!(
        "[{}]",
        items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
    )
}

/// A string literal in which any text stays text.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        _ if c.is_ascii_control() => format!("\\{:03o}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn fusion(fusion: &StoredFusion) -> String {
    let optional =
        |key: &str, text: Option<&str>| text.map(|text| format!(", {key} := {}", quoted(text)));
    format!(
        "rec(name := {}, map := {}{}{})",
        quoted(fusion.target()),
        list(from_one(fusion.map()), ","),
        optional("text", fusion.text()).unwrap_or_default(),
        optional("specification", fusion.specification()).unwrap_or_default(),
    )
}

impl CharacterTable {
    /// GAP code that, given to `Read`, binds the variable `tbl` to this table.
    pub fn to_gap(&self) -> String {
        format!("# issai {}\ntbl := {};\n", crate::read::JSON_FORMAT, self.gap_expression())
    }

    fn gap_expression(&self) -> String {
        let last = self.power_maps.range(..=LAST_POWER_MAP).next_back().map_or(0, |(&n, _)| n);
        let map =
            |n| self.power_maps.get(&n).map(|map| list(from_one(map), ",")).unwrap_or_default();
        // GAP finds the regular classes from a stored fusion into the ordinary table.
        let embedding = self
            .ordinary_table()
            .filter(|table| self.fusions.iter().all(|fusion| fusion.target() != table.identifier))
            .map(|table| {
                StoredFusion::new(&table.identifier, table.regular_classes(self.characteristic))
            });
        let mut components = vec![
            ("Identifier", quoted(&self.identifier)),
            ("UnderlyingCharacteristic", self.characteristic.to_string()),
            ("Size", self.order().to_string()),
            ("SizesCentralizers", list(&self.centralizer_orders, ",")),
            ("OrdersClassRepresentatives", list(&self.element_orders, ",")),
            ("ClassNames", list(self.class_names.iter().map(|name| quoted(name)), ",")),
            ("ComputedPowerMaps", list((1..=last).map(map), ",")),
            (
                "ComputedClassFusions",
                list(self.fusions.iter().chain(&embedding).map(fusion), ",\n    "),
            ),
            ("Irr", list(self.irreducibles.iter().map(|row| list(row, ",")), ",\n    ")),
        ];
        components.extend(
            self.ordinary_table().map(|table| ("OrdinaryCharacterTable", table.gap_expression())),
        );
        let lines: Vec<_> =
            components.iter().map(|(key, value)| format!("  {key} := {value}")).collect();
        format!("ConvertToLibraryCharacterTableNC(rec(\n{}))", lines.join(",\n"))
    }
}
