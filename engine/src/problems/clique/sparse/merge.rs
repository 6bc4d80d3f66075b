//! The difference of two sets falls into connected components, and each can take its better side. So the gains that two
//! workers have made in different places add up.

use crate::contract::{Elite, Score};
use crate::plans::population::Scope;
use crate::problems::clique::CliqueProblem;
use crate::simd::BitSet;

/// A set that is as good as each of two, and ascends. Ties go to `preferred`. Also returns the work.
pub(super) fn merge(problem: &CliqueProblem, preferred: &[u32], other: &[u32]) -> (Elite, usize) {
    let order = problem.conflicts.order();
    let (mut merged, theirs) = (BitSet::of(order, preferred), BitSet::of(order, other));
    let mut differing = merged.clone();
    differing.subtract(&theirs);
    other
        .iter()
        .filter(|&&vertex| !merged.contains(vertex as usize))
        .for_each(|&vertex| differing.insert(vertex as usize));
    let mut work = order / 8 + 4 * (preferred.len() + other.len());
    for component in problem.conflicts.components(&differing) {
        let gain = |&vertex: &u32| problem.score(&[vertex]) * if theirs.contains(vertex as usize) { 1 } else { -1 };
        let gains = component.iter().map(gain).sum::<Score>() > 0;
        for vertex in component.into_iter().map(|vertex| vertex as usize) {
            work += 30 + 2 * problem.conflicts.degrees()[vertex] as usize;
            if gains {
                if theirs.contains(vertex) { merged.insert(vertex) } else { merged.remove(vertex) }
            }
        }
    }
    let merged = merged.to_list();
    (Elite::new(merged.as_slice(), problem.score(&merged), 0), work)
}

/// The sets of a problem, which the coordinator merges with the best one if that can gain.
pub(in crate::problems::clique) struct Merging<'a>(pub &'a CliqueProblem);

impl Scope for Merging<'_> {
    fn merge(&self, found: &Elite, best: &Elite) -> Option<Elite> {
        let (problem, order) = (self.0, self.0.conflicts.order());
        (problem.has_local_conflicts() && found.solution.iter().all(|&vertex| (vertex as usize) < order))
            .then_some(())?;
        let (merged, _) = merge(problem, &found.solution, &best.solution);
        (merged.score > found.score.max(best.score)).then_some(Elite { finder: found.finder, ..merged })
    }
}
