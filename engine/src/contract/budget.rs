//! How long reductions, and other work outside the turns, may go on.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The work that may be done without any gain, about 60 ms, and what each vertex that is removed earns on top. Both
/// are chosen, not tuned.
const CREDIT: i64 = 60_000_000;
const EARNINGS: i64 = 3000;
/// The work between two looks at the clock: about a millisecond.
const INTERVAL: i64 = 1_000_000;
/// Up to this many vertices or elements, a first answer takes only milliseconds. Chosen, not measured.
const SMALL_ORDER: usize = 1000;

/// Tells work outside the strategies' turns that the time is up or the run was cancelled. The default never does.
#[derive(Clone, Copy, Default)]
pub struct Interrupt<'a> {
    pub deadline: Option<Instant>,
    pub cancel: Option<&'a Arc<AtomicBool>>,
}

impl<'a> Interrupt<'a> {
    pub fn is_due(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.cancel.is_some_and(|cancel| cancel.load(Ordering::Relaxed))
    }

    /// Never due for a small input, where a worse answer would save no time that anyone notices.
    pub fn unless_small(self, order: usize) -> Self {
        if order > SMALL_ORDER { self } else { Self::default() }
    }

    pub fn paced(self) -> PacedInterrupt<'a> {
        PacedInterrupt { interrupt: self, until_look: 0, is_due: false }
    }
}

/// An interrupt for inner loops. It looks at the clock when it is first asked, and then about every millisecond.
pub struct PacedInterrupt<'a> {
    interrupt: Interrupt<'a>,
    until_look: i64,
    is_due: bool,
}

impl PacedInterrupt<'_> {
    /// `work` is about the nanoseconds that the next piece takes. Once it is due, it stays so.
    #[inline]
    pub fn is_due_before(&mut self, work: usize) -> bool {
        self.until_look -= 1 + work as i64;
        if self.until_look < 0 {
            (self.until_look, self.is_due) = (INTERVAL, self.is_due || self.interrupt.is_due());
        }
        self.is_due
    }
}

/// Reductions stop when they no longer pay, which does not depend on timing, and when they are interrupted.
#[derive(Clone)]
pub struct ReductionBudget<'a> {
    interrupt: Interrupt<'a>,
    credit: i64,
    until_look: i64,
    is_late: bool,
}

impl<'a> ReductionBudget<'a> {
    pub fn new(deadline: Option<Instant>, cancel: Option<&'a Arc<AtomicBool>>) -> Self {
        Self { interrupt: Interrupt { deadline, cancel }, credit: CREDIT, until_look: INTERVAL, is_late: false }
    }

    #[inline]
    pub fn spend(&mut self, work: usize) {
        self.credit -= work as i64;
        self.until_look -= work as i64;
        if self.until_look < 0 {
            self.until_look = INTERVAL;
            self.is_late |= self.interrupt.is_due();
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

    pub fn interrupt(&self) -> Interrupt<'a> {
        self.interrupt
    }

    /// Whether it has noticed the interrupt.
    pub fn is_late(&self) -> bool {
        self.is_late
    }

    #[inline]
    pub fn lasts(&self) -> bool {
        self.credit > 0 && !self.is_late
    }
}
