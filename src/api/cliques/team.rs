//! The workers of one process. A busy one gives a part of its search to one that has none.
//!
//! The first turn is taken on the caller's thread, and with one worker all are. Threads wait while the caller has
//! not taken their cliques.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use engine::problems::enumeration::{Found, Goal, Instance, Job, Search};
use engine::simd::Level;

use crate::Error;

/// The turns before threads or ranks are started, which would take about as long.
pub(super) const TURNS_ALONE: usize = 1;
/// The turns' cliques that may wait for the caller, for each thread.
const BACKLOG: usize = 4;

/// Threads, or ranks of threads. Dropping them ends their search.
pub(crate) trait Workers {
    fn aim(&mut self, goal: Goal);

    fn give(&mut self, job: Job);

    /// What has been found, which may be nothing after this long, and whether all the work is now done.
    fn receive(&mut self, timeout: Duration) -> Result<(Found, bool), Error>;
}

pub(super) struct Team {
    shared: Arc<Shared>,
    threads: Option<usize>,
    /// The search on the caller's thread, until threads take over, and its turns.
    own: Option<Search>,
    turns: usize,
}

struct Shared {
    instance: Arc<Instance>,
    level: Level,
    state: Mutex<State>,
    /// Tell the threads that there is a job, or room for their cliques, and the caller that there is news.
    has_job: Condvar,
    has_room: Condvar,
    has_news: Condvar,
}

#[derive(Default)]
struct State {
    goal: Goal,
    jobs: Vec<Job>,
    threads: usize,
    busy: usize,
    listed: VecDeque<Found>,
    counted: Found,
    /// A job for another rank, once it has been asked for.
    wants_spare: bool,
    spare: Option<Job>,
    is_closed: bool,
    failure: Option<String>,
}

impl State {
    fn is_done(&self) -> bool {
        self.busy == 0 && self.jobs.is_empty() && self.listed.is_empty()
    }

    /// Takes in what a turn has found, and parts of the search for those who have no work.
    fn after_turn(&mut self, search: &mut Search, found: Option<Found>) {
        match found {
            None => self.failure = Some("a listed set is not a maximal clique".into()),
            Some(found) if found.len() > 0 => self.listed.push_back(found),
            Some(found) => self.counted.add_counts(&found),
        }
        let wanted = self.threads.saturating_sub(self.busy + self.jobs.len());
        self.jobs.extend(std::iter::from_fn(|| search.split()).take(wanted));
        if self.wants_spare && self.spare.is_none() {
            self.spare = search.split();
        }
        self.busy -= usize::from(search.is_done());
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives the search a job if it has none, and a turn. There must be work for it.
    fn turn<'a>(&'a self, mut state: MutexGuard<'a, State>, search: &mut Search) -> MutexGuard<'a, State> {
        let (job, goal) = (if search.is_done() { state.jobs.pop() } else { None }, state.goal);
        state.busy += usize::from(job.is_some());
        drop(state);
        let turn = catch_unwind(AssertUnwindSafe(|| {
            job.into_iter().for_each(|job| search.take(job));
            let found = search.turn(goal);
            self.lock().after_turn(search, found);
        }));
        let mut state = self.lock();
        if turn.is_err() {
            state.failure = Some("a worker panicked".into());
        }
        state
    }

    fn work(&self, search: Option<Search>) {
        let mut search = search.unwrap_or_else(|| Search::new(self.instance.clone(), self.level));
        let mut state = self.lock();
        while !state.is_closed && state.failure.is_none() {
            if search.is_done() && state.jobs.is_empty() {
                state = self.has_job.wait(state).unwrap_or_else(PoisonError::into_inner);
            } else if state.listed.len() >= BACKLOG * state.threads {
                state = self.has_room.wait(state).unwrap_or_else(PoisonError::into_inner);
            } else {
                state = self.turn(state, &mut search);
                state.jobs.iter().for_each(|_| self.has_job.notify_one());
                if !state.listed.is_empty() || state.is_done() || state.failure.is_some() {
                    self.has_news.notify_one();
                }
            }
        }
    }
}

impl Team {
    pub fn new(instance: Arc<Instance>, level: Level, threads: Option<usize>) -> Self {
        let (own, [has_job, has_room, has_news]) = (Some(Search::new(instance.clone(), level)), Default::default());
        let shared = Shared { instance, level, state: Mutex::default(), has_job, has_room, has_news };
        Self { shared: Arc::new(shared), threads, own, turns: 0 }
    }

    /// A part of the search for another rank. The first call asks for one, and a later one gets it.
    #[cfg(feature = "mpi")]
    pub fn spare(&mut self) -> Option<Job> {
        let mut state = self.shared.lock();
        state.wants_spare = state.spare.is_none();
        state.spare.take()
    }

    fn start_threads(&mut self) -> Result<(), Error> {
        let threads = self.threads.unwrap_or_else(|| thread::available_parallelism().map_or(1, usize::from));
        if threads > 1 {
            let mut state = self.shared.lock();
            state.threads = threads;
            // So the others need not wait for the end of a turn.
            state.jobs.extend(std::iter::from_fn(|| self.own.as_mut()?.split()).take(threads - 1));
            drop(state);
            for number in 0..threads {
                let (shared, search) = (self.shared.clone(), self.own.take());
                let started =
                    thread::Builder::new().name(format!("worker {number}")).spawn(move || shared.work(search));
                started.map_err(|cause| Error::Worker(format!("cannot start a thread: {cause}")))?;
            }
        }
        Ok(())
    }
}

impl Workers for Team {
    fn aim(&mut self, goal: Goal) {
        self.shared.lock().goal = goal;
    }

    fn give(&mut self, job: Job) {
        self.shared.lock().jobs.push(job);
        self.shared.has_job.notify_one();
    }

    fn receive(&mut self, timeout: Duration) -> Result<(Found, bool), Error> {
        if self.turns == TURNS_ALONE {
            self.start_threads()?;
        }
        self.turns += 1;
        let (shared, mut state) = (&self.shared, self.shared.lock());
        state = match &mut self.own {
            _ if state.is_done() => state,
            Some(search) => shared.turn(state, search),
            None => {
                let is_quiet =
                    |state: &mut State| state.listed.is_empty() && !state.is_done() && state.failure.is_none();
                shared.has_news.wait_timeout_while(state, timeout, is_quiet).unwrap_or_else(PoisonError::into_inner).0
            }
        };
        if let Some(failure) = &state.failure {
            return Err(Error::Worker(failure.clone()));
        }
        let found = state.listed.pop_front().unwrap_or_else(|| std::mem::take(&mut state.counted));
        shared.has_room.notify_all();
        if state.is_done()
            && let Some(unclaimed) = state.spare.take()
        {
            state.jobs.push(unclaimed);
            shared.has_job.notify_one();
        }
        Ok((found, state.is_done()))
    }
}

/// The threads end after their turn. Nobody waits for that, since a forked process does not have them.
impl Drop for Team {
    fn drop(&mut self) {
        self.shared.lock().is_closed = true;
        self.shared.has_job.notify_all();
        self.shared.has_room.notify_all();
    }
}
