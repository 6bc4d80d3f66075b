//! Some graphs hide a partition into few classes whose members all conflict, which a greedy one is far from. Iterated greedy
//! (Culberson and Luo 1996) finds it in a few passes: in the order of any classes, a greedy partition has no more than they are.

use crate::graph::Adjacency;
use crate::simd::BitSet;
use crate::util::{Random, sort_longest_first};

// These values were set on keller5, in its own order and in random ones.
/// It is tried on so many vertices. A smaller graph is soon searched anyway, and a larger one is out of reach.
const ORDERS: std::ops::RangeInclusive<usize> = 100..=2048;
/// After each of these passes, it gives up unless the classes are down to this part of the first pass's.
const CHECKS: [(usize, f64); 2] = [(3, 0.9), (50, 0.8)];

pub(super) struct Partition {
    pub classes: usize,
    /// Each vertex's place, if the classes follow each other from the largest down.
    pub ranks: Vec<u32>,
}

pub(super) fn find(conflicts: &Adjacency) -> Option<Partition> {
    let (order, mut random, mut first) = (conflicts.order(), Random::new(0, 0), None);
    ORDERS.contains(&order).then_some(())?;
    let mut classes = vec![Vec::from_iter(0..order as u32)];
    // A graph's own order can be one that no pass changes.
    random.shuffle(&mut classes[0]);
    for pass in 0..=CHECKS[1].0 {
        if pass % 4 == 3 {
            random.shuffle(&mut classes)
        } else {
            classes.reverse()
        }
        classes = first_fit(conflicts, classes.iter().flatten().copied());
        let part = classes.len() as f64 / *first.get_or_insert(classes.len()) as f64;
        CHECKS.iter().all(|&(at, most)| pass != at || part <= most).then_some(())?;
    }
    sort_longest_first(&mut classes);
    let mut ranks = vec![0; order];
    classes.iter().flatten().zip(0..).for_each(|(&vertex, rank)| ranks[vertex as usize] = rank);
    Some(Partition { classes: classes.len(), ranks })
}

fn first_fit(conflicts: &Adjacency, vertices: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
    let (mut classes, mut joinable) = (Vec::<Vec<u32>>::new(), Vec::<BitSet>::new());
    for vertex in vertices {
        let class = joinable.iter().position(|fitting| fitting.contains(vertex as usize)).unwrap_or_else(|| {
            classes.push(Vec::new());
            joinable.push(BitSet::full(conflicts.order()));
            classes.len() - 1
        });
        classes[class].push(vertex);
        joinable[class].intersect(conflicts.matrix().row(vertex as usize));
    }
    classes
}
