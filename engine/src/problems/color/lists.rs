//! The colors that each vertex may have.

use serde::{Deserialize, Serialize};

use crate::graph::Adjacency;
use crate::simd::bits;
use crate::util::Random;

/// A row of bits for each vertex.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ColorLists {
    colors: usize,
    /// A row with all the colors.
    all: Vec<u64>,
    rows: Vec<u64>,
}

fn members(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(place, word)| bits::ones(word).map(move |bit| 64 * place + bit))
}

impl ColorLists {
    /// Every vertex may have each of the colors, of which there is at least one.
    pub fn full(order: usize, colors: usize) -> Self {
        let all: Vec<u64> =
            (0..colors).step_by(64).map(|first| u64::MAX >> (first + 64).saturating_sub(colors)).collect();
        Self { colors, rows: all.repeat(order), all }
    }

    #[inline]
    pub fn colors(&self) -> usize {
        self.colors
    }

    pub fn order(&self) -> usize {
        self.rows.len() / self.all.len()
    }

    #[inline]
    fn row(&self, vertex: usize) -> &[u64] {
        &self.rows[vertex * self.all.len()..][..self.all.len()]
    }

    /// False for a color that is out of range.
    #[inline]
    pub fn allows(&self, vertex: usize, color: usize) -> bool {
        color < self.colors && self.rows[vertex * self.all.len() + color / 64] >> (color % 64) & 1 == 1
    }

    #[inline]
    pub fn allow(&mut self, vertex: usize, color: usize) {
        self.rows[vertex * self.all.len() + color / 64] |= 1 << (color % 64);
    }

    #[inline]
    pub fn forbid(&mut self, vertex: usize, color: usize) {
        self.rows[vertex * self.all.len() + color / 64] &= !(1 << (color % 64));
    }

    pub fn forbid_all(&mut self, vertex: usize) {
        self.rows[vertex * self.all.len()..][..self.all.len()].fill(0);
    }

    #[inline]
    pub fn allowed(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        members(self.row(vertex).iter().copied())
    }

    #[inline]
    pub fn forbidden(&self, vertex: usize) -> impl Iterator<Item = usize> + '_ {
        members(self.row(vertex).iter().zip(&self.all).map(|(own, all)| all & !own))
    }

    #[inline]
    pub fn count(&self, vertex: usize) -> usize {
        self.row(vertex).iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The vertex's color, if it has no choice.
    pub fn only(&self, vertex: usize) -> Option<usize> {
        self.allowed(vertex).next().filter(|_| self.count(vertex) == 1)
    }

    /// The colors that any of the vertices may have.
    pub fn union(&self, vertices: &[u32]) -> impl Iterator<Item = usize> {
        let word = |place| vertices.iter().fold(0, |all, &vertex| all | self.row(vertex as usize)[place]);
        members((0..self.all.len()).map(word))
    }

    pub fn is_full(&self) -> bool {
        self.rows.chunks(self.all.len()).all(|row| row == self.all)
    }

    /// The lists in which color i stands for `kept[i]`.
    pub fn select(&self, kept: &[usize]) -> Self {
        let mut lists = Self::full(self.order(), kept.len());
        for vertex in (0..self.order()).filter(|&vertex| self.row(vertex) != self.all) {
            (0..kept.len())
                .filter(|&place| !self.allows(vertex, kept[place]))
                .for_each(|place| lists.forbid(vertex, place));
        }
        lists
    }

    /// Gives each vertex that has no color of its list one of those that the fewest of its neighbors have, and returns
    /// the work. No list may be empty.
    pub fn complete(&self, graph: &Adjacency, coloring: &mut [u32], random: &mut Random) -> usize {
        let mut open: Vec<usize> =
            (0..coloring.len()).filter(|&vertex| !self.allows(vertex, coloring[vertex] as usize)).collect();
        open.iter().for_each(|&vertex| coloring[vertex] = self.colors as u32);
        random.shuffle(&mut open);
        let mut neighbors = vec![0_u32; self.colors + 1];
        for &vertex in &open {
            neighbors.fill(0);
            graph.for_neighbors(vertex, |neighbor| neighbors[coloring[neighbor] as usize] += 1);
            let color = random.best_by(self.allowed(vertex), |&color| !neighbors[color]);
            coloring[vertex] = color.expect("no list is empty") as u32;
        }
        open.len() * (graph.mean_degree() as usize + 2 * self.colors) + coloring.len()
    }
}
