//! An outcome as text, as CSV or as the JSON object. Fields may be added, and never renamed or removed.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use clap::ValueEnum;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::json;
use serde_json::value::RawValue;

use super::input::{InputFlags, Instance};
use crate::api::{RankTime, Span};
use crate::formats::solution::{self, FORMAT_VERSION, Labelled};
use crate::{Finder, Options, Outcome, Problem, SimdLevel, StoppedBy, StrategyTotals, Value};

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Style {
    /// The DIMACS solution format
    #[value(alias = "text")]
    Dimacs,
    /// A row for each vertex
    Csv,
    /// The object that --json prints
    Json,
}

/// A value as a JSON number with all its digits.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Exact(pub Value);

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Box::<RawValue>::deserialize(deserializer)?.get().parse().map(Self).map_err(serde::de::Error::custom)
    }
}

/// Holds what the output needs besides the outcome.
pub(super) struct Presenter<'a> {
    instance: &'a Instance,
    options: &'a Options,
    flags: &'a InputFlags,
    began: Instant,
    read_time: Duration,
    identity: OnceCell<serde_json::Value>,
}

#[derive(Serialize)]
struct Document<'a> {
    format_version: u32,
    version: &'a str,
    problem: Problem,
    graph: &'a serde_json::Value,
    read_as: serde_json::Value,
    value: Exact,
    bound: Option<Exact>,
    gap: Option<Exact>,
    optimal: bool,
    stopped_by: StoppedBy,
    seconds: serde_json::Value,
    checkpoint: Option<serde_json::Value>,
    steps: u64,
    steps_to_best: u64,
    seed: u64,
    ranks: usize,
    threads: usize,
    simd: SimdLevel,
    found_by: &'a Finder,
    strategies: &'a [StrategyTotals],
    history: Vec<Row<'a>>,
    bounds: Vec<Tightening>,
    time_by_rank: &'a [RankTime],
    phases: &'a [Span],
    options: serde_json::Value,
    warnings: Vec<&'a String>,
    solution: Labelled,
}

#[derive(Serialize)]
struct Row<'a> {
    seconds: f64,
    value: Exact,
    bound: Option<Exact>,
    #[serde(flatten)]
    found_by: &'a Finder,
}

#[derive(Serialize)]
struct Tightening {
    seconds: f64,
    bound: Exact,
}

impl<'a> Presenter<'a> {
    /// `began` is when the process started, or the last graph was done.
    pub fn new(
        instance: &'a Instance,
        options: &'a Options,
        flags: &'a InputFlags,
        began: Instant,
        read_time: Duration,
    ) -> Self {
        Self { instance, options, flags, began, read_time, identity: OnceCell::new() }
    }

    pub fn write(&self, out: &mut dyn Write, outcome: &Outcome, style: Style) -> io::Result<()> {
        let input = self.instance.input();
        match style {
            Style::Dimacs => solution::write(out, outcome.problem, input, outcome.value, &outcome.solution),
            Style::Csv => solution::write_csv(out, outcome.problem, input, &outcome.solution),
            Style::Json => serde_json::to_writer(&mut *out, &self.document(outcome))
                .map_err(Into::into)
                .and_then(|()| writeln!(out)),
        }
    }

    fn document<'o>(&'o self, outcome: &'o Outcome) -> Document<'o> {
        let (instance, options) = (self.instance, self.options);
        let number_or_text = |text: &String| text.parse().map_or_else(|_| json!(text), serde_json::Value::Number);
        let params: BTreeMap<_, _> = options.params.iter().map(|(name, text)| (name, number_or_text(text))).collect();
        let rows = outcome.history.iter();
        let tightening =
            |&(at, bound): &(Duration, Value)| Tightening { seconds: at.as_secs_f64(), bound: Exact(bound) };
        Document {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION"),
            problem: outcome.problem,
            graph: self.identity.get_or_init(|| instance.identity()),
            read_as: instance.reading(),
            value: Exact(outcome.value),
            bound: outcome.bound.map(Exact),
            gap: outcome.gap().map(Exact),
            optimal: outcome.optimal,
            stopped_by: outcome.stopped_by,
            seconds: json!({
                "read": self.read_time.as_secs_f64(),
                "to_best": outcome.time_to_best.as_secs_f64(),
                "total": self.began.elapsed().as_secs_f64(),
                "cpu": outcome.cpu_time.as_secs_f64(),
            }),
            checkpoint: options.checkpoint.as_ref().map(|_| {
                let has_time = options.total_time_limit.is_none_or(|total| outcome.total_elapsed < total);
                let is_cut_short = matches!(outcome.stopped_by, StoppedBy::Signal | StoppedBy::Time | StoppedBy::Running);
                json!({ "runs": outcome.runs, "seconds": outcome.total_elapsed.as_secs_f64(), "unfinished": is_cut_short && has_time })
            }),
            steps: outcome.steps,
            steps_to_best: outcome.steps_to_best,
            seed: options.seed,
            ranks: outcome.ranks,
            threads: outcome.threads,
            simd: outcome.simd,
            found_by: &outcome.found_by,
            strategies: &outcome.strategies,
            history: rows
                .map(|row| Row {
                    seconds: row.elapsed.as_secs_f64(),
                    value: Exact(row.value),
                    bound: row.bound.map(Exact),
                    found_by: &row.found_by,
                })
                .collect(),
            bounds: outcome.trace.bounds.iter().map(tightening).collect(),
            time_by_rank: &outcome.trace.time_by_rank,
            phases: &outcome.trace.phases,
            options: json!({
                "weights": self.flags.weights,
                "weights_file": self.flags.weights_file.as_ref().map(|path| path.display().to_string()),
                "params": params,
                "strategies": options.strategies,
                "time_limit": options.time_limit.map(|limit| limit.as_secs_f64()),
                "total_time_limit": options.total_time_limit.map(|limit| limit.as_secs_f64()),
                "target": options.target.map(Exact),
                "max_steps": options.max_steps,
                "cooperation": options.cooperation,
                "complement": options.complement,
            }),
            warnings: instance.warnings().iter().chain(&outcome.warnings).collect(),
            solution: Labelled::new(instance.input(), &outcome.solution),
        }
    }
}
