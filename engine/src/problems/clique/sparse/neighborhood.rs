//! The neighbors of one vertex as bit masks, and the two kinds of rule that look at them.
//!
//! *Single-edge rules* (Gu and others 2021) remove a vertex that a neighbor can replace in any set without a loss. They
//! include domination.
//!
//! *Struction* (Ebenegger, Hammer and de Werra 1984; the extended form of Gellner and others 2021) supposes that the vertex
//! is in the set. It replaces the vertex and its neighbors by a clique, with one vertex for each independent set of
//! the neighbors that weighs more. Few such sets give the classic rules: with none the vertex is taken, and with one
//! it is folded.

use super::graph::{DynamicGraph, Weight};
use crate::simd::bits::ones;

/// One bit for each neighbor.
type Mask = u64;
pub(super) const MOST_NEIGHBORS: usize = Mask::BITS as usize;
/// One bit for each vertex that is two edges away. Struction is not tried with more.
type Outer = [u64; 4];
/// A vertex is passed over if its neighbors' degrees add up to more, since they include a hub. Chosen, not measured.
const MOST_ENTRIES: usize = 8192;
/// So many times the sets that may be kept are listed before the replaceable ones are dropped.
const SURPLUS: usize = 3;

struct Neighbor {
    vertex: u32,
    weight: Weight,
    /// The other neighbors that it is adjacent to.
    adjacent: Mask,
    outer: Outer,
}

#[derive(Clone, Copy)]
struct Choice {
    members: Mask,
    weight: Weight,
    outer: Outer,
}

#[derive(Default)]
pub(super) struct Neighborhood {
    center: u32,
    weight: Weight,
    /// From the heaviest down.
    neighbors: Vec<Neighbor>,
    outer: Vec<u32>,
    /// Each vertex's place among the neighbors or the outer vertices, if the vertex is at that place.
    places: Vec<u8>,
    choices: Vec<Choice>,
    nodes_left: usize,
}

fn outer_ones(outer: Outer) -> impl Iterator<Item = usize> {
    outer.into_iter().enumerate().flat_map(|(place, word)| ones(word).map(move |bit| 64 * place + bit))
}

impl Neighborhood {
    /// Looks at a vertex, and applies the single-edge rules. Says whether it is now ready for [`plan`](Self::plan): the
    /// vertex is within the limits, and nothing has changed.
    pub fn load(&mut self, graph: &mut DynamicGraph, center: u32) -> bool {
        let (weight, around) = (graph.weight(center), graph.neighbors(center));
        let (total, entries) = around.iter().fold((0, 0), |(total, entries), &other| {
            (total + graph.weight(other), entries + graph.neighbors(other).len())
        });
        graph.meter.charge(30 + 4 * around.len());
        if total <= weight {
            graph.take(center);
            return false;
        } else if around.len() > MOST_NEIGHBORS || entries > MOST_ENTRIES {
            return false;
        }
        graph.meter.charge(20 * around.len() + 3 * entries);
        (self.center, self.weight) = (center, weight);
        self.neighbors.clear();
        self.neighbors.extend(around.iter().map(|&vertex| Neighbor {
            vertex,
            weight: graph.weight(vertex),
            adjacent: 0,
            outer: [0; 4],
        }));
        self.neighbors.sort_unstable_by_key(|neighbor| (-neighbor.weight, neighbor.vertex));
        self.places.resize(self.places.len().max(graph.order()), 0);
        self.neighbors.iter().enumerate().for_each(|(place, own)| self.places[own.vertex as usize] = place as u8);
        for place in 0..self.neighbors.len() {
            let Neighbor { vertex, weight: own, .. } = self.neighbors[place];
            let (mut adjacent, mut common, mut all) = (0, 0, 0);
            for &other in graph.neighbors(vertex) {
                let (at, weight) = (self.places[other as usize] as usize % MOST_NEIGHBORS, graph.weight(other));
                let is_common = self.neighbors[at.min(self.neighbors.len() - 1)].vertex == other;
                adjacent |= Mask::from(is_common) << at;
                (common, all) = (common + weight * Weight::from(is_common), all + weight);
            }
            self.neighbors[place].adjacent = adjacent;
            if own >= all - common {
                graph.remove(center);
                return false;
            } else if weight >= total - common {
                graph.remove(vertex);
                return false;
            } else if weight >= total - own && adjacent != 0 {
                // A best set has one of the two, since the vertex outweighs all its other neighbors.
                ones(adjacent).for_each(|at| graph.remove(self.neighbors[at].vertex));
                return false;
            }
        }
        true
    }

    /// Lists the sets that a struction would add, and returns their number, unless it is above `most`.
    pub fn plan(&mut self, graph: &DynamicGraph, most: usize) -> Option<usize> {
        let nodes = 8 * SURPLUS * (most + 4);
        self.choices.clear();
        self.nodes_left = nodes;
        let is_listed = self.list(0, 0, Mask::MAX >> (MOST_NEIGHBORS - self.neighbors.len()), SURPLUS * most);
        graph.meter.charge(15 * (nodes - self.nodes_left));
        (is_listed && self.find_outer(graph)).then_some(())?;
        for choice in &mut self.choices {
            let add =
                |all: Outer, place: usize| std::array::from_fn(|word| all[word] | self.neighbors[place].outer[word]);
            choice.outer = ones(choice.members).fold([0; 4], add);
        }
        self.choices.sort_unstable_by_key(|choice| (-choice.weight, choice.members));
        // The single-edge rule among the new vertices, before they are made.
        let mut kept = 0;
        for place in 0..self.choices.len() {
            let choice = self.choices[place];
            let replaces = |heavier: &Choice| {
                let extra = outer_ones(std::array::from_fn(|word| heavier.outer[word] & !choice.outer[word]));
                let pay = |left: Weight, at: usize| Some(left - graph.weight(self.outer[at])).filter(|&left| left >= 0);
                { extra }.try_fold(heavier.weight - choice.weight, pay).is_some()
            };
            graph.meter.charge(30 + 10 * kept);
            if !self.choices[..kept].iter().any(replaces) {
                (self.choices[kept], kept) = (choice, kept + 1);
                (kept <= most).then_some(())?;
            }
        }
        self.choices.truncate(kept);
        Some(kept)
    }

    /// Adds the heavy sets that have `members` and some of the `open` neighbors. False if there are too many.
    fn list(&mut self, members: Mask, weight: Weight, open: Mask, most: usize) -> bool {
        let mut reach = ones(open).fold(weight, |sum, place| sum + self.neighbors[place].weight);
        for place in ones(open) {
            if reach <= self.weight {
                break;
            }
            let Neighbor { weight: own, adjacent, .. } = self.neighbors[place];
            let (members, weight, rest) = (members | 1 << place, weight + own, open & !adjacent & !1 << place);
            self.choices.extend((weight > self.weight).then_some(Choice { members, weight, outer: [0; 4] }));
            if self.nodes_left == 0 || self.choices.len() > most {
                return false;
            }
            self.nodes_left -= 1;
            if rest != 0 && !self.list(members, weight, rest, most) {
                return false;
            }
            reach -= own;
        }
        true
    }

    /// Numbers the outer neighbors of the vertices that are in some set. False if there are too many.
    fn find_outer(&mut self, graph: &DynamicGraph) -> bool {
        self.outer.clear();
        for place in ones(self.choices.iter().fold(0, |all, choice| all | choice.members)) {
            let (mut outer, around) = ([0; 4], graph.neighbors(self.neighbors[place].vertex));
            graph.meter.charge(6 * around.len());
            for &other in around {
                let mut at = self.places[other as usize] as usize;
                if other == self.center || self.neighbors.get(at).is_some_and(|neighbor| neighbor.vertex == other) {
                    continue;
                }
                if self.outer.get(at) != Some(&other) {
                    at = self.outer.len();
                    let Ok(byte) = at.try_into() else { return false };
                    self.places[other as usize] = byte;
                    self.outer.push(other);
                }
                outer[at / 64] |= 1 << (at % 64);
            }
            self.neighbors[place].outer = outer;
        }
        true
    }

    /// Makes the struction that was just planned.
    pub fn apply(&self, graph: &mut DynamicGraph) {
        let first = graph.order() as u32;
        graph.take_unless(self.center, self.choices.len());
        for (choice, vertex) in self.choices.iter().zip(first..) {
            let count: u32 = choice.outer.iter().map(|word| word.count_ones()).sum();
            let mut neighbors = Vec::with_capacity(count as usize + self.choices.len() + 1);
            neighbors.extend(outer_ones(choice.outer).map(|at| self.outer[at]));
            neighbors.sort_unstable();
            neighbors.extend(first..vertex);
            graph.add(choice.weight - self.weight, neighbors, ones(choice.members).map(|at| self.neighbors[at].vertex));
        }
    }
}
