//! Runs whose time is up, or that were cancelled, before their search.

use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

use super::*;
use crate::api::model::Model;
use crate::api::verify::check;
use crate::{Graph, Input, Options, Problem, Run, Solution, Value};
use engine::contract::{Elite, ReductionBudget};

static CANCELLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(true.into()));
const GRAPH_PROBLEMS: [Problem; 5] =
    [Problem::Clique, Problem::IndependentSet, Problem::VertexCover, Problem::Color, Problem::SumColor];

fn due() -> Interrupt<'static> {
    Interrupt { deadline: None, cancel: Some(&CANCELLED) }
}

/// The verified value and the bound of an opening. With `early`, the interrupt comes before the reductions, and else after.
fn interrupted(problem: Problem, input: Input<'_>, complement: bool, early: bool) -> [Value; 2] {
    let (budget, first) = (Some(ReductionBudget::new(None, None)), if early { due() } else { Interrupt::default() });
    let model = Model::new(problem, input, complement, None, budget, first).unwrap();
    let instance = model.instance.problem();
    let opening = model.opening(&*instance, &[], due());
    let score = instance.verify(&opening.solution).unwrap();
    let value = check(problem, input, complement, &model.lift(&Elite::new(opening.solution, score, 0))).unwrap();
    assert_eq!(value, model.value(score));
    [value, model.value(opening.bound)]
}

/// Tries every coloring.
fn least_sum(graph: &Adjacency, colors: &mut Vec<Score>) -> Score {
    let vertex = colors.len();
    if vertex == graph.order() {
        return colors.iter().sum();
    }
    let mut least = Score::from(u32::MAX);
    for color in 1..=Score::from(graph.degrees()[vertex]) + 1 {
        if (0..vertex).all(|other| colors[other] != color || !graph.has_edge(vertex, other)) {
            colors.push(color);
            least = least.min(least_sum(graph, colors));
            colors.pop();
        }
    }
    least
}

#[test]
fn an_interrupted_opening_has_a_valid_answer_and_a_true_bound() {
    for seed in 0..600 {
        let (problem, mut random) = (GRAPH_PROBLEMS[seed as usize % 5], Random::new(seed, 5));
        let order = 1 + random.below(if problem == Problem::SumColor { 7 } else { 14 });
        let (density, complement) = ([0.02, 0.2, 0.5, 0.9][random.below(4)], random.chance(0.3));
        let (adjacency, is_weighted) = (samples::random(order, density, seed), random.chance(0.5));
        let weights: Vec<Score> =
            (0..order).map(|_| if is_weighted { 2 * random.below(9) as Score } else { 1 }).collect();
        let meant = samples::from_rule(order, |a, b| adjacency.has_edge(a, b) != complement);
        let optimum = Value::whole(match problem {
            Problem::Clique => samples::heaviest_set(&meant.complement(), &weights),
            Problem::IndependentSet => samples::heaviest_set(&meant, &weights),
            Problem::VertexCover => weights.iter().sum::<Score>() - samples::heaviest_set(&meant, &weights),
            Problem::Color => samples::fewest_colors(&meant) as Score,
            _ => least_sum(&meant, &mut Vec::new()),
        });
        let graph = Graph::new(adjacency, 0, Vec::new()).with_weights(weights.into_iter().map(Value::whole)).unwrap();
        for early in [true, false] {
            let [value, bound] = interrupted(problem, (&graph).into(), complement, early);
            let ascending = if problem.is_minimized() { [bound, optimum, value] } else { [value, optimum, bound] };
            assert!(ascending.is_sorted(), "{seed} {early}");
        }
    }
}

#[test]
fn an_interrupted_choice_of_elements_is_bounded_by_the_largest_distance() {
    for seed in 0..200 {
        let mut random = Random::new(seed, 6);
        let (order, shift) = (2 + random.below(8), [0, 30, 70][random.below(3)]);
        let size = 1 + random.below(order);
        let distances = Distances::from_fn(order, |_, _| (random.below(60) as i64 - shift).into()).unwrap();
        let distances = distances.choosing(size).unwrap();
        let members = |mask: u32| (0..order as u32).filter(|element| mask >> element & 1 == 1).collect::<Vec<_>>();
        let choices = (0..1_u32 << order).map(members).filter(|members| members.len() == size);
        let optimum = Value::whole(choices.map(|members| distances.matrix.total(&members)).max().unwrap());
        let [value, bound] = interrupted(Problem::Diversity, (&distances).into(), false, true);
        assert!(value <= optimum && optimum <= bound, "{seed}");
        assert_eq!(bound, Value::whole((size * (size - 1) / 2) as Score * Score::from(distances.matrix.range[1])));
    }
}

/// Each part is the path 0, 2, 3, 1, on which first fit needs three colors and DSATUR two.
fn paths(count: usize) -> Graph {
    let edges = (0..count).flat_map(|path| [(0, 2), (2, 3), (3, 1)].map(|(a, b)| (4 * path + a, 4 * path + b)));
    Graph::from_edges(4 * count, edges).unwrap()
}

fn stopped_at_once() -> [(Options, StoppedBy); 2] {
    let cancelled = Options { time_limit: None, ..Options::default() };
    cancelled.cancel.cancel();
    [
        (cancelled, StoppedBy::Signal),
        (Options { time_limit: Some(Duration::ZERO), ..Options::default() }, StoppedBy::Time),
    ]
}

#[test]
fn a_large_run_without_time_takes_first_fit_and_makes_no_step() {
    let graph = paths(300);
    let expected = [[2, 3], [600, 1200], [600, 0], [3, 2], [2100, 1200]];
    for (options, reason) in stopped_at_once() {
        for (problem, expected) in GRAPH_PROBLEMS.into_iter().zip(expected) {
            let outcome = Run::new(problem, &graph, &options).solve().unwrap();
            assert_eq!([outcome.value, outcome.bound.unwrap()], expected.map(Value::whole), "{problem}");
            assert_eq!((outcome.stopped_by, outcome.steps, outcome.optimal), (reason, 0, false), "{problem}");
            assert_eq!(crate::verify(problem, &graph, &outcome.solution).unwrap(), outcome.value);
        }
        assert_eq!(Run::new(Problem::Color, &paths(3), &options).solve().unwrap().value, Value::whole(2));
    }
}

#[test]
fn a_run_without_time_keeps_the_better_of_first_fit_and_the_initial_solution() {
    let star = Graph::from_edges(1200, (1..1200).map(|leaf| (0, leaf))).unwrap();
    for (initial, value, finder) in [(vec![], 1, "greedy"), (vec![5, 7], 2, "initial")] {
        let initial = Some(Solution::Vertices(initial));
        let options = Options { time_limit: Some(Duration::ZERO), initial, ..Options::default() };
        let outcome = Run::new(Problem::IndependentSet, &star, &options).solve().unwrap();
        assert_eq!((outcome.value, outcome.found_by.strategy.as_str()), (Value::whole(value), finder));
    }
}

#[test]
fn a_run_without_time_leaves_the_search_in_its_checkpoint_as_it_was() {
    let (folder, graph) = (tempfile::tempdir().unwrap(), Graph::new(samples::random(1200, 0.006, 1), 0, Vec::new()));
    let checkpoint = crate::Checkpoint::new(folder.path().join("search.json"));
    let run = |options: Options| {
        let (checkpoint, path) = (Some(checkpoint.clone()), &checkpoint.path);
        let options = Options { checkpoint, threads: Some(1), strategies: vec!["exact".into()], ..options };
        let outcome = Run::new(Problem::IndependentSet, &graph, &options).solve().unwrap();
        let file: serde_json::Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        (outcome, ["kernel", "search"].map(|field| file["state"][field].clone()))
    };
    let (first, stored) = run(Options { time_limit: None, max_steps: Some(500), ..Options::default() });
    assert!(stored[0].is_string() && stored[1].is_object());
    for (options, _) in stopped_at_once() {
        let (outcome, kept) = run(options);
        assert!(outcome.value >= first.value && outcome.bound == first.bound && kept == stored);
    }
}
