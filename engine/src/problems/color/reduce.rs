//! The part of a graph that decides how many colors it needs, given that it needs at least so many.
//!
//! Three rules remove vertices that can be colored afterwards without a new color: one that has fewer neighbors than
//! those colors, one whose neighbors all have some other vertex in common, and a component that DSATUR colors with them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::dsatur;
use crate::contract::Message;
use crate::contract::{Interrupt, ReductionBudget};
use crate::graph::coloring;
use crate::graph::{Adjacency, shed};
use crate::simd::{BitSet, bits};

/// How a removed vertex gets its color.
#[derive(Clone, Copy, Serialize, Deserialize)]
enum Restoration {
    FirstFree,
    Like(u32),
    Fixed(u32),
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Reduction {
    /// Ascending.
    pub kept: Arc<[u32]>,
    removed: Vec<(u32, Restoration)>,
}

impl Message for Reduction {}

impl Reduction {
    /// The graph needs at least `least` colors.
    pub fn of(graph: &Adjacency, least: usize, budget: ReductionBudget<'_>) -> Self {
        let interrupt = budget.interrupt().unless_small(graph.order());
        Self::until(graph, least, budget, interrupt)
    }

    /// The budget is only for the second rule. The other two save more time than they take, and go on until `interrupt`.
    pub fn until(graph: &Adjacency, least: usize, mut budget: ReductionBudget<'_>, interrupt: Interrupt<'_>) -> Self {
        let (mut alive, mut removed) = (BitSet::full(graph.order()), Vec::new());
        loop {
            shed(
                graph,
                &mut alive,
                |_| 1,
                least + 1,
                interrupt,
                |vertex| removed.push((vertex, Restoration::FirstFree)),
            );
            let (before, left) = (removed.len(), graph.order() - removed.len());
            for vertex in alive.clone().vertices() {
                if budget.lasts()
                    && let Some(other) = dominator(graph, &alive, vertex as usize, &mut budget)
                {
                    alive.remove(vertex as usize);
                    removed.push((vertex, Restoration::Like(other as u32)));
                    budget.earn(1);
                }
            }
            if removed.len() <= before + left / 1000 || interrupt.is_due() {
                break;
            }
        }
        let components = if interrupt.is_due() { Vec::new() } else { graph.components(&alive) };
        let mut paced = interrupt.paced();
        for component in components.iter().filter(|_| components.len() > 1) {
            if paced.is_due_before(1000 * component.len()) {
                break;
            }
            let colors = dsatur::color_until(&graph.induced(component), interrupt.unless_small(component.len()));
            if coloring::count(&colors) <= least {
                component.iter().for_each(|&vertex| alive.remove(vertex as usize));
                removed.extend(component.iter().copied().zip(colors.into_iter().map(Restoration::Fixed)));
            }
        }
        Self { kept: alive.vertices().collect(), removed }
    }

    pub fn kernel(&self, graph: &Arc<Adjacency>) -> Arc<Adjacency> {
        if self.removed.is_empty() { graph.clone() } else { Arc::new(graph.induced(&self.kept)) }
    }

    /// The whole graph's coloring for one of the kept vertices. It has their colors or `least`, whichever is more.
    pub fn lift(&self, graph: &Adjacency, coloring: &[u32]) -> Vec<u32> {
        let mut colors = vec![coloring::NONE; graph.order()];
        self.kept.iter().zip(coloring).for_each(|(&vertex, &color)| colors[vertex as usize] = color);
        let mut last_seen_by = Vec::new();
        for &(vertex, restoration) in self.removed.iter().rev() {
            colors[vertex as usize] = match restoration {
                Restoration::FirstFree => coloring::first_free(graph, &colors, vertex as usize, &mut last_seen_by),
                Restoration::Like(other) => colors[other as usize],
                Restoration::Fixed(color) => color,
            };
        }
        colors
    }

    pub fn lower(&self, coloring: &[u32]) -> Vec<u32> {
        let colors: Vec<u32> = self.kept.iter().map(|&vertex| coloring[vertex as usize]).collect();
        coloring::normalized(&colors)
    }
}

/// Another vertex that is adjacent to all the neighbors of this one, and so not to itself.
fn dominator(graph: &Adjacency, alive: &BitSet, vertex: usize, budget: &mut ReductionBudget<'_>) -> Option<usize> {
    if let Some(matrix) = graph.built_matrix() {
        let mut common = alive.clone();
        common.remove(vertex);
        for neighbor in bits::iter(matrix.row(vertex)).filter(|&neighbor| alive.contains(neighbor)) {
            common.intersect(matrix.row(neighbor));
            budget.spend(10 + 4 * common.len());
            bits::iter(&common).next()?;
        }
        return bits::iter(&common).next();
    }
    let is_alive = |other: &usize| alive.contains(*other);
    let neighbors = |vertex| graph.lists().of(vertex).iter().map(|&neighbor| neighbor as usize).filter(is_alive);
    let degree = |&vertex: &usize| graph.degrees()[vertex] as usize;
    let rarest = neighbors(vertex).min_by_key(degree)?;
    budget.spend(2 * degree(&vertex) + 40 * degree(&rarest));
    neighbors(rarest)
        .find(|&other| other != vertex && neighbors(vertex).all(|neighbor| graph.has_edge(neighbor, other)))
}
