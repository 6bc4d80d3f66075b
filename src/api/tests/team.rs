//! The team, whatever happens to its messages and workers.

use super::*;
use crate::runtime::transport::load;
use engine::contract::Unreduced;
use engine::contract::{Elite, Report, Source};
use engine::plans::extraction::SetBatch;
use serde_json::json;

#[test]
fn a_run_ends_on_time_with_a_valid_answer_when_workers_die() {
    let instances =
        [&[cliques_of(&samples::random(450, 0.7, 1)), planted_coloring(200, 60)][..], &relatives()].concat();
    for (seed, instance) in instances.iter().cycle().take(15).enumerate() {
        let mut trial = Trial::new(instance, &[], 6);
        trial.settings.time_limit = Some(Duration::from_millis(30));
        trial.settings.cooperation = seed % 3 > 0;
        let (record, stopped_by) = trial.simulate(FaultModel { seed: seed as u64, death: 0.02, ..UNRELIABLE });
        assert_eq!(
            (stopped_by, trial.problem.verify(&record.best.solution)),
            (StoppedBy::Time, Some(record.best.score))
        );
        assert!(record.history.len() > 1 && record.history.is_sorted_by(|a, b| a.score < b.score));
    }
}

#[test]
fn a_step_limit_gives_one_result_on_every_transport_and_level() {
    let instances = [cliques_of(&samples::random(600, 0.9, 1)), colors_of(samples::random(650, 0.5, 1))];
    for (instance, cooperation) in
        instances.iter().chain(&relatives()).flat_map(|instance| [(instance, true), (instance, false)])
    {
        let mut trial = Trial::new(instance, &[], 3);
        (trial.settings.max_steps, trial.settings.time_limit, trial.settings.cooperation) =
            (Some(200_001), None, cooperation);
        trial.settings.layout = Layout(vec![3]);
        let essence = |record: &Record| {
            let finds: Vec<_> =
                record.history.iter().map(|find| (find.score, find.strategy, find.worker, find.steps)).collect();
            (record.best.solution.clone(), finds, record.tallies.iter().map(|tally| tally.steps).collect::<Vec<_>>())
        };
        // A repeated offer of elites is harmless, but would be a second chance to take one.
        let (record, stopped_by) = trial.simulate(FaultModel { repeat: 0.0, ..UNRELIABLE });
        assert_eq!((record.steps, stopped_by), (200_001, StoppedBy::Steps));
        for level in Level::available() {
            assert_eq!(essence(trial.on_threads(level).record()), essence(&record));
        }
    }
}

/// A problem whose strategies cannot start.
struct Broken(Box<dyn contract::Problem>);

impl contract::Problem for Broken {
    fn strategies(&self) -> Vec<&'static StrategyInfo> {
        self.0.strategies()
    }

    fn verify(&self, solution: &[u32]) -> Option<Score> {
        self.0.verify(solution)
    }

    fn refusal(&self, strategy: StrategyId) -> Option<String> {
        self.0.refusal(strategy)
    }

    fn opening(&self, chosen: &[StrategyId], interrupt: Interrupt<'_>) -> Opening {
        self.0.opening(chosen, interrupt)
    }

    fn plans(&self, chosen: &[StrategyId], params: &Params, context: &mut PlanContext) -> Vec<Box<dyn Plan + '_>> {
        self.0.plans(chosen, params, context)
    }

    fn start(&self, _: StrategyId, _: &Task, _: Setup<'_>) -> Box<dyn Strategy> {
        panic!("out of order")
    }
}

#[test]
fn a_panic_in_a_worker_ends_the_run_with_its_message() {
    let trial = Trial::new(&cliques_of(&samples::random(20, 0.5, 1)), &[], 1);
    let broken =
        Trial { problem: Box::new(Broken(trial.problem)), settings: Settings { time_limit: None, ..trial.settings } };
    assert_eq!(broken.on_threads(Level::available()[0]).failure(), Some("worker 0: out of order"));
}

#[test]
fn the_coordinator_discards_a_solution_that_is_wrong() {
    let path = samples::from_rule(3, |a, b| a + 1 == b);
    let (cliques, colors) = (cliques_of(&path).problem(), colors_of(path).problem());
    assert_eq!([&[0, 1][..], &[0, 2], &[1, 1], &[3]].map(|clique| cliques.verify(clique)), [Some(2), None, None, None]);
    let colorings = [&[0, 1, 0][..], &[0, 0, 1], &[0, 1], &[0, u32::MAX, 0]];
    assert_eq!(colorings.map(|coloring| colors.verify(coloring)), [Some(-2), None, None, None]);
}

/// `SIMULATIONS=5000` makes more of them.
#[test]
fn every_run_ends_with_a_valid_answer_and_a_true_bound_whatever_the_faults() {
    let mut ends = Vec::new();
    for seed in 0..std::env::var("SIMULATIONS").map_or(90, |count| count.parse().unwrap()) {
        let mut random = Random::new(seed, 5);
        let (instance, optimum) = if seed % 3 == 0 {
            let graph = samples::random(22, 0.5, seed);
            let optimum = -(samples::fewest_colors(&graph) as Score);
            (colors_of(graph), optimum)
        } else {
            let conflicts = Arc::new(samples::random(50, 0.25, seed));
            let weights: Vec<Score> =
                (0..50).map(|_| 1 + random.below(if seed % 3 == 1 { 1 } else { 99 }) as Score).collect();
            let optimum = samples::heaviest_set(&conflicts, &weights);
            (ReducedInstance::Conflicts(CliqueProblem::numbered(conflicts, Some(&weights)).0), optimum)
        };
        let mut trial = Trial::new(&instance, if random.chance(0.3) { &["exact"] } else { &[] }, 1 + random.below(8));
        (trial.settings.seed, trial.settings.cooperation) = (seed, random.chance(0.8));
        (trial.settings.time_limit, trial.settings.max_steps) =
            if random.chance(0.7) { (Some(Duration::from_millis(15)), None) } else { (None, Some(30_000)) };
        let (delay, death, outage) =
            (random.below(20), random.pick(&[0.0, 0.01, 0.2]), random.chance(0.3).then_some(41_000));
        let (record, stopped_by) = trial.simulate(FaultModel { seed, delay, death, outage, ..UNRELIABLE });
        assert_eq!(trial.problem.verify(&record.best.solution), Some(record.best.score), "{seed}");
        assert!(record.best.score <= optimum && optimum <= record.bound, "{seed}");
        assert!(stopped_by != StoppedBy::Optimal || record.best.score == optimum, "{seed}");
        ends.push(stopped_by);
    }
    assert!([StoppedBy::Optimal, StoppedBy::Time].iter().all(|reason| ends.contains(reason)));
}

#[test]
fn under_a_step_limit_the_rounds_go_on_without_a_lost_worker_and_take_it_back() {
    for outage in [None, Some(40_300)] {
        let mut trial = Trial::new(&colors_of(samples::random(300, 0.5, 1)), &["head"], 3);
        (trial.settings.time_limit, trial.settings.max_steps) = (None, Some(2_000_000));
        let (record, stopped_by) = trial.simulate(FaultModel { death: 0.1, outage, ..UNRELIABLE });
        assert!(stopped_by == StoppedBy::Steps && record.steps >= 2_000_000);
    }
}

#[test]
fn a_large_team_extracts_with_a_few_packers() {
    let trial = Trial::new(&planted_coloring(700, 35), &["extracol"], 40).aiming_at(-35);
    assert_eq!(trial.simulate(UNRELIABLE).1, StoppedBy::Target);
}

/// A measurement: `RANKS=1024 GRAPH=C4000.5.clq.b cargo test --release --lib load -- --ignored --nocapture`.
/// `ONLY=color` leaves out the other two.
#[test]
#[ignore = "it takes minutes, and measures time"]
fn the_load_on_the_coordinator_of_a_large_team() {
    let ranks = std::env::var("RANKS").map_or(1024, |count| count.parse().unwrap());
    let graph = std::env::var("GRAPH")
        .map_or_else(|_| Arc::new(samples::random(4000, 0.5, 1)), |path| crate::Graph::read(path).unwrap().adjacency);
    let small = || samples::random(500, 0.5, 1);
    for (name, instance) in [
        ("clique", cliques_of(&graph)),
        ("color", ReducedInstance::Colors(ColorInstance { graph, least: 0, has_groups: false })),
        ("color 500", colors_of(small())),
    ] {
        if std::env::var("ONLY").is_ok_and(|only| only != name) {
            continue;
        }
        let mut trial = Trial::new(&instance, &[], ranks);
        (trial.settings.opening, trial.settings.time_limit) =
            (trial.problem.opening(&[], Interrupt::default()), Some(Duration::from_secs(8)));
        let (load, record) = load::run(&*trial.problem, &trial.settings, 4);
        println!("{name}: {load}; best {}", record.best.score.abs());
        assert_eq!(trial.problem.verify(&record.best.solution), Some(record.best.score));
    }
}

#[test]
fn a_candidate_or_a_set_that_is_wrong_gets_into_no_pool() {
    let graph = || samples::from_rule(700, |a, b| (a + b) % 2 == 1);
    let batch =
        SetBatch { sets: [&[0, 1][..], &[2, 0], &[700], &[], &[0, 2]].into_iter().collect(), size: 2, finds: 5 };
    let colorings = [vec![0; 699], vec![5; 700], vec![1; 700]].map(|colors| Elite::new(colors, -9, 2));
    let cliques = [vec![0, 2], vec![1, 700], vec![0, 1]].map(|clique| Elite::new(clique, 9, 0));
    for (instance, name, reports) in [
        (colors_of(graph()), "extracol", vec![Report::Message(batch.into())]),
        (colors_of(graph()), "head", colorings.map(Report::Candidate).into()),
        (cliques_of(&graph()), "mnts", cliques.map(Report::Candidate).into()),
    ] {
        let Trial { problem, settings } = Trial::new(&instance, &[name], 1);
        let best =
            Elite::new(settings.opening.solution.clone(), problem.verify(&settings.opening.solution).unwrap(), 0);
        let verify = Box::new(|solution: &[u32]| problem.verify(solution));
        let mut context = PlanContext::new(verify, best, settings.opening.bound, 1, Random::new(1, 0));
        let (sections, statistics) = Default::default();
        let mut saved = SavedState { sections, statistics, translation: &Unreduced(700), damage: None };
        let mut plans = problem.plans(&settings.chosen, &settings.params, &mut context);
        let (source, plan) = (
            Source { worker: 0, plan: plans.len() - 1, epoch: 0, strategy: settings.chosen[0] },
            plans.last_mut().unwrap(),
        );
        reports.into_iter().for_each(|report| plan.receive(source, report, &mut context));
        plan.save(&mut saved, &context);
        let stored: serde_json::Value = serde_json::from_str(&serde_json::to_string(&saved.sections).unwrap()).unwrap();
        let (kept, expected) = match name {
            "extracol" => (&stored["extractions"][name]["sets"], json!([[0, 2]])),
            "head" => {
                (&stored["pools"]["search"]["members"], json!([{"solution": vec![1; 700], "size": 2, "score": -9}]))
            }
            _ => (&stored["pools"]["search"]["members"], json!([{"solution": [0, 1], "size": 0, "score": 2}])),
        };
        assert_eq!(kept, &expected);
    }
}

#[test]
fn a_run_with_fewer_steps_than_workers_ends_whichever_of_them_have_work() {
    for (workers, steps, cooperation) in [(2, 1, true), (5, 3, true), (9, 1, true), (4, 2, false)] {
        let mut trial = Trial::new(&cliques_of(&samples::random(80, 0.5, 1)), &["exact"], workers);
        (trial.settings.max_steps, trial.settings.cooperation) = (Some(steps), cooperation);
        let (record, stopped_by) = trial.simulate(FaultModel::default());
        assert_eq!((record.steps, stopped_by), (steps, StoppedBy::Steps));
    }
}

#[test]
fn one_worker_runs_on_the_calling_thread_and_finds_what_it_finds_in_the_simulation() {
    let mut trial = Trial::new(&cliques_of(&samples::random(200, 0.9, 1)), &[], 1);
    trial.settings.max_steps = Some(50_000);
    let (inline, (simulated, _)) = (trial.on_threads(Level::available()[0]), trial.simulate(FaultModel::default()));
    assert_eq!((&inline.record().best.solution, inline.record().steps), (&simulated.best.solution, 50_000));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "an invalid solution"]
fn a_strategy_that_hands_in_an_invalid_solution_fails_a_test() {
    let mut context = PlanContext::new(Box::new(|_| None), Elite::new([], 0, 0), 1, 1, Random::new(1, 0));
    context.submit([0].into(), Source { worker: 0, plan: 0, epoch: 0, strategy: 0 });
}
