//! DSATUR branch and bound (Brélaz 1979) from a precolored clique, with conflict-directed backjumping (Prosser 1993):
//! a vertex without a color left blames the choices that took its colors, and the search returns to the last of those.
//! That also steps over components and vertices of low degree that have nothing to do with a failure.
//!
//! A step gives one vertex a color.

use std::sync::Arc;

use crate::contract::{Elite, Report, Score, StrategyInfo, Turn, Work};
use crate::graph::coloring;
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

/// With this many vertices, the blame of each choice takes up to 32 MB, and a priority fits 29 bits.
pub const MOST_VERTICES: usize = 16_000;
/// A priority holds the colors that a vertex cannot have, and below them its neighbors without a color.
const SATURATION: i32 = 1 << 14;
/// Taken from the priority of a vertex that has a color.
const COLORED: i32 = 1 << 30;

/// The team's work before the search begins, so that building the adjacency arrays hardly delays the heuristics.
pub const DELAY_FOR_AN_EDGE: Work = 100;

pub fn root(clique: &[u32]) -> Subtree {
    let ceiling = -(clique.len() as Score);
    Subtree { chosen: clique.to_vec(), colors: (0..clique.len() as u32).collect(), ceiling, ..Subtree::default() }
}

#[derive(Clone, Copy)]
struct Choice {
    vertex: usize,
    color: usize,
    /// The colors in use before it.
    used: usize,
}

struct Search {
    instance: Arc<Instance>,
    level: Level,
    /// The most colors that a better coloring has.
    colors: usize,
    ceiling: Score,
    path: Vec<Choice>,
    /// The choices that belong to the subtree, and whether it has been searched.
    fixed: usize,
    is_over: bool,
    priorities: Vec<i32>,
    /// For each color and vertex: the choice, from 1, that first gave a neighbor that color.
    blockers: Vec<u16>,
    /// For each choice, a set of the earlier ones that its failed colors are due to.
    blame: Vec<u64>,
    /// During a probe: the product of the branches above, and the estimate so far.
    probe: Option<(f64, f64)>,
}

impl Search {
    fn new(instance: Arc<Instance>, level: Level) -> Self {
        let priorities = instance.graph.degrees().iter().map(|&degree| degree as i32).collect();
        Self {
            colors: instance.graph.order(),
            instance,
            level,
            ceiling: 0,
            path: Vec::new(),
            fixed: 0,
            is_over: true,
            priorities,
            blockers: Vec::new(),
            blame: Vec::new(),
            probe: None,
        }
    }

    #[inline(always)]
    fn order(&self) -> usize {
        self.priorities.len()
    }

    #[inline(always)]
    fn used(&self) -> usize {
        self.path.last().map_or(0, |last| last.used.max(last.color + 1))
    }

    /// The colors from `lowest` on that a vertex can have at this depth. Unused ones are all alike, so one is enough.
    #[inline(always)]
    fn options(&self, vertex: usize, depth: usize, used: usize, lowest: usize) -> impl Iterator<Item = usize> {
        let is_free = move |&color: &usize| {
            color >= used || usize::from(self.blockers[color * self.order() + vertex].wrapping_sub(1)) >= depth
        };
        (lowest..if used > self.colors { 0 } else { self.colors.min(used + 1) }).filter(is_free)
    }

    #[inline(always)]
    fn most_urgent(&self) -> usize {
        let highest = self.priorities.iter().copied().fold(i32::MIN, i32::max);
        self.priorities.iter().position(|&priority| priority == highest).expect("it is among them")
    }

    #[inline(always)]
    fn choose(&mut self, vertex: usize, color: usize, turn: &mut Turn) {
        let (order, neighbors) = (self.order(), self.instance.graph.lists().of(vertex));
        self.path.push(Choice { vertex, color, used: self.used() });
        self.blockers.resize(self.blockers.len().max((color + 1) * order), 0);
        let (blockers, number) = (&mut self.blockers[color * order..][..order], self.path.len() as u16);
        for neighbor in neighbors.iter().map(|&neighbor| neighbor as usize) {
            let is_first = blockers[neighbor] == 0;
            blockers[neighbor] |= number * u16::from(is_first);
            self.priorities[neighbor] += SATURATION * i32::from(is_first) - 1;
        }
        self.priorities[vertex] -= COLORED;
        turn.step((50 + 3 * neighbors.len() + order / 4 + 2 * self.colors) as u32);
    }

    #[inline(always)]
    fn undo(&mut self) -> Choice {
        let (order, number) = (self.order(), self.path.len() as u16);
        let choice = self.path.pop().expect("there is a choice");
        let blockers = &mut self.blockers[choice.color * order..][..order];
        for neighbor in self.instance.graph.lists().of(choice.vertex).iter().map(|&neighbor| neighbor as usize) {
            let is_first = blockers[neighbor] == number;
            blockers[neighbor] *= u16::from(!is_first);
            self.priorities[neighbor] -= SATURATION * i32::from(is_first) - 1;
        }
        self.priorities[choice.vertex] += COLORED;
        choice
    }

    /// Reports the coloring if every vertex has a color, and says so.
    fn is_complete(&mut self, turn: &mut Turn) -> bool {
        if self.path.len() == self.order() && self.used() <= self.colors {
            let mut colors = vec![0; self.order()];
            self.path.iter().for_each(|choice| colors[choice.vertex] = choice.color as u32);
            let colors = coloring::normalized(&colors);
            let count = coloring::count(&colors);
            self.colors = count.saturating_sub(1);
            turn.report(Report::Solution(Elite::new(colors, -(count as Score), count)));
        }
        self.path.len() == self.order()
    }

    #[inline(always)]
    fn descend(&mut self, turn: &mut Turn) {
        let words = self.order().div_ceil(64);
        while turn.running() && !self.is_over {
            let depth = self.path.len();
            self.blame.resize(self.blame.len().max((depth + 1) * words), 0);
            self.blame[depth * words..][..words].fill(0);
            if depth == self.order() && self.is_complete(turn) || self.used() > self.colors {
                // There is a better coloring now, and the choices up to the one that began a color too many are to blame.
                let culprit = self.path.iter().position(|choice| choice.color >= self.colors);
                (0..culprit.map_or(depth, |culprit| culprit + 1))
                    .for_each(|choice| self.blame[depth * words + choice / 64] |= 1 << (choice % 64));
                match self.jump_back(words) {
                    Some(last) => self.assign(last.vertex, last.color + 1, words, turn),
                    None => self.is_over = true,
                }
            } else {
                self.assign(self.most_urgent(), 0, words, turn);
            }
        }
    }

    /// Gives the vertex its next color from `lowest` on, or else the vertex that is to blame, and so on.
    #[inline(always)]
    fn assign(&mut self, mut vertex: usize, mut lowest: usize, words: usize, turn: &mut Turn) {
        loop {
            let (depth, used) = (self.path.len(), self.used());
            let option = self.options(vertex, depth, used, lowest).next();
            if let Some(color) = option {
                return self.choose(vertex, color, turn);
            }
            for color in 0..used {
                if let Some(choice) = self.blockers[color * self.order() + vertex].checked_sub(1).map(usize::from) {
                    self.blame[depth * words + choice / 64] |= 1 << (choice % 64);
                }
            }
            let Some(last) = self.jump_back(words) else { return self.is_over = true };
            (vertex, lowest) = (last.vertex, last.color + 1);
        }
    }

    /// Undoes the choices up to the last that is blamed for the failure at this depth, which inherits the other blame.
    #[inline(always)]
    fn jump_back(&mut self, words: usize) -> Option<Choice> {
        let (earlier, own) = self.blame.split_at_mut(self.path.len() * words);
        let word = own[..words].iter().rposition(|&word| word != 0)?;
        let culprit = Some(64 * word + own[word].ilog2() as usize).filter(|&culprit| culprit >= self.fixed)?;
        own[word] ^= 1 << (culprit % 64);
        earlier[culprit * words..][..words].iter_mut().zip(own).for_each(|(blame, more)| *blame |= *more);
        while self.path.len() > culprit + 1 {
            self.undo();
        }
        Some(self.undo())
    }

    fn subtree(&self, depth: usize, last: Option<(usize, usize)>) -> Subtree {
        let choices = self.path[..depth].iter().map(|choice| (choice.vertex, choice.color)).chain(last);
        let (chosen, colors) = choices.map(|(vertex, color)| (vertex as u32, color as u32)).unzip();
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
        while !self.path.is_empty() {
            self.undo();
        }
        (self.fixed, self.ceiling, self.is_over) = (subtree.chosen.len(), subtree.ceiling, false);
        // Taking up a subtree is no part of the search, and has to end even if the steps are used up.
        let mut aside = Turn::new(0, 0);
        for (&vertex, &color) in subtree.chosen.iter().zip(&subtree.colors) {
            self.choose(vertex as usize, color as usize, &mut aside);
        }
        turn.charge(aside.work as usize);
    }

    fn search(&mut self, turn: &mut Turn) -> bool {
        dispatch!(self.level, |_simd| self.descend(turn));
        self.is_over
    }

    fn remainder(&self) -> Vec<Subtree> {
        let mut left = Vec::new();
        for (depth, &Choice { vertex, color, used }) in self.path.iter().enumerate().skip(self.fixed) {
            if left.len() >= Subtree::MOST_LEVELS {
                left.push(self.subtree(depth, None));
                return left;
            }
            left.extend(
                self.options(vertex, depth, used, color + 1).map(|other| self.subtree(depth, Some((vertex, other)))),
            );
        }
        left.push(self.subtree(self.path.len(), None));
        left
    }

    fn probe(&mut self, random: &mut Random, turn: &mut Turn) -> Option<f64> {
        let (mut product, mut estimate) = self.probe.take().unwrap_or((1.0, 0.0));
        while turn.running() {
            let (vertex, work) = (dispatch!(self.level, |_simd| self.most_urgent()), turn.work);
            let options: Vec<usize> = self.options(vertex, self.path.len(), self.used(), 0).collect();
            if self.is_complete(turn) || options.is_empty() {
                while self.path.len() > self.fixed {
                    self.undo();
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
