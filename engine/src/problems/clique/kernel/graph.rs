//! A graph from which vertices are taken, removed and folded. It copies only the lists that a fold changes.

use crate::contract::{ReductionBudget, Score};
use crate::graph::{Adjacency, Lists};
use crate::simd::{BitSet, bits};

/// The highest degree at which a [local](super::local) rule applies: that for twins.
pub(super) const LOW_DEGREE: u32 = 3;
const UNCHANGED: u32 = u32::MAX;

/// A vertex that stands for several: a set that has it also gets `with`, and one that has not gets `without`.
pub(super) struct Fold {
    pub representative: u32,
    pub with: [Option<u32>; 2],
    pub without: [Option<u32>; 2],
}

pub(super) struct ReducibleGraph<'a> {
    lists: &'a Lists,
    /// For each vertex, the place of its own list in `copies`. Lists keep the vertices that are gone.
    copy_of: Vec<u32>,
    copies: Vec<Vec<u32>>,
    pub alive: BitSet,
    size: usize,
    pub degrees: Vec<u32>,
    /// Empty if there are none.
    pub weights: Vec<Score>,
    /// The vertices whose degree has fallen to a low one.
    pub pending: Vec<u32>,
    pub taken: Vec<u32>,
    pub folds: Vec<Fold>,
    pub offset: Score,
    pub budget: ReductionBudget<'a>,
}

impl<'a> ReducibleGraph<'a> {
    pub fn new(graph: &'a Adjacency, weights: Option<&[Score]>, budget: ReductionBudget<'a>) -> Self {
        let (order, degrees) = (graph.order(), graph.degrees().to_vec());
        Self {
            lists: graph.lists(),
            copy_of: vec![UNCHANGED; order],
            copies: Vec::new(),
            alive: BitSet::full(order),
            size: order,
            pending: (0..order as u32).rev().filter(|&vertex| degrees[vertex as usize] <= LOW_DEGREE).collect(),
            degrees,
            weights: weights.unwrap_or_default().to_vec(),
            taken: Vec::new(),
            folds: Vec::new(),
            offset: 0,
            budget,
        }
    }

    pub fn order(&self) -> usize {
        self.degrees.len()
    }

    /// The vertices that are left.
    pub fn size(&self) -> usize {
        self.size
    }

    pub fn is_alive(&self, vertex: u32) -> bool {
        self.alive.contains(vertex as usize)
    }

    pub fn degree(&self, vertex: u32) -> u32 {
        self.degrees[vertex as usize]
    }

    pub fn weight(&self, vertex: u32) -> Score {
        self.weights.get(vertex as usize).copied().unwrap_or(1)
    }

    /// Its neighbors, with some that are gone.
    #[inline]
    pub fn list(&self, vertex: u32) -> &[u32] {
        self.copies
            .get(self.copy_of[vertex as usize] as usize)
            .map_or_else(|| self.lists.of(vertex as usize), Vec::as_slice)
    }

    pub fn neighbors(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.list(vertex).iter().copied().filter(|&neighbor| self.is_alive(neighbor))
    }

    pub fn has_edge(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = if self.list(a).len() <= self.list(b).len() { (a, b) } else { (b, a) };
        self.budget.spend(50 + self.list(a).len() / 4);
        self.list(a).contains(&b)
    }

    pub fn remove(&mut self, vertex: u32) {
        debug_assert!(self.is_alive(vertex));
        self.alive.remove(vertex as usize);
        self.size -= 1;
        for place in 0..self.list(vertex).len() {
            let neighbor = self.list(vertex)[place];
            if self.is_alive(neighbor) {
                self.degrees[neighbor as usize] -= 1;
                self.pending.extend((self.degree(neighbor) <= LOW_DEGREE).then_some(neighbor));
            }
        }
        self.budget.spend(50);
        self.budget.earn(1);
    }

    /// Puts a vertex in the set.
    pub fn take(&mut self, vertex: u32) {
        self.offset += self.weight(vertex);
        self.taken.push(vertex);
        self.neighbors(vertex).collect::<Vec<_>>().into_iter().for_each(|neighbor| self.remove(neighbor));
        self.remove(vertex);
    }

    /// Gives the representative the neighbors of a vertex that is not one of them, and removes that vertex.
    pub fn merge(&mut self, representative: u32, vertex: u32) {
        for neighbor in self.neighbors(vertex).collect::<Vec<_>>() {
            if !self.has_edge(representative, neighbor) {
                self.append(representative, neighbor);
                self.append(neighbor, representative);
            }
        }
        self.remove(vertex);
        self.pending.push(representative);
    }

    fn append(&mut self, vertex: u32, neighbor: u32) {
        if self.copy_of[vertex as usize] == UNCHANGED {
            self.copies.push(self.neighbors(vertex).collect());
            self.copy_of[vertex as usize] = self.copies.len() as u32 - 1;
        }
        let list = &mut self.copies[self.copy_of[vertex as usize] as usize];
        if list.len() == list.capacity() {
            // Doubling would take as much room again as the hubs of a large graph have.
            list.retain(|&other| self.alive.contains(other as usize));
            list.reserve_exact(2 + list.len() / 8);
        }
        list.push(neighbor);
        self.degrees[vertex as usize] += 1;
    }

    /// The graph that is left.
    pub fn rest(&self) -> Adjacency {
        // Counting bits stays in the cache, where a table of the new numbers would not.
        let words = bits::words(&self.alive);
        let counts = words.iter().scan(0, |total, word| Some(std::mem::replace(total, *total + word.count_ones())));
        let (before, mut kept) = (counts.collect::<Vec<u32>>(), self.alive.vertices());
        Adjacency::from_lists(Lists::from_rows(self.size, |_, rows| {
            let (start, list) = (rows.len(), self.list(kept.next().expect("so many are left")));
            let mut end = start;
            rows.resize(start + list.len(), 0);
            for &neighbor in list {
                let (word, bit) = (neighbor as usize / 64, neighbor % 64);
                rows[end] = before[word] + (words[word] & !(u64::MAX << bit)).count_ones();
                end += (words[word] >> bit & 1) as usize;
            }
            rows.truncate(end);
            rows[start..].sort_unstable();
        }))
    }
}
