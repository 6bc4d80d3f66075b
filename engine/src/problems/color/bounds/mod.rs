//! Lower bounds on the colors beyond that of a [clique](super::clique_bound): [Mycielski subgraphs](mycielski), a
//! [SAT solver](sat) and the [fractional chromatic number](fractional). Each has a plan, and gets [effort] while it gains.

mod effort;
pub(super) mod formula;
pub(super) mod fractional;
pub(super) mod mycielski;
mod plan;
pub(super) mod sat;

use super::method::Entry;
use super::{Instance, clique_search, id_of};
use crate::contract::{Plan, PlanContext, StrategyId};
use effort::Effort;
use fractional::FractionalPlan;
use plan::RefutationPlan;

/// The most vertices for the two methods that work on copies of the bit matrix. Chosen, not measured.
const MOST_VERTICES: usize = 4096;

const ENTRIES: [&Entry; 3] = [&mycielski::ENTRY, &sat::ENTRY, &fractional::ENTRY];

pub(super) fn is_bound(strategy: StrategyId) -> bool {
    ENTRIES.map(id_of).contains(&strategy)
}

/// The names of the strategies whose bounds have certificates, and that can run on so many vertices.
pub fn certified_bounds(order: usize) -> impl Iterator<Item = &'static str> {
    let entries = [&clique_search::ENTRY].into_iter().chain(ENTRIES);
    entries.filter(move |entry| refusal(id_of(entry), order).is_none()).map(|entry| entry.spec.name)
}

pub(super) fn refusal(strategy: StrategyId, order: usize) -> Option<String> {
    (is_bound(strategy) && strategy != id_of(&sat::ENTRY) && order > MOST_VERTICES)
        .then(|| format!("it takes at most {MOST_VERTICES} vertices after the reductions"))
}

/// Adds the plans of the `chosen` bounds, or of all if nothing was chosen. They must be the last, so that their workers
/// stay the same as the other shares change.
pub(super) fn open(
    instance: &Instance,
    chosen: &[StrategyId],
    plans: &mut Vec<Box<dyn Plan + '_>>,
    context: &mut PlanContext,
) {
    let graph = &instance.graph;
    for (strategy, patience) in
        ENTRIES.map(id_of).into_iter().zip([Some(mycielski::patience as _), Some(sat::patience as _), None])
    {
        if (chosen.is_empty() || chosen.contains(&strategy)) && refusal(strategy, graph.order()).is_none() {
            let effort = Effort::new((plans.len(), strategy), chosen, graph);
            plans.push(match patience {
                Some(patience) => Box::new(RefutationPlan::new(effort, patience)),
                None => Box::new(FractionalPlan::open(effort, context)),
            });
        }
    }
}
