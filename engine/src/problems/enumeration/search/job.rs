//! The parts of a search that pass between workers.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::super::instance::Edges;
use super::super::table::{Table, count, flip, members};
use super::{Search, table};
use crate::simd::bits::ones;

/// A part of the search, in the instance's vertices.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Job {
    /// The cliques of a sparse graph whose highest vertex is one of these.
    Roots(Range<u32>),
    /// The cliques below a node, or only those that have one of its `branches`.
    Node { clique: Vec<u32>, candidates: Vec<u32>, excluded: Vec<u32>, branches: Option<Vec<u32>> },
}

/// Those of a table's first vertices that are in the list, as a set of so many words.
fn set_of(table: &Table, mut list: Vec<u32>, words: usize) -> Vec<u64> {
    let mut set = vec![0; words];
    list.sort_unstable();
    let places = table.vertices.iter().enumerate().filter(|(_, vertex)| list.binary_search(vertex).is_ok());
    places.for_each(|(place, _)| flip(&mut set, place));
    set
}

impl Search {
    /// The search must be done.
    pub fn take(&mut self, job: Job) {
        debug_assert!(self.is_done());
        let (clique, candidates, excluded, branches) = match job {
            Job::Roots(roots) => return self.roots = roots,
            Job::Node { clique, candidates, excluded, branches } => (clique, candidates, excluded, branches),
        };
        let node = &mut self.node;
        (node.size, node.weight) = (clique.len(), clique.iter().map(|&vertex| self.instance.weight(vertex)).sum());
        self.clique = clique;
        match &self.instance.edges {
            Edges::Dense(whole) => {
                (node.table, node.candidates) = (0, set_of(whole, candidates, whole.short));
                node.excluded = set_of(whole, excluded, whole.long);
            }
            Edges::Sparse(graph) => {
                if !self.builder.build(graph, [&candidates, &excluded], &mut self.tables[1], &mut self.work) {
                    return;
                }
                node.table = 1;
                node.fill(&self.tables[1]);
            }
        }
        let Some(branches) = branches else { return self.is_pending = true };
        let table = table(&self.instance, &self.tables, node.table);
        node.branches = set_of(table, branches, table.short);
        self.push_level();
    }

    /// Gives up about half of what is open nearest the root, if something is left besides.
    pub fn split(&mut self) -> Option<Job> {
        let is_below = self.is_pending || !self.word.is_done();
        let given = (self.roots.len() + usize::from(is_below || self.depth > 0)) as u32 / 2;
        if given > 0 {
            self.roots.end -= given;
            return Some(Job::Roots(self.roots.end..self.roots.end + given));
        }
        if self.depth == 0 {
            let node = self.word.split()?;
            let list = |set: u64| ones(set).map(|vertex| self.word.vertices[vertex]).collect::<Vec<_>>();
            let clique = [&self.clique[..], &list(node.clique)].concat();
            let (candidates, excluded) = (list(node.candidates), list(node.excluded));
            return Some(Job::Node { clique, candidates, excluded, branches: None });
        }
        let level = &mut self.levels[0];
        let (table, open) = (table(&self.instance, &self.tables, level.table), count(&level.branches));
        let given = (open + usize::from(is_below || self.depth > 1)) / 2;
        if given == 0 {
            return None;
        }
        let given: Vec<usize> = members(&level.branches).skip(open - given).collect();
        let list = |set: &[u64]| members(set).map(|vertex| table.vertices[vertex]).collect();
        let job = Job::Node {
            clique: self.clique[..level.size].to_vec(),
            candidates: list(&level.candidates),
            excluded: list(&level.excluded),
            branches: Some(given.iter().map(|&vertex| table.vertices[vertex]).collect()),
        };
        for set in [&mut level.branches, &mut level.candidates, &mut level.excluded] {
            given.iter().for_each(|&vertex| flip(set, vertex));
        }
        if given.len() == open {
            self.levels[..self.depth].rotate_left(1);
            self.depth -= 1;
        }
        Some(job)
    }
}
