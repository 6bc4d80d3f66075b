//! The same table as the kernel's [`ByteTable`](crate::simd::ByteTable), with wide counts and on
//! adjacency arrays: for large sparse graphs, and wherever a count outgrows a byte.

use crate::graph::{Color, Lists};
use crate::simd::Move;
use crate::util::{Random, SparseSet};

/// With more vertices that can move, a move is chosen among this many of them, taken at random. Chosen, not measured.
const MOST_SCANNED: usize = 256;
/// The step at which a color is allowed that is not on the vertex's list.
const NEVER: u32 = u32::MAX;

pub(super) struct WideTable {
    colors: usize,
    color_of: Vec<u32>,
    /// For each vertex and color: the neighbors of that color, and the step at which it is allowed again.
    counts: Vec<u32>,
    allowed_at: Vec<u32>,
    now: u32,
    movable: SparseSet,
    cost: u32,
}

impl WideTable {
    pub fn new(graph: &Lists, coloring: &[u32], colors: usize) -> Self {
        let order = graph.order();
        let mut table = Self {
            colors,
            color_of: coloring.to_vec(),
            counts: vec![0; order * colors],
            allowed_at: vec![0; order * colors],
            now: 0,
            movable: SparseSet::new(order),
            cost: 0,
        };
        for vertex in 0..order {
            let neighbor_colors = graph.of(vertex).iter().map(|&neighbor| coloring[neighbor as usize] as usize);
            neighbor_colors
                .filter(|&color| color < colors)
                .for_each(|color| table.counts[vertex * colors + color] += 1);
            table.cost += table.cost_of(vertex) + u32::from(coloring[vertex] as usize == colors);
            table.update_movable(vertex);
        }
        table.cost /= 2;
        table
    }

    pub fn coloring(&self) -> &[u32] {
        &self.color_of
    }

    pub fn colors(&self) -> usize {
        self.colors
    }

    pub fn cost(&self) -> u32 {
        self.cost
    }

    pub fn movable(&self) -> usize {
        self.movable.len()
    }

    /// The work of choosing a move.
    pub fn scan_work(&self) -> u32 {
        (self.movable.len().min(MOST_SCANNED) * (self.colors + 4)) as u32
    }

    fn cost_of(&self, vertex: usize) -> u32 {
        let color = self.color_of[vertex] as usize;
        if color == self.colors { 1 } else { self.counts[vertex * self.colors + color] }
    }

    /// Puts the vertex on the list of those that can move, or takes it off.
    fn update_movable(&mut self, vertex: usize) {
        self.movable.set(vertex, self.cost_of(vertex) > 0);
    }

    pub fn assign(&mut self, graph: &Lists, vertex: usize, to: Color) {
        let (from, to, old_cost) = (self.color_of[vertex] as usize, to.index(), self.cost_of(vertex));
        self.color_of[vertex] = to as u32;
        self.cost = self.cost + self.cost_of(vertex) - old_cost;
        self.update_movable(vertex);
        for neighbor in graph.of(vertex).iter().map(|&neighbor| neighbor as usize) {
            let counts = &mut self.counts[neighbor * self.colors..][..self.colors];
            counts.get_mut(from).into_iter().for_each(|count| *count -= 1);
            counts.get_mut(to).into_iter().for_each(|count| *count += 1);
            if [from, to].contains(&(self.color_of[neighbor] as usize)) {
                self.update_movable(neighbor);
            }
        }
    }

    pub fn forbid(&mut self, vertex: usize, color: Color, tenure: usize) {
        self.allowed_at[vertex * self.colors + color.index()] = self.now + tenure as u32 + 1;
    }

    pub fn exclude(&mut self, vertex: usize, color: usize) {
        self.allowed_at[vertex * self.colors + color] = NEVER;
    }

    pub fn tick(&mut self) {
        self.now += 1;
        if self.now == u32::MAX / 2 {
            self.now = 0;
            self.allowed_at.iter_mut().filter(|step| **step != NEVER).for_each(|step| *step = 0);
        }
    }

    pub fn neighbors_in(&self, graph: &Lists, vertex: usize, color: Color, found: &mut Vec<u32>) {
        found.extend(graph.of(vertex).iter().filter(|&&neighbor| self.color_of[neighbor as usize] == color.0));
    }

    pub fn random_move(&self, allowance: u8, random: &mut Random) -> Option<Move> {
        let (vertex, color) = (random.pick(&self.movable) as usize, random.below(self.colors));
        let change = self.counts[vertex * self.colors + color] as i32 - self.cost_of(vertex) as i32;
        let is_allowed =
            color != self.color_of[vertex] as usize && self.allowed_at[vertex * self.colors + color] <= self.now;
        (is_allowed && change <= allowance.into()).then_some(Move { vertex, color: Color::new(color), change })
    }

    pub fn best_move(&self, record: u32, random: &mut Random) -> Option<Move> {
        let (mut best, mut ties): (Option<Move>, usize) = (None, 0);
        let (before, after) = self.movable.split_at(random.below(self.movable.len()));
        for vertex in after.iter().chain(before).take(MOST_SCANNED).map(|&vertex| vertex as usize) {
            let (row, cost) = (vertex * self.colors, self.cost_of(vertex) as i32);
            for (color, &count) in self.counts[row..][..self.colors].iter().enumerate() {
                let change = count as i32 - cost;
                if best.is_some_and(|best| change > best.change) || color == self.color_of[vertex] as usize {
                    continue;
                }
                if self.allowed_at[row + color] <= self.now || self.cost.saturating_add_signed(change) < record {
                    ties = if best.is_some_and(|best| change == best.change) { ties + 1 } else { 1 };
                    if random.below(ties) == 0 {
                        best = Some(Move { vertex, color: Color::new(color), change });
                    }
                }
            }
        }
        best
    }
}
