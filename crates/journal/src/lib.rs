#![doc = include_str!("../README.md")]

use std::fmt::Display;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Write};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use control::{Shard, ShardError};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

// The crates whose types appear here, so that a program needs no other dependency.
pub use control;
pub use serde_json;

const FINISHED: &[u8] = b"\"finished\"\n";

/// Why a file cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It cannot be read or written, is damaged or unfinished, or belongs to another job.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong.
        cause: String,
    },
    /// The files are not each shard of the job once.
    #[error(transparent)]
    Shards(#[from] ShardError),
}

fn fault(path: &Path, cause: impl Display) -> Error {
    Error::File { path: path.into(), cause: cause.to_string() }
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Header {
    format: String,
    job: Value,
    shard: Shard,
}

struct Content<T> {
    header: Option<Header>,
    records: Vec<T>,
    finished: bool,
    /// The bytes in the header and the complete records.
    len: u64,
}

fn read<T: DeserializeOwned>(path: &Path, file: &File, format: &str) -> Result<Content<T>, Error> {
    let (mut reader, start) = (BufReader::new(file), format!(r#"{{"format":"{format}""#));
    let first = reader.fill_buf().map_err(|error| fault(path, error))?;
    if first.iter().zip(start.as_bytes()).any(|(found, wanted)| found != wanted) {
        return Err(fault(path, format!("this is no file of the format {format}")));
    }
    let (mut content, mut line) =
        (Content { header: None, records: Vec::new(), finished: false, len: 0 }, Vec::new());
    for number in 1.. {
        line.clear();
        reader.read_until(b'\n', &mut line).map_err(|error| fault(path, error))?;
        let damaged =
            |cause: &dyn Display| fault(path, format!("line {number} is damaged: {cause}"));
        if !line.ends_with(b"\n") {
            break;
        } else if content.finished {
            return Err(damaged(&"it follows the end"));
        } else if line == FINISHED {
            content.finished = true;
            continue;
        } else if number == 1 {
            content.header = Some(serde_json::from_slice(&line).map_err(|error| damaged(&error))?);
        } else {
            content.records.push(serde_json::from_slice(&line).map_err(|error| damaged(&error))?);
        }
        content.len += line.len() as u64;
    }
    Ok(content)
}

/// An open file of records of type `T`. It is locked against other runs.
#[derive(Debug)]
pub struct Journal<T> {
    file: File,
    path: PathBuf,
    records: PhantomData<fn(T)>,
}

impl<T: Serialize + DeserializeOwned> Journal<T> {
    /// Opens or starts the file of one shard of a job, and returns the records that it holds.
    ///
    /// # Errors
    /// If the file cannot be used, is damaged, or belongs to another job or shard. It is then left as it is.
    pub fn open(
        path: &Path,
        format: &str,
        job: &Value,
        shard: Shard,
    ) -> Result<(Self, Vec<T>), Error> {
        let file = File::options().read(true).append(true).create(true).open(path);
        let file = file.map_err(|error| fault(path, error))?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(fault(path, "another run is using this checkpoint"));
        }
        let (content, header) =
            (read(path, &file, format)?, Header { format: format.into(), job: job.clone(), shard });
        if content.header.as_ref().is_some_and(|old| *old != header) {
            return Err(fault(path, "this checkpoint belongs to another job or shard"));
        }
        file.set_len(content.len).map_err(|error| fault(path, error))?;
        let mut journal = Self { file, path: path.into(), records: PhantomData };
        if content.header.is_none() {
            journal.append(&header)?;
        }
        Ok((journal, content.records))
    }

    fn append(&mut self, line: &impl Serialize) -> Result<(), Error> {
        let text = serde_json::to_string(line).map_err(|error| fault(&self.path, error))? + "\n";
        self.file.write_all(text.as_bytes()).map_err(|error| fault(&self.path, error))
    }

    /// Adds a record.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn record(&mut self, record: &T) -> Result<(), Error> {
        self.append(record)
    }

    /// Marks the shard as complete, and waits until the file is on disk.
    ///
    /// # Errors
    /// If it cannot be written.
    pub fn finish(mut self) -> Result<(), Error> {
        self.file
            .write_all(FINISHED)
            .and_then(|()| self.file.sync_all())
            .map_err(|error| fault(&self.path, error))
    }
}

/// The job and all the records of its shards.
///
/// # Errors
/// If a file is damaged, unfinished or from another job, or a shard is missing or repeated.
pub fn merge<T: DeserializeOwned>(
    paths: &[impl AsRef<Path>],
    format: &str,
) -> Result<(Value, Vec<T>), Error> {
    let (mut job, mut shards, mut records) = (None, Vec::new(), Vec::new());
    for path in paths.iter().map(AsRef::as_ref) {
        let content = read(path, &File::open(path).map_err(|error| fault(path, error))?, format)?;
        let header = content.header.ok_or_else(|| fault(path, "this shard has not started"))?;
        if *job.get_or_insert_with(|| header.job.clone()) != header.job {
            return Err(fault(path, "this shard belongs to another job than the first"));
        } else if !content.finished {
            return Err(fault(
                path,
                format!("shard {} is not finished; run it again", header.shard),
            ));
        }
        shards.push(header.shard);
        records.extend(content.records);
    }
    Shard::check_cover(shards)?;
    Ok((job.unwrap_or_default(), records))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_cut_anywhere_resumes_and_does_not_merge() {
        let folder = tempfile::tempdir().unwrap();
        let (path, job) = (folder.path().join("file"), Value::from("job"));
        let run = || {
            let (mut journal, done) =
                Journal::<u32>::open(&path, "test/1", &job, Shard::WHOLE).unwrap();
            [10, 20, 30][done.len()..].iter().for_each(|record| journal.record(record).unwrap());
            journal.finish().unwrap();
            std::fs::read(&path).unwrap()
        };
        let whole = run();
        for len in 0..whole.len() {
            std::fs::write(&path, &whole[..len]).unwrap();
            assert!(merge::<u32>(&[&path], "test/1").is_err());
            assert_eq!(run(), whole);
        }
    }

    #[test]
    fn another_file_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("thesis");
        std::fs::write(&path, "no line break").unwrap();
        assert!(Journal::<u32>::open(&path, "test/1", &Value::Null, Shard::WHOLE).is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"no line break");
    }
}
