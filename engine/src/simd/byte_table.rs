//! The coloring kernel: for each color and vertex, one byte that counts the neighbors of that color.
//!
//! The table is color-major, so a move subtracts the vertex's adjacency mask from one row and adds it
//! to another, 64 vertices at a time. The vertices that can move also have their entries in [`Lanes`].
//! The color numbered `colors` means none. The cost is the number of conflicting edges plus the
//! number of vertices without a color.

use super::bits::SPAN;
use super::lanes::{FORBIDDEN, GROUP, LIMIT, Lanes, PADDING};
use super::{BitMatrix, BitSet, Block, Bytes, Simd, TabuQueue, bits, outlined};
use crate::util::Color;

const NO_LANE: u16 = u16::MAX;
const NO_MOVE: u32 = u32::MAX;
/// A bank of lanes is given up once the others would have this many idle lanes left. Chosen, not measured.
const SPARE_LANES: usize = 12;

/// Giving `color` to `vertex` changes the cost by `change`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub vertex: usize,
    pub color: Color,
    pub change: i32,
}

#[derive(Clone, Debug)]
pub struct ByteTable {
    colors: usize,
    color_of: Vec<u32>,
    classes: Vec<BitSet>,
    /// Vectors in a row. It is odd, so that a column spreads over all cache sets.
    stride: usize,
    /// Padded with rows of forbidden ones, as the lanes are.
    entries: Vec<Bytes>,
    /// Only the first `banks_used` are in use.
    banks: Vec<Lanes>,
    banks_used: usize,
    lane_of: Vec<u16>,
    without_lane: BitSet,
    /// Where the search for an idle lane starts, so that they are reused in turn.
    next_lane: u32,
    tabu: TabuQueue,
    cost: u32,
    /// The active lanes of all banks.
    movable: usize,
    overflowed: bool,
}

/// Whether a count has reached the limit, given the union of the entries' bits.
#[inline(always)]
fn has_overflowed<S: Simd>(simd: S, all: Bytes) -> bool {
    let others = simd.splat(!LIMIT);
    simd.equal_lanes(simd.or_bytes(all, others), others) != u64::MAX
}

impl ByteTable {
    /// Vertices and lanes are numbered in 16 bits.
    pub const MAX_VERTICES: usize = 1 << 15;

    /// Call [`load`](Self::load) before the first use.
    pub fn new(vertices: usize, colors: usize) -> Self {
        assert!(vertices <= Self::MAX_VERTICES && colors <= Self::MAX_VERTICES);
        let stride = vertices.div_ceil(64) | 1;
        Self {
            colors,
            color_of: vec![0; vertices],
            classes: vec![BitSet::empty(vertices); colors + 1],
            stride,
            entries: vec![PADDING; stride * colors.next_multiple_of(GROUP)],
            banks: Vec::new(),
            banks_used: 0,
            lane_of: vec![NO_LANE; vertices],
            without_lane: BitSet::full(vertices),
            next_lane: 0,
            tabu: TabuQueue::new(NO_MOVE),
            cost: 0,
            movable: 0,
            overflowed: false,
        }
    }

    #[inline(always)]
    pub fn coloring(&self) -> &[u32] {
        &self.color_of
    }

    #[inline(always)]
    pub fn colors(&self) -> usize {
        self.colors
    }

    #[inline(always)]
    pub fn cost(&self) -> u32 {
        self.cost
    }

    /// Whether a count has outgrown its byte. Then only [`coloring`](Self::coloring) is still valid.
    #[inline(always)]
    pub fn overflowed(&self) -> bool {
        self.overflowed
    }

    /// How many vertices have a cost.
    #[inline(always)]
    pub fn movable(&self) -> usize {
        self.movable
    }

    /// The work of finding the best move.
    #[inline(always)]
    pub fn scan_work(&self) -> u32 {
        (40 + self.banks_used * (10 + self.colors / 4)) as u32
    }

    /// The work of making a move.
    #[inline(always)]
    pub fn change_work(&self) -> u32 {
        (70 + 2 * self.stride + self.colors / 3 + 10 * self.banks_used) as u32
    }

    #[inline(always)]
    fn entry(&mut self, vertex: usize, color: usize) -> &mut u8 {
        &mut self.entries[color * self.stride + vertex / 64].0[vertex % 64]
    }

    #[inline(always)]
    fn cost_of(&mut self, vertex: usize) -> u8 {
        let color = self.color_of[vertex] as usize;
        if color == self.colors { 1 } else { *self.entry(vertex, color) & !FORBIDDEN }
    }

    /// Starts from `coloring`, with nothing tabu.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, graph: &BitMatrix, coloring: &[u32]) {
        self.color_of.copy_from_slice(coloring);
        self.entries[..self.colors * self.stride].fill(Bytes([0; 64]));
        self.classes.iter_mut().for_each(BitSet::clear);
        self.lane_of.fill(NO_LANE);
        self.without_lane.fill(Block([u64::MAX; 8]));
        self.tabu.clear();
        (self.banks_used, self.movable, self.overflowed) = (0, 0, false);
        for (vertex, &color) in coloring.iter().enumerate() {
            self.classes[color as usize].insert(vertex);
            if (color as usize) < self.colors {
                self.shift_row(simd, graph, vertex, color as usize, 1);
                *self.entry(vertex, color as usize) |= FORBIDDEN;
            }
        }
        if self.overflowed {
            return;
        }
        let mut twice = bits::count(&self.classes[self.colors]) as u32;
        for vertex in 0..coloring.len() {
            let cost = self.cost_of(vertex);
            twice += u32::from(cost);
            if cost > 0 {
                self.give_lane(simd, vertex);
            }
        }
        debug_assert!(twice.is_multiple_of(2), "each conflict has two ends");
        self.cost = twice / 2;
    }

    /// Adds `amount` to the entries of the vertex's neighbors for one color.
    #[inline(always)]
    fn shift_row<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize, color: usize, amount: u8) {
        let row = &mut self.entries[color * self.stride..][..self.stride];
        let mut all = simd.splat(0);
        for (entries, &neighbors) in row.iter_mut().zip(bits::words(graph.row(vertex))) {
            *entries = simd.add_where(*entries, neighbors, amount);
            all = simd.or_bytes(all, *entries);
        }
        self.overflowed |= amount == 1 && has_overflowed(simd, all);
    }

    /// Takes one from the neighbors' entries for a color and adds it for another, in one pass.
    #[inline(always)]
    fn shift_rows<S: Simd>(&mut self, simd: S, neighbors: &[Block], from: usize, to: usize) {
        let rows = [from, to].map(|color| color * self.stride..(color + 1) * self.stride);
        let [lowered, raised] = self.entries.get_disjoint_mut(rows).expect("the colors differ");
        let mut all = simd.splat(0);
        for ((lowered, raised), &neighbors) in lowered.iter_mut().zip(raised).zip(bits::words(neighbors)) {
            (*lowered, *raised) = (simd.add_where(*lowered, neighbors, u8::MAX), simd.add_where(*raised, neighbors, 1));
            all = simd.or_bytes(all, *raised);
        }
        self.overflowed |= has_overflowed(simd, all);
    }

    /// Gives a lane to a vertex that has a cost.
    #[inline(always)]
    fn give_lane<S: Simd>(&mut self, simd: S, vertex: usize) {
        outlined!(simd, {
            let with_room = self.banks[..self.banks_used].iter().position(|bank| bank.active != u64::MAX);
            let index = with_room.unwrap_or_else(|| self.open_bank());
            let cost = self.cost_of(vertex);
            self.movable += 1;
            let bank = &mut self.banks[index];
            self.next_lane =
                (self.next_lane + 1 + (!bank.active).rotate_right(self.next_lane + 1).trailing_zeros()) % 64;
            let (lane, bit) = (self.next_lane as usize % 64, 1 << self.next_lane);
            let place = (index * 64 + lane) as u16;
            let evicted = usize::from(bank.vertices.0[lane]);
            if self.lane_of[evicted] == place {
                self.lane_of[evicted] = NO_LANE;
                self.without_lane.insert(evicted);
                bank.of_color[self.color_of[evicted] as usize] &= !bit;
            }
            self.lane_of[vertex] = place;
            self.without_lane.remove(vertex);
            bank.vertices.0[lane] = vertex as u16;
            bank.of_color[self.color_of[vertex] as usize] |= bit;
            bank.costs = simd.fill_where(bank.costs, bit, cost);
            (bank.active, bank.is_outdated) = (bank.active | bit, true);
            let (word, stride) = (vertex / 64, self.stride);
            assert!(word < stride && self.entries.len() == bank.entries.len() * stride);
            let (mut column, place) = (&self.entries[word..], vertex % 64);
            for group in bank.entries.as_chunks_mut::<GROUP>().0 {
                for (color, hot) in group.iter_mut().enumerate() {
                    // SAFETY: there is a row for each of the bank's entries, and `word` lies within it, as checked above.
                    hot.0[lane] = unsafe { column.get_unchecked(color * stride) }.0[place];
                }
                column = column.get(GROUP * stride..).unwrap_or_default();
            }
        })
    }

    #[cold]
    fn open_bank(&mut self) -> usize {
        if self.banks_used == self.banks.len() {
            self.banks.push(Lanes::new(self.colors));
        }
        let bank = &mut self.banks[self.banks_used];
        (bank.active, bank.costs) = (0, Bytes([0; 64]));
        bank.of_color.fill(0);
        self.banks_used += 1;
        self.banks_used - 1
    }

    /// Moves the active lanes of the last bank into the others.
    #[inline(always)]
    fn close_bank<S: Simd>(&mut self, simd: S) {
        outlined!(simd, {
            self.banks_used -= 1;
            let (vertices, active) = (self.banks[self.banks_used].vertices, self.banks[self.banks_used].active);
            self.movable -= active.count_ones() as usize;
            for (lane, vertex) in vertices.0.into_iter().map(usize::from).enumerate() {
                if usize::from(self.lane_of[vertex]) == self.banks_used * 64 + lane {
                    self.lane_of[vertex] = NO_LANE;
                    self.without_lane.insert(vertex);
                    if active >> lane & 1 == 1 {
                        self.give_lane(simd, vertex);
                    }
                }
            }
        })
    }

    /// Gives the vertex another color. Its old color stays forbidden until [`forbid`](Self::forbid) ends that.
    #[inline(always)]
    pub fn assign<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize, to: Color) {
        let (from, to, none) = (self.color_of[vertex] as usize, to.index(), self.colors);
        let old_cost = self.cost_of(vertex);
        let row = graph.row(vertex);
        let place = usize::from(self.lane_of[vertex]);
        self.color_of[vertex] = to as u32;
        let new_cost = self.cost_of(vertex);
        self.cost = self.cost + u32::from(new_cost) - u32::from(old_cost);
        if from != none && to != none && from != to {
            self.shift_rows(simd, row, from, to);
        } else {
            for (color, amount) in [(from, u8::MAX), (to, 1)] {
                if color != none {
                    self.shift_row(simd, graph, vertex, color, amount);
                }
            }
        }
        if to != none {
            *self.entry(vertex, to) |= FORBIDDEN;
        }
        self.classes[from].remove(vertex);
        self.classes[to].insert(vertex);
        self.movable = 0;
        for (index, bank) in self.banks[..self.banks_used].iter_mut().enumerate() {
            let neighbors = simd.gather_bits(row, &bank.vertices);
            let own = u64::from(place / 64 == index) << (place % 64);
            let mut costs = simd.fill_where(bank.costs, own, new_cost);
            if from != none {
                bank.lower(simd, from, simd.add_where(bank.entries[from], neighbors, u8::MAX));
                costs = simd.add_where(costs, neighbors & bank.of_color[from], u8::MAX);
            }
            if to != none {
                bank.raise(
                    simd,
                    to,
                    simd.fill_where(simd.add_where(bank.entries[to], neighbors, 1), own, new_cost | FORBIDDEN),
                );
                costs = simd.add_where(costs, neighbors & bank.of_color[to], 1);
            }
            bank.of_color[from] &= !own;
            bank.of_color[to] |= own;
            bank.set_costs(simd, costs);
            self.movable += bank.active.count_ones() as usize;
        }
        if to != none {
            // Most neighbors that come into conflict have kept a lane from their last one.
            for (span, blocks) in row.chunks(SPAN).enumerate() {
                let (mut words, first) = (0_u64, span * SPAN);
                for (index, &neighbors) in blocks.iter().enumerate() {
                    let waiting = simd.and(self.classes[to][first + index], self.without_lane[first + index]);
                    words |= u64::from(simd.occupied_words(simd.and(neighbors, waiting))) << (8 * index);
                }
                for word in bits::ones(words).map(|word| 8 * first + word) {
                    let conflicting = bits::words(row)[word] & bits::words(&self.classes[to])[word];
                    for bit in bits::ones(conflicting & bits::words(&self.without_lane)[word]) {
                        self.give_lane(simd, 64 * word + bit);
                    }
                }
            }
        }
        if new_cost > 0 && place == usize::from(NO_LANE) {
            self.give_lane(simd, vertex);
        }
        if self.banks_used > 1 && self.movable() + SPARE_LANES <= (self.banks_used - 1) * 64 {
            self.close_bank(simd);
        }
    }

    /// Keeps a color that the vertex has just left forbidden for `tenure` more steps.
    #[inline(always)]
    pub fn forbid(&mut self, vertex: usize, color: Color, tenure: usize) {
        let entry = (vertex << 16 | color.index()) as u32;
        if !self.tabu.schedule(entry, tenure) {
            self.allow(entry);
        }
    }

    /// Forbids a color other than the vertex's own until the next load.
    pub fn exclude(&mut self, vertex: usize, color: usize) {
        *self.entry(vertex, color) |= FORBIDDEN;
        let place = usize::from(self.lane_of[vertex]);
        if let Some(bank) = self.banks.get_mut(place / 64) {
            bank.entries[color].0[place % 64] |= FORBIDDEN;
            bank.is_outdated = true;
        }
    }

    /// Ends a step.
    #[inline(always)]
    pub fn tick(&mut self) {
        for expired in self.tabu.tick() {
            self.allow(expired);
        }
    }

    #[inline(always)]
    fn allow(&mut self, expired: u32) {
        let (vertex, color) = ((expired >> 16) as usize, (expired & 0xffff) as usize);
        if expired != NO_MOVE && self.color_of[vertex] as usize != color {
            *self.entry(vertex, color) &= !FORBIDDEN;
            let place = usize::from(self.lane_of[vertex]);
            if let Some(bank) = self.banks.get_mut(place / 64) {
                bank.allow(place % 64, color);
            }
        }
    }

    /// Appends the vertex's neighbors of one color to `found`.
    #[inline(always)]
    pub fn neighbors_in<S: Simd>(&self, simd: S, graph: &BitMatrix, vertex: usize, color: Color, found: &mut Vec<u32>) {
        bits::list_common(simd, graph.row(vertex), &self.classes[color.index()], found);
    }

    /// The best move of a vertex that has a cost, with ties broken at random. A tabu move counts only
    /// if it leads to a cost below `record`, which is at most the present cost.
    #[inline(always)]
    pub fn best_move<S: Simd>(&mut self, simd: S, record: u32, random: u64) -> Option<Move> {
        let gap = (self.cost - record).min(LIMIT.into()) as u8;
        if let [bank] = &mut self.banks[..self.banks_used]
            && !bank.exceeds(simd, gap)
        {
            let key = simd.smallest_byte(bank.scan(simd, 0));
            if key >= FORBIDDEN {
                return None;
            }
            let lane = bits::pick_bit(simd, bank.with_key(simd, key), random as u32);
            return Some(bank.best_move(simd, lane, key, 0, random));
        }
        self.best_move_of_any_bank(simd, gap, random)
    }

    /// A tabu move counts if it lowers the cost by more than `gap`.
    #[inline(always)]
    fn best_move_of_any_bank<S: Simd>(&mut self, simd: S, gap: u8, random: u64) -> Option<Move> {
        // A closure would not be compiled for the level.
        let mut may_aspire = false;
        for bank in &self.banks[..self.banks_used] {
            may_aspire |= bank.exceeds(simd, gap);
        }
        let aspiring = if may_aspire { self.best_tabu_move(simd, gap, random) } else { None };
        let allowed = self.scan(simd, 0);
        let is_allowed_best =
            aspiring.map_or(allowed < FORBIDDEN, |tabu| i32::from(allowed) - i32::from(LIMIT) <= tabu.change);
        if is_allowed_best { Some(self.pick(simd, allowed, 0, random)) } else { aspiring }
    }

    /// The best tabu move, if it lowers the cost by more than `gap`.
    #[inline(always)]
    fn best_tabu_move<S: Simd>(&mut self, simd: S, gap: u8, random: u64) -> Option<Move> {
        outlined!(simd, {
            let key = self.scan(simd, FORBIDDEN);
            if key < LIMIT - gap { Some(self.pick(simd, key, FORBIDDEN, random)) } else { None }
        })
    }

    /// Offers a random color to the vertices of a random bank, and returns one of the allowed moves that
    /// add at most `allowance` to the cost. Some vertex must have a cost.
    #[inline(always)]
    pub fn random_move<S: Simd>(
        &self,
        simd: S,
        allowance: u8,
        draw: u32,
        choose: impl FnOnce() -> u32,
    ) -> Option<Move> {
        let color = bits::scale(draw, self.colors as u32) as usize;
        let bank = &self.banks[bits::scale(draw.wrapping_mul(self.colors as u32), self.banks_used as u32) as usize];
        let changes = simd.sub_bytes(bank.entries[color], simd.sub_bytes(bank.costs, simd.splat(LIMIT)));
        let accepted = bank.active & simd.equal_lanes(simd.min_bytes(changes, simd.splat(LIMIT + allowance)), changes);
        if accepted == 0 {
            return None;
        }
        let lane = bits::pick_bit(simd, accepted, choose()) % 64;
        Some(Move {
            vertex: bank.vertices.0[lane].into(),
            color: Color::new(color),
            change: i32::from(changes.0[lane]) - i32::from(LIMIT),
        })
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, flip: u8) -> u8 {
        let mut keys = simd.splat(u8::MAX);
        for bank in &mut self.banks[..self.banks_used] {
            keys = simd.min_bytes(keys, bank.scan(simd, flip));
        }
        simd.smallest_byte(keys)
    }

    /// A random vertex with this key in the last scan, and a random color that gave it the key.
    #[inline(always)]
    fn pick<S: Simd>(&self, simd: S, key: u8, flip: u8, random: u64) -> Move {
        let banks = &self.banks[..self.banks_used];
        let mut ties = 0;
        for bank in banks {
            ties += bank.with_key(simd, key).count_ones();
        }
        let mut rank = bits::scale(random as u32, ties);
        let mut index = 0;
        while index + 1 < banks.len() && rank >= banks[index].with_key(simd, key).count_ones() {
            rank -= banks[index].with_key(simd, key).count_ones();
            index += 1;
        }
        let bank = &banks[index];
        bank.best_move(simd, simd.select(bank.with_key(simd, key), rank) as usize, key, flip, random)
    }
}
