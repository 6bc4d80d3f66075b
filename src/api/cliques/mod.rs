//! All the maximal cliques of a graph, as an iterator.

mod listing;
mod options;
mod ranking;
#[cfg(feature = "mpi")]
mod ranks;
mod team;

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

pub(crate) use listing::Listing;
pub use options::CliqueOptions;
#[cfg(feature = "mpi")]
pub(super) use ranks::follow;
use team::Team;
#[cfg(feature = "cli")]
pub(crate) use team::Workers;

use crate::{Error, Graph, StoppedBy};

/// Lists the maximal cliques of a graph, each with its vertices ascending, and each verified against the graph.
///
/// A vertex without an edge is a clique, and a graph without vertices has none. The search keeps only a little ahead of
/// the caller, so memory does not grow with the list, and dropping the iterator ends it. On one thread the order of the
/// cliques is always the same.
///
/// ```
/// use chromaclique::{CliqueOptions, Graph};
///
/// // A triangle with a tail.
/// let graph = Graph::from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])?;
/// let mut cliques = chromaclique::cliques(&graph, &CliqueOptions::default())?;
/// let mut all = cliques.by_ref().collect::<Result<Vec<_>, _>>()?;
/// all.sort();
/// assert_eq!(all, [vec![0, 1, 2], vec![2, 3]]);
/// assert!(cliques.summary().complete);
/// # Ok::<(), chromaclique::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Usage`] for options that do not fit each other, the graph or the processor, and [`Error::Input`] if the
/// cliques are ranked by a file's weights, and those were faulty. The iterator ends with [`Error::Worker`] if a worker fails.
pub fn cliques(graph: &Graph, options: &CliqueOptions) -> Result<Cliques, Error> {
    Listing::new(graph, options, |instance, level| Ok(Box::new(Team::new(instance, level, options.threads))))
        .map(Cliques)
}

/// The iterator that [`cliques`] returns. It borrows nothing.
#[must_use = "the cliques are found as they are asked for"]
pub struct Cliques(Listing<Team>);

/// What a list of cliques has held so far.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CliqueSummary {
    /// The cliques that have been returned or counted.
    pub count: u64,
    /// How many of them have each size.
    pub sizes: BTreeMap<usize, u64>,
    /// Whether the list has ended, and no clique that was asked for is missing.
    pub complete: bool,
    /// `Finished` if so, and else `Limit`, `Time`, `Signal` or `Running`.
    pub stopped_by: StoppedBy,
    /// What the caller should know about this list.
    pub warnings: Vec<String>,
}

impl Cliques {
    /// Searches for about this long at most, and says whether [`next`](Iterator::next) would now return at once. This
    /// lets a caller do something else now and then, such as look for a signal.
    pub fn wait(&mut self, timeout: Duration) -> bool {
        self.0.wait(Instant::now().checked_add(timeout))
    }

    /// The counts so far. Only after the iterator has ended can the list be complete.
    pub fn summary(&self) -> CliqueSummary {
        self.0.summary()
    }
}

impl Iterator for Cliques {
    type Item = Result<Vec<usize>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.wait(None);
        self.0.take().map(|clique| Some(clique?.iter().map(|&vertex| vertex as usize).collect())).transpose()
    }
}

impl std::fmt::Debug for Cliques {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Cliques").field(&self.summary()).finish()
    }
}
