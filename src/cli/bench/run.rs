//! Makes one run of a trial. Each of our own runs is a process too, so that none leaves a trace on the next.

use std::ffi::OsString;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use serde_json::value::to_raw_value;

use super::child;
use super::program::Program;
use super::trial::Trial;
use crate::api::json::{Exact, GraphIdentity, RunResult};
use crate::cli::exit_code::BAD_INPUT;
use crate::cli::input::{self, Kind};
use crate::cli::results::records::Record;
use crate::cli::verify::judge;
use crate::formats::labelled::Naming;
use crate::formats::solution::{self, Labelled};
use crate::{Error, Options};

/// A run of ours that is this far over its limit hangs. Reading a huge file can take it over.
const OVERRUN: Duration = Duration::from_secs(300);

/// None if it was interrupted. A crash is a run like any other, and only bad input is an error.
pub(super) fn trial(trial: &Trial, seed: u64, cancel: &AtomicBool) -> Result<Option<Record>, Error> {
    match &trial.program {
        Some(program) => other_program(program, trial, seed, cancel),
        None => own_program(trial, seed, cancel),
    }
}

fn own_program(trial: &Trial, seed: u64, cancel: &AtomicBool) -> Result<Option<Record>, Error> {
    let own = match crate::cli::HOST_COMMAND.get() {
        Some(words) => words.clone(),
        None => vec![std::env::current_exe().map_err(|cause| Error::input("chromaclique", None, cause))?.into()],
    };
    let launcher = trial.setting.launcher.iter().map(OsString::from);
    let words: Vec<OsString> = launcher.chain(own).chain(trial.words(seed)).collect();
    let (limit, mut results) = (trial.time_limit().map(|limit| limit.saturating_add(OVERRUN)), Vec::new());
    let ending = child::run(&words, limit, cancel, |line| {
        results.extend(serde_json::from_str::<RunResult>(&line.text).ok().filter(|_| !line.is_error));
        results.len() > 1
    })?;
    let Some(ending) = ending else { return Ok(None) };
    let mut record = Record::new(trial.setting.clone(), seed);
    record.seconds = ending.seconds;
    match (results.pop(), ending.status) {
        _ if !results.is_empty() => {
            return Err(Error::input(&trial.setting.instance, None, "it holds several graphs, and an instance is one"));
        }
        (Some(RunResult { graph, .. }), _) if trial.edges.is_some_and(|edges| edges != graph.edges) => {
            let cause = format!("it has {} edges, and the suite expects {}", graph.edges, trial.edges.unwrap_or(0));
            return Err(Error::input(&trial.file.display().to_string(), None, cause));
        }
        (Some(result), _) => {
            let is_solved = result.value.is_some();
            (record.value, record.verified, record.optimal) = (result.value, is_solved, result.optimal);
            (record.seconds_to_best, record.cpu_seconds) =
                (is_solved.then_some(result.seconds.to_best), Some(result.seconds.cpu));
            (record.steps_to_best, record.steps) = (is_solved.then_some(result.steps_to_best), Some(result.steps));
            (record.simd, record.fingerprint) = (Some(result.simd), Some(result.graph.fingerprint));
            record.solution = result.solution.and_then(|solution| to_raw_value(&solution).ok());
        }
        (None, Some(status)) if status.code() == Some(BAD_INPUT.into()) => {
            return Err(Error::Usage(ending.last_error.trim_start_matches("error: ").to_owned()));
        }
        (None, Some(status)) => record.failure = Some(format!("it ended with {status}: {}", ending.last_error)),
        (None, None) => record.failure = Some("it did not end at its time limit".into()),
    }
    Ok(Some(record))
}

fn other_program(program: &Program, trial: &Trial, seed: u64, cancel: &AtomicBool) -> Result<Option<Record>, Error> {
    let setting = &trial.setting;
    let folder = tempfile::tempdir().map_err(|cause| Error::input("a temporary folder", None, cause))?;
    let answer = folder.path().join("solution");
    let values = [
        ("{file}", trial.file.clone().into()),
        ("{solution}", answer.clone().into()),
        ("{seed}", seed.to_string().into()),
        ("{target}", trial.target().unwrap_or_default().to_string().into()),
        ("{time_limit}", setting.time_limit.unwrap_or_default().to_string().into()),
        ("{max_steps}", setting.max_steps.unwrap_or_default().to_string().into()),
        ("{threads}", setting.threads.unwrap_or_default().to_string().into()),
    ];
    let words: Vec<OsString> = setting.command.iter().map(|word| filled(word, &values)).collect();
    let (mut record, mut own_seconds) = (Record::new(setting.clone(), seed), None);
    let ending = child::run(&words, trial.time_limit(), cancel, |line| {
        program.read_line(&line, &mut record, &mut own_seconds);
        trial.target().is_some_and(|target| record.reaches(target))
    })?;
    let Some(ending) = ending else { return Ok(None) };
    record.seconds = ending.seconds;
    if setting.command.iter().any(|word| word.contains("{solution}")) {
        verify(trial, &answer, &mut record)?;
    }
    if record.value.is_some() {
        let seen = record.seconds_to_best.unwrap_or(ending.seconds).min(setting.time_limit.unwrap_or(f64::MAX));
        (record.seconds_to_best, record.steps_to_best) = (own_seconds.or(Some(seen)), record.steps);
    } else if let Some(status) = ending.status.filter(|status| !status.success()) {
        record.failure = Some(format!("it ended with {status}: {}", ending.last_error));
    }
    Ok(Some(record))
}

/// Fills a word in, in one pass, so that braces in a file's name stay as they are.
fn filled(mut word: &str, values: &[(&str, OsString)]) -> OsString {
    let mut result = OsString::new();
    while let Some(letter) = word.chars().next() {
        let (from, to) = values.iter().find(|(name, _)| word.starts_with(name)).map_or_else(
            || (letter.len_utf8(), letter.to_string().into()),
            |(name, value)| (name.len(), value.clone()),
        );
        result.push(to);
        word = &word[from..];
    }
    result
}

/// The solution that a program has written decides, whatever it has printed.
fn verify(trial: &Trial, answer: &Path, record: &mut Record) -> Result<(), Error> {
    let (arguments, problem, claim) = (trial.arguments()?, trial.setting.problem, record.value.take());
    let mut instance = arguments.input.read(&trial.file, Some(Kind::of(problem)), arguments.verbosity)?.first()?;
    let options =
        Options { constraints: arguments.constraints.read(&mut instance, &arguments.input)?, ..arguments.options() };
    let stored =
        input::open(answer).and_then(|source| solution::read(source, problem, instance.input(), &options.constraints));
    let stored = stored.map_err(|fault| fault.to_string().replace(&*answer.to_string_lossy(), "its file"));
    match stored.and_then(|stored| judge(stored, problem, instance.input(), &options)) {
        Ok((solution, value)) => {
            record.seconds_to_best = record.seconds_to_best.filter(|_| claim == Some(Exact(value)));
            (record.value, record.verified) = (Some(Exact(value)), true);
            record.fingerprint = Some(GraphIdentity::of(instance.input()).fingerprint);
            record.solution =
                to_raw_value(&Labelled::new(&Naming::new(instance.input(), &options.constraints), &solution)).ok();
        }
        Err(fault) => {
            record.seconds_to_best = None;
            record.failure = (claim.is_some() || answer.exists()).then(|| format!("its solution is rejected: {fault}"));
        }
    }
    Ok(())
}
