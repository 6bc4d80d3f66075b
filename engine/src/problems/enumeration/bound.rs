//! Leaves out the cliques that are too small or too light.

use std::ops::Sub;

use serde::{Deserialize, Serialize};

use crate::contract::Score;

/// The least size and weight of a clique that is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Floor {
    pub size: usize,
    /// Zero unless the query has weights.
    pub weight: Score,
}

/// What the workers look for. The floor may rise while they do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Goal {
    pub floor: Floor,
    /// Whether the cliques are listed, and not only counted.
    pub lists: bool,
}

impl Floor {
    /// What a clique of this size and weight still lacks.
    #[inline(always)]
    pub(super) fn after(self, size: usize, weight: Score) -> Self {
        Self { size: self.size.saturating_sub(size), weight: (self.weight - weight).max(0) }
    }

    #[inline(always)]
    pub(super) fn is_met(self) -> bool {
        self == Self::default()
    }
}

/// Takes independent sets out of `rest` while their heaviest members weigh less than `need` in all. A clique has at
/// most one vertex of each, so one that weighs `need` has a vertex of what is left. `free` is scratch space.
#[inline(always)]
pub(super) fn remove_color_classes<'a, T: Copy + Ord + Default + Sub<Output = T>>(
    rest: &mut [u64],
    free: &mut [u64],
    row: impl Fn(usize) -> &'a [u64],
    weight: impl Fn(usize) -> T,
    lightest: T,
    mut need: T,
) {
    while need > lightest {
        free.copy_from_slice(rest);
        let mut heaviest = None;
        for word in 0..free.len() {
            while free[word] != 0 {
                let bit = free[word].trailing_zeros() as usize;
                free[word] &= free[word] - 1;
                let vertex = 64 * word + bit;
                if weight(vertex) < need {
                    heaviest = heaviest.max(Some(weight(vertex)));
                    rest[word] ^= 1 << bit;
                    free[word..].iter_mut().zip(&row(vertex)[word..]).for_each(|(free, row)| *free &= !row);
                }
            }
        }
        let Some(heaviest) = heaviest else { return };
        need = need - heaviest;
    }
}
