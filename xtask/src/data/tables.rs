//! The built-in character tables, exported from an installed GAP with its Character Table Library.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use character_table::CharacterTable;
use serde_json::Value;

use super::Data;
use crate::peers::gap;

/// Prints one table a line in the JSON form, with its fusions into the tables in `names`.
const EXPORT: &str = r#"
LoadPackage("ctbllib");;
Quoted := x -> Concatenation("\"", String(x), "\"");;
Listed := function(list, spell)
  return Concatenation("[", JoinStringsWithSeparator(List(list, spell), ","), "]");
end;;
for name in names do
  t := CharacterTable(name);
  kept := Filtered(ComputedClassFusions(t), f -> f.name in names and IsOrdinaryTable(t));
  Print("{\"format\":\"character-table/1\",\"identifier\":", Quoted(name),
    ",\"characteristic\":", UnderlyingCharacteristic(t),
    ",\"centralizer_orders\":", Listed(SizesCentralizers(t), Quoted),
    ",\"element_orders\":", Listed(OrdersClassRepresentatives(t), String),
    ",\"power_maps\":{", JoinStringsWithSeparator(List(PrimeDivisors(Size(t)),
      p -> Concatenation(Quoted(p), ":", Listed(PowerMap(t, p), String))), ","),
    "},\"fusions\":", Listed(kept,
      f -> Concatenation("{\"to\":", Quoted(f.name), ",\"map\":", Listed(f.map, String), "}")),
    ",\"irreducibles\":", Listed(Irr(t), chi -> Listed(ValuesOfClassFunction(chi), Quoted)), "}\n");
od;
"#;

/// Exports these tables of the library, each with the fusions and fusion sources among them.
pub fn export(names: &[&str]) -> Result<Vec<CharacterTable>> {
    let printed = gap(&format!("names := {names:?};;\n{EXPORT}"), &[])?;
    let lines = printed.lines().filter(|line| line.starts_with('{'));
    let mut documents: Vec<Value> = lines.map(serde_json::from_str).collect::<Result<_, _>>()?;
    let mut sources = BTreeMap::<String, Vec<Value>>::new();
    for document in &documents {
        for fusion in document["fusions"].as_array().into_iter().flatten() {
            let list = sources.entry(fusion["to"].to_string()).or_default();
            list.push(document["identifier"].clone());
            list.dedup();
        }
    }
    for document in &mut documents {
        document["fusion_sources"] =
            sources.remove(&document["identifier"].to_string()).unwrap_or_default().into();
    }
    documents.iter().map(|document| Ok(document.to_string().parse()?)).collect()
}

pub fn run(data: &mut Data) -> Result<()> {
    let names: Vec<&str> = CharacterTable::built_in_names().map(|names| names[0]).collect();
    let tables = export(&names)?;
    for table in &tables {
        let mut table = table.clone();
        if let Some((group, _)) = table.identifier().rsplit_once("mod") {
            let ordinary = tables.iter().find(|other| other.identifier() == group);
            table = table.with_ordinary_table(
                ordinary.context("the ordinary table is not built in")?.clone(),
            )?;
        }
        let file =
            table.identifier().replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
        data.write(
            &format!("crates/character-table/data/{file}.json.gz"),
            table.to_json().as_bytes(),
        )?;
    }
    Ok(())
}
