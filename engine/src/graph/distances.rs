//! The distances between elements, for maximum diversity.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// A symmetric matrix with zeros on its diagonal, row by row, in the narrowest type that holds it.
#[derive(Serialize, Deserialize)]
pub struct DistanceMatrix {
    pub order: usize,
    /// The least and the largest distance between two elements.
    pub range: [i64; 2],
    pub entries: Entries,
}

#[derive(Serialize, Deserialize)]
pub enum Entries {
    Narrow(Arc<Vec<i8>>),
    Medium(Arc<Vec<i32>>),
    Wide(Arc<Vec<i64>>),
}

impl DistanceMatrix {
    #[inline]
    pub fn get(&self, a: usize, b: usize) -> i64 {
        match &self.entries {
            Entries::Narrow(entries) => entries[a * self.order + b].into(),
            Entries::Medium(entries) => entries[a * self.order + b].into(),
            Entries::Wide(entries) => entries[a * self.order + b],
        }
    }

    /// The sum over all pairs of these elements.
    pub fn total(&self, elements: &[u32]) -> i128 {
        fn total<T: Copy + Into<i128>>(entries: &[T], order: usize, elements: &[u32]) -> i128 {
            let to_earlier = |(place, &element): (usize, &u32)| {
                let row = &entries[element as usize * order..][..order];
                elements[..place].iter().map(|&other| row[other as usize].into()).sum::<i128>()
            };
            elements.iter().enumerate().map(to_earlier).sum()
        }
        match &self.entries {
            Entries::Narrow(entries) => total(entries, self.order, elements),
            Entries::Medium(entries) => total(entries, self.order, elements),
            Entries::Wide(entries) => total(entries, self.order, elements),
        }
    }
}
