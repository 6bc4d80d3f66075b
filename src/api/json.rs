//! A run's result as JSON. The command, its reports, its benchmarks and the library all write and read it through
//! [`RunResult`]. Fields may be added, and never renamed or removed. Those that a stored result may lack have a default.

mod constraints;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub(crate) use self::constraints::{ConflictRow, ConstraintOptions};
pub(crate) use super::exact::Exact;
pub(crate) use super::history::BoundChange;
use super::history::History;
use super::trace::{RankTime, Span};
use super::{Finder, Improvement, Options, Outcome, StrategyTotals, Unsolved};
use crate::formats::labelled::{FORMAT_VERSION, Labelled, Naming};
use crate::runtime::PopulationSample;
use crate::{Input, Minimize, Problem, StoppedBy};

/// `docs/formats.md` says what each field means.
#[derive(Serialize, Deserialize)]
pub(crate) struct RunResult {
    format_version: u32,
    pub version: String,
    pub problem: Problem,
    pub graph: GraphIdentity,
    #[serde(default)]
    read_as: serde_json::Value,
    /// `optimal`, `feasible`, `infeasible` or `unknown`. The last two have a `reason`, and no value or solution.
    #[serde(default)]
    pub status: String,
    pub reason: Option<String>,
    pub value: Option<Exact>,
    pub bound: Option<Exact>,
    pub bound_by: Option<String>,
    certificate: Option<String>,
    gap: Option<Exact>,
    pub optimal: bool,
    /// This and `simd` are text, so that a name that a later version adds can be read.
    pub stopped_by: String,
    pub seconds: Seconds,
    pub checkpoint: Option<CheckpointTotals>,
    pub steps: u64,
    #[serde(default)]
    pub steps_to_best: u64,
    pub seed: u64,
    pub ranks: usize,
    pub threads: usize,
    pub simd: String,
    found_by: Option<Finder>,
    pub strategies: Vec<StrategyTotals>,
    pub history: Vec<HistoryRow>,
    #[serde(default)]
    pub bounds: Vec<BoundChange>,
    #[serde(default)]
    pub time_by_rank: Vec<RankTime>,
    #[serde(default)]
    pub phases: Vec<Span>,
    #[serde(default)]
    pub population: Vec<PopulationSample>,
    pub options: RunOptions,
    pub warnings: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub palette: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loads: Option<Vec<Exact>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflicts: Option<Vec<ConflictRow>>,
    pub solution: Option<Labelled>,
}

/// The counts of an input: for sets those of their overlaps, and for distances the elements and pairs.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct GraphIdentity {
    pub vertices: usize,
    pub edges: u64,
    pub fingerprint: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Seconds {
    pub read: f64,
    pub to_best: f64,
    pub total: f64,
    #[serde(default)]
    pub cpu: f64,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct CheckpointTotals {
    pub runs: u64,
    pub seconds: f64,
    unfinished: bool,
    pub history: Option<History>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct HistoryRow {
    pub seconds: f64,
    pub value: Exact,
    pub bound: Option<Exact>,
    pub strategy: String,
    pub rank: usize,
    pub thread: usize,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct RunOptions {
    pub weights: String,
    pub weights_file: Option<String>,
    params: BTreeMap<String, serde_json::Value>,
    strategies: Vec<String>,
    time_limit: Option<f64>,
    total_time_limit: Option<f64>,
    target: Option<Exact>,
    max_steps: Option<u64>,
    cooperation: bool,
    pub complement: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub constraints: Option<ConstraintOptions>,
}

impl Outcome {
    /// The object that the command's `--json` prints, on one line. `input` and `options` are those of the run.
    ///
    /// ```
    /// use chromaclique::{Graph, Options};
    ///
    /// let (path, options) = (Graph::from_edges(3, [(0, 1), (1, 2)])?, Options::default());
    /// let json = chromaclique::vertex_cover(&path, &options)?.to_json(&path, &options);
    /// assert!(json.ends_with(r#""solution":[1]}"#));
    /// # Ok::<(), chromaclique::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// May panic if `input` is not the one that was solved.
    pub fn to_json<'a>(&self, input: impl Into<Input<'a>>, options: &Options) -> String {
        let input = input.into();
        let result = RunResult::new(self, input, GraphIdentity::of(input), options);
        serde_json::to_string(&result).expect("every field can be written")
    }
}

impl Unsolved {
    /// The object that the command's `--json` prints, as for [`Outcome::to_json`]. Its `value` and `solution` are null.
    pub fn to_json<'a>(&self, input: impl Into<Input<'a>>, options: &Options) -> String {
        let input = input.into();
        let result = RunResult::unsolved(self, input, GraphIdentity::of(input), options);
        serde_json::to_string(&result).expect("every field can be written")
    }

    pub(crate) fn status(&self) -> &'static str {
        if self.infeasible { "infeasible" } else { "unknown" }
    }
}

fn name_of(reason: StoppedBy) -> String {
    serde_json::json!(reason).as_str().expect("it is written as its name").into()
}

impl RunResult {
    /// `graph` takes a pass over the input, so a caller that writes many results computes it once.
    pub fn new(outcome: &Outcome, input: Input<'_>, graph: GraphIdentity, options: &Options) -> Self {
        let (given, naming) = (&options.constraints, Naming::new(input, &options.constraints));
        let loads = input
            .graph()
            .filter(|_| !given.is_empty())
            .and_then(|graph| constraints::loads(graph, given, &outcome.solution));
        let conflicts = outcome.conflicts.iter().map(|conflict| ConflictRow::of(conflict, &naming));
        Self {
            status: if outcome.optimal { "optimal" } else { "feasible" }.into(),
            value: Some(Exact(outcome.value)),
            gap: outcome.gap().map(Exact),
            optimal: outcome.optimal,
            found_by: Some(outcome.found_by.clone()),
            loads: loads.map(|loads| loads.into_iter().map(Exact).collect()),
            conflicts: (given.minimize == Some(Minimize::Conflicts)).then(|| conflicts.collect()),
            solution: Some(Labelled::new(&naming, &outcome.solution)),
            ..Self::of_run(outcome, input, graph, options)
        }
    }

    pub fn unsolved(unsolved: &Unsolved, input: Input<'_>, graph: GraphIdentity, options: &Options) -> Self {
        Self {
            status: unsolved.status().into(),
            reason: Some(unsolved.reason.clone()),
            bound: unsolved.bound.map(Exact),
            stopped_by: name_of(unsolved.stopped_by),
            ..Self::of_run(&unsolved.run, input, graph, options)
        }
    }

    /// All but the answer.
    fn of_run(outcome: &Outcome, input: Input<'_>, graph: GraphIdentity, options: &Options) -> Self {
        let bounds = outcome.trace.bounds.iter();
        Self {
            format_version: FORMAT_VERSION,
            version: env!("CARGO_PKG_VERSION").into(),
            problem: outcome.problem,
            graph,
            read_as: read_as(input),
            status: String::new(),
            reason: None,
            value: None,
            bound: outcome.bound.map(Exact),
            bound_by: Some(outcome.bound_by.into()),
            certificate: outcome.certificate.as_ref().map(|path| path.display().to_string()),
            gap: None,
            optimal: false,
            stopped_by: name_of(outcome.stopped_by),
            seconds: Seconds {
                read: 0.0,
                to_best: outcome.time_to_best.as_secs_f64(),
                total: outcome.elapsed.as_secs_f64(),
                cpu: outcome.cpu_time.as_secs_f64(),
            },
            checkpoint: options.checkpoint.as_ref().map(|_| CheckpointTotals::of(outcome, options)),
            steps: outcome.steps,
            steps_to_best: outcome.steps_to_best,
            seed: options.seed,
            ranks: outcome.ranks,
            threads: outcome.threads,
            simd: outcome.simd.to_string(),
            found_by: None,
            strategies: outcome.strategies.clone(),
            history: outcome.history.iter().map(HistoryRow::of).collect(),
            bounds: bounds.map(|&(at, bound)| BoundChange { seconds: at.as_secs_f64(), bound: Exact(bound) }).collect(),
            time_by_rank: outcome.trace.time_by_rank.clone(),
            phases: outcome.trace.phases.clone(),
            population: outcome.trace.population.clone(),
            options: RunOptions::of(options),
            warnings: input.warnings().iter().chain(&outcome.warnings).cloned().collect(),
            palette: options.constraints.palette.clone(),
            loads: None,
            conflicts: None,
            solution: None,
        }
    }
}

impl GraphIdentity {
    pub fn of(input: Input<'_>) -> Self {
        let (vertices, edges) = input.counts();
        Self { vertices, edges, fingerprint: format!("{:016x}", input.fingerprint()) }
    }
}

/// How the input's file was understood, with the counts and two edges that came of it.
pub(crate) fn read_as(input: Input<'_>) -> serde_json::Value {
    let (mut reading, (vertices, edges)) = (serde_json::json!(input.read_as()), input.counts());
    (reading["vertices"], reading["edges"]) = (vertices.into(), edges.into());
    reading["sample_edges"] = serde_json::json!(input.sample_edges());
    reading
}

impl CheckpointTotals {
    fn of(outcome: &Outcome, options: &Options) -> Self {
        let has_time = options.total_time_limit.is_none_or(|total| outcome.total_elapsed < total);
        let is_cut_short = matches!(outcome.stopped_by, StoppedBy::Signal | StoppedBy::Time | StoppedBy::Running);
        Self {
            runs: outcome.runs,
            seconds: outcome.total_elapsed.as_secs_f64(),
            unfinished: is_cut_short && has_time,
            history: outcome.trace.history.clone(),
        }
    }
}

impl HistoryRow {
    fn of(improvement: &Improvement) -> Self {
        let Finder { strategy, rank, thread } = improvement.found_by.clone();
        let (value, bound) = (Exact(improvement.value), improvement.bound.map(Exact));
        Self { seconds: improvement.elapsed.as_secs_f64(), value, bound, strategy, rank, thread }
    }
}

impl RunOptions {
    fn of(options: &Options) -> Self {
        let number_or_text = |text: &str| text.parse().map_or_else(|_| text.into(), serde_json::Value::Number);
        Self {
            weights: "file".into(),
            weights_file: None,
            params: options.params.iter().map(|(name, text)| (name.clone(), number_or_text(text))).collect(),
            strategies: options.strategies.clone(),
            time_limit: options.time_limit.map(|limit| limit.as_secs_f64()),
            total_time_limit: options.total_time_limit.map(|limit| limit.as_secs_f64()),
            target: options.target.map(Exact),
            max_steps: options.max_steps,
            cooperation: options.cooperation,
            complement: options.complement,
            constraints: ConstraintOptions::of(&options.constraints),
        }
    }
}
