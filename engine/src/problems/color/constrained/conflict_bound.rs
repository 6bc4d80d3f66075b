//! A bound on the conflicts, from cliques with more vertices than there are colors.
//!
//! Such a clique has at least as many conflicts as if its classes were of equal size (Turán). That many of its lightest
//! edges are counted, and each of its edges then loses as much weight as the heaviest of those has, so that the next
//! clique counts no weight twice.

use super::ConstrainedInstance;
use crate::contract::Interrupt;
use crate::problems::color::propagation::grow_clique;

/// The pairs of vertices that it may look at, which take about 0.1 s. Chosen, not tuned.
const BUDGET: usize = 40_000_000;
/// Only so many neighbors of a vertex are candidates for its clique: those with the most edges.
const MOST_CANDIDATES: usize = 256;

pub(super) fn least_conflicts(instance: &ConstrainedInstance, interrupt: Interrupt<'_>) -> u64 {
    let (graph, edges, colors) = (&instance.graph, instance.graph.lists(), instance.colors());
    let (mut left, mut bound) = (instance.weights.to_vec(), 0);
    for (vertex, color) in (0..graph.order()).filter_map(|vertex| Some((vertex, instance.lists.only(vertex)?))) {
        for (&other, weight) in edges.of(vertex).iter().zip(&mut left[edges.places(vertex)]) {
            if instance.lists.only(other as usize) == Some(color) {
                bound += std::mem::take(weight) * u64::from(vertex < other as usize);
            }
        }
    }
    let (mut spent, mut interrupt, mut place_of) = (0, interrupt.paced(), vec![usize::MAX; graph.order()]);
    let mut starts = graph.by_degree();
    while let Some(start) = starts.pop().map(|start| start as usize) {
        let open = |vertex: usize| {
            edges.of(vertex).iter().zip(&left[edges.places(vertex)]).filter(|edge| *edge.1 > 0).map(|edge| *edge.0)
        };
        let mut candidates: Vec<u32> = open(start).collect();
        candidates.sort_by_key(|&vertex| !graph.degrees()[vertex as usize]);
        candidates.truncate(MOST_CANDIDATES.max(2 * colors));
        let count = candidates.len();
        let work = 2 * count * count
            + candidates.iter().map(|&vertex| graph.degrees()[vertex as usize] as usize).sum::<usize>();
        spent += if count < colors { count } else { work };
        if spent > BUDGET || interrupt.is_due_before(work) {
            break;
        } else if count < colors {
            continue;
        }
        candidates.iter().enumerate().for_each(|(place, &vertex)| place_of[vertex as usize] = place);
        let mut joined = vec![false; count * count];
        for (row, &vertex) in joined.chunks_mut(count).zip(&candidates) {
            open(vertex as usize)
                .for_each(|other| row.get_mut(place_of[other as usize]).into_iter().for_each(|is| *is = true));
        }
        candidates.iter().for_each(|&vertex| place_of[vertex as usize] = usize::MAX);
        let places = grow_clique((0..count as u32).collect(), |a, b| joined[a as usize * count + b as usize]);
        let clique: Vec<usize> =
            places.iter().map(|&place| candidates[place as usize] as usize).chain([start]).collect();
        if clique.len() > colors {
            let pairs = clique.iter().flat_map(|&a| clique.iter().filter(move |&&b| a != b).map(move |&b| (a, b)));
            let mut weights: Vec<u64> =
                pairs.clone().filter(|(a, b)| a < b).map(|(a, b)| left[edges.place_of(a, b)]).collect();
            weights.sort_unstable();
            let lightest = &weights[..(0..clique.len()).map(|earlier| earlier / colors).sum()];
            bound += lightest.iter().sum::<u64>();
            for place in pairs.map(|(a, b)| edges.place_of(a, b)) {
                left[place] = left[place].saturating_sub(lightest[lightest.len() - 1]);
            }
            starts.push(start as u32);
        }
    }
    bound
}
