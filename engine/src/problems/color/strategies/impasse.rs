//! Annealing on a partial coloring, after Morgenstern's impasse class neighborhood (1996). A vertex without a color may
//! take one, and its neighbors then lose that. The energy is the sum of the degrees of the vertices without a color, so
//! those that are easy to place are left over. It wins where the degrees are uneven, as on the dense Leighton graphs.
//!
//! Departures: one draw allows a rise in energy, and any color within that is taken. The temperature falls in
//! cycles of growing length, with short quenches that place the last few vertices.

use std::sync::Arc;

use super::cooling::CoolingCycle;
use crate::contract::{Param, Setup, StrategyInfo};
use crate::graph::{Color, Lists, coloring};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::{Level, dispatch};
use crate::util::MetropolisTable;

const HOT: Param =
    Param::real("impasse.hot", 0.33, [0.01, 10.0], "The temperature at the start of a cycle, in mean degrees");
const COLD: Param = Param::real("impasse.cold", 0.26, [0.01, 10.0], "The temperature at its end");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "impasse",
        summary: "Annealing on the degrees of the uncolored vertices of a coloring without conflicts",
        source: "after Morgenstern 1996",
        params: &[&HOT, &COLD],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<Impasse>,
};

/// The weight of the mean degree. All weights together then fit 32 bits on any graph that has a table.
const MEAN_WEIGHT: f64 = 30.0;
// The next four and the temperatures color le450_25c with 25 colors. No comparison with others is on record.
/// The work of the first cycle for each vertex, and the factor for each cycle that fails.
const FIRST_CYCLE: f64 = 20_000.0;
const GROWTH: f64 = 2.0;
/// Of this much work for each vertex, the first part is a quench, at the second part of the temperature.
const PERIOD: f64 = 60_000.0;
const QUENCH: [f64; 2] = [0.125, 0.625];

struct Impasse {
    level: Level,
    /// It counts work for each vertex.
    cooling: CoolingCycle,
    weights: Vec<u32>,
    colors: usize,
    color_of: Vec<u32>,
    uncolored: Vec<u32>,
    /// For each vertex and color, the weight of its neighbors of that color.
    costs: Vec<u32>,
}

impl Method for Impasse {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let scale = MEAN_WEIGHT / instance.graph.mean_degree();
        Self {
            level: setup.level,
            cooling: CoolingCycle::new([setup.params.real(&HOT), setup.params.real(&COLD)], FIRST_CYCLE, GROWTH),
            weights: instance.graph.degrees().iter().map(|&degree| 1 + (scale * f64::from(degree)) as u32).collect(),
            colors: 0,
            color_of: Vec::new(),
            uncolored: Vec::new(),
            costs: Vec::new(),
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        let (graph, start) = (context.graph.lists(), coloring::truncated(context.best, context.colors));
        (self.colors, self.color_of) = (context.colors, vec![context.colors as u32; start.len()]);
        (self.costs, self.uncolored) = (vec![0; start.len() * self.colors], Vec::new());
        for (vertex, color) in start.into_iter().enumerate() {
            if color as usize == self.colors {
                self.uncolored.push(vertex as u32);
            } else {
                self.set_color(graph, vertex, Color(color), true);
            }
        }
        context.turn.charge(self.costs.len() / 4 + 4 * context.graph.edges() as usize);
    }

    fn cost(&self) -> Option<u32> {
        Some(self.uncolored.len() as u32)
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let before = context.turn.work;
        let quench = if (self.cooling.done / PERIOD).fract() < QUENCH[0] { QUENCH[1] } else { 1.0 };
        let temperature = MEAN_WEIGHT * quench * self.cooling.temperature();
        dispatch!(self.level, |_simd| self.search(temperature as f32, context));
        self.cooling.advance((context.turn.work - before) as f64 / self.weights.len() as f64);
    }
}

impl Impasse {
    /// A step is an offer, whether it is taken or not.
    #[inline(always)]
    fn search(&mut self, temperature: f32, context: &mut Context<'_>) {
        let (graph, allowances) = (context.graph.lists(), MetropolisTable::get());
        while context.turn.running() && !self.uncolored.is_empty() {
            let place = context.random.below(self.uncolored.len());
            let vertex = self.uncolored[place] as usize;
            let most = self.weights[vertex] + allowances.at(temperature, context.random.bits()) as u32;
            let costs = &self.costs[vertex * self.colors..][..self.colors];
            let choices: u32 = costs.iter().map(|&cost| u32::from(cost <= most)).sum();
            context.turn.step(10 + self.colors as u32 / 4);
            if choices == 0 {
                continue;
            }
            let mut allowed = (0..self.colors).filter(|&color| costs[color] <= most);
            let color = allowed.nth(context.random.below(choices as usize)).expect("they have been counted");
            self.uncolored.swap_remove(place);
            let mut neighbors = graph.of(vertex).iter().map(|&neighbor| neighbor as usize);
            while self.costs[vertex * self.colors + color] > 0 {
                let evicted = neighbors.find(|&neighbor| self.color_of[neighbor] as usize == color);
                let evicted = evicted.expect("a color has a cost only if a neighbor has it");
                self.set_color(graph, evicted, Color::new(color), false);
                self.uncolored.push(evicted as u32);
                context.turn.charge(graph.of(evicted).len());
            }
            self.set_color(graph, vertex, Color::new(color), true);
            context.turn.charge(self.colors + graph.of(vertex).len());
        }
        if self.uncolored.is_empty() {
            context.succeed(&self.color_of);
        }
    }

    /// Gives a vertex the color, or takes it away.
    #[inline(always)]
    fn set_color(&mut self, graph: &Lists, vertex: usize, color: Color, gives: bool) {
        let (color, colors, weight) = (color.index(), self.colors, self.weights[vertex]);
        let (now, change) = if gives { (color, weight) } else { (colors, weight.wrapping_neg()) };
        self.color_of[vertex] = now as u32;
        let costs = &mut self.costs[color..];
        for &neighbor in graph.of(vertex) {
            let cost = &mut costs[neighbor as usize * colors];
            *cost = cost.wrapping_add(change);
        }
    }
}
