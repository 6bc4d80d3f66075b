//! The hot copy of a [`ByteTable`](super::ByteTable): the entries of the few vertices that can move,
//! one lane for each, so that the best move is a running vector minimum over the colors.
//!
//! A lane is active while its vertex has a cost. An idle lane is kept up to date, which is free,
//! until another vertex needs it: most vertices soon come back into conflict.

use super::{Bytes, LaneVertices, Move, Simd, bits};
use crate::util::Color;

/// The top bit of an entry, set if the move is tabu or the color is the vertex's own.
pub(super) const FORBIDDEN: u8 = 0x80;
/// Counts stay below this, so that a move's key, `count - cost + LIMIT`, never reaches [`FORBIDDEN`].
pub(super) const LIMIT: u8 = 64;
/// Colors whose minimum is kept together, so that the winning color is found in two short scans.
/// It is near the square root of the usual numbers of colors.
pub(super) const GROUP: usize = 8;
/// The entries of a color that only fills up a group.
pub(super) const PADDING: Bytes = Bytes([FORBIDDEN | (LIMIT - 1); 64]);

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
    /// Each group's least entries, and the same with the top bit flipped as of the last scan of the forbidden moves.
    group_minima: [Vec<Bytes>; 2],
    /// Whether entries have changed without the first of those. A move changes two groups, so they are kept up.
    pub is_outdated: bool,
    keys: Bytes,
}

/// Each lane's least entry after an exclusive or with `flip`.
#[inline(always)]
fn least_of<S: Simd>(simd: S, group: &[Bytes; GROUP], flip: u8) -> Bytes {
    let flips = simd.splat(flip);
    let mut least = simd.xor_bytes(group[0], flips);
    for &entries in &group[1..] {
        least = simd.min_bytes(least, simd.xor_bytes(entries, flips));
    }
    least
}

impl Lanes {
    pub fn new(colors: usize) -> Self {
        let groups = colors.div_ceil(GROUP);
        Self {
            vertices: LaneVertices([0; 64]),
            costs: Bytes([0; 64]),
            active: 0,
            entries: vec![PADDING; groups * GROUP],
            of_color: vec![0; colors + 1],
            group_minima: [0, 1].map(|_| vec![Bytes([u8::MAX; 64]); groups.next_multiple_of(GROUP)]),
            is_outdated: true,
            keys: Bytes([0; 64]),
        }
    }

    #[inline(always)]
    pub fn set_costs<S: Simd>(&mut self, simd: S, costs: Bytes) {
        self.costs = costs;
        self.active = !simd.equal_lanes(costs, simd.splat(0));
    }

    /// Replaces a color's entries by ones that are no higher.
    #[inline(always)]
    pub fn lower<S: Simd>(&mut self, simd: S, color: usize, entries: Bytes) {
        let minima = &mut self.group_minima[0][color / GROUP];
        (self.entries[color], *minima) = (entries, simd.min_bytes(*minima, entries));
    }

    /// Replaces a color's entries by any.
    #[inline(always)]
    pub fn raise<S: Simd>(&mut self, simd: S, color: usize, entries: Bytes) {
        let group = &mut self.entries.as_chunks_mut::<GROUP>().0[color / GROUP];
        group[color % GROUP] = entries;
        self.group_minima[0][color / GROUP] = least_of(simd, group, 0);
    }

    #[inline(always)]
    pub fn allow(&mut self, lane: usize, color: usize) {
        let (entry, least) = (&mut self.entries[color].0[lane], &mut self.group_minima[0][color / GROUP].0[lane]);
        *entry &= !FORBIDDEN;
        *least = (*least).min(*entry);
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
        let (minima, mut least) = (&mut self.group_minima[usize::from(flip != 0)], simd.splat(u8::MAX));
        if flip != 0 || std::mem::take(&mut self.is_outdated) {
            for (group, minimum) in self.entries.as_chunks::<GROUP>().0.iter().zip(minima) {
                *minimum = least_of(simd, group, flip);
                least = simd.min_bytes(least, *minimum);
            }
        } else {
            for minima in minima.as_chunks::<GROUP>().0 {
                least = simd.min_bytes(least, least_of(simd, minima, 0));
            }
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

    /// The lane's move to a random color among those that gave it its key in the last scan. It uses the high half of `random`.
    #[inline(always)]
    pub fn best_move<S: Simd>(&self, simd: S, lane: usize, key: u8, flip: u8, random: u64) -> Move {
        let (lane, random) = (lane % 64, (random >> 32) as u32);
        let count = key + self.costs.0[lane] - LIMIT;
        let (mut groups, mut first) = (0_u64, 0);
        for (run, minima) in self.group_minima[usize::from(flip != 0)].as_chunks::<GROUP>().0.iter().enumerate() {
            // Beyond 512 colors, the first 64 groups with a match supply the color.
            if run % 8 == 0 {
                if groups != 0 {
                    break;
                }
                first = run * GROUP;
            }
            groups |= matches(minima, lane, count) << (run % 8 * GROUP);
        }
        let group = first + bits::pick_bit(simd, groups, random);
        let colors = matches(&self.entries.as_chunks::<GROUP>().0[group], lane, count ^ flip);
        Move {
            vertex: self.vertices.0[lane].into(),
            color: Color::new(group * GROUP + bits::pick_bit(simd, colors, random << 16)),
            change: i32::from(key) - i32::from(LIMIT),
        }
    }
}

/// One bit for each of the vectors that has this value in the lane.
#[inline(always)]
fn matches(vectors: &[Bytes; GROUP], lane: usize, value: u8) -> u64 {
    vectors.iter().rev().fold(0, |mask, vector| mask << 1 | u64::from(vector.0[lane] == value))
}
