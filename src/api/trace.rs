//! What a run's JSON and its report hold beyond the public [`Outcome`](super::Outcome).

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::history::History;
use super::model::Model;
use crate::runtime::{Layout, PopulationSample, Record};
use crate::{Problem, Value};
use engine::contract::Activity;

#[derive(Clone, Debug)]
pub(crate) struct Trace {
    pub bounds: Vec<(Duration, Value)>,
    pub time_by_rank: Vec<RankTime>,
    pub phases: Vec<Span>,
    pub population: Vec<PopulationSample>,
    /// That of all the runs of the checkpoint, if there is one.
    pub history: Option<History>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct RankTime {
    pub rank: usize,
    pub strategy: String,
    pub seconds: f64,
}

/// A [phase](engine::contract::Phase) between two times, in seconds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Span {
    pub from: f64,
    pub to: f64,
    pub strategy: String,
    pub round: u32,
    pub activity: Activity,
    pub size: Option<usize>,
    pub taken: usize,
    pub vertices: usize,
}

impl Trace {
    pub(super) fn new(problem: Problem, model: &Model, layout: &Layout, record: &Record, elapsed: Duration) -> Self {
        let specs = problem.strategies();
        let (mut time_by_rank, mut workers) = (Vec::new(), record.seconds.chunks(specs.len()));
        for (rank, &threads) in layout.0.iter().enumerate() {
            let own: Vec<&[f64]> = workers.by_ref().take(threads).collect();
            let totals =
                specs.iter().enumerate().map(|(id, spec)| (spec.name, own.iter().map(|times| times[id]).sum()));
            let busy = totals.filter(|&(_, seconds)| seconds > 0.0);
            time_by_rank.extend(busy.map(|(name, seconds)| RankTime { rank, strategy: name.into(), seconds }));
        }
        let phases = record.timeline.phases.iter().map(|stint| Span {
            from: stint.from.as_secs_f64(),
            to: stint.to.unwrap_or(elapsed).as_secs_f64(),
            strategy: specs[stint.phase.strategy].name.into(),
            round: stint.phase.round,
            activity: stint.phase.activity,
            size: stint.phase.size,
            taken: stint.phase.taken,
            vertices: stint.phase.vertices,
        });
        let bounds =
            record.timeline.bounds.iter().filter_map(|&(elapsed, bound)| Some((elapsed, model.bound_value(bound)?)));
        let population = record.timeline.population.clone();
        Self { bounds: bounds.collect(), time_by_rank, phases: phases.collect(), population, history: None }
    }
}
