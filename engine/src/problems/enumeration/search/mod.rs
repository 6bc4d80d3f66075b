//! One worker's search, which advances a turn at a time and can give a part of its work away.

mod job;

use std::ops::Range;
use std::sync::Arc;

pub use job::Job;

use super::instance::Edges;
use super::level::Level;
use super::sparse::TableBuilder;
use super::table::{Table, count};
use super::word::WordSearch;
use super::{Floor, Found, Goal, Instance};
use crate::contract::Score;
use crate::simd::{self, Simd, bits, dispatch};

/// The work of a turn, in about nanoseconds, and that of a node of one word and of a listed vertex. The last keeps a
/// turn's cliques to about 100 kB.
const TURN: usize = 500_000;
const WORD_NODE_WORK: usize = 25;
const MEMBER_WORK: usize = 20;

pub struct Search {
    instance: Arc<Instance>,
    simd: simd::Level,
    /// The vertices of a sparse graph whose cliques, with only lower vertices, are still to be listed.
    roots: Range<u32>,
    builder: TableBuilder,
    /// Each table is a part of the one before. The first is a placeholder for the instance's own.
    tables: Vec<Table>,
    /// The first `depth` levels have branches left. The others are kept for their memory.
    levels: Vec<Level>,
    depth: usize,
    /// The node that is looked at next, if `is_pending`. Its clique is also that which `word` starts from.
    node: Level,
    is_pending: bool,
    clique: Vec<u32>,
    word: Box<WordSearch>,
    scratch: Vec<u64>,
    /// Of this turn. The floor leaves out the vertices that every clique has.
    floor: Floor,
    lists: bool,
    work: usize,
    found: Found,
}

fn table<'a>(instance: &'a Instance, tables: &'a [Table], place: usize) -> &'a Table {
    match &instance.edges {
        Edges::Dense(whole) if place == 0 => whole,
        _ => &tables[place],
    }
}

impl Search {
    pub fn new(instance: Arc<Instance>, simd: simd::Level) -> Self {
        Self {
            instance,
            simd,
            roots: 0..0,
            builder: TableBuilder::default(),
            tables: vec![Table::default(), Table::default()],
            levels: Vec::new(),
            depth: 0,
            node: Level::default(),
            is_pending: false,
            clique: Vec::new(),
            word: WordSearch::new(),
            scratch: Vec::new(),
            floor: Floor::default(),
            lists: false,
            work: 0,
            found: Found::default(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.word.is_done() && !self.is_pending && self.depth == 0 && self.roots.is_empty()
    }

    /// Searches for about a millisecond. The cliques are verified and sorted: None says that one was wrong.
    pub fn turn(&mut self, goal: Goal) -> Option<Found> {
        self.turn_of(TURN, goal)
    }

    pub(super) fn turn_of(&mut self, work: usize, Goal { floor, lists }: Goal) -> Option<Found> {
        let query = &self.instance.query;
        self.floor = floor.after(query.containing.len(), query.score(&query.containing));
        (self.lists, self.work) = (lists, 0);
        dispatch!(self.simd, |simd| self.advance(simd, work));
        let mut found = std::mem::take(&mut self.found);
        found.verify_and_sort(&self.instance.query).then_some(found)
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, work: usize) {
        while self.work < work {
            if !self.word.is_done() {
                self.advance_word();
            } else if std::mem::take(&mut self.is_pending) {
                self.expand(simd);
            } else if self.depth > 0 {
                self.branch();
            } else if let Some(root) = self.roots.next() {
                self.open_root(root);
            } else {
                return;
            }
        }
    }

    /// What the clique lacks.
    #[inline(always)]
    fn need(&self) -> Floor {
        self.floor.after(self.node.size, self.node.weight)
    }

    fn open_root(&mut self, root: u32) {
        let Edges::Sparse(graph) = &self.instance.edges else { unreachable!("only a sparse graph has roots") };
        self.clique.clear();
        self.clique.push(root);
        (self.node.table, self.node.size, self.node.weight) = (1, 1, self.instance.weight(root));
        let (sets, need) = ([graph.lower(root), graph.higher(root)], self.need());
        let weight = || sets[0].iter().map(|&vertex| self.instance.weight(vertex)).sum::<Score>();
        self.work += 20;
        self.is_pending = sets[0].len() >= need.size
            && (need.weight == 0 || weight() >= need.weight)
            && self.builder.build(graph, sets, &mut self.tables[1], &mut self.work);
        if self.is_pending {
            self.node.fill(&self.tables[1]);
        }
    }

    #[inline(always)]
    fn branch(&mut self) {
        let level = &mut self.levels[self.depth - 1];
        let table = table(&self.instance, &self.tables, level.table);
        let vertex = table.vertices[level.branch(table, &mut self.node)];
        self.clique.truncate(level.size);
        self.clique.push(vertex);
        (self.node.table, self.node.size) = (level.table, level.size + 1);
        (self.node.weight, self.is_pending) = (level.weight + self.instance.weight(vertex), true);
        self.depth -= usize::from(level.branches.iter().all(|&word| word == 0));
        self.work += 30 + 2 * table.long;
    }

    /// Ends the node, hands it to the search in words, or makes it a level.
    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S) {
        let (need, node) = (self.need(), &mut self.node);
        let outer = table(&self.instance, &self.tables, node.table);
        let (candidates, mut excluded) = (count(&node.candidates), count(&node.excluded));
        if candidates == 0 || candidates < need.size {
            if candidates + excluded == 0 && need.is_met() {
                self.note(0);
            }
            return;
        }
        if candidates + excluded > 64 {
            node.choose_pivot(outer, &mut self.work);
            if !need.is_met() {
                node.color(outer, &self.instance.weights, need, &mut self.scratch);
                self.work += candidates * (4 + outer.short);
            }
            if count(&node.branches) == 0 {
                return;
            }
            excluded = count(&node.excluded);
        }
        let order = candidates + excluded;
        if order <= 64 {
            let word = &mut *self.word;
            outer.select_words(simd, [&node.candidates, &node.excluded], &mut word.rows, &mut word.vertices);
            if !self.instance.weights.is_empty() {
                (0..candidates).for_each(|place| word.weights[place] = self.instance.weight(word.vertices[place]));
            }
            word.start(candidates, order);
            self.work += order * (4 + outer.long);
        } else if 2 * order.div_ceil(64) <= outer.long {
            self.work += 2 * order * outer.long;
            let mut inner = self.tables.get_mut(node.table + 1).map(std::mem::take).unwrap_or_default();
            inner.select(simd, table(&self.instance, &self.tables, node.table), &node.candidates, &node.excluded);
            node.fill(&inner);
            (node.table, self.is_pending) = (node.table + 1, true);
            self.tables.resize_with(self.tables.len().max(node.table + 1), Table::default);
            self.tables[node.table] = inner;
        } else {
            self.push_level();
        }
    }

    #[inline]
    fn push_level(&mut self) {
        self.levels.resize_with(self.levels.len().max(self.depth + 1), Level::default);
        std::mem::swap(&mut self.levels[self.depth], &mut self.node);
        self.depth += 1;
    }

    #[inline(always)]
    fn advance_word(&mut self) {
        let need = self.need();
        let (nodes, found) = self.word.advance(need);
        self.work += nodes * WORD_NODE_WORK;
        if need.is_met() && !self.lists {
            let counts = self.found.counts(self.instance.query.containing.len() + self.clique.len(), 64);
            return self.word.found[..found].iter().for_each(|clique| counts[clique.count_ones() as usize] += 1);
        }
        for place in 0..found {
            let clique = self.word.found[place];
            if clique.count_ones() as usize >= need.size && (need.weight == 0 || self.word.weigh(clique) >= need.weight)
            {
                self.note(clique);
            }
        }
    }

    /// Lists or counts the clique, with these vertices of the search in words.
    fn note(&mut self, last: u64) {
        let Instance { query, inputs, .. } = &*self.instance;
        let size = query.containing.len() + self.clique.len() + last.count_ones() as usize;
        if !self.lists {
            return self.found.counts(size, 0)[0] += 1;
        }
        let members = &mut self.found.members;
        members.extend(&query.containing);
        members.extend(self.clique.iter().map(|&vertex| inputs[vertex as usize]));
        bits::ones(last).for_each(|place| members.push(inputs[self.word.vertices[place] as usize]));
        self.found.ends.push(members.len());
        self.work += MEMBER_WORK * size;
    }
}
