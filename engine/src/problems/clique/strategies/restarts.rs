//! Runs of a fixed number of steps, each from a new start, as Wei Li's `anneal` and `tabu` make them.

use crate::problems::clique::method::Context;
use crate::simd::{Counters, Simd};

pub(super) struct Runs {
    pub clique: Counters,
    /// The largest size in this run.
    pub best: usize,
    length: usize,
    steps_left: usize,
}

impl Runs {
    pub fn new(vertices: usize, length: usize) -> Self {
        Self { clique: Counters::new(vertices), best: 0, length, steps_left: 0 }
    }

    /// Counts a step, and says whether a new run begins with it.
    #[inline(always)]
    pub fn begin_step<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) -> bool {
        let restarts = self.steps_left == 0;
        if restarts {
            (self.best, self.steps_left) = (context.restart(simd, &mut self.clique), self.length);
        }
        (self.best, self.steps_left) = (self.best.max(self.clique.size()), self.steps_left - 1);
        restarts
    }
}
