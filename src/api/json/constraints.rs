//! The parts of a run's JSON that only a coloring under constraints has.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Exact;
use crate::formats::labelled::{Named, Naming};
use crate::graph::Weights;
use crate::{Conflict, Constraints, Graph, Minimize, Sizes, Solution, Value};

/// The constraints of a run. The lists are given by their numbers of pairs.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ConstraintOptions {
    pub colors: Option<usize>,
    pub minimize: Option<Minimize>,
    /// `unit`, `groups` or `given`.
    pub sizes: String,
    pub capacity: Option<Exact>,
    pub capacities: Vec<Option<Exact>>,
    pub distance: usize,
    pub edges: bool,
    pub fixed: usize,
    pub allowed: usize,
    pub forbidden: usize,
    pub mirrored: Option<bool>,
    /// The file of each flag that has named one.
    pub files: BTreeMap<String, String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct ConflictRow {
    pub items: [Named; 2],
    /// From 1.
    pub color: usize,
    pub weight: Exact,
}

impl ConstraintOptions {
    /// None if there are none.
    pub fn of(constraints: &Constraints) -> Option<Self> {
        (!constraints.is_empty()).then(|| Self {
            colors: constraints.color_count(),
            minimize: constraints.minimize,
            sizes: match constraints.sizes {
                Sizes::Unit => "unit".into(),
                Sizes::Groups => "groups".into(),
                Sizes::Given(_) => "given".into(),
            },
            capacity: constraints.capacity.map(Exact),
            capacities: constraints.capacities.iter().map(|capacity| capacity.map(Exact)).collect(),
            distance: constraints.distance,
            edges: constraints.edges,
            fixed: constraints.fixed.len(),
            allowed: constraints.allowed.len(),
            forbidden: constraints.forbidden.len(),
            ..Self::default()
        })
    }
}

impl ConflictRow {
    pub fn of(conflict: &Conflict, naming: &Naming<'_>) -> Self {
        let items = [conflict.items.0, conflict.items.1].map(|item| naming.get(item));
        Self { items, color: conflict.color + 1, weight: Exact(conflict.weight) }
    }
}

/// The load of each class of a valid coloring.
pub(super) fn loads(graph: &Graph, constraints: &Constraints, solution: &Solution) -> Option<Vec<Value>> {
    let Solution::Classes(classes) = solution else { return None };
    let sizes = match &constraints.sizes {
        Sizes::Unit => return Some(classes.iter().map(|class| Value::whole(class.len() as i128)).collect()),
        Sizes::Given(sizes) => Weights::new(sizes).ok()?,
        Sizes::Groups => {
            let (groups, mut units) =
                (graph.groups.as_ref().filter(|_| !constraints.edges)?, vec![0; graph.vertex_count()]);
            (0..groups.order()).flat_map(|group| groups.of(group)).for_each(|&member| units[member as usize] += 1);
            Weights { units, decimals: 0 }
        }
    };
    Some(classes.iter().map(|class| sizes.sum(class)).collect())
}
