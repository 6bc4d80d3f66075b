//! The flags of the solving commands.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::time::Duration;
use std::time::Instant;

use clap::{Args, ValueEnum};

use super::answer::{AnswerFormat, AnswerWriter};
use super::batch::Entry;
use super::console::Verbosity;
use super::constraint_flags::ConstraintFlags;
use super::input::InputFlags;
use crate::formats::cell::Guard;
use crate::{Checkpoint, Options, SimdLevel, Value};

#[derive(Args)]
pub(super) struct SolveArguments {
    /// The input, in any format, plain or compressed; `-` for standard input
    pub file: PathBuf,

    /// Wall time from the start: 2.5, 90s, 10m, 48h or none [default: 10s, or none with another limit]
    #[arg(short, long, value_name = "T", value_parser = parse_time_limit, help_heading = "Limits")]
    time_limit: Option<TimeLimit>,
    /// The same, summed over all the runs of a checkpoint
    #[arg(long, value_name = "T", value_parser = parse_time_limit, help_heading = "Limits")]
    total_time_limit: Option<TimeLimit>,
    /// Stop at a value this good
    #[arg(long, value_name = "V", help_heading = "Limits")]
    target: Option<Value>,
    /// Total search steps; the same seed and number of workers then always give the same result
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,

    /// Seed of the random streams
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Search")]
    seed: u64,
    /// Run only these strategies [default: the adaptive portfolio]
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Search")]
    strategy: Vec<String>,
    /// Set a strategy's parameter, such as amts.depth=4000; `chromaclique strategies` lists them
    #[arg(long, value_name = "NAME=VALUE", value_parser = parse_param, help_heading = "Search")]
    param: Vec<(String, String)>,
    /// Solve the complement of the graph
    #[arg(long, help_heading = "Search")]
    complement: bool,
    /// Start from this solution
    #[arg(long, value_name = "FILE", help_heading = "Search")]
    pub initial: Option<PathBuf>,

    /// Workers in each process [default: the cores that it may use]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Team")]
    threads: Option<usize>,
    /// Whether to run across MPI ranks
    #[arg(long, value_name = "MODE", value_enum, default_value_t, help_heading = "Team")]
    pub mpi: MpiMode,
    /// Let the workers share nothing until the end
    #[arg(long, help_heading = "Team")]
    no_cooperation: bool,
    /// The instruction set
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t, help_heading = "Team")]
    simd: SimdLevel,

    #[command(flatten)]
    pub input: InputFlags,
    /// Only `color` has these flags.
    #[arg(skip)]
    pub constraints: ConstraintFlags,

    /// Keep the best solution so far in this file; as JSON or CSV if it ends in .json or .csv
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// The format of that file, or without one of standard output
    #[arg(long, value_name = "F", help_heading = "Output")]
    pub output_format: Option<AnswerFormat>,
    /// In CSV, put an apostrophe only before labels that a spreadsheet would run as formulas, and not before 007 or TRUE
    #[arg(long, help_heading = "Output")]
    pub raw_labels: bool,
    /// Replace the output file even if it holds a better solution
    #[arg(long, requires = "output", help_heading = "Output")]
    pub overwrite: bool,
    /// Save the search in this file, and resume from it if it exists; SIGUSR1 saves and goes on
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub checkpoint: Option<PathBuf>,
    /// The time between two saves [default: 1m]
    #[arg(long, value_name = "T", value_parser = parse_time_limit, requires = "checkpoint", help_heading = "Output")]
    checkpoint_interval: Option<TimeLimit>,
    /// Write a self-contained page about the run
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub report: Option<PathBuf>,
    /// Write evidence for the bound, which `verify --certificate` checks; that may take the time limit again
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub certificate: Option<PathBuf>,
    /// Print one JSON object instead of the solution
    #[arg(long, help_heading = "Output")]
    pub json: bool,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

#[derive(Args)]
pub(super) struct ColorArguments {
    #[command(flatten)]
    pub solving: SolveArguments,
    #[command(flatten)]
    constraints: ConstraintFlags,
}

impl ColorArguments {
    pub fn joined(self) -> SolveArguments {
        let Self { mut solving, constraints } = self;
        constraints.prepare(&mut solving.input, solving.complement);
        SolveArguments { constraints, ..solving }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum MpiMode {
    /// On under a launcher such as mpirun
    #[default]
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy)]
pub(super) struct TimeLimit(pub Option<Duration>);

pub(super) fn parse_time_limit(text: &str) -> Result<TimeLimit, String> {
    let limit = match text.parse() {
        _ if text == "none" => return Ok(TimeLimit(None)),
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    limit.map(|limit| TimeLimit(Some(limit))).ok_or_else(|| "expected a time such as 2.5, 90s, 10m, 48h or none".into())
}

fn parse_param(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as amts.depth=4000")?;
    Ok((name.to_owned(), value.to_owned()))
}

impl SolveArguments {
    pub fn writer<'a>(&'a self, entry: &'a Entry, options: &'a Options, began: Instant) -> AnswerWriter<'a> {
        AnswerWriter {
            instance: &entry.instance,
            place: &entry.place,
            options,
            flags: &self.input,
            constraint_flags: &self.constraints,
            guard: if self.raw_labels { Guard::Formulas } else { Guard::All },
            began,
            read_time: entry.read_time,
            identity: OnceCell::new(),
        }
    }

    /// Whether each of several graphs gets a line on standard error. A summary has said the same.
    pub fn describes_each(&self) -> bool {
        self.verbosity.quiet == 0 && !matches!(self.output_format, Some(AnswerFormat::Summary))
    }

    /// Without the constraints, which are read for each graph.
    pub fn options(&self) -> Options {
        let default = Options::default();
        let has_other_limit = self.max_steps.is_some() || self.total_time_limit.is_some();
        let checkpoint = self.checkpoint.clone().map(Checkpoint::new).map(|default| Checkpoint {
            interval: self.checkpoint_interval.map_or(default.interval, |time| time.0.unwrap_or(Duration::MAX)),
            ..default
        });
        Options {
            checkpoint,
            certificate: self.certificate.clone(),
            total_time_limit: self.total_time_limit.and_then(|limit| limit.0),
            time_limit: self.time_limit.map_or(default.time_limit.filter(|_| !has_other_limit), |limit| limit.0),
            target: self.target,
            max_steps: self.max_steps,
            seed: self.seed,
            threads: self.threads,
            strategies: self.strategy.clone(),
            params: self.param.iter().cloned().collect(),
            cooperation: !self.no_cooperation,
            simd: self.simd,
            complement: self.complement,
            ..default
        }
    }
}
