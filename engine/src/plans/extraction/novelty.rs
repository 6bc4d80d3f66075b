//! When a harvest has used its size up: nearly all that it finds is in the pool already.

/// The most of the finds that may be new.
const NEW: f64 = 0.02;
/// A few known sets need few finds to tell: this many, and two for each.
const FEWEST_FINDS: usize = 10;

pub(super) struct Novelty {
    /// The most finds that one verdict takes.
    window: usize,
    /// About the sets of the size in the pool that fit the region.
    known: usize,
    /// The finds, and the new sets among them, since the last verdict.
    finds: usize,
    new_sets: usize,
    pub is_exhausted: bool,
}

impl Novelty {
    pub fn new(window: usize, known: usize) -> Self {
        Self { window, known, finds: 0, new_sets: 0, is_exhausted: false }
    }

    /// For another harvest of the same size.
    pub fn renew(&mut self) {
        *self = Self::new(self.window, self.known);
    }

    /// A pool that is full can take nothing new either.
    pub fn count(&mut self, finds: usize, new_sets: usize, pool_is_full: bool) {
        self.finds += finds;
        self.new_sets += new_sets;
        self.known += new_sets;
        if self.finds >= self.window.min(FEWEST_FINDS + 2 * self.known) {
            self.is_exhausted = self.new_sets as f64 <= NEW * self.finds as f64 || pool_is_full;
            (self.finds, self.new_sets) = (0, 0);
        }
    }
}
