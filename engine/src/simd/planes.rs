//! Bit-sliced counters: plane p holds bit p of every vertex's counter, so that one pass over a few
//! planes changes 512 counters at a time.

use super::{BitSet, Block, Simd};

/// The planes of one block lie together. There are as many as the largest counter has needed.
#[derive(Clone, Debug)]
pub struct Planes {
    depth: usize,
    blocks: usize,
    planes: Vec<Block>,
}

/// One block of counters after a change.
pub(super) struct Rippled {
    pub odd: Block,
    pub above_one: Block,
    /// The counters that outgrew the planes.
    pub carry: Block,
}

/// Changes the counters of `changed` by one: down for those also in `down`, else up.
#[inline(always)]
pub(super) fn ripple<S: Simd>(simd: S, planes: &mut [Block], changed: Block, down: Block) -> Rippled {
    let (lowest, higher) = planes.split_first_mut().expect("there is a plane");
    // A carry goes on through ones, and a borrow through zeros.
    let mut carry = simd.and(changed, simd.xor(*lowest, down));
    let odd = simd.xor(*lowest, changed);
    *lowest = odd;
    let mut above_one = Block::EMPTY;
    for plane in higher {
        let (old, new) = (*plane, simd.xor(*plane, carry));
        *plane = new;
        carry = simd.and(carry, simd.xor(old, down));
        above_one = simd.or(above_one, new);
    }
    Rippled { odd, above_one: simd.or(above_one, carry), carry }
}

impl Planes {
    pub fn new(vertices: usize) -> Self {
        let (depth, blocks) = (2, Block::needed(vertices));
        Self { depth, blocks, planes: vec![Block::EMPTY; depth * blocks] }
    }

    /// Counters that start at these values.
    pub fn of(counts: &[u32]) -> Self {
        let depth = counts.iter().max().map_or(0, |most| u32::BITS - most.leading_zeros()).max(1) as usize;
        let blocks = Block::needed(counts.len());
        let mut planes = vec![Block::EMPTY; depth * blocks];
        for (vertex, &count) in counts.iter().enumerate() {
            for plane in super::bits::ones(count.into()) {
                planes[vertex / Block::BITS * depth + plane].0[vertex / 64 % 8] |= 1 << (vertex % 64);
            }
        }
        Self { depth, blocks, planes }
    }

    /// Vector operations in one pass, to which the cost of a change is proportional.
    #[inline(always)]
    pub fn size(&self) -> usize {
        self.planes.len()
    }

    #[inline(always)]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub(super) fn all_mut(&mut self) -> &mut [Block] {
        &mut self.planes
    }

    #[inline(always)]
    pub(super) fn of_block(&self, block: usize) -> &[Block] {
        &self.planes[block * self.depth..][..self.depth]
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.planes.fill(Block::EMPTY);
    }

    #[inline(always)]
    pub fn get(&self, vertex: usize) -> u32 {
        let planes = self.of_block(vertex / Block::BITS).iter().rev();
        planes.fold(0, |count, plane| count << 1 | (plane.0[vertex / 64 % 8] >> (vertex % 64) & 1) as u32)
    }

    /// Fills `set` with the vertices of `among` that are not `excluded` and whose counter is 0 or 1.
    #[inline(always)]
    pub fn at_most_one<S: Simd>(&self, simd: S, among: &[Block], excluded: &[Block], set: &mut [Block]) {
        for (block, vertices) in set.iter_mut().enumerate() {
            let mut kept = simd.without(among[block], excluded[block]);
            for &plane in &self.of_block(block)[1..] {
                kept = simd.without(kept, plane);
            }
            *vertices = kept;
        }
    }

    /// Adds a plane for the counters that wrapped around to zero when `raised` went up by one.
    #[cold]
    pub(super) fn add_plane(&mut self, raised: &[Block]) {
        let mut deeper = Vec::with_capacity(self.planes.len() + self.blocks);
        for (block, raised) in raised.iter().enumerate() {
            let planes = self.of_block(block);
            deeper.extend_from_slice(planes);
            deeper.push(Block(std::array::from_fn(|word| {
                planes.iter().fold(raised.0[word], |rest, plane| rest & !plane.0[word])
            })));
        }
        self.planes = deeper;
        self.depth += 1;
    }

    #[inline(always)]
    pub fn increment<S: Simd>(&mut self, simd: S, vertices: &[Block]) {
        let mut carries = Block::EMPTY;
        for (block, &raised) in vertices.iter().enumerate() {
            let planes = &mut self.planes[block * self.depth..][..self.depth];
            carries = simd.or(carries, ripple(simd, planes, raised, Block::EMPTY).carry);
        }
        if simd.occupied_words(carries) != 0 {
            self.add_plane(vertices);
        }
    }

    /// The counters of `vertices` must be positive.
    #[inline(always)]
    pub fn decrement<S: Simd>(&mut self, simd: S, vertices: &[Block]) {
        for (planes, &lowered) in self.planes.chunks_exact_mut(self.depth).zip(vertices) {
            let borrow = ripple(simd, planes, lowered, lowered).carry;
            debug_assert_eq!(simd.occupied_words(borrow), 0, "a counter fell below zero");
        }
    }

    /// Lowers every positive counter by one, and returns how many there were.
    #[inline(always)]
    pub fn decrement_positive<S: Simd>(&mut self, simd: S) -> usize {
        let mut lowered = 0;
        for planes in self.planes.chunks_exact_mut(self.depth) {
            let mut positive = Block::EMPTY;
            for &plane in planes.iter() {
                positive = simd.or(positive, plane);
            }
            lowered += super::bits::count(&[positive]);
            ripple(simd, planes, positive, positive);
        }
        lowered
    }

    /// Narrows a set that is not empty to its vertices with the smallest counter, and returns that.
    #[inline(always)]
    pub fn keep_least<S: Simd>(&self, simd: S, set: &mut BitSet) -> u32 {
        self.narrow(simd, set, Block([u64::MAX; 8])) ^ ((1 << self.depth) - 1)
    }

    /// Narrows a set that is not empty to its vertices with the largest counter, and returns that.
    #[inline(always)]
    pub fn keep_most<S: Simd>(&self, simd: S, set: &mut BitSet) -> u32 {
        self.narrow(simd, set, Block::EMPTY)
    }

    /// Keeps the largest counters after an exclusive or with `flip`, from the top plane down.
    #[inline(always)]
    fn narrow<S: Simd>(&self, simd: S, set: &mut BitSet, flip: Block) -> u32 {
        let mut largest = 0;
        for plane in (0..self.depth).rev() {
            let mut survivors = Block::EMPTY;
            for (block, &vertices) in set.iter().enumerate() {
                let bit = simd.xor(self.planes[block * self.depth + plane], flip);
                survivors = simd.or(survivors, simd.and(vertices, bit));
            }
            if simd.occupied_words(survivors) != 0 {
                largest |= 1 << plane;
                for (block, vertices) in set.iter_mut().enumerate() {
                    *vertices = simd.and(*vertices, simd.xor(self.planes[block * self.depth + plane], flip));
                }
            }
        }
        largest
    }
}
