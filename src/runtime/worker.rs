//! A worker as a state machine: orders in, messages out.

use std::time::Duration;

use super::message::{ReportBatch, State, WorkerMessage};
use super::runner::{TURN, TaskRunner};
use super::{Coordinator, Settings};
use engine::contract::{Order, Problem, Report, Source, Work, WorkerId};
use engine::simd::Level;

/// A worker reports after an eighth of the work that it has done so far, so that the portfolio adapts
/// quickly in a short run, but within these limits.
const HEARTBEAT: [Work; 2] = [2 * TURN, 25_000_000];
/// Beyond this many workers the heartbeat slows in proportion, which bounds the coordinator's load.
const CHATTY_WORKERS: u64 = 32;
/// A worker that has nothing to do says so this often.
pub(super) const SIGN_OF_LIFE: Duration = Duration::from_secs(2);
/// A worker is absent after this much silence, or after this many of its longest heartbeats.
const SILENCE: Duration = Duration::from_secs(10);
const MISSED_BEATS: u64 = 12;

fn slowdown(workers: usize) -> u64 {
    (workers as u64).div_ceil(CHATTY_WORKERS)
}

/// The time without a message after which a worker of such a team is taken to be lost.
pub(super) fn silence(workers: usize) -> Duration {
    SILENCE.max(Duration::from_nanos(MISSED_BEATS * HEARTBEAT[1] * slowdown(workers)))
}

/// What came of asking a worker to work.
pub(super) enum Poll {
    Busy,
    /// It can do nothing until its next order, or its next sign of life.
    Idle,
    Send(WorkerMessage),
}

pub(super) struct Worker<'a> {
    id: WorkerId,
    settings: &'a Settings,
    runner: TaskRunner<'a>,
    /// Without cooperation, each worker is a team of its own.
    own_team: Option<OwnTeam<'a>>,
    serial: u64,
    total_work: Work,
    unreported_work: Work,
    round: u64,
    /// Under a step limit, the work and steps that are left of the current round.
    quota: Option<(Work, u64)>,
    stopping: bool,
    slowdown: u64,
    sent_at: Duration,
}

struct OwnTeam<'a> {
    coordinator: Coordinator<'a>,
    /// What the real coordinator hears: tallies, better solutions and bounds.
    news: ReportBatch,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a dyn Problem, settings: &'a Settings, level: Level, id: WorkerId) -> Self {
        let mut runner = TaskRunner::new(problem, settings, level, id);
        let own_team = (!settings.cooperation).then(|| {
            let mut coordinator = Coordinator::for_lone_worker(problem, settings, id);
            coordinator.take_orders().into_iter().for_each(|(_, order)| runner.obey(order));
            OwnTeam { coordinator, news: ReportBatch::default() }
        });
        Self {
            id,
            settings,
            runner,
            own_team,
            serial: 0,
            total_work: 0,
            unreported_work: 0,
            round: 0,
            quota: None,
            stopping: false,
            slowdown: slowdown(settings.layout.workers()),
            sent_at: Duration::ZERO,
        }
    }

    pub fn obey(&mut self, order: Order) {
        match order {
            Order::Stop => self.stopping = true,
            Order::Round { number, work, steps } if number > self.round => {
                let workers = self.settings.layout.workers() as u64;
                self.round = number;
                self.quota = Some((work, steps / workers + u64::from((self.id as u64) < steps % workers)));
            }
            order => self.runner.obey(order),
        }
    }

    /// Takes one turn. `elapsed` is the run's age.
    pub fn work(&mut self, elapsed: Duration) -> Poll {
        if self.stopping {
            return Poll::Send(self.message(State::Gone, elapsed));
        }
        let in_rounds = self.settings.max_steps.is_some();
        let step_limit = match self.quota {
            Some((_, steps)) => steps,
            None if in_rounds => return self.rest(elapsed),
            None => u64::MAX,
        };
        let alone_and_done = self.own_team.as_ref().is_some_and(|team| team.coordinator.stopped_by().is_some());
        let spent = if step_limit == 0 || alone_and_done { None } else { self.runner.take_turn(step_limit) };
        let (steps, work) = spent.unwrap_or_default();
        self.total_work += work;
        self.unreported_work += work;
        if let Some((work_left, steps_left)) = &mut self.quota {
            (*work_left, *steps_left) = (work_left.saturating_sub(work), steps_left.saturating_sub(steps));
            if spent.is_some() && *work_left > 0 {
                return Poll::Busy;
            }
            self.quota = None;
        } else if spent.is_none() && self.unreported_work == 0 && self.serial > 0 {
            return self.rest(elapsed);
        } else if spent.is_some()
            && self.unreported_work < self.heartbeat()
            && !self.runner.news.is_urgent(self.unreported_work, HEARTBEAT[1] / 4 * (self.slowdown - 1))
        {
            return Poll::Busy;
        }
        Poll::Send(self.message(State::Working, elapsed))
    }

    fn rest(&mut self, elapsed: Duration) -> Poll {
        if elapsed < self.sent_at + SIGN_OF_LIFE {
            return Poll::Idle;
        }
        self.sent_at = elapsed;
        Poll::Send(WorkerMessage::notice(self.id, State::Waiting))
    }

    fn heartbeat(&self) -> Work {
        (self.total_work / 8).clamp(HEARTBEAT[0], HEARTBEAT[1]) * self.slowdown
    }

    fn message(&mut self, mut state: State, elapsed: Duration) -> WorkerMessage {
        let mut news = std::mem::take(&mut self.runner.news);
        if let Some(team) = &mut self.own_team {
            team.consult(news, self.id, elapsed);
            team.coordinator.take_orders().into_iter().for_each(|(_, order)| self.runner.obey(order));
            news = std::mem::take(&mut team.news);
            if state == State::Working && team.coordinator.stopped_by().is_some() {
                state = State::Finished;
            }
        }
        (self.unreported_work, self.sent_at) = (0, elapsed);
        self.serial += 1;
        WorkerMessage { worker: self.id, serial: self.serial - 1, news, state }
    }
}

impl OwnTeam<'_> {
    fn consult(&mut self, news: ReportBatch, worker: WorkerId, elapsed: Duration) {
        let before = self.coordinator.record();
        let (finds, bound, steps) = (before.history.len(), before.bound, before.steps);
        self.news.tallies.clone_from(&news.tallies);
        self.coordinator.digest(news, elapsed);
        self.coordinator.review(elapsed);
        let after = self.coordinator.record();
        let source = |strategy| Source { worker, plan: 0, epoch: 0, strategy };
        if let Some(find) = after.history[finds..].last() {
            let best = Report::Solution(after.best.clone());
            self.news.file(source(find.strategy.unwrap_or_default()), find.steps - steps, best);
        }
        if after.bound < bound {
            self.news.file(source(0), 0, Report::Bound(after.bound));
        }
    }
}
