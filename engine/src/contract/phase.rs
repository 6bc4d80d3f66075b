//! What the plans are doing, as the status and the reports show it.

use serde::{Deserialize, Serialize};

use super::StrategyId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Activity {
    Harvesting,
    Packing,
    Coloring,
    Expanding,
}

impl Activity {
    pub const ALL: [Self; 4] = [Self::Harvesting, Self::Packing, Self::Coloring, Self::Expanding];

    pub fn name(self) -> &'static str {
        ["harvesting", "packing", "coloring", "expanding"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Phase {
    pub strategy: StrategyId,
    pub round: u32,
    pub activity: Activity,
    /// That of the sets that are harvested or packed.
    pub size: Option<usize>,
    /// The sets that are out of the graph, and the vertices that they leave.
    pub taken: usize,
    pub vertices: usize,
}

/// How near a population is to a coloring with fewer colors than the best.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PopulationState {
    /// The colors of the whole graph that it aims for, and the fewest conflicts of a member.
    pub colors: usize,
    pub conflicts: u64,
    pub members: usize,
    /// The mean part of the vertices in which two members differ: 0 once they are all alike.
    pub spread: f64,
}
