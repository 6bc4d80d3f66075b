//! How much work a proof still needs, and so how much of the team's effort it gets.
//!
//! The heuristics go first, since each better solution shrinks the tree. Once they have had a small part of what
//! the proof needs, it takes nearly all the effort, provided that it can end within the time limit.
//! The constants are chosen, not derived. With them the default is as quick as the benchmarks of proofs show.

use crate::contract::{PlanContext, SavedState, Score, Work};

/// The share at first, which is for the many graphs whose proof takes a moment, and the work that halves it.
const FIRST_SHARE: f64 = 0.12;
const FADING: f64 = 1e6;
/// The least and the most that it gets.
const SHARES: [f64; 2] = [0.003, 0.985];
/// It has half of the effort when the team has done this part of the work that the proof needs.
const HEAD_START: f64 = 0.04;
/// A proof is in reach if it needs at most this many times the work that is left. The estimates are rough: on keller5 a
/// few hundred probes give from a half to five times the truth.
const REACH: f64 = 4.0;
/// A search that has passed its estimate is taken to need this many times the excess again.
const OVERRUN: f64 = 2.0;
/// The work of the first probes, and the most for all probes as a part of that for the search.
const FIRST_PROBES: Work = 500_000;
const PROBING: f64 = 0.1;
/// With this many probes the estimate is left as it is.
const ENOUGH_PROBES: u64 = 4000;

/// What a checkpoint calls the figures.
const FIGURES: [&str; 6] =
    ["exact.surveyed", "exact.explored", "exact.explored-below", "exact.team", "exact.probes", "exact.total"];

#[derive(Default)]
pub(super) struct TreeSizeEstimate {
    /// The floor of the latest probes, and their number with the sum of their estimates.
    floor: Score,
    probes: u64,
    total: f64,
    probed: Work,
    explored: Work,
    /// The search's work before the floor last rose, which has pruned less than the estimate assumes.
    explored_below: Work,
    /// The team's work in earlier runs.
    earlier: Work,
}

impl TreeSizeEstimate {
    pub fn note(&mut self, floor: Score, probes: u64, total: f64) {
        if floor > self.floor || self.probes == 0 {
            self.explored_below = if self.probes == 0 { 0 } else { self.explored };
            (self.floor, self.probes, self.total) = (floor, 0, 0.0);
        }
        if floor == self.floor && total >= 0.0 {
            (self.probes, self.total) = (self.probes + probes, self.total + total);
        }
    }

    pub fn spend(&mut self, work: Work, on_probes: bool) {
        *if on_probes { &mut self.probed } else { &mut self.explored } += work;
    }

    pub fn save(&self, saved: &mut SavedState, context: &PlanContext) {
        let figures = [self.probed, self.explored, self.explored_below, self.earlier + context.work_done, self.probes];
        let figures = figures.map(|figure| figure as f64).into_iter().chain([self.total]);
        saved.statistics.extend(FIGURES.iter().map(|&name| name.into()).zip(figures));
    }

    pub fn resumed(saved: &mut SavedState, context: &PlanContext) -> Self {
        let figures = FIGURES.map(|name| saved.figure(name).unwrap_or(0.0).max(0.0));
        let [probed, explored, below, earlier, probes, _] = figures.map(|figure| figure.min(1e18) as Work);
        let (floor, total) = (context.floor(), figures[5]);
        Self { floor, probes, total, probed, explored, explored_below: below.min(explored), earlier }
    }

    /// The work for more probes, if those are due.
    pub fn probing_budget(&self, floor: Score) -> Option<Work> {
        let is_outdated = self.probes == 0 || floor > self.floor;
        let allowed = if is_outdated { 4.0 * PROBING } else { PROBING } * self.explored as f64;
        let is_due = (is_outdated || self.probes < ENOUGH_PROBES) && self.probed as f64 <= allowed;
        (is_due || self.probes == 0).then_some(FIRST_PROBES.max(self.probed / 4))
    }

    fn work_needed(&self) -> Option<f64> {
        let (whole, done) = (self.total / self.probes as f64, (self.explored - self.explored_below) as f64);
        (self.probes > 0).then(|| (whole - done).max(OVERRUN * (done - whole)).max(whole / 20.0).max(1.0))
    }

    /// How far the proof has come, once that is worth telling.
    pub fn describe(&self) -> Option<String> {
        let done = self.explored as f64 / (self.explored as f64 + self.work_needed()?);
        (done >= 0.01).then(|| format!("about {:.0}% of a proof", 100.0 * done))
    }

    fn is_in_reach(&self, context: &PlanContext) -> bool {
        self.work_needed().is_some_and(|needed| context.work_left.is_none_or(|left| needed <= REACH * left as f64))
    }

    pub fn share(&self, context: &PlanContext) -> f64 {
        let first = FIRST_SHARE / (1.0 + (self.probed + self.explored) as f64 / FADING);
        let needed = self.work_needed().filter(|_| self.is_in_reach(context));
        let odds =
            needed.map_or(0.0, |needed| ((self.earlier + context.work_done) as f64 / (HEAD_START * needed)).powi(3));
        (odds / (1.0 + odds)).max(first).clamp(SHARES[0], SHARES[1])
    }
}
