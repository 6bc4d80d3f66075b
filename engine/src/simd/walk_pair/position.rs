//! Where one walk of a pair stands. It holds what [`Counters`](crate::simd::Counters) do, in arrays of a fixed size, and
//! makes an addition, a swap or a drop by the same instructions.

use std::hint::select_unpredictable;

use crate::simd::bits::{self, SPAN};
use crate::simd::planes::ripple;
use crate::simd::{BitMatrix, BitSet, Block, Simd, TabuQueue};

/// The number of no vertex, and the most vertices.
pub const NONE: usize = SPAN * Block::BITS;
/// Counts of up to 31 conflicts fit.
const DEPTH: usize = 5;
static NO_ROW: [Block; SPAN] = [Block::EMPTY; SPAN];

/// The sets, in the order in which a walk prefers to pick from them. A vertex is open unless it is a member or tabu, and
/// only open ones are addable or swappable.
const ADDABLE: usize = 0;
const SWAPPABLE: usize = 1;
const MEMBERS: usize = 2;
const OPEN: usize = 3;

/// A vertex, and the set that it is from. If all sets are empty, it is [`NONE`].
#[derive(Clone, Copy)]
pub struct Pick {
    set: usize,
    vertex: usize,
    /// The random part of the tenure, should it be swapped in.
    extra: usize,
}

/// Either vertex may be [`NONE`].
#[derive(Clone, Copy)]
pub struct Change {
    pub entering: usize,
    pub leaving: usize,
    extra: usize,
}

impl Change {
    fn adding(entering: usize) -> Self {
        Self { entering, leaving: NONE, extra: 0 }
    }
}

#[derive(Clone, Copy)]
struct Set {
    /// The last block takes the bit of [`NONE`].
    blocks: [Block; SPAN + 1],
    /// One bit for each occupied word. The open vertices do without.
    summary: u64,
}

impl Set {
    #[inline(always)]
    fn word(&mut self, vertex: usize) -> &mut u64 {
        &mut bits::words_mut(&mut self.blocks)[vertex / 64]
    }
}

pub struct Position {
    planes: [[Block; DEPTH]; SPAN],
    sets: [Set; 4],
    pub size: usize,
    pub overflowed: bool,
    tabu: TabuQueue,
}

/// That of [`NONE`] is empty.
#[inline(always)]
fn row(graph: &BitMatrix, vertex: usize) -> &[Block] {
    let row = graph.row(vertex % NONE);
    select_unpredictable(vertex == NONE, &NO_ROW[..row.len()], row)
}

impl Position {
    pub fn new() -> Self {
        Self {
            planes: [[Block::EMPTY; DEPTH]; SPAN],
            sets: [Set { blocks: [Block::EMPTY; SPAN + 1], summary: 0 }; 4],
            size: 0,
            overflowed: false,
            tabu: TabuQueue::new(NONE as u32),
        }
    }

    /// Starts from a clique, with nothing tabu.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, graph: &BitMatrix, all: &BitSet, clique: &[u32]) {
        self.planes[..all.len()].fill([Block::EMPTY; DEPTH]);
        self.sets[MEMBERS].blocks.fill(Block::EMPTY);
        self.sets[OPEN].blocks[..all.len()].copy_from_slice(all);
        self.tabu.clear();
        (self.sets[MEMBERS].summary, self.size) = (0, 0);
        for change in clique.iter().map(|&member| member as usize).chain([NONE]).map(Change::adding) {
            self.mark(change, 1);
            self.count(simd, graph, change);
        }
    }

    #[inline(always)]
    pub fn members(&self) -> &[Block] {
        &self.sets[MEMBERS].blocks[..SPAN]
    }

    #[inline(always)]
    pub fn can_grow(&self) -> bool {
        self.sets[ADDABLE].summary != 0
    }

    /// A random occupied word of the first set that is not empty, then a random bit in it. A tilt favors the first vertices
    /// to enter, and the last to be dropped.
    #[inline(always)]
    pub fn pick<S: Simd>(&self, simd: S, draw: u64, is_tilted: bool) -> Pick {
        let (addable, swappable) = (self.sets[ADDABLE].summary, self.sets[SWAPPABLE].summary);
        let set = usize::from(addable == 0) + usize::from(addable | swappable == 0);
        let Set { blocks, summary } = &self.sets[set];
        if *summary == 0 {
            return Pick { set, vertex: NONE, extra: 0 };
        }
        let low = if is_tilted { bits::cube(draw as u32) } else { draw as u32 };
        let word = bits::pick_bit(simd, *summary, select_unpredictable(set == MEMBERS, !low, low));
        let vertex = word * 64 + bits::pick_bit(simd, bits::words(blocks)[word], (draw >> 32) as u32);
        // Those picks used the high bits of each half of the draw.
        Pick { set, vertex, extra: bits::scale((draw << 16) as u32, swappable.count_ones() + 2) as usize }
    }

    /// The move of a picked vertex.
    #[inline(always)]
    pub fn complete<S: Simd>(&self, simd: S, graph: &BitMatrix, Pick { set, vertex, extra }: Pick) -> Change {
        if vertex == NONE {
            return Change::adding(NONE);
        }
        let (row, is_drop) = (graph.row(vertex), set == MEMBERS);
        let word = bits::common_words(simd, row, self.members()).trailing_zeros() as usize % 64;
        let member = word * 64 + (bits::words(row)[word] & bits::words(self.members())[word]).trailing_zeros() as usize;
        Change {
            entering: select_unpredictable(is_drop, NONE, vertex),
            leaving: select_unpredictable(set == SWAPPABLE, member, select_unpredictable(is_drop, vertex, NONE)),
            extra: select_unpredictable(is_drop, 0, extra),
        }
    }

    /// The addition of a vertex with no conflict, whether tabu or not.
    #[inline(always)]
    pub fn tabu_addition<S: Simd>(&self, simd: S, all: &BitSet) -> Option<Change> {
        for (block, (planes, &all)) in self.planes.iter().zip(all.iter()).enumerate() {
            let mut free = simd.without(all, self.members()[block]);
            for &plane in planes {
                free = simd.without(free, plane);
            }
            if simd.occupied_words(free) != 0 {
                return Some(Change::adding(block * Block::BITS + bits::next(&[free], 0)));
            }
        }
        None
    }

    /// The first half of a move: changes the members and who is tabu. The vertex that leaves stays out for `tenure` steps
    /// and the change's own.
    #[inline(always)]
    pub fn mark(&mut self, Change { entering, leaving, extra }: Change, tenure: usize) {
        let [.., members, open] = &mut self.sets;
        for expired in self.tabu.tick() {
            let expired = expired as usize;
            *open.word(expired) |= 1 << (expired % 64) & !*members.word(expired);
        }
        self.tabu.schedule_if(leaving != NONE, leaving as u32, tenure - 1 + extra);
        *open.word(entering) &= !(1 << (entering % 64));
        *members.word(entering) |= 1 << (entering % 64);
        *members.word(leaving) &= !(1 << (leaving % 64));
        let emptied = u64::from(*members.word(leaving) == 0).unbounded_shl(leaving as u32 / 64);
        members.summary = (members.summary | 1_u64.unbounded_shl(entering as u32 / 64)) & !emptied;
        self.size = self.size + leaving / NONE - entering / NONE;
    }

    /// The second half: brings the counts and the candidates up to date.
    #[inline(always)]
    pub fn count<S: Simd>(&mut self, simd: S, graph: &BitMatrix, change: Change) {
        let (up, down) = (row(graph, change.entering), row(graph, change.leaving));
        let (mut addable, mut swappable, mut carries) = (0_u64, 0_u64, Block::EMPTY);
        for (block, (&raised, &lowered)) in up.iter().zip(down).enumerate().rev() {
            let counts = ripple(simd, &mut self.planes[block], simd.xor(raised, lowered), lowered);
            let at_most_one = simd.without(self.sets[OPEN].blocks[block], counts.above_one);
            let (none, one) = (simd.without(at_most_one, counts.odd), simd.and(at_most_one, counts.odd));
            (self.sets[ADDABLE].blocks[block], self.sets[SWAPPABLE].blocks[block]) = (none, one);
            addable = addable << 8 | u64::from(simd.occupied_words(none));
            swappable = swappable << 8 | u64::from(simd.occupied_words(one));
            carries = simd.or(carries, counts.carry);
        }
        (self.sets[ADDABLE].summary, self.sets[SWAPPABLE].summary) = (addable, swappable);
        self.overflowed |= simd.occupied_words(carries) != 0;
    }
}
