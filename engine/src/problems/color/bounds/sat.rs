//! CaDiCaL (Biere and others) on the [formula](super::formula) for one number of colors.
//!
//! It starts with a clique, and the subgraph grows by the vertices with most neighbors in it whenever it can be colored or the
//! solver has had its conflicts. So a small subgraph that needs more colors is found without the rest, and the memory is
//! bounded on any graph. If the largest subgraph that fits can be colored, it starts again somewhere else.

use std::collections::BinaryHeap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use cadical_sys::{CaDiCal, Status, Terminator};

use super::formula::{Formula, Palette};
use super::plan::RefutationJob;
use crate::contract::{Basis, Elite, Interrupt, Report, Score, Setup, Strategy, StrategyInfo, Task};
use crate::graph::{Adjacency, coloring};
use crate::problems::background::Background;
use crate::problems::color::Instance;
use crate::problems::color::method::Entry;
use crate::util::{Meter, Random};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "sat",
        summary: "A SAT solver on a growing subgraph; it raises the bound, and settles a given number of colors",
        source: "CaDiCaL; after Heule, Karahalios and van Hoeve 2022",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start,
};

/// The most clauses of a formula, and the most that the solver may have learned before it starts again. Together they take
/// about 250 MB.
const MOST_CLAUSES: usize = 1_000_000;
const MOST_LEARNED: i64 = 400_000;
// The values below were chosen, not tuned.
/// The clauses of the first subgraph, and the conflicts after which each is followed by one with twice as many.
const FIRST_CLAUSES: usize = 2000;
const CONFLICTS_FOR_A_SIZE: i64 = 1000;
/// A call of the solver takes a tenth of the work so far, within these limits.
const CALL_WORK: [u64; 2] = [300_000, 20_000_000];
/// The work for one of the solver's ticks, for a conflict besides, and for a clause that is added.
const TICK_WORK: i64 = 12;
const CONFLICT_WORK: i64 = 3000;
const CLAUSE_WORK: usize = 300;
/// The patience with one number of colors left open. It falls with the square of the gap, and beyond so many colors with their
/// fourth power, since the proofs then grow exponentially.
const PATIENCE: f64 = 4e9;
const FEW_COLORS: f64 = 5.0;

pub(super) fn patience(job: &RefutationJob, gap: usize) -> f64 {
    PATIENCE / (gap as f64).powi(2) / (job.colors as f64 / FEW_COLORS).max(1.0).powi(4)
}

fn start(instance: Arc<Instance>, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
    let job = task.job.get::<RefutationJob>().expect("the task is a refutation");
    let greedy = instance.greedy_clique(setup.interrupt);
    let clique = if job.clique.len() > greedy.len() { &job.clique } else { greedy }.to_vec();
    let search = SatSearch::new(instance.graph.clone(), Palette::plain(job.colors), clique, setup);
    Background::start(async move |mailbox, meter| {
        mailbox.report(match search.run(meter).await {
            Ok(found) => {
                let found = coloring::normalized(&found);
                let colors = coloring::count(&found);
                Report::Solution(Elite::new(found, -(colors as Score), colors))
            }
            Err(vertices) => Report::Bound(-(job.colors as Score) - 1, Basis::Sat(vertices.into())),
        })
    })
}

/// An [`Interrupt`] that the solver can keep.
#[derive(Clone)]
struct Stop {
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
}

impl Stop {
    fn of(interrupt: Interrupt<'_>) -> Self {
        Self { deadline: interrupt.deadline, cancel: interrupt.cancel.cloned() }
    }

    fn solver(self) -> CaDiCal {
        let mut solver = CaDiCal::new();
        // It would repeat these guesses at every call.
        solver.set("lucky", 0);
        // Each look at the clock costs as much as a few decisions.
        solver.set("terminateint", 100);
        solver.connect_terminator(self);
        solver
    }
}

impl Terminator for Stop {
    fn terminated(&mut self) -> bool {
        Interrupt { deadline: self.deadline, cancel: self.cancel.as_ref() }.is_due()
    }
}

/// Writes an LRAT proof that the formula in a DIMACS file cannot be satisfied. Says whether it did so before the interrupt.
pub fn write_refutation(formula: &str, proof: &str, interrupt: Interrupt<'_>) -> Result<bool, String> {
    let mut solver = Stop::of(interrupt).solver();
    solver.set("lrat", 1);
    solver.set("binary", 0);
    solver.trace_proof2(proof).then_some(()).ok_or("the proof cannot be written")?;
    let status = solver.read_dimacs2(formula, &mut 0, 1).map(|()| solver.solve());
    solver.close_proof_trace(false);
    Ok(status? == Status::UNSATISFIABLE)
}

/// The vertices, each time one with the most neighbors among those before it.
struct GrowthOrder {
    /// The last comes first.
    start: Vec<u32>,
    /// For each vertex, those neighbors. None once it has come.
    links: Vec<Option<u32>>,
    /// Links, degree, a random number and the vertex. An entry may be out of date.
    queue: BinaryHeap<(u32, u32, u32, u32)>,
    /// All vertices below it have come.
    lowest: usize,
}

impl GrowthOrder {
    fn next(&mut self, graph: &Adjacency, random: &mut Random) -> Option<u32> {
        let is_open = |&vertex: &u32| self.links[vertex as usize].is_some();
        let mut queued = std::iter::from_fn(|| self.queue.pop()).map(|(.., vertex)| vertex);
        let vertex = self.start.pop().or_else(|| queued.find(is_open)).or_else(|| {
            self.lowest += self.links[self.lowest..].iter().position(Option::is_some)?;
            Some(self.lowest as u32)
        })?;
        self.links[vertex as usize] = None;
        graph.for_neighbors(vertex as usize, |neighbor| {
            if let Some(links) = &mut self.links[neighbor] {
                *links += 1;
                self.queue.push((*links, graph.degrees()[neighbor], random.bits() as u32, neighbor as u32));
            }
        });
        Some(vertex)
    }
}

pub struct SatSearch {
    graph: Arc<Adjacency>,
    palette: Palette,
    clique: Vec<u32>,
    stop: Stop,
    random: Random,
}

/// A coloring, or vertices that have none.
type Verdict = Result<Vec<u32>, Vec<u32>>;

impl SatSearch {
    pub fn new(graph: Arc<Adjacency>, palette: Palette, clique: Vec<u32>, setup: Setup<'_>) -> Self {
        Self { graph, palette, clique, stop: Stop::of(setup.interrupt), random: setup.random }
    }

    pub async fn run(mut self, meter: Meter) -> Verdict {
        let mut start = std::mem::take(&mut self.clique);
        loop {
            if let Some(verdict) = self.attempt(start, &meter).await {
                return verdict;
            }
            let (degrees, order) = (self.graph.degrees(), self.graph.order());
            let sample = (0..order.isqrt()).map(|_| self.random.below(order) as u32);
            start = Vec::from_iter(sample.max_by_key(|&vertex| degrees[vertex as usize]));
        }
    }

    async fn attempt(&mut self, start: Vec<u32>, meter: &Meter) -> Option<Verdict> {
        let (graph, order, mut solver) = (&*self.graph, self.graph.order(), self.stop.clone().solver());
        solver.set("seed", (self.random.bits() >> 34) as i32);
        meter.spend(200_000 + 4 * order).await;
        let mut growth = GrowthOrder { start, links: vec![Some(0); order], queue: BinaryHeap::new(), lowest: 0 };
        let (mut formula, mut wanted) = (Formula::new(order, self.palette.clone()), FIRST_CLAUSES);
        loop {
            // The queue has an entry for each edge that leaves the subgraph.
            let is_full = |formula: &Formula, growth: &GrowthOrder| {
                formula.clauses.max(formula.variables()).max(growth.queue.len() / 4) >= MOST_CLAUSES
            };
            while formula.clauses < wanted
                && !is_full(&formula, &growth)
                && let Some(vertex) = growth.next(graph, &mut self.random)
            {
                let before = formula.clauses;
                formula
                    .push(graph, vertex, |clause| clause.iter().chain(&[0]).for_each(|&literal| solver.add(literal)));
                meter
                    .spend(CLAUSE_WORK * (formula.clauses - before) + 30 * graph.degrees()[vertex as usize] as usize)
                    .await;
            }
            let is_whole = formula.vertices.len() == order;
            let is_last = is_whole || is_full(&formula, &growth);
            match solve(&mut solver, if is_last { i64::MAX } else { CONFLICTS_FOR_A_SIZE }, meter).await {
                Status::UNSATISFIABLE => return Some(Err(formula.vertices)),
                Status::SATISFIABLE if is_whole => return Some(Ok(formula.coloring(|at| solver.val(at) > 0))),
                _ if is_last => return None,
                _ => wanted = 2 * formula.clauses,
            }
        }
    }
}

/// Calls the solver until it has an answer, has met so many conflicts, or has learned too much.
async fn solve(solver: &mut CaDiCal, conflicts: i64, meter: &Meter) -> Status {
    let counts = |solver: &CaDiCal| {
        let conflicts = solver.get_statistic_value("conflicts");
        (conflicts, TICK_WORK * solver.get_statistic_value("ticks") + CONFLICT_WORK * conflicts)
    };
    let last = counts(solver).0.saturating_add(conflicts);
    loop {
        let (done, work) = counts(solver);
        let wish = (meter.work() / 10).clamp(CALL_WORK[0], CALL_WORK[1]) as i64;
        solver.limit("conflicts", (wish / (work / done.max(1)).max(3 * CONFLICT_WORK)).max(10) as i32);
        let status = solver.solve();
        meter.spend((20_000 + 20 * i64::from(solver.vars()) + counts(solver).1 - work) as usize).await;
        if status != Status::UNKNOWN || counts(solver).0 >= last || solver.redundant() > MOST_LEARNED {
            return status;
        }
    }
}
