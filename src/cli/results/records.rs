//! The results file: one JSON object on each line, for each run. Fields may be added, and never renamed or removed.

use std::collections::HashMap;
use std::fs::{File, TryLockError};
use std::io::{BufRead, BufReader, Read, Seek, SeekFrom, Write};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::api::json::Exact;
use crate::cli::destination::Destination;
use crate::{Error, Problem, Value};

/// A change that an older reader would misread raises it.
const FORMAT_VERSION: u32 = 1;
/// How every line begins, by which one that was cut short is known.
const LINE_START: &[u8] = br#"{"format_version":"#;

/// All that makes two runs comparable, but for the seed.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(in crate::cli) struct Setting {
    /// As the suite names it.
    pub instance: String,
    pub problem: Problem,
    /// `default`, some of our strategies, or the name of another program.
    pub solver: String,
    pub target: Option<Exact>,
    pub time_limit: Option<f64>,
    pub max_steps: Option<u64>,
    pub threads: Option<usize>,
    pub flags: Vec<String>,
    pub launcher: Vec<String>,
    /// The template of another program.
    pub command: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub(in crate::cli) struct Record {
    format_version: u32,
    version: String,
    pub setting: Setting,
    pub seed: u64,
    pub value: Option<Exact>,
    /// Whether a solution of that value was checked against the instance.
    pub verified: bool,
    pub optimal: bool,
    pub seconds_to_best: Option<f64>,
    pub steps_to_best: Option<u64>,
    /// The wall time of the process.
    pub seconds: f64,
    pub cpu_seconds: Option<f64>,
    pub steps: Option<u64>,
    pub simd: Option<String>,
    pub fingerprint: Option<String>,
    pub failure: Option<String>,
    /// Kept so that a record that falls in a benchmark is not lost. No table needs it.
    #[serde(skip_deserializing)]
    pub solution: Option<Box<RawValue>>,
}

impl Setting {
    /// The limit goes by its microseconds, since JSON does not bring back every bit of it.
    pub fn key(&self) -> String {
        let time_limit = self.time_limit.map(|seconds| (seconds * 1e6).round());
        serde_json::to_string(&Self { time_limit, ..self.clone() }).expect("a setting is plain data")
    }

    pub fn is_as_good(&self, value: Value, other: Value) -> bool {
        if self.problem.is_minimized() { value <= other } else { value >= other }
    }
}

impl Record {
    /// Of a run that has found nothing.
    pub fn new(setting: Setting, seed: u64) -> Self {
        Self {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION").into(),
            setting,
            seed,
            value: None,
            verified: false,
            optimal: false,
            seconds_to_best: None,
            steps_to_best: None,
            seconds: 0.0,
            cpu_seconds: None,
            steps: None,
            simd: None,
            fingerprint: None,
            failure: None,
            solution: None,
        }
    }

    pub fn reaches(&self, target: Value) -> bool {
        self.value.is_some_and(|value| self.setting.is_as_good(value.0, target))
    }
}

/// What every stored JSON object of ours has.
#[derive(Deserialize)]
pub(in crate::cli) struct Versioned {
    pub format_version: u32,
}

/// The message alone, for an error that names the line itself.
pub(in crate::cli) fn without_position(cause: &serde_json::Error) -> String {
    cause.to_string().split(" at line").next().unwrap_or("").to_owned()
}

/// The runs in a file. A line that a crash has cut short is passed over, and its run is made again.
pub(in crate::cli) fn read(reader: impl BufRead, name: &str) -> Result<Vec<Record>, Error> {
    let mut records = Vec::new();
    for (line, number) in reader.split(b'\n').zip(1..) {
        let line = line.map_err(|cause| Error::input(name, Some(number), cause))?;
        let refusal = |cause: String| Err(Error::input(name, Some(number), cause));
        let begins_well = line.iter().zip(LINE_START).all(|(a, b)| a == b);
        match serde_json::from_slice(&line) {
            _ if line.trim_ascii().is_empty() => {}
            Ok(Versioned { format_version }) if format_version > FORMAT_VERSION => {
                return refusal("a newer version of chromaclique wrote this file".into());
            }
            Err(cause) if begins_well && cause.is_eof() => {
                log::warn!("{name}, line {number}: it is cut short, and left out")
            }
            _ => match serde_json::from_slice(&line) {
                Ok(record) => records.push(record),
                Err(cause) => return refusal(format!("this is no run of `bench`: {}", without_position(&cause))),
            },
        }
    }
    Ok(records)
}

/// A results file, locked against a second job.
pub(in crate::cli) struct Results {
    pub name: String,
    file: File,
    is_regular: bool,
    records: HashMap<(String, u64), Record>,
    /// Whether the file ends within a line.
    lacks_newline: bool,
}

impl Results {
    /// A device or a pipe has no earlier runs, and only gets the new ones.
    pub fn open(destination: Destination) -> Result<Self, Error> {
        let (is_regular, name) = (destination.file().is_some(), destination.name);
        let path = destination.path.ok_or_else(|| Error::input(&name, None, "the results need a file of their own"))?;
        let mut file = path.open().map_err(|cause| Error::input(&name, None, cause))?;
        if !is_regular {
            return Ok(Self { name, file, is_regular, records: HashMap::new(), lacks_newline: false });
        }
        // Some cluster file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Error::input(&name, None, "another benchmark is writing to it"));
        }
        let records = read(BufReader::new(&file), &name)?.into_iter();
        let mut last = [0];
        let lacks_newline =
            file.seek(SeekFrom::End(-1)).and_then(|_| file.read_exact(&mut last)).is_ok() && last != *b"\n";
        let records = records.map(|record| ((record.setting.key(), record.seed), record)).collect();
        Ok(Self { name, file, is_regular, records, lacks_newline })
    }

    pub fn find(&self, setting: &Setting, seed: u64) -> Option<&Record> {
        self.records.get(&(setting.key(), seed))
    }

    pub fn append(&mut self, mut record: Record) -> Result<(), Error> {
        let opening = if std::mem::take(&mut self.lacks_newline) { "\n" } else { "" };
        let line = format!("{opening}{}\n", serde_json::to_string(&record).expect("a record is plain data"));
        record.solution = None;
        self.records.insert((record.setting.key(), record.seed), record);
        let written = self
            .file
            .write_all(line.as_bytes())
            .and_then(|()| if self.is_regular { self.file.sync_data() } else { Ok(()) });
        written.map_err(|cause| Error::input(&self.name, None, format!("cannot add a run: {cause}")))
    }
}
