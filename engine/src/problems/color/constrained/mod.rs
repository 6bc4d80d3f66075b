//! Colorings under constraints: lists, capacities, and the load or the conflicts as the value.
//!
//! The tuned searches run as they do without constraints, through a [runner]. Two more search what those cannot count: the
//! loads ([kempe]) and weighted conflicts ([penalty]). An [exact] search proves the optimum, or that there is no solution.

mod aim;
mod balancer;
mod bounds;
mod conflict_bound;
mod exact;
mod greedy;
mod instance;
mod kempe;
mod penalty;
mod portfolio;
mod runner;
mod sat;
mod shared;
mod weighted_table;

use std::sync::Arc;

pub use greedy::enough_colors;
pub use instance::{ConstrainedInstance, Objective};

use super::bounds::sat::ENTRY as SAT;
use super::clique_bound::{CliqueBound, LargestClique};
use super::method::Method;
use super::strategies::{annealcol, head, partialcol, population, propagate, tabucol, weighting};
use super::{Instance, clique_search, dsatur, id_of, strategies};
use crate::contract::{
    Basis, Interrupt, Opening, Params, Plan, PlanContext, Problem, Refutation, Score, Setup, Strategy, StrategyId,
    StrategyInfo, Task,
};
use crate::graph::Subgraph;
use crate::plans::population::{PopulationPlan, Scope};
use portfolio::ConstrainedPortfolio;
use runner::Runner;
use shared::Shared;

/// The strategies that only this problem has, which follow those of all colorings.
pub(super) const STRATEGIES: [&StrategyInfo; 2] = [&kempe::INFO, &penalty::INFO];
const KEMPE: StrategyId = super::STRATEGIES.len();
const PENALTY: StrategyId = KEMPE + 1;

type NewMethod = fn(&Arc<Instance>, &Setup<'_>) -> Box<dyn Method>;

/// The strategy's method, if it can keep to lists.
fn method_of(strategy: StrategyId) -> Option<NewMethod> {
    fn new<M: Method>(instance: &Arc<Instance>, setup: &Setup<'_>) -> Box<dyn Method> {
        Box::new(M::new(instance, setup))
    }
    let methods: [(_, NewMethod); 6] = [
        (&head::ENTRY, new::<head::Head>),
        (&population::ENTRY, new::<population::Breeding>),
        (&tabucol::ENTRY, new::<tabucol::TabuCol>),
        (&annealcol::ENTRY, new::<annealcol::AnnealCol>),
        (&partialcol::ENTRY, new::<partialcol::PartialCol>),
        (&weighting::ENTRY, new::<weighting::Weighting>),
    ];
    methods.into_iter().find(|(entry, _)| id_of(entry) == strategy).map(|(_, new)| new)
}

fn is_exact(strategy: StrategyId) -> bool {
    [&propagate::ENTRY, &strategies::exact::ENTRY].map(id_of).contains(&strategy)
}

pub struct ConstrainedProblem {
    given: Arc<ConstrainedInstance>,
    shared: Arc<Shared>,
    plain: Arc<Instance>,
}

impl ConstrainedProblem {
    pub fn new(given: Arc<ConstrainedInstance>) -> Self {
        let (shared, plain) = (Arc::new(Shared::new((*given).clone())), Instance::new(given.graph.clone()));
        Self { given, shared, plain }
    }

    fn first_refutation(&self, clique: &[u32]) -> Option<Refutation> {
        bounds::check_clique(&self.given, clique).err().or_else(|| self.shared.refutation.clone())
    }
}

struct Colorings(usize);

impl Scope for Colorings {
    fn colored(&self) -> Option<Subgraph> {
        Some(Subgraph::identity(self.0))
    }
}

impl Problem for ConstrainedProblem {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        strategies()
    }

    fn refusal(&self, strategy: StrategyId) -> Option<String> {
        match strategy {
            KEMPE => (self.given.objective != Objective::Load).then(|| "it is for minimizing the load".into()),
            _ if strategy == id_of(&SAT) => {
                (self.given.objective == Objective::Conflicts).then(|| "it allows no conflicts".into())
            }
            _ if strategy == PENALTY || is_exact(strategy) || method_of(strategy).is_some() => None,
            _ => Some("it does not know lists, loads and conflicts".into()),
        }
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        if solution.is_empty() { Some(self.given.score_of_none()) } else { self.given.score(solution) }
    }

    fn opening(&self, _: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        let (instance, strategy) = (&self.shared.instance, Some(id_of(&dsatur::ENTRY)));
        let clique = self.plain.greedy_clique(interrupt);
        if self.first_refutation(clique).is_some() {
            return Opening { solution: [].into(), strategy, bound: instance.score_of_none(), basis: Basis::Counting };
        }
        let greedy = greedy::partial_coloring(instance, instance.objective == Objective::Conflicts, interrupt);
        let firsts = [Vec::new(), greedy, dsatur::color_until(&instance.graph, interrupt)];
        let solution = firsts.into_iter().max_by_key(|coloring| self.verify(coloring)).expect("there are three").into();
        let least = match instance.objective {
            Objective::Colors => self.shared.least_value.max(clique.len() as u64),
            Objective::Load => self.shared.least_value,
            Objective::Conflicts => conflict_bound::least_conflicts(instance, interrupt),
        };
        let by_clique = instance.objective == Objective::Colors && least == clique.len() as u64;
        let basis = if by_clique { Basis::Clique(clique.into()) } else { Basis::Counting };
        Opening { solution, strategy, bound: -Score::from(least), basis }
    }

    fn plans(&self, chosen: &[StrategyId], params: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        let (graph, objective, colors, cutoff) =
            (&self.given.graph, self.given.objective, self.given.colors(), self.shared.cutoff);
        let fixed = (!chosen.is_empty()).then(|| chosen.to_vec());
        let portfolio = ConstrainedPortfolio { shared: self.shared.clone(), fixed, params: params.clone() };
        let (scope, first) = (Colorings(graph.order()), context.best().clone());
        let mut plans: Vec<Box<dyn Plan>> = vec![Box::new(PopulationPlan::open(portfolio, scope, 0, first, context))];
        if chosen.is_empty() && objective != Objective::Conflicts {
            let bound_of = Box::new(move |size: usize| match objective {
                _ if size > colors => cutoff - 1,
                Objective::Colors => -(size as Score),
                _ => 0,
            });
            let (clique, id) = (self.plain.greedy_clique(Interrupt::default()), (1, id_of(&clique_search::ENTRY)));
            plans.push(Box::new(CliqueBound::open(graph.clone(), clique, None, id, bound_of, context)));
        }
        plans
    }

    fn start(&self, strategy: StrategyId, task: &Task, setup: Setup<'_>) -> Box<dyn Strategy> {
        let (shared, best) = (self.shared.clone(), task.best.clone().expect("the task is a search"));
        match (strategy, method_of(strategy)) {
            (_, Some(new)) => Box::new(Runner::new(shared, new(&self.plain, &setup), best, setup.random)),
            (KEMPE, _) => Box::new(kempe::Kempe::new(shared, best, setup.random)),
            (PENALTY, _) => Box::new(penalty::Penalty::new(shared, best, setup)),
            _ if strategy == id_of(&SAT) => {
                sat::start(shared, self.plain.greedy_clique(setup.interrupt).to_vec(), setup)
            }
            _ if is_exact(strategy) => Box::new(exact::Exact::new(shared, best, setup.random)),
            _ => (clique_search::ENTRY.start)(self.plain.clone(), task, setup),
        }
    }

    fn refutation(&self, context: &PlanContext) -> Refutation {
        let found = context.published().map(|LargestClique(clique)| clique.as_slice());
        self.first_refutation(found.unwrap_or_else(|| self.plain.greedy_clique(Interrupt::default())))
            .unwrap_or(Refutation::Search)
    }
}
