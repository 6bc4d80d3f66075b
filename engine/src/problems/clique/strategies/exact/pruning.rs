//! Which candidates of a node have to be branched on: those that are left when as many as possible have been shown to
//! be unable, even together, to close the gap to the best solution.
//!
//! The candidates are put in classes, so that a set without conflicts has no more members than it meets classes. At
//! first these are greedy color classes, as many as the gap. Then each vertex that is left is tried by unit
//! propagation, as in MaxSAT bounds (Li and Quan 2010): with it chosen, a class that has one member left forces that
//! member, until some class has none. No solution with the vertex then meets all the classes involved, so adding it
//! to each of them keeps the bound. Departure: that takes the place of relaxation variables, and a class stays of use
//! however often it has been involved.
//!
//! With weights, a class has a weight too, and a vertex joins classes until they cover its own (Tavares and others 2015).

use crate::contract::Score;
use crate::simd::{Words, bits};

/// Propagation uses this many of the last and so smallest classes: one for each bit of a mask.
const PROPAGATED: usize = 64;
/// After this many vertices that propagation could not place, the later ones seldom fare better. Chosen, not measured.
const MOST_FAILURES: usize = 4;

/// Room that the nodes reuse.
#[derive(Default)]
pub(super) struct Pruner {
    classes: Vec<u64>,
    /// For each forced member, its class and the candidates that it ruled out.
    reasons: Vec<u8>,
    ruled_out: Vec<u64>,
    /// With weights, what the classes have yet to cover of each vertex.
    uncovered: Vec<Score>,
    members: Vec<u32>,
    /// Whether the branches are the smallest classes, and not the last. Then all classes, and each one's size and place.
    pub by_size: bool,
    all: Vec<u64>,
    keys: Vec<(u16, u16)>,
    /// The work since it was last taken.
    pub work: usize,
}

/// A greedy class of vertices that all conflict with each other. There must be a vertex.
#[inline(always)]
fn class_of<const W: usize>(rows: &[[u64; W]], mut joinable: Words<W>, mut visit: impl FnMut(usize)) -> Words<W> {
    let mut class = Words::EMPTY;
    loop {
        let member = joinable.first();
        class.flip(member);
        visit(member);
        joinable = joinable.and(Words(rows[member]));
        if joinable.is_empty() {
            return class;
        }
    }
}

/// The most that a set among the candidates can score, by greedy classes.
pub(super) fn ceiling<const W: usize>(rows: &[[u64; W]], weights: &[Score], mut left: Words<W>) -> Score {
    let mut total = 0;
    while !left.is_empty() {
        let mut heaviest = 1;
        left = left.without(class_of(rows, left, |member| heaviest = heaviest.max(*weights.get(member).unwrap_or(&1))));
        total += heaviest;
    }
    total
}

impl Pruner {
    /// Makes room for a frame of this many words.
    pub fn fit(&mut self, words: usize) {
        if self.classes.len() < PROPAGATED * words {
            (self.classes, self.ruled_out) = (vec![0; PROPAGATED * words], vec![0; PROPAGATED * words]);
            (self.reasons, self.uncovered) = (vec![0; PROPAGATED], vec![0; 64 * words]);
        }
    }

    /// A set that gains more than `gap` has one of the vertices that this returns. `rows` are the conflicts, one for
    /// each bit, and `weights` is empty if there are none.
    #[inline(always)]
    pub fn branches<const W: usize>(
        &mut self,
        rows: &[[u64; W]],
        weights: &[Score],
        candidates: Words<W>,
        gap: Score,
    ) -> Words<W> {
        let rows = &rows[..Words::<W>::BITS];
        if weights.is_empty() {
            self.by_count(rows, candidates, gap.clamp(0, Words::<W>::BITS as Score) as usize)
        } else {
            self.by_weight(rows, weights, candidates, gap)
        }
    }

    #[inline(always)]
    fn by_count<const W: usize>(&mut self, rows: &[[u64; W]], candidates: Words<W>, gap: usize) -> Words<W> {
        let mut left = candidates;
        self.work += 20 + candidates.len() * (3 + W / 2) + 4 * gap;
        if self.by_size {
            left = self.keep_largest(rows, candidates, gap);
        } else {
            let classes = &mut self.classes.as_chunks_mut::<W>().0[..PROPAGATED];
            for place in (0..gap).rev() {
                if left.is_empty() {
                    return left;
                }
                let class = class_of(rows, left, |_| {});
                (classes[place % PROPAGATED], left) = (class.0, left.without(class));
            }
        }
        let (count, mut branches) = (gap.min(PROPAGATED), Words::EMPTY);
        let mut failures_left = if count > 1 { MOST_FAILURES } else { 0 };
        while failures_left > 0 && !left.is_empty() {
            let vertex = left.first();
            left.flip(vertex);
            let involved = self.propagate(rows, count, candidates.without(Words(rows[vertex])));
            for place in bits::ones(involved) {
                self.classes[place * W + vertex / 64] |= 1 << (vertex % 64);
            }
            if involved == 0 {
                branches.flip(vertex);
                failures_left -= 1;
            }
        }
        branches.or(left)
    }

    /// Puts all the vertices in classes, keeps the `gap` largest, and returns the vertices of the others.
    #[inline(always)]
    fn keep_largest<const W: usize>(&mut self, rows: &[[u64; W]], mut left: Words<W>, gap: usize) -> Words<W> {
        self.all.clear();
        self.keys.clear();
        while !left.is_empty() {
            let mut size = 0;
            let class = class_of(rows, left, |_| size += 1);
            left = left.without(class);
            self.keys.push((size, !(self.keys.len() as u16)));
            self.all.extend_from_slice(&class.0);
        }
        let Some(extra @ 1..) = self.keys.len().checked_sub(gap) else { return left };
        self.work += 20 * self.keys.len();
        self.keys.sort_unstable();
        let mut by_size = self.keys.iter().map(|&(_, place)| Words(self.all.as_chunks::<W>().0[usize::from(!place)]));
        let left = by_size.by_ref().take(extra).fold(left, Words::or);
        self.classes.as_chunks_mut::<W>().0[..PROPAGATED]
            .iter_mut()
            .zip(by_size)
            .for_each(|(own, class)| *own = class.0);
        left
    }

    /// Classes that no solution among the `possible` vertices meets all of, as a mask, or 0 if none are found.
    #[inline(always)]
    fn propagate<const W: usize>(&mut self, rows: &[[u64; W]], count: usize, mut possible: Words<W>) -> u64 {
        let classes = &self.classes.as_chunks::<W>().0[..count];
        let ruled_out = &mut self.ruled_out.as_chunks_mut::<W>().0[..PROPAGATED];
        let (mut open, mut forced) = (u64::MAX, 0);
        loop {
            self.work += 20 + count * (1 + W / 2);
            let is_small = |class: &[u64; W]| u64::from(Words(*class).and(possible).len() < 2);
            let small = open & classes.iter().rev().fold(0, |mask, class| mask << 1 | is_small(class));
            if small == 0 {
                return 0;
            }
            open &= !small;
            for place in bits::ones(small) {
                let members = Words(classes[place]).and(possible);
                if members.is_empty() {
                    // Only the forced members that ruled out one of those that matter are involved.
                    let (mut involved, mut matter) = (1 << place, Words(classes[place]));
                    for (&reason, &out) in self.reasons[..forced].iter().zip(&ruled_out[..forced]).rev() {
                        let is_involved = !Words(out).and(matter).is_empty();
                        matter = matter.or(Words(classes[usize::from(reason)]).only_if(is_involved));
                        involved |= u64::from(is_involved) << reason;
                    }
                    return involved;
                }
                let out = possible.and(Words(rows[members.first()]));
                (self.reasons[forced], ruled_out[forced]) = (place as u8, out.0);
                (possible, forced) = (possible.without(out), forced + 1);
            }
        }
    }

    #[inline(always)]
    fn by_weight<const W: usize>(
        &mut self,
        rows: &[[u64; W]],
        weights: &[Score],
        mut left: Words<W>,
        mut gap: Score,
    ) -> Words<W> {
        left.for_each(|vertex| self.uncovered[vertex] = weights[vertex]);
        self.work += 20 + left.len();
        while gap > 0 && !left.is_empty() {
            let mut weight = gap;
            self.members.clear();
            class_of(rows, left, |member| {
                weight = weight.min(self.uncovered[member]);
                self.members.push(member as u32);
            });
            for member in self.members.iter().map(|&member| member as usize) {
                self.uncovered[member] -= weight;
                if self.uncovered[member] == 0 {
                    left.flip(member);
                }
            }
            gap -= weight;
            self.work += 15 + self.members.len() * (5 + W / 2);
        }
        left
    }
}
