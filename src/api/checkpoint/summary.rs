//! What a checkpoint tells without its input, for `status` and `report`.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::document::{self, Document};
use crate::api::history::History;
use crate::{Error, Minimize, Problem, Value};

pub(crate) struct CheckpointSummary {
    /// That of the program that wrote it.
    pub version: String,
    pub problem: Problem,
    pub complement: bool,
    pub is_constrained: bool,
    pub is_infeasible: bool,
    pub minimize: Option<Minimize>,
    pub vertices: usize,
    pub fingerprint: String,
    /// If `is_in_units`, these count units of the input's last decimal, and the file does not say which decimal that is.
    /// There is no value until a coloring meets its constraints.
    pub value: Option<Value>,
    pub bound: Value,
    pub is_in_units: bool,
    pub runs: u64,
    pub seconds: f64,
    /// In seconds since 1970.
    pub saved_at: Option<u64>,
    pub activity: Option<String>,
    pub population: Option<PopulationSummary>,
    pub history: Option<History>,
    /// Empty unless the solution is a coloring.
    pub class_sizes: Vec<usize>,
}

#[derive(Clone, Copy, serde::Serialize)]
pub(crate) struct PopulationSummary {
    pub colors: usize,
    pub conflicts: u64,
    pub members: usize,
    pub spread: Option<f64>,
}

impl CheckpointSummary {
    /// Whether a file that begins with these bytes is meant to be a checkpoint.
    pub fn is_checkpoint(head: &[u8]) -> bool {
        document::has_heading(head)
    }

    pub fn parse(bytes: &[u8], name: &str) -> Result<Self, Error> {
        Document::parse(bytes).map(Self::of).map_err(|cause| Error::input(name, None, cause))
    }

    fn of(document: Document) -> Self {
        let (subject, problem) = (&document.subject, document.subject.problem);
        let counts_vertices = subject.weights.is_none() && problem != Problem::Diversity;
        let decimals = document.decimals.or(counts_vertices.then_some(0));
        let [value, bound] =
            [document.value, document.bound].map(|units| Value::new(units, decimals.unwrap_or(0).into()));
        let population = match document.population {
            Some(now) => Some(PopulationSummary {
                colors: now.colors,
                conflicts: now.conflicts,
                members: now.members,
                spread: Some(now.spread),
            }),
            None if document.history.is_none() && problem == Problem::Color => population_in_pools(&document),
            None => None,
        };
        Self {
            problem,
            complement: subject.complement,
            vertices: subject.vertices,
            is_constrained: subject.constraints.is_some(),
            is_infeasible: document.is_infeasible,
            minimize: subject.minimize,
            value: (!document.is_unsolved).then_some(value),
            bound,
            is_in_units: decimals.is_none(),
            runs: document.runs,
            seconds: document.seconds,
            saved_at: document.saved_at,
            population,
            class_sizes: document
                .solution
                .iter()
                .filter(|_| problem.is_coloring() && !document.is_unsolved)
                .map(Vec::len)
                .collect(),
            fingerprint: document.subject.fingerprint,
            version: document.version,
            activity: document.activity,
            history: document.history,
        }
    }

    /// As in the JSON of a run.
    pub fn status(&self) -> &'static str {
        match self.value {
            None if self.is_infeasible => "infeasible",
            None => "unknown",
            Some(_) if self.is_optimal() => "optimal",
            Some(_) => "feasible",
        }
    }

    pub fn is_optimal(&self) -> bool {
        self.value == Some(self.bound)
    }
}

/// The parts of `search` that tell a coloring's conflicts, as release 0.1.0 wrote them.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Search {
    pools: BTreeMap<String, Pool>,
    extractions: BTreeMap<String, Extraction>,
}

#[derive(Deserialize)]
struct Pool {
    members: Vec<Member>,
}

#[derive(Deserialize)]
struct Member {
    size: usize,
    score: i64,
}

#[derive(Deserialize)]
struct Extraction {
    taken: Vec<IgnoredAny>,
}

/// For a checkpoint that does not state it. An extraction's pool colors the residual graph, and each set that has been
/// taken is one more color.
fn population_in_pools(document: &Document) -> Option<PopulationSummary> {
    let search: Search = serde_json::from_str(&serde_json::to_string(&document.search).ok()?).ok()?;
    let populations = search.pools.iter().filter_map(|(name, pool)| {
        let best = pool.members.iter().max_by_key(|member| member.score)?;
        let taken = search.extractions.get(name).map_or(0, |extraction| extraction.taken.len());
        let (colors, conflicts) = (best.size.saturating_add(taken), best.score.unsigned_abs());
        Some(PopulationSummary { colors, conflicts, members: pool.members.len(), spread: None })
    });
    populations.min_by_key(|population| (population.colors, population.conflicts))
}
