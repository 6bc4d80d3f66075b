//! How long the reductions may go on before a search begins.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The work that may be done without any gain, and what each vertex that is removed earns on top.
const CREDIT: i64 = 60_000_000;
const EARNINGS: i64 = 3000;
/// The work between two looks at the clock.
const INTERVAL: i64 = 1_000_000;

/// Reductions stop when they no longer pay, which does not depend on timing, and at a deadline or a cancellation.
#[derive(Clone)]
pub struct ReductionBudget<'a> {
    deadline: Option<Instant>,
    cancel: Option<&'a AtomicBool>,
    credit: i64,
    until_look: i64,
    is_late: bool,
}

impl<'a> ReductionBudget<'a> {
    pub fn new(deadline: Option<Instant>, cancel: Option<&'a AtomicBool>) -> Self {
        Self { deadline, cancel, credit: CREDIT, until_look: INTERVAL, is_late: false }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.credit -= work as i64;
        self.until_look -= work as i64;
        if self.until_look < 0 {
            self.until_look = INTERVAL;
            self.is_late |= self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
                || self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed));
        }
    }

    #[inline]
    pub fn earn(&mut self, vertices: usize) {
        self.credit += EARNINGS * vertices as i64;
    }

    /// Gives the next rule the first credit, and `extra`, whatever the last one has left.
    pub fn renew(&mut self, extra: usize) {
        self.credit = CREDIT + extra as i64;
    }

    #[inline]
    pub fn lasts(&self) -> bool {
        self.credit > 0 && !self.is_late
    }
}
