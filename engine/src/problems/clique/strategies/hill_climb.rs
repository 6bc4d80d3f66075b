//! Hill climbing (Wei Li 2021, section 2.2): from a random vertex, add vertices until none fits, and
//! begin again. A step is one whole climb. An elite is climbed from a random half of its vertices.

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::extend::{Extender, Rule};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Simd;

const RULE: Param = Param::choice(
    "hill-climb.rule",
    &["random", "steepest"],
    "Add any candidate, or the one that leaves the most candidates",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "hill-climb",
        summary: "Repeated growth of a clique from a random vertex",
        source: "Wei Li 2021",
        params: &[&RULE],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<HillClimb>,
    start_weighted: None,
};

struct HillClimb {
    extender: Extender,
    rule: Rule,
}

impl Method for HillClimb {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self {
            extender: Extender::new(problem.conflicts.order()),
            rule: [Rule::Random, Rule::Steepest][setup.params.whole(&RULE)],
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        let graph = context.conflicts.matrix();
        while context.turn.running() {
            let mut clique = match context.exchange.restart_from(context.turn) {
                Some(elite) => elite.iter().copied().filter(|_| context.random.chance(0.5)).collect(),
                None => vec![context.random.below(graph.order()) as u32],
            };
            self.extender.extend(simd, graph, &mut clique, self.rule, context.random, context.turn);
            context.turn.step(50);
            context.record_list(&clique);
        }
    }
}
