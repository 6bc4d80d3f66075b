//! Constraint weighting on the conflicts, after the row-weighting search in Fontan's coloringsolver. Each edge
//! has a weight, which rises whenever it becomes a conflict. A step takes a random conflict and gives one of its
//! ends the other color that leaves the least weight in conflict, even if that is more than now. It suits large
//! graphs that are tight nearly everywhere, where [weights on vertices](super::weighting) tell too little.

use std::sync::Arc;

use crate::contract::{Setup, StrategyInfo};
use crate::graph::{Color, Lists};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::util::{Random, SparseSet};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "edge-weighting",
        summary: "Search on the conflicts in which edges that often conflict gain weight",
        source: "after Fontan's coloringsolver",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<EdgeWeighting>,
};

/// The weights start again when one reaches this, so that their sums fit 32 bits at any usual degree.
const HEAVIEST: u16 = u16::MAX;

struct EdgeWeighting {
    coloring: Vec<u32>,
    /// The weight of each edge, at both of its places in the adjacency arrays.
    weights: Vec<u16>,
    /// For each vertex and color, the weight of its edges to that color.
    costs: Vec<u32>,
    /// The vertices that have a conflict.
    conflicting: SparseSet,
    /// How many vertices have been entered in `costs`, which takes several turns on a large graph.
    loaded: usize,
    partners: Vec<u32>,
}

impl Method for EdgeWeighting {
    fn new(instance: &Arc<Instance>, _: &Setup<'_>) -> Self {
        let conflicting = SparseSet::new(instance.graph.order());
        Self {
            coloring: Vec::new(),
            weights: Vec::new(),
            costs: Vec::new(),
            conflicting,
            loaded: 0,
            partners: Vec::new(),
        }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.coloring = context.squeezed_best();
        self.forget(context);
    }

    /// A conflict has two ends.
    fn cost(&self) -> Option<u32> {
        (self.loaded == self.coloring.len()).then(|| self.conflicting.len().div_ceil(2) as u32)
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let (graph, colors) = (context.graph.lists(), context.colors);
        if self.loaded < graph.order() {
            let (vertex, costs) = (self.loaded, &mut self.costs[self.loaded * colors..][..colors]);
            graph.of(vertex).iter().for_each(|&neighbor| costs[self.coloring[neighbor as usize] as usize] += 1);
            self.conflicting.set(vertex, costs[self.coloring[vertex] as usize] > 0);
            self.loaded += 1;
            return context.turn.charge(10 + graph.of(vertex).len());
        }
        if self.conflicting.is_empty() {
            return context.succeed(&self.coloring);
        }
        let (vertex, color) = self.choose(graph, colors, context.random);
        context.turn.step((40 + 4 * graph.of(vertex).len() + 4 * colors) as u32);
        if self.recolor(graph, colors, vertex, color) == HEAVIEST {
            self.forget(context);
        }
    }
}

impl EdgeWeighting {
    fn forget(&mut self, context: &mut Context<'_>) {
        self.weights = vec![1; 2 * context.graph.edges() as usize];
        self.costs = vec![0; context.graph.order() * context.colors];
        self.loaded = 0;
        context.turn.charge(self.weights.len() + self.costs.len());
    }

    /// The best move of the two ends of a random conflict.
    fn choose(&mut self, graph: &Lists, colors: usize, random: &mut Random) -> (usize, Color) {
        let first = random.pick(&self.conflicting) as usize;
        let own = self.coloring[first];
        self.partners.clear();
        self.partners.extend(graph.of(first).iter().filter(|&&neighbor| self.coloring[neighbor as usize] == own));
        let ends = [first, random.pick(&self.partners) as usize];
        let moves = ends.into_iter().flat_map(|end| (0..colors).map(move |color| (end, color)));
        let gain = |&(end, color): &(usize, usize)| {
            let costs = &self.costs[end * colors..][..colors];
            (color != own as usize, i64::from(costs[own as usize]) - i64::from(costs[color]))
        };
        random.best_by(moves, gain).map(|(end, color)| (end, Color::new(color))).expect("there is a color")
    }

    /// Makes the move, and returns the largest weight that it raised.
    fn recolor(&mut self, graph: &Lists, colors: usize, vertex: usize, to: Color) -> u16 {
        let (from, to, mut heaviest) = (std::mem::replace(&mut self.coloring[vertex], to.0) as usize, to.index(), 0);
        for (place, neighbor) in graph.places(vertex).zip(graph.of(vertex).iter().map(|&neighbor| neighbor as usize)) {
            let (costs, weight) = (&mut self.costs[neighbor * colors..][..colors], u32::from(self.weights[place]));
            costs[from] = costs[from].wrapping_sub(weight);
            costs[to] = costs[to].wrapping_add(weight);
            let color = self.coloring[neighbor] as usize;
            if color == from && costs[from] == 0 {
                self.conflicting.remove(neighbor);
            }
            if color == to {
                for (end, place) in [(vertex, place), (neighbor, graph.place_of(neighbor, vertex))] {
                    self.weights[place] += 1;
                    self.costs[end * colors + to] = self.costs[end * colors + to].wrapping_add(1);
                }
                heaviest = heaviest.max(self.weights[place]);
                self.conflicting.insert(neighbor);
            }
        }
        self.conflicting.set(vertex, self.costs[vertex * colors + to] > 0);
        heaviest
    }
}
