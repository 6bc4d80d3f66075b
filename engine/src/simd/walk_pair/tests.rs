use super::*;
use crate::graph::samples;
use crate::simd::{Level, Portable, bits, dispatch};

const TENURE: usize = 5;
const ONE_ROUND: Limits = Limits { rounds: 1, sizes: [usize::MAX; 2], record: usize::MAX };

/// Holds each move against the conflicts counted afresh, and returns the cliques that the walks pass.
fn check<S: Simd>(simd: S, graph: &BitMatrix, is_tilted: bool) -> Vec<Vec<u32>> {
    let (order, mut random, mut passed) = (graph.order(), Random::new(1, 0), Vec::new());
    let mut pair = WalkPair::new(order).unwrap();
    pair.set_tenures(|_| TENURE, is_tilted);
    pair.start(simd, graph, 0, &[]);
    pair.start(simd, graph, 1, &[order as u32 - 1]);
    let mut left_at = [vec![None; order], vec![None; order]];
    for step in 0..300 {
        let before = [0, 1].map(|walk| bits::to_list(pair.members(walk)));
        let aspires = step >= 200;
        pair.advance(simd, graph, &mut random, Limits { record: if aspires { 0 } else { usize::MAX }, ..ONE_ROUND });
        for (walk, (before, left_at)) in before.iter().zip(&mut left_at).enumerate() {
            let (now, members) = (bits::to_list(pair.members(walk)), BitSet::of(order, before));
            let conflicts = |vertex: usize| bits::count_common(graph.row(vertex), &members);
            let outsiders = || (0..order).filter(|&vertex| !members.contains(vertex));
            // A tenure's random part is at most the words, and one.
            let is_free = |&vertex: &usize| left_at[vertex].is_none_or(|left| step > left + TENURE + order / 64 + 4);
            let fewest = outsiders().filter(is_free).map(conflicts).min().unwrap_or(2).min(2);
            assert!(now.len() == pair.size(walk) && now.len() + fewest > before.len());
            assert!(!aspires || (now.len() > before.len()) == outsiders().any(|vertex| conflicts(vertex) == 0));
            for entered in now.iter().map(|&vertex| vertex as usize).filter(|&vertex| !members.contains(vertex)) {
                assert!(now.iter().all(|&member| !graph.get(entered, member as usize)));
                assert_eq!(conflicts(entered), before.len() + 1 - now.len());
                assert!(aspires || left_at[entered].is_none_or(|left| step > left + TENURE));
            }
            before.iter().filter(|member| !now.contains(member)).for_each(|&left| left_at[left as usize] = Some(step));
            passed.push(now);
        }
    }
    assert!(!pair.overflowed());
    passed
}

#[test]
fn each_move_is_the_best_kind_that_is_allowed_alike_on_every_level() {
    for (order, density) in [(1, 0.5), (3, 1.0), (64, 0.1), (130, 0.3), (1100, 0.2), (4096, 0.6)] {
        let graph = samples::random(order, density, 1);
        let runs = Level::available()
            .into_iter()
            .map(|level| dispatch!(level, |simd| check(simd, graph.matrix(), order > 100)));
        assert!(runs.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]));
    }
    assert!(WalkPair::new(4097).is_none());
}

#[test]
fn a_count_that_outgrows_its_bits_is_noticed() {
    let mut star = BitMatrix::new(40);
    (1..40).for_each(|leaf| star.join(0, leaf));
    let mut pair = WalkPair::new(40).unwrap();
    for walk in 0..2 {
        pair.start(Portable, &star, walk, &Vec::from_iter(1..32));
    }
    assert!(!pair.overflowed());
    assert_eq!(pair.advance(Portable, &star, &mut Random::new(1, 0), Limits { rounds: 9, ..ONE_ROUND }), 1);
    assert!(pair.overflowed() && pair.size(0) == 32);
}
