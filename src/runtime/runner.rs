//! A worker's tasks and the strategies that are running on them.

use std::collections::BTreeMap;
use std::ops::Range;
use std::time::Instant;

use super::Settings;
use super::message::ReportBatch;
use super::scheduler::Schedule;
use engine::contract::{
    Elite, Order, PlanId, Problem, Report, Setup, Source, Strategy, StrategyId, Task, Turn, Work, WorkerId,
};
use engine::simd::Level;
use engine::util::Random;

/// The length of a turn: a worker hears of a new target or a stop within a quarter of a millisecond,
/// and switching between strategies costs well under 1%.
pub(super) const TURN: Work = 250_000;

pub(super) struct TaskRunner<'a> {
    problem: &'a dyn Problem,
    settings: &'a Settings,
    level: Level,
    worker: WorkerId,
    rank_mates: Range<WorkerId>,
    random: Random,
    posts: BTreeMap<PlanId, Post>,
    schedule: Schedule,
    shares_serial: u64,
    pub news: ReportBatch,
}

/// One plan's current task.
struct Post {
    task: Task,
    best: Option<Elite>,
    /// A strategy starts on its first turn, and is `None` once it is done.
    strategies: BTreeMap<StrategyId, Option<Box<dyn Strategy>>>,
}

impl Post {
    fn raise(&mut self, best: &Elite) {
        if self.best.as_ref().is_some_and(|known| best.score > known.score) {
            self.strategies.values_mut().flatten().for_each(|strategy| strategy.retarget(best));
            self.best = Some(best.clone());
        }
    }
}

impl<'a> TaskRunner<'a> {
    pub fn new(problem: &'a dyn Problem, settings: &'a Settings, level: Level, worker: WorkerId) -> Self {
        Self {
            problem,
            settings,
            level,
            worker,
            rank_mates: settings.layout.workers_of(settings.layout.locate(worker).0),
            random: Random::new(settings.seed, worker as u64),
            posts: BTreeMap::new(),
            schedule: Schedule::default(),
            shares_serial: 0,
            news: ReportBatch::default(),
        }
    }

    pub fn obey(&mut self, order: Order) {
        match order {
            Order::Task(task) => {
                if self.posts.get(&task.plan).is_none_or(|post| task.epoch > post.task.epoch) {
                    self.posts.insert(task.plan, Post { best: task.job.best(), task, strategies: BTreeMap::new() });
                }
            }
            Order::Best { plan, epoch, best } => self.post(plan, epoch).into_iter().for_each(|post| post.raise(&best)),
            Order::Elites { to, elites } => {
                if let Some(Some(strategy)) =
                    self.post(to.plan, to.epoch).and_then(|post| post.strategies.get_mut(&to.strategy))
                {
                    strategy.offer(&elites);
                    self.news.tally(to).elites_received += elites.len() as u64;
                }
            }
            Order::Shares { serial, shares, absent } if serial > self.shares_serial => {
                self.shares_serial = serial;
                // A worker that is thought absent doubles its successor's work until it is heard again.
                let present = self.settings.layout.workers().saturating_sub(absent.len()).max(1);
                let place = self.worker - absent.iter().filter(|&&other| other < self.worker).count();
                let (place, present) = if self.settings.cooperation { (place % present, present) } else { (0, 1) };
                self.schedule.assign(&shares, place, present);
            }
            Order::Shares { .. } | Order::Round { .. } | Order::Stop => {}
        }
    }

    fn post(&mut self, plan: PlanId, epoch: u32) -> Option<&mut Post> {
        self.posts.get_mut(&plan).filter(|post| post.task.epoch == epoch)
    }

    /// Gives one strategy a turn, and returns its steps and work. None: no strategy can run.
    pub fn take_turn(&mut self, step_limit: u64) -> Option<(u64, Work)> {
        let ready =
            |plan, id| self.posts.get(&plan).is_some_and(|post| !matches!(post.strategies.get(&id), Some(None)));
        let (plan, id) = self.schedule.next(TURN, ready)?;
        let post = self.posts.get_mut(&plan)?;
        let began = Instant::now();
        let strategy = post.strategies.entry(id).or_insert_with(|| {
            let setup = Setup {
                level: self.level,
                random: self.random.fork(),
                params: &self.settings.params,
                in_portfolio: self.settings.chosen.is_empty(),
                from_initial: self.settings.opening.strategy.is_none(),
                worker: self.worker,
                workers: if self.settings.cooperation { self.settings.layout.workers() } else { 1 },
            };
            let mut strategy = self.problem.start(id, &post.task, setup);
            post.best.iter().for_each(|best| strategy.retarget(best));
            Some(strategy)
        });
        let mut turn = Turn::new(TURN, step_limit);
        strategy.as_mut()?.advance(&mut turn);
        // Every turn costs something, so that one that does nothing can neither starve the others nor keep a
        // run from its step limit.
        turn.steps = turn.steps.max(1);
        let work = turn.work.max(TURN / 100);
        self.schedule.charge(plan, id, work);

        let source = Source { worker: self.worker, plan, epoch: post.task.epoch, strategy: id };
        let earlier_steps = self.news.steps();
        for (steps, mut report) in turn.reports {
            if let Report::Solution(elite) | Report::Candidate(elite) = &mut report {
                elite.finder = self.worker;
            }
            match &report {
                Report::Solution(best) => post.raise(best),
                Report::Done => drop(post.strategies.insert(id, None)),
                _ => {}
            }
            self.news.file(source, earlier_steps + steps, report);
        }
        let tally = self.news.tally(source);
        tally.steps += turn.steps;
        tally.work += work;
        tally.merit += turn.merit;
        tally.seconds += began.elapsed().as_secs_f64();
        tally.elites_used += turn.adopted.len() as u64;
        tally.remote_elites_used +=
            turn.adopted.iter().filter(|finder| !self.rank_mates.contains(finder)).count() as u64;
        Some((turn.steps, work))
    }
}
