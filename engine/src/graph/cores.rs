//! The core decomposition, by peeling a vertex of least degree at a time (Batagelj and Zaveršnik 2003).

use std::ops::{Add, Sub};

use super::Adjacency;
use crate::contract::Interrupt;
use crate::simd::BitSet;

pub struct Cores {
    /// The vertices in the order in which they were peeled: the densest core comes last.
    pub order: Vec<u32>,
    /// For each vertex, the largest k for which it lies in a subgraph of least degree k.
    pub numbers: Vec<u32>,
}

impl Cores {
    pub fn of(graph: &Adjacency) -> Self {
        Self::until(graph, Interrupt::default()).expect("nothing interrupts it")
    }

    /// None if it is interrupted.
    pub fn until(graph: &Adjacency, interrupt: Interrupt<'_>) -> Option<Self> {
        let mut interrupt = interrupt.paced();
        let mut degrees = graph.degrees().to_vec();
        let mut order = graph.by_degree();
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &vertex)| places[vertex as usize] = place);
        let largest = degrees.iter().copied().max().unwrap_or(0);
        let mut starts: Vec<usize> =
            (0..=largest).map(|degree| order.partition_point(|&vertex| degrees[vertex as usize] < degree)).collect();
        for peeled in 0..order.len() {
            let vertex = order[peeled] as usize;
            if interrupt.is_due_before(10 + 10 * graph.degrees()[vertex] as usize) {
                return None;
            }
            graph.for_neighbors(vertex, |neighbor| {
                if degrees[neighbor] > degrees[vertex] {
                    // The neighbor moves to the front of its bucket, which then shrinks past it.
                    let front = &mut starts[degrees[neighbor] as usize];
                    let displaced = order[*front] as usize;
                    order.swap(*front, places[neighbor]);
                    places.swap(displaced, neighbor);
                    *front += 1;
                    degrees[neighbor] -= 1;
                }
            });
        }
        Some(Self { order, numbers: degrees })
    }

    pub fn degeneracy(&self) -> usize {
        self.order.last().map_or(0, |&vertex| self.numbers[vertex as usize] as usize)
    }
}

/// Removes from `alive`, repeatedly, each vertex that weighs less than `least` together with its neighbors, and
/// calls `removed` with each in turn. When interrupted, it leaves the others.
pub fn shed<T: Copy + Ord + Add<Output = T> + Sub<Output = T>>(
    graph: &Adjacency,
    alive: &mut BitSet,
    weight: impl Fn(usize) -> T,
    least: T,
    interrupt: Interrupt<'_>,
    mut removed: impl FnMut(u32),
) {
    let closed_weight = |vertex: u32, alive: &BitSet| {
        let mut total = weight(vertex as usize);
        graph.for_neighbors(vertex as usize, |other| {
            total = if alive.contains(other) { total + weight(other) } else { total }
        });
        total
    };
    let mut interrupt = interrupt.paced();
    let mut is_due_before = |vertex: u32| interrupt.is_due_before(10 + 4 * graph.degrees()[vertex as usize] as usize);
    // Whole passes read the lists in order, which on a large graph is much quicker than following each removal.
    let mut left: Vec<u32> = alive.vertices().collect();
    loop {
        let before = left.len();
        left.retain(|&vertex| {
            if !is_due_before(vertex) && closed_weight(vertex, alive) < least {
                alive.remove(vertex as usize);
                removed(vertex);
            }
            alive.contains(vertex as usize)
        });
        if left.len() == before {
            return;
        }
        if 5 * left.len() > 4 * before {
            break;
        }
    }
    let mut closed_weights = vec![least; graph.order()];
    for &vertex in left.iter().take_while(|&&vertex| !is_due_before(vertex)) {
        closed_weights[vertex as usize] = closed_weight(vertex, alive);
    }
    left.retain(|&vertex| closed_weights[vertex as usize] < least);
    while let Some(vertex) = left.pop().filter(|&vertex| !is_due_before(vertex)) {
        alive.remove(vertex as usize);
        removed(vertex);
        graph.for_neighbors(vertex as usize, |other| {
            if alive.contains(other) && closed_weights[other] >= least {
                closed_weights[other] = closed_weights[other] - weight(vertex as usize);
                left.extend((closed_weights[other] < least).then_some(other as u32));
            }
        });
    }
}
