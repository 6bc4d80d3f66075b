//! What a population and its workers tell each other, besides candidates and elites.

use serde::{Deserialize, Serialize};

use super::Sketch;
use crate::contract::{Elite, Message};

/// The most children in one report, which bounds the coordinator's work for a worker that reports seldom.
const MOST_CHILDREN: usize = 2;

/// The job to beat the task's best solution, starting from the parents if there are any.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct SearchJob {
    pub parents: Vec<Elite>,
    /// Whether the workers are so many that one population serves them better than an island each.
    pub is_wide: bool,
}

/// What a worker makes its next children from, until it hears again.
#[derive(Clone, Serialize, Deserialize)]
pub struct Mating {
    /// Counts the population's attempts. A child of an earlier one is not wanted.
    pub attempt: u32,
    /// The [size](Elite::size) that the children should have.
    pub size: usize,
    /// The steps by which a child is improved.
    pub depth: u64,
    /// None while the attempt needs founders, which start from nothing.
    pub parents: Option<[Elite; 2]>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Child {
    /// That of its parents. A founder suits any.
    pub attempt: Option<u32>,
    pub elite: Elite,
    pub sketch: Sketch,
}

impl Child {
    pub fn new(attempt: Option<u32>, elite: Elite) -> Self {
        Self { attempt, sketch: Sketch::of(&elite.solution), elite }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Children(pub Vec<Child>);

impl Message for SearchJob {}

impl Message for Mating {}

impl Message for Children {
    fn absorb(&mut self, later: &Self) -> bool {
        self.0.extend_from_slice(&later.0);
        self.0.sort_by_key(|child| (child.elite.size, -child.elite.score));
        self.0.truncate(MOST_CHILDREN);
        true
    }
}
