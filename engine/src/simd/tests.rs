//! The clique kernel and the bit sets against recomputation, on each level that the machine has. The
//! coloring kernel is tested through `color::table`.

use super::*;
use crate::graph::samples;
use crate::util::Random;

/// Orders around the edges of a word, a block and a span.
const ORDERS: [usize; 7] = [1, 7, 64, 130, 512, 1100, 4200];

fn check_counters<S: Simd>(simd: S, order: usize, density: f64) -> Vec<usize> {
    let adjacency = samples::random(order, density, order as u64);
    let (graph, mut random) = (adjacency.matrix(), Random::new(1, 0));
    let (mut counters, mut members, mut closed, mut picks) =
        (Counters::new(order), Vec::new(), vec![false; order], Vec::new());
    counters.load(simd, graph, &[]);
    for step in 0..150 {
        let vertex = random.below(order);
        let reopened = random.below(order + 1);
        counters.reopen(reopened);
        closed.get_mut(reopened).into_iter().for_each(|closed| *closed = false);
        let leaving = (!members.is_empty()).then(|| random.pick(&members));
        // The set first grows, so that the planes deepen, and then shrinks, so that candidates come back.
        match (members.contains(&vertex), leaving, random.below(10) + step / 15) {
            (false, _, ..8) | (false, None, _) => counters.add(simd, graph, vertex),
            (false, Some(leaving), ..11) => counters.swap(simd, graph, vertex, leaving),
            (_, leaving, _) => counters.remove(simd, graph, leaving.unwrap()),
        }
        let now: Vec<usize> = bits::iter(counters.members()).collect();
        members.iter().filter(|member| !now.contains(member)).for_each(|&left| closed[left] = true);
        members = now;
        assert_eq!(counters.size(), members.len());

        let conflicting = |vertex: usize| members.iter().copied().filter(move |&member| graph.get(vertex, member));
        assert!((0..order).all(|vertex| counters.conflicts().get(vertex) as usize == conflicting(vertex).count()));
        let outsiders = (0..order).filter(|vertex| !members.contains(vertex));
        for (count, candidates) in [(0, counters.addable()), (1, counters.swappable())] {
            let expected: Vec<u32> = outsiders
                .clone()
                .filter(|&vertex| !closed[vertex] && conflicting(vertex).count() == count)
                .map(|v| v as u32)
                .collect();
            let mut listed = Vec::new();
            candidates.list(&mut listed);
            assert_eq!((&listed, candidates.is_empty()), (&expected, expected.is_empty()));
            if !expected.is_empty() {
                let pick = candidates.pick(simd, random.bits());
                assert!(expected.contains(&(pick as u32)));
                assert!(count == 0 || Some(counters.conflicting_member(simd, graph, pick)) == conflicting(pick).next());
                picks.push(pick);
            }
        }
        assert_eq!(
            counters.first_without_conflict(simd),
            outsiders.clone().find(|&vertex| conflicting(vertex).count() == 0)
        );
        let mut set = BitSet::empty(order);
        counters.outsiders_with_at_most_one(simd, &mut set);
        assert!(bits::iter(&set).eq(outsiders.filter(|&vertex| conflicting(vertex).count() <= 1)));
    }
    picks
}

#[test]
fn counters_match_recomputation_and_pick_alike_on_every_level() {
    for (order, density) in ORDERS.into_iter().flat_map(|order| [(order, 0.05), (order, 0.8)]) {
        let picks: Vec<_> = Level::available()
            .into_iter()
            .map(|level| dispatch!(level, |simd| check_counters(simd, order, density)))
            .collect();
        assert!(picks.windows(2).all(|pair| pair[0] == pair[1]));
    }
}

fn check_planes<S: Simd>(simd: S, order: usize) {
    let mut random = Random::new(2, 0);
    let mut counts: Vec<u32> = (0..order).map(|_| random.below(3) as u32).collect();
    let mut planes = Planes::of(&counts);
    for round in 0..60 {
        let mut chosen: Vec<u32> = (0..order as u32).filter(|_| random.chance(0.6)).collect();
        match round % 6 {
            4 => {
                assert_eq!(planes.decrement_positive(simd), counts.iter().filter(|&&count| count > 0).count());
                counts.iter_mut().for_each(|count| *count = count.saturating_sub(1));
            }
            5 => {
                chosen.retain(|&vertex| counts[vertex as usize] > 0);
                planes.decrement(simd, &BitSet::of(order, &chosen));
                chosen.iter().for_each(|&vertex| counts[vertex as usize] -= 1);
            }
            _ => {
                planes.increment(simd, &BitSet::of(order, &chosen));
                chosen.iter().for_each(|&vertex| counts[vertex as usize] += 1);
            }
        }
        assert!((0..order).all(|vertex| planes.get(vertex) == counts[vertex]));
        let values = chosen.iter().map(|&vertex| counts[vertex as usize]);
        let with =
            |value| chosen.iter().copied().filter(|&vertex| counts[vertex as usize] == value).collect::<Vec<_>>();
        if let (Some(least), Some(most)) = (values.clone().min(), values.max()) {
            let (mut low, mut high) = (BitSet::of(order, &chosen), BitSet::of(order, &chosen));
            assert_eq!((planes.keep_least(simd, &mut low), planes.keep_most(simd, &mut high)), (least, most));
            assert_eq!((low, high), (BitSet::of(order, &with(least)), BitSet::of(order, &with(most))));
        }
    }
}

#[test]
fn planes_count_and_narrow_like_plain_numbers() {
    for level in Level::available() {
        ORDERS.into_iter().for_each(|order| dispatch!(level, |simd| check_planes(simd, order)));
    }
}

#[test]
fn every_common_vertex_can_be_picked_and_no_other() {
    let mut random = Random::new(3, 0);
    for (level, order) in Level::available().into_iter().flat_map(|level| ORDERS.map(|order| (level, order))) {
        let mut sparse =
            || (0..order as u32).filter(|_| random.chance((10.0 / order as f64).sqrt())).collect::<Vec<_>>();
        let (a, b) = (sparse(), sparse());
        let common: Vec<usize> = a.iter().filter(|vertex| b.contains(vertex)).map(|&vertex| vertex as usize).collect();
        let (a, b) = (BitSet::of(order, &a), BitSet::of(order, &b));
        for uniform in [false, true] {
            let pick = |draw: u64| {
                dispatch!(level, |simd| if uniform {
                    bits::pick_uniform(simd, &a, &b, draw as u32)
                } else {
                    bits::pick_common(simd, &a, &b, draw)
                })
            };
            let picked: std::collections::BTreeSet<usize> = (0..2000).filter_map(|_| pick(random.bits())).collect();
            assert!(picked.iter().eq(&common));
        }
        assert_eq!(dispatch!(level, |simd| bits::first_common(simd, &a, &b)), common.first().copied());
    }
}

#[test]
fn selecting_rows_and_columns_gives_the_induced_subgraph() {
    let mut random = Random::new(4, 0);
    for order in [1, 63, 200, 600] {
        let graph = samples::random(order, 0.5, 1);
        let mut kept: Vec<u32> = (0..order as u32).filter(|_| random.chance(0.7)).collect();
        random.shuffle(&mut kept);
        let (chosen, flipped) = (graph.matrix().select(&kept), graph.matrix().complement());
        for (a, b) in (0..kept.len()).flat_map(|a| (0..kept.len()).map(move |b| (a, b))) {
            let (x, y) = (kept[a] as usize, kept[b] as usize);
            assert_eq!(chosen.get(a, b), graph.has_edge(y, x));
            assert_eq!(flipped.get(x, y), a != b && !graph.has_edge(x, y));
        }
    }
}

#[test]
fn an_entry_leaves_the_tabu_queue_after_its_tenure_or_the_next_free_slot() {
    let mut tabu = TabuQueue::new(0);
    (0..1020).for_each(|_| assert_eq!(tabu.tick(), [0, 0]));
    for (entry, tenure) in [(1, 0), (2, 5), (3, 5), (4, 5), (5, 100_000)] {
        assert!(tabu.schedule(entry, tenure));
    }
    let released = (0..2000).flat_map(|step| tabu.tick().map(|entry| (entry, step))).filter(|&(entry, _)| entry != 0);
    assert_eq!(released.collect::<Vec<_>>(), [(1, 0), (3, 5), (2, 5), (4, 6), (5, 511)]);
}

#[test]
fn gathering_gives_each_lanes_bit_of_rows_of_every_length() {
    let mut random = Random::new(1, 0);
    for order in ORDERS.into_iter().chain([1024, 1536, 2048, 2049]) {
        let members: Vec<u32> = (0..order as u32).filter(|_| random.chance(0.5)).collect();
        let row = BitSet::of(order, &members);
        for level in Level::available().repeat(20) {
            let vertices = LaneVertices(std::array::from_fn(
                |lane| if lane == 0 { order - 1 } else { random.below(order) } as u16,
            ));
            let mask = dispatch!(level, |simd| simd.gather_bits(&row, &vertices));
            assert!(
                (0..64).all(|lane| (mask >> lane & 1 == 1) == members.contains(&vertices.0[lane].into())),
                "{order}"
            );
        }
    }
}
