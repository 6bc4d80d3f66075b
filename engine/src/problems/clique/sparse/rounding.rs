//! Looks for a set that reaches the bound of a cold [relaxation](super::relaxation). Such a set has a vertex of each clique
//! with a price, and none that weighs less than the prices of its cliques (complementary slackness). Those conditions
//! are clauses, and so are the conflicts. The prices are inexact, so a failure proves nothing.

use super::graph::DynamicGraph;
use super::relaxation::Relaxation;
use crate::util::Random;
use crate::util::satisfiability::{Formula, Literal, Outcome, Walk, clause};

/// In mean weights: the first price that counts as more than none. It doubles while the clauses contradict each other, up
/// to the second number. Chosen, not tuned.
const MARGINS: [f64; 2] = [0.02, 0.5];

pub(super) struct Rounding {
    /// Infinite once it has found a set.
    margin: f64,
    clauses: Option<Clauses>,
}

struct Clauses {
    /// For each vertex, what says that it is in the set.
    literals: Vec<Literal>,
    formula: Formula,
    /// Only where most vertices have no variable of their own: among conflicts it gets nowhere.
    walk: Option<Walk>,
}

impl Rounding {
    pub fn new() -> Self {
        Self { margin: MARGINS[0], clauses: None }
    }

    /// Goes on for about this much work. It returns a set at most once.
    pub async fn advance(
        &mut self,
        graph: &DynamicGraph,
        relaxation: &Relaxation,
        work: u64,
        random: &mut Random,
    ) -> Option<Vec<u32>> {
        let (meter, deadline) = (&graph.meter, graph.meter.work().saturating_add(work));
        while self.margin < MARGINS[1] && meter.work() < deadline {
            if self.clauses.is_none() {
                self.clauses = Some(Clauses::new(graph, relaxation, self.margin * relaxation.mean_weight).await);
            }
            let Clauses { literals, formula, walk } = self.clauses.as_mut()?;
            let share = if walk.is_some() { work / 4 } else { work };
            let values = match formula.solve(meter.work().saturating_add(share)).await {
                Outcome::Satisfied(values) => values,
                Outcome::GaveUp => walk.as_mut()?.search(meter, deadline, random).await?,
                Outcome::Unsatisfiable => {
                    (self.margin, self.clauses) = (2.0 * self.margin, None);
                    continue;
                }
            };
            let chosen = (0..graph.order() as u32).filter(|&vertex| literals[vertex as usize].holds(&values));
            let set = graph.greedy_set(chosen.chain(relaxation.by_part()).collect()).await;
            (self.margin, self.clauses) = (f64::INFINITY, None);
            return Some(set);
        }
        None
    }
}

impl Clauses {
    async fn new(graph: &DynamicGraph, relaxation: &Relaxation, margin: f64) -> Self {
        let cliques: Vec<&[u32]> =
            relaxation.cliques().filter(|&(_, price)| price > margin).map(|(members, _)| members).collect();
        let (literals, is_implied) = substitute(graph, &cliques).await;
        let mut phases = vec![false; graph.order()];
        graph.greedy_set(relaxation.by_part()).await.into_iter().for_each(|vertex| phases[vertex as usize] = true);
        let (mut formula, mut all) = (Formula::new(&phases, graph.meter.clone()), Vec::new());
        let is_walked = 2 * is_implied.iter().filter(|&&is| is).count() > graph.order();
        let mut require = |vertices: &[u32], is_chosen: bool| {
            let literal =
                |&vertex: &u32| if is_chosen { literals[vertex as usize] } else { !literals[vertex as usize] };
            if let Some(clause) = clause(vertices.iter().map(literal)) {
                formula.add(clause.iter().copied());
                all.extend(is_walked.then_some(clause));
            }
        };
        for vertex in (0..graph.order() as u32).filter(|&vertex| !is_implied[vertex as usize]) {
            if relaxation.excess_of(vertex) < -margin {
                require(&[vertex], false);
            }
            let earlier =
                graph.neighbors(vertex).iter().filter(|&&other| other < vertex && !is_implied[other as usize]);
            earlier.for_each(|&other| require(&[vertex, other], false));
            graph.meter.pause().await;
        }
        for members in cliques {
            require(members, true);
            graph.meter.pause().await;
        }
        Self { walk: is_walked.then(|| Walk::new(graph.order(), all)), literals, formula }
    }
}

/// Gives each vertex a literal. Of a clique of two, the set has exactly one. A vertex that is in one clique, and has one
/// neighbor outside it, may be chosen whenever that neighbor is not: it is *implied*, and its conflicts need no clauses.
async fn substitute(graph: &DynamicGraph, cliques: &[&[u32]]) -> (Vec<Literal>, Vec<bool>) {
    let mut literals: Vec<Literal> = (0..graph.order() as u32).map(Literal::of).collect();
    let (mut counts, mut is_implied) = (vec![0; graph.order()], vec![false; graph.order()]);
    cliques.iter().copied().flatten().for_each(|&member| counts[member as usize] += 1);
    for &members in cliques {
        if let &[a, b] = members
            && counts[a as usize] + counts[b as usize] == 2
        {
            literals[b as usize] = !literals[a as usize];
        }
    }
    for &members in cliques.iter().filter(|members| members.len() > 2) {
        let outside = |&member: &u32| {
            let around = Some(graph.neighbors(member)).filter(|around| around.len() == members.len());
            let other = around?.iter().find(|other| members.binary_search(other).is_err());
            other.copied().filter(|&other| counts[member as usize] == 1 && !is_implied[other as usize])
        };
        for (member, other) in members.iter().filter_map(|member| Some((*member, outside(member)?))).collect::<Vec<_>>()
        {
            (literals[member as usize], is_implied[member as usize]) = (!literals[other as usize], true);
        }
        graph.meter.spend(30 * members.len()).await;
    }
    (literals, is_implied)
}
