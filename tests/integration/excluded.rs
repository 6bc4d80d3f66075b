//! Vertices that may not be chosen, for a negative weight or a kept loop, and weights that are faulty or unused.

use crate::common::{Scratch, messages, text};
use chromaclique::{Options, Problem, ReadOptions, Run, Value};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[test]
fn negative_weights_and_kept_loops_give_what_brute_force_gives() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for case in 0..60 {
        let order = random.random_range(1..11_usize);
        let pairs = (0..order).flat_map(|a| (0..=a).map(move |b| (a, b)));
        let edges: Vec<_> = pairs.filter(|_| random.random_bool(0.3)).collect();
        let weights: Vec<i64> =
            (0..order).map(|_| if case % 3 == 0 { 1 } else { random.random_range(-4..9) }).collect();
        let mut file = format!("p edge {order} {}\n", edges.len());
        file.extend(edges.iter().map(|(a, b)| format!("e {} {}\n", a + 1, b + 1)));
        file.extend(weights.iter().zip(1..).filter(|_| case % 3 > 0).map(|(weight, id)| format!("n {id} {weight}\n")));
        let mut reading = ReadOptions::default();
        reading.keep_loops = case % 2 == 0;
        let graph = reading.graphs(file.as_bytes(), "graph").unwrap().next().unwrap().unwrap();

        let members = |set: u32| (0..order).filter(move |vertex| set >> vertex & 1 == 1);
        let heaviest = |allows: &dyn Fn(usize, usize) -> bool| {
            let sets = (0..1 << order).filter(|&set| members(set).all(|a| members(set).all(|b| a < b || allows(a, b))));
            sets.map(|set| members(set).map(|vertex| weights[vertex]).sum::<i64>()).max().unwrap()
        };
        let independent = heaviest(&|a, b| {
            !edges.contains(&(b.max(a), b.min(a))) && !edges.contains(&(a, b)) || a == b && !reading.keep_loops
        });
        for (problem, best) in [
            (Problem::Clique, heaviest(&|a, b| a == b || edges.contains(&(a, b)))),
            (Problem::IndependentSet, independent),
            (Problem::VertexCover, weights.iter().sum::<i64>() - independent),
        ] {
            let mut options = Options::default();
            for _ in 0..2 {
                let outcome = Run::new(problem, &graph, &options).solve().unwrap();
                assert_eq!((outcome.value, outcome.optimal), (Value::from(best), true), "{problem} of {file}");
                options.initial = Some(outcome.solution);
            }
        }
    }
}

#[test]
fn verify_and_checkpoints_know_of_kept_loops() {
    let scratch = Scratch::new();
    scratch.write("loops", "a b\nb c\na a\n");
    scratch.write("cover", "v b\n");
    assert!(scratch.json("vertex-cover loops")["warnings"][0].as_str().unwrap().contains("--keep-loops"));
    assert_eq!(scratch.run("verify vertex-cover loops cover"), "valid vertex cover of size 1\n");
    let verdict = scratch.command("verify vertex-cover loops cover --keep-loops").output().unwrap();
    assert!(text(&verdict.stderr).contains("vertex a has a self loop, and is not in the cover"));
    scratch.write("all", "0\na\nb\nc\n");
    assert_eq!(scratch.json("vertex-cover loops --keep-loops --vertices all --checkpoint saved")["value"], 2);
    assert!(scratch.refusal("vertex-cover loops --vertices all --checkpoint saved").contains("--keep-loops"));
}

#[test]
fn faulty_weights_stop_only_the_commands_that_use_them() {
    let scratch = Scratch::new();
    for (content, cause) in [
        ("p edge 3 1\nn 1 nan\ne 1 2\n", "line 2: the weight must be a number"),
        ("p edge 3 1\nn 1 18446744073709551616\ne 1 2\n", "line 2: the weight overflows"),
        ("p edge 3 1\nn 1 2\nn 1 3\ne 1 2\n", "line 3: the weight 3 was given as 2 before"),
        (
            "graph [ node [ id 1 ]\nnode [ id 2 weight \"x\" ] edge [ source 1 target 2 ] ]",
            "line 2: the weight must be",
        ),
    ] {
        scratch.write("bad", content);
        assert!(scratch.refusal("clique bad").starts_with(&format!("error: bad, {cause}")), "{content}");
        assert!(scratch.refusal("convert bad copy.col").contains(cause));
        for words in ["color bad", "clique bad --weights unit"] {
            assert_eq!(scratch.json(words)["value"], 2, "{words} of {content}");
        }
    }
}

#[test]
fn a_tiny_weight_among_ordinary_ones_is_rounded() {
    let scratch = Scratch::new();
    scratch.write("graph", "p edge 3 0\nn 1 0.25\nn 2 5.551115123125783e-17\nn 3 9000000\n");
    let output = scratch.command("independent-set graph").output().unwrap();
    assert!(
        text(&output.stdout).starts_with("s ind 9000000.25\n") && messages(&output).contains("rounded the weights")
    );
}
