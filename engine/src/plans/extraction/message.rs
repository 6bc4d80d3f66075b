//! What the extraction plan and its workers tell each other.

use serde::{Deserialize, Serialize};

use crate::contract::{Message, Work};

/// The job to find many independent sets, of `size` or of the largest size below `ceiling`, and any larger. A worker
/// reports several times within `budget`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct HarvestJob {
    pub size: usize,
    pub ceiling: usize,
    pub budget: Work,
}

impl Message for HarvestJob {}

/// Many small sets in one array.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sets {
    members: Vec<u32>,
    ends: Vec<u32>,
}

impl Sets {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Of all sets together.
    pub fn members(&self) -> usize {
        self.members.len()
    }

    pub fn push(&mut self, set: &[u32]) {
        self.members.extend_from_slice(set);
        self.ends.push(self.members.len() as u32);
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.members[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl<'a> FromIterator<&'a [u32]> for Sets {
    fn from_iter<I: IntoIterator<Item = &'a [u32]>>(sets: I) -> Self {
        let mut all = Self::default();
        sets.into_iter().for_each(|set| all.push(set));
        all
    }
}

/// A batch of a harvest, in the whole graph's vertices, so that it is of use after its task has ended.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SetBatch {
    /// The sets that the worker had not found before, each ascending.
    pub sets: Sets,
    /// The largest size so far, and how often a set of that size was found, new or not.
    pub size: usize,
    pub finds: usize,
}

impl Message for SetBatch {
    fn absorb(&mut self, later: &Self) -> bool {
        later.sets.iter().for_each(|set| self.sets.push(set));
        self.finds = later.finds + if later.size > self.size { 0 } else { self.finds };
        self.size = later.size;
        true
    }
}

/// The job to choose disjoint sets of the largest total weight, less the price of the edges that they leave.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Packing {
    pub sets: Sets,
    /// All positive.
    pub weights: Vec<i32>,
    /// A typical weight.
    pub unit: i32,
    /// The places of disjoint sets to start from.
    pub start: Vec<u32>,
    /// The work after which each worker reports.
    pub budget: Work,
    pub edges: EdgePrice,
}

/// The price of each edge that a packing leaves in a region, beyond those that the region's density would give.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct EdgePrice {
    pub price: f64,
    pub region: Vec<u32>,
    pub density: f64,
    /// About the vertices that will be left, for which the price holds.
    pub left: f64,
    /// Whether the packer goes by the edges to what its packings leave, rather than by those to the whole region.
    pub follows: bool,
}

impl Message for Packing {}

/// A worker's best packing: the places of disjoint sets in the job's list.
#[derive(Clone, Serialize, Deserialize)]
pub struct Packed(pub Vec<u32>);

impl Message for Packed {
    fn absorb(&mut self, later: &Self) -> bool {
        self.clone_from(later);
        true
    }
}
