//! What the sets of a stage are worth, in vertices: by their size, and by the [edges](super::edges) that they take away.

use super::message::{EdgePrice, Packing, Sets};
use super::state::{ExtractionState, LEFT};
use crate::contract::Work;
use crate::simd::{BitSet, bits};

/// The weight of one vertex in a packing.
const UNIT: f64 = 1024.0;
/// A set is worth its vertices beyond the break-even size, but at least this.
const LEAST_WORTH: f64 = 0.25;
/// The next stage would take the same vertices in sets that are smaller by one, and it gains by a larger choice. So
/// before another stage, a set is worth at most this: in a hurry, and if there is time to use the sizes up.
const MOST_WORTH: [f64; 2] = [0.8, 0.45];
/// The part of the spread of the sets' savings that adds to the temperature.
const SPREAD: f64 = 0.7;
/// The estimate means little on a tiny or a very dense residual. So an edge is worth at most this, and a typical set too.
const DEAREST_EDGE: f64 = 0.25;
const LARGEST_UNIT: f64 = 8.0;
/// A packing leaves a part of its region into which about this many sets would fit by chance. That holds from sets of 5
/// at a density of 0.9, which leave a fifth, to sets of 18 at 0.5, which leave three quarters.
const STRANDED: f64 = 3.0;
/// A packing of more sets than this is far from the best, and goes on gaining by longer annealing. It does best with
/// the full worth, this typical weight, and a field that stays as it is: expansion will thin its residual anyway.
pub(super) const LARGE_PACKING: f64 = 100.0;
const LARGE_UNIT: f64 = 0.8;

pub(super) struct Pricing<'a> {
    pub state: &'a ExtractionState,
    pub region: &'a BitSet,
    /// The stage's size, and the sets of at least that size that fit the region.
    pub size: usize,
    pub sets: Sets,
    pub is_used_up: bool,
}

impl Pricing<'_> {
    /// About the vertices that a packing will leave.
    fn left(&self) -> f64 {
        let part = libm::pow(STRANDED / self.sets.len().max(1) as f64, 1.0 / self.size as f64).min(1.0);
        (part * bits::count(self.region) as f64).max(2.0)
    }

    /// About the sets that it will have.
    pub fn packed(&self) -> f64 {
        (bits::count(self.region) as f64 - self.left()).max(0.0) / self.size as f64
    }

    /// The job, where the first `taken` sets are packed now.
    pub fn into_job(self, taken: usize, budget: Work) -> Packing {
        let ((vertices, density), estimate) = (self.state.shape(self.region), self.state.estimate);
        let (size, left, is_large) = (self.size as f64, self.left(), self.packed() > LARGE_PACKING);
        let break_even = estimate.break_even(left, density);
        let price = estimate.edge_price(left, density) * break_even.max(size - 1.0);
        let price = (self.state.sparsity * price).clamp(0.0, DEAREST_EDGE);
        // A set has no edges within it, so it leaves its region a little denser.
        let within = price * density * size * (size - 1.0) / 2.0;
        let (worth, unit) = if is_large {
            (1.0, LARGE_UNIT)
        } else {
            let is_last = size - 1.0 <= estimate.break_even(LEFT * left, density);
            let most = if is_last { 1.0 } else { MOST_WORTH[usize::from(self.is_used_up)] };
            let worth = (size - break_even - within).clamp(LEAST_WORTH, most);
            (worth, worth + SPREAD * price * left * (size * density * (1.0 - density) / vertices).sqrt())
        };
        Packing {
            weights: self.sets.iter().map(|set| ((set.len() as f64 - size + worth + within) * UNIT) as i32).collect(),
            sets: self.sets,
            unit: (unit.min(LARGEST_UNIT) * UNIT) as i32,
            start: (0..taken as u32).collect(),
            budget,
            edges: EdgePrice {
                price: price * UNIT,
                region: self.region.vertices().collect(),
                density,
                left,
                follows: !is_large,
            },
        }
    }
}
