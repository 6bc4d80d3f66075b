//! A round extracts stage by stage, and then has a population color the residual. The pool of sets outlasts the rounds.

use super::extractor::{Extractor, StageLimits};
use super::{ExtractionState, Residual, Round, SavedExtraction};
use crate::contract::PopulationState;
use crate::contract::{
    Elite, Phase, Plan, PlanContext, PlanId, Report, SavedState, Score, Source, StrategyId, Tally, Work,
};
use crate::graph::coloring;
use crate::plans::population::WIDE_TEAM;
use crate::plans::population::{Population, Portfolio};

/// A residual to color, its first coloring, other colorings to start from, and the work for it.
pub struct ResidualSearch {
    pub residual: Residual,
    pub first: Elite,
    pub parents: Vec<Elite>,
    pub budget: Work,
}

/// What a problem decides about its rounds.
pub trait RoundPolicy {
    type Portfolio: Portfolio;

    /// The strategy that does all of the plan's work, and its name.
    fn strategy(&self) -> (StrategyId, &'static str);

    /// That of the residuals.
    fn portfolio(&self, context: &PlanContext) -> Self::Portfolio;

    /// The effort that it wants, in units of the whole team.
    fn share(&self, context: &PlanContext) -> f64;

    fn round(&self) -> &Round;

    fn spend(&mut self, work: Work, extracting: bool);

    /// Called at the start of each review.
    fn review(&mut self, _context: &mut PlanContext) {}

    /// Sizes the next round, and leaves in `state` the sets that it starts with. Returns the ceiling of its first stage,
    /// if it has one. `was_hurried` says whether a stage of the last round ran out of time.
    fn begin_round(
        &mut self,
        state: &mut ExtractionState,
        was_hurried: bool,
        context: &mut PlanContext,
    ) -> Option<usize>;

    fn limits(&self, state: &mut ExtractionState, context: &PlanContext) -> StageLimits;

    /// What to color once the stages are over.
    fn first_residual(&mut self, state: &mut ExtractionState, context: &mut PlanContext) -> ResidualSearch;

    /// Takes a residual's best coloring and its population. Returns a larger residual, unless the round is over.
    fn next_residual(
        &mut self,
        state: &ExtractionState,
        done: ResidualSearch,
        context: &mut PlanContext,
    ) -> Option<ResidualSearch>;

    /// Verifies a coloring of the whole graph, hands the context the answer or the bound that it is, and scores it.
    fn submit(&mut self, coloring: Vec<u32>, source: Source, context: &mut PlanContext) -> Option<Score>;

    fn save(&self, search: Option<&(Residual, Population<Self::Portfolio>)>, saved: &mut SavedState);

    /// Takes up the saved round. This comes before the sets are restored.
    fn resume(&mut self, own: &SavedExtraction, saved: &mut SavedState, context: &PlanContext);

    /// The search that was under way on the residual that the restored sets leave, if it was saved.
    fn resumed_residual(&mut self, _: &ExtractionState, _: &mut SavedState, _: &PlanContext) -> Option<ResidualSearch> {
        None
    }

    /// Whether the progress line tells of it.
    fn is_shown(&self) -> bool {
        true
    }
}

pub struct ExtractionPlan<R: RoundPolicy> {
    policy: R,
    extractor: Extractor,
    /// Set once the round's stages are over.
    search: Option<(Residual, Population<R::Portfolio>)>,
}

impl<R: RoundPolicy> ExtractionPlan<R> {
    pub fn open(policy: R, state: ExtractionState, plan: PlanId, context: &mut PlanContext) -> Self {
        let mut extraction = Self { policy, extractor: Extractor::new(state, plan), search: None };
        extraction.begin_round(context);
        extraction
    }

    fn section(&self) -> String {
        format!("extractions/{}", self.policy.strategy().1)
    }

    fn begin_round(&mut self, context: &mut PlanContext) {
        let was_hurried = std::mem::take(&mut self.extractor.is_hurried);
        if let Some(ceiling) = self.policy.begin_round(&mut self.extractor.state, was_hurried, context) {
            let limits = self.policy.limits(&mut self.extractor.state, context);
            self.extractor.begin_stage(ceiling, limits, context);
        }
    }

    fn begin_search(&mut self, search: ResidualSearch, context: &mut PlanContext) {
        let (plan, epoch) = self.extractor.begin_job(search.budget);
        let source = Source { worker: 0, plan, epoch, strategy: self.policy.strategy().0 };
        self.policy.submit(search.residual.lift(&search.first.solution), source, context);
        if coloring::count(&search.first.solution) <= 1 {
            return self.end_search(search, context);
        }
        let (ResidualSearch { residual, first, parents, .. }, portfolio) = (search, self.policy.portfolio(context));
        let population =
            Population::open(portfolio, (plan, epoch), Some(residual.vertices.clone()), first, parents, context);
        self.search = Some((residual, population));
    }

    fn end_search(&mut self, done: ResidualSearch, context: &mut PlanContext) {
        match self.policy.next_residual(&self.extractor.state, done, context) {
            Some(next) => self.begin_search(next, context),
            None => self.begin_round(context),
        }
    }
}

impl<R: RoundPolicy> Plan for ExtractionPlan<R> {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        let (Some(report), Some((residual, population))) = (self.extractor.receive(from, report), &mut self.search)
        else {
            return;
        };
        let Some(Report::Solution(found)) = population.receive(from, report, context) else { return };
        if !coloring::fits(&found.solution, residual.vertices.len()) {
            PlanContext::reject(from);
        } else if self.policy.submit(residual.lift(&found.solution), from, context).is_some() {
            population.raise(found, Some(from.strategy), context);
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.policy.spend(tally.work, self.extractor.is_running());
        self.extractor.account(from, tally);
        if let Some((_, population)) = &mut self.search {
            population.account(from, tally, context);
        }
    }

    fn review(&mut self, context: &mut PlanContext) {
        self.policy.review(context);
        let is_spent =
            self.extractor.budget_left() == 0 || self.policy.round().until_deadline(context.work_left) == Some(0);
        if self.search.is_none() {
            let limits = self.policy.limits(&mut self.extractor.state, context);
            self.extractor.review(limits, context);
        } else if let Some((residual, population)) =
            self.search.take_if(|(_, population)| is_spent || population.shares(context).is_empty())
        {
            let (first, parents) = (population.best().clone(), population.members().cloned().collect());
            self.end_search(ResidualSearch { residual, first, parents, budget: 0 }, context);
        }
        if self.search.is_none() && !self.extractor.is_running() {
            let search = self.policy.first_residual(&mut self.extractor.state, context);
            self.begin_search(search, context);
        }
        if let Some((_, population)) = &mut self.search {
            let share = context.share_of(self.extractor.plan).unwrap_or(1.0);
            let by_deadline =
                self.policy.round().until_deadline(context.work_left).map(|work| (share * work as f64) as Work);
            population.review(by_deadline.or(Some(self.extractor.budget_left())), context);
        }
    }

    /// A large team would otherwise spend many times a job's budget on it.
    fn longest_round(&self, context: &PlanContext) -> Option<Work> {
        let workers = (context.share_of(self.extractor.plan)? * context.workers as f64).max(1.0);
        let for_the_job = (self.extractor.budget_left() as f64 / workers) as Work;
        let for_children = self.search.as_ref().and_then(|(_, population)| population.longest_round());
        for_children.into_iter().chain((context.workers >= WIDE_TEAM).then_some(for_the_job)).min()
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        vec![(self.policy.strategy().0, self.policy.share(context))]
    }

    fn assign_workers(&mut self, context: &mut PlanContext) {
        self.extractor.assign_packers(context);
    }

    fn save(&self, saved: &mut SavedState, _: &PlanContext) {
        let mut own = self.extractor.save(saved);
        self.policy.round().save(&mut own);
        if let Some((residual, _)) = &self.search {
            own.taken = residual.sets.iter().map(|set| saved.to_input_set(set)).collect();
        }
        saved.sections.insert(&self.section(), own);
        self.policy.save(self.search.as_ref(), saved);
    }

    fn resume(&mut self, saved: &mut SavedState, context: &mut PlanContext) {
        let Some(own) = saved.take(&self.section()) else { return };
        self.policy.resume(&own, saved, context);
        let limits = self.policy.limits(&mut self.extractor.state, context);
        self.extractor.resume(&own, saved, limits, context);
        if !self.extractor.is_running()
            && let Some(search) = self.policy.resumed_residual(&self.extractor.state, saved, context)
        {
            self.begin_search(search, context);
        }
        if let Some((residual, population)) = &mut self.search {
            population.resume_breeding(self.policy.strategy().1, Some(&residual.vertices), saved, context);
        }
    }

    fn population(&self) -> Option<PopulationState> {
        let (residual, population) = self.search.as_ref()?;
        population.state().map(|state| PopulationState { colors: state.colors + residual.sets.len(), ..state })
    }

    fn phase(&self) -> Option<Phase> {
        let residual = self.search.as_ref().map(|(residual, _)| residual);
        Some(self.extractor.phase(self.policy.strategy().0, self.policy.round(), residual))
    }

    fn status(&self) -> Option<String> {
        let round = self.policy.round();
        let coloring = self.search.as_ref().map(|(residual, population)| {
            let verb = if round.expansions == 0 { "coloring" } else { "expanded to" };
            let detail = population.status().map_or_else(String::new, |status| format!(" ({status})"));
            format!("{verb} {} vertices{detail}", residual.vertices.len())
        });
        let doing = coloring.or_else(|| self.extractor.status()).filter(|_| self.policy.is_shown())?;
        Some(format!("round {}, {doing}: {}", round.number, self.extractor.state.describe()))
    }
}
