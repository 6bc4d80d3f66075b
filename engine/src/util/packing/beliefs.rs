//! Reinforced belief propagation (Braunstein and Zecchina 2006) for a packing of sets.
//!
//! A packing has the product of its sets' weights as its chance. A set's *message* to one of its vertices is the odds that
//! it would be packed if no other set wanted that vertex. A vertex's *total* is 1, for staying uncovered, plus its messages.
//! The logarithms of the totals are prices, as the duals of the linear program are, but they count the ways to cover a vertex
//! too. Each sweep multiplies a set's weight by a factor that grows with its chance, until a single packing is left.

/// The part of its change that a message takes in one sweep.
const DAMPING: f64 = 0.55;
/// These keep a total precise when a message is taken out of it.
const MOST_ODDS: f64 = 1e6;
const MOST_MESSAGE: f64 = 1e11;
const MOST_FACTOR: f64 = 1e30;
/// The weights reach their full size in the first number of sweeps, and reinforcement begins after the second.
const WARM_UP: [u32; 2] = [30, 40];
/// After each so many sweeps, the sets with lower odds than this are dropped.
const DROPPING: u32 = 10;
const LEAST_ODDS: f32 = 1e-6;
/// A pass ends once the mean chance of a packed set has been above this for this many sweeps, or when the rates of its sweeps
/// come to the third number.
const SETTLED: f64 = 0.97;
const SETTLED_SWEEPS: u32 = 20;
const MOST_REINFORCEMENT: f64 = 30.0;

#[derive(Clone, Copy)]
struct Belief {
    id: u32,
    weight: f32,
    /// What reinforcement has multiplied its weight by.
    factor: f32,
    odds: f32,
}

/// The sets of one size. The members and messages are those of one set after another.
#[derive(Default)]
struct Group {
    sets: Vec<Belief>,
    members: Vec<u16>,
    messages: Vec<f32>,
}

// `f64::min` and `max` take several instructions each, to deal with NaN.
#[inline(always)]
fn at_most(value: f64, most: f64) -> f64 {
    if value < most { value } else { most }
}

#[inline(always)]
fn at_least(value: f64, least: f64) -> f64 {
    if value > least { value } else { least }
}

impl Group {
    /// Returns the sums over the sets of their chances, and of the squares of those.
    #[inline(always)]
    fn sweep(&mut self, size: usize, totals: &mut [f64], rate: f64) -> [f64; 2] {
        let (mut sum, mut squares) = (0.0, 0.0);
        let others = |total: f64, message: f32| at_least(total - f64::from(message), 1.0);
        let lists = self.members.chunks_exact(size).zip(self.messages.chunks_exact_mut(size));
        for (set, (members, messages)) in self.sets.iter_mut().zip(lists) {
            let pairs = members.iter().zip(&*messages);
            let rivals: f64 = pairs.map(|(&vertex, &message)| others(totals[usize::from(vertex)], message)).product();
            let odds = at_most(f64::from(set.weight) * f64::from(set.factor) / rivals, MOST_ODDS);
            for (&vertex, message) in members.iter().zip(messages) {
                let total = &mut totals[usize::from(vertex)];
                let others = others(*total, *message);
                let new = at_most(odds * others, MOST_MESSAGE);
                *message = ((1.0 - DAMPING) * f64::from(*message) + DAMPING * new) as f32;
                *total = others + f64::from(*message);
            }
            let chance = odds / (1.0 + odds);
            (sum, squares) = (sum + chance, squares + chance * chance);
            set.factor = at_most(f64::from(set.factor) * (1.0 + rate * chance), MOST_FACTOR) as f32;
            set.odds = odds as f32;
        }
        [sum, squares]
    }

    fn drop_unlikely(&mut self, size: usize, totals: &mut [f64]) {
        let mut kept = 0;
        for place in 0..self.sets.len() {
            let own = place * size..(place + 1) * size;
            if self.sets[place].odds < LEAST_ODDS {
                own.for_each(|at| totals[usize::from(self.members[at])] -= f64::from(self.messages[at]));
                continue;
            }
            if kept < place {
                self.sets[kept] = self.sets[place];
                self.members.copy_within(own.clone(), kept * size);
                self.messages.copy_within(own, kept * size);
            }
            kept += 1;
        }
        self.sets.truncate(kept);
        self.members.truncate(kept * size);
        self.messages.truncate(kept * size);
    }
}

/// One pass.
pub struct Beliefs {
    /// By the size of their sets.
    groups: Vec<Group>,
    totals: Vec<f64>,
    rate: f64,
    sweeps: u32,
    settled_sweeps: u32,
}

impl Beliefs {
    pub const MOST_VERTICES: usize = 1 << 16;
    /// The work of a sweep for each member of a set.
    pub const MEMBER_WORK: usize = 2;

    /// For this many vertices, and this rate of reinforcement.
    pub fn new(order: usize, rate: f64) -> Self {
        Self { groups: Vec::new(), totals: vec![1.0; order], rate, sweeps: 0, settled_sweeps: 0 }
    }

    /// Adds a set, which is not empty. Sets that share a vertex have to wait for each other, so their order should be random.
    #[inline(always)]
    pub fn push(&mut self, id: u32, members: impl ExactSizeIterator<Item = u16>) {
        if self.groups.len() <= members.len() {
            self.groups.resize_with(members.len() + 1, Group::default);
        }
        let group = &mut self.groups[members.len()];
        group.sets.push(Belief { id, weight: 1.0, factor: 1.0, odds: 0.0 });
        group.members.extend(members);
        group.messages.resize(group.members.len(), 0.0);
    }

    /// The work of the next sweep.
    pub fn work(&self) -> usize {
        100 + Self::MEMBER_WORK * self.groups.iter().map(|group| group.members.len()).sum::<usize>()
    }

    pub fn sweeps(&self) -> u32 {
        self.sweeps
    }

    /// While it warms up, the power to which the weights should be raised for the next sweep.
    pub fn warming(&self) -> Option<f64> {
        (self.sweeps < WARM_UP[0]).then(|| f64::from(self.sweeps + 1) / f64::from(WARM_UP[0]))
    }

    /// Sets the weight of each set, from its id and members.
    #[inline(always)]
    pub fn weigh(&mut self, mut weight: impl FnMut(u32, &[u16]) -> f64) {
        for (size, group) in self.groups.iter_mut().enumerate().skip(1) {
            for (set, members) in group.sets.iter_mut().zip(group.members.chunks_exact(size)) {
                set.weight = at_most(weight(set.id, members), MOST_FACTOR) as f32;
            }
        }
    }

    /// Updates each set once, and says whether the pass has ended.
    pub fn sweep(&mut self) -> bool {
        self.sweeps += 1;
        let (is_warm, totals, mut sum, mut squares) = (self.sweeps > WARM_UP[1], &mut self.totals, 0.0, 0.0);
        let rate = if is_warm { self.rate } else { 0.0 };
        for (size, group) in self.groups.iter_mut().enumerate().skip(1) {
            // Each of the small sizes gets a loop of its own.
            let sums = match size {
                3 => group.sweep(3, totals, rate),
                4 => group.sweep(4, totals, rate),
                5 => group.sweep(5, totals, rate),
                _ => group.sweep(size, totals, rate),
            };
            (sum, squares) = (sum + sums[0], squares + sums[1]);
            if is_warm && self.sweeps.is_multiple_of(DROPPING) {
                group.drop_unlikely(size, totals);
            }
        }
        self.settled_sweeps += u32::from(is_warm && squares >= SETTLED * sum);
        self.settled_sweeps >= SETTLED_SWEEPS || self.rate * f64::from(self.sweeps) >= MOST_REINFORCEMENT
    }

    pub fn chance_to_be_uncovered(&self, vertex: usize) -> f64 {
        1.0 / self.totals[vertex].max(1.0)
    }

    /// The odds, id and members of the sets that it has not dropped, the likeliest first.
    pub fn ranked(&self) -> Vec<(f32, u32, &[u16])> {
        let groups = self.groups.iter().enumerate().skip(1);
        let sets = groups.flat_map(|(size, group)| group.sets.iter().zip(group.members.chunks_exact(size)));
        let mut sets = Vec::from_iter(sets.map(|(set, members)| (set.odds, set.id, members)));
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        sets
    }
}

#[test]
fn the_chances_are_exact_where_the_sets_form_a_tree() {
    let tree: [&[u16]; 5] = [&[0, 1], &[1, 2, 3], &[3, 4], &[3, 5, 6], &[6, 7, 8, 9]];
    let (weight, mut beliefs) = (|set: &[u16]| 0.7 * set.len() as f64, Beliefs::new(10, 0.0));
    tree.iter().for_each(|set| beliefs.push(0, set.iter().copied()));
    beliefs.weigh(|_, set| weight(set));
    assert!((0..100).all(|_| !beliefs.sweep()));

    let choices = (0..32).map(|mask| Vec::from_iter((0..5).filter(|at| mask >> at & 1 == 1).map(|at| tree[at])));
    let is_disjoint = |sets: &Vec<&[u16]>| (0..10).all(|at| sets.iter().filter(|set| set.contains(&at)).count() < 2);
    let packings: Vec<_> = choices.filter(is_disjoint).collect();
    let total = |set: &[u16], is_packed: bool| -> f64 {
        let those = packings.iter().filter(|sets| sets.contains(&set) == is_packed);
        those.map(|sets| sets.iter().map(|set| weight(set)).product::<f64>()).sum()
    };
    assert_eq!(beliefs.ranked().len(), 5);
    for (odds, _, set) in beliefs.ranked() {
        assert!((f64::from(odds) - total(set, true) / total(set, false)).abs() < 1e-4, "{set:?}");
    }
}
