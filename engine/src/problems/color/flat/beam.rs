//! A beam search for independent sets with the largest sum of *affinities*. The affinity of two vertices is how many fewer
//! common neighbors they have than their degrees would give. For one pair of a flat class that is within the noise, but it adds
//! up over the class.

use std::collections::HashSet;

use crate::graph::Adjacency;
use crate::simd::bits;

/// An affinity is in this many parts of its standard deviation in a random graph.
const UNIT: f64 = 16.0;
/// That of a vertex to itself and to its neighbors.
const JOINED: i8 = i8::MIN;
/// A set is reached from several of its subsets, so this many times the width of extensions are looked at.
const REPEATS: usize = 4;

pub(super) struct Affinities {
    order: usize,
    rows: Vec<Vec<i8>>,
}

impl Affinities {
    pub fn new(order: usize) -> Self {
        Self { order, rows: Vec::new() }
    }

    pub fn is_complete(&self) -> bool {
        self.rows.len() == self.order
    }

    /// Works out those of the next vertex, and returns the work.
    pub fn add_row(&mut self, graph: &Adjacency) -> usize {
        let (vertex, order, density) = (self.rows.len(), self.order, graph.density());
        let (row, degrees) = (graph.matrix().row(vertex), graph.degrees());
        let deviation = (density * (1.0 - density) * (order as f64).sqrt()).max(1e-9);
        let affinity = |other: usize| {
            if other == vertex || bits::contains(row, other) {
                return JOINED;
            }
            let expected = f64::from(degrees[vertex]) * f64::from(degrees[other]) / (order - 2).max(1) as f64;
            let common = bits::count_common(row, graph.matrix().row(other)) as f64;
            ((UNIT * (expected - common) / deviation).round() as i8).max(JOINED + 1)
        };
        self.rows.push((0..order).map(affinity).collect());
        order * (5 + order / 64)
    }
}

struct Partial {
    /// Ascending.
    members: Vec<u32>,
    /// The vertices that could join it, each with the sum that it would add.
    candidates: Vec<(u32, i32)>,
    sum: i32,
}

impl Partial {
    fn members_with(&self, vertex: u32) -> Vec<u32> {
        let (lower, higher) = self.members.split_at(self.members.partition_point(|&member| member < vertex));
        [lower, &[vertex], higher].concat()
    }

    fn with(&self, vertex: u32, sum: i32, affinities: &Affinities) -> Self {
        let row = &affinities.rows[vertex as usize];
        let (mut candidates, mut kept) = (self.candidates.clone(), 0);
        for &(other, gain) in &self.candidates {
            candidates[kept] = (other, gain + i32::from(row[other as usize]));
            kept += usize::from(row[other as usize] != JOINED);
        }
        candidates.truncate(kept);
        Self { members: self.members_with(vertex), candidates, sum }
    }
}

/// Sets of one size, the best first.
pub(super) struct Beam(Vec<Partial>);

impl Beam {
    /// For the sets within a region that hold one of its vertices.
    pub fn new(first: u32, region: &[u32], affinities: &Affinities) -> Self {
        let empty = Partial { members: Vec::new(), candidates: region.iter().map(|&at| (at, 0)).collect(), sum: 0 };
        Self(vec![empty.with(first, 0, affinities)])
    }

    pub fn sets(&self) -> impl Iterator<Item = &[u32]> {
        self.0.iter().map(|partial| partial.members.as_slice())
    }

    /// Goes on to the best sets with one more vertex, and returns the work.
    pub fn grow(&mut self, width: usize, affinities: &Affinities) -> usize {
        let mut extensions = Vec::new();
        for (partial, place) in self.0.iter().zip(0_u32..) {
            extensions.extend(partial.candidates.iter().map(|&(vertex, gain)| (-partial.sum - gain, place, vertex)));
        }
        let work = 100 + 12 * extensions.len() + 400 * extensions.len().min(width);
        if extensions.len() > REPEATS * width {
            extensions.select_nth_unstable(REPEATS * width);
            extensions.truncate(REPEATS * width);
        }
        extensions.sort_unstable();
        let mut seen = HashSet::new();
        let new = extensions.into_iter().filter_map(|(loss, place, vertex)| {
            let partial = &self.0[place as usize];
            seen.insert(partial.members_with(vertex)).then(|| partial.with(vertex, -loss, affinities))
        });
        self.0 = new.take(width).collect();
        work
    }
}
