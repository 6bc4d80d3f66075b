//! DSATUR (Brélaz 1979): the next vertex is one whose neighbors already show the most colors, and it
//! gets the lowest color that they leave. Departure: ties go to the highest degree in the whole graph,
//! not in its uncolored part, so that a vertex's priority only ever rises.

use std::sync::Arc;

use super::Instance;
use super::method::{Context, Entry, Method, start};
use crate::contract::{Report, Setup, StrategyInfo};
use crate::graph::Adjacency;
use crate::simd::BitSet;

pub(super) const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "dsatur",
        summary: "Greedy coloring by saturation; every run's first answer",
        source: "Brélaz 1979",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: start::<Dsatur>,
};

pub fn color(graph: &Adjacency) -> Vec<u32> {
    const COLORED: u64 = 0;
    const ONE_COLOR: u64 = 1 << 32;
    let order = graph.order();
    // A tournament tree: the priorities are its leaves, from `order` on, and each node holds its children's maximum.
    let mut tree = vec![COLORED; order];
    tree.extend(graph.degrees().iter().map(|&degree| u64::from(degree) + 1));
    (1..order).rev().for_each(|node| tree[node] = tree[2 * node].max(tree[2 * node + 1]));
    let mut next_to: Vec<BitSet> = Vec::new();
    let mut coloring = vec![0; order];
    for _ in 0..order {
        let mut node = 1;
        while node < order {
            node = 2 * node + usize::from(tree[2 * node] != tree[node]);
        }
        let vertex = node - order;
        tree[node] = COLORED;
        while node > 1 {
            node /= 2;
            tree[node] = tree[2 * node].max(tree[2 * node + 1]);
        }
        let color = next_to.iter().position(|touched| !touched.contains(vertex)).unwrap_or(next_to.len());
        next_to.resize_with(next_to.len().max(color + 1), || BitSet::empty(order));
        coloring[vertex] = color as u32;
        graph.for_neighbors(vertex, |neighbor| {
            if !next_to[color].contains(neighbor) && tree[order + neighbor] != COLORED {
                next_to[color].insert(neighbor);
                let (mut node, priority) = (order + neighbor, tree[order + neighbor] + ONE_COLOR);
                while node > 0 && tree[node] < priority {
                    tree[node] = priority;
                    node /= 2;
                }
            }
        });
    }
    coloring
}

struct Dsatur;

impl Method for Dsatur {
    fn new(_: &Arc<Instance>, _: &Setup<'_>) -> Self {
        Self
    }

    fn run(&mut self, context: &mut Context<'_>) {
        context.turn.step(0);
        context.turn.charge(8 * context.graph.edges() as usize);
        context.succeed(&color(context.graph));
        context.turn.report(Report::Done);
    }
}
