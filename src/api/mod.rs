//! The public functions: reduce the graph, run the team, lift the answer back, and verify it.

pub(crate) mod certificate;
mod checkpoint;
pub(crate) mod cliques;
#[cfg(feature = "mpi")]
mod cluster;
mod constrained;
mod exact;
mod history;
pub(crate) mod json;
mod model;
mod options;
mod outcome;
mod reporter;
mod run;
mod simd;
mod small;
#[cfg(test)]
mod tests;
mod trace;
mod verify;

pub use certificate::verify_certificate;
pub use checkpoint::Checkpoint;
#[cfg(feature = "cli")]
pub(crate) use checkpoint::{CheckpointSummary, Holder, PopulationSummary};
pub use cliques::{CliqueOptions, CliqueSummary, Cliques, cliques};
#[cfg(feature = "mpi")]
pub use cluster::Cluster;
#[cfg(feature = "cli")]
pub(crate) use history::History;
pub use options::{Cancel, Options};
pub use outcome::{Conflict, Event, Finder, Improvement, Outcome, Progress, Searching, StrategyTotals, Unsolved};
pub use run::Run;
#[cfg(feature = "cli")]
pub(crate) use run::cores;
pub use simd::SimdLevel;
#[cfg(feature = "cli")]
pub(crate) use small::is_small;
#[cfg(feature = "cli")]
pub(crate) use trace::Span;
#[cfg(feature = "cli")]
pub(crate) use verify::check_input;
pub use verify::{verify, verify_with};

use crate::{Distances, Error, Graph, Problem, SetSystem};
use engine::contract::StrategyInfo;

impl Problem {
    pub(crate) fn strategies(self) -> Vec<&'static StrategyInfo> {
        match self {
            Self::Color => engine::problems::color::strategies(),
            Self::SumColor => engine::problems::sum_color::strategies(),
            Self::Diversity => engine::problems::diversity::strategies(),
            _ => engine::problems::clique::strategies(),
        }
    }
}

/// Looks for a largest clique, or a heaviest if the graph has weights.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn clique(graph: &Graph, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::Clique, graph, options).solve()
}

/// Looks for a largest independent set, or a heaviest if the graph has weights.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn independent_set(graph: &Graph, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::IndependentSet, graph, options).solve()
}

/// Looks for a smallest vertex cover, or a lightest if the graph has weights.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn vertex_cover(graph: &Graph, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::VertexCover, graph, options).solve()
}

/// Looks for a coloring with the fewest colors, or for the best that meets the options' [constraints](crate::Constraints).
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn color(graph: &Graph, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::Color, graph, options).solve()
}

/// Looks for a coloring with the least sum of colors, counted from 1.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn sum_color(graph: &Graph, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::SumColor, graph, options).solve()
}

/// Looks for the heaviest sets of which no two share an item.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn set_packing(sets: &SetSystem, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::SetPacking, sets, options).solve()
}

/// Looks for [so many](Distances::choosing) elements with the largest sum of distances between them.
///
/// # Errors
///
/// As for [`Run::solve`].
pub fn diversity(distances: &Distances, options: &Options) -> Result<Outcome, Error> {
    Run::new(Problem::Diversity, distances, options).solve()
}
