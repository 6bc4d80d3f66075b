//! The coordinator's side of the [stages](super::stage), from the largest sets down to those that no longer pay.

use super::SavedExtraction;
use super::message::SetBatch;
use super::message::{Packed, Packing};
use super::residual::Residual;
use super::round::Round;
use super::set_pool::fits;
use super::stage::{MOST_PACKERS, Request, Stage};
use super::state::ExtractionState;
use crate::contract::SavedState;
use crate::contract::{
    Activity, Address, Command, Phase, PlanContext, PlanId, Report, Source, StrategyId, Tally, Task, Work, WorkerId,
};

/// What the plan allows at the moment.
#[derive(Clone, Copy)]
pub struct StageLimits {
    pub workers: usize,
    /// The work for a stage that begins now.
    pub stage_budget: Work,
    /// Stop at this many vertices, and not where the estimate says.
    pub residual: Option<usize>,
}

pub struct Extractor {
    pub state: ExtractionState,
    pub plan: PlanId,
    epoch: u32,
    stage: Option<Stage>,
    /// Set whenever a stage runs out of time before it has used its size up.
    pub is_hurried: bool,
    /// The budget of the plan's job at hand, and the work done on it.
    budget: Work,
    spent: Work,
    /// In a large team: the task to pack, and the workers that have been sent it.
    packers: Option<(Task, Vec<WorkerId>)>,
}

impl Extractor {
    pub fn new(state: ExtractionState, plan: PlanId) -> Self {
        Self { state, plan, epoch: 0, stage: None, is_hurried: false, budget: 0, spent: 0, packers: None }
    }

    pub fn is_running(&self) -> bool {
        self.stage.is_some()
    }

    /// Begins a job of the plan, its own or not, and returns its plan and epoch.
    pub fn begin_job(&mut self, budget: Work) -> (PlanId, u32) {
        (self.epoch, self.budget, self.spent, self.packers) = (self.epoch + 1, budget, 0, None);
        (self.plan, self.epoch)
    }

    pub fn budget_left(&self) -> Work {
        self.budget.saturating_sub(self.spent)
    }

    /// Goes on with the sets below `ceiling`, if those can pay. Larger ones that fit compete with them.
    pub fn begin_stage(&mut self, ceiling: usize, limits: StageLimits, context: &mut PlanContext) {
        let mut stage = Stage::new(&mut self.state, ceiling, limits.stage_budget);
        if self.state.pays(ceiling - 1, limits.residual)
            && let Some(request) = stage.harvest(&mut self.state, limits.workers, &mut context.random)
        {
            self.issue(stage, request, context);
        }
    }

    fn issue(&mut self, stage: Stage, request: Request, context: &mut PlanContext) {
        let (plan, epoch) = self.begin_job(request.budget.max(1));
        self.stage = Some(stage);
        let task = Task { plan, epoch, subgraph: request.region, best: None, job: request.job };
        if task.job.get::<Packing>().is_some() && context.workers > MOST_PACKERS {
            self.packers = Some((task, Vec::new()));
        } else {
            context.send(Address::Everyone, Command::Task(task));
        }
    }

    /// Sees to it that some of the plan's workers have the task to pack, however the effort has shifted.
    pub fn assign_packers(&mut self, context: &mut PlanContext) {
        let Some((task, sent)) = &mut self.packers else { return };
        for worker in context.workers_of(self.plan).into_iter().rev().take(MOST_PACKERS) {
            if !sent.contains(&worker) {
                sent.push(worker);
                context.send(Address::Worker(worker), Command::Task(task.clone()));
            }
        }
    }

    /// A stage that is under way will begin again, with all that it has harvested.
    pub fn save(&self, saved: &SavedState) -> SavedExtraction {
        let is_settled = |set: &&Vec<u32>| self.stage.as_ref().is_none_or(|stage| !fits(set, &stage.region));
        SavedExtraction {
            sets: self.state.pool.down_to(1).map(|set| saved.to_input_set(set)).collect(),
            taken: self.state.taken.iter().filter(is_settled).map(|set| saved.to_input_set(set)).collect(),
            below: self.stage.as_ref().map(|stage| stage.ceiling.min(self.state.graph.order() + 1) as u64),
            ..SavedExtraction::default()
        }
    }

    pub fn resume(
        &mut self,
        own: &SavedExtraction,
        saved: &SavedState,
        limits: StageLimits,
        context: &mut PlanContext,
    ) {
        own.sets.iter().for_each(|set| _ = self.state.store(&saved.to_reduced_set(set)));
        (self.stage, self.state.taken) = (None, Vec::new());
        own.taken.iter().for_each(|set| self.state.take(saved.to_reduced_set(set)));
        log::info!("extraction resumes in round {}: {}", own.round, self.state.describe());
        if let Some(below) = own.below {
            self.begin_stage(below.clamp(1, u32::MAX.into()) as usize, limits, context);
        }
    }

    /// Issues the next job, if the one at hand is over and there is another.
    pub fn review(&mut self, limits: StageLimits, context: &mut PlanContext) {
        let is_spent = self.budget_left() == 0;
        let Some(mut stage) = self.stage.take_if(|stage| stage.job_is_over(limits.workers, is_spent)) else { return };
        stage.end_job(self.spent);
        self.is_hurried |= !stage.is_used_up();
        let has_begun = || self.state.taken.iter().any(|set| set.len() == stage.size);
        if stage.is_packing() {
            log::debug!(
                "packed sets of {}: {}; {:.2} colors forecast",
                stage.size,
                self.state.describe(),
                self.state.forecast()
            );
            match stage.harvest(&mut self.state, limits.workers, &mut context.random) {
                Some(request) => self.issue(stage, request, context),
                None => self.begin_stage(stage.size, limits, context),
            }
        } else if stage.size > 0 && (self.state.pays(stage.size, limits.residual) || has_begun()) {
            let request = stage.pack(&self.state, limits.workers);
            self.issue(stage, request, context);
        }
    }

    /// Deals with sets and packings, and hands any other report back.
    pub fn receive(&mut self, from: Source, report: Report) -> Option<Report> {
        let Report::Message(message) = &report else { return Some(report) };
        if let Some(batch) = message.get::<SetBatch>() {
            self.store(&batch, from.epoch == self.epoch);
        } else if let (Some(stage), Some(packed), true) =
            (&mut self.stage, message.get::<Packed>(), from.epoch == self.epoch)
        {
            stage.offer(&packed.0, &mut self.state);
        } else {
            return Some(report);
        }
        None
    }

    /// Sets found for an earlier job are welcome too.
    fn store(&mut self, batch: &SetBatch, is_current: bool) {
        let new_sets = batch.sets.iter().filter(|set| self.state.store(set) && set.len() >= batch.size).count();
        if let (Some(stage), true) = (&mut self.stage, is_current) {
            stage.count(batch, new_sets, &self.state);
        }
    }

    pub fn account(&mut self, from: Source, tally: &Tally) {
        if from.epoch == self.epoch {
            self.spent += tally.work;
        }
    }

    /// That of the stage, or else of the `residual` that the plan works on.
    pub fn phase(&self, strategy: StrategyId, round: &Round, residual: Option<&Residual>) -> Phase {
        let activity = match &self.stage {
            Some(stage) if stage.is_packing() => Activity::Packing,
            Some(_) => Activity::Harvesting,
            None if round.expansions == 0 => Activity::Coloring,
            None => Activity::Expanding,
        };
        let (size, sets) =
            (self.stage.as_ref().map(|stage| stage.size), residual.map_or(&self.state.taken, |rest| &rest.sets));
        // A stage may still revise the sets in its region.
        let settled =
            sets.iter().filter(|set| self.stage.as_ref().is_none_or(|stage| !stage.region.contains(set[0] as usize)));
        let (taken, covered) = settled.fold((0, 0), |(taken, covered), set| (taken + 1, covered + set.len()));
        Phase { strategy, round: round.number, activity, size, taken, vertices: self.state.graph.order() - covered }
    }

    pub fn status(&self) -> Option<String> {
        let stage = self.stage.as_ref()?;
        Some(format!("{} sets of {}", if stage.is_packing() { "packing" } else { "harvesting" }, stage.size))
    }
}
