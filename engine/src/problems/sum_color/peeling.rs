//! Builds a coloring one class at a time, each a [heavy independent set](super::weighted_set) of what is left (after
//! Bar-Noy and others 1998). A vertex weighs more the more neighbors it has left, since those are the costly ones
//! to color later.

use super::objective::Goal;
use super::weighted_set::WeightedSetSearch;
use crate::contract::Turn;
use crate::simd::{BitSet, Level, bits, dispatch};
use crate::util::Random;

// These values were chosen, not measured.
/// No vertex weighs less.
const LEAST_WEIGHT: f32 = 0.01;
/// The least steps for a class, for each vertex that is left.
const LEAST_EFFORT: usize = 4;

pub(super) struct Peeling {
    goal: Goal,
    /// The weight that a vertex of twice the mean degree has more.
    bias: f32,
    /// The steps for the first class. They fall with the square of the vertices that are left.
    steps: usize,
    is_annealed: bool,
    left: BitSet,
    coloring: Vec<u32>,
    classes: u32,
    /// The search for the class at hand, and its vertices.
    search: Option<(WeightedSetSearch, Vec<u32>)>,
}

impl Peeling {
    pub fn new(goal: Goal, bias: f64, steps: usize, is_annealed: bool) -> Self {
        let (left, coloring) = (BitSet::full(goal.graph.order()), vec![0; goal.graph.order()]);
        Self { goal, bias: bias as f32, steps, is_annealed, left, coloring, classes: 0, search: None }
    }

    /// Works until the turn ends, or returns the coloring.
    pub fn advance(&mut self, level: Level, random: &mut Random, turn: &mut Turn) -> Option<Vec<u32>> {
        while turn.running() {
            match &mut self.search {
                None if bits::count(&self.left) == 0 => return Some(std::mem::take(&mut self.coloring)),
                None => self.search = Some(self.next_search(turn)),
                Some((search, vertices)) => {
                    dispatch!(level, |simd| search.advance(simd, random, turn));
                    for member in bits::iter(search.result()?).map(|place| vertices[place] as usize) {
                        self.coloring[member] = self.classes;
                        self.left.remove(member);
                    }
                    (self.classes, self.search) = (self.classes + 1, None);
                }
            }
        }
        None
    }

    fn next_search(&self, turn: &mut Turn) -> (WeightedSetSearch, Vec<u32>) {
        let vertices: Vec<u32> = self.left.vertices().collect();
        let (graph, whole, count) = (self.goal.graph.matrix().select(&vertices), self.coloring.len(), vertices.len());
        let mut degrees = Vec::new();
        for vertex in 0..count {
            degrees.push(bits::count(graph.row(vertex)));
        }
        let mean = degrees.iter().sum::<usize>() as f32 / count as f32;
        let weight = |&degree: &usize| (1.0 + self.bias * (degree as f32 - mean) / (mean + 1.0)).max(LEAST_WEIGHT);
        let steps = (self.steps as f64 * (count as f64 / whole as f64).powi(2)) as usize;
        turn.charge(2000 + count * (20 + whole / 8));
        (
            WeightedSetSearch::new(
                graph,
                degrees.iter().map(weight).collect(),
                self.is_annealed,
                steps.max(LEAST_EFFORT * count),
            ),
            vertices,
        )
    }
}
