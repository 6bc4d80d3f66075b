//! The heaviest clique, by branch and bound with a greedy coloring of the candidates (San Segundo and others 2011).

use std::ops::Add;

use super::Effort;
use super::rows::Rows;
use crate::contract::Score;
use crate::graph::Adjacency;
use crate::simd::Words;

struct Search<'a, 'b, const W: usize, T, F> {
    rows: &'a [Words<W>],
    weight: F,
    effort: &'a mut Effort<'b>,
    /// The branches of the open nodes, each with a bound on the cliques that it and those before it lead to.
    branches: Vec<(usize, T)>,
    best: (Words<W>, T),
}

/// A heaviest clique, or independent set, without the `excluded` vertices. No other weight is negative. It is ascending.
pub fn heaviest_set(
    graph: &Adjacency,
    is_clique: bool,
    weights: Option<&[Score]>,
    excluded: &[u32],
    effort: &mut Effort<'_>,
) -> Option<Vec<u32>> {
    let solve = match graph.order() {
        ..=64 => solve::<1>,
        65..=128 => solve::<2>,
        // Where most pairs may be chosen together, the work would not be enough.
        129..=256 if is_clique == (graph.density() < 0.5) => solve::<4>,
        _ => return None,
    };
    solve(graph, is_clique, weights, excluded, effort)
}

fn solve<const W: usize>(
    graph: &Adjacency,
    is_clique: bool,
    weights: Option<&[Score]>,
    excluded: &[u32],
    effort: &mut Effort<'_>,
) -> Option<Vec<u32>> {
    let graph = Rows::<W>::new(graph, !is_clique, excluded);
    let clique = match weights {
        Some(weights) => heaviest(&graph, |vertex| weights[graph.inputs[vertex] as usize], effort),
        None => largest(&graph, effort),
    };
    let mut members = Vec::new();
    clique?.for_each(|vertex| members.push(graph.inputs[vertex]));
    members.sort_unstable();
    Some(members)
}

pub(super) fn largest<const W: usize>(graph: &Rows<W>, effort: &mut Effort<'_>) -> Option<Words<W>> {
    heaviest(graph, |_| 1_u32, effort)
}

fn heaviest<const W: usize, T: Copy + Ord + Default + Add<Output = T>>(
    graph: &Rows<W>,
    weight: impl Fn(usize) -> T,
    effort: &mut Effort<'_>,
) -> Option<Words<W>> {
    let (rows, branches) = (&graph.rows[..], Vec::with_capacity(2 * graph.rows.len()));
    let mut search = Search { rows, weight, effort, branches, best: (Words::EMPTY, T::default()) };
    search.complete(Words::EMPTY, T::default(), graph.all());
    search.expand(Words::EMPTY, T::default(), graph.all())?;
    Some(search.best.0)
}

impl<const W: usize, T: Copy + Ord + Default + Add<Output = T>, F: Fn(usize) -> T> Search<'_, '_, W, T, F> {
    /// Makes the clique the best one, with every candidate that still fits.
    fn complete(&mut self, mut clique: Words<W>, mut weight: T, mut candidates: Words<W>) {
        while !candidates.is_empty() {
            let vertex = candidates.first();
            clique.flip(vertex);
            (weight, candidates) = (weight + (self.weight)(vertex), candidates.and(self.rows[vertex]));
        }
        self.best = (clique, weight);
        self.effort.note_best();
    }

    fn expand(&mut self, clique: Words<W>, weight: T, mut candidates: Words<W>) -> Option<()> {
        let (first, mut uncolored, mut bound, mut colored) = (self.branches.len(), candidates, weight, 0);
        while !uncolored.is_empty() {
            let (mut free, mut heaviest) = (uncolored, T::default());
            while !free.is_empty() {
                let vertex = free.first();
                free.flip(vertex);
                uncolored.flip(vertex);
                (free, heaviest) = (free.without(self.rows[vertex]), heaviest.max((self.weight)(vertex)));
                colored += 1;
                if bound + heaviest > self.best.1 {
                    self.branches.push((vertex, bound + heaviest));
                }
            }
            bound = bound + heaviest;
        }
        self.effort.step(30 + colored * (4 + 3 * W))?;
        for place in (first..self.branches.len()).rev() {
            let (vertex, bound) = self.branches[place];
            if bound <= self.best.1 {
                break;
            }
            let (mut larger, heavier, rest) =
                (clique, weight + (self.weight)(vertex), candidates.and(self.rows[vertex]));
            larger.flip(vertex);
            if heavier > self.best.1 {
                self.complete(larger, heavier, rest);
            }
            self.expand(larger, heavier, rest)?;
            candidates.flip(vertex);
        }
        self.branches.truncate(first);
        Some(())
    }
}
