//! A set of small numbers with constant-time insertion, removal and random choice.

use std::ops::Deref;

const ABSENT: u32 = u32::MAX;

/// It derefs to its members, in no particular order.
#[derive(Clone, Debug)]
pub struct SparseSet {
    members: Vec<u32>,
    places: Vec<u32>,
}

impl SparseSet {
    /// An empty set for numbers below `bound`.
    pub fn new(bound: usize) -> Self {
        Self { members: Vec::new(), places: vec![ABSENT; bound] }
    }

    #[inline(always)]
    pub fn has(&self, item: usize) -> bool {
        self.places[item] != ABSENT
    }

    #[inline(always)]
    pub fn insert(&mut self, item: usize) {
        if !self.has(item) {
            self.places[item] = self.members.len() as u32;
            self.members.push(item as u32);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, item: usize) {
        if self.has(item) {
            let place = self.places[item];
            self.places[self.members[self.members.len() - 1] as usize] = place;
            self.members.swap_remove(place as usize);
            self.places[item] = ABSENT;
        }
    }

    pub fn clear(&mut self) {
        self.members.drain(..).for_each(|member| self.places[member as usize] = ABSENT);
    }

    #[inline(always)]
    pub fn set(&mut self, item: usize, present: bool) {
        if present { self.insert(item) } else { self.remove(item) }
    }
}

impl Deref for SparseSet {
    type Target = [u32];

    #[inline(always)]
    fn deref(&self) -> &[u32] {
        &self.members
    }
}
