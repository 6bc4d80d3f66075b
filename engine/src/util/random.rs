//! Seeded random streams.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Each worker has its own ChaCha stream, from which this generator is seeded: a search step is too
/// short to pay for ChaCha itself.
#[derive(Clone, Debug)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut chacha = ChaCha8Rng::seed_from_u64(seed);
        chacha.set_stream(stream);
        Self(Xoshiro256PlusPlus::from_rng(&mut chacha))
    }

    /// A new stream that is independent of this one.
    pub fn fork(&mut self) -> Self {
        Self::new(self.bits(), 0)
    }

    #[inline(always)]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number in `0..bound`, or 0 if that is empty.
    #[inline(always)]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// A number from 0 up to, but not including, 1.
    #[inline(always)]
    pub fn fraction(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 / (1_u64 << 53) as f64
    }

    #[inline(always)]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    /// A number between two positive ones, as likely in each octave as in any other.
    pub fn between(&mut self, [least, most]: [f64; 2]) -> f64 {
        least * libm::pow(most / least, self.fraction())
    }

    /// One of the items, of which there must be some.
    #[inline(always)]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        items.shuffle(&mut self.0);
    }

    /// One of the items with the largest key, each as likely as the others.
    #[inline(always)]
    pub fn best_by<T, K: Ord>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut key: impl FnMut(&T) -> K,
    ) -> Option<T> {
        let mut best: Option<((K, u32), T)> = None;
        for item in items {
            let key = (key(&item), self.bits() as u32);
            if best.as_ref().is_none_or(|(largest, _)| key > *largest) {
                best = Some((key, item));
            }
        }
        best.map(|(_, item)| item)
    }
}
