//! The packer against brute force, and a stage's decisions. The tests of whole runs have the rest.

use std::collections::BTreeSet;

use super::estimate::Estimate;
use super::message::Packed;
use super::message::{EdgePrice, Packing, SetBatch, Sets};
use super::novelty::Novelty;
use super::set_pool::SetPool;
use super::stage::Stage;
use super::*;
use crate::contract::{Message, Setup, Strategy};
use crate::contract::{Params, Report, Turn};
use crate::graph::Adjacency;
use crate::graph::samples;
use crate::simd::{BitSet, Level};
use crate::util::Random;
use std::sync::Arc;

/// The packings that a worker reports in eight turns.
fn packings(graph: Adjacency, job: Arc<Packing>, level: Level) -> Vec<Vec<u32>> {
    reports(Packer::new(Arc::new(graph), job, Setup::alone(level, 1, &Params::default())))
}

fn reports(mut packer: impl Strategy) -> Vec<Vec<u32>> {
    let turns = (0..8).flat_map(|_| {
        let mut turn = Turn::new(250_000, u64::MAX);
        packer.advance(&mut turn);
        turn.reports
    });
    let packed = |(_, report)| if let Report::Message(message) = report { message.get::<Packed>() } else { None };
    turns.filter_map(packed).map(|packed| packed.0.clone()).collect()
}

#[test]
fn the_batches_of_one_task_travel_as_one_with_the_finds_of_the_largest_size() {
    let batch = |set: &[u32], finds| SetBatch { sets: [set].into_iter().collect(), size: set.len(), finds };
    let mut all = batch(&[1, 2], 9);
    assert!(all.absorb(&batch(&[1, 3, 4], 2)) && all.absorb(&batch(&[2, 3, 4], 5)));
    assert_eq!(all.sets.iter().collect::<Vec<_>>(), [&[1, 2][..], &[1, 3, 4], &[2, 3, 4]]);
    assert_eq!((all.size, all.finds), (3, 7));
}

#[test]
fn packings_are_disjoint_and_as_heavy_as_brute_force_finds() {
    let mut random = Random::new(9, 0);
    for case in 0..40 {
        let mut draw =
            |_| (0..2 + case % 3).map(|_| random.below(16) as u32).collect::<BTreeSet<_>>().into_iter().collect();
        let lists: Vec<Vec<u32>> = (0..case % 14).map(&mut draw).collect();
        let weights: Vec<i32> = lists.iter().map(|_| 500 + random.below(1000) as i32).collect();
        let weigh = |chosen: &[u32]| {
            let members: Vec<u32> = chosen.iter().flat_map(|&set| lists[set as usize].clone()).collect();
            (members.iter().collect::<BTreeSet<_>>().len() == members.len())
                .then(|| chosen.iter().map(|&set| weights[set as usize]).sum::<i32>())
        };
        let subsets = (0..1 << lists.len())
            .map(|subset: u32| (0..lists.len() as u32).filter(|set| subset >> set & 1 == 1).collect::<Vec<_>>());
        let heaviest = subsets.filter_map(|chosen| weigh(&chosen)).max();
        let sets: Sets = lists.iter().map(Vec::as_slice).collect();
        let edges = EdgePrice { region: (0..16).collect(), ..EdgePrice::default() };
        let job = Arc::new(Packing {
            sets,
            weights: weights.clone(),
            unit: 1000,
            start: Vec::new(),
            budget: 1_000_000,
            edges,
        });
        for level in Level::available() {
            let chosen = packings(samples::random(16, 0.0, 0), job.clone(), level).pop().unwrap();
            assert_eq!(weigh(&chosen), heaviest);
        }
        let packer = BeliefPacker::new(Arc::new(samples::random(16, 0.0, 0)), job, Random::new(1, 0));
        assert_eq!(weigh(&reports(packer).pop().unwrap()), heaviest);
    }
}

#[test]
fn a_packing_without_a_budget_still_leaves_no_room_for_a_set() {
    let lists: Vec<[u32; 2]> = (0..1000).map(|set| [2 * set, 2 * set + 1]).collect();
    let job = Packing {
        sets: lists.iter().map(<[u32; 2]>::as_slice).collect(),
        weights: vec![1000; 1000],
        unit: 1000,
        start: Vec::new(),
        budget: 1,
        edges: EdgePrice { region: (0..2000).collect(), ..EdgePrice::default() },
    };
    assert_eq!(packings(samples::random(2000, 0.0, 0), job.into(), Level::available()[0])[0].len(), 1000);
}

#[test]
fn of_equal_sets_a_packing_takes_those_that_leave_the_fewest_edges() {
    for seed in 0..20 {
        // Five groups of three sets. Those of a group share a vertex, so a packing has one of each.
        let lists: Vec<Vec<u32>> = (0..15).map(|set| vec![set / 3, 5 + 2 * set, 6 + 2 * set]).collect();
        let noise = samples::random(40, 0.5, seed);
        let is_edge = |a: u32, b: u32| {
            noise.has_edge(a as usize, b as usize) && !lists.iter().any(|set| set.contains(&a) && set.contains(&b))
        };
        let pairs: Vec<[u32; 2]> =
            (0..40).flat_map(|b| (0..b).map(move |a| [a, b])).filter(|&[a, b]| is_edge(a, b)).collect();
        let edges_left = |chosen: &[u32]| {
            let is_left = |vertex: &u32| chosen.iter().all(|&set| !lists[set as usize].contains(vertex));
            pairs.iter().filter(|pair| pair.iter().all(is_left)).count()
        };
        let choices =
            (0..243).map(|code| (0..5).map(|group| 3 * group + code / 3_u32.pow(group) % 3).collect::<Vec<_>>());
        let fewest = choices.map(|chosen| edges_left(&chosen)).min();
        let edges = EdgePrice { price: 30.0, region: (0..40).collect(), density: 0.5, left: 25.0, follows: true };
        let sets: Sets = lists.iter().map(Vec::as_slice).collect();
        let job = Packing { sets, weights: vec![2000; 15], unit: 1000, start: Vec::new(), budget: 1_500_000, edges };
        let graph = samples::from_rule(40, |a, b| is_edge(a as u32, b as u32));
        let chosen = packings(graph, job.into(), Level::available()[0]).pop().unwrap();
        assert_eq!((chosen.len(), Some(edges_left(&chosen))), (5, fewest), "seed {seed}");
    }
}

#[test]
fn a_harvest_is_over_once_it_has_nearly_every_set() {
    for total in [3, 40, 2000] {
        let (mut random, mut novelty, mut seen) = (Random::new(4, 0), Novelty::new(100, 0), BTreeSet::new());
        let mut finds = 0;
        while !novelty.is_exhausted {
            novelty.count(1, usize::from(seen.insert(random.below(total))), false);
            finds += 1;
        }
        assert!(10 * seen.len() >= 9 * total && finds <= 30 + 8 * total, "{} of {total} in {finds} finds", seen.len());
    }
}

#[test]
fn a_revision_gives_a_large_set_up_for_several_smaller_ones() {
    // Each vertex of the large set is the only way to a set of five.
    let (large, apart): (Vec<u32>, Vec<u32>) = ((0..6).collect(), (30..35).collect());
    let smaller: Vec<Vec<u32>> = (0..6).map(|v| [v].into_iter().chain(6 + 4 * v..10 + 4 * v).collect()).collect();
    let all: Vec<&Vec<u32>> = smaller.iter().chain([&large, &apart]).collect();
    let joined = |a: usize, b: usize| !all.iter().any(|set| set.contains(&(a as u32)) && set.contains(&(b as u32)));
    for (revisions, expected) in [(0, vec![5, 6]), (30, vec![5; 7])] {
        let mut state = ExtractionState::new(Arc::new(samples::from_rule(35, joined)), 100, 1);
        all.iter().for_each(|set| assert!(state.store(set)));
        (state.taken, state.revisions) = (vec![large.clone()], revisions);
        let (mut stage, mut random) = (Stage::new(&mut state, 6, 1 << 30), Random::new(1, 0));
        while stage.harvest(&mut state, 1, &mut random).is_some() {
            stage.count(&SetBatch { size: 5, finds: 1, ..SetBatch::default() }, 0, &state);
            stage.end_job(1);
            let job: Arc<Packing> = stage.pack(&state, 1).job.get().unwrap();
            let small = (0..job.sets.len() as u32).filter(|&set| job.sets.get(set as usize).len() == 5);
            stage.offer(&small.collect::<Vec<_>>(), &mut state);
        }
        let mut sizes: Vec<usize> = state.taken.iter().map(Vec::len).collect();
        sizes.sort_unstable();
        assert_eq!(sizes, expected);
    }
}

#[test]
fn prices_stay_in_range_on_tiny_empty_and_nearly_complete_graphs() {
    for (order, density) in (2..40).flat_map(|order| [0.0, 0.05, 0.5, 0.9, 0.99].map(|density| (order, density))) {
        let mut state = ExtractionState::new(Arc::new(samples::random(order, density, 1)), 1000, 1);
        state.sparsity = 100.0;
        (0..order as u32).flat_map(|b| (0..b).map(move |a| [a, b])).for_each(|pair| _ = state.store(&pair));
        let mut stage = Stage::new(&mut state, 3, 1 << 30);
        stage.harvest(&mut state, 1, &mut Random::new(1, 0));
        let job: Arc<Packing> = stage.pack(&state, 1).job.get().unwrap();
        assert!((0.0..1e3).contains(&job.edges.price), "{order} vertices, density {density}");
        assert!(job.weights.iter().chain([&job.unit]).all(|weight| (1..10_000).contains(weight)));
    }
}

#[test]
fn the_pool_is_bounded_and_keeps_what_still_fits() {
    let mut pool = SetPool::new(10);
    let admitted = (0..50).filter(|&first| pool.insert(&[first / 2, 100], || true)).count();
    assert_eq!((admitted, pool.len(), pool.is_full(2)), (10, 10, true));
    pool.make_room(&BitSet::of(101, &[3, 4, 100]), 3);
    assert!(pool.down_to(1).eq([[3, 100], [4, 100]]));
    assert!(pool.insert(&[0, 100], || true), "a set that was cleared may come again");
}

#[test]
fn the_estimate_is_near_the_published_colors_of_random_graphs() {
    let published =
        [(250, 0.5, 28), (500, 0.5, 48), (1000, 0.5, 83), (250, 0.9, 72), (500, 0.9, 126), (1000, 0.9, 223)];
    for (vertices, density, colors) in published {
        let estimate = Estimate { work: 300_000_000_000 }.colors(f64::from(vertices), density);
        assert!(
            (estimate / f64::from(colors) - 1.0).abs() < 0.03,
            "{vertices} vertices, density {density}: {estimate}"
        );
    }
}

#[test]
fn the_sets_of_five_pay_on_a_large_dense_graph_whatever_the_time() {
    let mut state = ExtractionState::new(Arc::new(samples::random(1700, 0.9, 1)), 1, 1);
    for seconds in [1, 100, 10_000] {
        state.estimate.work = seconds * 1_000_000_000;
        assert!(state.pays(5, None) && !state.pays(3, None), "{seconds}");
    }
}

#[test]
fn a_large_job_gets_a_planted_packing_that_covers_every_vertex() {
    let (mut random, mut vertices) = (Random::new(3, 0), Vec::from_iter(0..1200));
    let mut sets = Sets::default();
    for round in 0..1500 {
        random.shuffle(&mut vertices);
        vertices.chunks(6).take(if round == 700 { 200 } else { 1 }).for_each(|set| sets.push(set));
    }
    let edges = EdgePrice { region: (0..1200).collect(), follows: true, ..EdgePrice::default() };
    let job = Packing { weights: vec![1000; sets.len()], sets, unit: 1000, start: vec![0], budget: 30_000_000, edges };
    let graph = Arc::new(samples::random(1200, 0.0, 0));
    assert!(belief_packer::suits(&job, &graph));
    let mut turn = Turn::new(job.budget, u64::MAX);
    start_packer(graph, job.into(), Setup::alone(Level::available()[0], 1, &Params::default())).advance(&mut turn);
    let Some((_, Report::Message(message))) = turn.reports.pop() else { panic!("it has not reported") };
    assert_eq!(BTreeSet::from_iter(message.get::<Packed>().unwrap().0.clone()), (700..900).collect());
}
