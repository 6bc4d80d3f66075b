//! A worker's message to the coordinator.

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
    pub batch: ReportBatch,
    pub state: State,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum State {
    Working,
    /// It has nothing to do, and only says that it is still there.
    Waiting,
    /// It works alone, and its own plans have ended.
    Finished,
    /// It has followed the command to stop.
    Stopped,
    /// Its rank was sent a signal.
    Interrupted,
    Failed(String),
}

impl WorkerMessage {
    /// One without reports or a serial number.
    pub fn bare(worker: WorkerId, state: State) -> Self {
        Self { worker, serial: 0, batch: ReportBatch::default(), state }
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

    /// Adds a report. A solution replaces the strategy's earlier one, and a plan's message may be absorbed by an earlier
    /// one. Beyond the quota the poorest candidate gives way. So a batch stays short, however long it waits.
    pub fn add(&mut self, source: Source, steps: u64, report: Report) {
        if let Report::Message(later) = &report {
            let mut own = self.reports.iter_mut().filter(|(from, ..)| *from == source);
            if own
                .any(|(.., earlier)| if let Report::Message(earlier) = earlier { earlier.absorb(later) } else { false })
            {
                return;
            }
        } else if let Report::Solution(_) = report {
            self.reports.retain(|(from, _, earlier)| *from != source || !matches!(earlier, Report::Solution(_)));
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

    /// Whether the coordinator should note this now, `work` after the last message. A large solution
    /// waits until verifying it takes a small part of the time that finding it did, and the other reports until `pause` has passed.
    pub fn is_urgent(&self, work: Work, pause: Work) -> bool {
        self.reports.iter().any(|(.., report)| match report {
            Report::Solution(found) => work >= WORK_FOR_A_VERTEX * found.solution.len() as Work,
            Report::Candidate(_) => false,
            _ => work >= pause,
        })
    }
}
