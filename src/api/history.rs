//! The course of all the runs of a checkpoint. Its times count from the start of the first run, and leave out the pauses
//! between the runs. However many runs there are, it keeps only so much.

use serde::{Deserialize, Serialize};

use super::exact::Exact;
use super::model::Model;
use crate::Problem;
use crate::runtime::{PopulationSample, Record, thin_samples};

/// The most improvements, and the most bounds.
const MOST_CHANGES: usize = 500;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct History {
    /// The seconds of earlier runs that kept no history. Their steps are not counted either.
    pub from: f64,
    pub steps: u64,
    pub improvements: Vec<ValueChange>,
    pub bounds: Vec<BoundChange>,
    pub population: Vec<PopulationSample>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct BoundChange {
    pub seconds: f64,
    pub bound: Exact,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct ValueChange {
    pub seconds: f64,
    pub value: Exact,
    pub strategy: String,
    /// Counted from 1.
    pub run: u64,
}

impl History {
    /// This history, followed by the record of run number `run`, whose clock started after `offset` seconds. A resumed
    /// run opens with the stored value and bound, which are not listed again.
    pub(super) fn followed_by(&self, record: &Record, run: u64, offset: f64, problem: Problem, model: &Model) -> Self {
        let (mut all, strategies) = (self.clone(), problem.strategies());
        all.steps = all.steps.saturating_add(record.steps);

        let stored = self.improvements.last().map(|last| model.score(last.value.0));
        let finds = record.history.iter().filter(|find| Some(find.score) > stored && find.score >= model.cutoff);
        all.improvements.extend(finds.map(|find| ValueChange {
            seconds: offset + find.elapsed.as_secs_f64(),
            value: Exact(model.value(find.score)),
            strategy: find.strategy.map_or(model.first_by, |strategy| strategies[strategy].name).into(),
            run,
        }));
        thin_earlier(&mut all.improvements);

        let stored = self.bounds.last().map(|last| model.score(last.bound.0));
        let bounds =
            record.timeline.bounds.iter().filter(|&&(_, bound)| {
                model.bound_value(bound).is_some() && stored.is_none_or(|stored| bound < stored)
            });
        all.bounds.extend(bounds.map(|&(elapsed, bound)| BoundChange {
            seconds: offset + elapsed.as_secs_f64(),
            bound: Exact(model.value(bound)),
        }));
        thin_earlier(&mut all.bounds);

        let samples = record.timeline.population.iter();
        all.population.extend(samples.map(|&sample| PopulationSample { seconds: offset + sample.seconds, ..sample }));
        thin_samples(&mut all.population);
        all
    }
}

/// Keeps the first change and the latest ones, and drops every second of the others until few enough are left.
fn thin_earlier<T>(changes: &mut Vec<T>) {
    while changes.len() > MOST_CHANGES {
        let (latest, mut places) = (changes.len() - MOST_CHANGES / 2, 0..);
        changes.retain(|_| places.next().is_some_and(|place| place % 2 == 0 || place >= latest));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_the_first_change_and_the_latest_in_order() {
        for count in [0, 500, 501, 100_000] {
            let mut changes: Vec<usize> = (0..count).collect();
            thin_earlier(&mut changes);
            assert!(changes.len() <= 500 && changes.is_sorted() && (changes.len() == count || count > 500));
            assert!(changes.ends_with(&Vec::from_iter(count.saturating_sub(250)..count)));
            assert_eq!(changes.first(), (count > 0).then_some(&0));
        }
    }
}
