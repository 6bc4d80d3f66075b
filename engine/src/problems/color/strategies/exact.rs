//! DSATUR branch and bound (Brélaz 1979) from a precolored clique, with conflict-directed backjumping (Prosser 1993):
//! a vertex without a color left blames the choices that took its colors, and the search returns to the last of those.
//! That also steps over components and vertices of low degree that have nothing to do with a failure.
//!
//! A step gives one vertex a color.

use std::sync::Arc;

use super::partial_coloring::{Choice, PartialColoring, Priority};
use crate::contract::{Elite, Report, Score, StrategyInfo, Turn, Work};
use crate::graph::{Color, coloring, limits};
use crate::plans::proof::{Explorer, Subtree, Tree};
use crate::problems::color::Instance;
use crate::problems::color::method::Entry;
use crate::simd::{Level, dispatch};
use crate::util::Random;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "exact",
        summary: "DSATUR branch and bound with backjumping, from a large clique; it proves the optimum",
        source: "Brélaz 1979; Prosser 1993",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: |instance, task, setup| Explorer::start(Search::new(instance, setup.level), task, setup),
};

/// The conflict sets take a bit for each pair of vertices.
pub const MOST_VERTICES: usize = limits::SEARCH_VERTICES;
// A vertex's tie-break is the number of its neighbors without a color.
const _: () = assert!(MOST_VERTICES < i32::SATURATION as usize);

/// The team's work before the search begins, so that building the adjacency arrays hardly delays the heuristics.
/// Chosen, not measured.
pub const DELAY_FOR_AN_EDGE: Work = 100;

pub fn root(clique: &[u32]) -> Subtree {
    let ceiling = -(clique.len() as Score);
    Subtree { chosen: clique.to_vec(), colors: (0..clique.len() as u32).collect(), ceiling, ..Subtree::default() }
}

struct Search {
    instance: Arc<Instance>,
    level: Level,
    /// The most colors that a better coloring has.
    colors: usize,
    ceiling: Score,
    coloring: PartialColoring<i32>,
    /// The choices that belong to the subtree, and whether it has been searched.
    fixed: usize,
    is_over: bool,
    /// For each color and vertex: the choice that has blocked it, if it is blocked.
    blockers: Vec<u16>,
    /// For each choice, its conflict set: the earlier ones that its failed colors are due to.
    conflict_sets: Vec<u64>,
    /// During a probe: the product of the branches above, and the estimate so far.
    probe: Option<(f64, f64)>,
}

impl Search {
    fn new(instance: Arc<Instance>, level: Level) -> Self {
        let coloring = PartialColoring::new(instance.graph.degrees().iter().map(|&degree| degree as i32).collect());
        Self {
            colors: instance.graph.order(),
            instance,
            level,
            ceiling: 0,
            coloring,
            fixed: 0,
            is_over: true,
            blockers: Vec::new(),
            conflict_sets: Vec::new(),
            probe: None,
        }
    }

    #[inline(always)]
    fn choose(&mut self, vertex: usize, color: Color, turn: &mut Turn) {
        let (graph, order, depth) = (&self.instance.graph, self.coloring.order(), self.coloring.path.len());
        self.blockers.resize(self.blockers.len().max((color.index() + 1) * order), 0);
        let (blockers, neighbors) = (&mut self.blockers[color.index() * order..][..order], graph.lists().of(vertex));
        self.coloring
            .choose(graph, vertex, color)
            .iter()
            .for_each(|&blocked| blockers[blocked as usize] = depth as u16);
        let priorities = &mut self.coloring.priorities[..];
        neighbors.iter().for_each(|&neighbor| priorities[neighbor as usize] -= 1);
        turn.step((50 + 3 * neighbors.len() + order / 4 + 2 * self.colors) as u32);
    }

    /// Takes back the choices from this depth on, of which there is at least one, and returns the first.
    fn undo_to(&mut self, depth: usize) -> Choice {
        loop {
            let (choice, priorities) = (self.coloring.undo(), &mut self.coloring.priorities[..]);
            self.instance
                .graph
                .lists()
                .of(choice.vertex)
                .iter()
                .for_each(|&neighbor| priorities[neighbor as usize] += 1);
            if self.coloring.path.len() == depth {
                return choice;
            }
        }
    }

    /// Reports the coloring if every vertex has a color, and says so.
    fn is_complete(&mut self, turn: &mut Turn) -> bool {
        let Some(colors) = self.coloring.completed() else { return false };
        if self.coloring.used() <= self.colors {
            let colors = coloring::normalized(&colors);
            let count = coloring::count(&colors);
            self.colors = count.saturating_sub(1);
            turn.report(Report::Solution(Elite::new(colors, -(count as Score), count)));
        }
        true
    }

    #[inline(always)]
    fn descend(&mut self, turn: &mut Turn) {
        let words = self.coloring.order().div_ceil(64);
        while turn.running() && !self.is_over {
            let depth = self.coloring.path.len();
            self.conflict_sets.resize(self.conflict_sets.len().max((depth + 1) * words), 0);
            self.conflict_sets[depth * words..][..words].fill(0);
            let (vertex, lowest) =
                if depth == self.coloring.order() && self.is_complete(turn) || self.coloring.used() > self.colors {
                    // There is a better coloring now, and the choices up to the one that began a color too many are to blame.
                    let culprit = self.coloring.path.iter().position(|choice| choice.color.index() >= self.colors);
                    (0..culprit.map_or(depth, |culprit| culprit + 1))
                        .for_each(|choice| self.conflict_sets[depth * words + choice / 64] |= 1 << (choice % 64));
                    let Some(last) = self.jump_back(words) else { return self.is_over = true };
                    (last.vertex, last.color.next())
                } else {
                    (self.coloring.most_saturated(), Color(0))
                };
            self.assign(vertex, lowest, words, turn);
        }
    }

    /// Gives the vertex its next color from `lowest` on, or else the vertex that is to blame, and so on.
    #[inline(always)]
    fn assign(&mut self, mut vertex: usize, mut lowest: Color, words: usize, turn: &mut Turn) {
        loop {
            let (depth, used) = (self.coloring.path.len(), self.coloring.used());
            let option = self.coloring.options(vertex, lowest, used, self.colors).next();
            if let Some(color) = option {
                return self.choose(vertex, color, turn);
            }
            for color in 0..used {
                if self.coloring.is_blocked(vertex, Color::new(color)) {
                    let choice = usize::from(self.blockers[color * self.coloring.order() + vertex]);
                    self.conflict_sets[depth * words + choice / 64] |= 1 << (choice % 64);
                }
            }
            let Some(last) = self.jump_back(words) else { return self.is_over = true };
            (vertex, lowest) = (last.vertex, last.color.next());
        }
    }

    /// Undoes the choices up to the last that is blamed for the failure at this depth, which inherits the other blame.
    #[inline(always)]
    fn jump_back(&mut self, words: usize) -> Option<Choice> {
        let (earlier, own) = self.conflict_sets.split_at_mut(self.coloring.path.len() * words);
        let word = own[..words].iter().rposition(|&word| word != 0)?;
        let culprit = Some(64 * word + own[word].ilog2() as usize).filter(|&culprit| culprit >= self.fixed)?;
        own[word] ^= 1 << (culprit % 64);
        earlier[culprit * words..][..words].iter_mut().zip(own).for_each(|(blame, more)| *blame |= *more);
        Some(self.undo_to(culprit))
    }

    fn subtree(&self, depth: usize, last: Option<(usize, Color)>) -> Subtree {
        let choices = self.coloring.path[..depth].iter().map(|choice| (choice.vertex, choice.color)).chain(last);
        let (chosen, colors) = choices.map(|(vertex, color)| (vertex as u32, color.0)).unzip();
        Subtree { chosen, colors, ceiling: self.ceiling, ..Subtree::default() }
    }
}

impl Tree for Search {
    fn floor(&self) -> Score {
        -(self.colors as Score) - 1
    }

    fn raise(&mut self, floor: Score) {
        self.colors = self.colors.min((-floor - 1).max(0) as usize);
    }

    fn enter(&mut self, subtree: &Subtree, turn: &mut Turn) {
        if !self.coloring.path.is_empty() {
            self.undo_to(0);
        }
        (self.fixed, self.ceiling, self.is_over) = (subtree.chosen.len(), subtree.ceiling, false);
        // Taking up a subtree is no part of the search, and has to end even if the steps are used up.
        let mut aside = Turn::new(0, 0);
        for (&vertex, &color) in subtree.chosen.iter().zip(&subtree.colors) {
            self.choose(vertex as usize, Color(color), &mut aside);
        }
        turn.charge(aside.work as usize);
    }

    fn search(&mut self, turn: &mut Turn) -> bool {
        dispatch!(self.level, |_simd| self.descend(turn));
        self.is_over
    }

    fn remainder(&self) -> Vec<Subtree> {
        let mut left = Vec::new();
        for (depth, &Choice { vertex, color, used, .. }) in self.coloring.path.iter().enumerate().skip(self.fixed) {
            if left.len() >= Subtree::MOST_LEVELS {
                left.push(self.subtree(depth, None));
                return left;
            }
            left.extend(
                self.coloring
                    .options(vertex, color.next(), used, self.colors)
                    .map(|other| self.subtree(depth, Some((vertex, other)))),
            );
        }
        left.push(self.subtree(self.coloring.path.len(), None));
        left
    }

    fn probe(&mut self, random: &mut Random, turn: &mut Turn) -> Option<f64> {
        let (mut product, mut estimate) = self.probe.take().unwrap_or((1.0, 0.0));
        while turn.running() {
            let (vertex, work) = (dispatch!(self.level, |_simd| self.coloring.most_saturated()), turn.work);
            let options: Vec<Color> =
                self.coloring.options(vertex, Color(0), self.coloring.used(), self.colors).collect();
            if self.is_complete(turn) || options.is_empty() {
                if self.coloring.path.len() > self.fixed {
                    self.undo_to(self.fixed);
                }
                return Some(estimate);
            }
            self.choose(vertex, random.pick(&options), turn);
            product = (product * options.len() as f64).min(1e200);
            estimate += product * (turn.work - work) as f64;
        }
        self.probe = Some((product, estimate));
        None
    }
}
