//! The plan of extraction for coloring. A round extracts stage by stage, colors the residual, and perhaps
//! expands it. The pool carries over to the next round.

use std::sync::Arc;

use super::estimate::Estimate;
use super::extractor::{Extractor, Terms};
use super::residual::Residual;
use super::round::Round;
use super::standing::Standing;
use super::state::ExtractionState;
use super::{EXTRACOL, ORDER, POOL, REPEATS, RESIDUAL, REVISIONS, SPARSITY, STEP};
use crate::contract::{
    Elite, Params, Phase, Plan, PlanContext, PlanId, Report, SavedState, Score, Source, StrategyId, Tally, Work,
};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::plans::population::Islands;
use crate::problems::color::portfolio::ColorPortfolio;
use crate::problems::color::{STRATEGIES, dsatur, id_of};

/// Each round is this many times the last.
const GROWTH: f64 = 4.0;
/// The part of what is left for extraction that each stage gets.
const STAGE: f64 = 0.55;
/// The part of the work after extraction that goes into expansion.
const EXPANDING: f64 = 0.2;
/// By default this part of the sets is put back first, for this part of that work, and then the rest.
const FIRST_EXPANSION: [f64; 2] = [0.25, 0.5];

pub(in crate::problems::color) struct Extraction {
    strategy: StrategyId,
    standing: Standing,
    params: Params,
    extractor: Extractor,
    round: Round,
    /// Set once the round's stages are over.
    coloring: Option<(Residual, Islands<ColorPortfolio>)>,
}

impl Extraction {
    pub fn open(
        graph: Arc<Adjacency>,
        plan: PlanId,
        strategy: StrategyId,
        fixed_share: Option<f64>,
        params: &Params,
        context: &mut PlanContext,
    ) -> Self {
        let mut state = ExtractionState::new(graph, params.whole(&POOL), params.whole(&REPEATS));
        (state.sparsity, state.revisions) = (params.real(&SPARSITY), params.whole(&REVISIONS));
        let mut extraction = Self {
            strategy,
            standing: Standing::new(fixed_share),
            params: params.clone(),
            extractor: Extractor::new(state, plan),
            round: Round::default(),
            coloring: None,
        };
        extraction.begin_round(context);
        extraction
    }

    fn name(&self) -> &'static str {
        STRATEGIES[self.strategy].spec.name
    }

    fn wanted_residual(&self) -> Option<usize> {
        self.params.given(&RESIDUAL).map(|vertices| vertices as usize)
    }

    fn terms(&mut self, context: &PlanContext) -> Terms {
        let workers = self.standing.workers(context);
        // Each worker's island has only its own part of the time.
        self.extractor.state.estimate.work = self.round.reserved_for_coloring() / workers as Work;
        Terms { workers, stage_budget: self.round.stage_budget(STAGE), residual: self.wanted_residual() }
    }

    fn begin_round(&mut self, context: &mut PlanContext) {
        self.standing.on_trial = self.round.number == 0;
        self.round = self.round.next(self.extractor.state.graph.order(), GROWTH, self.standing.work_left(context));
        self.extractor.state.taken.clear();
        let terms = self.terms(context);
        self.extractor.begin_stage(usize::MAX, terms, context);
    }

    fn begin_coloring(&mut self, context: &mut PlanContext) {
        let (wanted, state) = (self.wanted_residual(), &mut self.extractor.state);
        state.trim(wanted);
        let (graph, forecast) = (state.graph.clone(), state.forecast());
        self.standing.gain = state.estimate.colors(graph.order() as f64, graph.density()) - forecast;
        log::info!("extraction round {}: {}; {forecast:.2} colors forecast", self.round.number, state.describe());
        let mut residual = state.residual();
        match self.params.whole(&ORDER) {
            0 => residual.sets.reverse(),
            1 => {}
            _ => context.random.shuffle(&mut residual.sets),
        }
        let first = dsatur::color(&graph.induced(&residual.vertices));
        self.color_first(residual, first, Vec::new(), context);
    }

    fn expands(&self, residual: &Residual) -> bool {
        self.strategy != id_of(&EXTRACOL) && !residual.sets.is_empty()
    }

    fn color_first(&mut self, residual: Residual, first: Vec<u32>, parents: Vec<Elite>, context: &mut PlanContext) {
        let part = if self.expands(&residual) { 1.0 - EXPANDING } else { 1.0 };
        self.color(residual, first, parents, part, context);
    }

    /// Has the islands improve a coloring of the residual, for this part of what is left of the round.
    fn color(
        &mut self,
        residual: Residual,
        first: Vec<u32>,
        parents: Vec<Elite>,
        part: f64,
        context: &mut PlanContext,
    ) {
        let colors = coloring::count(&first);
        let mut budget = if colors > 1 { self.round.begin_coloring(part, context.work_left) } else { 0 };
        if self.expands(&residual) {
            budget =
                budget.min(Estimate::ample_work(first.len()).saturating_mul(self.standing.workers(context) as Work));
        }
        let (plan, epoch) = self.extractor.begin_job(budget);
        let source = Source { worker: 0, plan, epoch, strategy: self.strategy };
        self.standing.best = self.standing.best.max(context.submit(residual.lift(&first).into(), source));
        let portfolio = ColorPortfolio::fixed(vec![(self.strategy, 1.0)], &self.params);
        let best = Elite::new(first, -(colors as Score), colors);
        let islands = Islands::open(portfolio, (plan, epoch), Some(residual.vertices.clone()), best, parents, context);
        self.coloring = Some((residual, islands));
    }

    /// Puts sets back, or ends the round. The islands' candidates go on as parents.
    fn expand(&mut self, mut residual: Residual, islands: &Islands<ColorPortfolio>, context: &mut PlanContext) {
        if !self.expands(&residual) {
            return self.begin_round(context);
        }
        let out = residual.sets.len();
        let default = if self.round.expansions == 0 { (FIRST_EXPANSION[0] * out as f64).ceil() as usize } else { out };
        let count = self.params.given(&STEP).map_or(default, |count| count as usize).min(out);
        let extend = residual.expand(count);
        let extended = |elite: &Elite| Elite {
            solution: extend(&elite.solution, elite.size).into(),
            size: elite.size + count,
            ..*elite
        };
        let mut parents: Vec<Elite> = islands.pool().members().iter().map(extended).collect();
        parents.sort_by_key(|parent| parent.score);
        self.round.expansions += 1;
        let best = &islands.best().solution;
        let part = if self.params.given(&STEP).is_none() && count < out {
            FIRST_EXPANSION[1]
        } else {
            count as f64 / out as f64
        };
        self.color(residual, extend(best, coloring::count(best)), parents, part, context);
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
        if let Some(score) = whole.and_then(|whole| context.submit(whole.into(), from)) {
            self.standing.best = self.standing.best.max(Some(score));
            islands.raise(found, Some(from.strategy), context);
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.round.spend(tally.work, self.extractor.is_running());
        self.extractor.account(from, tally);
        if let Some((_, islands)) = &mut self.coloring {
            islands.account(from, tally, context);
        }
    }

    fn review(&mut self, context: &mut PlanContext) {
        let is_spent = self.extractor.budget_is_spent() || self.round.is_past_deadline(context.work_left);
        if self.coloring.is_none() {
            let terms = self.terms(context);
            self.extractor.review(terms, context);
        } else if let Some((residual, islands)) =
            self.coloring.take_if(|(_, islands)| is_spent || islands.shares(context).is_empty())
        {
            self.expand(residual, &islands, context);
        }
        if self.coloring.is_none() && !self.extractor.is_running() {
            self.begin_coloring(context);
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(self.strategy, self.standing.weight(context))]
    }

    fn staff(&mut self, context: &mut PlanContext) {
        self.extractor.staff(context);
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        let mut own = self.extractor.save();
        self.round.save(&mut own);
        if let Some((residual, islands)) = &self.coloring {
            own.taken.clone_from(&residual.sets);
            islands.save(self.name(), Some(residual.vertices.to_vec()), true, memory);
        }
        memory.extractions.insert(self.name().into(), own);
        self.standing.save(self.name(), memory);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        let Some(own) = memory.extractions.remove(self.name()) else { return };
        self.standing.resume(self.name(), own.round, memory);
        self.round = Round::resumed(&own, self.standing.work_left(context));
        let terms = self.terms(context);
        self.extractor.resume(own, terms, context);
        let residual = self.extractor.state.residual();
        let graph = || self.extractor.state.graph.induced(&residual.vertices);
        if let Some((Some(first), mut parents)) =
            memory.pools.remove(self.name()).map(|pool| pool.unpack(&residual.vertices))
            && !self.extractor.is_running()
            && coloring::is_valid(&graph(), &first)
        {
            parents.retain(|parent| coloring::count(&parent.solution) <= parent.size);
            parents.sort_by_key(|parent| parent.score);
            self.color_first(residual, first, parents, context);
        }
    }

    fn phase(&self) -> Option<Phase> {
        Some(self.extractor.phase(self.strategy, &self.round, self.coloring.as_ref().map(|(residual, _)| residual)))
    }

    fn status(&self) -> Option<String> {
        let coloring = self.coloring.as_ref().map(|(residual, islands)| {
            let verb = if self.round.expansions == 0 { "coloring" } else { "expanded to" };
            let detail = islands.status().map_or_else(String::new, |status| format!(" ({status})"));
            format!("{verb} {} vertices{detail}", residual.vertices.len())
        });
        let doing = coloring.or_else(|| self.extractor.status())?;
        Some(format!("round {}, {doing}: {}", self.round.number, self.extractor.state.describe()))
    }
}
