//! A node of more than 64 vertices, whose sets are as wide as its table.

use super::bound::{Floor, remove_color_classes};
use super::table::{Table, count, flip, members};
use crate::contract::Score;

/// The most words that are read to choose a pivot among the candidates, and among the excluded. Without a limit, the
/// first independent set of a sparse graph of 20,000 vertices would take half a minute.
const PIVOT_WORDS: usize = 8192;

#[derive(Default)]
pub(super) struct Level {
    /// Its table's place on the stack, or 0 for the instance's own.
    pub table: usize,
    /// The size and weight of its clique.
    pub size: usize,
    pub weight: Score,
    pub candidates: Vec<u64>,
    pub excluded: Vec<u64>,
    /// The candidates that are still to be branched on.
    pub branches: Vec<u64>,
}

impl Level {
    /// Takes all the vertices of a table.
    #[inline]
    pub fn fill(&mut self, table: &Table) {
        let below = |end: usize, word: usize| !u64::MAX.unbounded_shl(end.saturating_sub(64 * word).min(64) as u32);
        self.candidates.clear();
        self.candidates.extend((0..table.short).map(|word| below(table.candidates, word)));
        self.excluded.clear();
        self.excluded
            .extend((0..table.long).map(|word| below(table.vertices.len(), word) ^ below(table.candidates, word)));
    }

    /// Makes `child` the node of the highest branch, and returns that vertex. There must be one.
    #[inline(always)]
    pub fn branch(&mut self, table: &Table, child: &mut Self) -> usize {
        let word = self.branches.iter().rposition(|&word| word != 0).expect("there is a branch");
        let vertex = 64 * word + self.branches[word].ilog2() as usize;
        for (own, childs) in [(&self.candidates, &mut child.candidates), (&self.excluded, &mut child.excluded)] {
            childs.clear();
            childs.extend(own.iter().zip(table.long_row(vertex)).map(|(own, row)| own & row));
        }
        [&mut self.branches, &mut self.candidates, &mut self.excluded].into_iter().for_each(|set| flip(set, vertex));
        vertex
    }

    /// Sets the branches by a pivot, and drops excluded vertices that have no neighbor among the candidates.
    #[inline(always)]
    pub fn choose_pivot(&mut self, table: &Table, work: &mut usize) {
        let (candidates, most) = (&self.candidates[..], PIVOT_WORDS / table.short);
        let degree = |vertex: usize| -> usize {
            table.short_row(vertex).iter().zip(candidates).map(|(row, own)| (row & own).count_ones() as usize).sum()
        };
        let (mut best, mut looked) = (0, 0);
        for word in 0..self.excluded.len() {
            let mut useless = 0;
            for bit in crate::simd::bits::ones(self.excluded[word]) {
                let degree = degree(64 * word + bit);
                useless |= u64::from(degree == 0) << bit;
                (best, looked) = (best.max((degree as u64) << 32 | (64 * word + bit) as u64), looked + 1);
            }
            self.excluded[word] ^= useless;
            if looked > most {
                break;
            }
        }
        for vertex in members(candidates).take(most) {
            (best, looked) = (best.max((degree(vertex) as u64) << 32 | vertex as u64), looked + 1);
        }
        *work += looked * (2 + table.short);
        self.branches.clear();
        self.branches.extend(candidates.iter().zip(table.short_row(best as u32 as usize)).map(|(own, row)| own & !row));
    }

    /// Takes the branches of a coloring where those are fewer. `need` is what the clique lacks.
    #[inline(always)]
    pub fn color(&mut self, table: &Table, weights: &[Score], need: Floor, scratch: &mut Vec<u64>) {
        scratch.resize(2 * table.short, 0);
        let ((rest, free), row) = (scratch.split_at_mut(table.short), |vertex| table.short_row(vertex));
        for by_weight in [false, true] {
            rest.copy_from_slice(&self.candidates);
            if by_weight {
                let weight = |vertex: usize| weights[table.vertices[vertex] as usize];
                remove_color_classes(rest, free, row, weight, 0, need.weight);
            } else {
                remove_color_classes(rest, free, row, |_| 1, 1, need.size);
            }
            if count(rest) < count(&self.branches) {
                self.branches.copy_from_slice(rest);
            }
        }
    }
}
