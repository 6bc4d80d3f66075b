//! The strategies that search one graph, their best solution, and the solutions that they exchange.

use super::breeder::Breeder;
use super::{Child, Children, SearchJob};
use super::{Pool, Portfolio, SavedPool, StrategyStats};
use crate::contract::PopulationState;
use crate::contract::Work;
use crate::contract::{
    Address, Command, Elite, PlanContext, PlanId, Report, SavedState, Source, StrategyId, StrategyInfo, Tally, Task,
};
use crate::graph::Subgraph;

/// In a team of more workers, a candidate has to beat the pool's worst member. The distances are most of the
/// coordinator's work, and this keeps it under half a core at 4,096 ranks.
const LARGE_TEAM: usize = 64;

/// From this many workers on, one population reaches a hard coloring sooner than an island each.
pub const WIDE_TEAM: usize = 8;

/// After an attempt at the target that has left more conflicts, the population takes one color at a time. On DSJC500.5 the
/// attempts that fail at 48 colors mostly leave 1 to 3.
const NEAR_MISS: u64 = 5;

pub struct Population<P> {
    portfolio: P,
    strategies: Vec<&'static StrategyInfo>,
    plan: PlanId,
    epoch: u32,
    best: Elite,
    pool: Pool,
    breeder: Option<Breeder>,
    /// Until an attempt at the target has ended far from it.
    aims_at_target: bool,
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
        let job = SearchJob { parents, is_wide: context.workers >= WIDE_TEAM }.into();
        context.send(Address::Everyone, Command::Task(Task { plan, epoch, subgraph, best: Some(best.clone()), job }));
        let rules = portfolio.breeding_for_target(&best).or_else(|| portfolio.breeding(&best));
        let (strategies, breeder) = (portfolio.strategies(), rules.map(Breeder::new));
        let (pool, stats) = (Pool::new(portfolio.pool_capacity()), StrategyStats::new(strategies.len()));
        Self { portfolio, strategies, plan, epoch, best, pool, breeder, aims_at_target: true, stats }
    }

    pub fn best(&self) -> &Elite {
        &self.best
    }

    /// Those of the elite pool, and those that are bred.
    pub fn members(&self) -> impl Iterator<Item = &Elite> {
        self.pool.members().iter().chain(self.breeder.iter().flat_map(|breeder| breeder.members().iter()))
    }

    /// Tells it the work that its plan has for this graph before the time is up.
    pub fn review(&mut self, work_left: Option<Work>, context: &PlanContext) {
        let Some(breeder) = &mut self.breeder else { return };
        let own = context.shares.iter().filter(|share| share.plan == self.plan);
        let Some(share) = own.clone().find(|share| share.strategy == breeder.rules.strategy) else { return };
        let part = share.fraction / own.map(|share| share.fraction).sum::<f64>();
        let workers = share.fraction * (context.workers - context.absent.len()) as f64;
        breeder.review(workers, work_left.map(|work| (part * work as f64) as Work), context);
    }

    /// See [`Plan::longest_round`](crate::contract::Plan::longest_round).
    pub fn longest_round(&self) -> Option<Work> {
        let breeder = self.breeder.as_ref().filter(|breeder| !breeder.rules.keeps_members && breeder.is_busy);
        breeder.map(Breeder::longest_round)
    }

    /// Raises everybody's target to a verified solution, if it is better.
    pub fn raise(&mut self, best: Elite, by: Option<StrategyId>, context: &mut PlanContext) {
        if best.score > self.best.score {
            self.best = best.clone();
            context.send(Address::Everyone, Command::Best { plan: self.plan, epoch: self.epoch, best });
            self.stats.note_improvement(by);
            self.review_aim();
        }
    }

    fn review_aim(&mut self) {
        let for_target = self.portfolio.breeding_for_target(&self.best).filter(|_| self.aims_at_target);
        let rules = for_target.or_else(|| self.portfolio.breeding(&self.best));
        if let Some((breeder, rules)) = self.breeder.as_mut().zip(rules).filter(|(own, new)| own.rules.size != new.size)
        {
            breeder.aim_anew(rules);
        }
    }

    /// Deals with a report, unless it is a better solution or a bound, which the owner must handle.
    pub fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) -> Option<Report> {
        match report {
            _ if from.epoch != self.epoch => {}
            Report::Solution(found) if found.score <= self.best.score => {}
            Report::Candidate(candidate) => self.admit(candidate, context),
            Report::Message(message) => match message.get::<Children>() {
                Some(children) => children.0.iter().for_each(|child| self.admit_child(child.clone(), context)),
                None => return Some(Report::Message(message)),
            },
            Report::Done => self.stats.accounts[from.strategy].is_done = true,
            other => return Some(other),
        }
        None
    }

    fn admit_child(&mut self, child: Child, context: &PlanContext) {
        let is_sound = self.portfolio.check_candidate(&child.elite, &self.best, context).is_some();
        if is_sound
            && self.portfolio.is_current(&child.elite, &self.best)
            && let Some(breeder) = &mut self.breeder
        {
            breeder.admit(child);
        }
    }

    /// The pool holds the smallest size that anyone is working on.
    pub(super) fn admit(&mut self, mut candidate: Elite, context: &PlanContext) {
        let Some(score) = self.portfolio.check_candidate(&candidate, &self.best, context) else { return };
        candidate.score = score;
        if let Some(breeder) = self.breeder.as_mut().filter(|breeder| breeder.rules.keeps_members) {
            breeder.admit(Child::new(None, candidate.clone()));
        }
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

    /// Adds a tally to the statistics, and answers it with parents or elites.
    pub fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        if from.epoch != self.epoch {
            return;
        }
        self.stats.add(from.strategy, tally, self.best.score);
        if let Some(breeder) = self.breeder.as_mut().filter(|breeder| breeder.rules.strategy == from.strategy) {
            if let Some(conflicts) = breeder.account(tally) {
                self.stats.note_failure(from.strategy);
                self.aims_at_target &= conflicts <= NEAR_MISS;
                self.review_aim();
            }
            let message = self.breeder.as_ref().expect("it breeds").mating(&mut context.random).into();
            return context.send(Address::Worker(from.worker), Command::Message { to: from, message });
        }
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
        SavedPool::save(name, colored, with_best.then_some(&self.best), self.pool.members(), saved);
        if let Some(breeder) = self.breeder.as_ref().filter(|breeder| breeder.is_busy) {
            let name = format!("{name}.bred");
            SavedPool::save(&name, colored, None, breeder.members().iter(), saved);
            breeder.save(&name, saved);
        }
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
        self.resume_breeding(name, colored, saved, context);
        let (best, members) = SavedPool::resume(name, colored, saved)?;
        members.into_iter().for_each(|member| self.admit(member, context));
        self.stats.resume(name, &self.strategies, saved);
        best
    }

    pub fn resume_breeding(
        &mut self,
        name: &str,
        colored: Option<&Subgraph>,
        saved: &mut SavedState,
        context: &PlanContext,
    ) {
        let name = format!("{name}.bred");
        let Some((_, mut members)) = self.breeder.as_ref().and_then(|_| SavedPool::resume(&name, colored, saved))
        else {
            return;
        };
        members.retain(|member| {
            self.portfolio.check_candidate(member, &self.best, context).is_some()
                && self.portfolio.is_current(member, &self.best)
        });
        self.aims_at_target =
            members.iter().all(|member| self.breeder.as_ref().is_some_and(|own| own.rules.size == member.size));
        self.review_aim();
        self.breeder.as_mut().expect("it breeds").resume(&name, members.into_iter(), saved);
    }

    /// The members and their spread are those that are bred, if there are any, and else those of the elite pool.
    pub fn state(&self) -> Option<PopulationState> {
        let best = self.nearest()?;
        let (members, spread) = match self.breeder.as_ref().map(Breeder::members).filter(|bred| bred.len() > 1) {
            Some(bred) => (bred.len(), bred.spread()),
            None => (self.pool.members().len(), self.pool.mean_distance() / best.solution.len() as f64),
        };
        Some(PopulationState { colors: best.size, conflicts: best.score.unsigned_abs() as u64, members, spread })
    }

    /// The member with the fewest colors, and then the fewest conflicts.
    fn nearest(&self) -> Option<&Elite> {
        self.members().min_by_key(|member| (member.size, -member.score)).filter(|_| self.portfolio.has_conflicts())
    }

    pub fn status(&self) -> Option<String> {
        self.nearest().map(|member| format!("{} conflicts at {} colors", -member.score, member.size))
    }
}
