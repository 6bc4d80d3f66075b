//! The `bench` command: it makes the runs of a [suite] that its results file lacks, and prints their [table].

mod arguments;
mod child;
mod program;
mod run;
mod suite;
mod suite_file;
mod trial;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use super::console::{self, say};
use super::destination::Destination;
use super::numbers::figure;
use super::report;
use super::results::records::{Record, Results};
use super::results::summary::Summary;
use super::results::table;
use super::signals::Signals;
use crate::formats::text::counted;
use crate::{Error, Options};
pub(super) use arguments::BenchArguments;
use trial::Trial;

pub(super) fn run(arguments: &BenchArguments) -> Result<(), Error> {
    let trials = suite::trials(arguments)?;
    let default = || {
        let mut name = arguments.suite.file_stem().unwrap_or_default().to_owned();
        name.push(".jsonl");
        PathBuf::from(name)
    };
    let path = arguments.results.clone().unwrap_or_else(default);
    let inputs = || trials.iter().map(|trial| trial.file.as_path()).chain([arguments.suite.as_path()]);
    let mut results = Results::open(Destination::open(&path, inputs())?)?;
    let page = arguments.report.as_deref().map(|page| Destination::open(page, inputs().chain([path.as_path()])));
    let page = page.transpose()?;

    let options = Options::default();
    let signals = Signals::install(&options);
    signals.only_cancel();
    let ran = run_missing(&trials, &mut results, &options.cancel.0, arguments.verbosity.quiet == 0);
    let records = |trial: &Trial| trial.seeds.iter().filter_map(|&seed| results.find(&trial.setting, seed)).collect();
    let summaries = Summary::of_groups(trials.iter().map(records).collect());
    if ran.is_ok() || !summaries.is_empty() {
        let printed = console::print(|out| table::write(out, &summaries, arguments.format));
        let title = arguments.suite.file_name().unwrap_or_default().to_string_lossy();
        page.map_or(Ok(()), |page| report::save(&page, &report::suite::page(&title, &summaries)))?;
        // After a hang-up there may be nowhere to print, and the results file has all the runs.
        if !signals.has_hung_up() {
            printed?;
        }
    }
    ran
}

/// The seeds go outermost, so that a drift in the machine's speed and an interruption hit all the solvers alike.
fn run_missing(trials: &[Trial], results: &mut Results, cancel: &AtomicBool, is_shown: bool) -> Result<(), Error> {
    let mut runs: Vec<(usize, &Trial, u64)> = Vec::new();
    for trial in trials {
        runs.extend(trial.seeds.iter().enumerate().map(|(place, &seed)| (place, trial, seed)));
    }
    runs.sort_by_key(|&(place, ..)| place);
    let total = runs.len();
    runs.retain(|&(_, trial, seed)| results.find(&trial.setting, seed).is_none());
    if is_shown {
        say(format_args!("{} of {} are in {}", total - runs.len(), counted(total, "run", "runs"), results.name));
    }
    for (&(_, trial, seed), number) in runs.iter().zip(total - runs.len() + 1..) {
        let (setting, width) = (&trial.setting, total.to_string().len());
        let (instance, solver) = (table::plain(&setting.instance), table::plain(&setting.solver));
        let what = format!("{number:>width$}/{total}  {instance}  {solver}  seed {seed}");
        let live_line = (is_shown && std::io::stderr().is_terminal()).then(console::live_line);
        live_line.iter().for_each(|line| line.set_message(what.clone()));
        let record = if cancel.load(Ordering::Relaxed) { Ok(None) } else { run::trial(trial, seed, cancel) };
        live_line.iter().for_each(indicatif::ProgressBar::finish_and_clear);
        let Some(record) = record? else {
            log::warn!("stopped after {} of {total} runs; the same command goes on from there", number - 1);
            break;
        };
        match &record.failure {
            Some(failure) => log::warn!("{instance}, {solver}, seed {seed} counts as a miss: {failure}"),
            None if is_shown => say(format_args!("{what}: {}", describe(&record))),
            None => {}
        }
        results.append(record)?;
    }
    Ok(())
}

fn describe(record: &Record) -> String {
    let (Some(value), Some(seconds)) = (record.value, record.seconds_to_best) else { return "no value".into() };
    let is_missed = record.setting.target.is_some_and(|target| !record.reaches(target.0));
    format!("{} after {} s{}", value.0, figure(seconds), if is_missed { ", a miss" } else { "" })
}
