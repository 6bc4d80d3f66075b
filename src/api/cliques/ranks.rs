//! A listing across MPI ranks. While any rank has no work, rank 0 asks the others for a part of theirs and passes it on.
//!
//! Messages between two ranks keep their order, so the search is over when each has said that it is idle and no job is
//! left. A rank has only a few batches of cliques on their way at a time.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::thread::sleep;
use std::time::{Duration, Instant};

use engine::contract::{Interrupt, wire};
use engine::problems::enumeration::{Found, Goal, Instance, Job, Query};
use engine::simd::Level;
use serde::{Deserialize, Serialize};

use super::CliqueOptions;
use super::team::{TURNS_ALONE, Team, Workers};
use crate::api::cluster::RunKind;
use crate::runtime::Layout;
use crate::runtime::transport::Link;
use crate::{Cancel, Cluster, Error, SimdLevel};

/// The time between two looks for messages.
const POLL: Duration = Duration::from_millis(1);
/// The batches that a rank may send before rank 0 has taken one.
const WINDOW: usize = 8;
/// A busy rank reports at least this often.
const REPORT: Duration = Duration::from_millis(100);
/// It is given up when rank 0 has listened for this long in vain. A large graph can keep it busy for a minute.
const LOST: Duration = Duration::from_secs(300);

#[derive(Serialize, Deserialize)]
enum Command {
    Aim(Goal),
    Take(Job),
    Split,
    /// Rank 0 has taken a batch.
    Continue,
    Stop,
}

#[derive(Serialize, Deserialize)]
enum Report {
    /// With whether the rank is now idle.
    Found(Found, bool),
    Spare(Job),
    Interrupted,
    Failed(String),
}

#[derive(Clone, Copy, Default)]
struct RankState {
    is_busy: bool,
    is_asked: bool,
    /// When it was last heard from, by `Leader::listened`.
    heard: Duration,
}

pub(super) struct Leader<'a> {
    cluster: &'a mut Cluster,
    team: Team,
    /// What the others will need, until they have been sent it. A short search never does.
    description: Option<(Query, Layout, SimdLevel)>,
    turns: usize,
    goal: Goal,
    jobs: Vec<Job>,
    ranks: Vec<RankState>,
    /// The time spent in `receive`. A reader that pauses the output must not make the ranks seem lost.
    listened: Duration,
    cancel: Cancel,
}

impl<'a> Leader<'a> {
    pub fn new(
        cluster: &'a mut Cluster,
        instance: Arc<Instance>,
        level: Level,
        layout: Layout,
        options: &CliqueOptions,
    ) -> Self {
        Self {
            ranks: vec![RankState::default(); cluster.size()],
            cluster,
            team: Team::new(instance.clone(), level, Some(layout.0[0])),
            description: Some((instance.query.clone(), layout, options.simd)),
            turns: 0,
            goal: Goal::default(),
            jobs: Vec::new(),
            listened: Duration::ZERO,
            cancel: options.cancel.clone(),
        }
    }

    fn send(&mut self, rank: usize, command: &Command) {
        self.cluster.link().send(rank, wire::encode(command).into());
    }

    fn send_to_all(&mut self, command: &Command) {
        if self.description.is_none() {
            (1..self.ranks.len()).for_each(|rank| self.send(rank, command));
        }
    }

    /// Gives the jobs to idle ranks, and asks the busy ones for more if that is not enough.
    fn distribute(&mut self) {
        for rank in 0..self.ranks.len() {
            if !self.ranks[rank].is_busy
                && let Some(job) = self.jobs.pop()
            {
                self.ranks[rank] = RankState { is_busy: true, is_asked: false, heard: self.listened };
                if rank == 0 { self.team.give(job) } else { self.send(rank, &Command::Take(job)) }
            }
        }
        if self.description.is_none() && self.ranks.iter().any(|rank| !rank.is_busy) {
            self.jobs.extend(self.team.spare());
            for rank in 1..self.ranks.len() {
                if self.ranks[rank].is_busy && !std::mem::replace(&mut self.ranks[rank].is_asked, true) {
                    self.send(rank, &Command::Split);
                }
            }
        }
    }

    /// Reads the reports, up to the first batch.
    fn poll(&mut self) -> Result<Option<Found>, Error> {
        while self.description.is_none()
            && let Some((rank, bytes)) = self.cluster.link().poll()
        {
            self.ranks[rank].heard = self.listened;
            match wire::decode(&bytes).map_err(Error::Worker)? {
                Report::Found(found, is_idle) => {
                    self.ranks[rank].is_busy = !is_idle;
                    self.send(rank, &Command::Continue);
                    return Ok(Some(found));
                }
                Report::Spare(job) => {
                    self.ranks[rank].is_asked = false;
                    self.jobs.push(job);
                }
                Report::Interrupted => self.cancel.cancel(),
                Report::Failed(cause) => return Err(Error::Worker(format!("on rank {rank}, {cause}"))),
            }
        }
        let is_lost = |&rank: &usize| self.ranks[rank].is_busy && self.listened > self.ranks[rank].heard + LOST;
        (1..self.ranks.len()).find(is_lost).map_or(Ok(None), |rank| Err(Error::Worker(format!("rank {rank} is lost"))))
    }
}

impl Workers for Leader<'_> {
    fn aim(&mut self, goal: Goal) {
        if std::mem::replace(&mut self.goal, goal) != goal {
            self.team.aim(goal);
            self.send_to_all(&Command::Aim(goal));
        }
    }

    fn give(&mut self, job: Job) {
        self.jobs.push(job);
    }

    fn receive(&mut self, timeout: Duration) -> Result<(Found, bool), Error> {
        if self.turns == TURNS_ALONE {
            let description = self.description.as_ref().map(wire::encode).expect("it is sent once");
            self.cluster.announce(RunKind::Listing, description)?;
            self.description = None;
            self.send_to_all(&Command::Aim(self.goal));
        }
        self.turns += 1;
        let began = Instant::now();
        self.distribute();
        let found = match self.poll()? {
            Some(found) => found,
            None if self.ranks[0].is_busy => {
                let (found, is_idle) = self.team.receive(timeout.min(POLL))?;
                self.ranks[0].is_busy = !is_idle;
                found
            }
            None => {
                sleep(timeout.min(POLL));
                Found::default()
            }
        };
        // The time for which the whole job was suspended does not count either.
        self.listened += began.elapsed().min(REPORT);
        Ok((found, self.jobs.is_empty() && self.ranks.iter().all(|rank| !rank.is_busy)))
    }
}

impl Drop for Leader<'_> {
    fn drop(&mut self) {
        self.send_to_all(&Command::Stop);
    }
}

/// Works for rank 0 until it says to stop.
pub(in crate::api) fn follow(
    description: Vec<u8>,
    rank: usize,
    link: &mut dyn Link,
    cancel: &Cancel,
) -> Result<(), Error> {
    let (query, layout, simd): (Query, Layout, SimdLevel) = wire::decode(&description).map_err(Error::Worker)?;
    drop(description);
    let instance = Instance::new(query, Interrupt::default()).expect("nothing interrupts it");
    let mut team = Team::new(Arc::new(instance), simd.require()?, Some(layout.0[rank]));
    let (mut is_busy, mut is_asked, mut is_interrupted, mut window) = (false, false, false, WINDOW);
    let (mut counted, mut reported) = (Found::default(), Instant::now());
    loop {
        while let Some((_, bytes)) = link.poll() {
            match wire::decode(&bytes).map_err(Error::Worker)? {
                Command::Aim(goal) => team.aim(goal),
                Command::Take(job) => {
                    team.give(job);
                    is_busy = true;
                }
                Command::Split => is_asked = true,
                Command::Continue => window += 1,
                Command::Stop => return Ok(()),
            }
        }
        let mut send = |report: Report| link.send(0, wire::encode(&report).into());
        if cancel.0.load(Ordering::Relaxed) && !std::mem::replace(&mut is_interrupted, true) {
            send(Report::Interrupted);
        }
        if is_asked && let Some(job) = team.spare() {
            is_asked = false;
            send(Report::Spare(job));
        }
        if !is_busy || window == 0 {
            sleep(POLL);
            continue;
        }
        match team.receive(POLL) {
            Ok((found, false)) if found.len() == 0 && reported.elapsed() < REPORT => counted.add_counts(&found),
            Ok((mut found, is_idle)) => {
                found.add_counts(&std::mem::take(&mut counted));
                send(Report::Found(found, is_idle));
                (is_busy, window, reported) = (!is_idle, window - 1, Instant::now());
            }
            Err(error) => {
                send(Report::Failed(error.to_string()));
                is_busy = false;
            }
        }
    }
}
