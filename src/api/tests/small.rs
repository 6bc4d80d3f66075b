//! What the options mean for a run that the exact search for small inputs ends.

use super::*;
use crate::{Checkpoint, Error, Event, Graph, Options, Outcome, Problem, Run, Solution, Value};

fn graph(order: usize) -> Graph {
    Graph::new(samples::random(order, 0.5, 1), 0, Vec::new())
}

fn solve(problem: Problem, graph: &Graph, options: Options) -> Outcome {
    Run::new(problem, graph, &Options { time_limit: None, threads: Some(1), ..options }).solve().unwrap()
}

fn has_run(outcome: &Outcome) -> bool {
    outcome.strategies.iter().any(|totals| totals.name == "small-exact")
}

#[test]
fn the_team_proves_the_same_values_and_has_the_runs_with_chosen_strategies() {
    for problem in [Problem::Clique, Problem::IndependentSet, Problem::VertexCover, Problem::Color] {
        for complement in [false, true] {
            let (graph, plain) = (graph(30), Options { complement, ..Options::default() });
            let chosen = Options { strategies: vec!["exact".into()], ..plain.clone() };
            let outcomes = [plain.clone(), Options { team_only: true, ..plain }, chosen]
                .map(|options| solve(problem, &graph, options));
            assert_eq!(outcomes.each_ref().map(has_run), [true, false, false]);
            assert!(outcomes.iter().all(|outcome| outcome.optimal && outcome.value == outcomes[0].value));
        }
    }
}

#[test]
fn a_step_limit_that_is_too_low_leaves_the_run_to_the_team_unchanged() {
    let graph = graph(24);
    let steps = solve(Problem::SumColor, &graph, Options::default()).steps;
    let within = |steps, team_only| {
        solve(Problem::SumColor, &graph, Options { max_steps: Some(steps), team_only, ..Options::default() })
    };
    assert!(within(steps, false).optimal);
    let (cut, team) = (within(steps - 1, false), within(steps - 1, true));
    assert_eq!((cut.stopped_by, cut.steps, &cut.solution), (StoppedBy::Steps, team.steps, &team.solution));
}

#[test]
fn an_initial_solution_stands_unless_it_is_beaten() {
    let square = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 0)]).unwrap();
    let from =
        |vertices: &[usize]| Options { initial: Some(Solution::Vertices(vertices.into())), ..Options::default() };
    for pair in [[0, 1], [1, 2], [2, 3], [0, 3]] {
        let outcome = solve(Problem::Clique, &square, from(&[pair[1], pair[0]]));
        assert_eq!((&outcome.solution, &outcome.found_by.strategy[..]), (&Solution::Vertices(pair.into()), "initial"));
    }
    let beaten = solve(Problem::Clique, &square, from(&[2]));
    assert!(beaten.history.iter().map(|row| row.value).eq([1, 2].map(Value::from)));
    assert!(matches!(crate::clique(&square, &from(&[0, 2])), Err(Error::InvalidSolution(_))));
}

#[test]
fn a_watcher_sees_the_answer_and_a_target_out_of_reach_gets_its_warning() {
    let (graph, mut seen) = (graph(20), Vec::new());
    let options = Options { target: Some(20.into()), time_limit: None, ..Options::default() };
    let run = Run::new(Problem::Clique, &graph, &options).watch(|event| {
        if let Event::Improved(outcome) = event {
            seen.push(outcome.solution.clone());
        }
    });
    let outcome = run.solve().unwrap();
    assert!(has_run(&outcome) && seen == [outcome.solution] && outcome.warnings[0].contains("cannot be reached"));
}

#[test]
fn a_small_sum_with_a_checkpoint_is_proved_and_saved() {
    let (graph, folder) = (graph(18), tempfile::tempdir().unwrap());
    let limited = Options { max_steps: Some(300_000), ..Options::default() };
    assert!(!solve(Problem::SumColor, &graph, Options { team_only: true, ..limited.clone() }).optimal);
    for run in 1..=2 {
        let checkpoint = Some(Checkpoint::new(folder.path().join("saved")));
        let outcome = solve(Problem::SumColor, &graph, Options { checkpoint, ..limited.clone() });
        assert_eq!((outcome.optimal, outcome.runs), (true, run));
    }
}
