//! What each round of [extraction](super::extraction) starts from, and how large it is.
//!
//! Rounds start afresh and grow, until one has time to use up every size. From then on they are short, and each
//! revises an earlier one: it keeps the largest classes and a random part of the next size. Now and then a round only
//! anneals the best, for longer and on more vertices.
//!
//! A given solution may be far better than a fresh round can be yet. Then its revisions and the fresh rounds take turns.
//!
//! The constants are chosen, and checked only by the sums that the DIMACS graphs get with them.

use crate::contract::{Elite, Work};
use crate::graph::coloring;
use crate::plans::extraction::{ExtractionState, Round};
use crate::util::{MetropolisTable, Random};

/// The residual's vertices: in a round that starts afresh, in one that revises, and their range in one that only
/// anneals. It has at most half of them all.
const RESIDUALS: [usize; 2] = [300, 180];
const ANNEALED: [f64; 2] = [250.0, 420.0];
/// The factor from one round to the next, while they start afresh.
const GROWTH: f64 = 3.0;
/// The most work for the residual of such a round. More gains a few units, where more harvesting gains hundreds.
const MOST_FOR_A_RESIDUAL: Work = 3_000_000_000;
/// A fresh round that lags the best by this fraction is followed by as much work in revisions.
const OUTDONE: f64 = 0.003;
/// The work of a revision for each pair of vertices, unless that is less than this part of all the work so far.
const REVISION_FOR_A_PAIR: Work = 100;
const LEAST_REVISION: f64 = 0.002;
/// The range of a revision's factor on the sparsity.
const SPARSITIES: [f64; 2] = [0.6, 1.7];
/// A round that only anneals is due after this many revisions, if they have improved the best, and has the work of
/// this many.
const REVISIONS_FOR_AN_ANNEALING: [Work; 2] = [25, 8];
/// The revisions over which the mean loss is taken.
const LOSS_MEMORY: f64 = 20.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Afresh,
    Revision,
    Annealing,
}

#[derive(Default)]
pub(super) struct RoundSchedule {
    kind: Kind,
    pub round: Round,
    /// The vertices that this round leaves to annealing.
    pub residual: usize,
    work: Work,
    /// While the growth rests: the size of the last fresh round, and the work at which the next is due.
    pause: Option<(Work, Work)>,
    /// The revisions since the last round that only annealed, and whether one has improved the best.
    revisions: Work,
    has_improved: bool,
    /// The best of the rounds that extract. Revisions could not match what the others reach.
    pub best: Option<Elite>,
    /// The round that revisions start from, and the running mean of what those lose against it.
    base: Option<Elite>,
    mean_loss: f64,
}

impl RoundSchedule {
    pub fn new(given: Option<Elite>) -> Self {
        Self { best: given.clone(), base: given, ..Self::default() }
    }

    /// Sizes the next round. `was_hurried` says whether a stage of the last one ran out of time.
    pub fn advance(&mut self, order: usize, was_hurried: bool, work_left: Option<Work>, random: &mut Random) {
        let grows = self.kind == Kind::Afresh && (was_hurried || self.round.number == 0 || self.best.is_none());
        self.pause = self.pause.filter(|_| grows || self.kind != Kind::Afresh);
        self.kind = match self.pause.take_if(|&mut (_, due)| self.work >= due) {
            Some((size, _)) => {
                self.round.size = size;
                Kind::Afresh
            }
            None if grows && self.pause.is_none() => Kind::Afresh,
            _ if self.has_improved && self.revisions >= REVISIONS_FOR_AN_ANNEALING[0] => Kind::Annealing,
            _ => Kind::Revision,
        };
        let revision = (REVISION_FOR_A_PAIR * (order as Work).pow(2)).max((LEAST_REVISION * self.work as f64) as Work);
        (self.round, self.residual) = match self.kind {
            Kind::Afresh => (self.round.next(order, GROWTH, work_left), RESIDUALS[0]),
            Kind::Revision => {
                self.revisions += 1;
                (self.round.next_of_size(revision), RESIDUALS[1])
            }
            Kind::Annealing => {
                (self.revisions, self.has_improved) = (0, false);
                (self.round.next_of_size(REVISIONS_FOR_AN_ANNEALING[1] * revision), random.between(ANNEALED) as usize)
            }
        };
        self.residual = self.residual.min(order / 2);
    }

    /// Puts the classes that the round keeps in the state, and returns the ceiling of its first stage, if it has one.
    pub fn prepare(&self, state: &mut ExtractionState, random: &mut Random) -> Option<usize> {
        let start = match self.kind {
            Kind::Afresh => None,
            Kind::Revision => self.base.as_ref(),
            Kind::Annealing => self.best.as_ref(),
        };
        state.taken = start.map_or_else(Vec::new, |start| coloring::classes(&coloring::normalized(&start.solution)));
        state.trim(Some(self.residual));
        if self.kind == Kind::Annealing {
            return None;
        }
        let Some(size) = state.taken.get(random.below(state.taken.len())).map(Vec::len) else {
            return Some(usize::MAX);
        };
        // A few classes of the size above are opened too.
        let keeping = random.fraction();
        state.taken.retain(|class| match class.len().checked_sub(size) {
            None => false,
            Some(0) => random.chance(keeping),
            Some(1) => random.chance(keeping.sqrt().sqrt()),
            Some(_) => true,
        });
        state.sparsity *= random.between(SPARSITIES);
        Some(size + 1)
    }

    pub fn is_growing(&self) -> bool {
        self.kind == Kind::Afresh
    }

    /// The best round, and the one that revisions start from.
    pub fn results(&self) -> [Option<&Elite>; 2] {
        [self.best.as_ref(), self.base.as_ref()]
    }

    /// The round that was under way ends as one that started afresh, whose stages tell what comes next.
    pub fn resumed(round: Round, order: usize, [best, base]: [Option<Elite>; 2]) -> Self {
        Self { round, residual: RESIDUALS[0].min(order / 2), best, base, ..Self::default() }
    }

    pub fn spend(&mut self, work: Work, extracting: bool) {
        self.work += work;
        self.round.spend(work, extracting);
    }

    pub fn annealing_budget(&self) -> Work {
        match self.kind {
            Kind::Afresh => self.round.reserved_for_coloring().min(MOST_FOR_A_RESIDUAL),
            Kind::Revision => self.round.reserved_for_coloring(),
            Kind::Annealing => self.round.left_for_coloring(),
        }
    }

    /// Takes a round's result. A revision that loses a little becomes the base by chance, at a temperature of
    /// `tolerance` times the mean loss. Otherwise no new choice of the largest classes could compete with an old one,
    /// for which the rest has been revised many times.
    pub fn conclude(&mut self, result: Elite, tolerance: f64, random: &mut Random) {
        if self.kind == Kind::Annealing {
            return;
        }
        let loss = self.base.as_ref().map_or(0.0, |base| (base.score - result.score).max(0) as f64);
        if self.kind == Kind::Revision {
            self.mean_loss += (loss - self.mean_loss) / LOSS_MEMORY;
        }
        let outdoes = |best: &Elite| (best.score - result.score) as f64 > OUTDONE * best.score.abs() as f64;
        if self.kind == Kind::Afresh && self.best.as_ref().is_some_and(outdoes) {
            self.pause = Some((self.round.size, self.work + self.round.size));
        }
        if self.best.as_ref().is_none_or(|best| result.score > best.score) {
            (self.best, self.has_improved) = (Some(result.clone()), true);
        }
        if loss <= MetropolisTable::get().at((tolerance * self.mean_loss) as f32, random.bits()).into() {
            self.base = Some(result);
        }
    }
}
