//! The nodes with too many candidates for a frame, and the way from the problem's graph to a frame.

use super::frame::Frame;
use crate::contract::Score;
use crate::plans::proof::Subtree;
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{BitSet, bits};

pub(super) struct WideNode {
    /// What is left of the node. Its pivots are its last candidates.
    pub rest: Subtree,
    /// In a sparse graph, its candidates as a set.
    members: Option<BitSet>,
}

impl WideNode {
    pub fn new(problem: &CliqueProblem, mut rest: Subtree) -> Self {
        if rest.pivots.is_empty() {
            rest.pivots.clone_from(&rest.candidates);
        }
        let pivots = BitSet::of(problem.order(), &rest.pivots);
        rest.candidates.retain(|&vertex| !pivots.contains(vertex as usize));
        rest.candidates.extend(&rest.pivots);
        Self { members: problem.sparse.as_ref().map(|sparse| BitSet::of(sparse.graph.order(), &rest.candidates)), rest }
    }

    /// The branch that chooses the candidate at this place, with the candidates before it.
    pub fn branch(&self, problem: &CliqueProblem, place: usize, floor: Score, work: &mut usize) -> Subtree {
        let (vertex, mut ceiling) = (self.rest.candidates[place] as usize, self.rest.ceiling);
        let mut candidates = Vec::new();
        if let (Some(sparse), Some(members)) = (&problem.sparse, &self.members) {
            // The cores that cannot beat the floor are left out, however the floor has risen.
            ceiling = ceiling.min(sparse.ceilings[vertex]);
            if ceiling > floor {
                let is_last = place + 1 == self.rest.candidates.len();
                sparse.graph.for_neighbors(vertex, |neighbor| {
                    let is_before = is_last || sparse.ranks[neighbor] < sparse.ranks[vertex];
                    let fits = members.contains(neighbor) && is_before && sparse.ceilings[neighbor] > floor;
                    candidates.extend(fits.then_some(neighbor as u32));
                });
                *work += 2 * sparse.graph.degrees()[vertex] as usize;
            }
        } else {
            let before = self.rest.candidates[..place].iter();
            candidates.extend(before.filter(|&&other| !problem.conflicts.has_edge(vertex, other as usize)));
            *work += 2 * place;
        }
        let chosen = [self.rest.chosen.as_slice(), &[vertex as u32]].concat();
        ceiling = ceiling.min(problem.score(&chosen) + problem.score(&candidates));
        *work += 60;
        Subtree { chosen, colors: Vec::new(), pivots: Vec::new(), candidates, ceiling }
    }

    /// Removes the last candidate, whose branch has been taken.
    pub fn drop_last(&mut self) {
        let vertex = self.rest.candidates.pop().expect("a pivot is a candidate");
        self.members.iter_mut().for_each(|members| members.remove(vertex as usize));
        self.rest.pivots.pop();
    }
}

/// Fills a frame with these candidates in this order, and returns the work. `places` is kept from call to call.
pub(super) fn load(frame: &mut Frame, problem: &CliqueProblem, candidates: &[u32], places: &mut Vec<u16>) -> usize {
    frame.vertices.extend_from_slice(candidates);
    frame.weights.extend(candidates.iter().filter_map(|&vertex| Some(problem.all_weights()?[vertex as usize])));
    let Some(sparse) = &problem.sparse else {
        let chosen = problem.conflicts.matrix().select(candidates);
        for vertex in 0..candidates.len() {
            frame.row_mut(vertex).iter_mut().zip(bits::words(chosen.row(vertex))).for_each(|(own, word)| *own = *word);
        }
        return 200 + candidates.len().div_ceil(64) * (6 * problem.conflicts.order() + 2 * candidates.len());
    };
    // Every pair conflicts, until an edge is seen from its end with the higher number: those lists are short.
    const ABSENT: u16 = u16::MAX;
    places.resize(sparse.graph.order(), ABSENT);
    let flip = |row: &mut [u64], place: usize| row[place / 64] ^= 1 << (place % 64);
    for (place, &vertex) in candidates.iter().enumerate() {
        places[vertex as usize] = place as u16;
        frame.row_mut(place).fill(u64::MAX);
        flip(frame.row_mut(place), place);
    }
    let mut work = 100;
    for (place, &vertex) in candidates.iter().enumerate() {
        for &neighbor in sparse.graph.lists().of(vertex as usize).iter().take_while(|&&neighbor| neighbor < vertex) {
            let other = places[neighbor as usize];
            if other != ABSENT {
                flip(frame.row_mut(place), other.into());
                flip(frame.row_mut(other.into()), place);
            }
            work += 3;
        }
    }
    candidates.iter().for_each(|&vertex| places[vertex as usize] = ABSENT);
    work + 20 * candidates.len()
}
