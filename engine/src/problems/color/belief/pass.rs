//! A pass over what a packing leaves uncovered: it lists the sets there, and then sweeps until their beliefs have settled.

use super::packing::Packing;
use super::sets::{LARGEST, Listed, Lister};
use crate::problems::color::method::Context;
use crate::util::packing::Beliefs;

/// An uncovered vertex is priced as if it ended in a class that is this much below the least size.
const SHORTFALL: f64 = 1.15;
/// The inverse temperature for each vertex of the least size is drawn from this range.
const INVERSE_TEMPERATURES: [f64; 2] = [6.0, 7.5];

/// The colors that an uncovered vertex costs, beside sets of at least this size.
pub(super) fn price(least: usize) -> f64 {
    1.0 / (least as f64 - SHORTFALL)
}

/// The colors that a set of this size saves.
pub(super) fn saving(size: usize, least: usize) -> f64 {
    price(least) * size as f64 - 1.0
}

pub(super) enum Passed {
    Unfinished,
    TooManySets,
    Ended(Packing),
}

pub(super) struct Pass {
    packing: Packing,
    least: usize,
    inverse_temperature: f64,
    lister: Lister,
    is_listing: bool,
    beliefs: Beliefs,
}

impl Pass {
    /// With sets of at least `least` vertices, which is 2 or more, and this rate of reinforcement.
    pub fn new(packing: Packing, least: usize, rate: f64, context: &mut Context<'_>) -> Self {
        let (lister, beliefs) = (Lister::new(packing.uncovered(), least), Beliefs::new(context.graph.order(), rate));
        let inverse_temperature = least as f64 * context.random.between(INVERSE_TEMPERATURES);
        Self { packing, least, inverse_temperature, lister, is_listing: true, beliefs }
    }

    /// The sets that it has listed with more than the least size.
    pub fn larger_sets(&self) -> Vec<Vec<u16>> {
        let sizes = self.lister.sets.iter().enumerate().skip(self.least + 1);
        sizes.flat_map(|(size, members)| members.chunks(size).map(<[u16]>::to_vec)).collect()
    }

    /// Lists the sets of one vertex, or makes one sweep.
    pub fn step(&mut self, context: &mut Context<'_>) -> Passed {
        if self.is_listing {
            return self.list(context);
        }
        if let Some(power) = self.beliefs.warming() {
            let weights: [f64; LARGEST + 1] =
                std::array::from_fn(|size| libm::exp(power * self.inverse_temperature * saving(size, self.least)));
            self.beliefs.weigh(|_, members| weights[members.len()]);
        }
        context.turn.work_in_steps(self.beliefs.work());
        if !self.beliefs.sweep() {
            return Passed::Unfinished;
        }
        self.beliefs.ranked().into_iter().for_each(|(_, _, set)| self.packing.offer(set));
        Passed::Ended(self.packing.clone())
    }

    fn list(&mut self, context: &mut Context<'_>) -> Passed {
        match self.lister.step(context.graph) {
            Listed::TooMany => return Passed::TooManySets,
            Listed::Unfinished(work) => context.turn.work_in_steps(work),
            Listed::All => {
                for (size, members) in self.lister.sets.iter().enumerate().skip(1) {
                    let mut sets: Vec<&[u16]> = members.chunks(size).collect();
                    context.random.shuffle(&mut sets);
                    sets.into_iter().for_each(|set| self.beliefs.push(0, set.iter().copied()));
                }
                context.turn.charge(3 * self.beliefs.work());
                self.is_listing = false;
            }
        }
        Passed::Unfinished
    }
}
