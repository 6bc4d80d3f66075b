//! Maximum cliques, minimum colorings and their relatives (independent sets, vertex covers, set packings, sums of
//! colors and diverse subsets), found by a team of cooperating heuristics on threads or MPI ranks.
//!
//! ```
//! use chromaclique::{Graph, Options, Solution};
//!
//! // A triangle with a tail.
//! let graph = Graph::from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])?;
//! let outcome = chromaclique::clique(&graph, &Options::default())?;
//! assert_eq!(outcome.solution, Solution::Vertices(vec![0, 1, 2]));
//! assert!(outcome.optimal);
//! # Ok::<(), chromaclique::Error>(())
//! ```
//!
//! There is one function for each problem. [`Run`] does the same, and lets a caller watch the search.
//! [`cliques`] lists all the maximal cliques.
//! The library never prints or exits and installs no signal handler; it logs through the `log` crate.

mod api;
#[doc(hidden)]
pub mod bindings;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod constraints;
mod error;
mod formats;
mod graph;
mod output_path;
mod problem;
mod runtime;
mod solution;
mod value;

#[cfg(feature = "mpi")]
pub use api::Cluster;
pub use api::SimdLevel;
pub use api::{
    Cancel, Checkpoint, Conflict, Event, Finder, Improvement, Options, Outcome, Progress, Run, Searching,
    StrategyTotals, Unsolved, clique, color, diversity, independent_set, set_packing, sum_color, verify,
    verify_certificate, verify_with, vertex_cover,
};
pub use api::{CliqueOptions, CliqueSummary, Cliques, cliques};
pub use constraints::{Constraints, Minimize, Sizes};
pub use error::Error;
pub use formats::{Format, Graphs, ReadOptions};
pub use graph::{Distances, Graph, Input, Label, Metric, SetSystem};
pub use problem::Problem;
pub use runtime::StoppedBy;
pub use solution::Solution;
pub use value::Value;
