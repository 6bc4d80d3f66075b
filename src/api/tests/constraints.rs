//! Colorings under constraints, against brute force and planted answers.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::graph::{EdgeList, Lists};
use crate::{Checkpoint, Constraints, Error, Graph, Minimize, Options, Outcome, Sizes, Solution, Value, color};
use engine::util::Random;

/// Lists and capacities name only colors below this.
const NAMED: usize = 4;

/// A problem in the plainest terms: the weight of each two items that must differ, and everything else item by item.
struct Case {
    graph: Graph,
    constraints: Constraints,
    weights: Vec<Vec<Option<i64>>>,
    sizes: Vec<i64>,
}

fn with_edges(order: usize, ends: &[[u32; 2]], weights: Option<Vec<Value>>) -> Graph {
    let graph = Graph::from_edges(order, ends.iter().map(|&[a, b]| (a as usize, b as usize))).unwrap();
    Graph { edge_list: Some(Arc::new(EdgeList { ends: ends.to_vec(), weights })), ..graph }
}

fn with_groups(order: usize, groups: &[Vec<u32>]) -> Graph {
    let pairs = groups
        .iter()
        .flat_map(|group| group.iter().flat_map(move |a| group.iter().filter(move |b| a < b).map(move |b| [*a, *b])));
    let lists = Lists::from_rows(groups.len(), |group, members| members.extend(BTreeSet::from_iter(&groups[group])));
    Graph { groups: Some(Arc::new(lists)), edge_list: None, ..with_edges(order, &Vec::from_iter(pairs), None) }
}

impl Case {
    fn random(random: &mut Random) -> Self {
        let (order, kind, mut constraints) = (2 + random.below(6), random.below(5), Constraints::default());
        let pair = |random: &mut Random| {
            let first = random.below(order);
            [first as u32, ((first + 1 + random.below(order - 1)) % order) as u32]
        };
        let ends = Vec::from_iter((0..random.below(if kind == 3 { 8 } else { 3 * order })).map(|_| pair(random)));
        let given = Vec::from_iter(ends.iter().map(|_| if kind == 0 { 1 } else { random.below(5) as i64 }));
        let subset = |random: &mut Random| Vec::from_iter((0..order as u32).filter(|_| random.chance(0.4)));
        let around = |vertex: u32| {
            BTreeSet::from_iter(ends.iter().filter(|ends| ends.contains(&vertex)).flatten().copied().chain([vertex]))
        };
        let groups: Vec<Vec<u32>> = match kind {
            0 | 1 => Vec::new(),
            2 => (0..random.below(6)).map(|_| subset(random)).collect(),
            3 => (0..order as u32)
                .map(|end| (0..ends.len() as u32).filter(|&edge| ends[edge as usize].contains(&end)).collect())
                .collect(),
            _ => (0..order as u32).map(|vertex| around(vertex).into_iter().collect()).collect(),
        };
        (constraints.edges, constraints.distance) = (kind == 3, 1 + kind / 4);
        let items = if kind == 3 { ends.len() } else { order };
        let mut weights = vec![vec![None; items]; items];
        let mut add =
            |a: u32, b: u32, weight| *weights[a.max(b) as usize][a.min(b) as usize].get_or_insert(0) += weight;
        ends.iter().zip(&given).filter(|_| kind < 2).for_each(|(&[a, b], &weight)| add(a, b, weight));
        groups.iter().for_each(|group| {
            (0..group.len()).for_each(|later| group[..later].iter().for_each(|&a| add(a, group[later], 1)))
        });
        let graph = match kind {
            2 => with_groups(order, &groups),
            _ => with_edges(order, &ends, (kind == 1).then(|| given.iter().map(|&weight| weight.into()).collect())),
        };

        constraints.colors = random.chance(0.75).then(|| 1 + random.below(NAMED));
        let (named, factor) = (constraints.colors.unwrap_or(NAMED), 1 + random.below(2) as i64);
        let minimize = [None, Some(Minimize::Colors), Some(Minimize::Load), Some(Minimize::Conflicts)];
        constraints.minimize = random.pick(&minimize[..if constraints.colors.is_some() { 4 } else { 2 }]);
        let listed = random.pick(&[0.0, 0.2, 0.7]);
        for item in 0..items {
            let (kept, others) = (random.below(named), Vec::from_iter((0..named).filter(|_| random.chance(0.4))));
            match if random.chance(listed) { random.below(3) } else { 3 } {
                0 => constraints.fixed.push((item, kept)),
                1 => constraints.allowed.extend(others.into_iter().chain([kept]).map(|color| (item, color))),
                2 => constraints
                    .forbidden
                    .extend(others.into_iter().filter(|&color| color != kept).map(|color| (item, color))),
                _ => {}
            }
        }
        let mut sizes = vec![1; items];
        if kind == 2 && random.chance(0.5) {
            sizes = (0..items as u32)
                .map(|item| groups.iter().filter(|group| group.contains(&item)).count() as i64)
                .collect();
            constraints.sizes = Sizes::Groups;
        } else if random.chance(0.5) {
            sizes.fill_with(|| factor * random.below(6) as i64);
            constraints.sizes = Sizes::Given(sizes.iter().map(|&size| size.into()).collect());
        }
        let total = sizes.iter().sum::<i64>() as usize;
        let capacity = |random: &mut Random| {
            random.chance(0.35).then(|| Value::from((total / 5 + random.below(total / 2 + 2)) as i64))
        };
        constraints.capacity = capacity(random);
        constraints.capacities = (0..named * usize::from(random.chance(0.3))).map(|_| capacity(random)).collect();
        Self { graph, constraints, weights, sizes }
    }

    /// The value of a coloring of the first items, if the last of them breaks no constraint.
    fn value(&self, colors: &[usize]) -> Option<i64> {
        let (Constraints { fixed, allowed, forbidden, capacity, capacities, minimize, .. }, item) =
            (&self.constraints, colors.len() - 1);
        let keeps =
            |list: &[(usize, usize)]| list.contains(&(item, colors[item])) || list.iter().all(|entry| entry.0 != item);
        let load = |color: usize| {
            (0..=item).filter(|&other| colors[other] == color).map(|other| self.sizes[other]).sum::<i64>()
        };
        let limits = [*capacity, capacities.get(colors[item]).copied().flatten()];
        let is_over = limits.into_iter().flatten().any(|limit| Value::from(load(colors[item])) > limit);
        let clashes =
            |a: usize| (0..a).filter(move |&b| colors[a] == colors[b]).filter_map(move |b| self.weights[a][b]);
        match minimize {
            _ if is_over || !keeps(fixed) || !keeps(allowed) || forbidden.contains(&(item, colors[item])) => None,
            Some(Minimize::Conflicts) => Some((0..=item).flat_map(clashes).sum()),
            _ if clashes(item).next().is_some() => None,
            Some(Minimize::Load) => colors.iter().map(|&color| load(color)).max(),
            _ => Some(BTreeSet::from_iter(colors).len() as i64),
        }
    }

    /// No value falls as items are added, so a partial coloring that is no better than `best` is not completed.
    fn search(&self, colors: &mut Vec<usize>, value: i64, best: &mut Option<i64>) {
        if colors.len() == self.sizes.len() {
            return *best = Some(value);
        }
        let next_new = colors.iter().map(|color| color + 1).fold(NAMED, usize::max);
        for color in 0..self.constraints.colors.unwrap_or(next_new + 1) {
            colors.push(color);
            if let Some(value) = self.value(colors).filter(|&value| best.is_none_or(|best| value < best)) {
                self.search(colors, value, best);
            }
            colors.pop();
        }
    }

    fn optimum(&self) -> Option<Value> {
        let mut best = None;
        self.search(&mut Vec::new(), 0, &mut best);
        best.map(Value::from)
    }

    fn assert_is_valid(&self, outcome: &Outcome) {
        let Solution::Classes(classes) = &outcome.solution else { panic!("not a coloring") };
        let colors = Vec::from_iter(
            (0..self.sizes.len()).map(|item| classes.iter().position(|class| class.contains(&item)).unwrap()),
        );
        let values = Vec::from_iter((1..=colors.len()).map(|first| self.value(&colors[..first]).expect("it is valid")));
        assert!(self.constraints.colors.is_none_or(|most| classes.len() <= most));
        assert_eq!(outcome.value, values.last().copied().unwrap_or(0).into());
        let listed = outcome
            .conflicts
            .iter()
            .map(|conflict| self.weights[conflict.items.1][conflict.items.0].unwrap())
            .sum::<i64>();
        assert!(self.constraints.minimize != Some(Minimize::Conflicts) || outcome.value == listed.into());
    }
}

fn options(constraints: &Constraints, workers: usize, steps: u64) -> Options {
    Options {
        constraints: constraints.clone(),
        threads: Some(workers),
        max_steps: Some(steps),
        time_limit: None,
        team_only: true,
        ..Options::default()
    }
}

#[test]
fn random_mixes_of_constraints_agree_with_brute_force() {
    let (cases, mut infeasible) = (std::env::var("CASES").map_or(3000, |cases| cases.parse().unwrap()), 0);
    for seed in 0..cases {
        let case = Case::random(&mut Random::new(seed, 0));
        let (optimum, takes_any) =
            (case.optimum(), case.constraints.colors.is_some() && case.constraints.minimize.is_none());
        match color(&case.graph, &options(&case.constraints, 1 + usize::from(seed % 16 == 0), 50_000_000)) {
            Ok(outcome) => {
                case.assert_is_valid(&outcome);
                assert!(
                    outcome.bound <= optimum && outcome.optimal == (outcome.bound == Some(outcome.value)),
                    "{seed}"
                );
                assert!(takes_any || outcome.optimal && Some(outcome.value) == optimum, "{seed}");
            }
            Err(Error::Unsolved(unsolved)) => {
                assert!(unsolved.infeasible && optimum.is_none(), "{seed}: {}", unsolved.reason);
                infeasible += 1;
            }
            Err(other) => panic!("{seed}: {other}"),
        }
    }
    assert!((cases / 5..4 * cases / 5).contains(&infeasible));
}

#[test]
fn sat_agrees_with_backtracking_on_whether_lists_can_be_kept() {
    let mut verdicts = Vec::new();
    for seed in 0..200 {
        let (graph, mut random) =
            (Graph::new(super::samples::random(18, 0.25, seed), 0, Vec::new()), Random::new(seed, 2));
        let forbidden = (0..random.below(12)).map(|_| (random.below(18), random.below(2))).collect();
        let constraints = Constraints { colors: Some(3 + seed as usize % 5 / 4), forbidden, ..Constraints::default() };
        let [sat, exact] = ["sat", "exact"].map(|name| {
            match color(&graph, &Options { strategies: vec![name.into()], ..options(&constraints, 1, 1_000_000) }) {
                Err(Error::Unsolved(unsolved)) if unsolved.infeasible => Err(unsolved.run.bound_by),
                other => Ok(other.unwrap().found_by.strategy),
            }
        });
        assert_eq!(sat.is_ok(), exact.is_ok(), "{seed}");
        verdicts.push(sat);
    }
    assert!([Ok("sat".into()), Err("sat")].iter().all(|by| verdicts.iter().filter(|own| *own == by).count() > 5));
}

/// The exact search settles small cases before the others have had a turn, so each is run alone too.
#[test]
fn each_heuristic_keeps_to_the_constraints_and_mostly_finds_the_optimum() {
    for name in ["head", "population", "tabucol", "annealcol", "partialcol", "weighting", "penalty", "kempe"] {
        let (mut feasible, mut optimal) = (0, 0);
        for case in (0..150).map(|seed| Case::random(&mut Random::new(seed, 1))) {
            let optimum = case.optimum();
            let options =
                Options { strategies: vec![name.into()], target: optimum, ..options(&case.constraints, 1, 3000) };
            match color(&case.graph, &options) {
                Ok(outcome) => {
                    case.assert_is_valid(&outcome);
                    optimal += usize::from(Some(outcome.value) == optimum);
                }
                Err(Error::Unsolved(unsolved)) => assert!(!unsolved.infeasible || optimum.is_none()),
                Err(Error::Usage(_)) if ["penalty", "kempe"].contains(&name) => continue,
                Err(other) => panic!("{name}: {other}"),
            }
            feasible += usize::from(optimum.is_some());
        }
        assert!(feasible >= 5 && 10 * optimal >= 8 * feasible, "{name}: {optimal} of {feasible}");
    }
}

fn solve(graph: &Graph, set: impl FnOnce(&mut Constraints)) -> Result<Outcome, String> {
    let mut constraints = Constraints::default();
    set(&mut constraints);
    color(graph, &options(&constraints, 2, 20_000_000)).map_err(|error| error.to_string())
}

fn proved(graph: &Graph, set: impl FnOnce(&mut Constraints)) -> Value {
    Some(solve(graph, set).unwrap()).filter(|outcome| outcome.optimal).expect("it is proved").value
}

fn complete(order: u32) -> Vec<[u32; 2]> {
    (0..order).flat_map(|a| (0..a).map(move |b| [a, b])).collect()
}

#[test]
fn the_cases_that_are_easily_got_wrong() {
    let k33 = Graph::from_edges(6, (0..9).map(|pair| (pair / 3, 3 + pair % 3))).unwrap();
    let balanced = |colors: usize| {
        move |own: &mut Constraints| (own.colors, own.capacity) = (Some(colors), Some((6 / colors as i64).into()))
    };
    assert_eq!(solve(&k33, balanced(2)).unwrap().value, 2.into());
    assert!(solve(&k33, balanced(3)).unwrap_err().contains("exhaustive search"));
    assert_eq!(proved(&with_edges(3, &complete(3).repeat(3), None), |own| own.edges = true), 9.into());
    for (order, colors) in [(11, 11), (12, 11)] {
        assert_eq!(proved(&with_edges(order as usize, &complete(order), None), |own| own.edges = true), colors.into());
    }
    // Each vertex of a clique may have its own color and the next, and the last has only its own.
    let clique = with_edges(70, &complete(70), None);
    let chain =
        |own: &mut Constraints| own.allowed = (0..139).map(|entry: usize| (entry / 2, entry.div_ceil(2))).collect();
    assert_eq!(
        solve(&clique, chain).unwrap().solution,
        Solution::Classes((0..70).map(|vertex| vec![vertex]).collect())
    );
    let reason = solve(&clique, |own| own.colors = Some(69)).unwrap_err();
    assert!(reason.starts_with("these 70 vertices must all differ, too many for 69 colors: 0, 1, 2,"), "{reason}");
    assert_eq!(proved(&clique, |own| (own.colors, own.minimize) = (Some(30), Some(Minimize::Conflicts))), 50.into());
}

#[test]
fn a_shuffled_stencil_gets_as_many_colors_as_it_has_points() {
    let (side, mut names) = (7_u32, Vec::from_iter(0..343));
    Random::new(1, 0).shuffle(&mut names);
    let strides = [1, side, side * side];
    let pairs = (0..343)
        .flat_map(|at| strides.into_iter().filter(move |step| at / step % side > 0).map(move |step| [at, at - step]));
    let ends = Vec::from_iter(pairs.map(|pair| pair.map(|at| names[at as usize])));
    assert_eq!(proved(&with_edges(343, &ends, None), |own| own.distance = 2), 7.into());
    let row = |vertex| {
        Vec::from_iter(BTreeSet::from_iter(ends.iter().filter(|ends| ends.contains(&vertex)).flatten().copied()))
    };
    assert_eq!(proved(&with_groups(343, &Vec::from_iter((0..343).map(row))), |_| {}), 7.into());
}

/// 12 classes of 10 vertices, with sizes that add up alike, and lists that have each vertex's own class.
fn planted(seed: u64) -> (Graph, Constraints) {
    let (mut random, mut constraints) =
        (Random::new(seed, 0), Constraints { colors: Some(12), ..Constraints::default() });
    let ends = Vec::from_iter(complete(120).into_iter().filter(|[a, b]| a % 12 != b % 12 && random.chance(0.2)));
    constraints.sizes =
        Sizes::Given((0..120_i64).map(|vertex| (1 + (vertex / 12 + vertex % 12) % 10).into()).collect());
    constraints.forbidden = (0..240).map(|entry| (entry / 2, (entry / 2 + 1 + random.below(11)) % 12)).collect();
    (with_edges(120, &ends, None), constraints)
}

#[test]
fn a_planted_balance_is_found_by_small_and_wide_teams() {
    for (seed, workers) in [(1, 1), (2, 3), (3, 9)] {
        let (graph, constraints) = planted(seed);
        let lightest = Constraints { minimize: Some(Minimize::Load), ..constraints.clone() };
        let outcome = color(&graph, &options(&lightest, workers, 50_000_000)).unwrap();
        assert_eq!((outcome.value, outcome.optimal), (55.into(), true));
        let full = Constraints { minimize: Some(Minimize::Conflicts), capacity: Some(57.into()), ..constraints };
        assert_eq!(color(&graph, &options(&full, workers, 200_000_000)).unwrap().value, 0.into());
    }
}

#[test]
fn a_checkpoint_without_an_answer_resumes_and_refuses_other_constraints() {
    let (folder, (graph, mut constraints)) = (tempfile::tempdir().unwrap(), planted(4));
    let run = |constraints: &Constraints, steps| {
        color(
            &graph,
            &Options { checkpoint: Some(Checkpoint::new(folder.path().join("c"))), ..options(constraints, 2, steps) },
        )
    };
    constraints.capacity = Some(55.into());
    assert!(matches!(run(&constraints, 2), Err(Error::Unsolved(unsolved)) if !unsolved.infeasible));
    let (found, again) = (run(&constraints, 50_000_000).unwrap(), run(&constraints, 1).unwrap());
    assert_eq!((found.runs, again.runs, &found.solution), (2, 3, &again.solution));
    constraints.forbidden.clear();
    assert!(run(&constraints, 1).unwrap_err().to_string().contains("other constraints"));
}
