//! Weights, set packing, diversity and sum coloring against brute force, through the library.

use crate::{Distances, Graph, Input, Metric, Options, Outcome, Problem, Run, SetSystem, Solution, Value, verify};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Numbers to draw weights and distances from, in thousandths: zeros, equals, small, decimal, huge and mixed ones.
const KINDS: [&[i128]; 7] = [
    &[0],
    &[7000],
    &[0, 1000],
    &[1000, 2000, 3000, 50_000],
    &[1, 250, 333, 1500],
    &[(1 << 62) * 1000, ((1 << 62) + 1) * 1000, ((1 << 63) - 1) * 1000],
    &[0, 1000, (1 << 40) * 1000],
];

fn value(thousandths: i128) -> Value {
    format!("{thousandths}e-3").parse().unwrap()
}

fn draw(kind: usize, count: usize, random: &mut ChaCha8Rng) -> Vec<i128> {
    (0..count).map(|_| *KINDS[kind % KINDS.len()].choose(random).unwrap()).collect()
}

fn random_graph(order: usize, random: &mut ChaCha8Rng) -> Graph {
    let density = *[0.0, 0.2, 0.5, 0.8, 1.0].choose(random).unwrap();
    Graph::from_edges(order, pairs(&(0..order).collect::<Vec<_>>()).filter(|_| random.random_bool(density))).unwrap()
}

fn pairs(set: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    set.iter().enumerate().flat_map(|(place, &b)| set[..place].iter().map(move |&a| (a, b)))
}

fn subsets(order: usize) -> impl Iterator<Item = Vec<usize>> {
    (0..1_u32 << order).map(move |bits| (0..order).filter(|member| bits >> member & 1 == 1).collect())
}

fn members(outcome: &Outcome) -> &[usize] {
    let Solution::Vertices(members) = &outcome.solution else { panic!("expected a set") };
    members
}

fn options(strategy: &str, steps: u64) -> Options {
    let strategies = strategy.split_terminator(',').map(String::from).collect();
    Options {
        time_limit: None,
        max_steps: Some(steps),
        threads: Some(1),
        strategies,
        team_only: true,
        ..Options::default()
    }
}

/// Searches for the optimum, and checks that it is reached and that no bound passes it. Where the team has its
/// portfolio, the exact search for small inputs has to prove it too.
fn reach<'a>(problem: Problem, input: impl Into<Input<'a>>, mut options: Options, optimum: Value) -> Outcome {
    options.target = Some(optimum);
    let input = input.into();
    if options.strategies.is_empty() {
        let proved = Run::new(problem, input, &Options { team_only: false, ..options.clone() }).solve_if_small();
        assert_eq!(proved.unwrap().map(|proved| (proved.value, proved.optimal)), Some((optimum, true)), "{problem}");
    }
    let outcome = Run::new(problem, input, &options).solve().unwrap();
    assert_eq!(outcome.value, optimum, "{problem} by {:?}", options.strategies);
    assert!(if problem.is_minimized() { outcome.bound <= Some(optimum) } else { outcome.bound >= Some(optimum) });
    outcome
}

#[test]
fn weighted_cliques_independent_sets_and_covers_match_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..154 {
        let (order, complement) = (case % 11, case % 3 == 0);
        let weights = draw(case, order, &mut random);
        let graph = random_graph(order, &mut random).with_weights(weights.iter().copied().map(value)).unwrap();
        let weight = |set: &[usize]| value(set.iter().map(|&vertex| weights[vertex]).sum());
        let is_edge = |(a, b): (usize, usize)| graph.has_edge(a, b) != complement;
        let is_valid = |problem: Problem, set: &[usize]| match problem {
            Problem::Clique => pairs(set).all(is_edge),
            Problem::IndependentSet => !pairs(set).any(is_edge),
            _ => !pairs(&(0..order).filter(|vertex| !set.contains(vertex)).collect::<Vec<_>>()).any(is_edge),
        };
        for problem in [Problem::Clique, Problem::IndependentSet, Problem::VertexCover] {
            let values = subsets(order).filter(|set| is_valid(problem, set)).map(|set| weight(&set));
            let optimum = if problem.is_minimized() { values.min() } else { values.max() }.unwrap();
            for strategy in ["", "mnts", "memetic", "ils"] {
                let mut options = options(strategy, 2_000_000);
                options.complement = complement;
                let outcome = reach(problem, &graph, options.clone(), optimum);
                assert!(is_valid(problem, members(&outcome)) && weight(members(&outcome)) == optimum);
                (options.initial, options.max_steps) = (Some(outcome.solution), Some(200));
                assert_eq!(Run::new(problem, &graph, &options).solve().unwrap().value, optimum);
            }
        }
    }
}

#[test]
fn a_heavy_vertex_survives_the_reduction_of_a_sparse_graph() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for case in 0..70 {
        // Vertices without edges make it sparse, and one of them may be the heaviest clique.
        let (core, weights) = (random_graph(9, &mut random), draw(case, 100, &mut random));
        let edges = pairs(&[0, 1, 2, 3, 4, 5, 6, 7, 8]).filter(|&(a, b)| core.has_edge(a, b));
        let graph = Graph::from_edges(100, edges).unwrap().with_weights(weights.iter().copied().map(value)).unwrap();
        let cliques = subsets(9)
            .filter(|set| pairs(set).all(|(a, b)| core.has_edge(a, b)))
            .chain((9..100).map(|lone| vec![lone]));
        let optimum = cliques.map(|set| set.iter().map(|&vertex| weights[vertex]).sum()).max().unwrap();
        reach(Problem::Clique, &graph, options("", 2_000_000), value(optimum));
    }
}

#[test]
fn set_packing_matches_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    for case in 0..77 {
        let count = case % 11;
        let sets: Vec<Vec<String>> = (0..count)
            .map(|_| (0..random.random_range(0..4)).map(|_| format!("item {}", random.random_range(0..8))).collect())
            .collect();
        let weights = draw(case, count, &mut random);
        let system = SetSystem::new(&sets).unwrap().with_weights(weights.iter().copied().map(value)).unwrap();
        let is_packing =
            |chosen: &[usize]| pairs(chosen).all(|(a, b)| sets[a].iter().all(|item| !sets[b].contains(item)));
        for chosen in subsets(count.min(5)) {
            assert_eq!(is_packing(&chosen), verify(Problem::SetPacking, &system, &Solution::Vertices(chosen)).is_ok());
        }
        let optimum = subsets(count)
            .filter(|chosen| is_packing(chosen))
            .map(|chosen| chosen.iter().map(|&set| weights[set]).sum())
            .max();
        assert!(is_packing(members(&reach(
            Problem::SetPacking,
            &system,
            options("", 2_000_000),
            value(optimum.unwrap())
        ))));
    }
}

#[test]
fn diversity_matches_brute_force_for_every_size() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    for case in 0..70 {
        let count = case % 10;
        let signed =
            |distance: i128| if case % 3 == 0 && distance % 3 == 1 || case % 11 == 0 { -distance } else { distance };
        let matrix: Vec<i128> = draw(case, count * count, &mut random).into_iter().map(signed).collect();
        let distances = Distances::from_fn(count, |a, b| value(matrix[a * count + b])).unwrap();
        let total = |chosen: &[usize]| value(pairs(chosen).map(|(a, b)| matrix[a * count + b]).sum());
        for size in 0..=count {
            let optimum =
                subsets(count).filter(|chosen| chosen.len() == size).map(|chosen| total(&chosen)).max().unwrap();
            let outcome =
                reach(Problem::Diversity, &distances.clone().choosing(size).unwrap(), options("", 2_000_000), optimum);
            assert_eq!((members(&outcome).len(), total(members(&outcome))), (size, optimum));
            assert!(outcome.optimal || size > 2 && size < count);
        }
    }
}

#[test]
fn each_metric_follows_its_formula() {
    let points = [vec![3.0, 4.0, 0.0], vec![0.0, 4.0, 4.0], vec![-6.0, -8.0, 0.0]];
    let cosine = 1.0 - 16.0 / (5.0 * 32_f64.sqrt());
    for (metric, expected) in
        [(Metric::Euclidean, [5.0, 15.0]), (Metric::Manhattan, [7.0, 21.0]), (Metric::Cosine, [cosine, 2.0])]
    {
        let distances = Distances::from_points(&points, metric).unwrap();
        assert!(
            (1..3).all(|other| (distances.distance(0, other).as_f64() - expected[other - 1]).abs() < 1e-8),
            "{metric:?}"
        );
    }
    let long: [Vec<f64>; 2] = [vec![0.0; 25], vec![1.0; 25]];
    assert_eq!(Distances::from_points(&long, Metric::Euclidean).unwrap().distance(0, 1), 5.into());
}

/// The least sum, by trying every coloring.
fn least_sum(graph: &Graph, colors: &mut Vec<i64>, best: i64) -> i64 {
    let (vertex, sum) = (colors.len(), colors.iter().sum::<i64>());
    if vertex == graph.vertex_count() || sum + (graph.vertex_count() - vertex) as i64 >= best {
        return if vertex == graph.vertex_count() { sum.min(best) } else { best };
    }
    (1..=graph.vertex_count() as i64).fold(best, |best, color| {
        let fits = (0..vertex).all(|other| colors[other] != color || !graph.has_edge(vertex, other));
        colors.push(color);
        let best = if fits { least_sum(graph, colors, best) } else { best };
        colors.pop();
        best
    })
}

#[test]
fn sum_coloring_and_its_bound_match_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(5);
    // The least sum of this tree needs a third color.
    let tree = Graph::from_edges(8, [(0, 1), (0, 2), (0, 3), (0, 4), (1, 5), (1, 6), (1, 7)]).unwrap();
    assert_eq!(least_sum(&tree, &mut Vec::new(), i64::MAX), 11);
    for graph in (0..80).map(|case| random_graph(case % 10, &mut random)).chain([tree]) {
        let optimum = least_sum(&graph, &mut Vec::new(), i64::MAX);
        for strategy in ["", "sum-anneal", "peel", "sum-memetic", "kempe", "exscol"] {
            let mut options = options(strategy, 5_000_000);
            options.initial = Some(Solution::Classes((0..graph.vertex_count()).map(|vertex| vec![vertex]).collect()));
            let Solution::Classes(classes) = reach(Problem::SumColor, &graph, options, optimum.into()).solution else {
                panic!("expected classes")
            };
            assert!(classes.iter().all(|class| pairs(class).all(|(a, b)| !graph.has_edge(a, b))));
            assert_eq!(classes.iter().zip(1..).map(|(class, color)| class.len() as i64 * color).sum::<i64>(), optimum);
        }
        for strategy in ["", "clique-partition", "clique-matching", "exclique", "sum-greedy"] {
            let outcome = crate::sum_color(&graph, &options(strategy, 30_000)).unwrap();
            assert!(outcome.bound <= Some(optimum.into()) && outcome.value >= optimum.into(), "{strategy}");
        }
    }
}

#[test]
fn a_sum_that_meets_a_partition_into_cliques_is_optimal() {
    // Rooks on a board of 7 by 7 with shuffled squares: each row needs the colors 1 to 7, and a Latin square has no more.
    let square = |vertex: usize| (vertex * 19 % 49 / 7, vertex * 19 % 49 % 7);
    let attacks = |&(a, b): &(usize, usize)| square(a).0 == square(b).0 || square(a).1 == square(b).1;
    let rooks = Graph::from_edges(49, pairs(&(0..49).collect::<Vec<_>>()).filter(attacks)).unwrap();
    for strategy in ["", "exscol,exclique", "sum-anneal,clique-matching"] {
        let outcome = crate::sum_color(&rooks, &options(strategy, u64::MAX)).unwrap();
        assert_eq!((outcome.value, outcome.optimal), (Value::from(7 * 28), true));
    }
}

#[test]
fn what_cannot_be_solved_is_a_clear_error() {
    let graph = Graph::from_edges(3, [(0, 1)]).unwrap();
    let weigh = |weights: &[&str]| graph.clone().with_weights(weights.iter().map(|text| text.parse().unwrap()));
    let distances = Distances::from_fn(3, |_, _| 1.into()).unwrap();
    let weighted = weigh(&["1", "2", "3"]).unwrap();
    for (error, cause) in [
        (weigh(&["1", "2"]).err(), "expected 3 weights: found 2"),
        (weigh(&["1", "2e19", "3"]).err(), "overflows"),
        (weigh(&["1", "-2e19", "3"]).err(), "overflows"),
        (distances.clone().choosing(4).err(), "cannot choose 4 of 3"),
        (Distances::from_fn(2, |_, _| "1e19".parse().unwrap()).err(), "overflows"),
        (Distances::from_points(&[[0.0], [1.0]], Metric::Cosine).err(), "point 0 is the origin"),
        (Distances::from_points(&[[0.0], [1e200]], Metric::Euclidean).err(), "overflows"),
        (Distances::from_points(&[&[0.0][..], &[1.0, 2.0]], Metric::Euclidean).err(), "another dimension"),
        (crate::diversity(&distances, &Options::default()).err(), "the number of elements to choose"),
        (Run::new(Problem::Color, &distances, &Options::default()).solve().err(), "takes a `Graph`"),
        (crate::clique(&weighted, &options("amts", 1)).err(), "it takes no weights"),
    ] {
        assert!(error.as_ref().is_some_and(|error| error.to_string().contains(cause)), "{cause}: {error:?}");
    }
}
