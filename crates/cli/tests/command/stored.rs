//! Files of every format version, as a release wrote them. They are never made again: a change that
//! fails here needs a new version and a migration.

use std::path::Path;

use serde_json::{Value, json};

use crate::printed;

/// The JSON that some lines print, in a copy of the stored files. `cut FILE` leaves a third of a file.
fn answer(lines: &str) -> Value {
    let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let folder = tempfile::tempdir().unwrap();
    for entry in std::fs::read_dir(stored).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let cut = "cut() { head -c $(($(wc -c < $1) / 3)) $1 > cut; mv cut $1; }";
    serde_json::from_str(&printed(folder.path(), &format!("{cut}\n{lines} --json"))).unwrap()
}

#[test]
fn a_table_opens() {
    let characters = answer("issai table characters table-1.json")["characters"].take();
    let degrees = characters.as_array().unwrap().iter().map(|chi| chi["degree"].clone());
    assert_eq!(degrees.collect::<Value>(), json!([1, 3, 3, 4, 5])); // A5
}

#[test]
fn an_algebra_opens() {
    // The pentagon has rank 3, so only the two trivial fusions.
    assert_eq!(answer("issai scheme fusions algebra-1.json")["count"], 2);
}

#[test]
fn shards_of_fusions_merge() {
    assert_eq!(answer("issai scheme fusions as28no176 --merge fusions-1.part*")["count"], 50);
}

#[test]
fn an_enumeration_resumes_and_merges() {
    let merged = answer(
        "cut enumeration-1.part2
        issai enumerate configurations 8 --shard 2/2 --checkpoint enumeration-1.part2 > log
        issai enumerate merge enumeration-1.part*",
    );
    assert_eq!(merged["count"], 143); // Ziv-Av
}

#[test]
fn a_condensation_resumes_and_merges() {
    let merged = answer(
        "cut condensation-1.part2
        issai condense permutation singer transvection --point vector --action vectors \
            --subgroup a^15 --field 3 --shard 2/2 --checkpoint condensation-1.part2 > log
        issai condense merge condensation-1.part* --field 3",
    );
    // A subgroup of a Singer cycle has only regular orbits on the vectors that are not zero.
    assert_eq!([&merged["points"], &merged["dimension"]], [255, 15]);
}
