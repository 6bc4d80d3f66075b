//! The vertices that may not be chosen. They are in no clique, independent set or packing, and in every cover.
//!
//! A vertex is excluded if its weight is negative, since any solution is better without it, or if it has a self loop
//! that was kept, since it then conflicts with itself.

use super::Graph;
use crate::Problem;

impl Graph {
    /// The vertices whose self loops count for this problem, ascending.
    pub(crate) fn kept_loops(&self, problem: Problem) -> &[u32] {
        if self.keeps_loops && problem.takes_loops() { &self.loops } else { &[] }
    }

    /// The vertices that this problem may not choose, ascending.
    pub(crate) fn excluded(&self, problem: Problem) -> Vec<u32> {
        let units = self.weights.iter().filter(|_| problem.takes_weights()).flat_map(|weights| &weights.units);
        let mut excluded: Vec<u32> =
            units.zip(0..).filter(|&(&units, _)| units < 0).map(|(_, vertex)| vertex).collect();
        excluded.extend(self.kept_loops(problem));
        excluded.sort_unstable();
        excluded.dedup();
        excluded
    }

    /// Why an excluded vertex is, as the end of a sentence about it.
    pub(crate) fn exclusion(&self, vertex: usize) -> &'static str {
        if self.weight(vertex) < 0.into() { "has a negative weight" } else { "has a self loop" }
    }

    /// What a problem makes of the weights and loops, where the user may expect otherwise.
    pub(crate) fn problem_warnings(&self, problem: Problem) -> Vec<String> {
        let units = self.weights.iter().filter(|_| problem.takes_weights()).flat_map(|weights| &weights.units);
        let negative = units.filter(|&&units| units < 0).count();
        let fate = if problem == Problem::VertexCover { "is in every cover" } else { "is never chosen" };
        let noun = if problem == Problem::SetPacking { "set" } else { "vertex" };
        let warnings = [
            (self.weights.is_some() && !problem.takes_weights())
                .then(|| format!("ignored the vertex weights, which `{problem}` does not take")),
            (negative > 0).then(|| format!("a {noun} of negative weight {fate}, and the input has {negative}")),
            (self.keeps_loops && !self.loops.is_empty() && !problem.takes_loops())
                .then(|| format!("ignored the self loops, which `{problem}` does not take")),
        ];
        warnings.into_iter().flatten().collect()
    }
}
