//! What a coloring is worth: by its sum, or as a partition into cliques.
//!
//! The constants are chosen, and checked only by the sums that the DIMACS graphs get with them.

use std::sync::Arc;

use crate::contract::{Basis, Elite, PlanContext, Score, Solution, Source};
use crate::graph::Adjacency;
use crate::graph::Subgraph;
use crate::graph::coloring;
use crate::plans::population::Scope;

/// The bound's share of the effort, against 1 for the sum: where the two are far apart, and where they may meet.
const BOUND_SHARES: [f64; 2] = [0.18, 0.7];
/// They may meet if the gap is at most the first part of the sum. Within the second, the larger share fades once the work has
/// grown `STALL` times since the bound last moved. On random graphs the gap is over a half.
const GAPS: [f64; 2] = [0.01, 0.15];
const STALL: f64 = 5.0;
/// A graph is like a random one if its degrees spread at most this many times as much.
const EVEN_DEGREES: f64 = 1.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Objective {
    /// Minus the sum of the colors, with the largest class as color 1.
    Sum,
    /// On the complement: a clique of k vertices needs the colors 1 to k at least (Moukrim, Sghiouer, Lucet and
    /// Li 2010).
    Cliques,
}

impl Objective {
    pub fn score(self, coloring: &[u32]) -> Score {
        let mut sizes: Vec<Score> = vec![0; coloring::count(coloring)];
        coloring.iter().for_each(|&color| sizes[color as usize] += 1);
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        match self {
            Self::Sum => -sizes.iter().zip(1..).map(|(size, color)| size * color).sum::<Score>(),
            Self::Cliques => sizes.iter().map(|size| size * (size + 1) / 2).sum(),
        }
    }

    pub fn elite(self, coloring: impl Into<Solution>) -> Elite {
        let coloring = coloring.into();
        Elite::new(coloring.clone(), self.score(&coloring), 0)
    }

    /// The effort for all the plans with this objective.
    pub fn share(self, context: &PlanContext) -> f64 {
        if self == Self::Sum {
            return 1.0;
        }
        let hope = match 1.0 - context.bound() as f64 / context.best().score as f64 {
            gap if gap <= GAPS[0] => 1.0,
            gap if gap <= GAPS[1] => {
                (STALL * (context.bound_moved + 1) as f64 / (context.work_done + 1) as f64).min(1.0)
            }
            _ => 0.0,
        };
        BOUND_SHARES[0] + hope * (BOUND_SHARES[1] - BOUND_SHARES[0])
    }
}

/// A graph to color, and what for.
#[derive(Clone)]
pub(super) struct Goal {
    pub objective: Objective,
    pub graph: Arc<Adjacency>,
}

impl Goal {
    pub fn on(&self, vertices: &Subgraph) -> Self {
        Self { objective: self.objective, graph: Arc::new(self.graph.induced(vertices.indices())) }
    }

    pub fn is_like_random(&self) -> bool {
        self.graph.degree_spread() <= EVEN_DEGREES
    }

    /// Whether a random graph like this one has independent sets too large for annealing to find or packing to combine.
    pub fn has_large_classes(&self) -> bool {
        self.graph.order() > 600 && self.graph.density() < 0.25
    }
}

impl Scope for Goal {
    fn name(&self) -> &'static str {
        if self.holds_answers() { "search" } else { "cliques" }
    }

    fn colored(&self) -> Option<Subgraph> {
        Some(Subgraph::identity(self.graph.order()))
    }

    fn submit(&self, coloring: Solution, source: Source, context: &mut PlanContext) -> Option<Score> {
        if self.holds_answers() {
            return context.submit(coloring, source);
        }
        if !coloring::is_valid(&self.graph, &coloring) {
            return PlanContext::reject(source);
        }
        let score = self.objective.score(&coloring);
        context.tighten(-score, Basis::Partition);
        Some(score)
    }

    fn holds_answers(&self) -> bool {
        self.objective == Objective::Sum
    }
}
