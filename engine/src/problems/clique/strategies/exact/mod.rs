//! Bit-parallel branch and bound (after San Segundo and others 2011). A node has chosen vertices and candidates, and
//! [branches](pruning) only on those candidates that a bound cannot rule out. As the candidates get fewer, they move
//! to [frames](frame) with fewer words. A step is one node.
//!
//! Two kinds of graph get more. Where a [hidden partition](crate::problems::clique::partition) has not many more classes than the
//! best set has vertices, the vertices keep its order (San Segundo and others 2023), and a node branches on its smallest
//! classes. Where conflicts are few, a node takes the vertices whose one or two conflicts also conflict with each other, as
//! some best set does, so that its frames soon get narrow.
//!
//! A node that is too [wide](wide) for a frame branches on every candidate. In a sparse graph, whose vertices come in
//! degeneracy order, that makes a small dense problem for each vertex (Eppstein, Löffler and Strash 2010).

mod frame;
mod pruning;
mod search;
mod wide;

use crate::contract::{Report, Score, StrategyInfo, Turn, Work};
use crate::plans::proof::{Explorer, Subtree, Tree};
use crate::problems::clique::method::Entry;
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Level;
pub(in crate::problems::clique) use search::Search;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "exact",
        summary: "Branch and bound with colorings and unit propagation; it proves the optimum",
        source: "after San Segundo and others 2011; Li and Quan 2010",
        params: &[],
        elites_wanted: 0,
    },
    needs_matrix: true,
    start: |problem, task, setup| Explorer::start(Search::new(problem, setup.level), task, setup),
    start_weighted: Some(|problem, task, setup| (ENTRY.start)(problem, task, setup)),
};

/// The team's work before the search begins, for each pair of vertices in the first frame. Sorting that frame then
/// delays the heuristics by a tenth at most.
const DELAY_FOR_A_PAIR: Work = 20;

pub fn root(problem: &CliqueProblem, ceiling: Score) -> Subtree {
    let candidates: Vec<u32> = match &problem.sparse {
        Some(sparse) => sparse.order.clone(),
        None => (0..problem.conflicts.order() as u32).collect(),
    };
    Subtree { candidates, ceiling, ..Subtree::default() }
}

pub fn delay(problem: &CliqueProblem) -> Work {
    if problem.sparse.is_some() {
        0
    } else {
        DELAY_FOR_A_PAIR * (problem.conflicts.order().min(frame::LARGEST) as Work).pow(2)
    }
}

/// Where the candidates are too many for a frame and conflicts are few, the tree is deep and no proof is in reach.
pub fn may_succeed(problem: &CliqueProblem) -> bool {
    let conflicts = &problem.conflicts;
    conflicts.order() <= frame::LARGEST
        || problem.sparse.is_some()
        || conflicts.fits_matrix() && conflicts.density() > 0.5
}

/// A best solution, if this work is enough to prove one.
pub fn solve(problem: CliqueProblem, turn: &mut Turn) -> Option<Vec<u32>> {
    let root = root(&problem, Score::MAX);
    let mut search = Search::new(problem, *Level::available().last()?);
    search.enter(&root, turn);
    search.search(turn).then(|| match turn.reports.last() {
        Some((_, Report::Solution(best))) => best.solution.to_vec(),
        _ => Vec::new(),
    })
}
