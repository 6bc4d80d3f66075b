//! A *pass* packs what a packing leaves uncovered: it lists the sets there, and passes messages until those have settled.

use super::messages::Messages;
use super::packing::Packing;
use super::sets::{Listed, Lister};
use crate::problems::color::method::Context;

/// An uncovered vertex is priced as if it ended in a class that is this much below the least size.
const SHORTFALL: f64 = 1.15;
/// The inverse temperature for each vertex of the least size is drawn from this range. It is reached over the first number of
/// sweeps, and reinforcement begins after the second.
const INVERSE_TEMPERATURES: [f64; 2] = [6.0, 7.5];
const WARM_UP: [u32; 2] = [30, 40];
/// Unlikely sets are dropped after each so many sweeps.
const DROPPING: u32 = 10;
/// It ends once it has been this settled for this many sweeps, or when the rates of its sweeps come to the third number.
const SETTLED: f64 = 0.97;
const SETTLED_SWEEPS: u32 = 30;
const MOST_REINFORCEMENT: f64 = 30.0;
/// A step is the update of this many sets, which is about as long as a tabu move, and this is its work.
const STEP: usize = 32;
const STEP_WORK: u64 = 200;

/// The colors that an uncovered vertex costs, beside sets of at least this size.
pub(super) fn price(least: usize) -> f64 {
    1.0 / (least as f64 - SHORTFALL)
}

pub(super) enum Passed {
    Unfinished,
    TooManySets,
    Ended(Packing),
}

pub(super) struct Pass {
    packing: Packing,
    least: usize,
    rate: f64,
    inverse_temperature: f64,
    lister: Lister,
    /// None while it lists.
    messages: Option<Messages>,
    sweeps: u32,
    settled_sweeps: u32,
}

impl Pass {
    /// With sets of at least `least` vertices, which is 2 or more, and this rate of reinforcement.
    pub fn new(packing: Packing, least: usize, rate: f64, context: &mut Context<'_>) -> Self {
        let lister = Lister::new(packing.uncovered(), least);
        let inverse_temperature = least as f64 * context.random.between(INVERSE_TEMPERATURES);
        Self { packing, least, rate, inverse_temperature, lister, messages: None, sweeps: 0, settled_sweeps: 0 }
    }

    /// The sets that it has listed with more than the least size.
    pub fn larger_sets(&self) -> Vec<Vec<u16>> {
        let sizes = self.lister.sets.iter().enumerate().skip(self.least + 1);
        sizes.flat_map(|(size, members)| members.chunks(size).map(<[u16]>::to_vec)).collect()
    }

    /// Lists the sets of one vertex, or makes one sweep.
    pub fn step(&mut self, context: &mut Context<'_>) -> Passed {
        let Some(messages) = &mut self.messages else { return self.list(context) };
        self.sweeps += 1;
        let inverse_temperature = self.inverse_temperature * (f64::from(self.sweeps) / f64::from(WARM_UP[0])).min(1.0);
        let (price, is_warm) = (price(self.least), self.sweeps > WARM_UP[1]);
        let weight = |size| libm::exp(inverse_temperature * (price * size as f64 - 1.0));
        let settled = messages.sweep(weight, if is_warm { self.rate } else { 0.0 });
        context.turn.steps((1 + messages.sets() / STEP) as u64, STEP_WORK);
        self.settled_sweeps += u32::from(is_warm && settled > SETTLED);
        if is_warm && self.sweeps.is_multiple_of(DROPPING) {
            messages.drop_unlikely();
        }
        if self.settled_sweeps < SETTLED_SWEEPS && self.rate * f64::from(self.sweeps) < MOST_REINFORCEMENT {
            return Passed::Unfinished;
        }
        messages.ranked().into_iter().for_each(|(_, set)| self.packing.offer(set));
        Passed::Ended(self.packing.clone())
    }

    fn list(&mut self, context: &mut Context<'_>) -> Passed {
        match self.lister.step(context.graph) {
            Listed::TooMany => return Passed::TooManySets,
            Listed::Unfinished(work) => context.turn.step(work as u32),
            Listed::All => {
                let messages = Messages::new(&self.lister.sets, context.graph.order(), context.random);
                context.turn.charge(20 * messages.sets());
                self.messages = Some(messages);
            }
        }
        Passed::Unfinished
    }
}
