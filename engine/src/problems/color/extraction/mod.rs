//! Coloring large graphs by [extraction](crate::plans::extraction): EXTRACOL and IE²COL (Wu 2013, chapters 5 and 6).
//! Large independent sets become color classes, and a population colors the rest. IE²COL then puts sets back, and goes
//! on with the larger graph.
//!
//! Departures: the legal walk finds the sets instead of AMTS, and annealing packs them. The residual's
//! size follows from an estimate, unless `extracol.residual` fixes it. HEAD colors it by default, and
//! `head-anneal` goes on after an expansion. In a large team the population does both.

mod harvest;
mod params;
mod rounds;
mod share;

use std::sync::Arc;

pub(super) use rounds::ColorRounds;

use super::Instance;
use super::method::Entry;
use super::strategies::macol;
use crate::contract::{Setup, Strategy, StrategyInfo, Task};
use crate::graph::Adjacency;
use crate::plans::extraction::start_packer;
use crate::plans::population::SearchJob;
use params::{COLORER, ORDER, POOL, REPEATS, RESIDUAL, REVISIONS, SPARSITY, STEP};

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
    match task.job.get::<SearchJob>() {
        Some(job) => (params::colorer(setup.params, job.is_wide, !job.parents.is_empty()).start)(instance, task, setup),
        None => start_stage_job(instance.graph.clone(), task, setup),
    }
}

/// Starts a worker's part of a stage of extraction, on the task's graph.
pub fn start_stage_job(graph: Arc<Adjacency>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    match task.job.get() {
        Some(job) => Box::new(harvest::Harvest::new(graph, task.subgraph.clone(), *job, setup)),
        None => start_packer(graph, task.job.get().expect("a stage only harvests and packs"), setup),
    }
}
