//! What each strategy has achieved on a graph, and for how much work.

use crate::contract::Score;
use crate::contract::{SavedState, StrategyId, StrategyInfo, Tally, Work};

/// What is left of the recent work and merit after a new best solution. It is chosen so that the last size or two count.
const FADE: f64 = 0.1;
/// Halving the team's fewest conflicts counts as this part of a new best solution. It is chosen, not tuned.
const GAIN_OF_A_HALVING: f64 = 0.25;
/// What a checkpoint calls the figures of an account.
const FIGURES: [&str; 5] = ["work", "merit", "merit-at-best", "improved-at", "gains"];

#[derive(Clone, Debug)]
pub struct StrategyStats {
    pub accounts: Vec<Account>,
    pub work: Work,
    /// The fewest conflicts of any strategy on the way to the next best solution.
    least_cost: Option<u32>,
}

#[derive(Clone, Debug, Default)]
pub struct Account {
    /// Its work in this run.
    pub work: Work,
    /// Work and merit fade with each new best solution, since beating that is a harder problem.
    pub recent_work: f64,
    pub recent_merit: f64,
    /// The merit earned since the best solution last improved.
    pub merit_at_best: f64,
    /// The work of all strategies when this one last improved the best solution.
    improved_at: Work,
    /// The sum of its gains, each times the square of the work of all strategies until then.
    gains: f64,
    /// Whether it has given up.
    pub is_done: bool,
}

impl StrategyStats {
    pub(super) fn new(strategies: usize) -> Self {
        Self { accounts: vec![Account::default(); strategies], work: 0, least_cost: None }
    }

    /// The work of all strategies since the best solution last improved, and a small part of that before.
    pub fn recent_work(&self) -> f64 {
        self.accounts.iter().map(|account| account.recent_work).sum()
    }

    /// 1 just after the strategy has improved the best solution, falling to 0 as the work since then grows.
    pub fn recency(&self, strategy: StrategyId) -> f64 {
        self.accounts[strategy].improved_at as f64 / self.work.max(1) as f64
    }

    /// What the strategy has lately achieved: 1 for each new best solution, and a part of that for each fall of the fewest
    /// conflicts. A gain counts a quarter once the work has doubled since.
    pub fn progress(&self, strategy: StrategyId) -> f64 {
        self.accounts[strategy].gains / (self.work.max(1) as f64).powi(2)
    }

    fn gain(&mut self, strategy: StrategyId, amount: f64) {
        self.accounts[strategy].gains += amount * (self.work as f64).powi(2);
    }

    /// Notes that an attempt of the coordinator's population has failed. Like those of an island, they count as merit.
    pub(super) fn note_failure(&mut self, strategy: StrategyId) {
        self.accounts[strategy].merit_at_best += 1.0;
    }

    /// `best` is the score that there is to beat.
    pub(super) fn add(&mut self, strategy: StrategyId, tally: &Tally, best: Score) {
        self.work += tally.work;
        if let Some((_, cost)) = tally.nearest.filter(|&(aim, _)| aim > best) {
            let before = self.least_cost.unwrap_or(cost);
            self.least_cost = Some(before.min(cost));
            let halvings = libm::log2(f64::from(before + 1) / f64::from(cost + 1));
            self.gain(strategy, GAIN_OF_A_HALVING * halvings.max(0.0));
        }
        let account = &mut self.accounts[strategy];
        account.work += tally.work;
        account.recent_work += tally.work as f64;
        account.recent_merit += f64::from(tally.merit);
        account.merit_at_best += f64::from(tally.merit);
    }

    /// Notes a new best solution, and which of these strategies found it, if any.
    pub(super) fn note_improvement(&mut self, by: Option<StrategyId>) {
        by.into_iter().for_each(|strategy| self.gain(strategy, 1.0));
        self.least_cost = None;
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
            let figures = [
                account.recent_work,
                account.recent_merit,
                account.merit_at_best,
                account.improved_at as f64,
                account.gains,
            ];
            let named = FIGURES.iter().zip(figures).filter(|&(_, figure)| figure > 0.0);
            saved.statistics.extend(named.map(|(figure, value)| (format!("{name}.{}.{figure}", info.name), value)));
        }
    }

    pub(super) fn resume(&mut self, name: &str, strategies: &[&StrategyInfo], saved: &mut SavedState) {
        self.work = saved.figure(&format!("{name}.work")).unwrap_or(0.0).min(1e18) as Work;
        for (info, account) in strategies.iter().zip(&mut self.accounts) {
            let [recent_work, recent_merit, merit_at_best, improved_at, gains] =
                FIGURES.map(|figure| saved.figure(&format!("{name}.{}.{figure}", info.name)).unwrap_or(0.0).max(0.0));
            let improved_at = self.work.min(improved_at as Work);
            *account =
                Account { work: 0, recent_work, recent_merit, merit_at_best, improved_at, gains, is_done: false };
        }
    }
}
