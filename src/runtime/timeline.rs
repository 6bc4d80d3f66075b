//! The course of a run, for its report. However long the run, it keeps only so much.

use std::time::Duration;

use super::samples::{PopulationSample, next_slot, thin_samples};
use engine::contract::{Phase, PlanId, PopulationState, Score};

const MOST_BOUNDS: usize = 500;
/// Beyond this, the first half stays, and the second holds the latest.
const MOST_PHASES: usize = 600;

#[derive(Clone, Debug, Default)]
pub(crate) struct Timeline {
    /// When the bound changed, and to what.
    pub bounds: Vec<(Duration, Score)>,
    pub phases: Vec<PhaseSpan>,
    pub population: Vec<PopulationSample>,
    /// In seconds.
    next_sample: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct PhaseSpan {
    plan: PlanId,
    pub phase: Phase,
    pub from: Duration,
    /// None while it lasts.
    pub to: Option<Duration>,
}

impl Timeline {
    pub(super) fn note_bound(&mut self, bound: Score, elapsed: Duration) {
        if self.bounds.last().is_some_and(|&(_, last)| last == bound) {
            return;
        }
        if self.bounds.len() == MOST_BOUNDS {
            self.bounds = self.bounds.iter().step_by(2).copied().collect();
        }
        self.bounds.push((elapsed, bound));
    }

    pub(super) fn wants_population(&self, elapsed: Duration) -> bool {
        elapsed.as_secs_f64() >= self.next_sample
    }

    pub(super) fn note_population(&mut self, state: Option<PopulationState>, elapsed: Duration) {
        self.next_sample = next_slot(elapsed.as_secs_f64());
        self.population.extend(state.map(|state| PopulationSample::new(state, elapsed.as_secs_f64())));
        thin_samples(&mut self.population);
    }

    pub(super) fn note_phase(&mut self, plan: PlanId, phase: Phase, elapsed: Duration) {
        match self.phases.iter_mut().rfind(|span| span.plan == plan && span.to.is_none()) {
            // A harvest finds out its size as it goes.
            Some(last) if Phase { size: phase.size, ..last.phase } == phase => return last.phase = phase,
            Some(last) => last.to = Some(elapsed),
            None => {}
        }
        if self.phases.len() == MOST_PHASES {
            self.phases.remove(MOST_PHASES / 2);
        }
        self.phases.push(PhaseSpan { plan, phase, from: elapsed, to: None });
    }
}
