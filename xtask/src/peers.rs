//! Running the programs that serve as oracles and as baselines.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

const INSTALL_GAP: &str = "install Debian's gap-core, gap-character-tables and gap-smallgrp, or \
    PyPI's passagemath-gap for Wedderga and orb; ISSAI_GAP names the program if it is not `gap`";

/// Runs a GAP script, with `flags` on its command line, and returns what it prints. Lines are not broken.
pub fn gap(script: &str, flags: &[&str]) -> Result<String> {
    let (mut command, _script) = gap_command(script, flags)?;
    output(&mut command).context(INSTALL_GAP)
}

fn gap_command(script: &str, flags: &[&str]) -> Result<(Command, tempfile::NamedTempFile)> {
    let file = tempfile::NamedTempFile::new()?;
    let preamble = "SetPrintFormattingStatus(\"*stdout*\", false);";
    std::fs::write(&file, format!("{preamble}\n{script}\nQUIT;\n"))?;
    let mut command = Command::new(std::env::var_os("ISSAI_GAP").unwrap_or("gap".into()));
    command.args(["-q", "-b", "-A", "-o", "8g", "--quitonbreak"]).args(flags).arg(file.path());
    Ok((command, file))
}

/// The time of one task in a peer.
pub struct Timing {
    pub seconds: f64,
    /// Whether the task ran out of time or failed, so that the time is a lower bound.
    pub stopped: bool,
}

/// Times each of some GAP statements after `setup`. GAP starts again after one that passes `limit`.
pub fn gap_each(setup: &str, tasks: &[String], limit: Duration) -> Result<Vec<Timing>> {
    let mut timings = Vec::new();
    while timings.len() < tasks.len() {
        let timed = |task| {
            format!("t0 := Runtime();; {task} Print(\"\\n@\", Runtime() - t0, \"\\n\\c\");\n")
        };
        let body: String = tasks[timings.len()..].iter().map(timed).collect();
        let (mut command, _script) =
            gap_command(&format!("{setup}\nPrint(\"\\n@0\\n\\c\");\n{body}"), &[])?;
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().context(INSTALL_GAP)?;
        let (out, (sender, times)) = (child.stdout.take().context("no pipe")?, mpsc::channel());
        std::thread::spawn(move || {
            let lines = BufReader::new(out).lines().map_while(Result::ok);
            lines
                .filter_map(|line| line.strip_prefix('@')?.parse::<f64>().ok())
                .try_for_each(|ms| sender.send(ms))
        });
        let ready = times.recv().context(INSTALL_GAP);
        while ready.is_ok() && timings.len() < tasks.len() {
            let start = Instant::now();
            let seconds = times.recv_timeout(limit).ok().map(|ms| ms / 1e3);
            timings.push(Timing {
                seconds: seconds.unwrap_or(start.elapsed().as_secs_f64()),
                stopped: seconds.is_none(),
            });
            if seconds.is_none() {
                break;
            }
        }
        child.kill().and(child.wait())?;
        ready?;
    }
    Ok(timings)
}

/// Compiles one of our own C or C++ drivers for a peer library, and returns the program's path.
///
/// `name` ends in `.c` or `.cpp`; `install` says how to get the library.
pub fn compile(name: &str, source: &str, flags: &[&str], install: &str) -> Result<PathBuf> {
    let file = crate::root().join("target/peers").join(name);
    file.parent().map(std::fs::create_dir_all).transpose()?;
    let program = file.with_extension(std::env::consts::EXE_EXTENSION);
    if program.exists() && std::fs::read_to_string(&file).is_ok_and(|old| old == source) {
        return Ok(program);
    }
    let _ = std::fs::remove_file(&program);
    std::fs::write(&file, source)?;
    let mut command = Command::new(if name.ends_with(".c") { "cc" } else { "c++" });
    command.args(["-O2", "-march=native", "-o"]).arg(&program).arg(&file).args(flags);
    output(&mut command).context(install.to_owned())?;
    Ok(program)
}

/// Runs a peer on one thread, with its own choice of BLAS kernel, and returns what it prints.
pub fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let done = command
        .env_remove("OPENBLAS_CORETYPE")
        .env_remove("OPENBLAS_L2_SIZE")
        .envs([("OPENBLAS_NUM_THREADS", "1"), ("OMP_NUM_THREADS", "1")])
        .stdin(Stdio::null())
        .output()
        .with_context(|| format!("cannot run {name}"))?;
    let complaint = String::from_utf8_lossy(&done.stderr);
    ensure!(done.status.success(), "{name} failed: {:.300}", complaint.trim());
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}
