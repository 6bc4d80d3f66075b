//! What the proof plan and its workers tell each other.

use serde::{Deserialize, Serialize};

use super::Subtree;
use crate::contract::{Message, Score, Work};

#[derive(Clone, Serialize, Deserialize)]
pub enum ProofJob {
    /// Search these subtrees to their ends, for solutions above `floor`.
    Explore { floor: Score, subtrees: Vec<Subtree> },
    /// Estimate the work of such a search, in `budget`.
    Probe { floor: Score, root: Subtree, budget: Work },
}

/// What is left of a worker's subtrees.
#[derive(Clone, Serialize, Deserialize)]
pub struct ProofProgress {
    /// Counts the reports on this assignment from 1.
    pub serial: u64,
    /// The shallowest first.
    pub left: Vec<Subtree>,
    /// Nothing that has been searched or pruned scores more.
    pub floor: Score,
}

/// The sum of so many estimates of a search's work.
#[derive(Clone, Serialize, Deserialize)]
pub struct Probes {
    pub count: u64,
    pub total: f64,
}

impl Message for ProofJob {}

impl Message for Probes {}

impl Message for ProofProgress {
    fn absorb(&mut self, later: &Self) -> bool {
        self.clone_from(later);
        true
    }
}
