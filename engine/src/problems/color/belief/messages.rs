//! Reinforced belief propagation (Braunstein and Zecchina 2006) for a packing of sets.
//!
//! A packing has the product of its sets' weights as its chance. A set's *message* to one of its vertices is the odds that
//! it would be packed if no other set wanted that vertex. A vertex's *total* is 1, for staying uncovered, plus its messages.
//! The logarithms of the totals are prices, as the duals of the linear program are, but they count the ways to cover a vertex
//! too. Each sweep multiplies a set's weight by a factor that grows with its chance, until a single packing is left.

use super::sets::LARGEST;
use crate::util::Random;

/// The part of its change that a message takes in one sweep.
const DAMPING: f64 = 0.55;
/// These keep a total precise when a message is taken out of it.
const MOST_ODDS: f64 = 1e6;
const MOST_MESSAGE: f64 = 1e11;
const MOST_FACTOR: f64 = 1e30;
/// A set with lower odds is dropped.
const LEAST_ODDS: f32 = 1e-6;

#[derive(Clone, Copy)]
struct Belief<const SIZE: usize> {
    members: [u16; SIZE],
    messages: [f32; SIZE],
    /// What reinforcement has multiplied its weight by.
    factor: f32,
    odds: f32,
}

/// The sums over the sets of their chances, and of the squares of those.
#[derive(Default)]
struct Moments([f64; 2]);

/// The sets of one size.
trait Group {
    fn len(&self) -> usize;

    fn sweep(&mut self, totals: &mut [f64], weight: f64, rate: f64, moments: &mut Moments);

    fn drop_unlikely(&mut self, totals: &mut [f64]);

    fn list<'a>(&'a self, sets: &mut Vec<(f32, &'a [u16])>);
}

impl<const SIZE: usize> Group for Vec<Belief<SIZE>> {
    fn len(&self) -> usize {
        self.as_slice().len()
    }

    fn sweep(&mut self, totals: &mut [f64], weight: f64, rate: f64, moments: &mut Moments) {
        let [mut sum, mut squares] = moments.0;
        for set in self {
            let others: [f64; SIZE] = std::array::from_fn(|at| {
                above(totals[usize::from(set.members[at])] - f64::from(set.messages[at]), 1.0)
            });
            let odds = below(weight * f64::from(set.factor) / others.iter().product::<f64>(), MOST_ODDS);
            for ((&vertex, message), others) in set.members.iter().zip(&mut set.messages).zip(others) {
                let new = below(odds * others, MOST_MESSAGE);
                *message = ((1.0 - DAMPING) * f64::from(*message) + DAMPING * new) as f32;
                totals[usize::from(vertex)] = others + f64::from(*message);
            }
            let chance = odds / (1.0 + odds);
            (sum, squares) = (sum + chance, squares + chance * chance);
            set.factor = below(f64::from(set.factor) * (1.0 + rate * chance), MOST_FACTOR) as f32;
            set.odds = odds as f32;
        }
        moments.0 = [sum, squares];
    }

    fn drop_unlikely(&mut self, totals: &mut [f64]) {
        for set in self.extract_if(.., |set| set.odds < LEAST_ODDS) {
            for (vertex, message) in set.members.into_iter().zip(set.messages) {
                totals[usize::from(vertex)] -= f64::from(message);
            }
        }
    }

    fn list<'a>(&'a self, sets: &mut Vec<(f32, &'a [u16])>) {
        sets.extend(self.iter().map(|set| (set.odds, set.members.as_slice())));
    }
}

// `f64::min` and `max` take several instructions each, to deal with NaN.
#[inline(always)]
fn below(value: f64, most: f64) -> f64 {
    if value < most { value } else { most }
}

#[inline(always)]
fn above(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}

/// The order is random, since sets that share a vertex have to wait for each other.
fn group<const SIZE: usize>(members: &[u16], random: &mut Random) -> Box<dyn Group> {
    let mut sets = members.as_chunks::<SIZE>().0.to_vec();
    random.shuffle(&mut sets);
    let belief = |members| Belief { members, messages: [0.0; SIZE], factor: 1.0, odds: 0.0 };
    Box::new(Vec::from_iter(sets.into_iter().map(belief)))
}

pub(super) struct Messages {
    /// For the sizes from 1.
    groups: [Box<dyn Group>; LARGEST],
    totals: Vec<f64>,
}

impl Messages {
    pub fn new(sets: &[Vec<u16>; LARGEST + 1], order: usize, random: &mut Random) -> Self {
        let makers = [group::<1>, group::<2>, group::<3>, group::<4>, group::<5>, group::<6>, group::<7>, group::<8>];
        Self { groups: std::array::from_fn(|at| makers[at](&sets[at + 1], random)), totals: vec![1.0; order] }
    }

    pub fn sets(&self) -> usize {
        self.groups.iter().map(|group| group.len()).sum()
    }

    /// Updates each set once, and reinforces it at this rate. `weight` is that of a set of some size. Returns how
    /// settled the packing is: the mean chance of a packed set, which rises to 1.
    pub fn sweep(&mut self, weight: impl Fn(usize) -> f64, rate: f64) -> f64 {
        let mut moments = Moments::default();
        for (group, size) in self.groups.iter_mut().zip(1..).filter(|(group, _)| group.len() > 0) {
            group.sweep(&mut self.totals, weight(size), rate, &mut moments);
        }
        let [sum, squares] = moments.0;
        if sum > 0.0 { squares / sum } else { 1.0 }
    }

    pub fn drop_unlikely(&mut self) {
        self.groups.iter_mut().for_each(|group| group.drop_unlikely(&mut self.totals));
    }

    /// The sets with their odds, the likeliest first.
    pub fn ranked(&self) -> Vec<(f32, &[u16])> {
        let mut sets = Vec::new();
        self.groups.iter().for_each(|group| group.list(&mut sets));
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        sets
    }
}
