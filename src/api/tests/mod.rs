//! Whole runs, most of them in the simulation, and what those tests share.

mod bounds;
mod certificates;
mod constraints;
mod interrupts;
mod population;
mod problems;
mod proofs;
mod reductions;
mod small;
mod sparse;
mod strategies;
mod team;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::model::ReducedInstance;
use crate::Distances;
use crate::graph::{Adjacency, Generator, samples};
use crate::runtime::transport::simulated::{self, FaultModel};
use crate::runtime::transport::{Rank, lead};
use crate::runtime::{Coordinator, Layout, Record, Settings, StoppedBy};
use engine::contract::{
    self, Basis, Interrupt, Opening, Params, Plan, PlanContext, SavedState, Score, Setup, Strategy, StrategyId,
    StrategyInfo, Task,
};
use engine::problems::clique::CliqueProblem;
use engine::problems::color::ColorInstance;
use engine::problems::diversity::DiversityProblem;
use engine::simd::Level;
use engine::util::Random;

const UNRELIABLE: FaultModel = FaultModel { seed: 0, delay: 12, repeat: 0.3, loss: 0.0, outage: None, death: 0.0 };

/// A run from the worst valid answer and without a bound, so that the strategies have to do it all.
struct Trial {
    problem: Box<dyn contract::Problem>,
    settings: Settings,
}

impl Trial {
    fn new(instance: &ReducedInstance, strategies: &[&str], workers: usize) -> Self {
        let problem = instance.problem();
        let solution = match instance {
            ReducedInstance::Conflicts(problem) => (0..problem.conflicts.order().min(1) as u32).collect(),
            ReducedInstance::Colors(ColorInstance { graph, .. }) | ReducedInstance::Sums(graph) => {
                (0..graph.order() as u32).collect()
            }
            ReducedInstance::Constrained(_) => [].into(),
            ReducedInstance::Distances(problem) => (0..problem.size as u32).collect(),
        };
        let id = |name| problem.strategies().iter().position(|spec| spec.name == name).unwrap();
        let settings = Settings {
            seed: 1,
            chosen: strategies.iter().map(|&name| id(name)).collect(),
            params: Params::default(),
            opening: Opening { solution, strategy: Some(0), bound: 1 << 100, basis: Basis::Counting },
            target: None,
            cutoff: Score::MIN,
            time_limit: Some(Duration::from_secs(30)),
            horizon: None,
            max_steps: None,
            cooperation: true,
            layout: Layout(vec![1; workers]),
        };
        Self { problem, settings }
    }

    fn aiming_at(mut self, score: Score) -> Self {
        self.settings.target = Some(score);
        self
    }

    fn with(mut self, name: &str, value: &str) -> Self {
        let param = self.problem.strategies().into_iter().flat_map(|spec| spec.params).find(|param| param.name == name);
        self.settings.params.set(param.unwrap(), value).unwrap();
        self
    }

    fn simulate(&self, faults: FaultModel) -> (Record, StoppedBy) {
        simulated::run(&*self.problem, &self.settings, *Level::available().last().unwrap(), faults)
    }

    fn on_threads(&self, level: Level) -> Coordinator<'_> {
        let (problem, settings) = (&*self.problem, &self.settings);
        let mut coordinator = Coordinator::new(problem, settings, None, Duration::ZERO);
        let rank = Rank { problem, settings, level, number: 0, began: Instant::now(), cancel: &Arc::default() };
        lead(rank, &mut coordinator, None, &mut |_| {});
        coordinator
    }
}

fn cliques_of(graph: &Adjacency) -> ReducedInstance {
    ReducedInstance::Conflicts(CliqueProblem::numbered(Arc::new(graph.complement()), None).0)
}

fn colors_of(graph: Adjacency) -> ReducedInstance {
    ReducedInstance::Colors(ColorInstance { graph: Arc::new(graph), least: 0, has_groups: false })
}

/// Weighted cliques, diversity and sums, each on an input that no short run solves.
fn relatives() -> [ReducedInstance; 3] {
    let mut random = Random::new(1, 0);
    let weights: Vec<Score> = (0..500).map(|_| 1 + random.below(200) as Score).collect();
    let distances = Distances::from_fn(200, |_, _| (random.below(1000) as i64).into()).unwrap();
    [
        ReducedInstance::Conflicts(CliqueProblem::numbered(Arc::new(samples::random(500, 0.1, 1)), Some(&weights)).0),
        ReducedInstance::Distances(DiversityProblem { matrix: distances.matrix, size: 30 }),
        ReducedInstance::Sums(Arc::new(samples::random(420, 0.5, 1))),
    ]
}

fn planted_coloring(order: usize, colors: usize) -> ReducedInstance {
    colors_of(Generator::new(order, 1).planted_coloring(0.5, colors).unwrap().0)
}

fn names(specs: Vec<&'static StrategyInfo>) -> impl Iterator<Item = &'static str> {
    specs.into_iter().map(|spec| spec.name)
}
