//! One population of colorings across all workers.
//!
//! The coordinator answers each report of a worker with a pair of [members](super::members). The worker crosses them,
//! improves the child and sends it in, and never waits. The members must keep a least distance, which falls as the
//! [attempt](super::pace)'s steps are spent: so the population explores first, and converges just as its time is up.

use super::members::Members;
use super::pace::{Pace, Resources};
use super::{Child, Mating};
use crate::contract::{Elite, PlanContext, SavedState, StrategyId, Tally, Work};
use crate::util::Random;

/// Founders are asked for until the population is full, but only in this first part of an attempt.
const FOUNDING: f64 = 0.1;
/// The work of a step until one has been measured: about that of a tabu move on 500 vertices.
const ASSUMED_STEP: f64 = 200.0;
/// Under a step limit a child takes this many rounds, so that its parents are fairly recent.
const ROUNDS_FOR_A_CHILD: f64 = 3.0;
/// What a checkpoint calls the figures.
const FIGURES: [&str; 3] = ["progress", "level", "step-work"];

/// How a problem breeds.
#[derive(Clone, Copy)]
pub struct BreedingRules {
    /// The strategy that makes the children.
    pub strategy: StrategyId,
    /// The [size](Elite::size) of the members. The population starts again when it changes.
    pub size: usize,
    /// The steps for a child in a first attempt.
    pub first_depth: u64,
    /// The user's depth and number of members, if given.
    pub depth: Option<u64>,
    pub capacity: Option<usize>,
    /// Whether the members are valid solutions, which every strategy may add to and no attempt throws away. Otherwise
    /// they are colorings with conflicts, and an attempt that has failed starts from nothing.
    pub keeps_members: bool,
}

pub(super) struct Breeder {
    pub rules: BreedingRules,
    /// Whether any worker has run its strategy, in this run or before the checkpoint.
    pub is_busy: bool,
    members: Members,
    /// A resumed attempt keeps its size, whatever the team and the time are now.
    resumed_members: usize,
    attempt: u32,
    level: u32,
    /// See [`Pace::new`]. Only the first attempt at a number of colors may be shortened.
    length: f64,
    may_shorten: bool,
    pace: Pace,
    /// The part of the attempt's steps that is spent.
    progress: f64,
    step_work: f64,
    /// Its steps before the time is up, if that is known.
    steps_left: Option<f64>,
}

impl Breeder {
    pub fn new(rules: BreedingRules) -> Self {
        let pace = Pace::new(rules.first_depth, 0, 1.0, Resources { workers: 1.0, steps_left: None, least_depth: 0.0 });
        let (members, step_work) = (Members::default(), ASSUMED_STEP);
        Self {
            rules,
            is_busy: false,
            members,
            resumed_members: 0,
            attempt: 0,
            level: 0,
            length: 1.0,
            may_shorten: !rules.keeps_members,
            pace,
            progress: 0.0,
            step_work,
            steps_left: None,
        }
    }

    pub fn members(&self) -> &Members {
        &self.members
    }

    fn capacity(&self) -> usize {
        self.rules.capacity.unwrap_or(self.pace.capacity.max(self.resumed_members))
    }

    /// Fits the pace to the workers and the work that it has now. The part of the attempt that is spent stays so.
    pub fn review(&mut self, workers: f64, work_left: Option<Work>, context: &PlanContext) {
        if self.may_shorten && self.members.len() >= self.capacity() {
            let conflicts = self.members.iter().map(|member| -member.score as f64 / member.solution.len() as f64);
            let length = if self.level == 0 { Pace::length_for(conflicts.fold(0.0, f64::max)) } else { 1.0 };
            (self.progress, self.length, self.may_shorten) = (self.progress / length, length, false);
            self.pace.steps *= length;
        }
        let by_limit = context.steps_left.map(|steps| steps as f64 * workers / context.workers as f64);
        self.steps_left =
            work_left.map(|work| work as f64 / self.step_work).into_iter().chain(by_limit).reduce(f64::min);
        let steps_left = self.steps_left.map(|left| self.progress * self.pace.steps + left);
        let resources = Resources { workers, steps_left, least_depth: context.report_interval as f64 / self.step_work };
        self.pace = Pace::new(self.rules.first_depth, self.level, self.length, resources);
    }

    /// Starts again, since the colors to aim for have changed.
    pub fn aim_anew(&mut self, rules: BreedingRules) {
        (self.rules, self.may_shorten) = (rules, true);
        self.restart();
    }

    fn restart(&mut self) {
        (self.attempt, self.progress, self.length, self.resumed_members) = (self.attempt + 1, 0.0, 1.0, 0);
        if !self.rules.keeps_members {
            self.members = Members::default();
        }
    }

    /// Takes a child that has been checked.
    pub fn admit(&mut self, child: Child) {
        let is_current =
            child.elite.size == self.rules.size && child.attempt.is_none_or(|attempt| attempt == self.attempt);
        if self.rules.keeps_members || is_current {
            self.members.admit(child, Pace::spacing(self.progress), self.capacity());
        }
    }

    /// Counts the steps of its strategy, and if the attempt has now failed returns its fewest conflicts.
    pub fn account(&mut self, tally: &Tally) -> Option<u64> {
        self.is_busy = true;
        // The mean over about the last hundred children.
        let weight = (tally.steps as f64 / (100.0 * self.pace.depth as f64)).min(1.0);
        self.step_work += weight * (tally.work as f64 / tally.steps.max(1) as f64 - self.step_work);
        self.progress += tally.steps as f64 / self.pace.steps;
        self.steps_left = self.steps_left.map(|left| (left - tally.steps as f64).max(0.0));
        // What is left just before the time limit is too little for another attempt.
        let has_time = self.steps_left.is_none_or(|left| left > FOUNDING * self.pace.steps);
        if self.progress < 1.0 || !has_time {
            return None;
        }
        let best = self.members.iter().map(|member| member.score).max();
        log::debug!("a population ended with a best score of {best:?}: {:?}", self.pace);
        (self.level, self.may_shorten) = (self.level + u32::from(self.length > 0.75), false);
        self.restart();
        Some(best.map_or(u64::MAX, |score| score.unsigned_abs() as u64))
    }

    pub fn mating(&self, random: &mut Random) -> Mating {
        let is_founding = !self.rules.keeps_members && self.members.len() < self.capacity() && self.progress < FOUNDING;
        let parents: Option<[Elite; 2]> = if is_founding { None } else { self.members.mates(random) };
        Mating {
            attempt: self.attempt,
            size: self.rules.size,
            depth: self.rules.depth.unwrap_or(self.pace.depth),
            parents,
        }
    }

    pub fn longest_round(&self) -> Work {
        (self.rules.depth.unwrap_or(self.pace.depth) as f64 * self.step_work / ROUNDS_FOR_A_CHILD) as Work
    }

    pub fn save(&self, name: &str, saved: &mut SavedState) {
        let figures = [self.progress, self.level.into(), self.step_work];
        saved.statistics.extend(FIGURES.iter().map(|figure| format!("{name}.{figure}")).zip(figures));
    }

    /// An attempt that the last run's time limit brought to its end goes on from its middle, where the members must part again.
    pub fn resume(&mut self, name: &str, members: impl Iterator<Item = Elite>, saved: &mut SavedState) {
        let [progress, level, step_work] = FIGURES.map(|figure| saved.figure(&format!("{name}.{figure}")));
        (self.is_busy, self.may_shorten, self.progress) =
            (true, false, progress.map_or(0.0, |part| if part < 1.0 - FOUNDING { part.max(0.0) } else { 0.5 }));
        (self.level, self.step_work) =
            (level.unwrap_or(0.0).min(64.0) as u32, step_work.unwrap_or(ASSUMED_STEP).max(1.0));
        let members = members.filter(|member| self.rules.keeps_members || member.size == self.rules.size);
        members.for_each(|elite| self.members.admit(Child::new(None, elite), 0.0, usize::MAX));
        self.resumed_members = self.members.len();
    }
}
