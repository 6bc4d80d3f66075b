//! What a coloring strategy has to supply, and the runner that makes it a [`Strategy`].

use std::sync::Arc;

use super::restrictions::Restrictions;
use super::table::Table;
use super::{ColorLists, Instance, crossover};
use crate::contract::Payload;
use crate::contract::{Elite, Report, Score, Setup, Solution, Strategy, StrategyInfo, Task, Turn};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::plans::population::SearchJob;
use crate::util::{Random, sort_longest_first};

use crate::simd::{Level, dispatch};

/// A line in the list of strategies.
pub(super) struct Entry {
    pub spec: StrategyInfo,
    /// Whether it keeps a table of vertices by colors.
    pub needs_table: bool,
    pub start: fn(Arc<Instance>, &Task, Setup<'_>) -> Box<dyn Strategy>,
}

pub(super) fn table_fits(vertices: usize, colors: usize) -> bool {
    vertices.saturating_mul(colors) <= crate::graph::limits::TABLE_ENTRIES
}

/// A search for a coloring with fewer colors than the best one, which has at least two.
pub(super) trait Method: 'static {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self
    where
        Self: Sized;

    /// The colors that its plan wants it to aim for, where that may be fewer.
    fn wanted_colors(&self) -> Option<usize> {
        None
    }

    /// Called before the first run, and whenever the colors to aim for have changed.
    fn aim(&mut self, _context: &mut Context<'_>) {}

    /// Does a piece of work: at least one step, and no more than the turn allows. It returns at once
    /// after [`Context::succeed`].
    fn run(&mut self, context: &mut Context<'_>);

    /// Its conflicts or uncolored vertices, by which the portfolio sees it come nearer to a better coloring.
    fn cost(&self) -> Option<u32> {
        None
    }

    /// The coloring with that many conflicts, if it keeps one.
    fn nearest(&self) -> Option<&[u32]> {
        None
    }

    /// Hands it a message from its plan.
    fn receive(&mut self, _message: &Payload) {}
}

/// What a method works with during a turn.
pub(super) struct Context<'a> {
    pub graph: &'a Adjacency,
    pub random: &'a mut Random,
    pub turn: &'a mut Turn,
    /// The best coloring, which has no conflict. Under restrictions it has only `colors` colors, and leaves vertices
    /// without one.
    pub best: &'a mut Solution,
    /// The number of colors to aim for: at least one less than the best has.
    pub colors: usize,
    /// The task's parents, and later the elites that were offered last. All have `colors` colors.
    pub elites: &'a mut Vec<Elite>,
    /// In a run with constraints. No color is renumbered then.
    pub restrictions: Option<&'a Restrictions>,
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub fn lists(&self) -> Option<&'a Arc<ColorLists>> {
        self.restrictions?.lists.as_ref()
    }

    /// A mask for the cost that a tabu move has to beat. No cost is below 0, so under restrictions no such move is made.
    #[inline(always)]
    pub fn aspiration(&self) -> u32 {
        if self.restrictions.is_some_and(Restrictions::has_any) { 0 } else { u32::MAX }
    }

    /// Takes a coloring without conflicts, and reports it if it is the best. Under restrictions it only keeps it.
    pub fn succeed(&mut self, coloring: &[u32]) {
        if self.restrictions.is_some() {
            return *self.best = coloring.into();
        }
        let coloring = coloring::normalized(coloring);
        let colors = coloring::count(&coloring);
        if colors <= self.colors || colors < coloring::count(self.best) {
            *self.best = coloring.into();
            self.turn.report(Report::Solution(Elite::new(self.best.clone(), -(colors as Score), colors)));
        }
    }

    /// Sends the pool a coloring with this many conflicts.
    pub fn propose(&mut self, coloring: impl Into<Solution>, conflicts: u32) {
        self.turn.report(Report::Candidate(Elite::new(coloring, -Score::from(conflicts), self.colors)));
    }

    /// The best coloring, without a color for the vertices of its smallest class.
    pub fn truncated_best(&self) -> Vec<u32> {
        if self.restrictions.is_some() { self.best.to_vec() } else { coloring::truncated(self.best, self.colors) }
    }

    /// The same with those vertices spread over the other classes.
    pub fn squeezed_best(&mut self) -> Vec<u32> {
        self.completed(self.truncated_best())
    }

    /// The same for another coloring with too many colors.
    pub fn squeezed(&mut self, coloring: &[u32]) -> Vec<u32> {
        self.completed(if self.lists().is_some() {
            coloring.to_vec()
        } else {
            coloring::truncated(coloring, self.colors)
        })
    }

    /// A new coloring, made greedily in a random order.
    pub fn fresh(&mut self) -> Vec<u32> {
        self.completed(vec![self.colors as u32; self.graph.order()])
    }

    /// The largest of these disjoint sets as classes, and the other vertices where they have the fewest conflicts.
    pub fn with_classes(&mut self, mut sets: Vec<Vec<u32>>) -> Vec<u32> {
        sort_longest_first(&mut sets);
        sets.resize(self.colors, Vec::new());
        self.completed(coloring::from_classes(self.graph.order(), &sets))
    }

    fn completed(&mut self, mut coloring: Vec<u32>) -> Vec<u32> {
        let work = match self.lists() {
            Some(lists) => lists.complete(self.graph, &mut coloring, self.random),
            None => coloring::complete(self.graph, &mut coloring, self.colors, self.random),
        };
        self.turn.charge(work);
        coloring
    }

    /// A child by the greedy partition crossover, whose first class is from parent number `first`.
    pub fn cross(&mut self, parents: [&[u32]; 2], first: usize) -> Vec<u32> {
        self.turn.charge(crossover::work(2, parents[0].len(), self.colors));
        match self.lists() {
            Some(lists) => {
                let child = crossover::inherit_within(lists, parents, first, self.random);
                self.completed(child)
            }
            None => crossover::cross(&parents, self.colors, Some(first), self.random),
        }
    }

    /// A table for a coloring with the colors to aim for. An `old` one lends its memory.
    pub fn load(&mut self, level: Level, old: Option<Table>, coloring: &[u32]) -> Table {
        self.load_with(self.colors, level, old, coloring)
    }

    /// The same for this many colors.
    pub fn load_with(&mut self, colors: usize, level: Level, old: Option<Table>, coloring: &[u32]) -> Table {
        let mut table = dispatch!(level, |simd| Table::load(simd, old, self.graph, coloring, colors));
        self.turn.charge(table.load_work(self.graph, colors));
        if let Some(lists) = self.lists() {
            table.restrict(lists);
            self.turn.charge(coloring.len() * colors);
        }
        table
    }

    /// One of the elites, which is then used up.
    pub fn adopt(&mut self) -> Option<Elite> {
        self.elites.pop().inspect(|elite| self.turn.adopt(elite))
    }
}

struct MethodRunner<M> {
    method: M,
    instance: Arc<Instance>,
    random: Random,
    best: Solution,
    aimed_at: Option<usize>,
    elites: Vec<Elite>,
}

pub(super) fn start<M: Method>(instance: Arc<Instance>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    let (best, job) = task.best.as_ref().zip(task.job.get::<SearchJob>()).expect("the task is a search");
    let (method, best, elites) = (M::new(&instance, &setup), best.solution.clone(), job.parents.clone());
    Box::new(MethodRunner { method, instance, random: setup.random, best, aimed_at: None, elites })
}

impl<M: Method> Strategy for MethodRunner<M> {
    fn advance(&mut self, turn: &mut Turn) {
        let wanted = self.method.wanted_colors().unwrap_or(usize::MAX);
        let aim = |best: &[u32]| coloring::count(best).saturating_sub(1).min(wanted);
        let mut colors = aim(&self.best);
        while turn.running() && !matches!(turn.reports.last(), Some((_, Report::Done))) {
            if colors == 0 {
                return turn.report(Report::Done);
            }
            self.elites.retain(|elite| elite.size == colors);
            let before = self.best.clone();
            let (graph, best, elites) = (&*self.instance.graph, &mut self.best, &mut self.elites);
            let mut context =
                Context { graph, random: &mut self.random, turn, best, colors, elites, restrictions: None };
            if self.aimed_at.replace(colors) == Some(colors) {
                self.method.run(&mut context);
            } else {
                self.method.aim(&mut context);
            }
            if !Arc::ptr_eq(&before, &self.best) {
                colors = aim(&self.best);
            }
        }
        turn.nearest = self.aimed_at.map(|colors| -(colors as Score)).zip(self.method.cost());
    }

    fn receive(&mut self, message: &Payload) {
        self.method.receive(message);
    }

    fn retarget(&mut self, best: &Elite) {
        if coloring::count(&best.solution) < coloring::count(&self.best) {
            self.best = best.solution.clone();
        }
    }

    fn offer(&mut self, elites: &[Elite]) {
        self.elites = elites.to_vec();
    }
}
