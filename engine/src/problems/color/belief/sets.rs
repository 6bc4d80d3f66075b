//! All the independent sets of a few sizes.

use crate::graph::{Adjacency, chance};
use crate::simd::{BitSet, bits};

/// The largest size that is listed.
pub(super) const LARGEST: usize = 8;
/// The most sets in a list, and the most pairs that are looked at for one vertex.
pub(super) const MOST_SETS: usize = 1_500_000;
const MOST_TESTS: usize = 2_000_000;

/// Sets of size s can cover a random graph once each vertex lies in e^(s - 1) of them. The least size has this many times that.
const SURPLUS: f64 = 3.0;

/// The largest size whose sets could easily cover the graph, but at least 2. Smaller ones are seldom needed.
pub(super) fn least_size(graph: &Adjacency) -> usize {
    let covers = |&size: &usize| {
        let at_a_vertex = chance::ln_sets_at_a_vertex(graph.order() as f64, graph.density(), size as f64);
        at_a_vertex >= libm::log(SURPLUS) + size as f64 - 1.0
    };
    (3..=LARGEST).take_while(covers).last().unwrap_or(2)
}

/// Whether the sets from the least size on are likely to fit a list.
pub(super) fn are_few(graph: &Adjacency) -> bool {
    let sets = (least_size(graph)..=LARGEST)
        .map(|size| libm::exp(chance::ln_sets(graph.order() as f64, graph.density(), size as f64)));
    sets.sum::<f64>() < 0.9 * MOST_SETS as f64
}

/// Lists the sets of a region, for one lowest vertex at a time.
pub(super) struct Lister {
    least: usize,
    /// The vertices that have not been the lowest yet.
    rest: BitSet,
    /// For each size, the members of one set after another.
    pub sets: [Vec<u16>; LARGEST + 1],
    count: usize,
    tests: usize,
    /// The set at hand, and for each of its sizes the vertices that could follow.
    set: Vec<u16>,
    candidates: Vec<u16>,
}

pub(super) enum Listed {
    /// After this much work.
    Unfinished(usize),
    All,
    TooMany,
}

impl Lister {
    /// For the sets of at least `least` vertices, in a graph of at most 2^16.
    pub fn new(region: BitSet, least: usize) -> Self {
        Self { least, rest: region, sets: Default::default(), count: 0, tests: 0, set: vec![], candidates: vec![] }
    }

    pub fn step(&mut self, graph: &Adjacency) -> Listed {
        let Some(lowest) = self.rest.vertices().next() else { return Listed::All };
        self.rest.remove(lowest as usize);
        let mut apart = self.rest.clone();
        apart.subtract(graph.matrix().row(lowest as usize));
        self.candidates.clear();
        self.candidates.extend(apart.vertices().map(|vertex| vertex as u16));
        self.tests = 0;
        self.extend(graph, lowest as u16, 0);
        if self.count > MOST_SETS || self.tests > MOST_TESTS {
            return Listed::TooMany;
        }
        Listed::Unfinished(100 + 2 * self.tests)
    }

    /// Adds a vertex to the set at hand. The candidates from `first` on can follow it.
    fn extend(&mut self, graph: &Adjacency, vertex: u16, first: usize) {
        self.set.push(vertex);
        let (size, end) = (self.set.len(), self.candidates.len());
        if size >= self.least {
            self.sets[size].extend(&self.set);
            self.count += 1;
        }
        for place in first..end {
            if size == LARGEST || size + end - place < self.least || self.tests > MOST_TESTS {
                break;
            }
            let next = self.candidates[place];
            let row = graph.matrix().row(next.into());
            for later in place + 1..end {
                if !bits::contains(row, self.candidates[later].into()) {
                    self.candidates.push(self.candidates[later]);
                }
            }
            self.tests += 5 + end - place;
            self.extend(graph, next, end);
            self.candidates.truncate(end);
        }
        self.set.pop();
    }
}
