//! Which packing is repaired next.
//!
//! Repairs gain about one color and then stall, since they hardly change the sets that the first pass settled early. Its luck
//! is worth as much. So there are more and more attempts, and the cheapest get the most repairs.

use super::packing::Packing;
use crate::util::Random;

/// After this many repairs times the square of the attempts, there is another.
const REPAIRS: f64 = 100.0;
/// An attempt that costs this many colors more than another gets e times fewer repairs.
const SPREAD: f64 = 0.3;
/// A repair may cost this many colors, times a random exponential.
const TEMPERATURE: f64 = 0.1;
/// The dearest are dropped beyond this.
const MOST_KEPT: usize = 64;

struct Attempt {
    packing: Packing,
    lowest_cost: f64,
    repairs: u64,
}

pub(super) struct Attempts {
    /// The colors that an uncovered vertex costs.
    price: f64,
    kept: Vec<Attempt>,
    begun: u64,
    repairs: u64,
}

impl Attempts {
    pub fn new(price: f64) -> Self {
        Self { price, kept: Vec::new(), begun: 0, repairs: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    fn lowest_cost(&self) -> f64 {
        self.kept.iter().map(|attempt| attempt.lowest_cost).fold(f64::INFINITY, f64::min)
    }

    /// The place and packing of the attempt to repair, unless a new one is due.
    pub fn next(&self) -> Option<(usize, &Packing)> {
        let turn = |attempt: &Attempt| attempt.lowest_cost + SPREAD * libm::log(attempt.repairs as f64 + 1.0);
        let (place, attempt) = self.kept.iter().enumerate().min_by(|(_, a), (_, b)| turn(a).total_cmp(&turn(b)))?;
        ((self.repairs as f64) < REPAIRS * self.begun.pow(2) as f64).then_some((place, &attempt.packing))
    }

    /// Takes a repair of the attempt at a place, or else a new attempt. Returns the packing that this goes on from.
    pub fn take(&mut self, packing: Packing, repaired: Option<usize>, random: &mut Random) -> &Packing {
        let cost = packing.cost(self.price);
        let Some(place) = repaired else {
            log::debug!(
                "belief begins an attempt at a cost of {cost:.2} colors; the best has {:.2}",
                self.lowest_cost()
            );
            self.kept.sort_by(|a, b| a.lowest_cost.total_cmp(&b.lowest_cost));
            self.kept.truncate(MOST_KEPT - 1);
            self.kept.insert(0, Attempt { packing, lowest_cost: cost, repairs: 0 });
            self.begun += 1;
            return &self.kept[0].packing;
        };
        let attempt = &mut self.kept[place];
        (self.repairs, attempt.repairs) = (self.repairs + 1, attempt.repairs + 1);
        if cost <= attempt.packing.cost(self.price) - TEMPERATURE * libm::log(1.0 - random.fraction()) {
            (attempt.packing, attempt.lowest_cost) = (packing, attempt.lowest_cost.min(cost));
        }
        &attempt.packing
    }
}
