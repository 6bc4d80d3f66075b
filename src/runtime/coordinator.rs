//! The coordinator as a state machine: messages and ticks in, commands out.

use std::time::Duration;

use super::active::ActiveCommands;
use super::heartbeat;
use super::liveness::Liveness;
use super::message::{ReportBatch, State, WorkerMessage};
use super::rounds::Rounds;
use super::timeline::Timeline;
use super::{Record, RecordedImprovement, Settings, StoppedBy};
use engine::contract::{
    Address, Command, Elite, Plan, PlanContext, PopulationState, Problem, Report, SavedState, Share, Tally, Work,
    WorkerId,
};
use engine::util::Random;

/// Shares are sent again when this much of the effort has moved. It is chosen to be below what a benchmark can show.
const NOTABLE_SHIFT: f64 = 0.02;
/// How long the last messages may take. Open MPI kills a job 0.9 s after Ctrl-C.
const STOP_TIMEOUT: Duration = Duration::from_millis(500);
/// The team's speed is taken to be a work unit for each worker and nanosecond for this long, on top
/// of what is measured, so that the first estimates are sane.
const ASSUMED: Duration = Duration::from_millis(20);

pub(crate) struct Coordinator<'a> {
    settings: &'a Settings,
    context: PlanContext<'a>,
    plans: Vec<Box<dyn Plan + 'a>>,
    liveness: Liveness,
    active: ActiveCommands,
    rounds: Option<Rounds>,
    record: Record,
    has_messages: bool,
    shares_serial: u64,
    time_limit: Option<Duration>,
    /// Why and when it stopped.
    stopped: Option<(StoppedBy, Duration)>,
    failure: Option<String>,
}

impl<'a> Coordinator<'a> {
    /// `elapsed` is the time that the opening took, and `saved` what earlier runs have left.
    pub fn new(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        saved: Option<&mut SavedState>,
        elapsed: Duration,
    ) -> Self {
        let workers = settings.layout.workers();
        let mut coordinator = Self::open(problem, settings, workers, u64::MAX, settings.cooperation, elapsed);
        coordinator.rounds = settings.max_steps.map(|_| Rounds::new(workers));
        if let Some(saved) = saved {
            coordinator.plans.iter_mut().for_each(|plan| plan.resume(saved, &mut coordinator.context));
        }
        coordinator.review(elapsed);
        coordinator
    }

    /// For a run that has only its opening. It stops for `reason`, unless that opening is already good enough.
    pub fn without_search(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        reason: StoppedBy,
        elapsed: Duration,
    ) -> Self {
        let mut coordinator = Self::open(problem, settings, settings.layout.workers(), u64::MAX, false, elapsed);
        let reason = match coordinator.record.best.score {
            _ if coordinator.record.bound < settings.cutoff => StoppedBy::Infeasible,
            score if score >= coordinator.record.bound => StoppedBy::Optimal,
            score if settings.target.is_some_and(|target| score >= target) => StoppedBy::Target,
            _ => reason,
        };
        coordinator.stop(reason, elapsed);
        coordinator
    }

    /// The coordinator of a team of one, which its worker drives through `read_batch` and `review`.
    pub(super) fn for_lone_worker(problem: &'a dyn Problem, settings: &'a Settings, worker: WorkerId) -> Self {
        let mut coordinator = Self::open(problem, settings, 1, u64::MAX - 1 - worker as u64, true, Duration::ZERO);
        coordinator.review(Duration::ZERO);
        coordinator
    }

    fn open(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        workers: usize,
        stream: u64,
        with_plans: bool,
        elapsed: Duration,
    ) -> Self {
        let opening = &settings.opening;
        let score = problem.verify(&opening.solution).expect("the opening is valid");
        let (best, bound) = (Elite::new(opening.solution.clone(), score, 0), opening.bound);
        let history =
            vec![RecordedImprovement { score, bound, strategy: opening.strategy, worker: 0, elapsed, steps: 0 }];
        let tallies = vec![Tally::default(); problem.strategies().len()];
        let (seconds, mut timeline) = (vec![0.0; workers * tallies.len()], Timeline::default());
        timeline.note_bound(bound, elapsed);
        let mut coordinator = Self {
            settings,
            context: PlanContext::new(
                Box::new(|solution| problem.verify(solution)),
                best.clone(),
                bound,
                workers,
                Random::new(settings.seed, stream),
            ),
            plans: Vec::new(),
            liveness: Liveness::new(workers, heartbeat::silence(workers), elapsed),
            active: ActiveCommands::default(),
            has_messages: false,
            time_limit: settings.time_limit,
            rounds: None,
            record: Record { best, bound, basis: opening.basis.clone(), history, steps: 0, tallies, seconds, timeline },
            shares_serial: 0,
            stopped: None,
            failure: None,
        };
        coordinator.context.basis = opening.basis.clone();
        (coordinator.context.cutoff, coordinator.context.target) = (settings.cutoff, settings.target);
        coordinator.context.report_interval =
            if settings.max_steps.is_some() { 0 } else { heartbeat::report_interval(workers) };
        coordinator.estimate_work_left(elapsed);
        if with_plans && score < bound {
            coordinator.plans = problem.plans(&settings.chosen, &settings.params, &mut coordinator.context);
        }
        coordinator
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn context(&self) -> &PlanContext<'a> {
        &self.context
    }

    /// Has the plans put what they know in a checkpoint.
    pub fn save(&self, saved: &mut SavedState) {
        self.plans.iter().for_each(|plan| plan.save(saved, &self.context));
    }

    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Stops this much before the time limit.
    pub fn reserve(&mut self, time: Duration) {
        self.time_limit = self.time_limit.map(|limit| limit.saturating_sub(time));
    }

    /// The workers that have fallen silent, ascending.
    pub fn absent(&self) -> &[WorkerId] {
        &self.context.absent
    }

    pub fn stopped_by(&self) -> Option<StoppedBy> {
        self.stopped.map(|(reason, _)| reason)
    }

    /// The message of the first worker that failed.
    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// What the plans are doing, in a few words.
    pub fn status(&self) -> String {
        self.plans.iter().filter_map(|plan| plan.status()).collect::<Vec<_>>().join("; ")
    }

    /// The population that is nearest to a better coloring. This takes time that is quadratic in its size.
    pub fn population(&self) -> Option<PopulationState> {
        self.plans.iter().filter_map(|plan| plan.population()).min_by_key(|state| (state.colors, state.conflicts))
    }

    /// Whether the run has stopped, and the workers have been heard or waited for long enough.
    pub fn has_ended(&self, elapsed: Duration) -> bool {
        let all_stopped =
            || !self.liveness.any(self.absent(), |state| !matches!(state, State::Stopped | State::Failed(_)));
        self.stopped.is_some_and(|(_, since)| elapsed > since + STOP_TIMEOUT || all_stopped())
    }

    pub(super) fn take_commands(&mut self) -> Vec<(Address, Command)> {
        self.active.note(&self.context.commands);
        std::mem::take(&mut self.context.commands)
    }

    /// Reads a message. The next tick acts on it.
    pub(super) fn receive(&mut self, message: WorkerMessage, elapsed: Duration) {
        let WorkerMessage { worker, serial, batch, state } = message;
        match &state {
            State::Interrupted => return self.stop(StoppedBy::Signal, elapsed),
            State::Waiting => return self.liveness.note(worker, state, elapsed),
            State::Failed(message) => {
                self.failure.get_or_insert_with(|| format!("worker {worker}: {message}"));
                self.stop(StoppedBy::Finished, elapsed);
            }
            _ if !self.liveness.is_new(worker, serial) => return,
            _ => {}
        }
        self.liveness.note(worker, state, elapsed);
        let batch = match &mut self.rounds {
            Some(rounds) if self.stopped.is_none() => rounds.hold(worker, batch),
            _ => Some(batch),
        };
        batch.into_iter().for_each(|batch| self.read_batch(batch, elapsed));
        self.has_messages = true;
    }

    pub(super) fn tick(&mut self, elapsed: Duration) {
        let absent = self.liveness.absent(elapsed);
        if self.stopped.is_none() && absent != self.context.absent {
            self.note_absences(absent);
        }
        if std::mem::take(&mut self.has_messages) {
            match &mut self.rounds {
                None => self.review(elapsed),
                Some(rounds) if rounds.is_complete(&self.context.absent) => {
                    rounds.drain().into_iter().for_each(|batch| self.read_batch(batch, elapsed));
                    self.review(elapsed);
                }
                Some(_) => {}
            }
        }
        if self.record.timeline.wants_population(elapsed) {
            self.record.timeline.note_population(self.population(), elapsed);
        }
        if self.time_limit.is_some_and(|limit| elapsed >= limit) {
            self.stop(StoppedBy::Time, elapsed);
        }
    }

    /// The effort is divided anew among the workers that are there, and those that have come back catch up.
    fn note_absences(&mut self, absent: Vec<WorkerId>) {
        if absent.len() > self.context.absent.len() {
            log::warn!("{} of {} workers have fallen silent; the others take over", absent.len(), self.liveness.len());
        }
        for worker in std::mem::replace(&mut self.context.absent, absent) {
            if self.context.absent.binary_search(&worker).is_err() {
                self.active.commands().for_each(|command| self.context.send(Address::Worker(worker), command));
            }
        }
        self.send_shares();
        self.has_messages = true;
    }

    pub(super) fn stop(&mut self, reason: StoppedBy, elapsed: Duration) {
        if self.stopped.is_none() {
            self.stopped = Some((reason, elapsed));
            self.context.send(Address::Everyone, Command::Stop);
            let waiting = self.rounds.as_mut().map(Rounds::drain).unwrap_or_default();
            waiting.into_iter().for_each(|batch| self.read_batch(batch, elapsed));
            self.record.timeline.note_population(self.population(), elapsed);
        }
    }

    pub(super) fn read_batch(&mut self, batch: ReportBatch, elapsed: Duration) {
        let strategies = self.record.tallies.len();
        for (source, steps, report) in batch.reports.into_iter().filter(|(source, ..)| source.strategy < strategies) {
            match (self.plans.get_mut(source.plan), report) {
                (Some(plan), report) => plan.receive(source, report, &mut self.context),
                // Lone workers run their own plans, and report on the whole graph.
                (None, Report::Solution(found)) => drop(self.context.submit(found.solution, source)),
                (None, Report::Bound(bound, basis)) => self.context.tighten(bound, basis),
                (None, _) => {}
            }
            self.note_improvements(self.record.steps + steps, elapsed);
        }
        for (source, tally) in batch.tallies.iter().filter(|(source, _)| source.strategy < strategies) {
            self.record.steps += tally.steps;
            self.record.tallies[source.strategy] += tally;
            if let Some(seconds) = self.record.seconds.get_mut(source.worker * strategies + source.strategy) {
                *seconds += tally.seconds;
            }
            self.context.work_done += tally.work;
            self.context.steps_done += tally.steps;
            if let Some(plan) = self.plans.get_mut(source.plan) {
                plan.account(*source, tally, &mut self.context);
            }
        }
    }

    fn note_improvements(&mut self, steps: u64, elapsed: Duration) {
        let bound = self.context.bound();
        self.record.history.extend(self.context.improvements.drain(..).map(|found| {
            let (strategy, worker) = (Some(found.source.strategy), found.source.worker);
            RecordedImprovement { score: found.score, bound, strategy, worker, elapsed, steps }
        }));
        if bound < self.record.bound {
            self.record.basis = self.context.basis.clone();
        }
        (self.record.best, self.record.bound) = (self.context.best().clone(), bound);
        self.record.timeline.note_bound(bound, elapsed);
    }

    /// Lets the plans act, then stops the run or keeps it going.
    pub(super) fn review(&mut self, elapsed: Duration) {
        if self.stopped.is_some() {
            return;
        }
        self.estimate_work_left(elapsed);
        for (id, plan) in self.plans.iter_mut().enumerate() {
            plan.review(&mut self.context);
            plan.phase().into_iter().for_each(|phase| self.record.timeline.note_phase(id, phase, elapsed));
        }
        self.note_improvements(self.record.steps, elapsed);
        self.divide_effort();
        let score = self.record.best.score;
        let steps_left = self.settings.max_steps.map_or(u64::MAX, |limit| limit.saturating_sub(self.record.steps));
        let lone_workers_busy =
            self.plans.is_empty() && self.liveness.any(self.absent(), |state| *state == State::Working);
        if self.record.bound < self.settings.cutoff {
            self.stop(StoppedBy::Infeasible, elapsed);
        } else if score >= self.record.bound {
            self.stop(StoppedBy::Optimal, elapsed);
        } else if self.settings.target.is_some_and(|target| score >= target) {
            self.stop(StoppedBy::Target, elapsed);
        } else if steps_left == 0 {
            self.stop(StoppedBy::Steps, elapsed);
        } else if self.context.shares.is_empty() && !lone_workers_busy {
            self.stop(StoppedBy::Finished, elapsed);
        } else if let Some(rounds) = &mut self.rounds {
            let longest = self.plans.iter().filter_map(|plan| plan.longest_round(&self.context)).min();
            self.context.send(Address::Everyone, rounds.next(steps_left, longest));
        }
    }

    /// Turns the time that is left into work. Under a step limit nothing may depend on the clock.
    fn estimate_work_left(&mut self, elapsed: Duration) {
        let searched = elapsed.saturating_sub(self.record.history[0].elapsed);
        let assumed_work = ASSUMED.as_nanos() as f64 * self.liveness.len() as f64;
        let speed = (self.context.work_done as f64 + assumed_work) / (searched + ASSUMED).as_secs_f64();
        let own_limit =
            self.settings.max_steps.map(|limit| limit / (self.settings.layout.workers() / self.liveness.len()) as u64);
        self.context.steps_left = own_limit.map(|limit| limit.saturating_sub(self.record.steps));
        let limit = self.settings.horizon.or(self.time_limit).filter(|_| self.settings.max_steps.is_none());
        self.context.work_left = limit.map(|limit| (limit.saturating_sub(elapsed).as_secs_f64() * speed) as Work);
    }

    fn divide_effort(&mut self) {
        let mut shares = Vec::new();
        for (plan, wishes) in self.plans.iter().map(|plan| plan.shares(&self.context)).enumerate() {
            shares.extend(wishes.into_iter().map(|(strategy, fraction)| Share { plan, strategy, fraction }));
        }
        let is_relative = |share: &Share| self.plans[share.plan].has_relative_shares();
        let unit: f64 = shares.iter().filter(|share| !is_relative(share)).map(|share| share.fraction).sum();
        shares.iter_mut().filter(|share| unit > 0.0 && is_relative(share)).for_each(|share| share.fraction *= unit);
        let total: f64 = shares.iter().map(|share| share.fraction).sum();
        shares.iter_mut().for_each(|share| share.fraction /= total);
        let shift = |(new, old): (&Share, &Share)| match (new.plan, new.strategy) == (old.plan, old.strategy) {
            true => (new.fraction - old.fraction).abs() / 2.0,
            false => 1.0,
        };
        let moved: f64 = shares.iter().zip(&self.context.shares).map(shift).sum();
        if shares.len() != self.context.shares.len() || moved > NOTABLE_SHIFT {
            self.context.shares = shares;
            self.send_shares();
        }
        self.plans.iter_mut().for_each(|plan| plan.assign_workers(&mut self.context));
    }

    /// Lone workers divide their own effort.
    fn send_shares(&mut self) {
        if !self.plans.is_empty() {
            self.shares_serial += 1;
            let (shares, absent) = (self.context.shares.clone(), self.context.absent.clone());
            self.context.send(Address::Everyone, Command::Shares { serial: self.shares_serial, shares, absent });
        }
    }
}
