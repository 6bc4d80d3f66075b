//! The coordinator's independent sets, by size. They outlast the rounds.

use std::collections::{BTreeMap, HashSet};

use super::message::Sets;
use crate::simd::BitSet;

/// The most vertices, with repeats, in the sets of one size, and in all. They take 8 and 64 MB.
const ENTRIES: [usize; 2] = [2 << 20, 16 << 20];

pub(super) struct SetPool {
    capacity: usize,
    by_size: BTreeMap<usize, Sets>,
    known: HashSet<u64>,
}

/// A hash of an ascending set. A collision would only lose a set.
pub fn key(set: &[u32]) -> u64 {
    set.iter().fold(0, |hash: u64, &vertex| {
        (hash.rotate_left(29) ^ (u64::from(vertex) + 1)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

pub(super) fn fits(set: &[u32], region: &BitSet) -> bool {
    set.iter().all(|&vertex| region.contains(vertex as usize))
}

impl SetPool {
    /// `capacity` is the most sets of one size.
    pub fn new(capacity: usize) -> Self {
        Self { capacity, by_size: BTreeMap::new(), known: HashSet::new() }
    }

    pub fn len(&self) -> usize {
        self.known.len()
    }

    pub fn is_full(&self, size: usize) -> bool {
        self.by_size.get(&size).is_some_and(|sets| sets.len() >= self.capacity.min(ENTRIES[0] / size))
    }

    /// Takes an ascending set if there is room and it is new and sound, and says whether it did.
    pub fn insert(&mut self, set: &[u32], is_sound: impl FnOnce() -> bool) -> bool {
        let is_new =
            !self.is_full(set.len()) && !self.known.contains(&key(set)) && is_sound() && self.known.insert(key(set));
        if is_new {
            self.by_size.entry(set.len()).or_default().push(set);
        }
        is_new
    }

    /// The sets of at least this size, largest first.
    pub fn down_to(&self, size: usize) -> impl Iterator<Item = &[u32]> {
        self.by_size.range(size..).rev().flat_map(|(_, sets)| sets.iter())
    }

    /// Clears the sets that do not fit the region from each size below `ceiling` that is over half full,
    /// and the smallest sizes if the whole pool is too large.
    pub fn make_room(&mut self, region: &BitSet, ceiling: usize) {
        let mut entries = 0;
        for (&size, sets) in self.by_size.iter_mut().rev() {
            entries += size * sets.len();
            if entries > ENTRIES[1] || size < ceiling && 2 * sets.len() > self.capacity.min(ENTRIES[0] / size) {
                for set in std::mem::take(sets).iter() {
                    if entries <= ENTRIES[1] && fits(set, region) {
                        sets.push(set);
                    } else {
                        self.known.remove(&key(set));
                    }
                }
            }
        }
    }
}
