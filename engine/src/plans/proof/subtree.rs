//! A part of a search tree, described by its vertices, so that any worker or later release can take it up.

use serde::{Deserialize, Serialize};

use crate::contract::Score;

/// The solutions that extend a partial one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subtree {
    pub chosen: Vec<u32>,
    /// For a coloring, the color of each chosen vertex.
    pub colors: Vec<u32>,
    /// For a set, the vertices that may join it, in the order for the search.
    pub candidates: Vec<u32>,
    /// Unless there are none, one of these candidates has to join. They are in the same order.
    pub pivots: Vec<u32>,
    /// None of them scores more.
    pub ceiling: Score,
}

impl Subtree {
    /// An open subtree of an explorer's is listed on its own up to this many levels. What has been done below is
    /// not reported: listing every level of a deep search would take quadratic room.
    pub const MOST_LEVELS: usize = 64;

    pub fn size(&self) -> usize {
        self.chosen.len() + self.colors.len() + self.candidates.len() + self.pivots.len()
    }

    /// Divides subtrees, of which the shallowest and so the largest is first, and returns the part that is split off.
    pub(super) fn divide(subtrees: &mut Vec<Self>) -> Option<Self> {
        match subtrees.as_mut_slice() {
            [first, ..] if first.pivots.len() > 1 => {
                let pivots: Vec<u32> = first.pivots.drain(..first.pivots.len().div_ceil(2)).collect();
                let mut later = first.pivots.iter().peekable();
                let candidates = first.candidates.iter().copied().filter(|vertex| later.next_if_eq(&vertex).is_none());
                Some(Self {
                    chosen: first.chosen.clone(),
                    colors: Vec::new(),
                    candidates: candidates.collect(),
                    pivots,
                    ..*first
                })
            }
            [_, _, ..] => Some(subtrees.remove(0)),
            _ => None,
        }
    }
}
