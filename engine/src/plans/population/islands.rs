//! The strategies that search one graph, their best solution and their elite pool.

use serde::{Deserialize, Serialize};

use super::{Pool, Portfolio, SavedPool, StrategyStats};
use crate::contract::PopulationState;
use crate::contract::{
    Address, Command, Elite, Message, PlanContext, PlanId, Report, SavedState, Source, StrategyId, StrategyInfo, Tally,
    Task,
};
use crate::graph::Subgraph;

/// In a team of more workers, a candidate has to beat the pool's worst member. The distances are most of the
/// coordinator's work, and this keeps it under half a core at 4,096 ranks.
const LARGE_TEAM: usize = 64;

/// The job to beat the task's best solution, starting from the parents if there are any.
#[derive(Clone, Serialize, Deserialize)]
pub struct SearchJob {
    pub parents: Vec<Elite>,
}

impl Message for SearchJob {}

pub struct Population<P> {
    portfolio: P,
    strategies: Vec<&'static StrategyInfo>,
    plan: PlanId,
    epoch: u32,
    best: Elite,
    pool: Pool,
    stats: StrategyStats,
}

impl<P: Portfolio> Population<P> {
    /// Issues the task to beat `best` on the subgraph.
    pub fn open(
        portfolio: P,
        (plan, epoch): (PlanId, u32),
        subgraph: Option<Subgraph>,
        best: Elite,
        parents: Vec<Elite>,
        context: &mut PlanContext,
    ) -> Self {
        let task = Task { plan, epoch, subgraph, best: Some(best.clone()), job: SearchJob { parents }.into() };
        context.send(Address::Everyone, Command::Task(task));
        let strategies = portfolio.strategies();
        let (pool, stats) = (Pool::new(portfolio.pool_capacity()), StrategyStats::new(strategies.len()));
        Self { portfolio, strategies, plan, epoch, best, pool, stats }
    }

    pub fn best(&self) -> &Elite {
        &self.best
    }

    pub fn members(&self) -> impl Iterator<Item = &Elite> {
        self.pool.members().iter()
    }

    /// Raises everybody's target to a verified solution, if it is better.
    pub fn raise(&mut self, best: Elite, by: Option<StrategyId>, context: &mut PlanContext) {
        if best.score > self.best.score {
            self.best = best.clone();
            context.send(Address::Everyone, Command::Best { plan: self.plan, epoch: self.epoch, best });
            self.stats.note_improvement(by);
        }
    }

    /// Deals with a report, unless it is a better solution or a bound, which the owner must handle.
    pub fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) -> Option<Report> {
        match report {
            _ if from.epoch != self.epoch => {}
            Report::Solution(found) if found.score <= self.best.score => {}
            Report::Candidate(candidate) => self.admit(candidate, context),
            Report::Done => self.stats.accounts[from.strategy].is_done = true,
            other => return Some(other),
        }
        None
    }

    /// The pool holds the smallest size that anyone is working on.
    pub(super) fn admit(&mut self, mut candidate: Elite, context: &PlanContext) {
        let Some(score) = self.portfolio.check_candidate(&candidate, &self.best, context) else { return };
        candidate.score = score;
        match self.pool.members().first().map(|member| candidate.size.cmp(&member.size)) {
            Some(std::cmp::Ordering::Greater) => return,
            Some(std::cmp::Ordering::Less) => self.pool = Pool::new(self.portfolio.pool_capacity()),
            _ => {}
        }
        let crowding = self.portfolio.crowding(&candidate);
        let is_poor = || self.pool.members().iter().all(|member| member.score >= candidate.score);
        if context.workers > LARGE_TEAM && self.pool.is_full() && is_poor() {
            return;
        }
        self.pool.admit(candidate, crowding, |a, b| self.portfolio.distance(a, b));
    }

    /// Adds a tally to the statistics, and answers it with elites.
    pub fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        if from.epoch != self.epoch {
            return;
        }
        self.stats.add(from.strategy, tally);
        let elites = self.pool.sample(self.strategies[from.strategy].elites_wanted, &mut context.random);
        if !elites.is_empty() {
            context.send(Address::Worker(from.worker), Command::Elites { to: from, elites });
        }
    }

    pub fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let mut shares = self.portfolio.shares(&self.stats, &self.best, context);
        shares.retain(|&(strategy, share)| share > 0.0 && !self.stats.accounts[strategy].is_done);
        shares
    }

    /// Saves the pool and the statistics under a name. `colored` has the vertices of colorings, and is none for sets.
    pub fn save(&self, name: &str, colored: Option<&Subgraph>, with_best: bool, saved: &mut SavedState) {
        SavedPool::save(name, colored, with_best.then_some(&self.best), self.members(), saved);
        self.stats.save(name, &self.strategies, saved);
    }

    /// Takes them out again. Returns the best solution, if that was saved too.
    pub(super) fn resume(
        &mut self,
        name: &str,
        colored: Option<&Subgraph>,
        saved: &mut SavedState,
        context: &PlanContext,
    ) -> Option<Vec<u32>> {
        let (best, members) = SavedPool::resume(name, colored, saved)?;
        members.into_iter().for_each(|member| self.admit(member, context));
        self.stats.resume(name, &self.strategies, saved);
        best
    }

    pub fn state(&self) -> Option<PopulationState> {
        let best = self.members().max_by_key(|member| member.score).filter(|_| self.portfolio.has_conflicts())?;
        let (members, spread) = (self.members().count(), self.pool.mean_distance() / best.solution.len() as f64);
        Some(PopulationState { colors: best.size, conflicts: best.score.unsigned_abs() as u64, members, spread })
    }

    pub fn status(&self) -> Option<String> {
        self.state().map(|state| format!("{} conflicts at {} colors", state.conflicts, state.colors))
    }
}
