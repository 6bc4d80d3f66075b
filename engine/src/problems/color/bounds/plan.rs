//! The plan for a search that tries to rule out one number of colors after another. Each of its workers has the whole job.

use serde::{Deserialize, Serialize};

use super::effort::{Effort, open_range};
use crate::contract::{
    Address, Command, Message, Plan, PlanContext, Report, SavedState, Score, Source, StrategyId, Tally, Task,
};
use crate::problems::color::clique_bound::LargestClique;

/// The workers differ only in their random choices, so more of them gain little.
const MOST_WORKERS: usize = 4;

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct RefutationJob {
    /// The bound, and the colors that it is most useful to rule out: as many, or those that the user allows.
    pub least: usize,
    pub colors: usize,
    /// The largest that is known.
    pub clique: Vec<u32>,
}

impl Message for RefutationJob {}

/// The work without a gain that halves a search's share, given its job and the gains that would end the run.
pub(super) type Patience = fn(&RefutationJob, usize) -> f64;

pub(super) struct RefutationPlan {
    effort: Effort,
    patience: Patience,
    job: RefutationJob,
    epoch: u32,
    is_done: bool,
}

impl RefutationPlan {
    pub fn new(effort: Effort, patience: Patience) -> Self {
        Self { effort, patience, job: RefutationJob::default(), epoch: 0, is_done: false }
    }
}

impl Plan for RefutationPlan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match report {
            Report::Bound(bound, basis) => context.tighten(bound, basis),
            Report::Solution(found) => drop(context.submit(found.solution, from)),
            Report::Done => self.is_done |= from.epoch == self.epoch,
            _ => {}
        }
    }

    fn account(&mut self, _: Source, tally: &Tally, _: &mut PlanContext) {
        self.effort.stalled += tally.work;
    }

    fn review(&mut self, context: &mut PlanContext) {
        self.effort.review(context);
        let (least, enough) = open_range(context);
        let colors =
            if context.cutoff > Score::MIN && context.best().score < context.cutoff { enough - 1 } else { least };
        let clique = context.published().map_or(&[][..], |LargestClique(clique)| clique);
        if self.effort.has_begun(context) && (colors, clique.len()) != (self.job.colors, self.job.clique.len()) {
            if self.epoch > 0 {
                self.effort.note_gain();
            }
            self.job = RefutationJob { least, colors, clique: clique.to_vec() };
            (self.epoch, self.is_done) = (self.epoch + 1, false);
            let (plan, job) = (self.effort.plan, self.job.clone().into());
            context.send(
                Address::Everyone,
                Command::Task(Task { plan, epoch: self.epoch, subgraph: None, best: None, job }),
            );
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let gap = open_range(context).1.saturating_sub(self.job.colors).max(1);
        let shares = self.effort.shares((self.patience)(&self.job, gap), gap, MOST_WORKERS, context);
        if self.is_done { Vec::new() } else { shares }
    }

    fn has_relative_shares(&self) -> bool {
        self.effort.is_adaptive()
    }

    fn save(&self, saved: &mut SavedState, _: &PlanContext) {
        self.effort.save(saved);
    }

    fn resume(&mut self, saved: &mut SavedState, _: &mut PlanContext) {
        self.effort.resume(saved);
    }
}
