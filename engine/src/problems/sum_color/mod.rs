//! Colorings with a small sum of colors, and the bound on that sum.
//!
//! The largest class gets color 1, so only the classes' sizes matter. A partition into cliques gives a bound that
//! depends on their sizes too, and it is a coloring of the complement. So both are the same search with another
//! [objective](objective), and they run side by side until they meet.

mod annealing;
mod extraction;
mod fusion;
mod greedy;
mod objective;
mod partition;
mod peeling;
mod portfolio;
mod schedule;
mod strategies;
#[cfg(test)]
mod tests;
mod weighted_set;

use std::sync::{Arc, OnceLock};

use crate::contract::{
    Basis, Interrupt, Opening, Params, Plan, PlanContext, Problem, Score, Setup, Strategy, StrategyId, StrategyInfo,
    Task,
};
use crate::graph::Adjacency;
use crate::graph::coloring;
use crate::plans::population::PopulationPlan;
use crate::problems::color::extraction::start_stage_job;
use extraction::{EXCLIQUE, EXSCOL, SumRounds};
use objective::{Goal, Objective};
use portfolio::SumPortfolio;
use strategies::offspring::{ANNEAL, CLIQUE_PARTITION, MEMETIC, OffspringSearch, Operator, PEEL};
use strategies::{kempe, matching};

const STRATEGIES: [&StrategyInfo; 9] =
    [&ANNEAL, &PEEL, &MEMETIC, &kempe::SPEC, &EXSCOL, &greedy::SPEC, &CLIQUE_PARTITION, &EXCLIQUE, &matching::SPEC];

const MOST_VERTICES: usize = crate::graph::limits::CLASS_COUNTER_VERTICES;

pub fn strategies() -> Vec<&'static StrategyInfo> {
    STRATEGIES.into()
}

fn id_of(spec: &StrategyInfo) -> StrategyId {
    STRATEGIES.iter().position(|listed| listed.name == spec.name).expect("every strategy is listed")
}

/// `clique-matching` goes with the sum, whose colorings it follows.
fn objective_of(strategy: StrategyId) -> Objective {
    if [id_of(&CLIQUE_PARTITION), id_of(&EXCLIQUE)].contains(&strategy) { Objective::Cliques } else { Objective::Sum }
}

pub struct SumProblem {
    graph: Arc<Adjacency>,
    complement: OnceLock<Arc<Adjacency>>,
}

impl SumProblem {
    pub fn new(graph: Arc<Adjacency>) -> Self {
        Self { graph, complement: OnceLock::new() }
    }

    fn goal(&self, objective: Objective) -> Goal {
        let graph = match objective {
            Objective::Sum => &self.graph,
            Objective::Cliques => self.complement.get_or_init(|| Arc::new(self.graph.complement())),
        };
        Goal { objective, graph: graph.clone() }
    }
}

impl Problem for SumProblem {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn refusal(&self, strategy: StrategyId) -> Option<String> {
        if strategy == id_of(&matching::SPEC) {
            let most = matching::MOST_EDGES;
            return (self.graph.edges() > most).then(|| format!("it takes at most {most} edges"));
        }
        let takes_any = [id_of(&kempe::SPEC), id_of(&greedy::SPEC)].contains(&strategy);
        (!takes_any && self.graph.order() > MOST_VERTICES).then(|| format!("it takes at most {MOST_VERTICES} vertices"))
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        coloring::is_valid(&self.graph, solution).then(|| Objective::Sum.score(solution))
    }

    fn opening(&self, _: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let solution = greedy::color_until(&self.graph, interrupt).into();
        let bound = match interrupt.is_due() {
            true => -(self.graph.order() as Score),
            false => -Objective::Cliques.score(&greedy::cliques(&self.graph, interrupt)),
        };
        Opening { solution, strategy: Some(id_of(&greedy::SPEC)), bound, basis: Basis::Partition }
    }

    fn plans(&self, chosen: &[StrategyId], params: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        let mut plans: Vec<Box<dyn Plan>> = Vec::new();
        let is_small = self.graph.order() <= MOST_VERTICES;
        for (objective, extracting) in [(Objective::Sum, id_of(&EXSCOL)), (Objective::Cliques, id_of(&EXCLIQUE))] {
            let own = chosen.iter().copied().filter(|&id| objective_of(id) == objective && id != extracting);
            let fixed: Option<Vec<_>> = match (chosen, objective) {
                ([], _) if is_small => None,
                ([], Objective::Sum) => Some(vec![id_of(&kempe::SPEC)]),
                _ => Some(own.collect()),
            };
            let extracts =
                chosen.contains(&extracting) || fixed.is_none() && extraction::may_gain(&self.goal(objective));
            if fixed.as_ref().is_none_or(|strategies| !strategies.is_empty()) {
                let first = match objective {
                    Objective::Sum => context.best().solution.clone(),
                    Objective::Cliques => greedy::cliques(&self.graph, Interrupt::default()).into(),
                };
                let (goal, first) = (self.goal(objective), objective.elite(first));
                let portfolio =
                    fixed.map_or_else(|| SumPortfolio::adaptive(&goal), |fixed| SumPortfolio::fixed(&fixed));
                plans.push(Box::new(PopulationPlan::open(portfolio, goal, plans.len(), first, context)));
            }
            if extracts {
                let (goal, ids) = (self.goal(objective), (plans.len(), extracting));
                plans.push(Box::new(SumRounds::open(goal, ids, chosen.is_empty(), params, context)));
            }
        }
        plans
    }

    fn start(&self, strategy: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        let goal = self.goal(objective_of(strategy));
        let goal = task.subgraph.as_ref().map_or(goal.clone(), |vertices| goal.on(vertices));
        let Some(best) = &task.best else { return start_stage_job(goal.graph, task, setup) };
        let operator = match STRATEGIES[strategy].name {
            name if name == kempe::SPEC.name => return Box::new(kempe::Kempe::new(goal.graph, best, setup)),
            name if name == greedy::SPEC.name => return Box::new(greedy::Greedy::new(&goal.graph, setup.interrupt)),
            name if name == matching::SPEC.name => return Box::new(matching::Matching::new(goal.graph, best, setup)),
            name if name == ANNEAL.name => Operator::Anneal,
            name if name == PEEL.name => Operator::Peel,
            name if name == MEMETIC.name => Operator::Cross,
            name if name == CLIQUE_PARTITION.name => Operator::Any,
            _ => Operator::Residual,
        };
        Box::new(OffspringSearch::new(goal, operator, best, setup))
    }
}
