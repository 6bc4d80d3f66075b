//! The search below a node of at most 64 vertices, where each set is one word.
//!
//! Most of the time would go into mispredicted branches. So children are sorted without a branch into those that need a
//! pivot and those with at most three candidates, and the latter are finished together in straight code.

use super::bound::{Floor, remove_color_classes};
use crate::contract::Score;
use crate::simd::bits::ones;

/// A node with k candidates has at most k children, and each has fewer candidates.
const MOST_OPEN: usize = 64 * 65 / 2 + 1;
/// The small nodes that are gathered before they are finished. One more node may add 64.
const GATHERED: usize = 64;
/// Three candidates give at most three maximal cliques.
const MOST_FOUND: usize = 3 * (GATHERED + 64) + 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Node {
    pub clique: u64,
    pub candidates: u64,
    pub excluded: u64,
}

pub(super) struct WordSearch {
    /// The last row stands for a candidate that is not there, and is full.
    pub rows: [u64; 65],
    /// Each vertex's number in the instance, and its weight if there are weights.
    pub vertices: [u32; 64],
    pub weights: [Score; 64],
    open: [Node; MOST_OPEN],
    open_count: usize,
    small: [Node; GATHERED + 65],
    pub found: [u64; MOST_FOUND],
}

impl WordSearch {
    pub fn new() -> Box<Self> {
        Box::new(Self {
            rows: [u64::MAX; 65],
            vertices: [0; 64],
            weights: [0; 64],
            open: [Node::default(); MOST_OPEN],
            open_count: 0,
            small: [Node::default(); GATHERED + 65],
            found: [0; MOST_FOUND],
        })
    }

    /// Starts on the rows, of which the candidates come first. There must be a candidate.
    #[inline(always)]
    pub fn start(&mut self, candidates: usize, order: usize) {
        let below = |count: usize| u64::MAX >> (64 - count);
        self.open[0] = Node { clique: 0, candidates: below(candidates), excluded: below(order) ^ below(candidates) };
        self.open_count = 1;
    }

    #[inline(always)]
    pub fn is_done(&self) -> bool {
        self.open_count == 0
    }

    /// Gives up the open node that is nearest the root, unless it is the only one.
    pub fn split(&mut self) -> Option<Node> {
        (self.open_count > 1).then(|| {
            self.open[..self.open_count].rotate_left(1);
            self.open_count -= 1;
            self.open[self.open_count]
        })
    }

    #[inline(always)]
    pub fn weigh(&self, set: u64) -> Score {
        ones(set).map(|vertex| self.weights[vertex]).sum()
    }

    /// Searches a few nodes. Returns their number, and that of the maximal cliques in `found`, which may be below the floor.
    #[inline(always)]
    pub fn advance(&mut self, floor: Floor) -> (usize, usize) {
        let (mut open, mut small, mut nodes) = (self.open_count, 0, 0);
        let is_bounded = !floor.is_met();
        while open > 0 && small < GATHERED && nodes < GATHERED {
            (open, nodes) = (open - 1, nodes + 1);
            let node = self.open[open];
            let branches = if is_bounded { self.bounded_branches(node, floor) } else { self.pivot_branches(node) };
            let Node { clique, mut candidates, mut excluded } = node;
            for vertex in ones(branches) {
                let (row, bit) = (self.rows[vertex], 1 << vertex);
                let child = Node { clique: clique | bit, candidates: candidates & row, excluded: excluded & row };
                let is_small = child.candidates.count_ones() <= 3;
                (self.open[open], self.small[small]) = (child, child);
                (open, small) = (open + usize::from(!is_small), small + usize::from(is_small));
                (candidates, excluded) = (candidates ^ bit, excluded | bit);
            }
        }
        self.open_count = open;
        let found = self.finish_small(small);
        (nodes + small, found)
    }

    #[inline(always)]
    fn pivot_branches(&self, node: Node) -> u64 {
        let mut best = 0;
        for vertex in ones(node.candidates | node.excluded) {
            best = best.max(((node.candidates & self.rows[vertex]).count_ones() as usize) << 6 | vertex);
        }
        node.candidates & !self.rows[best & 63]
    }

    #[inline(always)]
    fn bounded_branches(&self, node: Node, floor: Floor) -> u64 {
        let weight = if floor.weight > 0 { self.weigh(node.clique) } else { 0 };
        let need = floor.after(node.clique.count_ones() as usize, weight);
        let row = |vertex: usize| std::slice::from_ref(&self.rows[vertex]);
        let (mut by_size, mut by_weight) = ([node.candidates], [node.candidates]);
        remove_color_classes(&mut by_size, &mut [0], row, |_| 1, 1, need.size);
        remove_color_classes(&mut by_weight, &mut [0], row, |vertex| self.weights[vertex], 0, need.weight);
        let fewer = |a: u64, b: u64| if a.count_ones() <= b.count_ones() { a } else { b };
        let by_color = fewer(by_size[0], by_weight[0]);
        if by_color == 0 { 0 } else { fewer(by_color, self.pivot_branches(node)) }
    }

    /// Tries every subset of each small node's candidates. Returns the number of cliques.
    #[inline(always)]
    fn finish_small(&mut self, count: usize) -> usize {
        let mut found = 0;
        for node in &self.small[..count] {
            let mut rest = node.candidates;
            let mut take = || {
                let (bit, row) = (rest & rest.wrapping_neg(), self.rows[rest.trailing_zeros() as usize]);
                rest ^= bit;
                (bit, row & (node.candidates | node.excluded))
            };
            let ((a, near_a), (b, near_b), (c, near_c)) = (take(), take(), take());
            let (ab, ac, bc) = (near_a & b != 0, near_a & c != 0, near_b & c != 0);
            let mut note = |members: u64, is_clique: bool, common_neighbors: u64| {
                self.found[found] = node.clique | members;
                found += usize::from(is_clique & (common_neighbors == 0));
            };
            note(a, true, near_a);
            note(b, b != 0, near_b);
            note(c, c != 0, near_c);
            note(a | b, ab, near_a & near_b);
            note(a | c, ac, near_a & near_c);
            note(b | c, bc, near_b & near_c);
            note(a | b | c, ab & ac & bc, near_a & near_b & near_c);
        }
        found
    }
}
