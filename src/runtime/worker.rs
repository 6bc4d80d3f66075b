//! A worker as a state machine: commands in, messages out.

use std::time::Duration;

use super::heartbeat::report_interval;
use super::heartbeat::{HEARTBEAT, KEEP_ALIVE, slowdown};
use super::message::{ReportBatch, State, WorkerMessage};
use super::runner::TaskRunner;
use super::{Coordinator, Settings};
use engine::contract::Interrupt;
use engine::contract::{Command, Problem, Report, Source, Work, WorkerId};
use engine::simd::Level;

/// What came of asking a worker to work.
pub(super) enum Poll {
    Busy,
    /// It can do nothing until its next command, or its next keep-alive message.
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
    report_interval: Work,
    sent_at: Duration,
}

struct OwnTeam<'a> {
    coordinator: Coordinator<'a>,
    /// What the real coordinator hears: tallies, better solutions and bounds.
    batch: ReportBatch,
}

impl<'a> Worker<'a> {
    pub fn new(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        level: Level,
        id: WorkerId,
        interrupt: Interrupt<'a>,
    ) -> Self {
        let mut runner = TaskRunner::new(problem, settings, level, id, interrupt);
        let own_team = (!settings.cooperation).then(|| {
            let mut coordinator = Coordinator::for_lone_worker(problem, settings, id);
            coordinator.take_commands().into_iter().for_each(|(_, command)| runner.handle(command));
            OwnTeam { coordinator, batch: ReportBatch::default() }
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
            report_interval: report_interval(settings.layout.workers()),
            sent_at: Duration::ZERO,
        }
    }

    pub fn handle(&mut self, command: Command) {
        match command {
            Command::Stop => self.stopping = true,
            Command::Round { number, work, steps, first } if number > self.round => {
                let workers = self.settings.layout.workers() as u64;
                self.round = number;
                self.quota = Some((
                    work,
                    steps / workers + u64::from((self.id as u64 + workers - first as u64) % workers < steps % workers),
                ));
            }
            command => self.runner.handle(command),
        }
    }

    pub fn id(&self) -> WorkerId {
        self.id
    }

    /// Takes one turn. `elapsed` is the run's age.
    pub fn work(&mut self, elapsed: Duration) -> Poll {
        if self.stopping {
            return Poll::Send(self.message(State::Stopped, elapsed));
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
            && !self.runner.batch.is_urgent(self.unreported_work, self.report_interval)
        {
            return Poll::Busy;
        }
        Poll::Send(self.message(State::Working, elapsed))
    }

    fn rest(&mut self, elapsed: Duration) -> Poll {
        if elapsed < self.sent_at + KEEP_ALIVE {
            return Poll::Idle;
        }
        self.sent_at = elapsed;
        Poll::Send(WorkerMessage::bare(self.id, State::Waiting))
    }

    fn heartbeat(&self) -> Work {
        (self.total_work / 8).clamp(HEARTBEAT[0], HEARTBEAT[1]) * self.slowdown
    }

    fn message(&mut self, mut state: State, elapsed: Duration) -> WorkerMessage {
        let mut batch = std::mem::take(&mut self.runner.batch);
        if let Some(team) = &mut self.own_team {
            team.coordinate(batch, self.id, elapsed);
            team.coordinator.take_commands().into_iter().for_each(|(_, command)| self.runner.handle(command));
            batch = std::mem::take(&mut team.batch);
            if state == State::Working && team.coordinator.stopped_by().is_some() {
                state = State::Finished;
            }
        }
        (self.unreported_work, self.sent_at) = (0, elapsed);
        self.serial += 1;
        WorkerMessage { worker: self.id, serial: self.serial - 1, batch, state }
    }
}

impl OwnTeam<'_> {
    fn coordinate(&mut self, batch: ReportBatch, worker: WorkerId, elapsed: Duration) {
        let before = self.coordinator.record();
        let (finds, bound, steps) = (before.history.len(), before.bound, before.steps);
        self.batch.tallies.clone_from(&batch.tallies);
        self.coordinator.read_batch(batch, elapsed);
        self.coordinator.review(elapsed);
        let after = self.coordinator.record();
        let source = |strategy| Source { worker, plan: 0, epoch: 0, strategy };
        if let Some(find) = after.history[finds..].last() {
            let best = Report::Solution(after.best.clone());
            self.batch.add(source(find.strategy.unwrap_or_default()), find.steps - steps, best);
        }
        if after.bound < bound {
            self.batch.add(source(0), 0, Report::Bound(after.bound, after.basis.clone()));
        }
    }
}
