//! The GAP package, in a real GAP.

#[test]
#[ignore = "needs GAP with its libraries of character tables and small groups"]
fn the_package_agrees_with_gap() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("package.g"), include_str!("../package.g")).unwrap();
    let line = "issai gap install > /dev/null; ${ISSAI_GAP:-gap} -q -b -A --quitonbreak package.g -c 'QUIT;'";
    assert_eq!(crate::printed(folder.path(), line).lines().last(), Some("passed"));
}
