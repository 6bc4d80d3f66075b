//! A coloring with its table of moves, in whichever form suits the graph.
//!
//! The color numbered `colors` means none. The cost is the number of conflicting edges plus the number
//! of vertices without a color, and only vertices with a cost can move.

use std::sync::Arc;

use super::ColorLists;
use super::wide_table::WideTable;
use crate::graph::{Adjacency, Color};
use crate::simd::{ByteTable, Move, Simd};
use crate::util::Random;

/// A vector covers 64 vertices, and costs about as much as this many single neighbors. Chosen, not measured.
const NEIGHBORS_FOR_A_VECTOR: f64 = 0.25;

pub(super) enum Table {
    /// The lists are kept for the wide table that follows an overflow.
    Bytes(ByteTable, Option<Arc<ColorLists>>),
    Wide(WideTable),
}

impl Table {
    /// Starts from a coloring with nothing tabu. An `old` table for the same graph is reused.
    #[inline(always)]
    pub fn load<S: Simd>(simd: S, old: Option<Self>, graph: &Adjacency, coloring: &[u32], colors: usize) -> Self {
        let order = graph.order();
        if order <= ByteTable::MAX_VERTICES && graph.mean_degree() >= NEIGHBORS_FOR_A_VECTOR * (order / 64) as f64 {
            let mut table = match old {
                Some(Self::Bytes(table, _)) if table.colors() == colors => table,
                _ => ByteTable::new(order, colors),
            };
            table.load(simd, graph.matrix(), coloring);
            if !table.overflowed() {
                return Self::Bytes(table, None);
            }
        }
        Self::Wide(WideTable::new(graph.lists(), coloring, colors))
    }

    /// Makes each color that is not on a vertex's list tabu for good. The search must then do without aspiration.
    pub fn restrict(&mut self, lists: &Arc<ColorLists>) {
        for vertex in 0..self.coloring().len() {
            debug_assert!(!lists.forbidden(vertex).any(|color| color == self.coloring()[vertex] as usize));
            match self {
                Self::Bytes(table, _) => lists.forbidden(vertex).for_each(|color| table.exclude(vertex, color)),
                Self::Wide(table) => lists.forbidden(vertex).for_each(|color| table.exclude(vertex, color)),
            }
        }
        if let Self::Bytes(_, kept) = self {
            *kept = Some(lists.clone());
        }
    }

    #[cold]
    fn widen(&mut self, graph: &Adjacency) {
        let Self::Bytes(table, lists) = self else { return };
        let lists = lists.take();
        *self = Self::Wide(WideTable::new(graph.lists(), table.coloring(), table.colors()));
        lists.iter().for_each(|lists| self.restrict(lists));
    }

    pub fn load_work(&self, graph: &Adjacency, colors: usize) -> usize {
        match self {
            Self::Bytes(table, _) => graph.order() * (10 + graph.order() / 100) + table.movable() * colors,
            Self::Wide(_) => 4 * graph.edges() as usize + graph.order() * colors,
        }
    }

    /// The work of making a move.
    #[inline(always)]
    pub fn change_work(&self, graph: &Adjacency) -> u32 {
        match self {
            Self::Bytes(table, _) => table.change_work(),
            Self::Wide(_) => 3 * graph.mean_degree() as u32 + 20,
        }
    }

    /// The work of finding the best move and making it.
    #[inline(always)]
    pub fn step_work(&self, graph: &Adjacency) -> u32 {
        let scan_work = match self {
            Self::Bytes(table, _) => table.scan_work(),
            Self::Wide(table) => table.scan_work(),
        };
        scan_work + self.change_work(graph)
    }

    #[inline(always)]
    pub fn coloring(&self) -> &[u32] {
        match self {
            Self::Bytes(table, _) => table.coloring(),
            Self::Wide(table) => table.coloring(),
        }
    }

    #[inline(always)]
    pub fn cost(&self) -> u32 {
        match self {
            Self::Bytes(table, _) => table.cost(),
            Self::Wide(table) => table.cost(),
        }
    }

    /// How many vertices have a cost.
    #[inline(always)]
    pub fn movable(&self) -> usize {
        match self {
            Self::Bytes(table, _) => table.movable(),
            Self::Wide(table) => table.movable(),
        }
    }

    /// The best move that is not tabu or leads to a cost below `record`, with ties broken at random.
    #[inline(always)]
    pub fn best_move<S: Simd>(&mut self, simd: S, record: u32, random: &mut Random) -> Option<Move> {
        match self {
            Self::Bytes(table, _) => table.best_move(simd, record, random.bits()),
            Self::Wide(table) => table.best_move(record, random),
        }
    }

    /// A random allowed move that adds at most `allowance` to the cost, if a quick try finds one. Some
    /// vertex must have a cost.
    #[inline(always)]
    pub fn random_move<S: Simd>(&self, simd: S, allowance: u8, draw: u32, random: &mut Random) -> Option<Move> {
        match self {
            Self::Bytes(table, _) => table.random_move(simd, allowance, draw, || random.bits() as u32),
            Self::Wide(table) => table.random_move(allowance, random),
        }
    }

    /// Gives a vertex another color, and makes its old one tabu for `tenure` steps after this one.
    #[inline(always)]
    pub fn assign<S: Simd>(&mut self, simd: S, graph: &Adjacency, vertex: usize, color: Color, tenure: usize) {
        let old = Color(self.coloring()[vertex]);
        debug_assert_ne!(old, color);
        match self {
            Self::Bytes(table, _) => {
                table.assign(simd, graph.matrix(), vertex, color);
                if table.overflowed() {
                    self.widen(graph);
                } else if old.index() < table.colors() {
                    table.forbid(vertex, old, tenure);
                }
            }
            Self::Wide(table) => {
                table.assign(graph.lists(), vertex, color);
                if old.index() < table.colors() {
                    table.forbid(vertex, old, tenure);
                }
            }
        }
    }

    /// Ends a step.
    #[inline(always)]
    pub fn tick(&mut self) {
        match self {
            Self::Bytes(table, _) => table.tick(),
            Self::Wide(table) => table.tick(),
        }
    }

    /// Appends the vertex's neighbors of one color to `found`.
    #[inline(always)]
    pub fn neighbors_in<S: Simd>(&self, simd: S, graph: &Adjacency, vertex: usize, color: Color, found: &mut Vec<u32>) {
        match self {
            Self::Bytes(table, _) => table.neighbors_in(simd, graph.matrix(), vertex, color, found),
            Self::Wide(table) => table.neighbors_in(graph.lists(), vertex, color, found),
        }
    }
}
