//! A partition into cliques that follows the best coloring, for the bound.
//!
//! The bound meets a sum when each clique has exactly the first colors. A clique has at most one vertex of a class, so
//! the best way to deal a class out to the cliques is a bipartite matching, in which the largest cliques choose first.
//! The classes are dealt from the smallest up, and then random ones are taken back and dealt again. A step is one deal.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::contract::{Elite, Report, Score, Setup, Strategy, StrategyInfo, Turn};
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

/// Beyond this many edges, one deal would hold a turn up.
pub const MOST_EDGES: u64 = 1 << 20;
/// The range of the deals for each class before a fresh start.
const DEALS: [f64; 2] = [5.0, 50.0];
const NONE: u32 = u32::MAX;

pub struct Matching {
    graph: Arc<Adjacency>,
    random: Random,
    guide: Elite,
    classes: Vec<Vec<u32>>,
    deals: usize,
    length: usize,
    cliques: Cliques,
    best: Score,
}

impl Matching {
    pub fn new(graph: Arc<Adjacency>, guide: &Elite, setup: Setup<'_>) -> Self {
        let (random, guide, cliques) = (setup.random, guide.clone(), Cliques::new(0));
        Self { graph, random, guide, classes: Vec::new(), deals: 0, length: 0, cliques, best: 0 }
    }
}

impl Strategy for Matching {
    fn advance(&mut self, turn: &mut Turn) {
        let graph = self.graph.lists();
        while turn.running() {
            if self.deals == self.length {
                self.classes = coloring::classes(&coloring::normalized(&self.guide.solution));
                self.cliques = Cliques::new(graph.order());
                (self.deals, self.length) = (0, self.classes.len() * self.random.between(DEALS) as usize);
                turn.charge(30 * graph.order());
            }
            self.deals += 1;
            let count = self.classes.len();
            let class = count.checked_sub(self.deals).unwrap_or_else(|| self.random.below(count));
            turn.step(self.cliques.deal(graph, &self.classes[class], &mut self.random) as u32);
            if self.deals >= count && self.cliques.worth > self.best && self.cliques.are_cliques(graph) {
                self.best = Objective::Cliques.score(&self.cliques.clique_of);
                turn.charge(20 * graph.order() + 2 * self.graph.edges() as usize);
                turn.report(Report::Bound(-self.best));
            }
        }
    }

    fn retarget(&mut self, best: &Elite) {
        self.guide = best.clone();
    }
}

pub struct Cliques {
    pub clique_of: Vec<u32>,
    /// The bound that they give.
    pub worth: Score,
    sizes: Vec<u32>,
    empty: Vec<u32>,
    /// Zeros, but while one vertex's neighbors in each clique are counted.
    counts: Vec<u32>,
}

impl Cliques {
    pub fn new(order: usize) -> Self {
        let (clique_of, empty) = (vec![NONE; order], (0..order as u32).collect());
        Self { clique_of, worth: 0, sizes: vec![0; order], empty, counts: vec![0; order] }
    }

    fn are_cliques(&self, graph: &Lists) -> bool {
        self.clique_of.iter().enumerate().all(|(vertex, &own)| {
            let mates = graph.of(vertex).iter().filter(|&&neighbor| self.clique_of[neighbor as usize] == own);
            mates.count() as u32 + 1 == self.sizes[own as usize]
        })
    }

    /// Takes an independent set out of the cliques, deals it out as well as can be, and returns the work.
    pub fn deal(&mut self, graph: &Lists, class: &[u32], random: &mut Random) -> usize {
        for &vertex in class {
            let own = std::mem::replace(&mut self.clique_of[vertex as usize], NONE);
            if let Some(size) = self.sizes.get_mut(own as usize) {
                self.worth -= Score::from(*size);
                *size -= 1;
                self.empty.extend((*size == 0).then_some(own));
            }
        }
        let mut offers = self.offers(graph, class);
        random.shuffle(&mut offers);
        offers.sort_by_key(|&(clique, _)| clique);
        let mut takers: Vec<_> = offers.chunk_by(|a, b| a.0 == b.0).collect();
        random.shuffle(&mut takers);
        takers.sort_by_key(|offers| Reverse(self.sizes[offers[0].0 as usize]));
        let (owners, looks) = match_in_order(&takers, class.len());
        for (&vertex, owner) in class.iter().zip(owners) {
            let clique = owner.map(|taker| takers[taker][0].0).or_else(|| self.empty.pop());
            let clique = clique.expect("there are as many cliques as vertices");
            self.clique_of[vertex as usize] = clique;
            self.sizes[clique as usize] += 1;
            self.worth += Score::from(self.sizes[clique as usize]);
        }
        let edges: usize = class.iter().map(|&vertex| graph.of(vertex as usize).len()).sum();
        200 + 20 * class.len() + 5 * edges + 60 * offers.len() + 4 * looks
    }

    /// The pairs of a clique and the place in `class` of a vertex that could join it.
    fn offers(&mut self, graph: &Lists, class: &[u32]) -> Vec<(u32, usize)> {
        let mut offers = Vec::new();
        for (place, &vertex) in class.iter().enumerate() {
            let near = graph.of(vertex as usize).iter().map(|&neighbor| self.clique_of[neighbor as usize]);
            for clique in near.clone().filter(|&clique| clique != NONE) {
                self.counts[clique as usize] += 1;
                offers.extend((self.counts[clique as usize] == self.sizes[clique as usize]).then_some((clique, place)));
            }
            near.filter(|&clique| clique != NONE).for_each(|clique| self.counts[clique as usize] = 0);
        }
        offers
    }
}

/// Gives each taker in turn one of its places, if an augmenting path allows. Returns each place's taker, and the work.
fn match_in_order(takers: &[&[(u32, usize)]], places: usize) -> (Vec<Option<usize>>, usize) {
    let (mut owners, mut held, mut looks) = (vec![None; places], vec![None; takers.len()], 0);
    // The marks of a search that fails stay, since no later path can get out of what it has reached.
    let mut wanted_by: Vec<Option<usize>> = vec![None; places];
    for first in 0..takers.len() {
        let (mut reached, mut followed, mut next) = (Vec::new(), 0, Some(first));
        while let Some(taker) = next {
            looks += 1 + takers[taker].len();
            for &(_, place) in takers[taker] {
                if wanted_by[place].is_none() {
                    wanted_by[place] = Some(taker);
                    reached.push(place);
                }
            }
            next = reached.get(followed).and_then(|&place| owners[place]);
            followed += usize::from(next.is_some());
        }
        let mut free = reached.get(followed).copied();
        if free.is_some() {
            while let Some((place, taker)) = free.and_then(|place| Some((place, wanted_by[place]?))) {
                owners[place] = Some(taker);
                free = held[taker].replace(place);
            }
            reached.iter().for_each(|&place| wanted_by[place] = None);
        }
    }
    (owners, looks)
}
