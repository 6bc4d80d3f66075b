//! What is worked out once about an instance, for the plans and for all the strategies of a process.

use std::collections::HashMap;
use std::sync::OnceLock;

use super::{ConstrainedInstance, bounds, greedy};
use crate::contract::{Elite, Interrupt, Refutation, Report, Score, Turn};
use crate::simd::BitSet;

pub(super) struct Shared {
    /// With [shorter lists](bounds::shorten_lists).
    pub instance: ConstrainedInstance,
    /// Why there is no solution, if that is plain. Nothing may then be searched.
    pub refutation: Option<Refutation>,
    pub cutoff: Score,
    /// A bound on the colors or the load.
    pub least_value: u64,
    pub total_size: u64,
    pub has_capacities: bool,
    pub has_equal_weights: bool,
    /// For each color, the lowest that has the same capacity and is on the same lists.
    pub kinds: Vec<u32>,
    /// For each color, whether it is the only one of some vertex.
    pub is_forced: Vec<bool>,
    first_partial: OnceLock<Vec<u32>>,
}

impl Shared {
    pub fn new(mut instance: ConstrainedInstance) -> Self {
        let (order, colors, total_size) = (instance.graph.order(), instance.colors(), instance.total_size());
        instance.capacities.iter_mut().for_each(|capacity| *capacity = total_size.min(*capacity));
        let least_value = bounds::shorten_lists(&mut instance).and_then(|()| bounds::least_value(&instance));
        let (mut banned, mut is_forced) = (vec![BitSet::empty(order); colors], vec![false; colors]);
        for vertex in 0..order {
            instance.lists.forbidden(vertex).for_each(|color| banned[color].insert(vertex));
            instance.lists.only(vertex).into_iter().for_each(|color| is_forced[color] = true);
        }
        let mut lowest = HashMap::new();
        let kind = |color: usize| {
            *lowest
                .entry((instance.capacities[color], crate::simd::bits::words(&banned[color])))
                .or_insert(color as u32)
        };
        Self {
            kinds: (0..colors).map(kind).collect(),
            refutation: least_value.clone().err(),
            least_value: least_value.unwrap_or(0),
            cutoff: instance.cutoff(),
            total_size,
            has_capacities: instance.capacities.iter().any(|&capacity| capacity < total_size),
            has_equal_weights: instance.weights.iter().all(|&weight| weight == instance.weights[0]),
            is_forced,
            instance,
            first_partial: OnceLock::new(),
        }
    }

    /// A greedy coloring without conflicts, which may leave vertices without a color.
    pub fn first_partial(&self) -> &[u32] {
        self.first_partial.get_or_init(|| greedy::partial_coloring(&self.instance, false, Interrupt::default()))
    }

    /// Reports a coloring if it is valid and beats `best`, and then returns it.
    pub fn submit(&self, coloring: Vec<u32>, best: &Elite, turn: &mut Turn) -> Option<Elite> {
        turn.charge(10 * coloring.len() + self.instance.graph.edges() as usize);
        let score = self.instance.score(&coloring).filter(|&score| score > best.score)?;
        Some(Elite::new(coloring, score, 0)).inspect(|found| turn.report(Report::Solution(found.clone())))
    }
}
