//! Coloring large graphs by extraction (EXTRACOL and IE²COL; Wu 2013, chapters 5 and 6): large independent
//! sets become color classes, and the islands color the residual graph that they leave.
//!
//! The [plan] runs in [rounds](round) of growing size. In each [stage] of a round the workers
//! [harvest] sets into the coordinator's [pool](set_pool) and [pack](packer) disjoint ones. An
//! [estimate] of what the residual will need [prices](pricing) the sets and says when to stop. The
//! [residual] is then colored, and IE²COL puts sets back and goes on with the larger graph.
//!
//! Departures: the legal walk finds the sets instead of AMTS, and annealing packs them. The residual's
//! size follows from the estimate, unless `extracol.residual` fixes it. HEAD colors it by default.

mod edges;
mod estimate;
mod extractor;
mod harvest;
mod novelty;
mod packer;
mod plan;
mod pricing;
mod residual;
mod round;
mod set_pool;
mod stage;
mod standing;
mod state;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use extractor::{Extractor, Terms};
pub(super) use plan::Extraction;
pub use residual::Residual;
pub use round::Round;
pub use state::ExtractionState;

use super::Instance;
use super::method::Entry;
use super::strategies::{head, macol};
use crate::contract::{Job, Param, Setup, Strategy, StrategyInfo, Task};
use crate::graph::Adjacency;

const RESIDUAL: Param = Param::derived(
    "extracol.residual",
    "from the graph and the time",
    [0, 1 << 32],
    "Stop extracting at this many vertices; the thesis uses 800, and 500 with expansion",
);
const REPEATS: Param = Param::whole(
    "extracol.repeats",
    100,
    [1, 1 << 32],
    "A size is used up after this many finds with hardly a new set",
);
const POOL: Param = Param::whole("extracol.pool", 100_000, [1, 1_000_000], "The most sets of one size in the pool");
const SPARSITY: Param = Param::real(
    "extracol.sparsity",
    1.0,
    [0.0, 100.0],
    "How much a packing gains by leaving few edges; the thesis has 0",
);
const REVISIONS: Param = Param::whole(
    "extracol.revisions",
    30,
    [0, 1 << 32],
    "The most times that a size is packed again with some sets of the size above; the thesis has 0",
);
const COLORER: Param =
    Param::choice("extracol.colorer", &["head", "macol"], "What colors the residual; the thesis uses macol");
const ORDER: Param = Param::choice("ie2col.order", &["smallest", "largest", "random"], "Which sets are put back first");
const STEP: Param = Param::derived(
    "ie2col.step",
    "a quarter, then all",
    [1, 1 << 32],
    "Sets to put back at a time; the thesis puts back all at once",
);

pub(super) const EXTRACOL: Entry = Entry {
    spec: StrategyInfo {
        name: "extracol",
        summary: "Extracts many disjoint independent sets, and colors the rest",
        source: "Wu 2013, chapter 5",
        params: &[&RESIDUAL, &REPEATS, &POOL, &SPARSITY, &REVISIONS, &COLORER],
        elites_wanted: macol::ENTRY.spec.elites_wanted,
    },
    needs_table: false,
    start,
};

pub(super) const IE2COL: Entry = Entry {
    spec: StrategyInfo {
        name: "ie2col",
        summary: "Extracol, with its parameters, and then puts sets back and colors the larger graphs",
        source: "Wu 2013, chapter 6",
        params: &[&ORDER, &STEP],
        elites_wanted: macol::ENTRY.spec.elites_wanted,
    },
    needs_table: false,
    start,
};

fn start(instance: Arc<Instance>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    match &task.job {
        Job::Search { .. } => ([head::ENTRY, macol::ENTRY][setup.params.whole(&COLORER)].start)(instance, task, setup),
        _ => start_stage_job(instance.graph.clone(), task, setup),
    }
}

/// Starts a worker's part of a job that an [`Extractor`] has issued, on the task's graph.
pub fn start_stage_job(graph: Arc<Adjacency>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    match &task.job {
        &Job::Harvest { size, ceiling, budget } => {
            Box::new(harvest::Harvest::new(graph, task.subgraph.clone(), [size, ceiling], budget, setup))
        }
        Job::Pack(packing) => Box::new(packer::Packer::new(graph, packing.clone(), setup)),
        _ => unreachable!("a stage only harvests and packs"),
    }
}
