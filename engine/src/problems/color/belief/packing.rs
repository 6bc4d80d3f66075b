//! Disjoint independent sets, which leave a few vertices uncovered.

use crate::graph::coloring::NONE;
use crate::simd::BitSet;
use crate::util::Random;

/// Of the sets that are opened, this part is chosen at random, and the others for the sets that they block.
const AT_RANDOM: f64 = 0.4;
/// One more is chosen at random after this many draws in vain.
const MOST_DRAWS: usize = 2000;

#[derive(Clone)]
pub(super) struct Packing {
    /// For each vertex the first member of its set, or `NONE`.
    owners: Vec<u32>,
    sets: usize,
}

impl Packing {
    pub fn empty(order: usize) -> Self {
        Self { owners: vec![NONE; order], sets: 0 }
    }

    /// Takes a set unless it overlaps one.
    pub fn offer(&mut self, set: &[u16]) {
        if set.iter().all(|&vertex| self.owners[usize::from(vertex)] == NONE) {
            set.iter().for_each(|&vertex| self.owners[usize::from(vertex)] = set[0].into());
            self.sets += 1;
        }
    }

    /// The colors that it comes to, if an uncovered vertex costs `price` of one.
    pub fn cost(&self, price: f64) -> f64 {
        self.sets as f64 + price * self.owners.iter().filter(|&&owner| owner == NONE).count() as f64
    }

    pub fn uncovered(&self) -> BitSet {
        let mut region = BitSet::empty(self.owners.len());
        (0..self.owners.len()).filter(|&vertex| self.owners[vertex] == NONE).for_each(|vertex| region.insert(vertex));
        region
    }

    pub fn sets(&self) -> Vec<Vec<u32>> {
        let mut sets = vec![Vec::new(); self.owners.len()];
        for (&owner, vertex) in self.owners.iter().zip(0..).filter(|&(&owner, _)| owner != NONE) {
            sets[owner as usize].push(vertex);
        }
        sets.retain(|set| !set.is_empty());
        sets
    }

    /// The same without this part of its sets, and the draws that it took. Most of those are chosen since they alone keep one of
    /// the `wanted` sets out, by a single vertex. So the region that opens has many such sets.
    pub fn opened(&self, part: f64, wanted: &[Vec<u16>], random: &mut Random) -> (Self, usize) {
        let mut firsts: Vec<u32> =
            (0..).zip(&self.owners).filter(|(at, owner)| at == *owner).map(|(at, _)| at).collect();
        random.shuffle(&mut firsts);
        let count = (part * self.sets as f64).ceil() as usize;
        let (mut is_open, mut draws) = (vec![false; self.owners.len()], 0);
        let is_kept = |is_open: &[bool], owner: u32| owner != NONE && !is_open[owner as usize];
        for opened in 0..count {
            let is_random = wanted.is_empty() || (opened as f64) < AT_RANDOM * count as f64;
            let blocker = (0..if is_random { 0 } else { MOST_DRAWS }).find_map(|_| {
                draws += 1;
                let owners = wanted[random.below(wanted.len())].iter().map(|&vertex| self.owners[usize::from(vertex)]);
                let mut blockers = owners.filter(|&owner| is_kept(&is_open, owner));
                blockers.next().filter(|_| blockers.next().is_none())
            });
            let first = blocker.or_else(|| std::iter::from_fn(|| firsts.pop()).find(|&first| is_kept(&is_open, first)));
            is_open[first.expect("a set is left") as usize] = true;
        }
        let owners =
            Vec::from_iter(self.owners.iter().map(|&owner| if is_kept(&is_open, owner) { owner } else { NONE }));
        (Self { owners, sets: self.sets - count }, draws)
    }
}
