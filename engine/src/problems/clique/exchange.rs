//! What a clique strategy sends to the team and takes from it. A new best clique is reported at once. The best clique
//! of each turn goes to the elite pool if it is nearly as good, and earns the strategy merit. Elites seed some restarts.

use super::problem::CliqueProblem;
use crate::contract::{Elite, Report, Score, Solution, Turn, Work};
use crate::plans::population::set_distance;
use crate::simd::BitSet;

// These values were chosen, not measured.

/// The merit of a fresh clique as good as the best; one that is nearly as good earns 1. Better cliques
/// are so much rarer that they say more about who will find the next.
pub(super) const MERIT_OF_A_TIE: u32 = 8;
/// Nearly as good is a vertex short, or with weights short by a member's mean weight divided by this.
const NEAR_TIE_DIVISOR: Score = 4;
/// Elites start at most one restart in this many: time to a hard clique is close to exponential, so
/// independent restarts are worth more than revisits.
const RESTARTS_FOR_AN_ELITE: u32 = 16;
/// Comparing larger sets would take longer than the searches gain by them.
const LARGEST_ELITE: usize = 50_000;
/// A search that grows one set reports it after this much work for each member, since everybody has to copy and check it.
const WORK_FOR_A_MEMBER: Work = 200;

pub(super) struct EliteExchange {
    problem: CliqueProblem,
    best: Score,
    best_size: usize,
    /// Cliques above this score are worth recording in this turn.
    threshold: Score,
    turn_best: Vec<u32>,
    /// The last cliques that earned merit: as good as the best, and nearly so.
    rewarded: [Vec<u32>; 2],
    /// The elite that it last went on from.
    adopted: Vec<u32>,
    initial: Option<Solution>,
    offered: Option<Elite>,
    restarts: u32,
    /// The work of the earlier turns, and all the work until the last record.
    work: Work,
    recorded_at: Work,
}

impl EliteExchange {
    pub fn new(problem: CliqueProblem, initial: Option<Solution>) -> Self {
        Self {
            problem,
            best: 0,
            best_size: 0,
            threshold: 0,
            turn_best: Vec::new(),
            rewarded: Default::default(),
            adopted: Vec::new(),
            initial,
            offered: None,
            restarts: 0,
            work: 0,
            recorded_at: 0,
        }
    }

    /// The size of the team's best clique.
    #[inline(always)]
    pub fn best(&self) -> usize {
        self.best_size
    }

    #[inline(always)]
    pub fn best_score(&self) -> Score {
        self.best
    }

    /// The highest score that is not worth recording.
    #[inline(always)]
    pub fn threshold(&self) -> Score {
        self.threshold
    }

    /// Whether a clique of this score should be passed to [`record`](Self::record). It seldom should.
    #[inline(always)]
    pub fn wants_score(&self, score: Score) -> bool {
        score > self.threshold
    }

    /// The same for a size, where there are no weights.
    #[inline(always)]
    pub fn wants(&self, size: usize) -> bool {
        size > self.threshold as usize
    }

    /// Whether a set of this size, which is not about to be lost, is worth recording by now.
    pub fn is_due(&self, size: usize, turn: &Turn) -> bool {
        self.work + turn.work >= self.recorded_at + WORK_FOR_A_MEMBER * size as Work
    }

    pub fn score(&self, clique: &[u32]) -> Score {
        self.problem.score(clique)
    }

    /// Takes any clique, and reports it if it is the best.
    #[cold]
    pub fn record(&mut self, clique: Vec<u32>, turn: &mut Turn) {
        debug_assert_eq!(self.problem.conflicts.edge_within(&clique), None);
        let score = self.score(&clique);
        turn.charge(4 * clique.len());
        if !self.wants_score(score) {
            return;
        }
        (self.threshold, self.recorded_at) = (score, self.work + turn.work);
        if score > self.best {
            (self.best, self.best_size) = (score, clique.len());
            turn.report(Report::Solution(Elite::new(clique.as_slice(), score, 0)));
        }
        self.turn_best = clique;
    }

    /// Ends a phase of a search that keeps one set. Where conflicts are local, even a worse set has parts that are better.
    pub fn conclude(&mut self, set: &[u32], turn: &mut Turn) {
        if self.problem.has_local_conflicts() && !set.is_empty() {
            turn.charge(4 * set.len());
            let set = BitSet::of(self.problem.conflicts.order(), set).to_list();
            turn.report(Report::Candidate(Elite::new(set.as_slice(), self.score(&set), 0)));
        }
    }

    /// The user's first solution, once.
    pub fn initial(&mut self) -> Option<Solution> {
        self.initial.take()
    }

    /// A clique to restart from, now and then. Call it at every restart.
    pub fn restart_from(&mut self, turn: &mut Turn) -> Option<Solution> {
        self.restarts += 1;
        self.initial
            .take()
            .or_else(|| if self.restarts >= RESTARTS_FOR_AN_ELITE { self.take_elite(0, turn) } else { None })
    }

    /// The elite that was offered last, if it has at least this score.
    pub fn take_elite(&mut self, score: Score, turn: &mut Turn) -> Option<Solution> {
        self.initial.take().or_else(|| {
            let elite = self.offered.take().filter(|elite| elite.score >= score)?;
            self.restarts = 0;
            turn.adopt(&elite);
            // Somebody else's clique earns no merit.
            self.adopted = elite.solution.to_vec();
            self.adopted.sort_unstable();
            Some(elite.solution)
        })
    }

    pub(super) fn raise(&mut self, best: &Elite) {
        if best.score > self.best {
            (self.best, self.best_size) = (best.score, best.solution.len());
            if self.problem.has_local_conflicts() {
                self.offered = Some(best.clone());
            }
        }
        self.lower_threshold();
    }

    fn lower_threshold(&mut self) {
        let margin = (self.best / self.best_size.max(1) as Score / NEAR_TIE_DIVISOR).max(1);
        self.threshold = (self.best - margin - 1).max(0);
    }

    pub(super) fn offer(&mut self, elites: &[Elite]) {
        if !self.problem.has_local_conflicts() {
            self.offered = elites.first().cloned();
        }
    }

    /// Sends the turn's best clique to the pool, unless the search is still on the same plateau.
    pub(super) fn end_turn(&mut self, turn: &mut Turn) {
        let mut turn_best = std::mem::take(&mut self.turn_best);
        self.work += turn.work;
        self.lower_threshold();
        if turn_best.is_empty() || turn_best.len() > LARGEST_ELITE {
            return;
        }
        turn_best.sort_unstable();
        let score = self.score(&turn_best);
        let is_short = score < self.best;
        let is_fresh = |known: &Vec<u32>| set_distance(&turn_best, known) > spacing(turn_best.len());
        if is_fresh(&self.rewarded[usize::from(is_short)]) && is_fresh(&self.adopted) {
            turn.merit += if is_short { 1 } else { MERIT_OF_A_TIE };
            turn.report(Report::Candidate(Elite::new(turn_best.as_slice(), score, 0)));
        }
        self.rewarded[usize::from(is_short)] = turn_best;
    }
}

/// Cliques this close are on one plateau.
pub(super) fn spacing(size: usize) -> usize {
    size / 4
}
