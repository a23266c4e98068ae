//! The file of `-o`: whether it can be written, and writing that Ctrl-C can stop.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context as _, Result, ensure};
use control::Control;

/// Endings that promise a picture which no verb draws.
const OTHER_PICTURES: [&str; 5] = ["png", "pdf", "jpg", "jpeg", "eps"];

/// The ending of a name in lower case, before any `.gz`.
pub fn ending(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    Some(name.trim_end_matches(".gz").rsplit_once('.')?.1.to_owned())
}

/// Refuses now what could not be written after the work is done.
pub fn check(path: &Path) -> Result<()> {
    let name = path.display();
    ensure!(path != Path::new("-"), "-o needs a file; /dev/stdout is standard output");
    ensure!(!path.is_dir(), "{name}: cannot write: this is a folder");
    ensure!(
        ending(path).is_none_or(|ending| !OTHER_PICTURES.contains(&ending.as_str())),
        "{name}: pictures are written as .svg or .dot; rsvg-convert and dot turn those into others"
    );
    if path.exists() {
        return Ok(());
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "{name}: cannot write: the folder does not exist");
    let probe = path.with_added_extension(format!("{}.part", std::process::id()));
    File::create(&probe).with_context(|| format!("{name}: cannot write"))?;
    // On a shared disk, a process with the same number on another node may have removed it.
    let _ = fs::remove_file(&probe);
    Ok(())
}

/// A writer that fails once the work is cancelled.
pub struct Interruptible<'a> {
    pub out: &'a mut dyn Write,
    pub control: &'a Control,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.control.check().map_err(io::Error::other)?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
