//! A small input gets an exact search on the calling thread first. If that ends, no team is started.

use std::cmp::Reverse;
use std::time::{Duration, Instant};

use engine::contract::{Basis, Interrupt};
use engine::graph::coloring;
use engine::problems::small::{self, Effort};

use super::trace::{RankTime, Trace};
use super::verify::Verifier;
use super::{Finder, Improvement, Options, Outcome, StrategyTotals};
use crate::runtime::Layout;
use crate::{Error, Input, Problem, SimdLevel, Solution, StoppedBy, Value};

/// What results call the search.
const NAME: &str = "small-exact";
/// The most of the time limit that it may take.
const SHARE: f64 = 0.2;

/// An optimal solution, verified against the input.
pub(super) struct Optimum {
    solution: Solution,
    pub value: Value,
    steps: u64,
    steps_to_best: u64,
}

/// Strategies that the user has chosen, and constraints, are left to the team.
pub(crate) fn is_small(input: Input<'_>, options: &Options) -> bool {
    input.labels().len() <= small::MOST_VERTICES
        && !options.team_only
        && options.strategies.is_empty()
        && options.constraints.is_empty()
}

impl Optimum {
    /// None if the search gives up.
    pub fn find(verifier: &Verifier<'_>, options: &Options, began: Instant) -> Result<Option<Self>, Error> {
        let limit = options.time_limit.into_iter().chain(options.total_time_limit).min();
        let deadline = limit.and_then(|limit| began.checked_add(limit.mul_f64(SHARE)));
        let mut effort = Effort::new(options.max_steps, Interrupt { deadline, cancel: Some(&options.cancel.0) });
        let Some(solution) = search(verifier, &mut effort) else { return Ok(None) };
        let solution = in_order(solution);
        let value =
            verifier.check(&solution).map_err(|fault| Error::Worker(format!("its answer is not valid: {fault}")))?;
        Ok(Some(Self { solution, value, steps: effort.steps, steps_to_best: effort.steps_to_best }))
    }

    /// The user's first solution stands unless it is beaten.
    pub fn outcome(
        mut self,
        problem: Problem,
        initial: Option<(Value, Solution)>,
        (layout, simd): (&Layout, SimdLevel),
        [elapsed, cpu_time]: [Duration; 2],
        warnings: Vec<String>,
    ) -> Outcome {
        let (bound, seconds) = (Some(self.value), elapsed.as_secs_f64());
        let found = |strategy: &str, elapsed, value| Improvement {
            elapsed,
            value,
            bound,
            found_by: Finder { strategy: strategy.into(), rank: 0, thread: 0 },
        };
        let mut history = Vec::from_iter(initial.as_ref().map(|&(value, _)| found("initial", Duration::ZERO, value)));
        let standing = initial.filter(|&(value, _)| value == self.value);
        let improvements = u64::from(standing.is_none());
        match standing {
            Some((_, initial)) => (self.solution, self.steps_to_best) = (in_order(initial), 0),
            None => history.push(found(NAME, elapsed, self.value)),
        }
        let last = history.last().expect("one of the two is the answer");
        Outcome {
            problem,
            solution: self.solution,
            value: self.value,
            conflicts: Vec::new(),
            bound,
            bound_by: Basis::Search.name(),
            basis: Basis::Search,
            certificate: None,
            optimal: true,
            stopped_by: StoppedBy::Optimal,
            time_to_best: last.elapsed,
            elapsed,
            runs: 1,
            total_elapsed: elapsed,
            cpu_time,
            steps: self.steps,
            steps_to_best: self.steps_to_best,
            ranks: layout.ranks(),
            threads: layout.0[0],
            simd,
            found_by: last.found_by.clone(),
            strategies: vec![StrategyTotals {
                name: NAME.into(),
                steps: self.steps,
                seconds,
                improvements,
                elites_sent: 0,
                elites_received: 0,
                elites_used: 0,
                remote_elites_used: 0,
            }],
            history,
            warnings,
            trace: Trace {
                bounds: vec![(elapsed, self.value)],
                time_by_rank: vec![RankTime { rank: 0, strategy: NAME.into(), seconds }],
                phases: Vec::new(),
                population: Vec::new(),
                history: None,
            },
        }
    }
}

fn search(&Verifier { problem, input, complement, .. }: &Verifier<'_>, effort: &mut Effort<'_>) -> Option<Solution> {
    let widen = |vertices: Vec<u32>| vertices.into_iter().map(|vertex| vertex as usize).collect();
    let classes = |colors: Vec<u32>| Solution::Classes(coloring::classes(&colors).into_iter().map(widen).collect());
    let graph = match input {
        Input::Distances(distances) => {
            return small::most_diverse(&distances.matrix, distances.size()?, effort)
                .map(widen)
                .map(Solution::Vertices);
        }
        _ => input.graph()?,
    };
    match problem {
        Problem::Color => small::fewest_colors(&graph.adjacency, complement, effort).map(classes),
        Problem::SumColor => small::least_sum(&graph.adjacency, complement, effort).map(classes),
        _ => {
            let (is_clique, excluded) = ((problem == Problem::Clique) != complement, graph.excluded(problem));
            let weights = graph.weights.as_ref().map(|weights| &weights.units[..]);
            let set = small::heaviest_set(&graph.adjacency, is_clique, weights, &excluded, effort)?;
            let others =
                || (0..graph.vertex_count() as u32).filter(|vertex| set.binary_search(vertex).is_err()).collect();
            Some(Solution::Vertices(widen(if problem == Problem::VertexCover { others() } else { set })))
        }
    }
}

/// Vertices ascending, and classes from the largest down, as the team gives them.
fn in_order(mut solution: Solution) -> Solution {
    match &mut solution {
        Solution::Vertices(vertices) => vertices.sort_unstable(),
        Solution::Classes(classes) => {
            classes.retain(|class| !class.is_empty());
            classes.iter_mut().for_each(|class| class.sort_unstable());
            classes.sort_by_key(|class| (Reverse(class.len()), class[0]));
        }
    }
    solution
}
