//! Whole runs on sparse conflicts, against the exact search and planted answers.

use super::*;

fn sets_of(graph: Adjacency, weights: Option<&[Score]>) -> ReducedInstance {
    ReducedInstance::Conflicts(CliqueProblem::numbered(Arc::new(graph), weights).0)
}

/// These are too dense for struction to finish, so the relaxation and the branching have their part.
#[test]
fn branch_and_reduce_proves_what_the_exact_search_proves() {
    for seed in 0..12 {
        let mut random = Random::new(seed, 0);
        let weights: Vec<Score> = (0..70).map(|_| 1 + random.below([1, 3, 200][seed as usize % 3]) as Score).collect();
        let instance = sets_of(samples::random(70, random.between([0.1, 0.4]), seed), Some(&weights));
        let [exact, reduced] = ["exact", "branch-reduce"].map(|name| {
            let (record, stopped_by) = Trial::new(&instance, &[name], 1).simulate(FaultModel::default());
            (record.best.score, record.bound, stopped_by)
        });
        assert_eq!((reduced, exact.2), (exact, StoppedBy::Optimal), "{seed}");
    }
}

/// Karp's reduction: an edge for each variable and a triangle for each clause, whose corners are joined to the literals
/// that contradict them. The formula is satisfiable, so a set has a vertex of each edge and each triangle.
#[test]
fn the_graph_of_a_satisfiable_formula_gets_its_planted_set_and_the_bound_that_proves_it() {
    let (variables, clauses, mut random) = (120, 500, Random::new(1, 0));
    let corners = std::iter::repeat_with(|| [(); 3].map(|()| random.below(2 * variables)));
    let contradicted = corners.filter(|corners| corners.iter().any(|literal| literal % 2 == 1)).take(clauses);
    let contradicted: Vec<usize> = contradicted.flatten().collect();
    let group = |vertex: usize| vertex.checked_sub(2 * variables).map_or(vertex / 2, |corner| variables + corner / 3);
    let contradicts = |a: usize, b: usize| b.checked_sub(2 * variables).is_some_and(|corner| contradicted[corner] == a);
    let graph = samples::from_rule(2 * variables + 3 * clauses, |a, b| group(a) == group(b) || contradicts(a, b));
    let (record, stopped_by) = Trial::new(&sets_of(graph, None), &[], 2).simulate(UNRELIABLE);
    assert_eq!((record.best.score, stopped_by), ((variables + clauses) as Score, StoppedBy::Optimal));
}

/// A ladder's best set follows from a recurrence over its rungs.
#[test]
fn regions_on_several_workers_add_up_to_the_best_set_of_a_long_ladder() {
    let mut random = Random::new(2, 0);
    let weights: Vec<Score> = (0..3000).map(|_| 1 + random.below(200) as Score).collect();
    let step = |[none, left, right]: [Score; 3], rung: &[Score]| {
        [none.max(left).max(right), rung[0] + none.max(right), rung[1] + none.max(left)]
    };
    let optimum = weights.chunks(2).fold([0; 3], step).into_iter().max().unwrap();
    let instance = sets_of(samples::from_rule(3000, |a, b| a / 2 == b / 2 || a + 2 == b), Some(&weights));
    for names in [&["regions"][..], &["branch-reduce"], &["core", "ils"]] {
        let record = Trial::new(&instance, names, 3).aiming_at(optimum).simulate(UNRELIABLE).0;
        assert!(record.best.score == optimum && record.bound >= optimum, "{names:?}");
    }
}
