//! The hot copy of a [`ByteTable`](super::ByteTable): the entries of the few vertices that can move,
//! one lane for each, so that the best move is a running vector minimum over the colors.
//!
//! A lane is active while its vertex has a cost. An idle lane is kept up to date, which is free,
//! until another vertex needs it: most vertices soon come back into conflict.

use super::{Bytes, LaneVertices, Simd, bits};

/// The top bit of an entry, set if the move is tabu or the color is the vertex's own.
pub(super) const FORBIDDEN: u8 = 0x80;
/// Counts stay below this, so that a move's key, `count - cost + LIMIT`, never reaches [`FORBIDDEN`].
pub(super) const LIMIT: u8 = 64;
/// Colors whose minimum is kept together, so that the winning color is found in two short scans.
/// It is near the square root of the usual numbers of colors.
const GROUP: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Lanes {
    pub vertices: LaneVertices,
    /// What each vertex costs now: its conflicts, or 1 if it has no color.
    pub costs: Bytes,
    /// The lanes with a cost.
    pub active: u64,
    /// The entries for each color, padded with forbidden ones to whole groups.
    pub entries: Vec<Bytes>,
    /// The lanes whose vertex has each color; the last is for those without one.
    pub of_color: Vec<u64>,
    group_minima: Vec<Bytes>,
    keys: Bytes,
}

impl Lanes {
    pub fn new(colors: usize) -> Self {
        let groups = colors.div_ceil(GROUP);
        Self {
            vertices: LaneVertices([0; 64]),
            costs: Bytes([0; 64]),
            active: 0,
            entries: vec![Bytes([FORBIDDEN | (LIMIT - 1); 64]); groups * GROUP],
            of_color: vec![0; colors + 1],
            group_minima: vec![Bytes([0; 64]); groups],
            keys: Bytes([0; 64]),
        }
    }

    #[inline(always)]
    pub fn set_costs<S: Simd>(&mut self, simd: S, costs: Bytes) {
        self.costs = costs;
        self.active = !simd.equal_lanes(costs, simd.splat(0));
    }

    /// Whether some vertex costs more than `cost`.
    #[inline(always)]
    pub fn exceeds<S: Simd>(&self, simd: S, cost: u8) -> bool {
        simd.equal_lanes(simd.min_bytes(self.costs, simd.splat(cost)), self.costs) != u64::MAX
    }

    /// Finds each lane's best move and returns the keys. `flip` is 0 to scan the allowed moves and
    /// [`FORBIDDEN`] to scan the forbidden ones. A key of [`FORBIDDEN`] or more stands for no move.
    #[inline(always)]
    pub fn scan<S: Simd>(&mut self, simd: S, flip: u8) -> Bytes {
        let flips = simd.splat(flip);
        let mut least = simd.splat(u8::MAX);
        for (group, minimum) in self.entries.as_chunks::<GROUP>().0.iter().zip(&mut self.group_minima) {
            let mut own = simd.xor_bytes(group[0], flips);
            for &entries in &group[1..] {
                own = simd.min_bytes(own, simd.xor_bytes(entries, flips));
            }
            *minimum = own;
            least = simd.min_bytes(least, own);
        }
        let keys = simd.sub_bytes(least, simd.sub_bytes(self.costs, simd.splat(LIMIT)));
        self.keys = simd.fill_where(keys, !self.active, u8::MAX);
        self.keys
    }

    /// The lanes whose best move in the last scan had this key.
    #[inline(always)]
    pub fn with_key<S: Simd>(&self, simd: S, key: u8) -> u64 {
        simd.equal_lanes(self.keys, simd.splat(key))
    }

    /// A random color among those that gave the lane its key in the last scan.
    #[inline(always)]
    pub fn best_color<S: Simd>(&self, simd: S, lane: usize, key: u8, flip: u8, random: u32) -> usize {
        let lane = lane % 64;
        let count = key + self.costs.0[lane] - LIMIT;
        let mut groups = 0_u64;
        let mut first = 0;
        // Beyond 512 colors, the first run of 64 groups with a match supplies the color.
        for run in self.group_minima.chunks(64) {
            groups = run.iter().rev().fold(0, |mask, minima| mask << 1 | u64::from(minima.0[lane] == count));
            if groups != 0 {
                break;
            }
            first += 64;
        }
        let group = first + bits::pick_bit(simd, groups, random);
        let entries = self.entries.as_chunks::<GROUP>().0[group].iter().rev();
        let colors = entries.fold(0, |mask, entries| mask << 1 | u64::from(entries.0[lane] == count ^ flip));
        group * GROUP + bits::pick_bit(simd, colors, random << 16)
    }
}
