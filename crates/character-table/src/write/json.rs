//! Writing the JSON form.

use std::collections::BTreeMap;

use cyclotomic::Cyclotomic;
use notation::json::Integer;
use serde::{Serialize, Serializer};

use crate::CharacterTable;
use crate::read::JSON_FORMAT;

#[derive(Serialize)]
struct Document<'a> {
    format: &'static str,
    identifier: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    characteristic: Option<u64>,
    order: Integer,
    centralizer_orders: Vec<Integer>,
    element_orders: &'a [u64],
    class_names: &'a [String],
    power_maps: BTreeMap<u64, Vec<usize>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fusions: Vec<Fusion<'a>>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    fusion_sources: &'a [String],
    irreducibles: &'a [Vec<Cyclotomic>],
    #[serde(skip_serializing_if = "Option::is_none")]
    ordinary: Option<&'a CharacterTable>,
}

#[derive(Serialize)]
struct Fusion<'a> {
    to: &'a str,
    map: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    specification: Option<&'a str>,
}

pub(super) fn from_one(map: &[usize]) -> Vec<usize> {
    map.iter().map(|class| class.saturating_add(1)).collect()
}

/// Writes the format `character-table/1`, in which classes count from 1.
impl Serialize for CharacterTable {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fusions = self.fusions.iter().map(|fusion| Fusion {
            to: fusion.target(),
            map: from_one(fusion.map()),
            text: fusion.text(),
            specification: fusion.specification(),
        });
        let document = Document {
            format: JSON_FORMAT,
            identifier: &self.identifier,
            characteristic: (self.characteristic != 0).then_some(self.characteristic),
            order: Integer::new(self.order().clone()),
            centralizer_orders: self.centralizer_orders.iter().cloned().map(Integer::new).collect(),
            element_orders: &self.element_orders,
            class_names: &self.class_names,
            power_maps: self.power_maps.iter().map(|(&n, map)| (n, from_one(map))).collect(),
            fusions: fusions.collect(),
            fusion_sources: &self.fusion_sources,
            irreducibles: &self.irreducibles,
            ordinary: self.ordinary_table(),
        };
        document.serialize(serializer)
    }
}

impl CharacterTable {
    /// The table in the JSON form `character-table/1`, which keeps everything.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a table has only string and integer keys") + "\n"
    }
}
