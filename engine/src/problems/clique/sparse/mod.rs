//! Methods for sparse conflicts, in which a change to a set has only local effects.

pub(super) mod branch_reduce;
mod graph;
mod link;
mod merge;
mod neighborhood;
mod reducer;
pub(super) mod regions;
mod relaxation;
mod remainder;
mod rounding;
mod solver;
#[cfg(test)]
mod tests;

pub(super) use merge::Merging;

use super::CliqueProblem;
use crate::contract::Score;

/// Why these methods cannot run on a problem, if they cannot.
pub(super) fn refusal(problem: &CliqueProblem) -> Option<&'static str> {
    let total: Score = problem.weights.iter().flat_map(|weights| weights.iter()).sum();
    match () {
        () if problem.sparse.is_some() => Some("it is for sparse conflicts, and those of this input are dense"),
        // A struction can multiply the total by its number of sets.
        () if total > Score::from(graph::Weight::MAX >> 12) => Some("the weights add up to more than 51 bits"),
        () => None,
    }
}
