//! The state of a coloring population against time, in a bounded number of samples.
//!
//! Time is divided into equal slots, and each slot keeps its last sample. The slots double in length as the time grows,
//! so the samples stay evenly spread, also when those of several runs are joined.

use serde::{Deserialize, Serialize};

use engine::contract::PopulationState;

/// A plot has no room for more.
const MOST_SLOTS: f64 = 256.0;
/// In seconds. A sample takes time that is quadratic in the population's size, so it is not taken at every message.
const SHORTEST_SLOT: f64 = 0.125;

/// A [`PopulationState`] at one time, as the JSON and the checkpoint hold it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PopulationSample {
    pub seconds: f64,
    pub colors: usize,
    pub conflicts: u64,
    pub members: usize,
    pub spread: f64,
}

impl PopulationSample {
    pub fn new(state: PopulationState, seconds: f64) -> Self {
        let PopulationState { colors, conflicts, members, spread } = state;
        Self { seconds, colors, conflicts, members, spread: (spread * 1e4).round() / 1e4 }
    }
}

/// The length of a slot after this many seconds: a power of two, so that each new slot is made of old ones.
fn slot_length(seconds: f64) -> f64 {
    (seconds / MOST_SLOTS).max(SHORTEST_SLOT).log2().ceil().exp2()
}

/// When the next slot begins.
pub(super) fn next_slot(seconds: f64) -> f64 {
    let length = slot_length(seconds);
    ((seconds / length).floor() + 1.0) * length
}

/// Keeps the last sample of each slot. The samples are in the order of time.
pub(crate) fn thin_samples(samples: &mut Vec<PopulationSample>) {
    let length = slot_length(samples.last().map_or(0.0, |last| last.seconds));
    let slots = samples.chunk_by(|a, b| (a.seconds / length).floor() == (b.seconds / length).floor());
    *samples = slots.filter_map(|slot| slot.last().copied()).collect();
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(seconds: f64) -> PopulationSample {
        PopulationSample { seconds, colors: 9, conflicts: 1, members: 2, spread: 0.5 }
    }

    /// The samples of one run that begins after `earlier` seconds, on the time axis of all runs.
    fn run(earlier: f64, length: f64) -> Vec<PopulationSample> {
        let mut samples = Vec::new();
        for seconds in std::iter::successors(Some(0.0), |&last| Some(next_slot(last))).take_while(|&at| at < length) {
            samples.push(at(seconds));
            thin_samples(&mut samples);
        }
        samples.into_iter().map(|sample| at(earlier + sample.seconds)).collect()
    }

    #[test]
    fn a_week_in_one_run_or_in_many_keeps_a_bounded_and_even_series() {
        const WEEK: f64 = 7.0 * 86_400.0;
        for runs in [1, 100] {
            let (mut all, length) = (Vec::new(), WEEK / f64::from(runs));
            for earlier in 0..runs {
                all.extend(run(f64::from(earlier) * length, length));
                let latest = all.last().copied();
                thin_samples(&mut all);
                assert!(all.len() <= 257 && all.last().copied() == latest);
            }
            let times: Vec<f64> =
                [0.0].into_iter().chain(all.iter().map(|sample| sample.seconds)).chain([WEEK]).collect();
            assert!(
                times.windows(2).all(|pair| (0.0..WEEK / 64.0).contains(&(pair[1] - pair[0]))),
                "{runs}: {times:?}"
            );
        }
    }
}
