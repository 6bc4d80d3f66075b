//! An exact search as a member of the team, whatever the problem.
//!
//! The [plan](ProofPlan) keeps each open [subtree](Subtree) until a worker reports it finished. A worker's
//! [explorer](explorer) now and then reports all that is left of the subtrees that it was assigned, and that replaces
//! what the plan held. So any report can be late, repeated or lost, and an assignment can be withdrawn and divided at
//! any time: that costs the work since the last report, and never a part of the tree. An [estimate] of the tree's size
//! decides how much of the team's effort the search gets.

mod estimate;
mod explorer;
mod message;
mod plan;
mod saved;
mod subtree;
#[cfg(test)]
mod tests;

pub use explorer::{Explorer, Tree};
pub use plan::ProofPlan;
pub use saved::SECTION;
pub use subtree::Subtree;
