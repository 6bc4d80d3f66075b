//! A file for each strategy.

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
pub mod rls;
pub mod tabu;
pub mod ulsa;
