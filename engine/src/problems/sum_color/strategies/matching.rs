//! A partition into cliques that follows the best coloring, for the bound.
//!
//! The bound meets a sum when each clique has exactly the first colors. A clique has at most one vertex of a class, so
//! the best way to assign a class to the cliques is a bipartite matching, in which the largest cliques choose first.
//! The classes are assigned from the smallest up, and then random ones are taken back and assigned again. A step is one matching.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::contract::{Basis, Elite, Report, Score, Setup, Strategy, StrategyInfo, Turn};
use crate::graph::coloring;
use crate::graph::{Adjacency, Lists};
use crate::problems::sum_color::objective::Objective;
use crate::util::Random;

pub const SPEC: StrategyInfo = StrategyInfo {
    name: "clique-matching",
    summary: "Matches the classes of the best coloring into cliques, which bound the sum",
    source: "after Moukrim, Sghiouer, Lucet and Li 2010",
    params: &[],
    elites_wanted: 0,
};

/// Beyond this many edges, one matching would make a turn too long. Chosen, not measured.
pub const MOST_EDGES: u64 = 1 << 20;
/// The range of the steps for each class before a fresh start. Chosen, not measured.
const STEPS_FOR_A_CLASS: [f64; 2] = [5.0, 50.0];
const NONE: u32 = u32::MAX;

pub struct Matching {
    graph: Arc<Adjacency>,
    random: Random,
    coloring: Elite,
    classes: Vec<Vec<u32>>,
    steps: usize,
    length: usize,
    cliques: Cliques,
    best: Score,
}

impl Matching {
    pub fn new(graph: Arc<Adjacency>, coloring: &Elite, setup: Setup<'_>) -> Self {
        let (random, coloring, cliques) = (setup.random, coloring.clone(), Cliques::new(0));
        Self { graph, random, coloring, classes: Vec::new(), steps: 0, length: 0, cliques, best: 0 }
    }
}

impl Strategy for Matching {
    fn advance(&mut self, turn: &mut Turn) {
        let graph = self.graph.lists();
        while turn.running() {
            if self.steps == self.length {
                self.classes = coloring::classes(&coloring::normalized(&self.coloring.solution));
                self.cliques = Cliques::new(graph.order());
                (self.steps, self.length) = (0, self.classes.len() * self.random.between(STEPS_FOR_A_CLASS) as usize);
                turn.charge(30 * graph.order());
            }
            self.steps += 1;
            let count = self.classes.len();
            let class = count.checked_sub(self.steps).unwrap_or_else(|| self.random.below(count));
            turn.step(self.cliques.reassign(graph, &self.classes[class], &mut self.random) as u32);
            if self.steps >= count && self.cliques.bound > self.best && self.cliques.are_cliques(graph) {
                self.best = Objective::Cliques.score(&self.cliques.clique_of);
                debug_assert_eq!(self.best, self.cliques.bound);
                turn.charge(20 * graph.order() + 2 * self.graph.edges() as usize);
                turn.report(Report::Bound(-self.best, Basis::Partition));
            }
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.coloring = best.clone();
    }
}

pub struct Cliques {
    pub clique_of: Vec<u32>,
    /// The bound that they give.
    pub bound: Score,
    sizes: Vec<u32>,
    empty: Vec<u32>,
    /// Zeros, but while one vertex's neighbors in each clique are counted.
    counts: Vec<u32>,
}

impl Cliques {
    pub fn new(order: usize) -> Self {
        let (clique_of, empty) = (vec![NONE; order], (0..order as u32).collect());
        Self { clique_of, bound: 0, sizes: vec![0; order], empty, counts: vec![0; order] }
    }

    fn are_cliques(&self, graph: &Lists) -> bool {
        self.clique_of.iter().enumerate().all(|(vertex, &own)| {
            let mates = graph.of(vertex).iter().filter(|&&neighbor| self.clique_of[neighbor as usize] == own);
            mates.count() as u32 + 1 == self.sizes[own as usize]
        })
    }

    /// Takes an independent set out of the cliques, assigns it as well as can be, and returns the work.
    pub fn reassign(&mut self, graph: &Lists, class: &[u32], random: &mut Random) -> usize {
        for &vertex in class {
            let own = std::mem::replace(&mut self.clique_of[vertex as usize], NONE);
            if let Some(size) = self.sizes.get_mut(own as usize) {
                self.bound -= Score::from(*size);
                *size -= 1;
                self.empty.extend((*size == 0).then_some(own));
            }
        }
        let mut pairs = self.pairs(graph, class);
        random.shuffle(&mut pairs);
        pairs.sort_by_key(|&(clique, _)| clique);
        let mut by_clique: Vec<_> = pairs.chunk_by(|a, b| a.0 == b.0).collect();
        random.shuffle(&mut by_clique);
        by_clique.sort_by_key(|pairs| Reverse(self.sizes[pairs[0].0 as usize]));
        let (mates, visits) = match_in_order(&by_clique, class.len());
        for (&vertex, mate) in class.iter().zip(mates) {
            let clique = mate.map(|row| by_clique[row][0].0).or_else(|| self.empty.pop());
            let clique = clique.expect("there are as many cliques as vertices");
            self.clique_of[vertex as usize] = clique;
            self.sizes[clique as usize] += 1;
            self.bound += Score::from(self.sizes[clique as usize]);
        }
        let edges: usize = class.iter().map(|&vertex| graph.of(vertex as usize).len()).sum();
        200 + 20 * class.len() + 5 * edges + 60 * pairs.len() + 4 * visits
    }

    /// The pairs of a clique and the place in `class` of a vertex that could join it.
    fn pairs(&mut self, graph: &Lists, class: &[u32]) -> Vec<(u32, usize)> {
        let mut pairs = Vec::new();
        for (place, &vertex) in class.iter().enumerate() {
            let near = graph.of(vertex as usize).iter().map(|&neighbor| self.clique_of[neighbor as usize]);
            for clique in near.clone().filter(|&clique| clique != NONE) {
                self.counts[clique as usize] += 1;
                pairs.extend((self.counts[clique as usize] == self.sizes[clique as usize]).then_some((clique, place)));
            }
            near.filter(|&clique| clique != NONE).for_each(|clique| self.counts[clique as usize] = 0);
        }
        pairs
    }
}

/// Matches each clique in turn with a vertex, by its place in the class, if an augmenting path allows. Returns each
/// place's clique, and the work.
fn match_in_order(by_clique: &[&[(u32, usize)]], places: usize) -> (Vec<Option<usize>>, usize) {
    let (mut mates, mut matched, mut visits) = (vec![None; places], vec![None; by_clique.len()], 0);
    // The marks of a search that fails stay, since no later path can get out of what it has reached.
    let mut reached_from: Vec<Option<usize>> = vec![None; places];
    for first in 0..by_clique.len() {
        let (mut reached, mut followed, mut next) = (Vec::new(), 0, Some(first));
        while let Some(row) = next {
            visits += 1 + by_clique[row].len();
            for &(_, place) in by_clique[row] {
                if reached_from[place].is_none() {
                    reached_from[place] = Some(row);
                    reached.push(place);
                }
            }
            next = reached.get(followed).and_then(|&place| mates[place]);
            followed += usize::from(next.is_some());
        }
        let mut free = reached.get(followed).copied();
        if free.is_some() {
            while let Some((place, row)) = free.and_then(|place| Some((place, reached_from[place]?))) {
                mates[place] = Some(row);
                free = matched[row].replace(place);
            }
            reached.iter().for_each(|&place| reached_from[place] = None);
        }
    }
    (mates, visits)
}
