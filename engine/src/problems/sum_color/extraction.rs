//! EXSCOL, and on the complement EXCLIQUE (Wu 2013, chapter 7): as many disjoint independent sets of the largest
//! size as possible become classes, then those of the next size, and so on. The harvest and the packing are
//! [those of coloring](crate::problems::color::extraction).
//!
//! Departures: a packing gains by leaving few edges. The last few hundred vertices are left to
//! [annealing](super::rework), which does better there. And it goes on in [rounds](super::course) that revise each other.

use std::cell::Cell;
use std::rc::Rc;

use super::course::Course;
use super::greedy;
use super::objective::{Goal, Objective};
use super::refinement::SumPortfolio;
use super::strategies::rework;
use crate::contract::{
    Param, Params, Phase, Plan, PlanContext, PlanId, Report, SavedPool, SavedState, Source, StrategyId, StrategyInfo,
    Tally, Work,
};
use crate::graph::coloring;
use crate::plans::population::Islands;
use crate::problems::color::extraction::{ExtractionState, Extractor, Residual, Round, Terms};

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
    elites_wanted: rework::ANNEAL.elites_wanted,
};

pub(super) const EXCLIQUE: StrategyInfo = StrategyInfo {
    name: "exclique",
    summary: "Exscol, with its parameters, on the complement: a partition into cliques that bounds the sum",
    source: "Wu 2013, chapter 7",
    params: &[],
    elites_wanted: rework::ANNEAL.elites_wanted,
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

pub(super) struct Extraction {
    goal: Goal,
    strategy: StrategyId,
    /// Its part of the objective's effort, unless the user chose the strategy.
    part: Option<Rc<Cell<f64>>>,
    params: Params,
    extractor: Extractor,
    course: Course,
    /// Set once the round's stages are over.
    coloring: Option<(Residual, Islands<SumPortfolio>)>,
}

impl Extraction {
    pub fn open(
        goal: Goal,
        plan: PlanId,
        strategy: StrategyId,
        part: Option<Rc<Cell<f64>>>,
        params: &Params,
        context: &mut PlanContext,
    ) -> Self {
        let given = (goal.objective == Objective::Sum).then(|| goal.objective.elite(context.best().solution.clone()));
        let mut extraction = Self {
            extractor: Extractor::new(ExtractionState::new(goal.graph.clone(), POOL, REPEATS), plan),
            goal,
            strategy,
            part,
            params: params.clone(),
            course: Course::new(given),
            coloring: None,
        };
        extraction.begin_round(context);
        extraction
    }

    fn name(&self) -> &'static str {
        super::STRATEGIES[self.strategy].name
    }

    fn earned_part(&self, context: &PlanContext) -> f64 {
        let leader = if self.goal.objective == Objective::Sum { context.best().score } else { -context.bound() };
        let lag = LAGS[usize::from(self.course.is_growing())] * leader.abs() as f64;
        let keeps_up = self.course.best.as_ref().is_some_and(|own| (leader - own.score) as f64 <= lag);
        PARTS[if self.course.round.number <= TRIAL_ROUNDS { 0 } else { 2 - usize::from(keeps_up) }]
    }

    /// About its part of the team.
    fn share(&self, context: &PlanContext) -> f64 {
        context.share_of(self.extractor.plan()).unwrap_or(0.5)
    }

    fn terms(&mut self, context: &PlanContext) -> Terms {
        let workers = ((self.share(context) * context.workers as f64).round() as usize).max(1);
        self.extractor.state.estimate.work = self.course.round.reserved_for_coloring() / workers as Work;
        let is_slow = self.course.is_growing() && self.course.round.number > TRIAL_ROUNDS;
        let stage_budget = self.course.round.stage_budget(if is_slow { GROWING_STAGE } else { STAGE });
        Terms { workers, stage_budget, residual: Some(self.course.residual) }
    }

    fn begin_round(&mut self, context: &mut PlanContext) {
        let work_left = context.work_left.map(|work| (work as f64 * self.share(context)) as Work);
        let was_hurried = std::mem::take(&mut self.extractor.is_hurried);
        self.course.advance(self.goal.graph.order(), was_hurried, work_left, &mut context.random);
        self.course.residual = self.params.given(&RESIDUAL).map_or(self.course.residual, |given| given as usize);
        self.extractor.state.sparsity = self.params.real(&SPARSITY);
        if let Some(ceiling) = self.course.prepare(&mut self.extractor.state, &mut context.random) {
            let terms = self.terms(context);
            self.extractor.begin_stage(ceiling, terms, context);
        }
    }

    fn begin_coloring(&mut self, context: &mut PlanContext) {
        self.extractor.state.trim(Some(self.course.residual));
        let residual = self.extractor.state.residual();
        let first = self.goal.objective.elite(greedy::color(&self.goal.graph.induced(&residual.vertices)));
        let (plan, epoch) = self.extractor.begin_job(self.course.annealing_budget());
        let (whole, source) =
            (residual.lift(&first.solution), Source { worker: 0, plan, epoch, strategy: self.strategy });
        let is_valid = self.goal.submit(whole.as_slice().into(), source, context).is_some();
        if !is_valid || coloring::count(&first.solution) <= 1 {
            return self.end_round(is_valid.then_some(whole), context);
        }
        let (portfolio, subgraph) = (SumPortfolio::fixed(&[self.strategy]), Some(residual.vertices.clone()));
        self.coloring = Some((residual, Islands::open(portfolio, (plan, epoch), subgraph, first, Vec::new(), context)));
    }

    fn end_round(&mut self, coloring: Option<Vec<u32>>, context: &mut PlanContext) {
        if let Some(result) = coloring.map(|coloring| self.goal.objective.elite(coloring)) {
            let (name, round) = (self.name(), self.course.round.number);
            log::info!("{name} round {round}: {}; that gave {}", self.extractor.state.describe(), result.score.abs());
            self.course.conclude(result, self.params.real(&TOLERANCE), &mut context.random);
        }
        self.begin_round(context);
    }
}

impl Plan for Extraction {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        let (Some(report), Some((residual, islands))) = (self.extractor.receive(from, report), &mut self.coloring)
        else {
            return;
        };
        let Some(Report::Solution(found)) = islands.receive(from, report, context) else { return };
        let whole = coloring::fits(&found.solution, residual.vertices.len()).then(|| residual.lift(&found.solution));
        if whole.and_then(|whole| self.goal.submit(whole.into(), from, context)).is_some() {
            islands.raise(found, Some(from.strategy), context);
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.course.spend(tally.work, self.extractor.is_running());
        self.extractor.account(from, tally);
        if let Some((_, islands)) = &mut self.coloring {
            islands.account(from, tally, context);
        }
    }

    fn review(&mut self, context: &mut PlanContext) {
        self.part.iter().for_each(|part| part.set(self.earned_part(context)));
        let is_spent = self.extractor.budget_is_spent();
        if self.coloring.is_none() {
            let terms = self.terms(context);
            self.extractor.review(terms, context);
        } else if let Some((residual, islands)) = self.coloring.take_if(|_| is_spent) {
            self.end_round(Some(residual.lift(&islands.best().solution)), context);
        }
        if self.coloring.is_none() && !self.extractor.is_running() {
            self.begin_coloring(context);
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(self.strategy, self.part.as_ref().map_or(1.0, |part| part.get() * self.goal.objective.share(context)))]
    }

    fn staff(&mut self, context: &mut PlanContext) {
        self.extractor.staff(context);
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        let (mut own, [best, base]) = (self.extractor.save(), self.course.results());
        self.course.round.save(&mut own);
        memory.extractions.insert(self.name().into(), own);
        let (vertices, best) = (Some(self.goal.vertices()), best.map(|best| best.solution.to_vec()));
        memory
            .pools
            .insert(self.name().into(), SavedPool { vertices, best, members: Vec::from_iter(base.map(Into::into)) });
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        let Some(own) = memory.extractions.remove(self.name()) else { return };
        let (best, mut members) = memory.pools.remove(self.name()).unwrap_or_default().unpack(&self.goal.vertices());
        let results = [best, members.pop().map(|base| base.solution.to_vec())].map(|result| {
            result
                .filter(|result| coloring::is_valid(&self.goal.graph, result))
                .map(|result| self.goal.objective.elite(result))
        });
        self.course = Course::resumed(Round::resumed(&own, context.work_left), self.goal.graph.order(), results);
        let terms = self.terms(context);
        self.extractor.resume(own, terms, context);
    }

    fn phase(&self) -> Option<Phase> {
        Some(self.extractor.phase(
            self.strategy,
            &self.course.round,
            self.coloring.as_ref().map(|(residual, _)| residual),
        ))
    }

    fn status(&self) -> Option<String> {
        let annealing =
            self.coloring.as_ref().map(|(residual, _)| format!("annealing {} vertices", residual.vertices.len()));
        let doing = annealing.or_else(|| self.extractor.status()).filter(|_| self.goal.objective == Objective::Sum)?;
        Some(format!("round {}, {doing}: {}", self.course.round.number, self.extractor.state.describe()))
    }
}
