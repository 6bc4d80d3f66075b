//! What can be said of an instance before any search: shorter lists, a reason why it has no solution, or a bound.

use super::{ConstrainedInstance, Objective};
use crate::contract::Refutation;

/// Takes from each list the colors for which the vertex is too large, and those that are a neighbor's only one.
pub(super) fn shorten_lists(instance: &mut ConstrainedInstance) -> Result<(), Refutation> {
    let (order, least_capacity) = (instance.graph.order(), instance.capacities.iter().copied().min().unwrap_or(0));
    for vertex in (0..order).filter(|&vertex| instance.sizes[vertex] > least_capacity) {
        let too_small =
            (0..instance.capacities.len()).filter(|&color| instance.capacities[color] < instance.sizes[vertex]);
        too_small.for_each(|color| instance.lists.forbid(vertex, color));
        if instance.lists.count(vertex) == 0 {
            return Err(Refutation::TooLarge(vertex as u32));
        }
    }
    if instance.objective == Objective::Conflicts {
        return Ok(());
    }
    let ConstrainedInstance { graph, lists, .. } = instance;
    let (given, mut forced) =
        (lists.clone(), Vec::from_iter((0..order).filter_map(|vertex| Some((vertex, lists.only(vertex)?)))));
    let mut done = 0;
    while let Some(&(vertex, color)) = forced.get(done) {
        for other in graph.lists().of(vertex).iter().map(|&other| other as usize) {
            if lists.allows(other, color) {
                lists.forbid(other, color);
                forced.extend(lists.only(other).map(|last| (other, last)));
            }
            if lists.count(other) == 0 {
                let rivals = graph.lists().of(other);
                let taker = |color| rivals.iter().copied().find(|&rival| lists.only(rival as usize) == Some(color));
                return Err(Refutation::NoColorLeft(other as u32, given.allowed(other).filter_map(taker).collect()));
            }
        }
        done += 1;
    }
    Ok(())
}

/// Whether the lists of a clique have enough colors.
pub(super) fn check_clique(instance: &ConstrainedInstance, clique: &[u32]) -> Result<(), Refutation> {
    match instance.lists.union(clique).count() {
        listed if listed >= clique.len() || instance.objective == Objective::Conflicts => Ok(()),
        listed if listed < instance.colors() => Err(Refutation::Lists(clique.to_vec())),
        _ => Err(Refutation::Clique(clique.to_vec())),
    }
}

/// The least value of the colors or the load.
pub(super) fn least_value(instance: &ConstrainedInstance) -> Result<u64, Refutation> {
    let (colors, total) = (instance.colors(), instance.total_size());
    let seats = |level: u64| instance.capacities.iter().map(|&capacity| u128::from(capacity.min(level))).sum::<u128>();
    if seats(total) < total.into() {
        return Err(Refutation::Seats);
    }
    let mut forced: Vec<Option<u64>> = vec![None; colors];
    for vertex in 0..instance.graph.order() {
        instance
            .lists
            .only(vertex)
            .into_iter()
            .for_each(|color| *forced[color].get_or_insert(0) += instance.sizes[vertex]);
    }
    if let Some(color) = (0..colors).find(|&color| forced[color] > Some(instance.capacities[color])) {
        return Err(Refutation::Overfull(color as u32));
    }
    let mut sizes = instance.sizes.to_vec();
    sizes.sort_unstable_by_key(|&size| !size);
    Ok(match instance.objective {
        Objective::Conflicts => 0,
        Objective::Colors => {
            let mut capacities = instance.capacities.clone();
            capacities.sort_unstable_by_key(|&capacity| !capacity);
            let mut left = total;
            let by_seats = capacities.iter().take_while(|&&capacity| {
                let rest = left.saturating_sub(capacity);
                std::mem::replace(&mut left, rest) > 0
            });
            let by_halves = sizes.iter().take_while(|&&size| size > capacities[0] / 2).count();
            if by_halves > colors {
                let is_large = |vertex: &u32| instance.sizes[*vertex as usize] > capacities[0] / 2;
                return Err(Refutation::Halves((0..sizes.len() as u32).filter(is_large).collect()));
            }
            by_seats.count().max(by_halves).max(forced.iter().flatten().count()) as u64
        }
        Objective::Load => {
            let (mut low, mut high) = (0, total);
            while low < high {
                let level = low + (high - low) / 2;
                (low, high) = if seats(level) < total.into() { (level + 1, high) } else { (low, level) };
            }
            // Of the largest i * colors + 1 vertices, some class has i + 1.
            let sums: Vec<u64> = std::iter::once(0)
                .chain(sizes.iter().scan(0, |sum, size| Some(*sum + size).inspect(|&next| *sum = next)))
                .collect();
            let crowded = (0..sizes.len().div_ceil(colors)).map(|i| sums[i * colors + 1] - sums[i * colors - i]);
            crowded.chain(forced.into_iter().flatten()).fold(low, u64::max)
        }
    })
}
