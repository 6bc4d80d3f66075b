//! The clique kernel: a set of vertices, and for every vertex the members that it conflicts with.
//!
//! Two vertices conflict if they cannot both be in a clique. Each change to the set is one pass over
//! the [`Planes`], which also yields the open vertices with no conflict (they can be added) and with
//! one (they can be swapped in). A vertex is open unless it is a member or has been closed, as a
//! tabu search does with the vertex that leaves.

use super::bits::{self, SPAN};
use super::candidates::Candidates;
use super::planes::ripple;
use super::{BitMatrix, BitSet, Block, Planes, Simd, outlined};

#[derive(Clone, Debug)]
pub struct Counters {
    planes: Planes,
    members: BitSet,
    size: usize,
    open: BitSet,
    all: BitSet,
    empty: BitSet,
    addable: Candidates,
    swappable: Candidates,
}

impl Counters {
    /// Call [`load`](Self::load) before the first use.
    pub fn new(vertices: usize) -> Self {
        Self {
            planes: Planes::new(vertices),
            // One bit more, so that `reopen` takes the number past the last vertex.
            members: BitSet::empty(vertices + 1),
            size: 0,
            open: BitSet::empty(vertices + 1),
            all: BitSet::full(vertices),
            empty: BitSet::empty(vertices),
            addable: Candidates::new(vertices),
            swappable: Candidates::new(vertices),
        }
    }

    #[inline(always)]
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline(always)]
    pub fn members(&self) -> &BitSet {
        &self.members
    }

    #[inline(always)]
    pub fn open(&self) -> &BitSet {
        &self.open
    }

    #[inline(always)]
    pub fn all(&self) -> &BitSet {
        &self.all
    }

    /// For each vertex, the number of members that it conflicts with.
    #[inline(always)]
    pub fn conflicts(&self) -> &Planes {
        &self.planes
    }

    #[inline(always)]
    pub fn addable(&self) -> &Candidates {
        &self.addable
    }

    #[inline(always)]
    pub fn swappable(&self) -> &Candidates {
        &self.swappable
    }

    /// The work of one change to the set, with the choice of its move.
    #[inline(always)]
    pub fn step_work(&self) -> u32 {
        20 + self.planes.size() as u32 / 2
    }

    /// Replaces the set, opens every other vertex, and returns the work.
    #[inline(always)]
    pub fn load<S: Simd>(&mut self, simd: S, graph: &BitMatrix, members: &[u32]) -> usize {
        outlined!(simd, {
            self.planes.clear();
            self.members.clear();
            for &member in members {
                self.members.insert(member as usize);
                self.planes.increment(simd, graph.row(member as usize));
            }
            self.size = members.len();
            debug_assert_eq!(bits::count(&self.members), self.size, "a member is listed twice");
            self.reopen_all();
            self.refresh(simd);
            (members.len() / 2 + 2) * self.step_work() as usize
        })
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize) {
        outlined!(simd, {
            debug_assert!(!self.members.contains(vertex));
            self.members.insert(vertex);
            self.open.remove(vertex);
            self.size += 1;
            self.update(simd, Some(graph.row(vertex)), None);
        })
    }

    /// The vertex stays closed unless [`reopen`](Self::reopen) has been or is called for it.
    #[inline(always)]
    pub fn remove<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize) {
        outlined!(simd, {
            debug_assert!(self.members.contains(vertex));
            self.members.remove(vertex);
            self.size -= 1;
            self.update(simd, None, Some(graph.row(vertex)));
        })
    }

    /// [`add`](Self::add) and [`remove`](Self::remove) in one pass.
    #[inline(always)]
    pub fn swap<S: Simd>(&mut self, simd: S, graph: &BitMatrix, entering: usize, leaving: usize) {
        outlined!(simd, self.swap_inline(simd, graph, entering, leaving));
    }

    /// The same without a call, for a search whose step is little else.
    #[inline(always)]
    pub fn swap_inline<S: Simd>(&mut self, simd: S, graph: &BitMatrix, entering: usize, leaving: usize) {
        debug_assert!(!self.members.contains(entering) && self.members.contains(leaving));
        self.members.insert(entering);
        self.open.remove(entering);
        self.members.remove(leaving);
        self.update(simd, Some(graph.row(entering)), Some(graph.row(leaving)));
    }

    /// Removes a member and leaves it open.
    #[inline(always)]
    pub fn release<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize) {
        self.open.insert(vertex);
        self.remove(simd, graph, vertex);
    }

    /// Swaps, and leaves the vertex that goes open.
    #[inline(always)]
    pub fn exchange<S: Simd>(&mut self, simd: S, graph: &BitMatrix, entering: usize, leaving: usize) {
        self.open.insert(leaving);
        self.swap(simd, graph, entering, leaving);
    }

    /// Adds a vertex in place of the members that it conflicts with, opens all others, and returns the work.
    #[inline(always)]
    pub fn force<S: Simd>(&mut self, simd: S, graph: &BitMatrix, vertex: usize) -> usize {
        let mut changes = 1;
        while let Some(member) = bits::first_common(simd, graph.row(vertex), &self.members) {
            self.remove(simd, graph, member);
            changes += 1;
        }
        self.reopen_all();
        if self.members.contains(vertex) {
            self.refresh(simd);
        } else {
            self.add(simd, graph, vertex);
        }
        changes * self.step_work() as usize
    }

    /// Opens a vertex, from the next change on. Members and numbers past the last vertex are ignored.
    #[inline(always)]
    pub fn reopen(&mut self, vertex: usize) {
        let word = vertex / 64;
        let outside = bits::words(&self.all).get(word).map_or(0, |all| all & !bits::words(&self.members)[word]);
        bits::words_mut(&mut self.open)[word] |= outside & 1 << (vertex % 64);
    }

    /// Opens every vertex that is no member, from the next change on.
    #[inline(always)]
    pub fn reopen_all(&mut self) {
        self.open.assign(&self.all);
        self.open.subtract(&self.members);
    }

    /// The lowest member that conflicts with `vertex`.
    #[inline(always)]
    pub fn conflicting_member<S: Simd>(&self, simd: S, graph: &BitMatrix, vertex: usize) -> usize {
        bits::first_common(simd, graph.row(vertex), &self.members).expect("the vertex has a conflict")
    }

    /// A vertex outside the set with no conflict, whether open or not.
    #[inline(always)]
    pub fn first_without_conflict<S: Simd>(&self, simd: S) -> Option<usize> {
        for (block, (&all, &members)) in self.all.iter().zip(self.members.iter()).enumerate() {
            let mut free = simd.without(all, members);
            for &plane in self.planes.of_block(block) {
                free = simd.without(free, plane);
            }
            if simd.occupied_words(free) != 0 {
                return bits::iter(&[free]).next().map(|bit| block * Block::BITS + bit);
            }
        }
        None
    }

    /// Fills `set` with the vertices outside the set that have at most one conflict, whether open or not.
    #[inline(always)]
    pub fn outsiders_with_at_most_one<S: Simd>(&self, simd: S, set: &mut BitSet) {
        self.planes.at_most_one(simd, &self.all, &self.members, set);
    }

    /// Brings the candidates up to date with the vertices that have been opened.
    #[inline(always)]
    pub fn refresh<S: Simd>(&mut self, simd: S) {
        outlined!(simd, {
            self.update_planes(simd, self.planes.depth(), None, None);
        })
    }

    /// Unrolls the ripple for the depths that the benchmark families need.
    #[inline(always)]
    fn update<S: Simd>(&mut self, simd: S, up: Option<&[Block]>, down: Option<&[Block]>) {
        match self.planes.depth() {
            4 => self.update_planes(simd, 4, up, down),
            5 => self.update_planes(simd, 5, up, down),
            depth => self.update_planes(simd, depth, up, down),
        }
    }

    #[inline(always)]
    fn update_planes<S: Simd>(&mut self, simd: S, depth: usize, up: Option<&[Block]>, down: Option<&[Block]>) {
        let blocks = self.all.len();
        let planes = &mut self.planes.all_mut()[..blocks * depth];
        let (open, addable, swappable) =
            (&self.open[..blocks], &mut self.addable.set[..blocks], &mut self.swappable.set[..blocks]);
        let (up, down) = (up.map(|row| &row[..blocks]), down.map(|row| &row[..blocks]));
        let (mut swappable_words, mut swappable_total) = (0_u64, 0);
        let (mut carries, mut any_addable) = (Block::EMPTY, Block::EMPTY);
        for block in 0..blocks {
            let raised = up.map_or(Block::EMPTY, |row| row[block]);
            let lowered = down.map_or(Block::EMPTY, |row| row[block]);
            // SAFETY: `planes` was cut to `blocks * depth` above, and `block < blocks`.
            let own = unsafe { planes.get_unchecked_mut(block * depth..(block + 1) * depth) };
            let counts = ripple(simd, own, simd.xor(raised, lowered), lowered);
            carries = simd.or(carries, counts.carry);
            let at_most_one = simd.without(open[block], counts.above_one);
            let (none, one) = (simd.without(at_most_one, counts.odd), simd.and(at_most_one, counts.odd));
            (addable[block], swappable[block]) = (none, one);
            any_addable = simd.or(any_addable, none);
            swappable_words |= u64::from(simd.occupied_words(one)) << (block % SPAN * 8);
            if block % SPAN == SPAN - 1 || block == blocks - 1 {
                swappable_total += swappable_words.count_ones();
                self.swappable.summary[block / SPAN] = std::mem::take(&mut swappable_words);
            }
        }
        self.swappable.occupied = swappable_total;
        // After most moves nothing can be added.
        if simd.occupied_words(any_addable) != 0 {
            self.addable.summarize(simd);
        } else {
            self.addable.occupied = 0;
        }
        if let Some(up) = up
            && simd.occupied_words(carries) != 0
        {
            self.add_plane(up, down);
        }
    }

    #[cold]
    fn add_plane(&mut self, up: &[Block], down: Option<&[Block]>) {
        let mut raised = self.empty.clone();
        raised.assign(up);
        raised.subtract(down.unwrap_or(&self.empty));
        self.planes.add_plane(&raised);
    }
}
