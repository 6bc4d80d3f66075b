//! A worker's message to the coordinator.

use std::mem::discriminant;

use serde::{Deserialize, Serialize};

use engine::contract::{Report, Source, Tally, Work, WorkerId};

/// Candidates that one strategy may send in a message, which bounds the coordinator's work.
const CANDIDATE_QUOTA: usize = 4;
/// About twice what the coordinator spends on each entry of a new best solution.
const WORK_FOR_A_VERTEX: Work = 200;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct WorkerMessage {
    pub worker: WorkerId,
    /// Counts the worker's messages from 0, so that a repeated one is recognized.
    pub serial: u64,
    pub news: ReportBatch,
    pub state: State,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum State {
    Working,
    /// It has nothing to do, and only says that it is still there.
    Waiting,
    /// It works alone, and its own plans have ended.
    Finished,
    /// It has obeyed the order to stop.
    Gone,
    /// Its rank was sent a signal.
    Interrupted,
    Failed(String),
}

impl WorkerMessage {
    /// One without news or a serial number.
    pub fn notice(worker: WorkerId, state: State) -> Self {
        Self { worker, serial: 0, news: ReportBatch::default(), state }
    }
}

/// What a worker's strategies have done since its last message.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct ReportBatch {
    /// Each report, with the steps of the tallies that came before it.
    pub reports: Vec<(Source, u64, Report)>,
    pub tallies: Vec<(Source, Tally)>,
}

impl ReportBatch {
    pub fn steps(&self) -> u64 {
        self.tallies.iter().map(|(_, tally)| tally.steps).sum()
    }

    pub fn tally(&mut self, source: Source) -> &mut Tally {
        let place = self.tallies.iter().position(|(known, _)| *known == source).unwrap_or(self.tallies.len());
        if place == self.tallies.len() {
            self.tallies.push((source, Tally::default()));
        }
        &mut self.tallies[place].1
    }

    /// Adds a report. A solution, a packing or a search's progress replaces the strategy's earlier one, and a batch joins
    /// it. Beyond the quota its poorest candidate gives way. So a message stays short, however long it waits.
    pub fn file(&mut self, source: Source, steps: u64, report: Report) {
        if let Report::Sets(batch) = &report {
            for (_, _, earlier) in self.reports.iter_mut().filter(|(from, ..)| *from == source) {
                if let Report::Sets(earlier) = earlier {
                    return earlier.join(batch);
                }
            }
        }
        if matches!(report, Report::Solution(_) | Report::Packed(_) | Report::Explored(_)) {
            self.reports.retain(|(from, _, earlier)| *from != source || discriminant(earlier) != discriminant(&report));
        }
        let is_candidate = matches!(report, Report::Candidate(_));
        self.reports.push((source, steps, report));
        if !is_candidate {
            return;
        }
        let candidates = self.reports.iter().enumerate().filter_map(|(place, (from, _, report))| match report {
            Report::Candidate(candidate) if *from == source => {
                Some((std::cmp::Reverse(candidate.size), candidate.score, place))
            }
            _ => None,
        });
        match candidates.clone().min() {
            Some((.., poorest)) if candidates.count() > CANDIDATE_QUOTA => drop(self.reports.remove(poorest)),
            _ => self.tally(source).elites_sent += 1,
        }
    }

    /// Whether the coordinator should hear this now, `work` after the last message. A large solution
    /// waits until verifying it takes a small part of the time that finding it did, and the other reports until `pause` has passed.
    pub fn is_urgent(&self, work: Work, pause: Work) -> bool {
        self.reports.iter().any(|(.., report)| match report {
            Report::Solution(found) => work >= WORK_FOR_A_VERTEX * found.solution.len() as Work,
            Report::Candidate(_) => false,
            _ => work >= pause,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use engine::contract::SetBatch;

    #[test]
    fn the_crops_of_one_task_travel_as_one_with_the_finds_of_the_largest_size() {
        let (mut news, source) = (ReportBatch::default(), |epoch| Source { worker: 0, plan: 0, epoch, strategy: 0 });
        for (epoch, set, finds) in [(1, &[1, 2][..], 9), (1, &[1, 3, 4], 2), (1, &[2, 3, 4], 5), (2, &[7], 1)] {
            news.file(
                source(epoch),
                0,
                Report::Sets(SetBatch { sets: [set].into_iter().collect(), size: set.len(), finds }),
            );
        }
        let [(_, _, Report::Sets(first)), (_, _, Report::Sets(second))] = &news.reports[..] else { panic!("{news:?}") };
        assert_eq!(first.sets.iter().collect::<Vec<_>>(), [&[1, 2][..], &[1, 3, 4], &[2, 3, 4]]);
        assert_eq!((first.size, first.finds, second.finds), (3, 7, 1));
    }
}
