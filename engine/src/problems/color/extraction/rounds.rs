//! The rounds of extraction for a coloring. Each starts afresh, and at first is larger than the last. After the residual is
//! colored, IE²COL expands it.
//!
//! Once its larger rounds gain nothing, IE²COL *repeats*: the rounds hardly grow, and most of each goes into expansion. How
//! near a round comes then depends on the luck of its packing: eight of DSJC1000.5 led to means of 1.7 to 4 conflicts.
//!
//! The constants were set by trials on C2000.9, C4000.5 and its first 2,000 vertices, not by a systematic search.

use std::sync::Arc;

use super::params::colorer;
use super::params::{ORDER, POOL, REPEATS, RESIDUAL, REVISIONS, SPARSITY, STEP};
use super::share::ExtractionShare;
use crate::contract::{Elite, Params, PlanContext, PlanId, SavedState, Score, Source, StrategyId, Work};
use crate::graph::{Adjacency, coloring};
use crate::plans::extraction::{
    Estimate, ExtractionPlan, ExtractionState, Residual, ResidualSearch, Round, RoundPolicy, SavedExtraction,
    StageLimits,
};
use crate::plans::population::WIDE_TEAM;
use crate::plans::population::{Contribution, Population, SavedPool};
use crate::problems::color::dsatur;
use crate::problems::color::portfolio::ColorPortfolio;
use crate::problems::color::strategies::population;

/// The part of what is left for extraction that each stage gets.
const STAGE: f64 = 0.55;
/// By default this part of the sets is put back first, and then the rest.
const FIRST_EXPANSION: f64 = 0.25;

/// How the rounds grow, and how each divides its work.
struct Schedule {
    /// A round is this many times the last.
    growth: f64,
    /// The part of a round that goes into extraction, unless it is the usual one.
    extracting: Option<f64>,
    /// The part of the rest that goes into expansion, and the part of that for the first one.
    expanding: f64,
    first_expansion: f64,
}

const GROWING: Schedule = Schedule { growth: 4.0, extracting: None, expanding: 0.2, first_expansion: 0.5 };
const REPEATED: Schedule = Schedule { growth: 1.1, extracting: Some(0.35), expanding: 0.8, first_expansion: 0.2 };
/// It repeats after this many rounds without a gain. The first such round is smaller than the last.
const STALLS: u32 = 2;
const FIRST_REPEATED: Schedule = Schedule { growth: 0.4, ..REPEATED };

/// A step limit counts a step of the harvest like a tabu move, which is several times the work: about this much on a
/// residual. So the last round before such a limit is divided by steps, with this part of them for the coloring.
const TABU_STEP: f64 = 170.0;
const COLORING_STEPS: f64 = 0.6;

pub struct ColorRounds {
    strategy: (StrategyId, &'static str),
    /// Whether it puts sets back.
    expands: bool,
    schedule: &'static Schedule,
    share: ExtractionShare,
    params: Params,
    round: Round,
}

impl ColorRounds {
    pub fn open(
        graph: Arc<Adjacency>,
        plan: PlanId,
        strategy: (StrategyId, &'static str),
        fixed_share: Option<f64>,
        params: &Params,
        context: &mut PlanContext,
    ) -> ExtractionPlan<Self> {
        let mut state = ExtractionState::new(graph, params.whole(&POOL), params.whole(&REPEATS));
        (state.sparsity, state.revisions) = (params.real(&SPARSITY), params.whole(&REVISIONS));
        let (expands, share) = (strategy.1 == "ie2col", ExtractionShare::new(fixed_share, &state.graph));
        let rounds =
            Self { strategy, expands, schedule: &GROWING, share, params: params.clone(), round: Round::default() };
        ExtractionPlan::open(rounds, state, plan, context)
    }

    /// That of a round which begins now.
    fn due_schedule(&self) -> &'static Schedule {
        match self.share.stalls() {
            STALLS if self.expands => &FIRST_REPEATED,
            STALLS.. if self.expands => &REPEATED,
            _ => &GROWING,
        }
    }

    fn wanted_residual(&self) -> Option<usize> {
        self.params.given(&RESIDUAL).map(|vertices| vertices as usize)
    }

    /// Whether one population colors the residuals.
    fn breeds(&self, context: &PlanContext) -> bool {
        colorer(&self.params, context.workers >= WIDE_TEAM, false).spec.name == population::ENTRY.spec.name
    }

    fn will_expand(&self, residual: &Residual) -> bool {
        self.expands && !residual.sets.is_empty()
    }

    /// The search on a residual, for this part of what is left of the round, or else all but what expansion gets.
    fn search(
        &mut self,
        residual: Residual,
        (first, mut parents): (Vec<u32>, Vec<Elite>),
        part: Option<f64>,
        context: &PlanContext,
    ) -> ResidualSearch {
        let part = part.unwrap_or(if self.will_expand(&residual) { 1.0 - self.schedule.expanding } else { 1.0 });
        let mut budget = self.round.begin_coloring(part, context.work_left);
        if self.will_expand(&residual) {
            budget = budget.min(Estimate::ample_work(first.len()).saturating_mul(self.share.workers(context) as Work));
        }
        parents.sort_by_key(|parent| parent.score);
        let colors = coloring::count(&first);
        ResidualSearch { residual, first: Elite::new(first, -(colors as Score), colors), parents, budget }
    }
}

impl RoundPolicy for ColorRounds {
    type Portfolio = ColorPortfolio;

    fn strategy(&self) -> (StrategyId, &'static str) {
        self.strategy
    }

    fn portfolio(&self, context: &PlanContext) -> ColorPortfolio {
        ColorPortfolio::fixed(vec![(self.strategy.0, 1.0)], &self.params)
            .bred_by(self.breeds(context).then_some(self.strategy.0))
    }

    fn share(&self, context: &PlanContext) -> f64 {
        self.share.weight(context)
    }

    fn round(&self) -> &Round {
        &self.round
    }

    fn spend(&mut self, work: Work, extracting: bool) {
        self.round.spend(work, extracting);
    }

    fn begin_round(&mut self, state: &mut ExtractionState, _: bool, context: &mut PlanContext) -> Option<usize> {
        self.share.begin_round(self.round.number == 0);
        let work_left = self.share.work_left(context).or_else(|| self.share.work_before_step_limit(context));
        self.schedule = self.due_schedule();
        self.round = self.round.next(state.graph.order(), self.schedule.growth, work_left);
        if let Some(part) = self.schedule.extracting {
            let extracting = (part * self.round.size as f64) as Work;
            self.round.divide(extracting, self.round.size - extracting);
        }
        if let Some(steps) = context.steps_left.filter(|_| self.round.is_last() && context.steps_done > 0) {
            let (extracting, steps) =
                ((1.0 - COLORING_STEPS) * self.round.size as f64, steps as f64 * self.share.share(context));
            self.round.divide(extracting as Work, (COLORING_STEPS * steps * TABU_STEP) as Work);
        }
        state.taken.clear();
        Some(usize::MAX)
    }

    fn limits(&self, state: &mut ExtractionState, context: &PlanContext) -> StageLimits {
        let workers = self.share.workers(context);
        // An island has only its own part of the work. One population on w workers does about as well as an island
        // with one part in the square root of 2 w, by the steps that teams of 2 and 64 need on DSJC500.5.
        let islands = if self.breeds(context) { (2.0 * workers as f64).sqrt() as usize } else { workers };
        state.estimate.work = self.round.reserved_for_coloring() / islands.max(1) as Work;
        StageLimits { workers, stage_budget: self.round.stage_budget(STAGE), residual: self.wanted_residual() }
    }

    fn first_residual(&mut self, state: &mut ExtractionState, context: &mut PlanContext) -> ResidualSearch {
        state.trim(self.wanted_residual());
        let (graph, forecast) = (&state.graph, state.forecast());
        self.share.gain = state.estimate.colors(graph.order() as f64, graph.density()) - forecast;
        log::info!("extraction round {}: {}; {forecast:.2} colors forecast", self.round.number, state.describe());
        let mut residual = state.residual();
        match self.params.whole(&ORDER) {
            0 => residual.sets.reverse(),
            1 => {}
            _ => context.random.shuffle(&mut residual.sets),
        }
        let first = dsatur::color(&graph.induced(residual.vertices.indices()));
        self.search(residual, (first, Vec::new()), None, context)
    }

    /// Puts sets back, each as a new class of the best coloring and of the population's members.
    fn next_residual(
        &mut self,
        _: &ExtractionState,
        done: ResidualSearch,
        context: &mut PlanContext,
    ) -> Option<ResidualSearch> {
        let ResidualSearch { mut residual, first: best, parents, .. } = done;
        if !self.will_expand(&residual) {
            if let Some(nearest) = parents.iter().max_by_key(|parent| parent.score).filter(|_| residual.sets.is_empty())
            {
                context.publish(Contribution(Elite { solution: residual.lift(&nearest.solution).into(), ..*nearest }));
            }
            return None;
        }
        let (out, step) = (residual.sets.len(), self.params.given(&STEP));
        let default = if self.round.expansions == 0 { (FIRST_EXPANSION * out as f64).ceil() as usize } else { out };
        let count = step.map_or(default, |count| count as usize).min(out);
        let extend = residual.expand(count);
        let extended = |elite: &Elite| Elite {
            solution: extend(&elite.solution, elite.size).into(),
            size: elite.size + count,
            ..*elite
        };
        let starts = (extend(&best.solution, coloring::count(&best.solution)), parents.iter().map(extended).collect());
        self.round.expansions += 1;
        let part =
            if step.is_none() && count < out { self.schedule.first_expansion } else { count as f64 / out as f64 };
        Some(self.search(residual, starts, Some(part), context))
    }

    fn submit(&mut self, coloring: Vec<u32>, source: Source, context: &mut PlanContext) -> Option<Score> {
        let score = context.submit(coloring.into(), source);
        self.share.note(score);
        score
    }

    fn save(&self, search: Option<&(Residual, Population<ColorPortfolio>)>, saved: &mut SavedState) {
        if let Some((residual, population)) = search {
            population.save(self.strategy.1, Some(&residual.vertices), true, saved);
        }
        self.share.save(self.strategy.1, saved);
    }

    fn resume(&mut self, own: &SavedExtraction, saved: &mut SavedState, context: &PlanContext) {
        self.share.resume(self.strategy.1, own.round, saved);
        self.schedule = self.due_schedule();
        self.round = Round::resumed(own, self.share.work_left(context));
    }

    fn resumed_residual(
        &mut self,
        state: &ExtractionState,
        saved: &mut SavedState,
        context: &PlanContext,
    ) -> Option<ResidualSearch> {
        let residual = state.residual();
        let (first, mut parents) = SavedPool::resume(self.strategy.1, Some(&residual.vertices), saved)?;
        let first =
            first.filter(|first| coloring::is_valid(&state.graph.induced(residual.vertices.indices()), first))?;
        parents.retain(|parent| coloring::count(&parent.solution) <= parent.size);
        Some(self.search(residual, (first, parents), None, context))
    }
}
