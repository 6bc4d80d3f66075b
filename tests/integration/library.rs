//! The library, as a caller sees it.

use std::thread;

use chromaclique::{Error, Event, Graph, Label, Options, Problem, Run, Solution, StoppedBy, Value, verify};

/// The Paley graph on 101 vertices: its clique number is 5, and no greedy bound comes near that.
fn paley() -> Graph {
    Graph::from_edges(101, (0..101).flat_map(|a| (1..101).map(move |root| (a, (a + root * root) % 101)))).unwrap()
}

fn without_limit() -> Options {
    let mut options = Options::default();
    options.time_limit = None;
    options
}

#[test]
fn each_problem_has_a_function_whose_answer_verifies() {
    let (graph, mut options) = (paley(), without_limit());
    options.max_steps = Some(50_000);
    let outcomes = [chromaclique::clique, chromaclique::independent_set, chromaclique::vertex_cover]
        .map(|solve| solve(&graph, &options).unwrap());
    assert_eq!(outcomes.each_ref().map(|outcome| outcome.value), [5, 5, 96].map(Value::from));
    for outcome in outcomes.into_iter().chain([chromaclique::color(&graph, &options).unwrap()]) {
        assert_eq!(verify(outcome.problem, &graph, &outcome.solution).unwrap(), outcome.value);
        assert_eq!(outcome.stopped_by, if outcome.optimal { StoppedBy::Optimal } else { StoppedBy::Steps });
    }
}

#[test]
fn a_watcher_runs_on_the_calling_thread_and_another_thread_can_cancel() {
    let (graph, options, caller) = (paley(), without_limit(), thread::current().id());
    let mut values = Vec::new();
    let run = Run::new(Problem::Color, &graph, &options).watch(|event| {
        assert_eq!(thread::current().id(), caller);
        match event {
            Event::Improved(best) => values.push(verify(Problem::Color, &graph, &best.solution).unwrap()),
            _ => thread::scope(|scope| drop(scope.spawn(|| options.cancel.cancel()))),
        }
    });
    let outcome = run.solve().unwrap();
    assert_eq!((outcome.stopped_by, values.last()), (StoppedBy::Signal, Some(&outcome.value)));
    assert!(values.is_sorted_by(|a, b| a > b));
}

#[test]
fn a_graph_from_edges_drops_loops_and_repeats_in_either_shape() {
    for order in [4, 100_000] {
        let graph = Graph::from_edges(order, [(0, 1), (1, 0), (2, 2), (3, 1)]).unwrap();
        assert_eq!((graph.edge_count(), graph.warnings()), (2, &["dropped 1 self loop".to_owned()][..]));
        assert!(graph.has_edge(1, 3) && !graph.has_edge(2, 2) && !graph.has_edge(0, order));
        assert_eq!((graph.label(3), graph.vertex(&Label::Number(order as u64))), (Label::Number(3), None));
    }
    assert!(matches!(Graph::from_edges(2, [(0, 2)]), Err(Error::Usage(_))));
}

#[test]
fn a_wrong_solution_is_an_error() {
    let (graph, mut options) = (paley(), Options::default());
    for solution in [Solution::Vertices(vec![0, 2]), Solution::Vertices(vec![101]), Solution::Classes(vec![vec![0]])] {
        assert!(matches!(verify(Problem::Clique, &graph, &solution), Err(Error::InvalidSolution(_))));
        options.initial = Some(solution);
        assert!(matches!(chromaclique::clique(&graph, &options), Err(Error::InvalidSolution(_))));
    }
}

#[test]
fn the_library_writes_the_json_that_the_command_prints() {
    let scratch = crate::common::Scratch::new();
    scratch.write("pairs.csv", "from,to\na,b\nb,c\nc,a\nc,d\nd,d\n");
    let (graph, mut options) = (Graph::read(scratch.path("pairs.csv")).unwrap(), Options::default());
    options.threads = Some(1);
    let json = chromaclique::color(&graph, &options).unwrap().to_json(&graph, &options);
    let (own, printed) =
        (serde_json::from_str::<serde_json::Value>(&json).unwrap(), scratch.json("color pairs.csv -j 1"));
    assert!(own.as_object().unwrap().keys().eq(printed.as_object().unwrap().keys()));
    for field in ["graph", "read_as", "value", "bound", "stopped_by", "options", "warnings", "solution"] {
        assert!(own[field] == printed[field] && !own[field].is_null(), "{field}");
    }
}
