//! What passes between the leader, the plan and the helpers.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::contract::{Message, Solution};
use crate::util::mix;

/// The leader's job, which starts with the news.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Lead(pub News);

/// The job of all other workers.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Help;

/// The weights for which the leader wants heavy sets.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Prices {
    pub weights: Arc<[u32]>,
    /// The weight that a set has to beat.
    pub floor: u64,
    /// The parts of the exact search that are wanted: from the leader all or none, and to a helper its own.
    pub parts: Range<usize>,
}

impl Prices {
    /// Tells one set of weights from another, whichever leader made them.
    pub fn key(&self) -> u64 {
        self.weights.iter().fold(1, |hash, &weight| mix(hash, weight.into()))
    }
}

/// What a helper has found.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Findings {
    pub key: u64,
    pub sets: Vec<Vec<u32>>,
    /// No set in these parts weighs more than the floor.
    pub parts: Range<usize>,
    pub floor: u64,
}

/// The plan's message to the leader.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct News {
    pub least: usize,
    /// The best, if it is new.
    pub coloring: Option<Solution>,
    pub findings: Vec<Arc<Findings>>,
}

/// What the leader is about to do.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) enum Outlook {
    /// An exact search of about this work, which may show that so many colors are needed.
    Pricing {
        work: f64,
        promised: usize,
    },
    Branching,
}

impl Message for Lead {}
impl Message for Help {}
impl Message for Findings {}
impl Message for News {}
impl Message for Outlook {}

impl Message for Prices {
    fn absorb(&mut self, later: &Self) -> bool {
        self.clone_from(later);
        true
    }
}
