//! What the plans know, in the form in which a checkpoint stores it. Later releases must read these fields: add to
//! them, and change none.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};

use super::{Elite, Score, Work};
use crate::plans::proof::Subtree;

/// Each plan takes out what is its own when a run resumes, and puts it back when the run is saved.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct SavedState {
    pub pools: BTreeMap<String, SavedPool>,
    pub extractions: BTreeMap<String, SavedExtraction>,
    /// Every solution that beats the best one is in one of these, unless there is no list.
    pub subtrees: Option<Vec<Subtree>>,
    /// For a coloring, the clique that bounds it.
    pub clique: Vec<u32>,
    /// Figures that only steer the effort.
    #[serde(skip)]
    pub statistics: BTreeMap<String, f64>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SavedPool {
    /// Colorings give the color of each of these. Sets have no such list.
    pub vertices: Option<Vec<u32>>,
    /// The best valid solution, where that is not the run's own.
    pub best: Option<Vec<u32>>,
    pub members: Vec<Member>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Member {
    pub solution: Vec<u32>,
    /// For a coloring that may have conflicts: its colors, and minus their number.
    pub size: usize,
    pub score: Score,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SavedExtraction {
    /// All that have been harvested, and the disjoint ones that the round has taken.
    pub sets: Vec<Vec<u32>>,
    pub taken: Vec<Vec<u32>>,
    /// The round goes on with the sets below this size, or else with the rest of the graph.
    pub below: Option<u64>,
    pub round: u32,
    pub expansions: usize,
    /// The round's work, what is left of it, and how much of that is for extraction.
    pub work: [Work; 3],
}

impl From<&Elite> for Member {
    fn from(elite: &Elite) -> Self {
        Self { solution: elite.solution.to_vec(), size: elite.size, score: elite.score }
    }
}

impl SavedPool {
    /// The best solution and the members. Colorings come as those of `vertices`, if they have all of them.
    pub fn unpack(self, vertices: &[u32]) -> (Option<Vec<u32>>, Vec<Elite>) {
        let places = self.vertices.map(|own| {
            let place_of: HashMap<u32, usize> = own.into_iter().zip(0..).collect();
            vertices.iter().map(|vertex| place_of.get(vertex).copied()).collect::<Option<Vec<_>>>()
        });
        let fitted = |solution: Vec<u32>| match &places {
            None => Some(solution),
            Some(places) => places.as_ref()?.iter().map(|&place| solution.get(place).copied()).collect(),
        };
        let elite = |member: Member| Some(Elite::new(fitted(member.solution)?, member.score, member.size));
        (self.best.and_then(fitted), self.members.into_iter().filter_map(elite).collect())
    }
}

impl SavedState {
    /// Takes a statistic out.
    pub fn figure(&mut self, name: &str) -> Option<f64> {
        self.statistics.remove(name).filter(|figure| figure.is_finite())
    }

    /// Gives the vertices other numbers. One without a number is one that no better solution depends on.
    pub fn renumber(&mut self, number: impl Fn(u32) -> Option<u32>) {
        let renumber = |set: &mut Vec<u32>| *set = set.iter().filter_map(|&vertex| number(vertex)).collect();
        let sort = |set: &mut Vec<u32>| {
            renumber(set);
            set.sort_unstable();
            set.dedup();
        };
        let narrow = |colors: &mut Vec<u32>, vertices: &[u32]| {
            let kept = colors.iter().zip(vertices).filter(|&(_, &vertex)| number(vertex).is_some());
            *colors = kept.map(|(&color, _)| color).collect();
        };
        for pool in self.pools.values_mut() {
            for solution in pool.best.iter_mut().chain(pool.members.iter_mut().map(|member| &mut member.solution)) {
                match &pool.vertices {
                    Some(vertices) => narrow(solution, vertices),
                    None => sort(solution),
                }
            }
            pool.vertices.iter_mut().for_each(renumber);
        }
        for sets in self.extractions.values_mut().flat_map(|own| [&mut own.sets, &mut own.taken]) {
            sets.iter_mut().for_each(sort);
            sets.retain(|set| !set.is_empty());
        }
        renumber(&mut self.clique);
        self.subtrees.iter_mut().for_each(|subtrees| {
            subtrees.retain_mut(|subtree| {
                let (chosen, had_pivots, is_set) =
                    (subtree.chosen.len(), !subtree.pivots.is_empty(), subtree.colors.is_empty());
                narrow(&mut subtree.colors, &subtree.chosen);
                [&mut subtree.chosen, &mut subtree.candidates, &mut subtree.pivots].into_iter().for_each(renumber);
                (!is_set || subtree.chosen.len() == chosen) && had_pivots != subtree.pivots.is_empty()
            });
        });
    }

    /// Whether its subtrees are such as a search could have left.
    pub fn is_sound(&self, order: usize, is_coloring: bool) -> bool {
        self.subtrees.iter().flatten().all(|subtree| {
            let (mut seen, mut candidates) = (HashSet::new(), subtree.candidates.iter());
            subtree
                .chosen
                .iter()
                .chain(&subtree.candidates)
                .all(|&vertex| (vertex as usize) < order && seen.insert(vertex))
                && subtree.pivots.iter().all(|pivot| candidates.any(|candidate| candidate == pivot))
                && subtree.colors.len() == if is_coloring { subtree.chosen.len() } else { 0 }
                && subtree.colors.iter().all(|&color| (color as usize) < order)
        })
    }
}
