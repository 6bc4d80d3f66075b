//! The exact searches against brute force, alone and shared among workers that cannot be relied on.

use super::*;
use engine::problems::clique::{Core, SparseLimits};

fn weights(order: usize, seed: u64) -> Vec<Score> {
    let mut random = Random::new(seed, 1);
    let mut weight = |_| match seed % 4 {
        0 | 1 => 1,
        2 => 1 + random.below(5) as Score,
        _ => 1 + (Score::from(random.bits()) >> random.below(40)),
    };
    (0..order).map(&mut weight).collect()
}

/// With these, graphs that brute force can solve take the paths of the very large ones.
const SMALL_LIMITS: SparseLimits = SparseLimits { complemented: 12, largest_root: 4 };

fn heaviest_cliques(graph: &Adjacency, weights: &[Score]) -> ReducedInstance {
    ReducedInstance::Conflicts(Core::of(graph, Some(weights), &[]).problem)
}

fn assert_proves(instance: &ReducedInstance, optimum: Score, workers: usize, faults: FaultModel) {
    let (record, stopped_by) = Trial::new(instance, &["exact"], workers).simulate(faults);
    assert_eq!(
        (record.best.score, record.bound, stopped_by),
        (optimum, optimum, StoppedBy::Optimal),
        "{}",
        faults.seed
    );
}

#[test]
fn the_clique_search_agrees_with_brute_force() {
    for seed in 0..2400 {
        let (order, density) =
            [(12, 0.5), (20, 0.9), (28, 0.8), (40, 0.6), (70, 0.4), (128, 0.2), (100, 0.025)][seed as usize % 7];
        let (graph, weights) = (samples::random(order - seed as usize % 3, density, seed), weights(order, seed));
        let weights = &weights[..graph.order()];
        let optimum = samples::heaviest_set(&graph.complement(), weights);
        assert_proves(&heaviest_cliques(&graph, weights), optimum, 1, FaultModel { seed, ..FaultModel::default() });
    }
}

/// These are the two kinds of graph that the search treats apart.
#[test]
fn few_conflicts_and_a_hidden_partition_give_what_the_search_with_weights_gives() {
    for seed in 0..16 {
        let mut random = Random::new(seed, 3);
        let groups = Vec::from_iter((0..130).map(|_| random.below(10)));
        let conflicts = match seed % 2 {
            0 => samples::from_rule(130, |a, b| a / 3 == b / 3 || random.chance(0.015)),
            _ => samples::from_rule(130, |a, b| groups[a] == groups[b] || random.chance(0.45)),
        };
        // A vertex without conflicts and of another weight takes it down the other path.
        let with_extra = Arc::new(samples::from_rule(131, |a, b| b < 130 && conflicts.has_edge(a, b)));
        let weighted = CliqueProblem::numbered(with_extra, Some(&[vec![1; 130], vec![2]].concat())).0;
        let record = Trial::new(&ReducedInstance::Conflicts(weighted), &["exact"], 1).simulate(FaultModel::default()).0;
        assert_proves(&cliques_of(&conflicts.complement()), record.bound - 2, 3, FaultModel { seed, ..UNRELIABLE });
    }
}

#[test]
fn a_sparse_graph_of_which_the_heuristics_get_only_a_part_keeps_a_true_bound_and_is_proved() {
    let mut parts = 0;
    for seed in 0..300 {
        // A few dense spots leave several cores for the search to tell apart.
        let (background, mut random) = (samples::random(120, 0.008, seed), Random::new(seed, 2));
        let graph =
            samples::from_rule(120, |a, b| background.has_edge(a, b) || b < 36 && a / 9 == b / 9 && random.chance(0.7));
        let weights = weights(120, seed);
        let optimum = samples::heaviest_set(&graph.complement(), &weights);
        let problem = Core::within(SMALL_LIMITS, &graph, (seed % 4 > 0).then_some(&weights), &[]).problem;
        parts += usize::from(problem.conflicts.order() < problem.order());
        let instance = ReducedInstance::Conflicts(problem);
        assert_proves(&instance, optimum, 1 + seed as usize % 3, FaultModel { seed, ..UNRELIABLE });
        let mut trial = Trial::new(&instance, &[], 1);
        trial.settings.opening = trial.problem.opening(&[], Interrupt::default());
        let (record, stopped_by) = trial.simulate(FaultModel::default());
        assert_eq!((record.best.score, record.bound, stopped_by), (optimum, optimum, StoppedBy::Optimal), "{seed}");
    }
    assert!(parts > 100, "{parts}");
}

#[test]
fn the_clique_search_finds_a_planted_clique_in_frames_of_every_width_and_in_wide_nodes() {
    for (order, density) in [(200, 0.6), (400, 0.4), (900, 0.2), (1500, 0.1), (4200, 0.04), (9000, 0.005)] {
        let graph = Generator::new(order, 1).planted_clique(density, 20).unwrap().0;
        assert_proves(&ReducedInstance::Conflicts(Core::of(&graph, None, &[]).problem), 20, 3, UNRELIABLE);
    }
}

#[test]
fn the_coloring_search_agrees_with_brute_force() {
    for seed in 0..2000 {
        let (order, density) = [(9, 0.7), (13, 0.5), (16, 0.4), (20, 0.25), (24, 0.15)][seed as usize % 5];
        let graph = samples::random(order, density, seed);
        let optimum = -(samples::fewest_colors(&graph) as Score);
        assert_proves(&colors_of(graph), optimum, 1, FaultModel { seed, ..FaultModel::default() });
    }
}

#[test]
fn the_search_with_restarts_proves_the_same_number_of_colors_as_brute_force() {
    for seed in 0..60 {
        let graph = samples::random(22, 0.3 + 0.1 * (seed % 3) as f64, seed);
        let optimum = -(samples::fewest_colors(&graph) as Score);
        let (record, _) = Trial::new(&colors_of(graph), &["backtrack"], 1).simulate(FaultModel::default());
        assert_eq!((record.best.score, record.bound), (optimum, optimum), "{seed}");
    }
}

/// Inputs whose trees take many turns, each with an optimum that no search here has found.
fn large_trees() -> Vec<(ReducedInstance, Score)> {
    // A clique of a join has a best one of each part.
    let joined = |seed: u64| {
        let (parts, weights) = ([0, 1, 2].map(|part| samples::random(32, 0.7, 3 * seed + part)), weights(96, seed));
        let graph = samples::from_rule(96, |a, b| a / 32 != b / 32 || parts[a / 32].has_edge(a % 32, b % 32));
        let best =
            parts.iter().zip(weights.chunks(32)).map(|(part, own)| samples::heaviest_set(&part.complement(), own));
        (heaviest_cliques(&graph, &weights), best.sum())
    };
    // Queens need seven colors on boards of six and of seven, and each step of Mycielski's construction adds a color.
    let queens = |side: usize| {
        samples::from_rule(side * side, |a, b| {
            let (rows, columns) = (b / side - a / side, (a % side).abs_diff(b % side));
            rows == 0 || columns == 0 || rows == columns
        })
    };
    let mycielski = |graph: Adjacency| {
        let order = graph.order();
        samples::from_rule(2 * order + 1, |a, b| {
            if b == 2 * order { a >= order } else { a < order && graph.has_edge(a, b % order) }
        })
    };
    let colorings = [(queens(6), -7), (queens(7), -7), (mycielski(mycielski(samples::random(5, 1.0, 1))), -7)];
    [0, 1, 2, 6].map(joined).into_iter().chain(colorings.map(|(graph, optimum)| (colors_of(graph), optimum))).collect()
}

#[test]
fn a_tree_that_is_shared_among_workers_is_proved_though_messages_repeat_and_workers_die() {
    for (seed, (instance, optimum)) in (0..42).zip(large_trees().iter().cycle()) {
        let death = if seed % 6 == 0 { 0.02 } else { 0.0 };
        assert_proves(instance, *optimum, 2 + seed as usize % 9, FaultModel { seed, death, ..UNRELIABLE });
    }
}

#[test]
fn a_lost_subtree_or_solution_never_gives_a_false_proof() {
    let mut ends = Vec::new();
    for (seed, (instance, optimum)) in (0..70).zip(large_trees().iter().cycle()) {
        let mut trial = Trial::new(instance, &["exact"], 2 + seed as usize % 4);
        trial.settings.time_limit = Some(Duration::from_millis(60));
        let (record, stopped_by) =
            trial.simulate(FaultModel { seed, delay: 3, loss: 0.05, death: 0.001, ..UNRELIABLE });
        assert!(record.best.score <= *optimum && record.bound >= *optimum, "{seed}");
        ends.push(stopped_by);
    }
    assert!(
        ends.contains(&StoppedBy::Optimal) && ends.contains(&StoppedBy::Time),
        "some losses matter and some do not"
    );
}

#[test]
fn the_portfolio_gives_a_proof_most_of_the_effort_only_if_it_is_in_reach() {
    let share = |order| {
        let mut trial = Trial::new(&cliques_of(&samples::random(order, 0.7, 1)), &[], 2);
        trial.settings.time_limit = Some(Duration::from_millis(400));
        let (record, stopped_by) = trial.simulate(FaultModel::default());
        let exact = names(trial.problem.strategies()).position(|name| name == "exact").unwrap();
        let total: u64 = record.tallies.iter().map(|tally| tally.work).sum();
        (record.tallies[exact].work as f64 / total as f64, stopped_by)
    };
    assert!(matches!(share(240), (0.8.., StoppedBy::Optimal)), "{:?}", share(240));
    assert!(matches!(share(700), (..0.03, StoppedBy::Time)), "{:?}", share(700));
}
