//! Keeps the best few cliques, and says how good the next one has to be.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use engine::contract::Score;
use engine::problems::enumeration::{Floor, Found, Query};

pub(super) struct Ranking {
    query: Query,
    places: usize,
    min_size: usize,
    /// The worst is on top.
    kept: BinaryHeap<(Reverse<Score>, Vec<u32>)>,
}

impl Ranking {
    pub fn new(query: Query, places: usize, min_size: usize) -> Self {
        Self { query, places, min_size, kept: BinaryHeap::new() }
    }

    pub fn offer(&mut self, found: &Found) {
        for clique in (0..found.len()).map(|index| found.get(index)) {
            let score = self.query.score(clique);
            if self.last_place().is_none_or(|last| score > last) {
                self.kept.push((Reverse(score), clique.to_vec()));
                if self.kept.len() > self.places {
                    self.kept.pop();
                }
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Its score, once all the places are taken.
    fn last_place(&self) -> Option<Score> {
        self.kept.peek().filter(|_| self.kept.len() == self.places).map(|&(Reverse(score), _)| score)
    }

    /// The floor for a clique that is to beat the last place by this margin.
    pub fn floor(&self, margin: Score) -> Floor {
        let score = self.last_place().map_or(0, |last| last + margin);
        match self.query.weights {
            Some(_) => Floor { size: self.min_size, weight: score },
            None => Floor { size: self.min_size.max(score as usize), weight: 0 },
        }
    }

    pub fn best_first(self) -> Found {
        let mut found = Found::default();
        self.kept.into_sorted_vec().iter().for_each(|(_, clique)| found.push(clique));
        found
    }
}
