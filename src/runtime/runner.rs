//! A worker's tasks and the strategies that are running on them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

use super::Settings;
use super::heartbeat::TURN;
use super::message::ReportBatch;
use super::scheduler::Schedule;
use engine::contract::Interrupt;
use engine::contract::Tally;
use engine::contract::{
    Command, Elite, PlanId, Problem, Report, Setup, Source, Strategy, StrategyId, Task, Turn, Work, WorkerId,
};
use engine::simd::Level;
use engine::util::Random;

pub(super) struct TaskRunner<'a> {
    problem: &'a dyn Problem,
    settings: &'a Settings,
    level: Level,
    interrupt: Interrupt<'a>,
    worker: WorkerId,
    same_rank: Range<WorkerId>,
    random: Random,
    tasks: BTreeMap<PlanId, ActiveTask>,
    schedule: Schedule,
    shares_serial: u64,
    pub batch: ReportBatch,
}

/// One plan's current task.
struct ActiveTask {
    task: Task,
    best: Option<Elite>,
    /// A strategy starts on its first turn, and is `None` once it is done.
    strategies: BTreeMap<StrategyId, Option<Box<dyn Strategy>>>,
}

impl ActiveTask {
    fn raise(&mut self, best: &Elite) {
        if self.best.as_ref().is_some_and(|known| best.score > known.score) {
            self.strategies.values_mut().flatten().for_each(|strategy| strategy.retarget(best));
            self.best = Some(best.clone());
        }
    }
}

impl<'a> TaskRunner<'a> {
    pub fn new(
        problem: &'a dyn Problem,
        settings: &'a Settings,
        level: Level,
        worker: WorkerId,
        interrupt: Interrupt<'a>,
    ) -> Self {
        Self {
            problem,
            settings,
            level,
            interrupt,
            worker,
            same_rank: settings.layout.workers_of(settings.layout.locate(worker).0),
            random: Random::new(settings.seed, worker as u64),
            tasks: BTreeMap::new(),
            schedule: Schedule::default(),
            shares_serial: 0,
            batch: ReportBatch::default(),
        }
    }

    pub fn handle(&mut self, command: Command) {
        match command {
            Command::Task(task) => {
                if self.tasks.get(&task.plan).is_none_or(|active| task.epoch > active.task.epoch) {
                    self.tasks
                        .insert(task.plan, ActiveTask { best: task.best.clone(), task, strategies: BTreeMap::new() });
                }
            }
            Command::Best { plan, epoch, best } => {
                self.active(plan, epoch).into_iter().for_each(|active| active.raise(&best))
            }
            Command::Elites { to, elites } => {
                if let Some(strategy) = self.running(to) {
                    strategy.offer(&elites);
                    self.batch.tally(to).elites_received += elites.len() as u64;
                }
            }
            Command::Message { to, message } => {
                self.running(to).into_iter().for_each(|strategy| strategy.receive(&message))
            }
            Command::Shares { serial, shares, absent } if serial > self.shares_serial => {
                self.shares_serial = serial;
                // A worker that is thought absent doubles its successor's work until it is heard again.
                let present = self.settings.layout.workers().saturating_sub(absent.len()).max(1);
                let place = self.worker - absent.iter().filter(|&&other| other < self.worker).count();
                let (place, present) = if self.settings.cooperation { (place % present, present) } else { (0, 1) };
                self.schedule.assign(&shares, place, present);
            }
            Command::Shares { .. } | Command::Round { .. } | Command::Stop => {}
        }
    }

    fn active(&mut self, plan: PlanId, epoch: u32) -> Option<&mut ActiveTask> {
        self.tasks.get_mut(&plan).filter(|active| active.task.epoch == epoch)
    }

    fn running(&mut self, source: Source) -> Option<&mut Box<dyn Strategy>> {
        self.active(source.plan, source.epoch)?.strategies.get_mut(&source.strategy)?.as_mut()
    }

    /// Gives one strategy a turn, and returns its steps and work. None: no strategy can run.
    pub fn take_turn(&mut self, step_limit: u64) -> Option<(u64, Work)> {
        let ready =
            |plan, id| self.tasks.get(&plan).is_some_and(|active| !matches!(active.strategies.get(&id), Some(None)));
        let (plan, id) = self.schedule.next(TURN, ready)?;
        let active = self.tasks.get_mut(&plan)?;
        let began = Instant::now();
        let strategy = active.strategies.entry(id).or_insert_with(|| {
            let setup = Setup {
                level: self.level,
                random: self.random.fork(),
                params: &self.settings.params,
                in_portfolio: self.settings.chosen.is_empty(),
                from_initial: self.settings.opening.strategy.is_none(),
                worker: self.worker,
                interrupt: self.interrupt,
                workers: if self.settings.cooperation { self.settings.layout.workers() } else { 1 },
            };
            let mut strategy = self.problem.start(id, &active.task, setup);
            active.best.iter().for_each(|best| strategy.retarget(best));
            Some(strategy)
        });
        let mut turn = Turn::new(TURN, step_limit);
        strategy.as_mut()?.advance(&mut turn);
        // Every turn costs something, so that one that does nothing can neither starve the others nor keep a
        // run from its step limit.
        turn.steps = turn.steps.max(1);
        let work = turn.work.max(TURN / 100);
        self.schedule.charge(plan, id, work);

        let source = Source { worker: self.worker, plan, epoch: active.task.epoch, strategy: id };
        let earlier_steps = self.batch.steps();
        for (steps, mut report) in turn.reports {
            if let Report::Solution(elite) | Report::Candidate(elite) = &mut report {
                elite.finder = self.worker;
            }
            match &report {
                Report::Solution(best) => active.raise(best),
                Report::Done => drop(active.strategies.insert(id, None)),
                _ => {}
            }
            self.batch.add(source, earlier_steps + steps, report);
        }
        *self.batch.tally(source) += &Tally {
            steps: turn.steps,
            work,
            merit: turn.merit,
            nearest: turn.nearest,
            seconds: began.elapsed().as_secs_f64(),
            elites_sent: turn.elites_sent,
            elites_received: turn.elites_received,
            elites_used: turn.adopted.len() as u64,
            remote_elites_used: turn.adopted.iter().filter(|finder| !self.same_rank.contains(finder)).count() as u64,
        };
        Some((turn.steps, work))
    }
}
