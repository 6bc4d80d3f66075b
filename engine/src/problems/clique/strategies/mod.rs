//! A file for each strategy, and their list.

pub mod amts;
pub mod anneal;
pub mod dls;
pub mod exact;
pub mod genetic;
pub mod greedy;
pub mod hill_climb;
pub mod ils;
pub mod k_swap;
pub mod memetic;
pub mod mnts;
pub mod numvc;
pub mod permutation;
pub mod push;
mod restarts;
pub mod rls;
pub mod tabu;
pub mod ulsa;

use super::method::Entry;
use super::sparse::{branch_reduce, regions};
use crate::contract::{StrategyId, StrategyInfo};

pub const STRATEGIES: &[&Entry] = &[
    &mnts::ENTRY,
    &memetic::ENTRY,
    &amts::ENTRY,
    &numvc::ENTRY,
    &ulsa::ENTRY,
    &ils::ENTRY,
    &rls::ENTRY,
    &dls::ENTRY,
    &greedy::ENTRY,
    &k_swap::ENTRY,
    &permutation::ENTRY,
    &hill_climb::ENTRY,
    &anneal::ENTRY,
    &tabu::ENTRY,
    &genetic::ENTRY,
    &exact::ENTRY,
    &regions::ENTRY,
    &branch_reduce::ENTRY,
    &regions::CORE,
];

pub fn strategies() -> Vec<&'static StrategyInfo> {
    STRATEGIES.iter().map(|entry| &entry.spec).collect()
}

pub fn id_of(entry: &Entry) -> StrategyId {
    STRATEGIES.iter().position(|listed| listed.spec.name == entry.spec.name).expect("every strategy is listed")
}
