//! A worker's side of a method.

use super::{Elite, Interrupt, Param, Params, Payload, Turn, WorkerId};
use crate::simd::Level;
use crate::util::Random;

/// A search that advances by an amount of work at a time.
pub trait Strategy {
    /// Searches until the turn is over or it has reported that it is done.
    fn advance(&mut self, turn: &mut Turn);

    /// Tells it the best solution of its task's graph, which it has to beat.
    fn retarget(&mut self, _best: &Elite) {}

    /// Hands it elites from the coordinator's pool.
    fn offer(&mut self, _elites: &[Elite]) {}

    /// Hands it a message from its plan.
    fn receive(&mut self, _message: &Payload) {}
}

/// A strategy as users see it.
#[derive(Debug)]
pub struct StrategyInfo {
    pub name: &'static str,
    pub summary: &'static str,
    pub source: &'static str,
    pub params: &'static [&'static Param],
    /// How many elites it wants at a time.
    pub elites_wanted: usize,
}

/// What a strategy starts with.
pub struct Setup<'a> {
    pub level: Level,
    pub random: Random,
    pub params: &'a Params,
    /// Whether the portfolio chose the strategy, and not the user. It may then depart from the defaults.
    pub in_portfolio: bool,
    /// Whether the user supplied the first solution, from which the search should then start.
    pub from_initial: bool,
    pub worker: WorkerId,
    /// The workers that cooperate with this one, itself included.
    pub workers: usize,
    /// For work that cannot be cut into turns.
    pub interrupt: Interrupt<'a>,
}

impl<'a> Setup<'a> {
    /// That of a strategy that runs outside a team, as in a test.
    pub fn alone(level: Level, seed: u64, params: &'a Params) -> Self {
        let (random, interrupt) = (Random::new(seed, 0), Interrupt::default());
        Self { level, random, params, in_portfolio: false, from_initial: false, worker: 0, workers: 1, interrupt }
    }

    /// A factor for a parameter's default, with which the portfolio makes the workers of a large team differ. The first
    /// four keep the default, and of the others half do. The factors are chosen, not tuned.
    pub fn variation(&self) -> f64 {
        const FACTORS: [f64; 8] = [1.0, 0.5, 1.0, 2.0, 1.0, 0.25, 1.0, 4.0];
        const PLAIN_WORKERS: usize = 4;
        if self.in_portfolio && self.worker >= PLAIN_WORKERS { FACTORS[self.worker % FACTORS.len()] } else { 1.0 }
    }

    /// The user's value for a whole parameter, or else its default times the [`variation`](Self::variation).
    pub fn varied(&self, param: &Param) -> u64 {
        self.params.given(param).unwrap_or((self.params.real(param) * self.variation()).max(1.0)) as u64
    }
}
