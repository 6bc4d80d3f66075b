use super::packing::Packing;
use super::sets::{self, LARGEST, Listed, Lister};
use crate::graph::{Adjacency, samples};
use crate::simd::{BitSet, bits};
use crate::util::Random;

/// None if there are too many.
fn listed(graph: &Adjacency, region: BitSet, least: usize) -> Option<Vec<Vec<u16>>> {
    let mut lister = Lister::new(region, least);
    loop {
        match lister.step(graph) {
            Listed::Unfinished(_) => {}
            Listed::TooMany => return None,
            Listed::All => break,
        }
    }
    Some((1..=LARGEST).flat_map(|size| lister.sets[size].chunks(size).map(<[u16]>::to_vec)).collect())
}

#[test]
fn the_list_has_each_independent_set_of_the_region_once() {
    for (seed, density) in (0..).zip([0.0, 0.2, 0.5, 0.8, 1.0]) {
        let (graph, least) = (samples::random(13, density, seed), 2 + seed as usize % 3);
        let is_apart = |a: u16, b: u16| !bits::contains(graph.matrix().row(a.into()), b.into());
        let subsets = (0..1 << 13).map(|mask| Vec::from_iter((0..13).filter(|&at| at != 4 && mask >> at & 1 == 1)));
        let mut all: Vec<Vec<u16>> = subsets
            .filter(|set| (least..=LARGEST).contains(&set.len()))
            .filter(|set| set.iter().all(|&a| set.iter().all(|&b| is_apart(a, b))))
            .collect();
        all.sort();
        all.dedup();
        let mut region = BitSet::full(13);
        region.remove(4);
        let mut found = listed(&graph, region, least).unwrap();
        found.sort();
        assert_eq!(found, all);
    }
}

#[test]
fn listing_gives_up_where_the_density_hides_a_large_independent_set() {
    let graph = samples::from_rule(900, |_, b| b >= 100);
    assert!(sets::are_few(&graph) && listed(&graph, BitSet::full(900), sets::least_size(&graph)).is_none());
}

#[test]
fn opening_a_packing_takes_whole_sets_out_and_keeps_its_cost_true() {
    let (graph, mut random) = (samples::random(80, 0.8, 1), Random::new(2, 0));
    let (mut sets, mut packing) = (listed(&graph, BitSet::full(80), 3).unwrap(), Packing::empty(80));
    for (part, wanted) in [(0.3, 0), (0.3, 5), (0.5, sets.len()), (1.0, sets.len())] {
        random.shuffle(&mut sets);
        sets.iter().for_each(|set| packing.offer(set));
        let before = packing.sets();
        packing = packing.opened(part, &sets[..wanted], &mut random).0;
        let after = packing.sets();
        assert!(after.iter().all(|set| before.contains(set)));
        assert_eq!(before.len() - after.len(), (part * before.len() as f64).ceil() as usize);
        let uncovered = 80 - after.concat().len();
        assert_eq!(bits::count(&packing.uncovered()), uncovered);
        assert_eq!(packing.cost(0.5), after.len() as f64 + 0.5 * uncovered as f64);
    }
}
