//! The coordinator's side of an exact search: the open subtrees, and which worker searches which.

use std::collections::BTreeMap;

use super::estimate::TreeSizeEstimate;
use super::message::{Probes, ProofJob, ProofProgress};
use super::{Subtree, saved};
use crate::contract::{
    Address, Basis, Command, Elite, Plan, PlanContext, PlanId, Report, SavedState, Score, Source, StrategyId, Tally,
    Task, Work, WorkerId,
};

pub struct ProofPlan {
    plan: PlanId,
    strategy: StrategyId,
    /// Its share, if the user chose the strategy.
    fixed_share: Option<f64>,
    /// The team's work before which it does not begin.
    delay: Work,
    root: Subtree,
    better_root: BetterRoot,
    /// Every assignment is a task with an epoch of its own.
    epoch: u32,
    last_probing: u32,
    assignments: BTreeMap<WorkerId, Assignment>,
    /// The subtrees that nobody has, in the bundles in which they came back.
    unassigned: Vec<Vec<Subtree>>,
    /// The best score that the workers have been announced, and the highest that any has pruned with.
    announced: Score,
    floor: Score,
    estimate: TreeSizeEstimate,
    has_changed: bool,
}

type BetterRoot = fn(&Subtree, &PlanContext) -> Option<Subtree>;

struct Assignment {
    epoch: u32,
    /// Empty for a job to probe.
    subtrees: Vec<Subtree>,
    /// That of the last report.
    serial: u64,
    /// For a job to probe, the floor that it assumes.
    probes_at: Option<Score>,
}

impl ProofPlan {
    pub fn open(root: Subtree, plan: PlanId, strategy: StrategyId, fixed_share: Option<f64>, delay: Work) -> Self {
        Self {
            plan,
            strategy,
            fixed_share,
            delay: if fixed_share.is_some() { 0 } else { delay },
            unassigned: vec![vec![root.clone()]],
            root,
            better_root: |_, _| None,
            epoch: 0,
            last_probing: 0,
            assignments: BTreeMap::new(),
            announced: Score::MIN,
            floor: Score::MIN,
            estimate: TreeSizeEstimate::default(),
            has_changed: false,
        }
    }

    /// Has it ask at each review for a better root than the one that it has. It then gives up its tree for that one,
    /// which must cover solutions as good.
    pub fn with_better_roots(self, better_root: BetterRoot) -> Self {
        Self { better_root, ..self }
    }

    fn open_subtrees(&self) -> impl Iterator<Item = &Subtree> {
        self.assignments.values().map(|assignment| &assignment.subtrees).chain(&self.unassigned).flatten()
    }

    fn assignment_of(&mut self, from: Source) -> Option<(WorkerId, &mut Assignment)> {
        // A worker that is a team of its own is number 0 of that team.
        let assignee = if self.assignments.contains_key(&from.worker) { from.worker } else { 0 };
        self.assignments
            .get_mut(&assignee)
            .filter(|assignment| assignment.epoch == from.epoch)
            .map(|assignment| (assignee, assignment))
    }

    fn note(&mut self, from: Source, ProofProgress { serial, left, floor }: ProofProgress) {
        let Some((assignee, assignment)) =
            self.assignment_of(from).filter(|(_, assignment)| serial > assignment.serial)
        else {
            return;
        };
        (assignment.serial, assignment.subtrees) = (serial, left);
        if assignment.subtrees.is_empty() {
            self.assignments.remove(&assignee);
        }
        (self.floor, self.has_changed) = (self.floor.max(floor), true);
    }

    fn assign(&mut self, worker: WorkerId, subtrees: Vec<Subtree>, probing: Option<Work>, context: &mut PlanContext) {
        let floor = context.floor();
        let job = match probing {
            Some(budget) => ProofJob::Probe { floor, root: self.root.clone(), budget },
            None => ProofJob::Explore { floor, subtrees: subtrees.clone() },
        };
        let best = probing.is_none().then(|| Elite::new([], floor, 0));
        self.epoch += 1;
        context.send(
            Address::Worker(worker),
            Command::Task(Task { plan: self.plan, epoch: self.epoch, subgraph: None, best, job: job.into() }),
        );
        self.assignments
            .insert(worker, Assignment { epoch: self.epoch, subtrees, serial: 0, probes_at: probing.map(|_| floor) });
    }

    fn withdraw(&mut self, worker: WorkerId) {
        self.unassigned.extend(
            self.assignments.remove(&worker).map(|assignment| assignment.subtrees).filter(|left| !left.is_empty()),
        );
    }

    /// Work for one of `idle` workers: unassigned subtrees, or else a part of the assignment that looks largest. That is
    /// divided only once it has been reported on, or its worker would never get anywhere.
    fn find_work(&mut self, idle: usize, context: &mut PlanContext) -> Option<Vec<Subtree>> {
        if self.unassigned.is_empty() {
            let divisible = self.assignments.iter().filter(|(_, assignment)| {
                assignment.serial > 0
                    && (assignment.subtrees.len() > 1 || assignment.subtrees.iter().any(|first| first.pivots.len() > 1))
            });
            let bulk =
                |first: &Subtree| (std::cmp::Reverse(first.chosen.len()), first.pivots.len(), first.candidates.len());
            let (&assignee, _) = divisible.max_by_key(|(_, assignment)| bulk(&assignment.subtrees[0]))?;
            let mut kept = self.assignments.remove(&assignee)?.subtrees;
            self.unassigned.extend(Subtree::divide(&mut kept).map(|part| vec![part]));
            self.assign(assignee, kept, None, context);
        }
        // Many idle workers need not wait for a report after each division.
        for place in 0..self.unassigned.len().min(idle.saturating_sub(self.unassigned.len())) {
            let part = Subtree::divide(&mut self.unassigned[place]);
            self.unassigned.extend(part.map(|part| vec![part]));
        }
        self.unassigned.pop()
    }
}

impl Plan for ProofPlan {
    fn receive(&mut self, from: Source, report: Report, context: &mut PlanContext) {
        match report {
            Report::Solution(found) if found.score > context.best().score => drop(context.submit(found.solution, from)),
            Report::Message(message) => {
                if let Some(progress) = message.get::<ProofProgress>() {
                    self.note(from, ProofProgress::clone(&progress));
                } else if let Some(probes) = message.get::<Probes>()
                    && let Some((assignee, &mut Assignment { probes_at: Some(floor), .. })) = self.assignment_of(from)
                {
                    self.assignments.remove(&assignee);
                    self.estimate.note(floor, probes.count, probes.total);
                }
            }
            _ => {}
        }
    }

    fn account(&mut self, from: Source, tally: &Tally, _: &mut PlanContext) {
        self.estimate.spend(tally.work, self.last_probing == from.epoch);
    }

    /// The bound is the highest ceiling that is open. With none open it is the floor that was pruned with, so if a
    /// worker's solution never arrives, neither does the proof.
    fn review(&mut self, context: &mut PlanContext) {
        if let Some(root) = (self.better_root)(&self.root, context) {
            (self.unassigned, self.root, self.estimate) = (vec![vec![root.clone()]], root, TreeSizeEstimate::default());
            self.assignments.clear();
        }
        let best = context.floor();
        if std::mem::replace(&mut self.announced, best) < best {
            for (&worker, assignment) in &self.assignments {
                let order = Command::Best { plan: self.plan, epoch: assignment.epoch, best: Elite::new([], best, 0) };
                context.send(Address::Worker(worker), order);
            }
        }
        if std::mem::take(&mut self.has_changed) {
            let ceilings = self.open_subtrees().map(|subtree| subtree.ceiling);
            context.tighten(ceilings.fold(self.floor.max(best), Score::max), Basis::Search);
        }
    }

    fn shares(&self, context: &PlanContext) -> Vec<(StrategyId, f64)> {
        let share = self.estimate.share(context);
        let effort = self.fixed_share.unwrap_or(share / (1.0 - share));
        if context.work_done < self.delay { Vec::new() } else { vec![(self.strategy, effort)] }
    }

    fn assign_workers(&mut self, context: &mut PlanContext) {
        let workers = context.workers_of(self.plan);
        let departed = self.assignments.keys().filter(|assignee| workers.binary_search(assignee).is_err());
        departed.copied().collect::<Vec<_>>().into_iter().for_each(|assignee| self.withdraw(assignee));
        if self.fixed_share.is_none()
            && let Some(&worker) = workers.last()
            && let Some(budget) = self.estimate.probing_budget(context.floor())
            && self.assignments.values().all(|assignment| assignment.probes_at.is_none())
        {
            self.withdraw(worker);
            self.assign(worker, Vec::new(), Some(budget), context);
            self.last_probing = self.epoch;
        }
        let mut idle: Vec<WorkerId> =
            workers.into_iter().filter(|worker| !self.assignments.contains_key(worker)).collect();
        while let Some(worker) = idle.pop()
            && let Some(subtrees) = self.find_work(idle.len() + 1, context)
        {
            self.assign(worker, subtrees, None, context);
        }
    }

    /// While the solution that a worker has pruned with is still on its way, the subtrees alone would prove too much.
    fn save(&self, saved: &mut SavedState, context: &PlanContext) {
        if self.floor <= context.floor() {
            saved::save(self.open_subtrees(), context.bound(), saved);
        }
        self.estimate.save(saved, context);
    }

    fn resume(&mut self, saved: &mut SavedState, context: &mut PlanContext) {
        self.review(context);
        // Only colorings have negative scores.
        let Some(mut subtrees) = saved::resume(context.best().score < 0, saved) else { return };
        subtrees.sort_by_key(|subtree| subtree.chosen.len());
        self.unassigned = (0..context.workers.min(subtrees.len())).map(|_| Vec::new()).collect();
        subtrees
            .into_iter()
            .zip((0..self.unassigned.len()).cycle())
            .for_each(|(subtree, place)| self.unassigned[place].push(subtree));
        (self.estimate, self.has_changed) = (TreeSizeEstimate::resumed(saved, context), true);
    }

    fn status(&self) -> Option<String> {
        self.estimate.describe()
    }
}
