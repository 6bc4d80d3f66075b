//! The annealing's bookkeeping against recomputation. `tests/problems.rs` holds the strategies against brute force.

use super::annealing::Annealing;
use super::partition::{self, UNCOLORED};
use super::*;
use crate::contract::Turn;
use crate::graph::samples;
use crate::simd::{Level, dispatch};
use crate::util::Random;

fn goals() -> impl Iterator<Item = Goal> {
    let graphs = [(1, 0.5), (12, 0.3), (70, 0.05), (70, 0.9), (530, 0.1)]
        .map(|(order, density)| Arc::new(samples::random(order, density, 1)));
    graphs.into_iter().flat_map(|graph| {
        [Objective::Sum, Objective::Cliques].map(|objective| Goal { objective, graph: graph.clone() })
    })
}

/// Makes steps with these allowances, and returns the score and the number of uncolored vertices after each.
fn anneal(goal: &Goal, level: Level, allowances: &[i32]) -> Vec<(i64, usize)> {
    let (start, mut random) = (greedy::color(&goal.graph), Random::new(1, 0));
    let mut annealing = Annealing::new(level, goal, &start, 0.3, 1, &mut Turn::new(1, 1));
    let step = |_| {
        let (draw, allowance) = (random.bits(), random.pick(allowances));
        dispatch!(level, |simd| annealing.step(simd, goal.graph.matrix(), draw, allowance, &mut random));
        let (partition, coloring) = (&annealing.partition, partition::completed(&annealing.partition.class_of));
        assert!(coloring::is_valid(&goal.graph, &coloring));
        assert_eq!(Score::from(partition.score()), goal.objective.score(&coloring));
        (partition.score(), partition.class_of.iter().filter(|&&class| class == UNCOLORED).count())
    };
    (0..1500).map(step).collect()
}

#[test]
fn annealing_keeps_a_valid_coloring_and_its_score_alike_on_every_level() {
    for goal in goals() {
        let runs: Vec<_> = Level::available().into_iter().map(|level| anneal(&goal, level, &[0, 2, 100])).collect();
        assert!(runs.windows(2).all(|pair| pair[0] == pair[1]));
    }
}

#[test]
fn without_an_allowance_no_move_loses() {
    for goal in goals() {
        let run = anneal(&goal, Level::available()[0], &[0]);
        assert!(run.windows(2).all(|pair| pair[0].0 <= pair[1].0), "{:?}", goal.objective);
    }
}

#[test]
fn revisions_of_a_far_better_given_solution_take_turns_with_growing_rounds() {
    // The sizes of eight fresh rounds, and the work between them, where every round reaches -1000 in a hurry.
    let run = |given| {
        let elite = |score| crate::contract::Elite::new(vec![0], score, 0);
        let (mut schedule, mut random) = (schedule::RoundSchedule::new(Some(elite(given))), Random::new(1, 0));
        let (mut fresh, mut others) = (Vec::new(), 0);
        while fresh.len() < 8 {
            schedule.advance(1000, true, None, &mut random);
            let size = schedule.round.size;
            if schedule.is_growing() {
                fresh.push(size)
            } else {
                others += size
            }
            schedule.spend(size, true);
            schedule.conclude(elite(-1000), 0.0, &mut random);
        }
        (fresh, others)
    };
    let ((alone, none), (beside, others)) = (run(-1100), run(-900));
    assert!(alone.windows(2).all(|pair| pair[1] == 3 * pair[0]));
    assert_eq!((&alone, none), (&beside, 0));
    assert!((1.0..1.1).contains(&(others as f64 / alone[..7].iter().sum::<u64>() as f64)));
}

#[test]
fn a_fusion_is_the_best_coloring_that_brute_force_mixes_from_the_parents() {
    let mut random = Random::new(3, 0);
    for seed in 0..200 {
        let graph = samples::random(11, 0.15 + 0.1 * (seed % 4) as f64, seed);
        let [first, second] = [(); 2].map(|()| {
            let mut order: Vec<usize> = (0..11).collect();
            random.shuffle(&mut order);
            greedy::first_fit(&graph, order)
        });
        let mix = |mask: u32| (0..11).map(|v| [&first, &second][(mask >> v & 1) as usize][v]).collect::<Vec<u32>>();
        let rank = |child: &Vec<u32>| {
            (child.iter().sum::<u32>(), child.iter().zip(&first).filter(|(own, first)| own != first).count())
        };
        let best = (0..1 << 11).map(mix).filter(|child| coloring::is_valid(&graph, child)).min_by_key(rank);
        assert_eq!(Some(fusion::fuse(graph.lists(), &first, &second).0), best, "seed {seed}");
    }
}

#[test]
fn a_class_is_assigned_to_the_cliques_as_well_as_brute_force_can() {
    /// The most that these vertices add, where each joins one of the cliques or none.
    fn best_gain(graph: &Adjacency, vertices: &[u32], cliques: &[Vec<u32>]) -> i128 {
        let Some((&vertex, rest)) = vertices.split_first() else { return 0 };
        let admits = |&place: &usize| cliques[place].iter().all(|&own| graph.has_edge(own as usize, vertex as usize));
        let join = |place: usize| {
            let others = [&cliques[..place], &cliques[place + 1..]].concat();
            cliques[place].len() as i128 + best_gain(graph, rest, &others)
        };
        1 + (0..cliques.len()).filter(admits).map(join).fold(best_gain(graph, rest, cliques), i128::max)
    }
    let mut random = Random::new(2, 0);
    for seed in 0..60 {
        let graph = samples::random(16, 0.2 + 0.1 * (seed % 5) as f64, seed);
        let (classes, mut cliques) = (coloring::classes(&greedy::color(&graph)), matching::Cliques::new(16));
        classes.iter().for_each(|class| _ = cliques.reassign(graph.lists(), class, &mut random));
        for class in &classes {
            let mut rest = coloring::classes(&cliques.clique_of);
            rest.iter_mut().for_each(|clique| clique.retain(|vertex| !class.contains(vertex)));
            rest.retain(|clique| !clique.is_empty());
            let before: usize = rest.iter().map(|clique| clique.len() * (clique.len() + 1) / 2).sum();
            cliques.reassign(graph.lists(), class, &mut random);
            assert!(coloring::is_valid(&graph.complement(), &cliques.clique_of));
            assert_eq!(cliques.bound, Objective::Cliques.score(&cliques.clique_of));
            assert_eq!(cliques.bound, before as i128 + best_gain(&graph, class, &rest), "seed {seed}");
        }
    }
}

#[test]
fn the_scores_are_those_of_the_thesis() {
    // Figure 7.1 has three classes of three, and figure 7.2 moves a vertex from a pair to a clique of three.
    assert_eq!(Objective::Sum.score(&[2, 0, 1, 1, 0, 2, 2, 1, 0]), -18);
    assert_eq!(Objective::Sum.score(&[3, 0, 3, 3]), -5);
    assert_eq!(Objective::Cliques.score(&[0, 0, 0, 0, 1]) - Objective::Cliques.score(&[0, 0, 0, 1, 1]), 2);
}
