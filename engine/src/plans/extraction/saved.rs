//! An extraction in a checkpoint.

use serde::{Deserialize, Serialize};

use crate::contract::Work;
use crate::graph::InputVertex;

#[derive(Default, Serialize, Deserialize)]
pub struct SavedExtraction {
    /// All that have been harvested, and the disjoint ones that the round has taken.
    pub sets: Vec<Vec<InputVertex>>,
    pub taken: Vec<Vec<InputVertex>>,
    /// The round goes on with the sets below this size, or else with the rest of the graph.
    pub below: Option<u64>,
    pub round: u32,
    pub expansions: usize,
    /// The round's work, what is left of it, and how much of that is for extraction.
    pub work: [Work; 3],
}
