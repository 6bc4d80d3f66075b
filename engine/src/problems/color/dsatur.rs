//! DSATUR (Brélaz 1979): the next vertex is one whose neighbors already show the most colors, and it
//! gets the lowest color that they leave. Departure: ties go to the highest degree in the whole graph,
//! not in its uncolored part, so that a vertex's priority only ever rises.

use std::sync::Arc;

use super::Instance;
use super::method::{Context, Entry, Method, start};
use crate::contract::{Interrupt, Report, Setup, StrategyInfo};
use crate::graph::{Adjacency, coloring};
use crate::simd::{BitSet, bits};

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
    color_until(graph, Interrupt::default())
}

/// When interrupted, it colors the vertices that are left by first fit.
pub fn color_until(graph: &Adjacency, interrupt: Interrupt<'_>) -> Vec<u32> {
    let mut interrupt = interrupt.paced();
    color_while(graph, |work| !interrupt.is_due_before(work))
}

/// `goes_on` is asked before each piece of work, and told its size.
fn color_while(graph: &Adjacency, mut goes_on: impl FnMut(usize) -> bool) -> Vec<u32> {
    const COLORED: u64 = 0;
    const ONE_COLOR: u64 = 1 << 32;
    let order = graph.order();
    let mut coloring = vec![coloring::NONE; order];
    if !goes_on(order) {
        return first_fit(graph, coloring, &[]);
    }
    // A tournament tree: the priorities are its leaves, from `order` on, and each node holds its children's maximum.
    let mut tree = vec![COLORED; order];
    tree.extend(graph.degrees().iter().map(|&degree| u64::from(degree) + 1));
    (1..order).rev().for_each(|node| tree[node] = tree[2 * node].max(tree[2 * node + 1]));
    let mut next_to: Vec<BitSet> = Vec::new();
    for _ in 0..order {
        let mut node = 1;
        while node < order {
            node = 2 * node + usize::from(tree[2 * node] != tree[node]);
        }
        let vertex = node - order;
        if !goes_on(100 + next_to.len() + 4 * graph.degrees()[vertex] as usize) {
            return first_fit(graph, coloring, &next_to);
        }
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

/// Gives each vertex without a color, ascending, the lowest that its neighbors leave. `next_to` has, for each color
/// so far, those of them with a neighbor of that color.
fn first_fit(graph: &Adjacency, mut colors: Vec<u32>, next_to: &[BitSet]) -> Vec<u32> {
    let uncolored: Vec<u32> =
        (0..colors.len() as u32).filter(|&vertex| colors[vertex as usize] == coloring::NONE).collect();
    let Some(matrix) = graph.built_matrix() else {
        let mut last_seen_by = Vec::new();
        for vertex in uncolored.into_iter().map(|vertex| vertex as usize) {
            colors[vertex] = coloring::first_free(graph, &colors, vertex, &mut last_seen_by);
        }
        return colors;
    };
    // Filling one class after the other gives the same colors, and reads a word of neighbors at a time.
    let (mut left, mut color) = (BitSet::of(graph.order(), &uncolored), 0);
    while bits::count(&left) > 0 {
        let mut free = left.clone();
        next_to.get(color).into_iter().for_each(|touched| free.subtract(touched));
        let mut next = bits::iter(&free).next();
        while let Some(vertex) = next {
            colors[vertex] = color as u32;
            left.remove(vertex);
            free.remove(vertex);
            free.subtract(matrix.row(vertex));
            next = bits::iter(&free).next();
        }
        color += 1;
    }
    colors
}

/// It colors the graph as it starts, since only there can it be interrupted.
struct Dsatur(Vec<u32>);

impl Method for Dsatur {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self(color_until(&instance.graph, setup.interrupt))
    }

    fn run(&mut self, context: &mut Context<'_>) {
        context.turn.step(0);
        context.turn.charge(8 * context.graph.edges() as usize);
        context.succeed(&self.0);
        context.turn.report(Report::Done);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::{Lists, samples};

    #[test]
    fn an_interrupt_at_any_vertex_leaves_a_valid_coloring_that_is_the_same_in_both_shapes() {
        for seed in 0..10 {
            let (order, sample) = (70, samples::random(70, 0.05 + 0.09 * seed as f64, seed));
            let rows =
                Lists::from_rows(order, |vertex, row| sample.for_neighbors(vertex, |other| row.push(other as u32)));
            let shapes = [Adjacency::from_lists(rows), sample.complement().complement()];
            let mut plain: Vec<u32> = Vec::new();
            for vertex in 0..order {
                let is_free =
                    |&color: &u32| (0..vertex).all(|other| plain[other] != color || !sample.has_edge(vertex, other));
                plain.push((0..order as u32).find(is_free).unwrap());
            }
            for pieces in 0..=order + 1 {
                let [by_lists, by_rows] = shapes.each_ref().map(|graph| {
                    let mut left = 0..pieces;
                    color_while(graph, |_| left.next().is_some())
                });
                assert!(coloring::is_valid(&sample, &by_lists) && by_lists == by_rows, "{seed} {pieces}");
                assert!(pieces > 1 || by_lists == plain);
                assert!(pieces <= order || by_lists == color(&sample));
            }
        }
    }
}
