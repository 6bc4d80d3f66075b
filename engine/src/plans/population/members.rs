//! The colorings that survive: the best that are a least distance apart (after Segura and others' explicit diversity
//! management), kept one child at a time so that nobody waits for a generation.

use super::{Child, Sketch};
use crate::contract::Elite;
use crate::util::Random;

/// A mate is one of this many nearest members. Two unrelated colorings share too little to give a good child: on
/// DSJC500.5, 2 to 4 did alike, and any mate at all never reached 48 colors.
const NEAREST: usize = 3;

/// The chance that the first parent is the better of two members. With it the successful attempts there were a fifth shorter.
const TOURNAMENT: f64 = 0.5;

/// The oldest first.
#[derive(Default)]
pub(super) struct Members(Vec<(Elite, Sketch)>);

impl Members {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &Elite> {
        self.0.iter().map(|(elite, _)| elite)
    }

    /// The child takes the place of all members within `spacing`, unless one of them is better. Beyond the capacity the
    /// worst leave, the oldest first, so that a population on a plateau keeps moving.
    pub fn admit(&mut self, Child { elite, sketch, .. }: Child, spacing: f64, capacity: usize) {
        let is_near = |other: &Sketch| sketch.distance(other) <= spacing;
        let is_poor = self.len() >= capacity && self.iter().all(|member| member.score > elite.score);
        if is_poor || self.0.iter().any(|(member, other)| member.score > elite.score && is_near(other)) {
            return;
        }
        self.0.retain(|(member, other)| member.score > elite.score || !is_near(other));
        self.0.push((elite, sketch));
        while self.len() > capacity {
            let worst = (0..self.len()).min_by_key(|&place| self.0[place].0.score).expect("there is a member");
            self.0.remove(worst);
        }
    }

    /// A member, with some preference for the better ones, and one of those nearest to it.
    pub fn mates(&self, random: &mut Random) -> Option<[Elite; 2]> {
        let [first, other_pick] = [0; 2].map(|_| random.below(self.len()));
        let score = |place: usize| self.0.get(place).map(|(elite, _)| elite.score);
        let first = if random.chance(TOURNAMENT) && score(other_pick) > score(first) { other_pick } else { first };
        let (elite, sketch) = self.0.get(first).filter(|_| self.len() > 1)?;
        let others = (0..self.len()).filter(|&other| other != first);
        let mut others: Vec<(f64, usize)> = others.map(|other| (sketch.distance(&self.0[other].1), other)).collect();
        let rank = random.below(NEAREST.min(others.len()));
        let (_, &mut (_, second), _) =
            others.select_nth_unstable_by(rank, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Some([elite.clone(), self.0[second].0.clone()])
    }

    /// The mean distance of two members, or 0 if there is no pair.
    pub fn spread(&self) -> f64 {
        let pairs =
            self.0.iter().enumerate().flat_map(|(place, a)| self.0[..place].iter().map(move |b| a.1.distance(&b.1)));
        2.0 * pairs.sum::<f64>() / (self.len() * self.len().saturating_sub(1)).max(1) as f64
    }
}
