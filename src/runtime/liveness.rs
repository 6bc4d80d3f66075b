//! Which workers are still there, and which of their messages have been read.

use std::collections::BTreeSet;
use std::time::Duration;

use super::message::State;
use engine::contract::WorkerId;

/// A message that is overtaken by this many is taken to be lost.
const MOST_EARLY: usize = 4096;

pub(super) struct Liveness {
    members: Vec<Member>,
    /// A worker that has been silent this long is absent until it is heard again.
    silence: Duration,
}

#[derive(Clone)]
struct Member {
    state: State,
    heard_at: Duration,
    /// Every message before `next_serial` has arrived, and those in `early`.
    next_serial: u64,
    early: BTreeSet<u64>,
}

impl Liveness {
    pub fn new(workers: usize, silence: Duration, elapsed: Duration) -> Self {
        let member = Member { state: State::Working, heard_at: elapsed, next_serial: 0, early: BTreeSet::new() };
        Self { members: vec![member; workers], silence }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Notes a message's serial number, and says whether it is new.
    pub fn is_new(&mut self, worker: WorkerId, serial: u64) -> bool {
        let member = &mut self.members[worker];
        let new = serial >= member.next_serial && member.early.insert(serial);
        member.next_serial += u64::from(member.early.len() > MOST_EARLY && !member.early.contains(&member.next_serial));
        while member.early.remove(&member.next_serial) {
            member.next_serial += 1;
        }
        new
    }

    pub fn note(&mut self, worker: WorkerId, state: State, elapsed: Duration) {
        let member = &mut self.members[worker];
        member.heard_at = elapsed;
        if !matches!(state, State::Working | State::Waiting) && member.state != State::Stopped {
            member.state = state;
        }
    }

    /// Ascending.
    pub fn absent(&self, elapsed: Duration) -> Vec<WorkerId> {
        (0..self.len()).filter(|&worker| elapsed > self.members[worker].heard_at + self.silence).collect()
    }

    /// Whether a worker that is not among the `absent` is in such a state.
    pub fn any(&self, absent: &[WorkerId], is_such: impl Fn(&State) -> bool) -> bool {
        self.members
            .iter()
            .zip(0..)
            .any(|(member, worker)| is_such(&member.state) && absent.binary_search(&worker).is_err())
    }
}
