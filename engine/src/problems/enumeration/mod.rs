//! Lists the maximal cliques, by the algorithm of Bron and Kerbosch (1973).
//!
//! A node of the search has a clique, the *candidates* that are adjacent to all of it, and the *excluded* vertices, which
//! are too, but whose cliques are listed elsewhere. The clique is maximal if both sets are empty. Every maximal clique
//! below a node has a vertex that is not adjacent to the *pivot*, so only those are branched on, and the pivot is the
//! vertex with the most neighbors among the candidates (Tomita, Tanaka and Takahashi 2006). A sparse graph is taken a
//! vertex at a time in degeneracy order, which keeps the candidates few (Eppstein, Löffler and Strash 2010).
//!
//! Departures: a node's vertices are numbered anew as they get fewer, so that nearly all nodes are three words; a node
//! with up to three candidates is finished without a branch; and where only large cliques are wanted, a greedy coloring
//! may give fewer branches than the pivot does.

mod bound;
mod check;
mod found;
mod instance;
mod level;
mod search;
mod sparse;
mod table;
#[cfg(test)]
mod tests;
mod word;

pub use bound::{Floor, Goal};
pub use found::Found;
pub use instance::{Instance, Query};
pub use search::{Job, Search};
