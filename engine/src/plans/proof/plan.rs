//! The coordinator's side of an exact search: the open subtrees, and who has which.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::estimate::TreeSizeEstimate;
use super::{ProofProgress, Subtree};
use crate::contract::{
    Address, Elite, Job, Order, Plan, PlanContext, PlanId, Report, SavedState, Score, Source, StrategyId, Tally, Task,
    Work, WorkerId,
};

pub struct ProofPlan {
    plan: PlanId,
    strategy: StrategyId,
    /// Its share, if the user chose the strategy.
    fixed_share: Option<f64>,
    /// The team's work before which it does not begin.
    delay: Work,
    root: Arc<Subtree>,
    better_root: BetterRoot,
    /// Every loan is a task with an epoch of its own.
    epoch: u32,
    last_survey: u32,
    loans: BTreeMap<WorkerId, Loan>,
    /// The subtrees that nobody has, in the bundles in which they came back.
    shelf: Vec<Vec<Subtree>>,
    /// The best score that the borrowers have been told, and the highest that any has pruned with.
    told: Score,
    floor: Score,
    estimate: TreeSizeEstimate,
    has_changed: bool,
}

type BetterRoot = Box<dyn FnMut(&Subtree) -> Option<Subtree>>;

struct Loan {
    epoch: u32,
    /// Empty for a survey.
    subtrees: Vec<Subtree>,
    /// That of the last report.
    serial: u64,
    /// For a survey, the floor that it assumes.
    surveys: Option<Score>,
}

impl ProofPlan {
    pub fn open(root: Subtree, plan: PlanId, strategy: StrategyId, fixed_share: Option<f64>, delay: Work) -> Self {
        Self {
            plan,
            strategy,
            fixed_share,
            delay: if fixed_share.is_some() { 0 } else { delay },
            shelf: vec![vec![root.clone()]],
            root: Arc::new(root),
            better_root: Box::new(|_| None),
            epoch: 0,
            last_survey: 0,
            loans: BTreeMap::new(),
            told: Score::MIN,
            floor: Score::MIN,
            estimate: TreeSizeEstimate::default(),
            has_changed: false,
        }
    }

    /// Has it ask at each review for a better root than the one that it has. It then gives up its tree for that one,
    /// which must cover solutions as good.
    pub fn replanting(self, better_root: impl FnMut(&Subtree) -> Option<Subtree> + 'static) -> Self {
        Self { better_root: Box::new(better_root), ..self }
    }

    fn open_subtrees(&self) -> impl Iterator<Item = &Subtree> {
        self.loans.values().map(|loan| &loan.subtrees).chain(&self.shelf).flatten()
    }

    fn loan_of(&mut self, from: Source) -> Option<(WorkerId, &mut Loan)> {
        // A worker that is a team of its own is number 0 of that team.
        let holder = if self.loans.contains_key(&from.worker) { from.worker } else { 0 };
        self.loans.get_mut(&holder).filter(|loan| loan.epoch == from.epoch).map(|loan| (holder, loan))
    }

    fn note(&mut self, from: Source, ProofProgress { serial, left, floor }: ProofProgress) {
        let Some((holder, loan)) = self.loan_of(from).filter(|(_, loan)| serial > loan.serial) else { return };
        (loan.serial, loan.subtrees) = (serial, left);
        if loan.subtrees.is_empty() {
            self.loans.remove(&holder);
        }
        (self.floor, self.has_changed) = (self.floor.max(floor), true);
    }

    fn lend(&mut self, worker: WorkerId, subtrees: Vec<Subtree>, survey: Option<Work>, context: &mut PlanContext) {
        let floor = context.best().score;
        let job = match survey {
            Some(budget) => Job::Survey { floor, root: self.root.clone(), budget },
            None => Job::Explore { floor, subtrees: subtrees.as_slice().into() },
        };
        self.epoch += 1;
        context.send(
            Address::Worker(worker),
            Order::Task(Task { plan: self.plan, epoch: self.epoch, subgraph: None, job }),
        );
        self.loans.insert(worker, Loan { epoch: self.epoch, subtrees, serial: 0, surveys: survey.map(|_| floor) });
    }

    fn take_back(&mut self, worker: WorkerId) {
        self.shelf.extend(self.loans.remove(&worker).map(|loan| loan.subtrees).filter(|left| !left.is_empty()));
    }

    /// Work for one of `idle` workers: from the shelf, or else a part of the loan that looks largest. A loan is
    /// divided only once it has been reported on, or its worker would never get anywhere.
    fn find_work(&mut self, idle: usize, context: &mut PlanContext) -> Option<Vec<Subtree>> {
        if self.shelf.is_empty() {
            let divisible = self.loans.iter().filter(|(_, loan)| {
                loan.serial > 0 && (loan.subtrees.len() > 1 || loan.subtrees.iter().any(|first| first.pivots.len() > 1))
            });
            let bulk =
                |first: &Subtree| (std::cmp::Reverse(first.chosen.len()), first.pivots.len(), first.candidates.len());
            let (&holder, _) = divisible.max_by_key(|(_, loan)| bulk(&loan.subtrees[0]))?;
            let mut kept = self.loans.remove(&holder)?.subtrees;
            self.shelf.extend(Subtree::divide(&mut kept).map(|part| vec![part]));
            self.lend(holder, kept, None, context);
        }
        // Many idle workers need not wait for a report after each division.
        for place in 0..self.shelf.len().min(idle.saturating_sub(self.shelf.len())) {
            let part = Subtree::divide(&mut self.shelf[place]);
            self.shelf.extend(part.map(|part| vec![part]));
        }
        self.shelf.pop()
    }
}

impl Plan for ProofPlan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match report {
            Report::Solution(found) if found.score > context.best().score => drop(context.submit(found.solution, from)),
            Report::Explored(progress) => self.note(from, progress),
            Report::Surveyed { probes, total } => {
                if let Some((holder, &mut Loan { surveys: Some(floor), .. })) = self.loan_of(from) {
                    self.loans.remove(&holder);
                    self.estimate.note(floor, probes, total);
                }
            }
            _ => {}
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, _: &mut PlanContext) {
        self.estimate.spend(tally.work, self.last_survey == from.epoch);
    }

    /// The bound is the highest ceiling that is open. With none open it is the floor that was pruned with, so if a
    /// worker's solution never arrives, neither does the proof.
    fn review(&mut self, context: &mut PlanContext) {
        if let Some(root) = (self.better_root)(&self.root) {
            (self.shelf, self.root, self.estimate) =
                (vec![vec![root.clone()]], Arc::new(root), TreeSizeEstimate::default());
            self.loans.clear();
        }
        let best = context.best().score;
        if std::mem::replace(&mut self.told, best) < best {
            for (&worker, loan) in &self.loans {
                let order = Order::Best { plan: self.plan, epoch: loan.epoch, best: Elite::new([], best, 0) };
                context.send(Address::Worker(worker), order);
            }
        }
        if std::mem::take(&mut self.has_changed) {
            let ceilings = self.open_subtrees().map(|subtree| subtree.ceiling);
            context.tighten(ceilings.fold(self.floor.max(best), Score::max));
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let share = self.estimate.share(context);
        let effort = self.fixed_share.unwrap_or(share / (1.0 - share));
        if context.work_done < self.delay { Vec::new() } else { vec![(self.strategy, effort)] }
    }

    fn staff(&mut self, context: &mut PlanContext) {
        let staff = context.workers_of(self.plan);
        let unseated = self.loans.keys().filter(|holder| staff.binary_search(holder).is_err());
        unseated.copied().collect::<Vec<_>>().into_iter().for_each(|holder| self.take_back(holder));
        if self.fixed_share.is_none()
            && let Some(&worker) = staff.last()
            && let Some(budget) = self.estimate.survey_budget(context.best().score)
            && self.loans.values().all(|loan| loan.surveys.is_none())
        {
            self.take_back(worker);
            self.lend(worker, Vec::new(), Some(budget), context);
            self.last_survey = self.epoch;
        }
        let mut idle: Vec<WorkerId> = staff.into_iter().filter(|worker| !self.loans.contains_key(worker)).collect();
        while let Some(worker) = idle.pop()
            && let Some(subtrees) = self.find_work(idle.len() + 1, context)
        {
            self.lend(worker, subtrees, None, context);
        }
    }

    /// While the solution that a worker has pruned with is still on its way, the subtrees alone would prove too much.
    fn save(&self, memory: &mut SavedState, context: &PlanContext) {
        memory.subtrees = (self.floor <= context.best().score).then(|| self.open_subtrees().cloned().collect());
        self.estimate.save(memory, context);
    }

    fn resume(&mut self, memory: &mut SavedState, context: &mut PlanContext) {
        self.review(context);
        let Some(mut subtrees) = memory.subtrees.take() else { return };
        subtrees.sort_by_key(|subtree| subtree.chosen.len());
        self.shelf = (0..context.workers.min(subtrees.len())).map(|_| Vec::new()).collect();
        subtrees
            .into_iter()
            .zip((0..self.shelf.len()).cycle())
            .for_each(|(subtree, place)| self.shelf[place].push(subtree));
        (self.estimate, self.has_changed) = (TreeSizeEstimate::resumed(memory, context), true);
    }

    fn status(&self) -> Option<String> {
        self.estimate.describe()
    }
}
