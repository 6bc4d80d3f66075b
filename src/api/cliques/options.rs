//! Which cliques to list.

use std::time::Duration;

use engine::problems::enumeration::Query;

use crate::api::options::check_threads;
use crate::api::verify::check_input;
use crate::graph::Adjacency;
use crate::{Cancel, Error, Graph, Problem, SimdLevel};

/// The settings of [`cliques`](crate::cliques). Start from the default, which lists them all, and set fields.
///
/// Only `maximum` and `top` look at the graph's weights. They leave out the vertices of negative weight, as
/// [`clique`](crate::clique) does, and choose among the cliques that `min_size` and `containing` let pass.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CliqueOptions {
    /// Only cliques with at least this many vertices.
    pub min_size: usize,
    /// Only cliques that have all these vertices.
    pub containing: Vec<usize>,
    /// Only the largest cliques, or the heaviest if the graph has weights. None comes before that value is proved.
    pub maximum: bool,
    /// Only this many of the largest or heaviest, best first. Ties for the last place go to any. They come when the
    /// search ends, and if it is cut short they are the best that it has seen.
    pub top: Option<usize>,
    /// End after this many. The list is still complete if there are no more.
    pub limit: Option<u64>,
    /// Return no clique, and only count them for the [summary](crate::Cliques::summary), which is several times quicker.
    pub count_only: bool,
    /// List the cliques of the complement, which are the maximal independent sets.
    pub complement: bool,
    /// Wall time from the call. Default: none.
    pub time_limit: Option<Duration>,
    /// Default: the cores that the process may use. A list that takes only milliseconds starts no thread.
    pub threads: Option<usize>,
    /// The instruction set.
    pub simd: SimdLevel,
    /// Ends the list from another thread.
    pub cancel: Cancel,
}

impl CliqueOptions {
    /// Checks what can be checked without the graph.
    pub(crate) fn check(&self) -> Result<(), Error> {
        match self.top {
            Some(_) if self.maximum => Err(Error::Usage("`maximum` and `top` cannot be used together".into())),
            Some(0) => Err(Error::Usage("`top` must be at least 1".into())),
            _ => check_threads(self.threads),
        }
    }

    pub(crate) fn ranks_cliques(&self) -> bool {
        self.maximum || self.top.is_some()
    }

    pub(super) fn query(&self, graph: &Graph) -> Result<Query, Error> {
        self.check()?;
        let (order, limit) = (graph.vertex_count(), Adjacency::MATRIX_LIMIT);
        if let Some(vertex) = self.containing.iter().find(|&&vertex| vertex >= order) {
            return Err(Error::Usage(format!("vertex {vertex} is out of range for {order} vertices")));
        }
        if self.complement && order > limit {
            let cause = format!("the cliques of the complement are listed for at most {limit} vertices, not {order}");
            return Err(Error::Usage(cause));
        }
        if self.ranks_cliques() {
            check_input(Problem::Clique, graph.into(), self.complement)?;
        }
        let mut containing: Vec<u32> = self.containing.iter().map(|&vertex| vertex as u32).collect();
        containing.sort_unstable();
        containing.dedup();
        let weights = graph.weights.as_ref().filter(|_| self.ranks_cliques()).map(|weights| weights.units.clone());
        Ok(Query { graph: graph.adjacency.clone(), complement: self.complement, weights, containing })
    }
}
