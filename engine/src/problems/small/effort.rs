//! What a search may spend.

use crate::contract::Interrupt;

/// In about nanoseconds. Where the team can prove an optimum too, a search gets a part of the time that the team takes
/// to start. Where it seldom can, the search gets half a percent of the default time limit.
pub(super) const SHORT: u64 = 1_000_000;
pub(super) const LONG: u64 = 50_000_000;

pub struct Effort<'a> {
    /// The nodes so far, and those until the best solution.
    pub steps: u64,
    pub steps_to_best: u64,
    max_steps: u64,
    interrupt: Interrupt<'a>,
    work: u64,
    most_work: u64,
    next_look: u64,
}

impl<'a> Effort<'a> {
    pub fn new(max_steps: Option<u64>, interrupt: Interrupt<'a>) -> Self {
        let max_steps = max_steps.unwrap_or(u64::MAX);
        Self { steps: 0, steps_to_best: 0, max_steps, interrupt, work: 0, most_work: SHORT, next_look: 0 }
    }

    pub(super) fn allow(&mut self, work: u64) {
        self.most_work = work;
    }

    /// Counts a node. None ends the search.
    #[inline]
    pub(super) fn step(&mut self, work: usize) -> Option<()> {
        self.steps += 1;
        self.work += work as u64;
        if self.work >= self.next_look {
            if self.work >= self.most_work || self.interrupt.is_due() {
                return None;
            }
            self.next_look = (self.work + SHORT).min(self.most_work);
        }
        (self.steps <= self.max_steps).then_some(())
    }

    pub(super) fn note_best(&mut self) {
        self.steps_to_best = self.steps;
    }
}
