//! First colorings under constraints.

use std::cmp::Reverse;

use super::{ConstrainedInstance, Objective};
use crate::contract::Interrupt;
use crate::graph::{Adjacency, coloring};
use crate::problems::color::dsatur;

/// Colors that are enough for a graph without lists, in classes of this capacity. A vertex that is larger counts as
/// filling one.
pub fn enough_colors(graph: &Adjacency, sizes: &[u64], capacity: u64, interrupt: Interrupt<'_>) -> usize {
    let fill = |class: &Vec<u32>| {
        let mut room = None;
        let opens = |&&vertex: &&u32| {
            let size = sizes[vertex as usize].min(capacity);
            let left = room.and_then(|room: u64| room.checked_sub(size));
            room = left.or(Some(capacity - size));
            left.is_none()
        };
        class.iter().filter(opens).count()
    };
    coloring::classes(&dsatur::color_until(graph, interrupt)).iter().map(fill).sum()
}

/// Keeps to all constraints, and gives a vertex that finds no color the one that means none. The vertices with short
/// lists come first, and then the large ones and those with many neighbors.
pub(super) fn partial_coloring(
    instance: &ConstrainedInstance,
    with_conflicts: bool,
    interrupt: Interrupt<'_>,
) -> Vec<u32> {
    let (graph, colors, total) = (&instance.graph, instance.colors(), instance.total_size().max(1));
    let need = |vertex: usize| {
        let seats = instance.sizes[vertex] as f64 / total as f64 * colors as f64;
        (seats + f64::from(graph.degrees()[vertex]) / graph.order() as f64).to_bits()
    };
    let mut vertices = Vec::from_iter(0..graph.order());
    vertices.sort_by_cached_key(|&vertex| (instance.lists.count(vertex), Reverse(need(vertex))));
    let (mut coloring, mut costs) = (vec![colors as u32; graph.order()], vec![0; colors + 1]);
    let (mut loads, mut is_used, mut interrupt) = (vec![0; colors], vec![false; colors], interrupt.paced());
    for vertex in vertices {
        if interrupt.is_due_before(3 * colors + graph.degrees()[vertex] as usize) {
            break;
        }
        costs.fill(0);
        instance.for_edges(vertex, |other, weight| {
            costs[coloring[other] as usize] += if with_conflicts { weight } else { 1 }
        });
        let fits = |&color: &usize| loads[color] + instance.sizes[vertex] <= instance.capacities[color];
        let options = instance.lists.allowed(vertex).filter(fits);
        let color = match instance.objective {
            _ if with_conflicts => options.min_by_key(|&color| costs[color]),
            Objective::Load => options.filter(|&color| costs[color] == 0).min_by_key(|&color| loads[color]),
            _ => options.filter(|&color| costs[color] == 0).min_by_key(|&color| !is_used[color]),
        };
        if let Some(color) = color {
            (coloring[vertex], is_used[color]) = (color as u32, true);
            loads[color] += instance.sizes[vertex];
        }
    }
    coloring
}
