//! The problems, and what sets them apart.

use serde::{Deserialize, Serialize};

/// What to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Problem {
    /// The most vertices, or the heaviest, that are all adjacent
    Clique,
    /// The most vertices, or the heaviest, of which no two are adjacent
    IndependentSet,
    /// The fewest vertices, or the lightest, that touch every edge
    VertexCover,
    /// The heaviest sets of which no two share an item
    SetPacking,
    /// The fewest colors with which no two adjacent vertices are alike
    Color,
    /// Such a coloring with the least sum of colors, counted from 1
    SumColor,
    /// A given number of elements with the largest sum of distances between them
    Diversity,
}

impl Problem {
    /// Whether smaller values are better.
    pub fn is_minimized(self) -> bool {
        matches!(self, Self::VertexCover | Self::Color | Self::SumColor)
    }

    /// Whether a solution is a list of classes.
    pub(crate) fn is_coloring(self) -> bool {
        matches!(self, Self::Color | Self::SumColor)
    }

    /// Whether a self loop can mean anything: that its vertex conflicts with itself.
    pub(crate) fn takes_loops(self) -> bool {
        matches!(self, Self::IndependentSet | Self::VertexCover)
    }

    pub(crate) fn takes_weights(self) -> bool {
        !self.is_coloring() && self != Self::Diversity
    }
}

impl std::fmt::Display for Problem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Self::Clique => "clique",
            Self::IndependentSet => "independent-set",
            Self::VertexCover => "vertex-cover",
            Self::SetPacking => "set-packing",
            Self::Color => "color",
            Self::SumColor => "sum-color",
            Self::Diversity => "diversity",
        })
    }
}
