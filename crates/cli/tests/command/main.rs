//! The command as a user meets it.

mod cluster;
mod examples;
mod faults;
mod gap;
mod scheme;
mod stored;

use std::path::Path;
use std::process::{Command, Output, Stdio};

const PROGRAM: &str = env!("CARGO_BIN_EXE_issai");

/// Runs a line of the shell in a folder, with `issai` on the path.
fn shell(folder: &Path, line: &str) -> Output {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let own = Path::new(PROGRAM).parent().map(Path::to_owned);
    let path =
        std::env::join_paths(own.into_iter().chain(std::env::split_paths(&inherited))).unwrap();
    let mut command = Command::new("bash");
    command
        .args(["-o", "pipefail", "-ec", line])
        .current_dir(folder)
        .env("PATH", path)
        .env("HOME", folder);
    command.stdin(Stdio::null()).output().unwrap()
}

/// What a line prints; it must succeed.
fn printed(folder: &Path, line: &str) -> String {
    let done = shell(folder, line);
    assert!(done.status.success(), "{line}\n{}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8_lossy(&done.stdout).into_owned()
}
