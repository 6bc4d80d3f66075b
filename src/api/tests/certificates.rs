//! Certificates of small graphs: they are accepted, and never for a graph on which their bound is false.

use super::bounds::{mycielski, small_graph};
use super::*;
use crate::{Error, Graph, Options, Problem, Run, Value, verify_certificate};

fn graph_of(adjacency: &Adjacency, without: Option<(usize, usize)>) -> Graph {
    let mut edges = Vec::new();
    adjacency.for_edges(|a, b| edges.extend((without != Some((a, b))).then_some((a, b))));
    Graph::from_edges(adjacency.order(), edges).unwrap()
}

/// Writes a certificate, and holds it against the graph and against each graph with an edge fewer. Returns the number of
/// those on which the optimum is better.
fn check(problem: Problem, adjacency: &Adjacency, weights: Option<&[Value]>, mut options: Options) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let (path, plain) = (folder.path().join("proof"), Options { complement: options.complement, ..Options::default() });
    let graph = |without| match (graph_of(adjacency, without), weights) {
        (graph, Some(weights)) => graph.with_weights(weights.to_vec()).unwrap(),
        (graph, None) => graph,
    };
    (options.certificate, options.threads) = (Some(path.clone()), Some(1));
    let outcome = Run::new(problem, &graph(None), &options).solve().unwrap();
    assert_eq!((outcome.certificate.as_ref(), outcome.warnings), (Some(&path), Vec::new()));
    let bound = verify_certificate(problem, &graph(None), &path, &plain).unwrap();
    assert_eq!(Some(bound), outcome.bound);
    let mut mattered = 0;
    for edge in graph(None).edges().into_iter().take(12) {
        let other = graph(Some(edge));
        let optimum = Run::new(problem, &other, &plain).solve().unwrap().value;
        if if problem.is_minimized() { optimum < bound } else { optimum > bound } {
            assert!(matches!(verify_certificate(problem, &other, &path, &plain), Err(Error::InvalidSolution(_))));
            mattered += 1;
        }
    }
    mattered
}

#[test]
fn each_kind_for_a_coloring_is_rejected_once_an_edge_that_matters_is_gone() {
    let cycle = samples::from_rule(9, |a, b| [1, 8].contains(&(b - a)));
    for strategy in [None, Some("clique-bound"), Some("mycielski"), Some("sat"), Some("fractional"), Some("exact")] {
        let options = || Options {
            strategies: Vec::from_iter(strategy.map(String::from)),
            max_steps: Some(3000),
            ..Options::default()
        };
        let graphs = (0..10).map(small_graph).chain([cycle.complement(), mycielski(4, 1)]);
        assert!(graphs.map(|graph| check(Problem::Color, &graph, None, options())).sum::<usize>() > 10, "{strategy:?}");
    }
    check(Problem::Color, &cycle, None, Options { complement: true, ..Options::default() });
}

#[test]
fn a_proof_for_a_set_is_rejected_once_a_conflict_that_matters_is_gone() {
    let mut mattered = 0;
    for seed in 0..60 {
        let (graph, mut random) = (samples::random(1 + seed as usize / 2, 0.5, seed), Random::new(seed, 0));
        let weights = Vec::from_iter((0..graph.order()).map(|_| Value::new(random.below(30) as i128, 1)));
        let problem = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover][seed as usize % 3];
        let options = Options { complement: seed % 4 < 2, ..Options::default() };
        mattered += check(problem, &graph, (seed % 5 < 3).then_some(&weights), options);
    }
    assert!(mattered > 20, "{mattered}");
}
