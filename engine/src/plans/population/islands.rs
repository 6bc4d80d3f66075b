//! The plan that most problems start with: several strategies search one graph, a pool takes their
//! candidates and sends elites back, and a portfolio divides the effort by what each has achieved.

use std::sync::Arc;

use super::{Crowding, Pool};
use crate::contract::Member;
use crate::contract::{
    Address, Elite, Job, Order, Plan, PlanContext, PlanId, Report, SavedPool, SavedState, Score, Source, StrategyId,
    StrategyInfo, Tally, Task, Work,
};

/// What islands need to know about their problem.
pub trait Portfolio {
    fn strategies(&self) -> Vec<&'static StrategyInfo>;

    fn pool_capacity(&self) -> usize;

    /// Checks a candidate that a worker or a checkpoint has supplied, so that no search is handed one that it cannot
    /// load. `best` is a solution of the same graph. Returns its score.
    fn vet(&self, candidate: &Elite, best: &Elite, context: &PlanContext) -> Option<Score>;

    fn distance(&self, a: &[u32], b: &[u32]) -> usize;

    fn crowding(&self, candidate: &Elite) -> Crowding;

    /// The effort for each strategy. Together they want at most 1.
    fn shares(&self, stats: &StrategyStats, context: &PlanContext) -> Vec<(StrategyId, f64)>;

    /// A few words on the best candidate.
    fn describe(&self, _candidate: &Elite) -> Option<String> {
        None
    }
}

/// What each strategy has achieved, and for how much work.
#[derive(Clone, Debug, Default)]
pub struct StrategyStats {
    pub accounts: Vec<Account>,
    pub work: Work,
}

impl StrategyStats {
    /// 1 just after the strategy has improved the best solution, falling to 0 as the work since then grows.
    pub fn recency(&self, strategy: StrategyId) -> f64 {
        self.accounts[strategy].improved_at as f64 / self.work.max(1) as f64
    }
}

#[derive(Clone, Debug, Default)]
pub struct Account {
    /// Work and merit fade with each new best solution, which starts a harder contest.
    pub recent_work: f64,
    pub recent_merit: f64,
    /// The merit earned since the best solution last improved.
    pub merit_at_best: f64,
    /// The stats's work when this strategy last improved the best solution.
    improved_at: Work,
    done: bool,
}

/// What is left of the work and merit on the stats after a new best solution.
const FADE: f64 = 0.1;
/// In a team of more workers, a candidate has to beat the pool's worst member.
const CHOOSY_FROM: usize = 64;

/// What a checkpoint calls the figures of an account.
const FIGURES: [&str; 4] = ["work", "merit", "merit-at-best", "improved-at"];

pub struct Islands<P> {
    pub portfolio: P,
    plan: PlanId,
    epoch: u32,
    elites_wanted: Vec<usize>,
    best: Elite,
    pool: Pool,
    stats: StrategyStats,
}

impl<P: Portfolio> Islands<P> {
    /// Issues the task to beat `best` on the subgraph.
    pub fn open(
        portfolio: P,
        (plan, epoch): (PlanId, u32),
        subgraph: Option<Arc<[u32]>>,
        best: Elite,
        parents: Vec<Elite>,
        context: &mut PlanContext,
    ) -> Self {
        let job = Job::Search { best: best.clone(), parents };
        context.send(Address::Everyone, Order::Task(Task { plan, epoch, subgraph, job }));
        let elites_wanted: Vec<usize> = portfolio.strategies().iter().map(|spec| spec.elites_wanted).collect();
        let stats =
            StrategyStats { accounts: vec![Account::default(); elites_wanted.len()], ..StrategyStats::default() };
        Self { pool: Pool::new(portfolio.pool_capacity()), portfolio, plan, epoch, elites_wanted, best, stats }
    }

    pub fn best(&self) -> &Elite {
        &self.best
    }

    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    /// Raises everybody's target to a verified solution, if it is better.
    pub fn raise(&mut self, best: Elite, by: Option<StrategyId>, context: &mut PlanContext) {
        if best.score <= self.best.score {
            return;
        }
        self.best = best.clone();
        context.send(Address::Everyone, Order::Best { plan: self.plan, epoch: self.epoch, best });
        for (strategy, account) in self.stats.accounts.iter_mut().enumerate() {
            account.recent_work *= FADE;
            account.recent_merit *= FADE;
            account.merit_at_best = 0.0;
            if by == Some(strategy) {
                account.improved_at = self.stats.work;
            }
        }
    }

    /// Deals with a report, unless it is a better solution or a bound, which the owner must handle.
    pub fn receive(&mut self, from: Source, report: Report, context: &PlanContext) -> Option<Report> {
        match report {
            _ if from.epoch != self.epoch => {}
            Report::Solution(found) if found.score <= self.best.score => {}
            Report::Candidate(candidate) => self.admit(candidate, context),
            Report::Done => self.stats.accounts[from.strategy].done = true,
            other => return Some(other),
        }
        None
    }

    /// The pool holds the smallest size that anyone is working on.
    fn admit(&mut self, mut candidate: Elite, context: &PlanContext) {
        let Some(score) = self.portfolio.vet(&candidate, &self.best, context) else { return };
        candidate.score = score;
        match self.pool.members().first().map(|member| candidate.size.cmp(&member.size)) {
            Some(std::cmp::Ordering::Greater) => return,
            Some(std::cmp::Ordering::Less) => self.pool = Pool::new(self.portfolio.pool_capacity()),
            _ => {}
        }
        let crowding = self.portfolio.crowding(&candidate);
        // The distances are most of the coordinator's work, so in a large team only a promising candidate gets them.
        let is_poor = || self.pool.members().iter().all(|member| member.score >= candidate.score);
        if context.workers > CHOOSY_FROM && self.pool.is_full() && is_poor() {
            return;
        }
        self.pool.admit(candidate, crowding, |a, b| self.portfolio.distance(a, b));
    }

    /// Enters a tally in the stats, and answers it with elites.
    pub fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        if from.epoch != self.epoch {
            return;
        }
        self.stats.work += tally.work;
        let account = &mut self.stats.accounts[from.strategy];
        account.recent_work += tally.work as f64;
        account.recent_merit += f64::from(tally.merit);
        account.merit_at_best += f64::from(tally.merit);
        let elites = self.pool.sample(self.elites_wanted[from.strategy], &mut context.random);
        if !elites.is_empty() {
            context.send(Address::Worker(from.worker), Order::Elites { to: from, elites });
        }
    }

    pub fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let mut shares = self.portfolio.shares(&self.stats, context);
        shares.retain(|&(strategy, share)| share > 0.0 && !self.stats.accounts[strategy].done);
        shares
    }

    /// Saves the pool and the stats under a name. `vertices` are those of its colorings, and none for sets.
    pub fn save(&self, name: &str, vertices: Option<Vec<u32>>, with_best: bool, memory: &mut SavedState) {
        let (best, members) =
            (with_best.then(|| self.best.solution.to_vec()), self.pool.members().iter().map(Member::from));
        memory.pools.insert(name.into(), SavedPool { vertices, best, members: members.collect() });
        memory.statistics.insert(format!("{name}.work"), self.stats.work as f64);
        for (spec, account) in self.portfolio.strategies().iter().zip(&self.stats.accounts) {
            let figures =
                [account.recent_work, account.recent_merit, account.merit_at_best, account.improved_at as f64];
            let named = FIGURES.iter().zip(figures).filter(|&(_, figure)| figure > 0.0);
            memory.statistics.extend(named.map(|(figure, value)| (format!("{name}.{}.{figure}", spec.name), value)));
        }
    }

    /// Takes them out again, for islands on these vertices. Returns the best solution, if that was saved too.
    pub fn resume(
        &mut self,
        name: &str,
        vertices: &[u32],
        memory: &mut SavedState,
        context: &PlanContext,
    ) -> Option<Vec<u32>> {
        let (best, members) = memory.pools.remove(name)?.unpack(vertices);
        members.into_iter().for_each(|member| self.admit(member, context));
        self.stats.work = memory.figure(&format!("{name}.work")).unwrap_or(0.0).min(1e18) as Work;
        for (spec, account) in self.portfolio.strategies().iter().zip(&mut self.stats.accounts) {
            let [recent_work, recent_merit, merit_at_best, improved_at] =
                FIGURES.map(|figure| memory.figure(&format!("{name}.{}.{figure}", spec.name)).unwrap_or(0.0).max(0.0));
            let improved_at = self.stats.work.min(improved_at as Work);
            *account = Account { recent_work, recent_merit, merit_at_best, improved_at, done: false };
        }
        best
    }

    pub fn status(&self) -> Option<String> {
        self.portfolio.describe(self.pool.members().iter().max_by_key(|member| member.score)?)
    }
}

/// Islands whose solutions are sets of the whole graph.
pub struct SearchPlan<P>(Islands<P>);

impl<P: Portfolio> SearchPlan<P> {
    pub fn open(portfolio: P, plan: PlanId, context: &mut PlanContext) -> Self {
        Self(Islands::open(portfolio, (plan, 0), None, context.best().clone(), Vec::new(), context))
    }
}

impl<P: Portfolio> Plan for SearchPlan<P> {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match self.0.receive(from, report, context) {
            Some(Report::Solution(found)) => {
                if let Some(score) = context.submit(found.solution.clone(), from) {
                    self.0.raise(Elite { score, ..found }, Some(from.strategy), context);
                }
            }
            Some(Report::Bound(bound)) => context.tighten(bound),
            _ => {}
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, context: &mut PlanContext) {
        self.0.account(from, tally, context);
    }

    fn review(&mut self, context: &mut PlanContext) {
        self.0.raise(context.best().clone(), None, context);
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        self.0.shares(context)
    }

    fn save(&self, memory: &mut SavedState, _: &PlanContext) {
        self.0.save("search", None, false, memory);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        self.0.resume("search", &[], memory, context);
    }

    fn status(&self) -> Option<String> {
        self.0.status()
    }
}
