//! The cliques of one turn.

use serde::{Deserialize, Serialize};

/// Some cliques, or only their sizes.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Found {
    /// How many there are of each size, if they are only counted.
    pub sizes: Vec<u64>,
    /// The input's vertices, one clique after another, and where each clique ends.
    pub(super) members: Vec<u32>,
    pub(super) ends: Vec<usize>,
}

impl Found {
    /// The number of cliques that are listed.
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.members[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub fn push(&mut self, clique: &[u32]) {
        self.members.extend(clique);
        self.ends.push(self.members.len());
    }

    /// Keeps the first so many of the listed cliques.
    pub fn truncate(&mut self, count: usize) {
        self.ends.truncate(count);
        self.members.truncate(self.ends.last().copied().unwrap_or(0));
    }

    /// Takes in the counts of cliques that are not listed.
    pub fn add_counts(&mut self, other: &Self) {
        self.counts(0, other.sizes.len()).iter_mut().zip(&other.sizes).for_each(|(own, more)| *own += more);
    }

    /// The counts for the sizes from `least` to `least + more`.
    #[inline]
    pub(super) fn counts(&mut self, least: usize, more: usize) -> &mut [u64] {
        if self.sizes.len() <= least + more {
            self.sizes.resize(least + more + 1, 0);
        }
        &mut self.sizes[least..=least + more]
    }
}
