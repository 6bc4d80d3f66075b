//! EXSCOL, and on the complement EXCLIQUE (Wu 2013, chapter 7): as many disjoint independent sets of the largest
//! size as possible become classes, then those of the next size, and so on. The harvest and the packing are
//! those of the [extraction plan](crate::plans::extraction).
//!
//! Departures: a packing gains by leaving few edges. The last few hundred vertices are left to
//! [annealing](super::strategies::offspring), which does better there. And it goes on in [rounds](super::schedule) that revise each other.
//!
//! The constants are chosen, and checked only by the sums that the DIMACS graphs get with them.

use super::greedy;
use super::objective::{Goal, Objective};
use super::portfolio::{ExtractionParts, SumPortfolio};
use super::schedule::RoundSchedule;
use super::strategies::offspring;
use crate::contract::{Param, Params, PlanContext, PlanId, SavedState, Score, Source, StrategyId, StrategyInfo, Work};
use crate::graph::coloring;
use crate::plans::extraction::{
    ExtractionPlan, ExtractionState, Residual, ResidualSearch, Round, RoundPolicy, SavedExtraction, StageLimits,
};
use crate::plans::population::{Population, SavedPool, Scope};

const RESIDUAL: Param = Param::derived(
    "exscol.residual",
    "a few hundred",
    [0, 1 << 32],
    "Stop extracting at this many vertices; the thesis has 0",
);
const SPARSITY: Param = Param::real(
    "exscol.sparsity",
    0.3,
    [0.0, 100.0],
    "How much a packing gains by leaving few edges; the thesis has 0",
);
const TOLERANCE: Param = Param::real(
    "exscol.tolerance",
    0.17,
    [0.0, 100.0],
    "The temperature at which a worse revision is accepted, as a part of the mean loss",
);

pub(super) const EXSCOL: StrategyInfo = StrategyInfo {
    name: "exscol",
    summary: "Extracts many disjoint independent sets, largest first, and anneals the rest",
    source: "Wu 2013, chapter 7",
    params: &[&RESIDUAL, &SPARSITY, &TOLERANCE],
    elites_wanted: offspring::ANNEAL.elites_wanted,
};

pub(super) const EXCLIQUE: StrategyInfo = StrategyInfo {
    name: "exclique",
    summary: "Exscol, with its parameters, on the complement: a partition into cliques that bounds the sum",
    source: "Wu 2013, chapter 7",
    params: &[],
    elites_wanted: offspring::ANNEAL.elites_wanted,
};

/// The most sets of one size in the pool, and the finds with hardly a new set after which a size is used up.
const POOL: usize = 100_000;
const REPEATS: usize = 200;
/// The part of what is left for extraction that each stage gets.
const STAGE: f64 = 0.3;
/// The same while the rounds grow beyond their trial. Then the largest sets are the slow ones to find.
const GROWING_STAGE: f64 = 0.55;
/// Its part of its objective's effort: in the first rounds, while it keeps up with the best value, and else.
const TRIAL_ROUNDS: u32 = 4;
const PARTS: [f64; 3] = [0.5, 0.8, 0.06];
/// It keeps up while it lags by at most the first fraction. The second holds while its rounds still grow: the others
/// then polish its own results, which the next round will far outdo.
const LAGS: [f64; 2] = [0.003, 0.03];

/// Annealing alone does as well on a small graph, and peeling on one with uneven degrees or large classes.
pub(super) fn may_gain(goal: &Goal) -> bool {
    goal.graph.order() > 400 && goal.is_like_random() && !goal.has_large_classes()
}

pub(super) struct SumRounds {
    goal: Goal,
    plan: PlanId,
    strategy: StrategyId,
    /// Whether the portfolio chose the strategy, and not the user.
    in_portfolio: bool,
    params: Params,
    schedule: RoundSchedule,
}

impl SumRounds {
    pub fn open(
        goal: Goal,
        (plan, strategy): (PlanId, StrategyId),
        in_portfolio: bool,
        params: &Params,
        context: &mut PlanContext,
    ) -> ExtractionPlan<Self> {
        let given = goal.holds_answers().then(|| goal.objective.elite(context.best().solution.clone()));
        let (state, schedule) = (ExtractionState::new(goal.graph.clone(), POOL, REPEATS), RoundSchedule::new(given));
        ExtractionPlan::open(
            Self { goal, plan, strategy, in_portfolio, params: params.clone(), schedule },
            state,
            plan,
            context,
        )
    }

    fn earned_part(&self, context: &PlanContext) -> f64 {
        let leader = if self.goal.objective == Objective::Sum { context.best().score } else { -context.bound() };
        let lag = LAGS[usize::from(self.schedule.is_growing())] * leader.abs() as f64;
        let keeps_up = self.schedule.best.as_ref().is_some_and(|own| (leader - own.score) as f64 <= lag);
        PARTS[if self.schedule.round.number <= TRIAL_ROUNDS { 0 } else { 2 - usize::from(keeps_up) }]
    }

    /// About its part of the team.
    fn part_of_team(&self, context: &PlanContext) -> f64 {
        context.share_of(self.plan).unwrap_or(0.5)
    }
}

impl RoundPolicy for SumRounds {
    type Portfolio = SumPortfolio;

    fn strategy(&self) -> (StrategyId, &'static str) {
        (self.strategy, if self.goal.holds_answers() { EXSCOL.name } else { EXCLIQUE.name })
    }

    fn portfolio(&self, _: &PlanContext) -> SumPortfolio {
        SumPortfolio::fixed(&[self.strategy])
    }

    fn share(&self, context: &PlanContext) -> f64 {
        let objective = self.goal.objective;
        if self.in_portfolio {
            ExtractionParts::of(context).0[objective as usize] * objective.share(context)
        } else {
            1.0
        }
    }

    fn round(&self) -> &Round {
        &self.schedule.round
    }

    fn spend(&mut self, work: Work, extracting: bool) {
        self.schedule.spend(work, extracting);
    }

    fn review(&mut self, context: &mut PlanContext) {
        let mut parts = ExtractionParts::of(context);
        parts.0[self.goal.objective as usize] = self.earned_part(context);
        context.publish(parts);
    }

    fn begin_round(
        &mut self,
        state: &mut ExtractionState,
        was_hurried: bool,
        context: &mut PlanContext,
    ) -> Option<usize> {
        let work_left = context.work_left.map(|work| (work as f64 * self.part_of_team(context)) as Work);
        self.schedule.advance(self.goal.graph.order(), was_hurried, work_left, &mut context.random);
        self.schedule.residual = self.params.given(&RESIDUAL).map_or(self.schedule.residual, |given| given as usize);
        state.sparsity = self.params.real(&SPARSITY);
        self.schedule.prepare(state, &mut context.random)
    }

    fn limits(&self, state: &mut ExtractionState, context: &PlanContext) -> StageLimits {
        let (round, workers) =
            (self.round(), ((self.part_of_team(context) * context.workers as f64).round() as usize).max(1));
        state.estimate.work = round.reserved_for_coloring() / workers as Work;
        let is_slow = self.schedule.is_growing() && round.number > TRIAL_ROUNDS;
        let stage_budget = round.stage_budget(if is_slow { GROWING_STAGE } else { STAGE });
        StageLimits { workers, stage_budget, residual: Some(self.schedule.residual) }
    }

    fn first_residual(&mut self, state: &mut ExtractionState, _: &mut PlanContext) -> ResidualSearch {
        state.trim(Some(self.schedule.residual));
        let residual = state.residual();
        let first = self.goal.objective.elite(greedy::color(&self.goal.on(&residual.vertices).graph));
        ResidualSearch { residual, first, parents: Vec::new(), budget: self.schedule.annealing_budget() }
    }

    fn next_residual(
        &mut self,
        state: &ExtractionState,
        done: ResidualSearch,
        context: &mut PlanContext,
    ) -> Option<ResidualSearch> {
        let (result, name) = (self.goal.objective.elite(done.residual.lift(&done.first.solution)), self.strategy().1);
        log::info!("{name} round {}: {}; that gave {}", self.round().number, state.describe(), result.score.abs());
        self.schedule.conclude(result, self.params.real(&TOLERANCE), &mut context.random);
        None
    }

    fn submit(&mut self, coloring: Vec<u32>, source: Source, context: &mut PlanContext) -> Option<Score> {
        self.goal.submit(coloring.into(), source, context)
    }

    /// The residual's own search is short, and begins again.
    fn save(&self, _: Option<&(Residual, Population<SumPortfolio>)>, saved: &mut SavedState) {
        let [best, base] = self.schedule.results();
        SavedPool::save(self.strategy().1, self.goal.colored().as_ref(), best, base, saved);
    }

    fn resume(&mut self, own: &SavedExtraction, saved: &mut SavedState, context: &PlanContext) {
        let (best, mut members) =
            SavedPool::resume(self.strategy().1, self.goal.colored().as_ref(), saved).unwrap_or_default();
        let results = [best, members.pop().map(|base| base.solution.to_vec())].map(|result| {
            Some(self.goal.objective.elite(result.filter(|result| coloring::is_valid(&self.goal.graph, result))?))
        });
        self.schedule =
            RoundSchedule::resumed(Round::resumed(own, context.work_left), self.goal.graph.order(), results);
    }

    fn is_shown(&self) -> bool {
        self.goal.holds_answers()
    }
}
