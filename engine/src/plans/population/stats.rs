//! What each strategy has achieved on a graph, and for how much work.

use crate::contract::{SavedState, StrategyId, StrategyInfo, Tally, Work};

/// What is left of the recent work and merit after a new best solution. It is chosen so that the last size or two count.
const FADE: f64 = 0.1;
/// What a checkpoint calls the figures of an account.
const FIGURES: [&str; 4] = ["work", "merit", "merit-at-best", "improved-at"];

#[derive(Clone, Debug)]
pub struct StrategyStats {
    pub accounts: Vec<Account>,
    pub work: Work,
}

#[derive(Clone, Debug, Default)]
pub struct Account {
    /// Work and merit fade with each new best solution, since beating that is a harder problem.
    pub recent_work: f64,
    pub recent_merit: f64,
    /// The merit earned since the best solution last improved.
    pub merit_at_best: f64,
    /// The work of all strategies when this one last improved the best solution.
    improved_at: Work,
    pub(super) is_done: bool,
}

impl StrategyStats {
    pub(super) fn new(strategies: usize) -> Self {
        Self { accounts: vec![Account::default(); strategies], work: 0 }
    }

    /// 1 just after the strategy has improved the best solution, falling to 0 as the work since then grows.
    pub fn recency(&self, strategy: StrategyId) -> f64 {
        self.accounts[strategy].improved_at as f64 / self.work.max(1) as f64
    }

    pub(super) fn add(&mut self, strategy: StrategyId, tally: &Tally) {
        self.work += tally.work;
        let account = &mut self.accounts[strategy];
        account.recent_work += tally.work as f64;
        account.recent_merit += f64::from(tally.merit);
        account.merit_at_best += f64::from(tally.merit);
    }

    /// Notes a new best solution, and which of these strategies found it, if any.
    pub(super) fn note_improvement(&mut self, by: Option<StrategyId>) {
        for (strategy, account) in self.accounts.iter_mut().enumerate() {
            account.recent_work *= FADE;
            account.recent_merit *= FADE;
            account.merit_at_best = 0.0;
            if by == Some(strategy) {
                account.improved_at = self.work;
            }
        }
    }

    pub(super) fn save(&self, name: &str, strategies: &[&StrategyInfo], saved: &mut SavedState) {
        saved.statistics.insert(format!("{name}.work"), self.work as f64);
        for (info, account) in strategies.iter().zip(&self.accounts) {
            let figures =
                [account.recent_work, account.recent_merit, account.merit_at_best, account.improved_at as f64];
            let named = FIGURES.iter().zip(figures).filter(|&(_, figure)| figure > 0.0);
            saved.statistics.extend(named.map(|(figure, value)| (format!("{name}.{}.{figure}", info.name), value)));
        }
    }

    pub(super) fn resume(&mut self, name: &str, strategies: &[&StrategyInfo], saved: &mut SavedState) {
        self.work = saved.figure(&format!("{name}.work")).unwrap_or(0.0).min(1e18) as Work;
        for (info, account) in strategies.iter().zip(&mut self.accounts) {
            let [recent_work, recent_merit, merit_at_best, improved_at] =
                FIGURES.map(|figure| saved.figure(&format!("{name}.{}.{figure}", info.name)).unwrap_or(0.0).max(0.0));
            let improved_at = self.work.min(improved_at as Work);
            *account = Account { recent_work, recent_merit, merit_at_best, improved_at, is_done: false };
        }
    }
}
