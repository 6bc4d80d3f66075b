//! The tabu search of MAMEP (Wu 2013, section 4.2.4). A step makes the best swap of a member for an outsider. Only
//! members with nearly the least contribution and outsiders with nearly the largest can be in it, so only
//! those are tried. Both elements then have to stay, for a tenure that follows a periodic step function.
//!
//! Departures: the candidates are tried from the most promising on, which ends after a few pairs and finds
//! the same gain. A tenure is cut, at random, where it would leave no element free to move.

use std::sync::Arc;

use crate::contract::Score;
use crate::simd::{Accumulator, BitSet, Contributions, Side, TabuQueue};
use crate::util::Random;

// These are the thesis's values (section 4.2.4).
/// The factor on the tenure in each stretch of steps.
const PERIOD: [usize; 15] = [1, 2, 1, 4, 1, 2, 1, 8, 1, 2, 1, 4, 1, 2, 1];
const STRETCH: u64 = 100;
/// The element that enters stays for this many tenths of the tenure.
const STAY_INSIDE: usize = 7;

pub(super) struct SwapSearch<T, A> {
    entries: Arc<Vec<T>>,
    order: usize,
    /// The least and the largest distance.
    range: [Score; 2],
    tenure: usize,
    contributions: Contributions<A>,
    pub members: BitSet,
    size: usize,
    pub score: Score,
    /// One for each side. A single one would be full at every step, and could never shorten its tenure.
    tabu_queues: [TabuQueue; 2],
    /// The steps since the search began.
    pub steps: u64,
    /// The least contribution of a member that may leave, and the largest of an outsider that may enter.
    extremes: Option<[Score; 2]>,
    leavers: Vec<(A, u32)>,
    entrants: Vec<(A, u32)>,
}

impl<T: Copy + Into<A>, A: Accumulator> SwapSearch<T, A> {
    pub fn new(entries: Arc<Vec<T>>, order: usize, range: [i64; 2], tenure: usize) -> Self {
        Self {
            entries,
            order,
            range: range.map(Score::from),
            tenure,
            contributions: Contributions::new(order),
            members: BitSet::empty(order),
            size: 0,
            score: 0,
            tabu_queues: [TabuQueue::new(order as u32), TabuQueue::new(order as u32)],
            steps: 0,
            extremes: None,
            leavers: Vec::new(),
            entrants: Vec::new(),
        }
    }

    /// The sum of an element's distances to the members.
    #[inline(always)]
    pub fn contribution(&self, element: usize) -> Score {
        self.contributions.get(element)
    }

    #[cfg(test)]
    pub fn may_move(&self, element: usize) -> bool {
        self.contributions.may_move(element)
    }

    /// Takes an element in or out before the search begins, and returns the work.
    pub fn flip(&mut self, element: usize) -> usize {
        let row = &self.entries[element * self.order..][..self.order];
        if self.members.contains(element) {
            self.members.remove(element);
            (self.size, self.score) = (self.size - 1, self.score - self.contributions.get(element));
            self.contributions.subtract(row);
        } else {
            self.members.insert(element);
            (self.size, self.score) = (self.size + 1, self.score + self.contributions.get(element));
            self.contributions.add(row);
        }
        self.contributions.pass_work()
    }

    /// Begins a search from the present members, with nothing tabu.
    pub fn begin(&mut self) {
        self.tabu_queues.iter_mut().for_each(TabuQueue::clear);
        debug_assert_eq!(
            2 * self.score,
            self.members.vertices().map(|member| self.contribution(member as usize)).sum()
        );
        self.steps = 0;
        (0..self.order).for_each(|element| self.release(element));
        self.exchange(0, 0);
    }

    #[inline(always)]
    fn release(&mut self, element: usize) {
        self.contributions.allow(element, if self.members.contains(element) { Side::Leave } else { Side::Enter });
    }

    #[inline(always)]
    fn exchange(&mut self, entering: usize, leaving: usize) {
        let row = |element: usize| &self.entries[element * self.order..][..self.order];
        self.extremes = self.contributions.exchange(row(entering), row(leaving));
    }

    /// Makes one swap, unless everything on one side is tabu, and returns the work.
    #[inline(always)]
    pub fn step(&mut self, random: &mut Random) -> usize {
        let swap = self.best_swap(random);
        for &expired in [self.tabu_queues[0].tick(), self.tabu_queues[1].tick()].as_flattened() {
            if (expired as usize) < self.order {
                self.release(expired as usize);
            }
        }
        let (gain, entering, leaving) = swap.unwrap_or((0, 0, 0));
        if swap.is_some() {
            let tenure = self.tenure * PERIOD[(self.steps / STRETCH) as usize % PERIOD.len()];
            self.make_tabu(leaving, tenure, self.order - self.size, random);
            self.make_tabu(entering, tenure * STAY_INSIDE / 10, self.size, random);
            self.members.remove(leaving);
            self.members.insert(entering);
        }
        self.exchange(entering, leaving);
        (self.score, self.steps) = (self.score + gain, self.steps + 1);
        60 + 2 * self.contributions.pass_work() + 12 * (self.leavers.len() + self.entrants.len())
    }

    /// Makes an element tabu, on a side that has `side_size` elements.
    #[inline(always)]
    fn make_tabu(&mut self, element: usize, tenure: usize, side_size: usize, random: &mut Random) {
        let tenure = if tenure < side_size { tenure } else { random.below(side_size) };
        self.contributions.allow(element, Side::Stay);
        self.tabu_queues[usize::from(self.members.contains(element))]
            .schedule(element as u32, tenure.saturating_sub(1));
    }

    /// The gain of the best swap that is not tabu, and the elements that enter and leave.
    #[inline(always)]
    fn best_swap(&mut self, random: &mut Random) -> Option<(Score, usize, usize)> {
        let ([least, most], [nearest, farthest]) = (self.extremes?, self.range);
        let spread = farthest - nearest;
        self.contributions.list([least + spread, most - spread], &mut self.leavers, &mut self.entrants);
        let (mut best, mut ties) = ((Score::MIN, 0, 0), 0);
        // The most promising go first, which rules out most of the others unseen.
        let front = |list: &[(A, u32)], sum: Score| list.iter().position(|&(own, _)| own.into() == sum).unwrap_or(0);
        let (first_leaver, first_entrant) = (front(&self.leavers, least), front(&self.entrants, most));
        self.leavers.swap(0, first_leaver);
        self.entrants.swap(0, first_entrant);
        for &(lost, leaving) in &self.leavers {
            let (lost, row): (Score, _) = (lost.into(), &self.entries[leaving as usize * self.order..][..self.order]);
            if most - lost - nearest < best.0 {
                continue;
            }
            for &(won, entering) in &self.entrants {
                let difference = won.into() - lost;
                if difference - nearest < best.0 {
                    continue;
                }
                let distance: A = row[entering as usize].into();
                let gain = difference - distance.into();
                if gain >= best.0 {
                    ties = if gain > best.0 { 1 } else { ties + 1 };
                    if ties == 1 || random.below(ties) == 0 {
                        best = (gain, entering as usize, leaving as usize);
                    }
                }
            }
        }
        Some(best)
    }
}
