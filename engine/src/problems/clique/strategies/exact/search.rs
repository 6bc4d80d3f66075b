//! The depth-first search itself, with its path on explicit stacks so that it can stop at any node.

use super::frame::{self, Frame, with_width, words_for};
use super::pruning::Pruner;
use super::wide::{self, WideNode};
use crate::contract::{Elite, Report, Score, Turn};
use crate::plans::proof::{Subtree, Tree};
use crate::problems::clique::partition::Partition;
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::{Level, Simd, Words, dispatch};
use crate::util::{Random, sort_by_table};

/// A node with this many branches gets a frame in its own degeneracy order, and one with this many a narrower frame if
/// there is one. Measured on the brock, DSJC, p_hat and sanr graphs; half or twice as many cost 10 to 30%.
const BRANCHES_FOR_SORTING: usize = 24;
const BRANCHES_FOR_PACKING: usize = 4;
/// A hidden partition is followed if it has at most so many classes for each vertex of the best set. It gains at 1.15, on
/// keller5, and loses at 1.7, on sanr200_0.9.
const CLASSES_FOR_A_MEMBER: f64 = 1.4;
/// Up to this mean number of conflicts, a node of at least so many words takes the vertices that need no branch, if that
/// removes one candidate in so many. They were set on MANN_a45.
const FEW_CONFLICTS: f64 = 8.0;
const WORDS_FOR_TAKING: usize = 2;
const LEAST_TAKEN: usize = 5;

pub(in crate::problems::clique) struct Search {
    problem: CliqueProblem,
    level: Level,
    floor: Score,
    /// That of the subtree that was entered.
    ceiling: Score,
    /// The path: the wide nodes, and then the nodes of the first `live` frames. The other frames are kept for their memory.
    wide: Vec<WideNode>,
    frames: Vec<Frame>,
    live: usize,
    chosen: Vec<u32>,
    pruner: Pruner,
    places: Vec<u16>,
    has_few_conflicts: bool,
    /// During a probe: the product of the branches above, and the estimate so far.
    probe: Option<(f64, f64)>,
}

impl Search {
    pub fn new(problem: CliqueProblem, level: Level) -> Self {
        let is_plain = problem.weights.is_none() && problem.sparse.is_none();
        Self {
            has_few_conflicts: is_plain && problem.conflicts.mean_degree() <= FEW_CONFLICTS,
            problem,
            level,
            floor: 0,
            ceiling: 0,
            wide: Vec::new(),
            frames: Vec::new(),
            live: 0,
            chosen: Vec::new(),
            pruner: Pruner::default(),
            places: Vec::new(),
            probe: None,
        }
    }

    /// Makes a subtree the deepest node, unless it is pruned. No frame is live.
    fn begin(&mut self, mut subtree: Subtree, turn: &mut Turn) {
        let (score, count) = (self.problem.score(&subtree.chosen), subtree.candidates.len());
        self.chosen.clone_from(&subtree.chosen);
        turn.step(0);
        if subtree.ceiling <= self.floor || count == 0 {
            return self.report_if_best(score, turn);
        }
        let is_large_root =
            self.problem.sparse.as_ref().is_some_and(|sparse| count > sparse.largest_root) && subtree.chosen.is_empty();
        if count > frame::LARGEST || is_large_root {
            turn.charge(2 * count);
            return self.wide.push(WideNode::new(&self.problem, subtree));
        }
        let is_tight = |own: &&Partition| own.classes as f64 <= CLASSES_FOR_A_MEMBER * self.floor as f64;
        let partition = self.problem.hidden_partition().filter(is_tight);
        self.pruner.by_size = partition.is_some();
        if let Some(partition) = partition.filter(|_| subtree.pivots.is_empty()) {
            sort_by_table(&mut subtree.candidates, &partition.ranks);
        }
        let mut loaded = self.spare(count);
        turn.charge(wide::load(&mut loaded, &self.problem, &subtree.candidates, &mut self.places));
        with_width!(loaded.words, |W| {
            let all = Words::<W>::below(count);
            if !subtree.pivots.is_empty() {
                let (mut branches, mut pivots) = (Words::EMPTY, subtree.pivots.iter().peekable());
                let places = (0..count).filter(|&place| pivots.next_if_eq(&&subtree.candidates[place]).is_some());
                places.for_each(|place| branches.flip(place));
                loaded.push(score, all, branches);
                self.make_live(loaded);
            } else if self.pruner.by_size {
                loaded.push(score, all, self.branches(&loaded, all, score));
                self.make_live(loaded);
            } else {
                if !self.branches(&loaded, all, score).is_empty() {
                    let mut sorted = self.spare(count);
                    turn.charge(sorted.sort(self.level, &loaded, all));
                    sorted.push(score, all, self.branches(&sorted, all, score));
                    self.make_live(sorted);
                }
                self.frames.push(loaded);
            }
        });
        turn.charge(std::mem::take(&mut self.pruner.work));
    }

    /// An empty frame for a node with the vertices that are chosen now.
    #[inline(always)]
    fn spare(&mut self, vertices: usize) -> Frame {
        let mut frame = if self.frames.len() > self.live { self.frames.pop() } else { None }.unwrap_or_default();
        frame.clear(vertices, self.chosen.len());
        self.pruner.fit(frame.words);
        frame
    }

    #[inline(always)]
    fn make_live(&mut self, frame: Frame) {
        self.frames.push(frame);
        let last = self.frames.len() - 1;
        self.frames.swap(self.live, last);
        self.live += 1;
    }

    /// The pruning is long code, so only the loops of the narrow frames have their own copy.
    #[inline(never)]
    fn branches<const W: usize>(&mut self, frame: &Frame, candidates: Words<W>, score: Score) -> Words<W> {
        dispatch!(self.level, |_simd| self.pruner.branches(
            frame.rows(),
            &frame.weights,
            candidates,
            self.floor - score
        ))
    }

    #[inline(always)]
    fn report_if_best(&mut self, score: Score, turn: &mut Turn) {
        if score > self.floor {
            debug_assert_eq!(score, self.problem.score(&self.chosen));
            self.floor = score;
            turn.report(Report::Solution(Elite::new(self.chosen.as_slice(), score, 0)));
        }
    }

    /// Chooses the candidates whose conflicts, if any, are one vertex or two that conflict. Returns the frame of the rest, if
    /// there is one, and the score. None if that gains too little.
    #[inline(never)]
    fn take_simplicial<const W: usize>(
        &mut self,
        frame: &Frame,
        candidates: Words<W>,
        score: Score,
        turn: &mut Turn,
    ) -> Option<(Option<Frame>, Score)> {
        let (rows, depth, mut left, mut before) = (frame.rows::<W>(), self.chosen.len(), candidates, usize::MAX);
        while std::mem::replace(&mut before, self.chosen.len()) != self.chosen.len() {
            turn.charge(left.len() * (4 + W));
            dispatch!(self.level, |_simd| left.for_each(|vertex| {
                let around = left.and(Words(rows[vertex]));
                let is_simplicial = match around.len() {
                    2 => !around.and(Words(rows[around.first()])).is_empty(),
                    conflicts => conflicts < 2,
                };
                if is_simplicial && left.0[vertex / 64] >> (vertex % 64) & 1 == 1 {
                    left = left.without(around);
                    left.flip(vertex);
                    self.chosen.push(frame.vertices[vertex]);
                }
            }));
        }
        if LEAST_TAKEN * (candidates.len() - left.len()) < candidates.len() {
            self.chosen.truncate(depth);
            return None;
        }
        let score = score + (self.chosen.len() - depth) as Score;
        if left.is_empty() {
            self.report_if_best(score, turn);
            return Some((None, score));
        }
        let mut next = self.spare(left.len());
        turn.charge(next.sort(self.level, frame, left));
        Some((Some(next), score))
    }

    /// Takes branches in the deepest frame while the turn lasts, up to `most`, or until another frame is the deepest.
    #[inline(always)]
    fn descend<S: Simd, const W: usize>(&mut self, simd: S, most: usize, turn: &mut Turn) {
        let (place, mut inner) = (self.live - 1, None);
        let mut frame = std::mem::take(&mut self.frames[place]);
        let mut taken = 0;
        while inner.is_none() && taken < most && turn.running() {
            let Some([candidates, branches]) = frame.sets.as_chunks_mut::<W>().0.last_chunk_mut() else { break };
            if Words(*branches).is_empty() {
                frame.pop();
                continue;
            }
            let vertex = Words(*branches).last();
            branches[vertex / 64] ^= 1 << (vertex % 64);
            candidates[vertex / 64] ^= 1 << (vertex % 64);
            let candidates = Words(*candidates).without(Words(frame.rows::<W>()[vertex]));
            let node = frame.scores.len() - 1;
            let score = frame.scores[node] + frame.weights.get(vertex).unwrap_or(&1);
            self.chosen.truncate(frame.depth + node);
            self.chosen.push(frame.vertices[vertex]);
            let branches = match W {
                ..=4 => self.pruner.branches(frame.rows(), &frame.weights, candidates, self.floor - score),
                _ => self.branches(&frame, candidates, score),
            };
            let (count, size) = (branches.len(), candidates.len());
            let sorts = count >= BRANCHES_FOR_SORTING && !self.pruner.by_size;
            if W >= WORDS_FOR_TAKING
                && self.has_few_conflicts
                && count > 0
                && let Some((next, score)) = self.take_simplicial(&frame, candidates, score, turn)
            {
                inner = next.map(|next| (next, score));
            } else if sorts || count >= BRANCHES_FOR_PACKING && words_for(size) < W {
                let mut next = self.spare(size);
                turn.charge(if sorts {
                    next.sort(self.level, &frame, candidates)
                } else {
                    next.pack(simd, &frame, candidates)
                });
                inner = Some((next, score));
            } else if count > 0 {
                frame.push(score, candidates, branches);
            } else {
                self.report_if_best(score, turn);
            }
            turn.step(std::mem::take(&mut self.pruner.work) as u32);
            taken += 1;
        }
        self.live -= usize::from(frame.scores.is_empty());
        self.frames[place] = frame;
        if let Some((mut frame, score)) = inner {
            // Its first node is pruned where the code for its width is.
            frame.scores.push(score);
            self.make_live(frame);
        }
    }

    /// Goes on in the deepest frame.
    fn advance(&mut self, most: usize, turn: &mut Turn) {
        with_width!(self.frames[self.live - 1].words, |W| dispatch!(self.level, |simd| self
            .descend::<_, W>(simd, most, turn)));
        if let Some(place) = self.live.checked_sub(1).filter(|&place| self.frames[place].sets.is_empty()) {
            let mut frame = std::mem::take(&mut self.frames[place]);
            let score = frame.scores.pop().expect("a new frame has its score");
            with_width!(frame.words, |W| {
                let all = Words::<W>::below(frame.vertices.len());
                frame.push(score, all, self.branches(&frame, all, score));
            });
            self.frames[place] = frame;
            turn.charge(std::mem::take(&mut self.pruner.work));
        }
    }

    /// Takes the branch of the deepest wide node for the pivot with this many after it.
    fn branch_wide(&mut self, later: usize, turn: &mut Turn) -> Option<Subtree> {
        let (node, mut work) = (self.wide.last().filter(|node| node.rest.pivots.len() > later)?, 0);
        let branch = node.branch(&self.problem, node.rest.candidates.len() - 1 - later, self.floor, &mut work);
        turn.charge(work);
        Some(branch)
    }

    /// Takes a random branch of the deepest node, which stays as it is. Returns the number of its branches.
    fn branch_at_random(&mut self, random: &mut Random, turn: &mut Turn) -> usize {
        let Some(frame) = self.live.checked_sub(1).map(|place| &mut self.frames[place]) else {
            let count = self.wide.last().map_or(0, |node| node.rest.pivots.len());
            self.branch_wide(random.below(count), turn).into_iter().for_each(|branch| self.begin(branch, turn));
            return count;
        };
        let (place, start) = (self.live - 1, frame.sets.len() - 2 * frame.words);
        let before = frame.sets[start..].to_vec();
        let (candidates, branches) = frame.sets[start..].split_at_mut(frame.words);
        let count = branches.iter().map(|word| word.count_ones() as usize).sum();
        let mut skipped = random.below(count);
        for (candidates, branches) in candidates.iter_mut().zip(branches).rev() {
            while skipped > 0 && *branches != 0 {
                let last = 1 << branches.ilog2();
                (*candidates, *branches, skipped) = (*candidates ^ last, *branches ^ last, skipped - 1);
            }
        }
        if count > 0 {
            self.advance(1, turn);
            self.frames[place].sets[start..][..before.len()].copy_from_slice(&before);
        }
        count
    }

    fn nodes(&self) -> usize {
        self.wide.len() + self.frames[..self.live].iter().map(|frame| frame.scores.len()).sum::<usize>()
    }
}

impl Tree for Search {
    fn floor(&self) -> Score {
        self.floor
    }

    fn raise(&mut self, floor: Score) {
        self.floor = self.floor.max(floor);
    }

    fn enter(&mut self, subtree: &Subtree, turn: &mut Turn) {
        (self.live, self.ceiling) = (0, subtree.ceiling);
        self.wide.clear();
        self.begin(subtree.clone(), turn);
    }

    fn search(&mut self, turn: &mut Turn) -> bool {
        while turn.running() && (self.live > 0 || !self.wide.is_empty()) {
            if self.live > 0 {
                self.advance(usize::MAX, turn);
            } else if let Some(branch) = self.branch_wide(0, turn) {
                self.wide.last_mut().into_iter().for_each(WideNode::drop_last);
                self.begin(branch, turn);
            } else {
                self.wide.pop();
            }
        }
        self.live == 0 && self.wide.is_empty()
    }

    fn remainder(&self) -> Vec<Subtree> {
        let frames = self.frames[..self.live].iter();
        let nodes = frames.flat_map(|frame| (0..frame.scores.len()).map(|node| frame.subtree(node, &self.chosen)));
        let (mut left, mut below) = (Vec::new(), self.nodes());
        for mut subtree in self.wide.iter().map(|node| node.rest.clone()).chain(nodes) {
            below -= 1;
            subtree.ceiling = subtree.ceiling.min(self.ceiling);
            if below > 0 && left.len() + 1 == Subtree::MOST_LEVELS {
                // The branch that is under way counts as not begun.
                let vertex = self.chosen[subtree.chosen.len()];
                subtree.candidates.push(vertex);
                subtree.pivots.push(vertex);
                left.push(Subtree { ceiling: self.ceiling, ..subtree });
                break;
            }
            left.extend((!subtree.pivots.is_empty() && subtree.ceiling > self.floor).then_some(subtree));
        }
        left
    }

    fn probe(&mut self, random: &mut Random, turn: &mut Turn) -> Option<f64> {
        let (mut product, mut estimate) = self.probe.take().unwrap_or((1.0, 0.0));
        while turn.running() {
            let (nodes, work) = (self.nodes(), turn.work);
            product *= self.branch_at_random(random, turn) as f64;
            estimate += product * (turn.work - work) as f64;
            product = product.min(1e200);
            if self.nodes() == nodes {
                self.wide.truncate(1);
                self.live = self.live.min(usize::from(self.wide.is_empty()));
                while self.live > 0 && self.frames[0].scores.len() > 1 {
                    self.frames[0].pop();
                }
                return Some(estimate);
            }
        }
        self.probe = Some((product, estimate));
        None
    }
}
