//! The bounds for colorings against brute force, an independent linear program, and graphs whose colors are known.

use super::*;

/// A run from the bound 1.
fn trial(graph: &Adjacency, strategy: &str, workers: usize) -> Trial {
    let mut trial =
        Trial::new(&colors_of(graph.induced(&Vec::from_iter(0..graph.order() as u32))), &[strategy], workers);
    trial.settings.opening.bound = -1;
    trial
}

/// Sparse ones have few triangles, so that a clique says little.
pub(super) fn small_graph(seed: u64) -> Adjacency {
    let mut random = Random::new(seed, 7);
    samples::random(2 + random.below(11), 0.15 + 0.75 * random.fraction(), seed)
}

/// The graph of Mycielski that needs so many colors and has no triangle, in a random order.
pub(super) fn mycielski(colors: usize, seed: u64) -> Adjacency {
    let (mut order, mut edges) = (2, vec![(0, 1)]);
    for _ in 2..colors {
        let to_shadows = Vec::from_iter(edges.iter().flat_map(|&(a, b)| [(a, order + b), (b, order + a)]));
        edges.extend(to_shadows.into_iter().chain((order..2 * order).map(|shadow| (shadow, 2 * order))));
        order = 2 * order + 1;
    }
    let (edges, mut places) = (std::collections::HashSet::<_>::from_iter(edges), Vec::from_iter(0..order as u32));
    Random::new(seed, 0).shuffle(&mut places);
    samples::from_rule(order, |a, b| edges.contains(&(a, b))).induced(&places)
}

fn queens(side: usize) -> Adjacency {
    samples::from_rule(side * side, |a, b| {
        let (across, down) = ((a % side).abs_diff(b % side), (a / side).abs_diff(b / side));
        across == 0 || down == 0 || across == down
    })
}

/// The most that the vertices can weigh if no independent set weighs over 1, by the simplex method with Bland's rule.
fn fractional_chromatic_number(graph: &Adjacency) -> f64 {
    let (order, mut rows) = (graph.order(), vec![0_u32; graph.order()]);
    graph.for_edges(|a, b| (rows[a], rows[b]) = (rows[a] | 1 << b, rows[b] | 1 << a));
    let is_maximal = |&set: &u32| (0..order).all(|vertex| (set >> vertex & 1 == 1) == (rows[vertex] & set == 0));
    let row = |set: u32| (0..order).map(|vertex| f64::from(set >> vertex & 1)).chain([1.0]).collect();
    let mut table: Vec<Vec<f64>> = (0..1 << order).filter(is_maximal).map(row).collect();
    let (sets, mut outside) = (table.len(), Vec::from_iter(0..order));
    let mut inside = Vec::from_iter(order..order + sets);
    table.push([vec![-1.0; order], vec![0.0]].concat());
    while let Some(column) = (0..order).filter(|&at| table[sets][at] < -1e-9).min_by_key(|&at| outside[at]) {
        let ratio = |at: usize| ((table[at][order] / table[at][column] * 1e9).round() as i64, inside[at]);
        let line = (0..sets).filter(|&at| table[at][column] > 1e-9).min_by_key(|&at| ratio(at)).unwrap();
        let pivot = std::mem::replace(&mut table[line][column], 1.0);
        table[line].iter_mut().for_each(|entry| *entry /= pivot);
        let leaving = table[line].clone();
        for other in (0..=sets).filter(|&other| other != line) {
            let factor = std::mem::take(&mut table[other][column]);
            table[other].iter_mut().zip(&leaving).for_each(|(entry, own)| *entry -= factor * own);
        }
        std::mem::swap(&mut inside[line], &mut outside[column]);
    }
    table[sets][order]
}

#[test]
fn the_fractional_bound_is_that_of_the_linear_program_over_all_independent_sets() {
    let mut above_cliques = 0;
    for graph in (0..1000).map(small_graph) {
        let record =
            trial(&graph, "fractional", 1).with("fractional.branching", "off").simulate(FaultModel::default()).0;
        assert_eq!(-record.bound, (fractional_chromatic_number(&graph) - 1e-6).ceil() as Score);
        assert!(-record.bound <= samples::fewest_colors(&graph) as Score);
        above_cliques += usize::from(-record.bound > samples::largest_clique(&graph) as Score);
    }
    assert!(above_cliques > 10, "{above_cliques}");
}

#[test]
fn no_bound_passes_the_optimum_and_the_complete_searches_reach_it() {
    for seed in 0..2000 {
        let graph = small_graph(1000 + seed);
        let optimum = -(samples::fewest_colors(&graph) as Score);
        assert!(trial(&graph, "mycielski", 1).simulate(FaultModel::default()).0.bound >= optimum, "{seed}");
        if let Some(name) = ["sat", "fractional"].get(seed as usize % 4) {
            let (record, stopped_by) = trial(&graph, name, 1).simulate(FaultModel::default());
            assert_eq!((record.best.score, stopped_by), (optimum, StoppedBy::Optimal), "{name} {seed}");
        }
    }
}

/// On these the fractional bound is often a color short, and the tree has some depth.
#[test]
fn branching_on_columns_proves_what_backtracking_proves() {
    let random = (0..12).map(|seed| samples::random(34, [0.3, 0.5, 0.8][seed as usize % 3], seed));
    let mut by_branching = 0;
    for graph in random.chain([mycielski(4, 1), mycielski(5, 1), queens(6)]) {
        let [exact, own] = ["exact", "fractional"].map(|name| trial(&graph, name, 1).simulate(FaultModel::default()).0);
        assert_eq!((own.best.score, own.bound), (exact.best.score, exact.best.score));
        by_branching += usize::from(own.basis == Basis::Search);
    }
    assert!(by_branching >= 2, "{by_branching}");
}

#[test]
fn helpers_leave_the_fractional_bound_as_it_is_whatever_the_network_does() {
    let graph = samples::random(70, 0.5, 1);
    let bound = |workers, faults| {
        trial(&graph, "fractional", workers).with("fractional.branching", "off").simulate(faults).0.bound
    };
    let alone = bound(1, FaultModel::default());
    assert!(alone < trial(&graph, "fractional", 1).problem.opening(&[], Interrupt::default()).bound);
    (0..3).for_each(|seed| assert_eq!(bound(4, FaultModel { seed, ..UNRELIABLE }), alone));
    // The leader dies, and the first worker takes over.
    assert_eq!(bound(2, FaultModel { death: 1.0, ..UNRELIABLE }), alone);
}

#[test]
fn a_mycielski_graph_is_found_in_any_order() {
    for (colors, seed) in (3..=9).zip(0..) {
        let record = trial(&mycielski(colors, seed), "mycielski", 1).simulate(FaultModel::default()).0;
        assert_eq!((record.bound, record.basis.name()), (-(colors as Score), "mycielski"));
    }
}

#[test]
fn sat_needs_only_a_small_part_of_a_large_graph() {
    let core = mycielski(4, 1);
    let mut random = Random::new(1, 0);
    let is_joined = |a: usize, b: usize| {
        if b < core.order() { core.has_edge(a, b) } else { a == b / 2 || a + 1 == b && a > 20 && random.chance(0.1) }
    };
    let mut trial = trial(&samples::from_rule(1500, is_joined), "sat", 2);
    (trial.settings.cutoff, trial.settings.opening.bound) = (-3, -2);
    let (record, stopped_by) = trial.simulate(UNRELIABLE);
    assert!(matches!((stopped_by, record.basis), (StoppedBy::Infeasible, Basis::Sat(part)) if part.len() < 750));
}

#[test]
fn the_portfolio_proves_what_no_clique_shows_and_leaves_a_hopeless_bound_alone() {
    for (graph, colors) in [(mycielski(7, 2), 7), (queens(8), 9)] {
        let mut trial = Trial::new(&colors_of(graph), &[], 2);
        trial.settings.opening = trial.problem.opening(&[], Interrupt::default());
        let (record, stopped_by) = trial.simulate(UNRELIABLE);
        assert_eq!((record.best.score, stopped_by), (-colors, StoppedBy::Optimal));
    }
    let mut trial = Trial::new(&colors_of(samples::random(500, 0.2, 1)), &[], 1);
    (trial.settings.opening, trial.settings.time_limit) =
        (trial.problem.opening(&[], Interrupt::default()), Some(Duration::from_millis(400)));
    let (tallies, specs) = (trial.simulate(FaultModel::default()).0.tallies, trial.problem.strategies());
    let is_bound = |place: &usize| ["mycielski", "sat", "fractional"].contains(&specs[*place].name);
    let work: u64 = (0..specs.len()).filter(is_bound).map(|place| tallies[place].work).sum();
    assert!((1..60_000_000).contains(&work), "{work}");
}

#[test]
fn a_bound_beyond_the_clique_leaves_a_random_graph_to_the_memetic_searches() {
    let mut trial = Trial::new(&colors_of(samples::random(250, 0.5, 1)), &[], 1);
    let opening = Opening { bound: -26, basis: Basis::Checkpoint, ..trial.problem.opening(&[], Interrupt::default()) };
    (trial.settings.opening, trial.settings.time_limit) = (opening, Some(Duration::from_millis(200)));
    let (tallies, specs) = (trial.simulate(FaultModel::default()).0.tallies, trial.problem.strategies());
    let work = |name| tallies[specs.iter().position(|spec| spec.name == name).unwrap()].work;
    assert!(work("head") > 5 * work("weighting"), "{} {}", work("head"), work("weighting"));
}
