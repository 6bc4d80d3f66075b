//! Constraint weighting on a partial coloring, after the row-weighting search in Fontan's coloringsolver.
//! Each vertex has a weight, which rises whenever it loses its color. A
//! step gives a random uncolored vertex the color in which its neighbors weigh least, and
//! uncolors those. So the vertices that are hard to color come to keep their colors,
//! which suits graphs with a few tight spots.

use std::sync::Arc;

use crate::contract::{Setup, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::{Level, dispatch};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "weighting",
        summary: "Search on a partial coloring in which vertices that are hard to color gain weight",
        source: "after Fontan's coloringsolver",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: start::<Weighting>,
};

/// Weights are halved when one reaches this, so that a sum of a thousand fits 32 bits.
const HEAVIEST: u32 = 1 << 22;

pub struct Weighting {
    level: Level,
    /// Each vertex's color, beside its weight so that one load fetches both.
    vertices: Vec<WeightedVertex>,
    uncolored: Vec<u32>,
    /// For the vertex at hand, the weight of its neighbors of each color. The last is for those with none.
    costs: Vec<u32>,
    ties: Vec<u32>,
}

#[derive(Clone, Copy)]
struct WeightedVertex {
    color: u32,
    weight: u32,
}

impl Method for Weighting {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let vertices = vec![WeightedVertex { color: 0, weight: 1 }; instance.graph.order()];
        Self { level: setup.level, vertices, uncolored: Vec::new(), costs: Vec::new(), ties: Vec::new() }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        let start = context.truncated_best();
        self.uncolored =
            (0..start.len() as u32).filter(|&vertex| start[vertex as usize] as usize == context.colors).collect();
        self.vertices = start.into_iter().map(|color| WeightedVertex { color, weight: 1 }).collect();
        self.costs = vec![0; context.colors + 1];
        context.turn.charge(20 * self.vertices.len());
    }

    fn cost(&self) -> Option<u32> {
        Some(self.uncolored.len() as u32)
    }

    fn run(&mut self, context: &mut Context<'_>) {
        dispatch!(self.level, |_simd| self.search(context));
    }
}

impl Weighting {
    #[inline(always)]
    fn search(&mut self, context: &mut Context<'_>) {
        let (graph, colors, lists) = (context.graph.lists(), context.colors, context.lists());
        while context.turn.running() {
            if self.uncolored.is_empty() {
                return context.succeed(&self.vertices.iter().map(|vertex| vertex.color).collect::<Vec<_>>());
            }
            let vertex = self.uncolored.swap_remove(context.random.below(self.uncolored.len())) as usize;
            self.costs.fill(0);
            for &neighbor in graph.of(vertex) {
                let WeightedVertex { color, weight } = self.vertices[neighbor as usize];
                self.costs[color as usize] = self.costs[color as usize].saturating_add(weight);
            }
            if let Some(lists) = lists {
                lists.forbidden(vertex).for_each(|color| self.costs[color] = u32::MAX);
            }
            let least = self.costs[..colors].iter().copied().fold(u32::MAX, u32::min);
            self.ties.clear();
            self.ties.extend((0..colors as u32).filter(|&color| self.costs[color as usize] == least));
            if least == u32::MAX {
                self.ties.retain(|&color| lists.is_none_or(|lists| lists.allows(vertex, color as usize)));
            }
            let color = context.random.pick(&self.ties);
            let (mut remaining, mut heaviest) = (least, 0);
            for &neighbor in graph.of(vertex) {
                if remaining == 0 && least < u32::MAX {
                    break;
                }
                let other = &mut self.vertices[neighbor as usize];
                if other.color == color {
                    remaining = remaining.saturating_sub(other.weight);
                    *other = WeightedVertex { color: colors as u32, weight: other.weight + 1 };
                    heaviest = heaviest.max(other.weight);
                    self.uncolored.push(neighbor);
                }
            }
            self.vertices[vertex].color = color;
            if heaviest >= HEAVIEST {
                self.vertices.iter_mut().for_each(|vertex| vertex.weight = vertex.weight.div_ceil(2));
            }
            context.turn.step((30 + graph.of(vertex).len() + colors / 2) as u32);
        }
    }
}
