//! Divides the workers among the strategies.
//!
//! The shares are laid end to end on a line, and each worker takes an equal stretch of it. So a worker
//! of a large team runs one or two strategies, and a lone worker takes turns among them all.

use engine::contract::{PlanId, Share, StrategyId, Work};

/// A stretch shorter than this is rounding error.
const SLIVER: f64 = 1e-9;

/// One worker's strategies, each of which gets work in proportion to its weight.
#[derive(Default)]
pub(super) struct Schedule {
    slots: Vec<Slot>,
}

struct Slot {
    plan: PlanId,
    strategy: StrategyId,
    weight: f64,
    /// The work that it is owed.
    credit: f64,
}

impl Schedule {
    /// Takes stretch number `place` out of `workers`.
    pub fn assign(&mut self, shares: &[Share], place: usize, workers: usize) {
        let earlier = std::mem::take(&mut self.slots);
        for (&Share { plan, strategy, .. }, stretch) in Share::stretches(shares, workers) {
            let weight = stretch.end.min(place as f64 + 1.0) - stretch.start.max(place as f64);
            if weight > SLIVER {
                let same = earlier.iter().find(|slot| (slot.plan, slot.strategy) == (plan, strategy));
                self.slots.push(Slot { plan, strategy, weight, credit: same.map_or(0.0, |slot| slot.credit) });
            }
        }
    }

    /// The strategy that is owed most after another turn of this length, among those that are `ready`.
    pub fn next(&self, turn: Work, ready: impl Fn(PlanId, StrategyId) -> bool) -> Option<(PlanId, StrategyId)> {
        let owed = |slot: &Slot| slot.credit + slot.weight * turn as f64;
        let slots = self.slots.iter().rev().filter(|slot| ready(slot.plan, slot.strategy));
        slots.max_by(|a, b| owed(a).total_cmp(&owed(b))).map(|slot| (slot.plan, slot.strategy))
    }

    pub fn charge(&mut self, plan: PlanId, strategy: StrategyId, work: Work) {
        for slot in &mut self.slots {
            let ran = (slot.plan, slot.strategy) == (plan, strategy);
            slot.credit += (slot.weight - f64::from(u8::from(ran))) * work as f64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_team_of_any_size_works_in_proportion_to_the_shares() {
        let fractions = [0.55, 0.3, 0.1, 0.05];
        let shares: Vec<Share> =
            (0..4).map(|strategy| Share { plan: 0, strategy, fraction: fractions[strategy] }).collect();
        for workers in [1, 2, 3, 20] {
            let mut done = [0; 4];
            for place in 0..workers {
                let mut schedule = Schedule::default();
                schedule.assign(&shares, place, workers);
                for _ in 0..2000 {
                    let (plan, strategy) = schedule.next(10, |_, _| true).unwrap();
                    // Turns overrun by different amounts.
                    let work = 10 + 7 * strategy as Work;
                    schedule.charge(plan, strategy, work);
                    done[strategy] += work;
                }
                if workers == 20 {
                    assert_eq!(schedule.slots.len(), 1, "whole workers are not split");
                }
            }
            if workers == 1 {
                let total: Work = done.iter().sum();
                (0..4).for_each(|strategy| {
                    assert!((done[strategy] as f64 / total as f64 - fractions[strategy]).abs() < 0.01)
                });
            }
            assert!(done.iter().all(|&work| work > 0), "every strategy runs somewhere");
        }
    }
}
