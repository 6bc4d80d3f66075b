//! Simulated annealing (Wei Li 2021, section 2.3). A step drops a random member with a chance of
//! exp(-2 / temperature), and whenever the clique and its candidates together cannot beat the run's best.
//! Otherwise it adds a random candidate. A new run begins after `steps` steps.

use super::restarts::Runs;
use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{Simd, bits};

// The temperature, the cooling and the steps are the report's.
const TEMPERATURE: Param =
    Param::real("anneal.temperature", 20.0, [0.001, 1e6], "The temperature at the start of a run");
const COOLING: Param = Param::real("anneal.cooling", 0.98, [0.001, 1.0], "The factor on the temperature at each step");
const STEPS: Param = Param::whole("anneal.steps", 50_000, [1, 1 << 40], "Steps in a run");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "anneal",
        summary: "Random additions and drops, with fewer drops as it cools",
        source: "Wei Li 2021",
        params: &[&TEMPERATURE, &COOLING, &STEPS],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Anneal>,
    start_weighted: None,
};

/// Below this temperature the chance of a drop is under 2^-53, which no draw can meet.
const FROZEN: f64 = 0.05;

struct Anneal {
    runs: Runs,
    first_temperature: f64,
    temperature: f64,
    cooling: f64,
}

impl Method for Anneal {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self {
            runs: Runs::new(problem.conflicts.order(), setup.params.whole(&STEPS)),
            first_temperature: setup.params.real(&TEMPERATURE),
            temperature: 0.0,
            cooling: setup.params.real(&COOLING),
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            if self.runs.begin_step(simd, context) {
                self.temperature = self.first_temperature;
            }
            let (counters, draw) = (&mut self.runs.clique, context.random.bits() as u32);
            let hot = self.temperature > FROZEN;
            let hopeless = counters.size() + bits::count(counters.addable().set()) <= self.runs.best;
            if hopeless || hot && context.random.chance(libm::exp(-2.0 / self.temperature)) {
                if let Some(leaving) = bits::pick_uniform(simd, counters.all(), counters.members(), draw) {
                    counters.release(simd, graph, leaving);
                }
            } else if let Some(entering) = bits::pick_uniform(simd, counters.all(), counters.addable().set(), draw) {
                counters.add(simd, graph, entering);
                context.record(counters);
            }
            if hot {
                self.temperature *= self.cooling;
            }
            context.turn.step(2 * counters.step_work());
        }
    }
}
