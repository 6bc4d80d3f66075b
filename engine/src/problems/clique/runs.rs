//! The runs of a legal walk: each goes from a given clique until it has made so many steps without a better one. Where a
//! [pair of walks](WalkPair) fits the graph, two runs go on at once.

use super::method::Context;
use super::walk::CliqueWalk;
use crate::contract::Score;
use crate::graph::Adjacency;
use crate::simd::{BitSet, Limits, Simd, WalkPair, bits, outlined};

#[derive(Clone)]
pub(super) struct Run {
    pub best: BitSet,
    /// The score of that, or 0 before the first step.
    pub peak: Score,
    depth: u64,
    steps_left: u64,
}

pub(super) struct Runs<W> {
    walk: W,
    pair: Option<WalkPair>,
    /// Without a pair there is one.
    runs: Vec<Run>,
}

impl<W: CliqueWalk> Runs<W> {
    pub fn new(walk: W, vertices: usize) -> Self {
        let (pair, run) = (walk.pair(), Run { best: BitSet::empty(vertices), peak: 0, depth: 0, steps_left: 0 });
        Self { walk, runs: vec![run; if pair.is_some() { 2 } else { 1 }], pair }
    }

    pub fn set_tenure(&mut self, tenure: usize) {
        self.walk.set_tenure(tenure, self.pair.as_mut());
    }

    pub fn set_tilt(&mut self, is_wanted: bool, conflicts: &Adjacency) {
        self.walk.set_tilt(is_wanted, conflicts, self.pair.as_mut());
    }

    /// A run that has ended or has never begun, which [`start`](Self::start) replaces.
    pub fn ended(&self) -> Option<&Run> {
        self.runs.iter().find(|run| run.steps_left == 0)
    }

    #[inline(always)]
    pub fn start<S: Simd>(&mut self, simd: S, clique: &[u32], depth: u64, context: &mut Context<'_>) {
        let index = self.runs.iter().position(|run| run.steps_left == 0).expect("a run has ended");
        let (run, graph) = (&mut self.runs[index], context.conflicts.matrix());
        (run.peak, run.depth, run.steps_left) = (0, depth, depth);
        match &mut self.pair {
            Some(pair) => context.turn.work += pair.start(simd, graph, index, clique),
            None => self.walk.start(simd, graph, clique, context),
        }
        self.part_if_overflowed(simd, context);
    }

    /// Makes steps, at most until the turn or a run ends.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        outlined!(simd, {
            let graph = context.conflicts.matrix();
            let Some(pair) = &mut self.pair else {
                let (walk, run) = (&mut self.walk, &mut self.runs[0]);
                while run.steps_left > 0 && context.turn.running() {
                    run.steps_left -= 1;
                    if walk.advance(simd, graph, context) && walk.score() > run.peak {
                        run.best.assign(walk.members());
                        (run.peak, run.steps_left) = (walk.score(), run.depth);
                    }
                }
                return;
            };
            let limits = Limits {
                rounds: self.runs.iter().fold(context.turn.steps_left(pair.step_work()).div_ceil(2), |least, run| {
                    least.min(run.steps_left)
                }),
                sizes: [0, 1].map(|index| self.runs[index].peak.min(context.exchange.threshold()) as usize),
                record: context.exchange.best(),
            };
            let rounds = pair.advance(simd, graph, context.random, limits);
            context.turn.steps(2 * rounds, pair.step_work());
            for (index, run) in self.runs.iter_mut().enumerate() {
                let size = pair.size(index);
                run.steps_left -= rounds;
                if size as Score > run.peak {
                    run.best.assign(pair.members(index));
                    (run.peak, run.steps_left) = (size as Score, run.depth);
                }
                if context.exchange.wants(size) {
                    context.exchange.record(bits::to_list(pair.members(index)), context.turn);
                }
            }
            self.part_if_overflowed(simd, context);
        })
    }

    /// The first run then goes on by itself.
    #[inline(always)]
    fn part_if_overflowed<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        if let Some(pair) = self.pair.take_if(|pair| pair.overflowed()) {
            self.runs.truncate(1);
            self.walk.start(simd, context.conflicts.matrix(), &bits::to_list(pair.members(0)), context);
        }
    }
}
