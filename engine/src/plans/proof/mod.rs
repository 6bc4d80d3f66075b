//! An exact search as a member of the team, whatever the problem.
//!
//! The [plan](ProofPlan) holds every [subtree](Subtree) that is still open, and lends them to workers. A worker's
//! [explorer](explorer) now and then tells it all that is left of the loan, which then replaces what the plan held.
//! So any report can be late, repeated or lost, and a loan can be taken back and divided at any time: that costs
//! the work since the last report, and never a part of the tree. The [estimate](estimate) of finishing decides how
//! much of the team's effort the search gets.

mod estimate;
mod explorer;
mod plan;
mod subtree;

pub use explorer::{Explorer, Tree};
pub use plan::ProofPlan;
pub use subtree::{ProofProgress, Subtree};
