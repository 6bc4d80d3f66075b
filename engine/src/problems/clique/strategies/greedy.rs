//! One greedy [construction](crate::problems::clique::construction), and no more.

use crate::contract::{Param, Report, Setup, StrategyInfo};
use crate::problems::clique::construction::{self, Construction};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Simd;

const CONSTRUCTOR: Param = Param::choice("greedy.constructor", construction::NAMES, "The greedy rule");

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "greedy",
        summary: "One greedy construction; ld-bio is every run's first answer",
        source: "Lavnikevich",
        params: &[&CONSTRUCTOR],
        elites_wanted: 0,
    },
    needs_matrix: true,
    start: start::<Greedy>,
    start_weighted: None,
};

struct Greedy(Construction);

impl Method for Greedy {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        Self(Construction::new(&problem.conflicts, setup.params.whole(&CONSTRUCTOR)))
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        if self.0.advance(simd, context.conflicts.matrix(), context.turn) {
            context.record_list(&self.0.clique);
            context.turn.report(Report::Done);
        }
    }
}
