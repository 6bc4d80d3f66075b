//! Which packing is repaired next.
//!
//! Repairs gain a little and then stall, since they hardly change the sets that the first pass settled early. Its luck
//! is worth as much. So there are more and more attempts, and the cheapest get the most repairs. The unit of a cost is about
//! what one more set would gain.

use crate::util::Random;

/// After this many repairs times the square of the attempts, there is another.
const REPAIRS: u64 = 100;
/// An attempt that costs this much more than another gets e times fewer repairs.
const SPREAD: f64 = 0.7;
/// A repair may cost this much, times a random exponential.
const TEMPERATURE: f64 = 0.2;
/// The dearest are dropped beyond this.
const MOST_KEPT: usize = 64;

struct Attempt<P> {
    packing: P,
    cost: f64,
    lowest_cost: f64,
    repairs: u64,
}

pub struct Attempts<P> {
    kept: Vec<Attempt<P>>,
    begun: u64,
    repairs: u64,
}

impl<P> Default for Attempts<P> {
    fn default() -> Self {
        Self { kept: Vec::new(), begun: 0, repairs: 0 }
    }
}

impl<P> Attempts<P> {
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    pub fn lowest_cost(&self) -> f64 {
        self.kept.iter().map(|attempt| attempt.lowest_cost).fold(f64::INFINITY, f64::min)
    }

    pub fn wants_another(&self) -> bool {
        self.repairs >= REPAIRS * self.begun.pow(2)
    }

    /// The place and packing of the attempt to repair.
    pub fn next(&self) -> Option<(usize, &P)> {
        let turn = |attempt: &Attempt<P>| attempt.lowest_cost + SPREAD * libm::log(attempt.repairs as f64 + 1.0);
        let (place, attempt) = self.kept.iter().enumerate().min_by(|(_, a), (_, b)| turn(a).total_cmp(&turn(b)))?;
        Some((place, &attempt.packing))
    }

    /// Takes a repair of the attempt at a place, or else a new attempt. Returns the packing that this goes on from.
    pub fn take(&mut self, packing: P, cost: f64, repaired: Option<usize>, random: &mut Random) -> &P {
        let Some(place) = repaired else {
            self.kept.sort_by(|a, b| a.lowest_cost.total_cmp(&b.lowest_cost));
            self.kept.truncate(MOST_KEPT - 1);
            self.kept.insert(0, Attempt { packing, cost, lowest_cost: cost, repairs: 0 });
            self.begun += 1;
            return &self.kept[0].packing;
        };
        let attempt = &mut self.kept[place];
        (self.repairs, attempt.repairs) = (self.repairs + 1, attempt.repairs + 1);
        if cost <= attempt.cost - TEMPERATURE * libm::log(1.0 - random.fraction()) {
            (attempt.packing, attempt.cost, attempt.lowest_cost) = (packing, cost, attempt.lowest_cost.min(cost));
        }
        &attempt.packing
    }
}
