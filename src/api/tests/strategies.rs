//! Every strategy against brute force and planted answers.

use super::*;

/// The strategies for one of the small graphs: all for the first few, and then a third of them in turn.
fn share_of<T>(graph: usize, strategies: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    strategies.zip(graph..).filter(move |(_, turn)| graph < 12 || turn % 3 == 0).map(|(strategy, _)| strategy)
}

#[test]
fn every_clique_strategy_matches_brute_force() {
    let variants = [
        ("rls", "rls.degrees", "static"),
        ("rls", "rls.aspiration", "on"),
        ("dls", "dls.delay", "1"),
        ("hill-climb", "hill-climb.rule", "steepest"),
        ("permutation", "permutation.decoder", "vmtg"),
        ("permutation", "permutation.decoder", "cag"),
    ];
    for (number, graph) in samples::small_graphs().enumerate() {
        let (instance, optimum) = (cliques_of(&graph), samples::largest_clique(&graph) as Score);
        let plain = names(engine::problems::clique::strategies())
            .filter(|&name| name != "ulsa")
            .map(|name| (name, Trial::new(&instance, &[name], 1)));
        let varied = variants.map(|(name, param, value)| (name, Trial::new(&instance, &[name], 1).with(param, value)));
        for (name, trial) in share_of(number, plain.chain(varied)) {
            let mut trial = trial.aiming_at(optimum);
            let (record, stopped_by) = trial.simulate(FaultModel::default());
            assert!(record.best.score == optimum || name == "greedy" && stopped_by == StoppedBy::Finished, "{name}");
            // It must also bear searching on when there is nothing left to find.
            (trial.settings.target, trial.settings.max_steps) = (None, Some(300));
            assert!(graph.order() == 0 || trial.simulate(FaultModel::default()).0.best.score <= optimum, "{name}");
        }
    }
}

#[test]
fn every_coloring_strategy_matches_brute_force() {
    for (number, graph) in samples::small_graphs().enumerate() {
        let (cliques, optimum) = (samples::largest_clique(&graph) as Score, -(samples::fewest_colors(&graph) as Score));
        let instance = colors_of(graph);
        let searches = names(engine::problems::color::strategies())
            .filter(|name| !["kempe", "penalty", "mycielski", "fractional"].contains(name));
        for name in share_of(number, searches) {
            let mut trial = Trial::new(&instance, &[name], 1).aiming_at(optimum);
            // A best coloring need not keep any symmetry, nor be flat.
            if !["clique-bound", "symmetric", "flat-classes"].contains(&name) {
                let (record, stopped_by) = trial.simulate(FaultModel::default());
                assert!(
                    record.best.score == optimum
                        || ["dsatur", "rlf", "propagate"].contains(&name) && stopped_by == StoppedBy::Finished,
                    "{name}"
                );
            }
            let steps = match name {
                "backtrack" | "exact" => 500_000,
                // Their steps are the moves that they take, and a tiny graph has few.
                "annealcol" | "symmetric" => 50,
                _ => 2000,
            };
            (trial.settings.target, trial.settings.max_steps) = (None, Some(steps));
            if cliques > 1 {
                trial.settings.opening.bound = -1;
                let (record, stopped_by) = trial.simulate(FaultModel::default());
                assert!(record.bound >= optimum && record.best.score <= optimum, "{name}");
                assert!(!["backtrack", "exact"].contains(&name) || stopped_by == StoppedBy::Optimal);
                assert!(name != "clique-bound" || record.bound == -cliques);
            }
        }
    }
}

#[test]
fn every_clique_search_finds_a_planted_clique_and_uses_other_workers_elites() {
    let instance = cliques_of(&Generator::new(120, 1).planted_clique(0.5, 16).unwrap().0);
    let without_elites = ["greedy", "exact", "ulsa", "regions", "core", "branch-reduce"];
    for name in names(engine::problems::clique::strategies()).filter(|name| !without_elites.contains(name)) {
        let mut trial = Trial::new(&instance, &[name, "mnts"], 2);
        let mut tallies = [10, 40, 150, 150, 150, 150].into_iter().zip(0..).map(|(milliseconds, seed)| {
            trial.settings.time_limit = Some(Duration::from_millis(milliseconds));
            trial.simulate(FaultModel { seed, ..UNRELIABLE }).0.tallies.swap_remove(trial.settings.chosen[0])
        });
        // These two take an elite only if it beats their own set.
        let is_choosy = ["numvc", "ils"].contains(&name);
        assert!(
            tallies.any(|tally| if is_choosy { tally.elites_received } else { tally.remote_elites_used } > 0),
            "{name}"
        );
        assert_eq!(Trial::new(&instance, &[name], 3).aiming_at(16).simulate(UNRELIABLE).1, StoppedBy::Target, "{name}");
    }
}

#[test]
fn a_constraint_problem_gets_its_planted_solution_and_the_bound_that_proves_it() {
    for seed in 0..3 {
        let instance = cliques_of(&samples::constraints(30, 15, seed).0.complement());
        let trial = Trial::new(&instance, &["ulsa"], 2).aiming_at(30);
        assert_eq!(
            (trial.simulate(UNRELIABLE).1, trial.problem.opening(&[], Interrupt::default()).bound),
            (StoppedBy::Target, 30)
        );
    }
    let trial = Trial::new(&cliques_of(&samples::random(100, 0.5, 1)), &["ulsa"], 1);
    assert!(trial.problem.refusal(trial.settings.chosen[0]).unwrap().contains("groups"));
}

#[test]
fn the_relatives_use_other_workers_elites() {
    let [weighted, distances, sums] = relatives();
    for (instance, name) in
        [(&weighted, "memetic"), (&distances, "mamep"), (&sums, "sum-memetic"), (&sums, "clique-partition")]
    {
        let mut trial = Trial::new(instance, &[name], 2);
        trial.settings.time_limit = Some(Duration::from_millis(100));
        let trial = if name == "mamep" { trial.with("mamep.depth", "500") } else { trial };
        assert!(trial.simulate(UNRELIABLE).0.tallies[trial.settings.chosen[0]].remote_elites_used > 0, "{name}");
    }
}

#[test]
fn extraction_finds_the_sum_and_the_bound_of_a_planted_partition_whatever_the_network_does() {
    let planted = Generator::new(500, 1).planted_coloring(0.5, 25).unwrap().0;
    let (cliques, classes) =
        (ReducedInstance::Sums(Arc::new(planted.complement())), ReducedInstance::Sums(Arc::new(planted)));
    for seed in 1..3 {
        let faults = FaultModel { seed, death: if seed == 2 { 0.01 } else { 0.0 }, ..UNRELIABLE };
        assert_eq!(
            Trial::new(&classes, &["exscol"], 3).aiming_at(-20 * 25 * 26 / 2).simulate(faults).1,
            StoppedBy::Target
        );
        let mut trial = Trial::new(&cliques, &["exclique"], 3);
        trial.settings.time_limit = Some(Duration::from_millis(400));
        assert_eq!(trial.simulate(faults).0.bound, -25 * 20 * 21 / 2);
    }
}

#[test]
fn the_coloring_searches_find_a_planted_coloring() {
    let instance = planted_coloring(150, 10);
    let weighted = ["weighting", "edge-weighting", "conflict-optimizer"];
    for name in
        ["head", "head-anneal", "macol", "tabucol", "partialcol", "annealcol", "impasse"].into_iter().chain(weighted)
    {
        assert_eq!(
            Trial::new(&instance, &[name], 3).aiming_at(-10).simulate(UNRELIABLE).1,
            StoppedBy::Target,
            "{name}"
        );
    }
}

/// A vertex gives two of four places different symbols out of seven, and a class is a row that fills all four. The rows
/// `a + b x` modulo 7, for `b` from 1, are a coloring with 42 classes.
fn shuffled_design() -> Adjacency {
    let pairs = |count: usize| (0..count).flat_map(move |a| (0..count).map(move |b| (a, b))).filter(|(a, b)| a != b);
    let places = pairs(4).filter(|(x, y)| x < y);
    let mut vertices: Vec<_> = places.flat_map(|(x, y)| pairs(7).map(move |(a, b)| [(x, a), (y, b)])).collect();
    Random::new(1, 0).shuffle(&mut vertices);
    let clash = |a: &(usize, usize), b: &(usize, usize)| (a.0 == b.0) != (a.1 == b.1);
    samples::from_rule(vertices.len(), |a, b| vertices[a].iter().any(|a| vertices[b].iter().any(|b| clash(a, b))))
}

#[test]
fn a_symmetry_leads_to_a_design_that_plain_annealing_misses() {
    for (name, end) in [("symmetric", StoppedBy::Target), ("annealcol", StoppedBy::Time)] {
        let mut trial = Trial::new(&colors_of(shuffled_design()), &[name], 1).aiming_at(-42);
        trial.settings.time_limit = Some(Duration::from_millis(400));
        assert_eq!(trial.simulate(FaultModel::default()).1, end, "{name}");
    }
}

#[test]
fn the_symmetric_search_ends_where_there_is_no_rotation() {
    // No symmetry moves a ring of 7 and one of 14 in cycles that fit fewer than 7 colors.
    let ring_of = |vertex: usize| if vertex < 7 { 7 } else { 14 };
    let rings = samples::from_rule(21, |a, b| ring_of(a) == ring_of(b) && [1, ring_of(a) - 1].contains(&a.abs_diff(b)));
    for graph in [samples::random(100, 0.5, 1), rings] {
        let trial = Trial::new(&colors_of(graph), &["symmetric"], 2);
        assert_eq!(trial.simulate(FaultModel::default()).1, StoppedBy::Finished);
    }
}

#[test]
fn extraction_and_expansion_recover_a_planted_coloring_whatever_the_network_does() {
    let instance = planted_coloring(700, 35);
    for seed in 0..4 {
        let faults = FaultModel { seed, death: if seed == 3 { 0.01 } else { 0.0 }, ..UNRELIABLE };
        for name in ["extracol", "ie2col"] {
            assert_eq!(
                Trial::new(&instance, &[name], 4).aiming_at(-35).simulate(faults).1,
                StoppedBy::Target,
                "{name}"
            );
        }
    }
    let as_in_the_thesis =
        Trial::new(&instance, &["ie2col"], 2).with("extracol.residual", "200").with("extracol.colorer", "macol");
    assert_eq!(as_in_the_thesis.aiming_at(-35).simulate(UNRELIABLE).1, StoppedBy::Target);
}

#[test]
fn extraction_wins_its_trial_on_a_large_random_graph_even_over_a_slow_network() {
    let mut trial = Trial::new(&colors_of(samples::random(1100, 0.5, 1)), &[], 3);
    trial.settings.opening = trial.problem.opening(&[], Interrupt::default());
    trial.settings.time_limit = Some(Duration::from_millis(500));
    let tallies = trial.simulate(FaultModel { delay: 30, ..UNRELIABLE }).0.tallies;
    let busiest = (0..tallies.len()).max_by_key(|&strategy| tallies[strategy].work).unwrap();
    assert_eq!(trial.problem.strategies()[busiest].name, "ie2col");
}

#[test]
fn expansion_repairs_what_extraction_gets_wrong() {
    // A triangle with two leaves on each corner. Taking the leaves, which
    // are the only largest independent set, leaves a triangle and so needs a fourth color.
    let instance = colors_of(samples::from_rule(9, |a, b| b < 3 || a == b % 3 && a < 3));
    let by_size =
        |name| Trial::new(&instance, &[name], 2).with("extracol.residual", "0").with("extracol.sparsity", "0");
    let mut extraction = by_size("extracol");
    extraction.settings.time_limit = Some(Duration::from_millis(100));
    assert_eq!(extraction.simulate(UNRELIABLE).0.best.score, -4);
    for (order, step) in [("smallest", "1"), ("largest", "2"), ("random", "100")] {
        let trial = by_size("ie2col").with("ie2col.order", order).with("ie2col.step", step);
        assert_eq!(trial.aiming_at(-3).simulate(UNRELIABLE).1, StoppedBy::Target);
    }
}

#[test]
fn belief_finds_a_planted_coloring_of_a_dense_graph_and_refuses_a_sparse_one() {
    let instance = colors_of(Generator::new(300, 1).planted_coloring(0.9, 60).unwrap().0);
    assert_eq!(Trial::new(&instance, &["belief"], 2).aiming_at(-60).simulate(UNRELIABLE).1, StoppedBy::Target);
    let trial = Trial::new(&colors_of(samples::random(300, 0.2, 1)), &["belief"], 1);
    assert!(trial.problem.refusal(trial.settings.chosen[0]).unwrap().contains("too many"));
}

/// Half of the pairs between two classes are joined, and no vertex has more than 7 neighbors in a class of 12.
fn flat_graph(colors: usize, random: &mut Random) -> Adjacency {
    let mut vertices = Vec::from_iter(0..12 * colors);
    random.shuffle(&mut vertices);
    let mut edges = std::collections::HashSet::new();
    for (a, b) in (0..colors).flat_map(|b| (0..b).map(move |a| (a, b))) {
        let (mut pairs, mut counts) = (Vec::from_iter((0..144).map(|pair| [pair / 12, pair % 12])), [[0; 12]; 2]);
        random.shuffle(&mut pairs);
        let fits = |&[x, y]: &[usize; 2]| {
            let fits = counts[0][x] < 7 && counts[1][y] < 7;
            (counts[0][x], counts[1][y]) = (counts[0][x] + usize::from(fits), counts[1][y] + usize::from(fits));
            fits
        };
        let ends = |[x, y]: [usize; 2]| (vertices[12 * a + x], vertices[12 * b + y]);
        edges.extend(pairs.into_iter().filter(fits).take(72).map(ends));
    }
    samples::from_rule(12 * colors, |a, b| edges.contains(&(a, b)) || edges.contains(&(b, a)))
}

#[test]
fn a_flat_graph_gets_its_hidden_coloring_and_a_random_one_has_no_flat_class() {
    let instance = colors_of(flat_graph(45, &mut Random::new(1, 0)));
    for names in [&["flat-classes"][..], &[]] {
        assert_eq!(Trial::new(&instance, names, 2).aiming_at(-45).simulate(UNRELIABLE).1, StoppedBy::Target);
    }
    let trial = Trial::new(&colors_of(samples::random(300, 0.5, 1)), &["flat-classes"], 1);
    let (record, stopped_by) = trial.simulate(FaultModel::default());
    assert_eq!(
        (stopped_by, record.best.score),
        (StoppedBy::Finished, trial.problem.verify(&trial.settings.opening.solution).unwrap())
    );
}
