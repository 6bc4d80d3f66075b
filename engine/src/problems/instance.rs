//! What the workers search. It is all that other ranks need of the input.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::contract;
use crate::graph::Adjacency;
use crate::problems::clique::CliqueProblem;
use crate::problems::color::constrained::{ConstrainedInstance, ConstrainedProblem};
use crate::problems::color::{ColorInstance, ColorProblem};
use crate::problems::diversity::DiversityProblem;
use crate::problems::sum_color::SumProblem;

#[derive(Clone, Serialize, Deserialize)]
pub enum ReducedInstance {
    Conflicts(CliqueProblem),
    Colors(ColorInstance),
    Constrained(Arc<ConstrainedInstance>),
    Sums(Arc<Adjacency>),
    Distances(DiversityProblem),
}

impl ReducedInstance {
    pub fn problem(&self) -> Box<dyn contract::Problem> {
        match self {
            Self::Conflicts(problem) => Box::new(problem.clone()),
            Self::Colors(instance) => Box::new(ColorProblem::new(instance.clone())),
            Self::Constrained(instance) => Box::new(ConstrainedProblem::new(instance.clone())),
            Self::Sums(graph) => Box::new(SumProblem::new(graph.clone())),
            Self::Distances(problem) => Box::new(problem.clone()),
        }
    }
}
