//! Multi-neighborhood tabu search (Wu 2013, chapter 3): the [walk with weights](crate::problems::clique::weighted_walk), or
//! the simpler [legal walk](crate::problems::clique::walk) that it comes to without them. It restarts from a random maximal clique
//! after `depth` steps without a better one.
//!
//! Departures: a random candidate is a random bit of a random occupied word, and without weights the random part of the
//! tenure grows with the occupied words and not with the candidates. Both save a pass over the masks.
//! Without weights the portfolio lets the depth and the tenure grow with the clique, which the large coding
//! graphs need. With weights it gives a part of the steps to short runs: a few heavy vertices never leave, so
//! only a restart gets away from them.
//!
//! A tilted walk soon finds the cliques whose members have many neighbors. So when it has long found nothing better, what is left
//! is likely to be of the other kind, and the tilt ends until the next improvement. In C2000.9 the members of cliques of 78 have
//! 0.65 standard deviations more neighbors than the average, and those of a clique of 80 only half of that.

use crate::contract::{Param, Setup, StrategyInfo};
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::problems::clique::runs::Runs;
use crate::problems::clique::walk::{CliqueWalk, Walk};
use crate::problems::clique::weighted_walk::WeightedWalk;
use crate::simd::Simd;

const DEPTH: Param = Param::derived(
    "mnts.depth",
    "10000, or 4000 with weights",
    [1, 1 << 40],
    "Steps without a better clique before a restart",
);
const TENURE: Param =
    Param::derived("mnts.tenure", "7, or 9 with weights", [1, 400], "Least steps before a vertex may return");
const TILT: Param = Param::choice(
    "mnts.tilt",
    &["on", "off"],
    "On a random graph, favor the vertices with many neighbors, in memetic too; the thesis does not",
);

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "mnts",
        summary: "Tabu search over cliques with add, swap and drop moves",
        source: "Wu 2013, chapter 3",
        params: &[&DEPTH, &TENURE, &TILT],
        elites_wanted: 1,
    },
    needs_matrix: true,
    start: start::<Mnts<Walk>>,
    start_weighted: Some(start::<Mnts<WeightedWalk>>),
};

/// In the portfolio, the depth is at least this many times the square of the best size, and the tenure at
/// least this part of that size. The coding graphs need a longer tenure; the values were chosen.
const DEPTH_FOR_A_PAIR: f64 = 10.0;
const TENURE_FOR_A_MEMBER: f64 = 1.0 / 16.0;

/// The thesis's depths (chapter 3), without weights and with them.
const DEPTHS: [f64; 2] = [10_000.0, 4000.0];
/// The depth of a short run for each member of the best clique, and the steps in long runs for each in short ones.
/// Chosen, not measured.
const SHORT_DEPTH: u64 = 4;
const LONG_FOR_A_SHORT: u64 = 6;
/// The tilt ends once the depths of the runs since the last improvement add up to this, after some 20 s. Chosen.
const TILTED_DEPTHS: u64 = 200_000_000;

struct Mnts<W> {
    runs: Runs<W>,
    depth: u64,
    /// The portfolio's factor on the depth, unless the user chose the strategy or its parameters.
    scaling: Option<f64>,
    /// The steps that short runs may still take.
    short_steps: u64,
    /// None if the user chose the tilt.
    stall: Option<Stall>,
}

/// The size of the best clique, and the depths of the runs that began since it has had that size.
#[derive(Default)]
struct Stall {
    size: usize,
    depths: u64,
}

impl Stall {
    /// Counts a run, and returns whether the walk should be tilted if that has changed.
    fn count(&mut self, size: usize, depth: u64) -> Option<bool> {
        let was_tilted = self.depths < TILTED_DEPTHS;
        *self = Self { size, depths: if size == self.size { self.depths.saturating_add(depth) } else { 0 } };
        Some(self.depths < TILTED_DEPTHS).filter(|&is_tilted| is_tilted != was_tilted)
    }
}

/// The runs of a walk that is tilted unless the parameter forbids it.
pub(super) fn new_runs<W: CliqueWalk>(problem: &CliqueProblem, tenure: usize, setup: &Setup<'_>) -> Runs<W> {
    let mut walk = W::new(problem.conflicts.order(), problem.weights.as_deref().unwrap_or_default(), tenure);
    walk.set_tilt(setup.params.whole(&TILT) == 0, &problem.conflicts, None);
    Runs::new(walk, problem.conflicts.order())
}

impl<W: CliqueWalk> Method for Mnts<W> {
    fn new(problem: &CliqueProblem, setup: &Setup<'_>) -> Self {
        let depth = setup.params.given(&DEPTH).unwrap_or(DEPTHS[usize::from(W::IS_WEIGHTED)] * setup.variation());
        let is_free = setup.in_portfolio && [&DEPTH, &TENURE].iter().all(|param| setup.params.given(param).is_none());
        let tenure = setup.params.given(&TENURE).map_or(W::TENURE, |tenure| tenure as usize);
        let runs = new_runs(problem, tenure, setup);
        let stall = (setup.in_portfolio && setup.params.given(&TILT).is_none()).then(Stall::default);
        Self { runs, depth: depth as u64, scaling: is_free.then(|| setup.variation()), short_steps: 0, stall }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        while context.turn.running() {
            while self.runs.ended().is_some() {
                let depth = self.next_depth(context.exchange.best());
                if let Some(is_tilted) =
                    self.stall.as_mut().and_then(|stall| stall.count(context.exchange.best(), depth))
                {
                    self.runs.set_tilt(is_tilted, context.conflicts);
                }
                let clique = context.exchange.restart_from(context.turn).unwrap_or_default();
                self.runs.start(simd, &clique, depth, context);
            }
            self.runs.advance(simd, context);
        }
    }
}

impl<W: CliqueWalk> Mnts<W> {
    /// `size` is that of the best clique.
    fn next_depth(&mut self, size: usize) -> u64 {
        let Some(factor) = self.scaling else { return self.depth };
        if !W::IS_WEIGHTED {
            self.runs.set_tenure(W::TENURE.max((TENURE_FOR_A_MEMBER * size as f64) as usize));
            return self.depth.max((factor * DEPTH_FOR_A_PAIR * (size as f64).powi(2)) as u64);
        }
        let short = SHORT_DEPTH * size.max(1) as u64;
        let is_short = self.short_steps >= short;
        self.short_steps =
            if is_short { self.short_steps - short } else { self.short_steps + self.depth / LONG_FOR_A_SHORT };
        if is_short { short } else { self.depth }
    }
}

#[test]
fn the_tilt_ends_after_a_long_stall_and_returns_with_a_larger_clique() {
    let mut stall = Stall::default();
    let changes = [7, 7, 8, 8, 8, 8, 9, 9].map(|size| stall.count(size, TILTED_DEPTHS / 2));
    assert_eq!(changes, [None, None, None, None, Some(false), None, Some(true), None]);
}
