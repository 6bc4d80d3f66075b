//! The `report` command and `--report`: one page that needs no other file, no network and no script.
//!
//! A [run]'s page is made from its JSON object, so a saved result gives the same page as the run itself.

mod chart;
mod checkpoint;
mod constraints;
mod history;
mod html;
mod matrix;
mod run;
mod saved;
pub(super) mod suite;
mod team;

use std::io::{BufRead, Read};
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::console::Verbosity;
use super::constraint_flags::ConstraintFlags;
use super::destination::Destination;
use super::input::{self, InputFlags, Instance, Kind};
use super::results::summary::Summary;
use super::results::{records, table};
use crate::api::CheckpointSummary;
use crate::api::json::{GraphIdentity, RunResult};
use crate::formats::{Source, solution};
use crate::output_path::Flush;
use crate::{Error, Options, Solution};

#[derive(Args)]
pub(super) struct ReportArguments {
    /// What --json has printed, a checkpoint, or the results file of `bench`; `-` for standard input
    results: PathBuf,
    /// The run's input, against which its solution is checked, and on which it is drawn
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    /// Write to this file [default: standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
    /// For a benchmark: write its table in this format, and not a page
    #[arg(long, visible_alias = "output-format", value_name = "F", help_heading = "Output")]
    format: Option<table::TableFormat>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

pub(super) fn run(arguments: &ReportArguments) -> Result<(), Error> {
    let files: Vec<&Path> = [&arguments.results].into_iter().chain(&arguments.graph).map(AsRef::as_ref).collect();
    arguments.input.check_pipes(&files)?;
    let inputs = files.iter().copied().chain(arguments.input.side_files());
    let destination = Destination::open_or_print(arguments.output.as_deref(), inputs)?;
    let mut source = input::open(&arguments.results)?;
    let mut first = Vec::new();
    source.read_until(b'\n', &mut first).map_err(|cause| source.unreadable(cause))?;
    let name = source.name().to_owned();
    let is_benchmark = is_benchmark(&first);
    let content = first.chain(source);
    let text =
        if is_benchmark { of_benchmark(content, &name, arguments) } else { of_saved(content, &name, arguments) }?;
    save(&destination, &text)
}

pub(super) fn save(destination: &Destination, page: &str) -> Result<(), Error> {
    destination.write(Flush::BeforeRename, |out| out.write_all(page.as_bytes()))
}

fn is_benchmark(first_line: &[u8]) -> bool {
    #[derive(Deserialize)]
    struct Probe {
        #[serde(rename = "setting")]
        _setting: IgnoredAny,
    }
    // A crash may have cut that line short.
    serde_json::from_slice::<Probe>(first_line)
        .map_or_else(|cause| cause.is_eof() && memchr::memmem::find(first_line, br#","setting":{"#).is_some(), |_| true)
}

fn title(path: &Path) -> String {
    let name = path.file_name().filter(|&name| name != "-");
    name.map_or("standard input".into(), |name| name.to_string_lossy().into_owned())
}

fn of_benchmark(content: impl BufRead, name: &str, arguments: &ReportArguments) -> Result<String, Error> {
    if arguments.graph.is_some() {
        return Err(Error::input(name, None, "it holds a benchmark, and --graph is for one run"));
    }
    let records = records::read(content, name)?;
    let summaries = Summary::of_records(&records);
    let Some(format) = arguments.format else { return Ok(suite::page(&title(&arguments.results), &summaries)) };
    let mut text = Vec::new();
    table::write(&mut text, &summaries, format).expect("memory takes any bytes");
    Ok(String::from_utf8_lossy(&text).into_owned())
}

fn of_checkpoint(json: &[u8], name: &str, arguments: &ReportArguments) -> Result<String, Error> {
    let summary = CheckpointSummary::parse(json, name)?;
    let refuse = |flag| Err(Error::input(name, None, format!("it is a checkpoint, and {flag}")));
    match (&arguments.graph, arguments.format) {
        (Some(_), _) => refuse("--graph is for the JSON of a run"),
        (_, Some(_)) => refuse("--format is for the table of a benchmark"),
        (None, None) => Ok(checkpoint::page(&title(&arguments.results), &summary)),
    }
}

fn of_saved(mut content: impl Read, name: &str, arguments: &ReportArguments) -> Result<String, Error> {
    let mut json = Vec::new();
    content.read_to_end(&mut json).map_err(|cause| Error::input(name, None, cause))?;
    if CheckpointSummary::is_checkpoint(&json) {
        return of_checkpoint(&json, name, arguments);
    }
    let saved = RunResult::parse(&json, name)?;
    if arguments.format.is_some() {
        return Err(Error::input(name, None, "it holds one run, and --format is for the table of a benchmark"));
    }
    let Some(path) = &arguments.graph else { return Ok(run::page(&title(&arguments.results), saved, None)) };
    let (mut flags, complement) = (arguments.input.clone(), saved.options.complement);
    flags.default_to(ValueEnum::from_str(&saved.options.weights, false).unwrap_or_default(), saved.chosen_size());
    flags.check(saved.problem, &[])?;
    let given = saved.options.constraints.as_ref();
    let constraint_flags = given.map(ConstraintFlags::saved).unwrap_or_default();
    constraint_flags.prepare(&mut flags, complement);
    let mut instances = flags.read(path, Some(Kind::of(saved.problem)), arguments.verbosity)?;
    let mut instance = instances.first()?;
    if GraphIdentity::of(instance.input()).fingerprint != saved.graph.fingerprint {
        return Err(Error::input(&instances.name, None, format!("{name} is a run on another input")));
    }
    let Some(stated) = saved.value.map(|value| value.0) else { return Ok(run::page(&title(path), saved, None)) };
    let options =
        Options { complement, constraints: constraint_flags.read(&mut instance, &flags)?, ..Options::default() };
    // A load cannot be worked out again without the file of the sizes.
    let is_comparable = given.is_none_or(|given| given.minimize == options.constraints.minimize);
    let stored = solution::read(Source::new(&json[..], name)?, saved.problem, instance.input(), &options.constraints)?;
    match super::verify::judge(stored, saved.problem, instance.input(), &options) {
        Ok((solution, value)) if value == stated || !is_comparable => {
            Ok(run::page(&title(path), saved, Some((&instance, &solution))))
        }
        Ok((_, value)) => Err(Error::input(
            name,
            None,
            format!("it states the value {stated}, but is worth {value} with these weights"),
        )),
        Err(fault) => Err(Error::input(name, None, fault)),
    }
}

/// The page of a run on `file` that has just ended.
pub(super) fn of_run(file: &Path, result: RunResult, instance: &Instance, solution: &Solution) -> String {
    run::page(&title(file), result, Some((instance, solution)))
}
