//! Listing cliques, by the library against brute force and by the command.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;
use std::time::Duration;

use chromaclique::{CliqueOptions, CliqueSummary, Graph, StoppedBy};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::json;

use crate::common::{SMALL, Scratch, messages, text};

fn options(change: impl FnOnce(&mut CliqueOptions)) -> CliqueOptions {
    let mut options = CliqueOptions::default();
    change(&mut options);
    options
}

fn list(graph: &Graph, options: &CliqueOptions) -> (Vec<Vec<usize>>, CliqueSummary) {
    let mut cliques = chromaclique::cliques(graph, options).unwrap();
    (cliques.by_ref().map(Result::unwrap).collect(), cliques.summary())
}

/// Moon and Moser's graph, which has 3 to the power of `parts` maximal cliques.
fn triples(parts: usize) -> Graph {
    let pairs = (0..3 * parts).flat_map(|b| (0..b).map(move |a| (a, b)));
    Graph::from_edges(3 * parts, pairs.filter(|(a, b)| a / 3 != b / 3)).unwrap()
}

/// Tries every subset of the allowed vertices.
fn brute_force(graph: &Graph, allowed: &[usize], complement: bool) -> Vec<Vec<usize>> {
    let fits = |set: &[usize], a: usize| set.iter().all(|&b| a == b || graph.has_edge(a, b) != complement);
    let subset =
        |bits: usize| (0..allowed.len()).filter(|place| bits >> place & 1 == 1).map(|place| allowed[place]).collect();
    let is_maximal = |set: &Vec<usize>| allowed.iter().all(|&vertex| fits(set, vertex) == set.contains(&vertex));
    let mut all: Vec<Vec<usize>> = (1..1 << allowed.len()).map(subset).filter(is_maximal).collect();
    all.sort();
    all
}

#[test]
fn every_mix_of_options_agrees_with_brute_force() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..900 {
        let (order, density) = (round % 10, random.random_range(0.0..1.0));
        // The pairs include loops.
        let pairs = (0..order).flat_map(|b| (0..=b).map(move |a| (a, b)));
        let mut graph = Graph::from_edges(order, pairs.filter(|_| random.random_bool(density))).unwrap();
        let range = [1..2, 0..1, 0..4, -1..4][random.random_range(0..4)].clone();
        let weights: Vec<i64> = (0..order).map(|_| random.random_range(range.clone())).collect();
        if range != (1..2) {
            graph = graph.with_weights(weights.iter().map(|&weight| weight.into())).unwrap();
        }
        let mut options = options(|options| {
            (options.maximum, options.top) = (round % 3 == 1, (round % 3 == 2).then(|| random.random_range(1..5)));
            (options.complement, options.min_size) = (random.random_bool(0.3), random.random_range(0..4));
            options.containing =
                (0..order).filter(|_| random.random_bool(0.08)).flat_map(|vertex| [vertex; 2]).collect();
        });

        let allowed: Vec<usize> = (0..order).filter(|&vertex| round % 3 == 0 || weights[vertex] >= 0).collect();
        let mut wanted = brute_force(&graph, &allowed, options.complement);
        wanted
            .retain(|set| set.len() >= options.min_size && options.containing.iter().all(|given| set.contains(given)));
        let weigh = |set: &Vec<usize>| set.iter().map(|&vertex| weights[vertex]).sum::<i64>();
        let mut best: Vec<i64> = wanted.iter().map(weigh).collect();
        best.sort_by_key(|&weight| -weight);
        wanted.retain(|set| !options.maximum || weigh(set) == best[0]);

        let (mut listed, summary) = list(&graph, &options);
        let mut sizes = BTreeMap::new();
        listed.iter().for_each(|set| *sizes.entry(set.len()).or_insert(0) += 1);
        assert_eq!((summary.count, &summary.sizes, summary.complete), (listed.len() as u64, &sizes, true));
        if let Some(top) = options.top {
            assert!(listed.iter().map(weigh).eq(best.into_iter().take(top)), "{round}");
            wanted.retain(|set| listed.contains(set));
        }
        listed.sort();
        assert_eq!(listed, wanted, "{round}");

        options.count_only = true;
        let (none, counted) = list(&graph, &options);
        assert_eq!((none.len(), counted.sizes, counted.complete), (0, sizes, true), "{round}");
        let limit = summary.count.saturating_sub(random.random_range(0..2));
        (options.count_only, options.limit) = (random.random_bool(0.5), Some(limit));
        let cut = list(&graph, &options).1;
        assert_eq!((cut.count, cut.complete), (limit, limit == summary.count), "{round}");
    }
}

#[test]
fn threads_list_and_count_each_clique_once() {
    let (mut listed, summary) = list(&triples(9), &options(|options| options.threads = Some(3)));
    listed.sort();
    listed.dedup();
    assert_eq!((listed.len(), summary.count, summary.complete), (19_683, 19_683, true));
    for (threads, maximum) in [(1, false), (2, true), (5, false)] {
        let options = options(|all| (all.threads, all.maximum, all.count_only) = (Some(threads), maximum, true));
        assert_eq!(list(&triples(14), &options).1.sizes, [(14, 3_u64.pow(14))].into());
    }
}

#[test]
fn an_endless_list_is_lazy_and_says_why_it_was_cut_short() {
    let (graph, two) = (triples(60), options(|options| options.threads = Some(2)));
    let mut cliques = chromaclique::cliques(&graph, &two).unwrap();
    assert!(cliques.by_ref().take(3000).all(|clique| clique.unwrap().len() == 60));
    assert_eq!((cliques.summary().count, cliques.summary().stopped_by), (3000, StoppedBy::Running));
    two.cancel.cancel();
    let rest = std::thread::spawn(move || (cliques.by_ref().count(), cliques.summary())).join().unwrap();
    assert_eq!((rest.1.count, rest.1.stopped_by, rest.1.complete), (3000 + rest.0 as u64, StoppedBy::Signal, false));

    let mut counting = chromaclique::cliques(&graph, &options(|options| options.count_only = true)).unwrap();
    assert!(!counting.wait(Duration::from_millis(5)));
    let timed = options(|options| (options.count_only, options.time_limit) = (true, Some(Duration::from_millis(20))));
    assert_eq!(list(&graph, &timed).1.stopped_by, StoppedBy::Time);
    assert_eq!(list(&graph, &options(|options| options.top = Some(7))).0.len(), 7);
}

#[test]
fn the_command_writes_labels_as_each_format_needs() {
    let scratch = Scratch::new();
    scratch.write("graph.csv", "source,target\nAnn Lee,\"Bo, Jr\"\n\"Bo, Jr\",=x\nAnn Lee,=x\n=x,007\n");
    assert_eq!(scratch.run("cliques graph.csv --top 2"), "=x \"Ann Lee\" \"Bo, Jr\"\n007 =x\n");
    let result = scratch.json("cliques graph.csv --containing 007,=x");
    assert_eq!([&result["cliques"], &result["sizes"]], [&json!([["007", "=x"]]), &json!({"2": 1})]);
    let output = scratch.command("cliques graph.csv --count --containing").arg("Bo, Jr").output().unwrap();
    assert_eq!(text(&output.stdout), "1\n");
    scratch.run("cliques graph.csv --containing 007 -o list.csv");
    assert_eq!(scratch.read("list.csv"), "clique,vertex\n1,\"'007\"\n1,\"'=x\"\n");
    scratch.write("many.g6", "Bw\n?\nA?\n");
    assert_eq!(scratch.run("cliques many.g6 --count"), "1\n0\n2\n");
    assert_eq!(scratch.run("cliques many.g6 --maximum --complement --min-size 2"), "\n\n0 1\n");
}

#[test]
fn the_command_says_whether_the_list_is_complete_and_refuses_what_has_no_effect() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    for (limit, complete) in [(2, false), (3, true)] {
        let result = scratch.json(&format!("cliques small.col --count --limit {limit}"));
        assert_eq!([&result["count"], &result["complete"]], [&json!(limit), &json!(complete)]);
        let output = scratch.command(&format!("cliques small.col -q --limit {limit}")).output().unwrap();
        assert_eq!(messages(&output).contains("incomplete"), !complete);
    }
    assert_eq!(scratch.run("cliques small.col --maximum --weights mod200"), "4 5\n");
    for (flags, cause) in [
        ("--containing 1,9", "9, which is not a vertex"),
        ("--weights mod200", "only with --maximum or --top"),
        ("--keep-loops", "does not take"),
        ("--top 0", "at least 1"),
        ("-j 0", "threads"),
        ("-o small.col", "the input file"),
    ] {
        assert!(scratch.refusal(&format!("cliques small.col {flags}")).contains(cause), "{flags}");
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly_and_a_signal_with_a_warning() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -p 0.9 -o graph.col");
    for is_signal in [false, true] {
        let mut command = scratch.command("cliques graph.col -q");
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (mut out, mut lines) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        out.read_line(&mut lines).unwrap();
        if is_signal {
            scratch.signal(&child, "INT");
            out.read_to_string(&mut lines).unwrap();
        }
        drop(out);
        let output = child.wait_with_output().unwrap();
        let said = messages(&output);
        assert!(output.status.success() && lines.ends_with('\n'));
        let warning = format!("warning: {} maximal cliques", lines.lines().count());
        assert!(
            if is_signal { said.starts_with(&warning) && said.contains("a signal") } else { said.is_empty() },
            "{said}"
        );
    }
}
