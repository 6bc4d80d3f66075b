//! How much of the team a bound gets. Its share grows as the colorings stop improving, and falls as its own work since its
//! last gain passes its *patience*.
//!
//! The constants are chosen, and checked by the proofs of the DIMACS graphs and by their times to a target.

use crate::contract::{PlanContext, PlanId, SavedState, Score, StrategyId, Work};
use crate::graph::Adjacency;
use crate::problems::color::STRATEGIES;

/// Against 1 for the searches: the least share, the most, and the most when one step of the bound would end the run.
const SHARES: [f64; 3] = [0.003, 0.35, 0.8];
/// The factor on the share in a run that ends at a target, for which a bound does nothing.
const WITH_A_TARGET: f64 = 0.05;
/// The team's work before it begins, and the second number for each edge. Most runs that are short end before that.
const DELAY: [Work; 2] = [5_000_000, 200];

pub(super) struct Effort {
    pub plan: PlanId,
    pub strategy: StrategyId,
    /// Its share, if the user chose the strategy.
    fixed: Option<f64>,
    delay: Work,
    /// Its work until its last gain, and since.
    pub fruitful: Work,
    pub stalled: Work,
    /// The best coloring's score, and the team's work when that was found.
    best: (Score, Work),
}

impl Effort {
    pub fn new((plan, strategy): (PlanId, StrategyId), chosen: &[StrategyId], graph: &Adjacency) -> Self {
        let fixed = (!chosen.is_empty()).then(|| 1.0 / chosen.len() as f64);
        let delay = if fixed.is_some() { 0 } else { DELAY[0] + DELAY[1] * graph.edges() };
        Self { plan, strategy, fixed, delay, fruitful: 0, stalled: 0, best: (Score::MIN, 0) }
    }

    pub fn is_adaptive(&self) -> bool {
        self.fixed.is_none()
    }

    pub fn has_begun(&self, context: &PlanContext) -> bool {
        context.work_done >= self.delay
    }

    pub fn review(&mut self, context: &PlanContext) {
        if context.best().score > self.best.0 {
            self.best = (context.best().score, context.work_done);
        }
    }

    pub fn note_gain(&mut self) {
        self.fruitful += std::mem::take(&mut self.stalled);
    }

    /// `gap` is the number of gains that would end the run. It takes no more than so many `workers`.
    pub fn shares(&self, patience: f64, gap: usize, workers: usize, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let waited = 1.0 - self.best.1 as f64 / context.work_done.max(1) as f64;
        let has_target = context.target.is_some_and(|target| target > context.cutoff && target <= context.bound());
        let most = SHARES[1 + usize::from(gap <= 1)] * if has_target { WITH_A_TARGET } else { 1.0 };
        let share = (most * waited.powi(2) * patience / (patience + self.stalled as f64).max(1.0)).max(SHARES[0]);
        let share = self.fixed.unwrap_or(share.min(workers as f64 / context.workers as f64));
        Vec::from_iter(self.has_begun(context).then_some((self.strategy, share)))
    }

    fn figure(&self) -> String {
        format!("{}.stalled", STRATEGIES[self.strategy].spec.name)
    }

    pub fn save(&self, saved: &mut SavedState) {
        saved.statistics.insert(self.figure(), self.stalled as f64);
    }

    /// The search starts again, so only a part of its earlier work counts against it.
    pub fn resume(&mut self, saved: &mut SavedState) {
        self.stalled = saved.figure(&self.figure()).unwrap_or(0.0).min(1e18) as Work / 2;
    }
}

/// The colors that the graph is known to need, and those that the run is content with at best.
pub(super) fn open_range(context: &PlanContext) -> (usize, usize) {
    ((-context.bound()).max(1) as usize, context.floor().unsigned_abs() as usize)
}
