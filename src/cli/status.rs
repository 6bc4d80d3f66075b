//! The `status` command. It only reads, and a checkpoint is replaced whole, so it can run beside the job.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use clap::Args;
use serde::Serialize;

use super::numbers::{date, duration, rounded};
use super::{console, input};
use crate::api::json::Exact;
use crate::api::{CheckpointSummary, History, Holder, PopulationSummary};
use crate::formats::labelled::FORMAT_VERSION;
use crate::formats::text::counted;
use crate::{Error, Minimize, Problem};

#[derive(Args)]
pub(super) struct StatusArguments {
    /// The file of a solving command's --checkpoint; `-` for standard input
    checkpoint: PathBuf,
    /// Print one JSON object, which also has the history of all runs
    #[arg(long)]
    json: bool,
}

/// `docs/formats.md` says what each field means.
#[derive(Serialize)]
struct Status<'a> {
    format_version: u32,
    version: &'a str,
    problem: Problem,
    complement: bool,
    constrained: bool,
    minimize: Option<Minimize>,
    graph: serde_json::Value,
    status: &'static str,
    value: Option<Exact>,
    bound: Option<Exact>,
    optimal: bool,
    in_units: Option<InUnits>,
    population: Option<PopulationSummary>,
    activity: Option<&'a str>,
    runs: u64,
    seconds: f64,
    steps: Option<u64>,
    saved_at: Option<String>,
    running: Option<bool>,
    history: Option<&'a History>,
}

#[derive(Serialize)]
struct InUnits {
    value: Exact,
    bound: Exact,
}

pub(super) fn run(arguments: &StatusArguments) -> Result<(), Error> {
    let path = arguments.checkpoint.as_path();
    let is_file = path != Path::new("-");
    let mut holder = if is_file { Holder::of(path) } else { Holder::Unknown };
    if holder == Holder::Job && !path.exists() {
        return Err(Error::input(&path.display().to_string(), None, "its job has started, and has not saved it yet"));
    }
    let mut summary = read(path)?;
    // The release that kept no history does not announce its lock either.
    if holder == Holder::KilledJob && summary.history.is_none() {
        holder = Holder::Unknown;
    }
    let modified = || path.metadata().ok().filter(|file| is_file && file.is_file())?.modified().ok();
    summary.saved_at =
        summary.saved_at.or_else(|| Some(modified()?.duration_since(SystemTime::UNIX_EPOCH).ok()?.as_secs()));
    let write = if arguments.json { write_json } else { write_text };
    console::print(|out| write(out, &summary, holder)).map(drop)
}

fn read(path: &Path) -> Result<CheckpointSummary, Error> {
    let (mut source, mut bytes) = (input::open(path)?, Vec::new());
    if !CheckpointSummary::is_checkpoint(source.head()) {
        let cause = "this is not a checkpoint, or a damaged one: `status` reads the file of --checkpoint";
        return Err(Error::input(source.name(), None, cause));
    }
    source.read_to_end(&mut bytes).map_err(|cause| source.unreadable(cause))?;
    CheckpointSummary::parse(&bytes, source.name())
}

fn write_json(out: &mut dyn Write, summary: &CheckpointSummary, holder: Holder) -> io::Result<()> {
    let (value, bound) = (summary.value.map(Exact), Exact(summary.bound));
    let status = Status {
        format_version: FORMAT_VERSION,
        version: &summary.version,
        problem: summary.problem,
        complement: summary.complement,
        graph: serde_json::json!({ "vertices": summary.vertices, "fingerprint": summary.fingerprint }),
        constrained: summary.is_constrained,
        minimize: summary.minimize,
        status: summary.status(),
        value: value.filter(|_| !summary.is_in_units),
        bound: (!summary.is_in_units && !summary.is_infeasible).then_some(bound),
        optimal: summary.is_optimal(),
        in_units: value.filter(|_| summary.is_in_units).map(|value| InUnits { value, bound }),
        population: summary.population,
        activity: summary.activity.as_deref(),
        runs: summary.runs,
        seconds: summary.seconds,
        steps: summary.history.as_ref().map(|history| history.steps),
        saved_at: summary.saved_at.and_then(date),
        running: (holder != Holder::Unknown).then_some(holder == Holder::Job),
        history: summary.history.as_ref(),
    };
    serde_json::to_writer(&mut *out, &status)?;
    writeln!(out)
}

fn write_text(out: &mut dyn Write, summary: &CheckpointSummary, holder: Holder) -> io::Result<()> {
    let units = if summary.is_in_units { " units" } else { "" };
    let proof = if summary.is_optimal() { "proved optimal" } else { "not proved optimal" };
    let none = if summary.is_infeasible { "none: proved infeasible" } else { "none: no valid coloring has been found" };
    let (history, population) = (summary.history.as_ref(), summary.population);
    let steps = |history: &History| match history.from > 0.0 {
        true => format!("{}, not counting the first {}", rounded(history.steps as f64), duration(history.from)),
        false => rounded(history.steps as f64),
    };
    let job = match holder {
        Holder::Job => "running",
        Holder::Nobody => "not running",
        Holder::KilledJob => "not running; the last one left its lock file, so it was probably killed",
        Holder::Unknown => "not known",
    };
    let conflicts = population.map(|now| format!("{} conflicts at {} colors", now.conflicts, now.colors));
    let source = if history.is_some() { "" } else { ", by the file's time" };
    let rows = [
        ("problem", Some(describe_subject(summary))),
        ("minimize", summary.minimize.map(|what| format!("{what:?}").to_lowercase())),
        ("value", Some(summary.value.map_or(none.into(), |value| format!("{value}{units}, {proof}")))),
        ("bound", (!summary.is_infeasible).then(|| format!("{}{units}", summary.bound))),
        ("units", summary.is_in_units.then(|| UNITS_NOTE.into())),
        ("found", history.and_then(describe_last_find)),
        ("conflicts", population.map(|now| format!("{} at {}", now.conflicts, counted(now.colors, "color", "colors")))),
        ("population", population.map(describe_population)),
        ("search", summary.activity.clone().filter(|words| Some(words) != conflicts.as_ref())),
        ("time", Some(format!("{} in {}", duration(summary.seconds), counted(summary.runs, "run", "runs")))),
        ("steps", history.map(steps)),
        ("saved", summary.saved_at.and_then(describe_save).map(|time| time + source)),
        ("job", Some(job.into())),
    ];
    let mut rows = rows.into_iter().filter_map(|(name, text)| Some((name, text?)));
    rows.try_for_each(|(name, text)| writeln!(out, "{name:<12} {}", text.replace(char::is_control, "\u{fffd}")))
}

pub(super) const UNITS_NOTE: &str =
    "a unit is the input's last decimal, or 1 if it has none. This checkpoint does not say which until it is resumed.";

pub(super) fn describe_subject(summary: &CheckpointSummary) -> String {
    let size = match summary.problem {
        Problem::SetPacking => counted(summary.vertices, "set", "sets"),
        Problem::Diversity => counted(summary.vertices, "element", "elements"),
        _ => counted(summary.vertices, "vertex", "vertices"),
    };
    let complement = if summary.complement { " on the complement" } else { "" };
    format!("{}{complement}{}, {size}", summary.problem, if summary.is_constrained { " under constraints" } else { "" })
}

/// None if the value was found before the history begins.
fn describe_last_find(history: &History) -> Option<String> {
    let last = history.improvements.last().filter(|last| history.from == 0.0 || last.strategy != "initial")?;
    Some(format!("by {} after {}, in run {}", last.strategy, duration(last.seconds), last.run))
}

fn describe_population(population: PopulationSummary) -> String {
    let spread = population.spread.filter(|_| population.members > 1);
    let spread = spread.map(|spread| format!(", spread {:.1}% of the vertices", 100.0 * spread));
    counted(population.members, "member", "members") + &spread.unwrap_or_default()
}

/// Another machine's clock may be ahead of this one's.
fn describe_save(saved_at: u64) -> Option<String> {
    let now = SystemTime::UNIX_EPOCH.elapsed().ok()?.as_secs();
    let age = now.checked_sub(saved_at).map(|age| match age {
        0..60 => format!(", {age} s ago"),
        _ => format!(", {} ago", duration(age as f64)),
    });
    Some(date(saved_at)? + &age.unwrap_or_default())
}
