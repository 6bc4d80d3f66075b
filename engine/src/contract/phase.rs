//! What an extraction is doing, as a report shows it.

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
