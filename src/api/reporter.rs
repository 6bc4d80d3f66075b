//! Turns the coordinator's record into verified outcomes: for the watcher and the checkpoint during a run, and at its end.

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;

use super::checkpoint::Checkpointer;
use super::model::Model;
use super::trace::Trace;
use super::verify::Verifier;
use super::{Event, Finder, Improvement, Outcome, Progress, Searching, StrategyTotals, Unsolved};
use crate::output_path::Flush;
use crate::runtime::transport::Rank;
use crate::runtime::{Coordinator, Record, RecordedImprovement};
use crate::{Error, Minimize, Problem, Solution, StoppedBy, Value};
use engine::contract::{Basis, Score, Tally, Translation};
use engine::graph::Vertex;

const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// On a large graph, lifting and checking an answer takes long. The next one waits this many times as long.
const PAUSE_FACTOR: u32 = 8;

pub(super) type Watcher<'a> = Box<dyn FnMut(Event<'_>) + 'a>;

/// What a run is about.
pub(super) struct RunContext<'a> {
    pub verifier: &'a Verifier<'a>,
    /// Until it is known to be out of reach.
    pub target: Option<Value>,
    /// Whether an MPI launcher runs the process. That kills it soon after a signal.
    pub is_launched: bool,
    pub model: &'a Model,
    pub rank: Rank<'a>,
    pub processor_time: ProcessTime,
}

pub(super) struct Reporter<'a> {
    run: RunContext<'a>,
    watcher: Option<Watcher<'a>>,
    checkpointer: Option<Checkpointer<'a>>,
    warnings: Vec<String>,
    /// The last answer that was lifted and checked, with its score, and the time that took.
    checked: Option<(Score, Solution, Value)>,
    pub checking: Duration,
    /// The improvements that the watcher has seen, and when it may see more.
    shown: usize,
    next_answer: Duration,
    next_progress: Duration,
    has_seen_signal: bool,
}

impl<'a> Reporter<'a> {
    pub fn new(
        run: RunContext<'a>,
        watcher: Option<Watcher<'a>>,
        checkpointer: Option<Checkpointer<'a>>,
        warnings: Vec<String>,
    ) -> Self {
        let (checking, next_answer, next_progress) = (Duration::ZERO, Duration::ZERO, Duration::ZERO);
        Self {
            run,
            watcher,
            checkpointer,
            warnings,
            checked: None,
            checking,
            shown: 0,
            next_answer,
            next_progress,
            has_seen_signal: false,
        }
    }

    /// Sees the coordinator whenever it may have changed.
    pub fn watch(&mut self, coordinator: &Coordinator<'_>) {
        let (record, elapsed, is_over) = (coordinator.record(), self.elapsed(), coordinator.stopped_by().is_some());
        // After a signal, the answer and then the checkpoint are saved at once. The workers' last reports can take half a
        // second, and Open MPI 5 kills the job after a quarter.
        let is_urgent =
            coordinator.stopped_by() == Some(StoppedBy::Signal) && !std::mem::replace(&mut self.has_seen_signal, true);
        if let Some(mut watcher) = self.watcher.take() {
            if self.shown < record.history.len()
                && self.run.is_solved(record)
                && (elapsed >= self.next_answer || is_over)
            {
                self.outcome(record, StoppedBy::Running).iter().for_each(|outcome| watcher(Event::Improved(outcome)));
                (self.shown, self.next_answer) = (record.history.len(), elapsed + PAUSE_FACTOR * self.checking);
            }
            if elapsed >= self.next_progress || is_urgent {
                self.next_progress = self.elapsed() + PROGRESS_INTERVAL;
                self.show_progress(coordinator, &mut watcher);
            }
            self.watcher = Some(watcher);
        }
        self.check_target(record);
        let is_due = |checkpointer: &Checkpointer<'_>| match is_over {
            true => is_urgent && self.run.is_launched && checkpointer.can_save_again(),
            false => checkpointer.is_due(elapsed),
        };
        if self.checkpointer.as_ref().is_some_and(is_due) {
            self.save(coordinator, if is_urgent { Flush::AfterRename } else { Flush::BeforeRename });
        }
    }

    /// Warns, once, when the bound shows that no solution reaches the target.
    fn check_target(&mut self, record: &Record) {
        if record.bound < self.run.model.cutoff {
            return;
        }
        let (problem, bound) = (self.run.verifier.problem, self.run.model.value(record.bound));
        let goes_on = record.best.score < record.bound;
        if let Some(warning) = self.run.target.and_then(|target| warn_of_target(problem, target, bound, goes_on)) {
            self.run.target = None;
            self.warnings.push(warning);
        }
    }

    /// The watcher comes before the checkpoint, since a launcher may kill the process soon after a signal.
    pub fn conclude(mut self, coordinator: &Coordinator<'_>) -> Result<Outcome, Error> {
        self.check_target(coordinator.record());
        self.watcher.take().into_iter().for_each(|mut watcher| self.show_progress(coordinator, &mut watcher));
        self.save(coordinator, Flush::BeforeRename);
        self.warnings.extend(self.checkpointer.as_mut().and_then(Checkpointer::wait));
        let (lost, workers) = (coordinator.absent().len(), self.run.rank.settings.layout.workers());
        self.warnings.extend((lost > 0).then(|| format!("{lost} of {workers} workers were lost")));
        if let Some(failure) = coordinator.failure() {
            return Err(Error::Worker(failure.to_owned()));
        }
        let (record, stopped_by) = (coordinator.record(), coordinator.stopped_by().expect("the run has ended"));
        if self.run.is_solved(record) {
            self.outcome(record, stopped_by)
        } else {
            Err(self.unsolved(coordinator, stopped_by))
        }
    }

    fn unsolved(&self, coordinator: &Coordinator<'_>, stopped_by: StoppedBy) -> Error {
        let (record, RunContext { verifier, model, rank, .. }) = (coordinator.record(), &self.run);
        let (infeasible, bound) = (record.bound < model.cutoff, model.bound_value(record.bound));
        let reason = match &verifier.constrained {
            Some(input) if infeasible => model.reason(input, rank.problem.refutation(coordinator.context())),
            _ if model.can_lift(record.best.score) => {
                format!(
                    "no such coloring was found, and none was ruled out: the best has {} colors",
                    model.value(record.best.score)
                )
            }
            _ => "no such coloring was found, and none was ruled out".into(),
        };
        let run = self.totals(record, stopped_by, Solution::Classes(Vec::new()), Value::default());
        Error::Unsolved(Box::new(Unsolved {
            infeasible,
            reason,
            bound,
            stopped_by,
            run: Outcome { optimal: false, ..run },
        }))
    }

    /// What the bound rests on, in the input's vertices.
    fn basis(&self, record: &Record) -> Basis {
        match (&record.basis, &self.checkpointer) {
            (Basis::Checkpoint, Some(checkpointer)) => checkpointer.basis.clone(),
            (basis, _) => basis.renumbered(|vertex| self.run.model.input_vertex(Vertex(vertex)).0),
        }
    }

    fn elapsed(&self) -> Duration {
        self.run.rank.began.elapsed()
    }

    fn save(&mut self, coordinator: &Coordinator<'_>, flush: Flush) {
        let record = coordinator.record();
        if let Some(basis) = self.checkpointer.is_some().then(|| self.basis(record))
            && let Some(mut checkpointer) = self.checkpointer.take()
        {
            let answer =
                self.run.model.can_lift(record.best.score).then(|| self.answer(record).map(|(solution, _)| solution));
            if let Ok(solution) = answer.transpose() {
                checkpointer.save(coordinator, self.run.model, (solution, basis), self.elapsed(), flush);
            }
            self.checkpointer = Some(checkpointer);
        }
    }

    fn show_progress(&self, coordinator: &Coordinator<'_>, watcher: &mut Watcher<'_>) {
        let (record, model) = (coordinator.record(), self.run.model);
        let (elapsed, bound, steps, status) =
            (self.elapsed(), model.bound_value(record.bound), record.steps, coordinator.status());
        match self.run.is_solved(record) {
            true => watcher(Event::Progress(&Progress {
                elapsed,
                value: model.value(record.best.score),
                bound,
                steps,
                status,
            })),
            false => watcher(Event::Searching(&Searching { elapsed, bound, steps, status })),
        }
    }

    /// The best solution, verified against the input.
    fn answer(&mut self, record: &Record) -> Result<(Solution, Value), Error> {
        if let Some((_, solution, value)) = self.checked.as_ref().filter(|checked| checked.0 == record.best.score) {
            return Ok((solution.clone(), *value));
        }
        let (began, RunContext { verifier, model, .. }) = (Instant::now(), &self.run);
        let solution = model.lift(&record.best);
        let value = if self.run.is_solved(record) {
            verifier.check(&solution)
        } else {
            verifier.check_with_any_colors(&solution)
        };
        let value = value.map_err(|fault| Error::Worker(format!("its answer is not valid: {fault}")))?;
        (self.checked, self.checking) = (Some((record.best.score, solution.clone(), value)), began.elapsed());
        Ok((solution, value))
    }

    fn outcome(&mut self, record: &Record, stopped_by: StoppedBy) -> Result<Outcome, Error> {
        let (solution, value) = self.answer(record)?;
        let with_conflicts =
            self.run.verifier.constrained.as_ref().filter(|input| input.minimize == Minimize::Conflicts);
        let conflicts = with_conflicts.and_then(|input| input.check(&solution).ok()).map(|(_, conflicts)| conflicts);
        Ok(Outcome { conflicts: conflicts.unwrap_or_default(), ..self.totals(record, stopped_by, solution, value) })
    }

    fn totals(&self, record: &Record, stopped_by: StoppedBy, solution: Solution, value: Value) -> Outcome {
        let (elapsed, run, basis) = (self.elapsed(), &self.run, self.basis(record));
        let (bound, layout) = (run.model.bound_value(record.bound), &run.rank.settings.layout);
        let last = record.history.last().expect("the history starts with the opening");
        let totals = record.tallies.iter().enumerate().map(|(strategy, tally)| run.totals(record, strategy, tally));
        Outcome {
            problem: run.verifier.problem,
            conflicts: Vec::new(),
            solution,
            value,
            bound,
            bound_by: basis.name(),
            basis,
            certificate: None,
            optimal: bound == Some(value),
            stopped_by,
            time_to_best: last.elapsed,
            elapsed,
            runs: self.checkpointer.as_ref().map_or(1, |checkpointer| checkpointer.runs.saturating_add(1)),
            total_elapsed: self.checkpointer.as_ref().map_or(elapsed, |checkpointer| checkpointer.total(elapsed)),
            cpu_time: run.processor_time.elapsed(),
            steps: record.steps,
            steps_to_best: last.steps,
            ranks: layout.ranks(),
            threads: layout.0[0],
            simd: crate::SimdLevel::of(run.rank.level),
            found_by: run.improvement(last).found_by,
            strategies: totals.filter(|totals| totals.seconds > 0.0 || totals.improvements > 0).collect(),
            history: record
                .history
                .iter()
                .filter(|find| find.score >= run.model.cutoff)
                .map(|find| run.improvement(find))
                .collect(),
            warnings: self.warnings.clone(),
            trace: Trace {
                history: self.checkpointer.as_ref().map(|checkpointer| checkpointer.history(record, run.model)),
                ..Trace::new(run.verifier.problem, run.model, layout, record, elapsed)
            },
        }
    }
}

/// Logs and returns a warning if the bound shows that no solution reaches the target.
pub(super) fn warn_of_target(problem: Problem, target: Value, bound: Value, goes_on: bool) -> Option<String> {
    let (is_beyond, side) = if problem.is_minimized() { (target < bound, "below") } else { (target > bound, "above") };
    let next = if goes_on { "; the search goes on for the best that there is" } else { "" };
    is_beyond
        .then(|| format!("the target {target} cannot be reached: it is proved that no value is {side} {bound}{next}"))
        .inspect(|warning| log::warn!("{warning}"))
}

impl RunContext<'_> {
    /// Whether the best solution meets the constraints.
    fn is_solved(&self, record: &Record) -> bool {
        record.best.score >= self.model.cutoff
    }

    fn improvement(&self, find: &RecordedImprovement) -> Improvement {
        let (rank, thread) = self.rank.settings.layout.locate(find.worker);
        let strategy = find
            .strategy
            .map_or(self.model.first_by, |strategy| self.verifier.problem.strategies()[strategy].name)
            .to_owned();
        Improvement {
            elapsed: find.elapsed,
            value: self.model.value(find.score),
            bound: Some(self.model.value(find.bound)),
            found_by: Finder { strategy, rank, thread },
        }
    }

    fn totals(&self, record: &Record, strategy: usize, tally: &Tally) -> StrategyTotals {
        StrategyTotals {
            name: self.verifier.problem.strategies()[strategy].name.to_owned(),
            steps: tally.steps,
            seconds: tally.seconds,
            improvements: record.history.iter().filter(|find| find.strategy == Some(strategy)).count() as u64,
            elites_sent: tally.elites_sent,
            elites_received: tally.elites_received,
            elites_used: tally.elites_used,
            remote_elites_used: tally.remote_elites_used,
        }
    }
}
