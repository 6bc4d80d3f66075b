//! One slice of a strategy's work.

use super::Score;
use super::{Elite, Report, Work, WorkerId};

/// Meters a strategy's steps and work, and takes its reports.
pub struct Turn {
    work_limit: Work,
    step_limit: u64,
    pub work: Work,
    pub steps: u64,
    /// Signs of progress short of a new best solution, by which the portfolio compares strategies.
    pub merit: u32,
    /// For a search that aims at a score: that score, and its fewest conflicts or uncolored vertices so far.
    pub nearest: Option<(Score, u32)>,
    /// The elites that have left and come in its plan's own messages.
    pub elites_sent: u64,
    pub elites_received: u64,
    /// Each report, with the steps made before it.
    pub reports: Vec<(u64, Report)>,
    /// Who found the elites that were built on.
    pub adopted: Vec<WorkerId>,
}

impl Turn {
    pub fn new(work_limit: Work, step_limit: u64) -> Self {
        Self {
            work_limit,
            step_limit,
            work: 0,
            steps: 0,
            merit: 0,
            nearest: None,
            elites_sent: 0,
            elites_received: 0,
            reports: Vec::new(),
            adopted: Vec::new(),
        }
    }

    /// Whether another step may begin.
    #[inline(always)]
    pub fn running(&self) -> bool {
        self.work < self.work_limit && self.steps < self.step_limit
    }

    /// Counts one move of the search and its work.
    #[inline(always)]
    pub fn step(&mut self, work: u32) {
        self.steps += 1;
        self.work += Work::from(work);
    }

    /// How many more moves of this much work it allows.
    #[inline(always)]
    pub fn steps_left(&self, work: Work) -> u64 {
        self.work_limit.saturating_sub(self.work).div_ceil(work).min(self.step_limit.saturating_sub(self.steps))
    }

    /// Counts moves of this much work each. A search that makes two at a time may make one that is not counted.
    #[inline(always)]
    pub fn steps(&mut self, count: u64, work: Work) {
        self.steps = (self.steps + count).min(self.step_limit);
        self.work += count * work;
    }

    /// Counts the work of a search that has no moves, as the steps of a tabu search that would take as long.
    pub fn work_in_steps(&mut self, work: usize) {
        const STEP: Work = 200;
        self.steps((work as Work).div_ceil(STEP), STEP);
    }

    /// Counts work that is no move.
    #[inline(always)]
    pub fn charge(&mut self, work: usize) {
        self.work += work as Work;
    }

    pub fn report(&mut self, report: Report) {
        self.reports.push((self.steps, report));
    }

    /// Notes that the search goes on from an elite that it was offered.
    pub fn adopt(&mut self, elite: &Elite) {
        self.adopted.push(elite.finder);
    }
}
