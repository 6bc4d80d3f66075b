//! The difference of two sets falls into connected components, and each can take its better side. So the gains that two
//! workers have made in different places add up.

use crate::contract::{Elite, Score};
use crate::plans::population::Scope;
use crate::problems::clique::CliqueProblem;
use crate::simd::BitSet;

/// A set that is as good as each of two, and ascends. Ties go to `preferred`. Also returns the work.
pub(super) fn merge(problem: &CliqueProblem, preferred: &[u32], other: &[u32]) -> (Vec<u32>, usize) {
    let (graph, order) = (problem.conflicts.lists(), problem.conflicts.order());
    let (mut merged, theirs) = (BitSet::of(order, preferred), BitSet::of(order, other));
    let mut differing = merged.clone();
    differing.subtract(&theirs);
    other
        .iter()
        .filter(|&&vertex| !merged.contains(vertex as usize))
        .for_each(|&vertex| differing.insert(vertex as usize));
    let (mut component, mut work) = (Vec::new(), order / 8 + 4 * (preferred.len() + other.len()));
    for start in differing.to_list() {
        component.clear();
        component.extend(differing.contains(start as usize).then_some(start));
        differing.remove(start as usize);
        let (mut done, mut gain): (_, Score) = (0, 0);
        while let Some(&vertex) = component.get(done) {
            gain += problem.score(&[vertex]) * if theirs.contains(vertex as usize) { 1 } else { -1 };
            for &neighbor in graph.of(vertex as usize) {
                component.extend(differing.contains(neighbor as usize).then_some(neighbor));
                differing.remove(neighbor as usize);
            }
            (done, work) = (done + 1, work + 30 + 2 * graph.of(vertex as usize).len());
        }
        for vertex in component.iter().filter(|_| gain > 0).map(|&vertex| vertex as usize) {
            if theirs.contains(vertex) { merged.insert(vertex) } else { merged.remove(vertex) }
        }
    }
    (merged.to_list(), work)
}

/// The sets of a problem, which the coordinator merges with the best one if that can gain.
pub(in crate::problems::clique) struct Merging<'a>(pub &'a CliqueProblem);

impl Scope for Merging<'_> {
    fn merge(&self, found: &Elite, best: &Elite) -> Option<Elite> {
        let (problem, order) = (self.0, self.0.conflicts.order());
        (problem.has_local_conflicts() && found.solution.iter().all(|&vertex| (vertex as usize) < order))
            .then_some(())?;
        let (merged, _) = merge(problem, &found.solution, &best.solution);
        let score = problem.score(&merged);
        (score > found.score.max(best.score)).then(|| Elite { solution: merged.into(), score, ..*found })
    }
}
