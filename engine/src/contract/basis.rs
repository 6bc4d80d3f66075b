//! What a bound rests on, with what it takes to write a certificate.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// Checkpoints hold it, so its names must not change.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Basis {
    /// These vertices are all adjacent. It is empty if the reductions have found the clique.
    Clique(Arc<[u32]>),
    /// From this vertex, each step builds a subgraph that needs one more color.
    Mycielski { first: u32, steps: Arc<[MycielskiStep]> },
    /// Vertices with weights, of which no independent set has more than `heaviest`.
    Fractional { weights: Arc<[(u32, u32)]>, heaviest: u64 },
    /// A SAT solver has found that these vertices cannot do with a color fewer.
    Sat(Arc<[u32]>),
    /// A complete search.
    Search,
    /// Rules that keep the optimum have left nothing, or only what they could bound.
    Reductions,
    /// The prices of a linear relaxation.
    Relaxation,
    /// A partition of the vertices into groups whose members all conflict.
    Partition,
    /// Sums of sizes, degrees or distances.
    Counting,
    /// The bound is that of an earlier run.
    Checkpoint,
}

/// Each vertex of a subgraph gets a *shadow*, which is adjacent to its neighbors in the subgraph and to the apex.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct MycielskiStep {
    pub apex: u32,
    /// Each vertex with its shadow, which may be the vertex itself.
    pub shadows: Vec<(u32, u32)>,
}

impl Basis {
    /// What results call it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Clique(_) => "clique",
            Self::Mycielski { .. } => "mycielski",
            Self::Fractional { .. } => "fractional",
            Self::Sat(_) => "sat",
            Self::Search => "search",
            Self::Reductions => "reductions",
            Self::Relaxation => "relaxation",
            Self::Partition => "partition",
            Self::Counting => "counting",
            Self::Checkpoint => "checkpoint",
        }
    }

    /// The same with other numbers for its vertices.
    pub fn renumbered(&self, mut new: impl FnMut(u32) -> u32) -> Self {
        match self {
            Self::Clique(clique) => Self::Clique(clique.iter().map(|&vertex| new(vertex)).collect()),
            Self::Sat(vertices) => Self::Sat(vertices.iter().map(|&vertex| new(vertex)).collect()),
            Self::Fractional { weights, heaviest } => Self::Fractional {
                weights: weights.iter().map(|&(vertex, weight)| (new(vertex), weight)).collect(),
                heaviest: *heaviest,
            },
            Self::Mycielski { first, steps } => {
                let first = new(*first);
                let step = |MycielskiStep { apex, shadows }: &MycielskiStep| MycielskiStep {
                    apex: new(*apex),
                    shadows: shadows.iter().map(|&(vertex, shadow)| (new(vertex), new(shadow))).collect(),
                };
                Self::Mycielski { first, steps: steps.iter().map(step).collect() }
            }
            other => other.clone(),
        }
    }
}
