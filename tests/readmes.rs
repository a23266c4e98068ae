//! The example in a crate's README must build in a project that depends on that crate alone.

use std::path::Path;

#[test]
fn examples_reach_other_crates_through_their_own() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates");
    let entries = std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name());
    let crates: Vec<String> = entries.map(|name| name.into_string().unwrap()).collect();
    assert!(crates.len() > 1);
    for own in &crates {
        let readme = std::fs::read_to_string(folder.join(own).join("README.md")).unwrap();
        for example in readme.split("```rust").skip(1).filter_map(|rest| rest.split("```").next()) {
            let path = format!("use {}::", own.replace('-', "_"));
            let (imports, rest): (Vec<_>, Vec<_>) =
                example.lines().partition(|line| line.starts_with(&path));
            let words = rest
                .iter()
                .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
            for (root, _) in words.filter_map(|word| word.split_once("::")) {
                let is_other =
                    root.replace('_', "-") != *own && crates.contains(&root.replace('_', "-"));
                let is_imported = |line: &&str| {
                    [";", ",", "}"].iter().any(|end| line.contains(&format!("{root}{end}")))
                };
                assert!(!is_other || imports.iter().any(is_imported), "{own} needs {root}");
            }
        }
    }
}
