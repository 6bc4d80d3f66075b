//! The budget of a round.
//!
//! Each round is larger than the last, and the one that meets the time limit takes all that is left. So there
//! is a good answer early, and the largest round still has most of the time.

use super::SavedExtraction;
use crate::contract::Work;

/// The first round's work for each pair of vertices, and the least for any round.
const FIRST_FOR_A_PAIR: Work = 20;
const LEAST: Work = 5_000_000;
/// The most of a round that goes into extraction.
const EXTRACTING: f64 = 0.7;

#[derive(Default)]
pub struct Round {
    /// From 1.
    pub number: u32,
    pub expansions: usize,
    pub size: Work,
    is_last: bool,
    left: Work,
    left_for_extraction: Work,
    /// In the last round: the work before the time limit at which the coloring at hand ends.
    deadline: Option<Work>,
}

impl Round {
    /// `work_left` is the plan's part of the work before the time limit.
    pub fn next(&self, vertices: usize, growth: f64, work_left: Option<Work>) -> Self {
        let wish = (FIRST_FOR_A_PAIR * (vertices as Work).pow(2)).max((self.size as f64 * growth) as Work);
        let rest = work_left.filter(|&left| (left as f64) < growth.max(1.0) * wish as f64);
        Self { is_last: rest.is_some(), ..self.next_of_size(rest.unwrap_or(wish)) }
    }

    pub fn next_of_size(&self, size: Work) -> Self {
        let size = size.max(LEAST);
        let left_for_extraction = (EXTRACTING * size as f64) as Work;
        Self { number: self.number + 1, size, left: size, left_for_extraction, ..Self::default() }
    }

    pub fn is_last(&self) -> bool {
        self.is_last
    }

    /// Gives it this work for its two parts.
    pub fn divide(&mut self, extracting: Work, coloring: Work) {
        self.size = extracting.saturating_add(coloring).max(LEAST);
        (self.left, self.left_for_extraction) = (self.size, extracting);
    }

    pub fn save(&self, saved: &mut SavedExtraction) {
        (saved.round, saved.expansions) = (self.number, self.expansions);
        saved.work = [self.size, self.left, self.left_for_extraction];
    }

    /// If less work is left now than the round had, it shrinks and is the last.
    pub fn resumed(saved: &SavedExtraction, work_left: Option<Work>) -> Self {
        let part = work_left.map_or(1.0, |work| (work as f64 / saved.work[1].max(1) as f64).min(1.0));
        let [size, left, left_for_extraction] = saved.work.map(|work| (part * work.min(1 << 60) as f64) as Work);
        Self {
            number: saved.round.min(1 << 30),
            expansions: saved.expansions,
            size,
            is_last: part < 1.0,
            left,
            left_for_extraction,
            deadline: None,
        }
    }

    pub fn spend(&mut self, work: Work, extracting: bool) {
        self.left = self.left.saturating_sub(work);
        self.left_for_extraction = self.left_for_extraction.saturating_sub(if extracting { work } else { 0 });
    }

    /// This part of what is left for extraction.
    pub fn stage_budget(&self, part: f64) -> Work {
        (part * self.left_for_extraction as f64) as Work
    }

    /// In a small round the delay of the messages makes extraction overrun, which must not starve coloring.
    fn least_for_coloring(&self) -> Work {
        if self.expansions == 0 { ((1.0 - EXTRACTING) * self.size as f64) as Work } else { 0 }
    }

    pub fn left_for_coloring(&self) -> Work {
        self.left.max(self.least_for_coloring())
    }

    /// What coloring is sure to have.
    pub fn reserved_for_coloring(&self) -> Work {
        self.left.saturating_sub(self.left_for_extraction).max(self.least_for_coloring())
    }

    /// Begins to color with this part of what is left, and returns the work for it. The last round goes by the time
    /// limit instead, whose worth in work drifts: what it left over would be too little for another round.
    pub fn begin_coloring(&mut self, part: f64, work_left: Option<Work>) -> Work {
        self.deadline = work_left.filter(|_| self.is_last).map(|work| ((1.0 - part) * work as f64) as Work);
        if self.deadline.is_some() { Work::MAX } else { (part * self.left_for_coloring() as f64) as Work }
    }

    /// The team's work until the coloring at hand ends, if that goes by the time limit.
    pub fn until_deadline(&self, work_left: Option<Work>) -> Option<Work> {
        self.deadline.zip(work_left).map(|(deadline, left)| left.saturating_sub(deadline))
    }
}

#[test]
fn a_round_is_the_last_unless_it_fits_the_work_that_is_left() {
    let before = Round::default().next_of_size(1_000_000_000);
    for (growth, left) in [0.4, 1.1, 4.0].into_iter().flat_map(|growth| (1..200).map(move |left| (growth, left))) {
        let left = left * 100_000_000;
        let round = before.next(100, growth, Some(left));
        assert!(if round.is_last() { round.size == left } else { round.size <= left }, "{growth}, {left}");
    }
}
