//! Annealing on adjacency arrays, for graphs of any size. A step offers a vertex another color, and exchanges the
//! two colors in the connected part that it has in them, if that is small: a Kempe chain. Each cooling starts
//! from the best coloring, and is longer than the last. Its result is [fused](crate::problems::sum_color::fusion) with the best.
//!
//! Those coolings are too cold to change the dense core of a graph. So when they stall, a hot one begins a new run of
//! coolings, which improves its own best coloring until it stalls too.

use std::sync::Arc;

use crate::contract::{Elite, Report, Setup, Strategy, StrategyInfo, Turn};
use crate::graph::coloring;
use crate::graph::{Adjacency, Lists};
use crate::problems::sum_color::fusion;
use crate::problems::sum_color::objective::Objective;
use crate::util::{MetropolisTable, Random};

pub const SPEC: StrategyInfo = StrategyInfo {
    name: "kempe",
    summary: "Anneals Kempe chains on adjacency arrays, for large sparse graphs",
    source: "after Johnson, Aragon, McGeoch and Schevon 1991",
    params: &[],
    elites_wanted: 0,
};

// These values were chosen, not measured.
/// The first temperature, in colors: without fusion, with it, and for a new run. The very first cooling only descends.
const HOT: [f64; 3] = [0.6, 1.0, 5.0];
const COLD: f64 = 0.05;
/// The steps of the first cooling for each vertex, and what a run's first has more for each run before it.
const FIRST_COOLING: u64 = 4;
/// A cooling is longer than the last by one part in this many: without fusion, and with it.
const GROWTH: [u64; 2] = [2, 20];
/// A run ends after this many coolings in a row have failed.
const MOST_FAILURES: u32 = 30;
/// A chain is given up after this many edges, or twice those of its first vertex.
const MOST_EDGES: usize = 200;

pub struct Kempe {
    graph: Arc<Adjacency>,
    random: Random,
    best: Elite,
    /// The best of the run, and the coolings since that improved.
    run: Option<Elite>,
    failures: u32,
    /// The runs that have ended. The first is the team's best.
    runs: u64,
    hot: f64,
    colors: Vec<u32>,
    length: u64,
    steps: u64,
    /// The vertices that the step has given their other color.
    chain: Vec<u32>,
    in_chain: Vec<bool>,
}

impl Kempe {
    pub fn new(graph: Arc<Adjacency>, best: &Elite, setup: Setup<'_>) -> Self {
        let (colors, order) = (coloring::normalized(&best.solution), graph.order());
        let (length, in_chain) = (FIRST_COOLING * order as u64, vec![false; order]);
        Self {
            graph,
            random: setup.random,
            best: best.clone(),
            run: Some(best.clone()),
            failures: 0,
            runs: 0,
            hot: 0.0,
            colors,
            length,
            steps: 0,
            chain: Vec::new(),
            in_chain,
        }
    }

    fn end_cooling(&mut self, turn: &mut Turn) {
        let mut result = Objective::Sum.elite(coloring::normalized(&self.colors));
        if let Some(run) = self.run.take() {
            result = fusion::better(&self.graph, &result, &run, turn);
            self.failures = if result.score > run.score { 0 } else { self.failures + 1 };
        }
        let fused =
            if self.runs == 0 { result.clone() } else { fusion::better(&self.graph, &result, &self.best, turn) };
        if fused.score > self.best.score {
            self.best = fused.clone();
            turn.report(Report::Solution(fused));
        }
        turn.charge(20 * self.graph.order());
        (self.colors, self.steps) = (coloring::normalized(&result.solution), 0);
        if self.failures < MOST_FAILURES {
            let fuses = usize::from(fusion::suits(&self.graph));
            (self.run, self.hot) = (Some(result), HOT[fuses]);
            self.length += self.length.div_ceil(GROWTH[fuses]);
        } else {
            (self.runs, self.failures, self.hot) = (self.runs + 1, 0, HOT[2]);
            self.length = FIRST_COOLING * self.graph.order() as u64 * (2 + self.runs);
        }
    }

    /// Returns the work.
    fn step(&mut self, graph: &Lists, allowance: i64) -> usize {
        let first = self.random.below(graph.order());
        let (own, mut edges) = (self.colors[first], 0);
        let other = self.random.below(own as usize + 1) as u32;
        let other = if other == own { own + 1 } else { other };
        let (limit, mut followed, mut loss) = (MOST_EDGES.max(2 * graph.of(first).len()), 0, 0);
        self.chain.push(first as u32);
        self.in_chain[first] = true;
        while let Some(&link) = self.chain.get(followed) {
            edges += graph.of(link as usize).len();
            if edges > limit {
                break;
            }
            let wanted = own ^ other ^ self.colors[link as usize];
            loss += i64::from(wanted) - i64::from(self.colors[link as usize]);
            for &neighbor in graph.of(link as usize) {
                if self.colors[neighbor as usize] == wanted
                    && !std::mem::replace(&mut self.in_chain[neighbor as usize], true)
                {
                    self.chain.push(neighbor);
                }
            }
            followed += 1;
        }
        let change = if edges <= limit && loss <= allowance { own ^ other } else { 0 };
        for link in self.chain.drain(..).map(|link| link as usize) {
            (self.colors[link], self.in_chain[link]) = (self.colors[link] ^ change, false);
        }
        30 + 10 * followed + 2 * edges.min(limit)
    }
}

impl Strategy for Kempe {
    fn advance(&mut self, turn: &mut Turn) {
        let adjacency = self.graph.clone();
        let (graph, allowances) = (adjacency.lists(), MetropolisTable::get());
        while turn.running() {
            let temperature = self.hot + (COLD.min(self.hot) - self.hot) * self.steps as f64 / self.length as f64;
            let allowance = allowances.at(temperature as f32, self.random.bits()) as i64;
            turn.step(self.step(graph, allowance) as u32);
            self.steps += 1;
            if self.steps == self.length {
                self.end_cooling(turn);
            }
        }
    }

    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            self.best = best.clone();
            if self.runs == 0 {
                (self.run, self.failures) = (Some(best.clone()), 0);
            }
        }
    }
}
