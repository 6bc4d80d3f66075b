//! `--checkpoint`: resuming, refusing, and being killed.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::common::{Scratch, parse, text};
use serde_json::{Value, json};

fn state(scratch: &Scratch, name: &str) -> Value {
    let bytes = std::fs::read(scratch.path(name)).unwrap();
    let document: Result<Value, _> = match bytes[0] {
        b'{' => serde_json::from_slice(&bytes),
        _ => serde_json::from_reader(BufReader::new(flate2::read::GzDecoder::new(bytes.as_slice()))),
    };
    document.unwrap()["state"].take()
}

fn spawn(scratch: &Scratch, words: &str) -> Child {
    scratch.command(words).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..12_000 {
        if condition() {
            return;
        }
        sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}

fn inputs() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("generate random -n 420 -o graph.col");
    scratch.run("generate random -n 1500 -p 0.004 -o sparse.col");
    scratch.write("points.csv", (0..200).map(|x| format!("{x},{},{}\n", x * x % 97, x * 31 % 89)).collect::<String>());
    let bid = |x| format!("{}.5: {} y{} x{}\n", x % 13, x % 131, x * x % 153, x * 7 % 141);
    scratch.write("bids", (0..700).map(bid).collect::<String>());
    scratch
}

const RUNS: [&str; 8] = [
    "clique graph.col --weights mod200",
    "independent-set sparse.col",
    "vertex-cover sparse.col --weights mod200",
    "color graph.col",
    "color sparse.col",
    "sum-color graph.col",
    "diversity points.csv --size 20",
    "set-packing bids",
];

#[test]
fn every_problem_resumes_on_another_team_with_its_value_bound_and_pools() {
    let scratch = inputs();
    for (place, words) in RUNS.iter().enumerate() {
        let (name, words) = (format!("{place}.json"), format!("{words} --checkpoint {place}.json"));
        let first = scratch.json(&format!("{words} -j 2 --max-steps 500000"));
        let saved = state(&scratch, &name);
        let second = scratch.json(&format!("{words} -j 3 --max-steps 0"));
        assert_eq!([&second["value"], &second["bound"]], [&first["value"], &first["bound"]], "{words}");
        assert_eq!([&first["checkpoint"]["runs"], &second["checkpoint"]["runs"]], [1, 2], "{words}");
        let members = |state: &Value| state["search"]["pools"]["search"]["members"].as_array().map_or(0, Vec::len);
        assert_eq!(members(&state(&scratch, &name)), members(&saved), "{words}");
        assert!(members(&saved) > 0 || words.contains("sparse.col"), "{words}");
        scratch.json(&format!("{words} -j 1 --max-steps 30000 --no-cooperation"));
        assert_eq!(members(&state(&scratch, &name)), members(&saved), "a run keeps what it makes no use of: {words}");
        scratch.json(&format!("{words} -j 1 --max-steps 30000"));
    }
}

#[test]
fn the_bred_population_is_resumed_whole_on_another_team() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 250 -o graph.col");
    let words = "color graph.col --strategy population --param population.depth=300 --checkpoint saved.json";
    scratch.run(&format!("{words} -j 12 --max-steps 600000"));
    let members = || state(&scratch, "saved.json")["search"]["pools"]["search.bred"]["members"].take();
    let before = members();
    scratch.run(&format!("{words} -j 3 --max-steps 0"));
    assert!(before.as_array().unwrap().len() > 3 && members() == before);
}

#[test]
fn a_resumed_run_makes_other_moves() {
    let scratch = inputs();
    let run =
        |name: &str| scratch.json(&format!("clique graph.col -j 1 --strategy mnts --max-steps 5 --checkpoint {name}"));
    let pools: Vec<Value> =
        (0..3).map(|_| [run("a.json")["solution"].take(), state(&scratch, "a.json")["search"].take()].into()).collect();
    assert!(pools[0] != pools[1] || pools[1] != pools[2]);
    assert_eq!(run("b.json")["solution"], pools[0][0]);
}

#[test]
fn a_proof_goes_on_from_its_open_subtrees() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 170 -p 0.75 -o dense.col");
    scratch.run("generate random -n 130 -p 0.045 -o sparse.col");
    scratch.run("generate random -n 62 -o small.col");
    scratch.run("generate random -n 3000 -p 0.02 -o wide.col");
    for (place, words) in [
        "clique dense.col",
        "clique dense.col --weights mod200",
        "vertex-cover sparse.col",
        "color small.col",
        "clique wide.col",
    ]
    .iter()
    .enumerate()
    {
        let whole = scratch.json(&format!("{words} --strategy exact -j 1 --max-steps 100000000"));
        let piece = |threads| {
            format!(
                "{words} --strategy exact --max-steps {} -j {threads} --checkpoint {place}.json",
                whole["steps"].as_u64().unwrap() / 3
            )
        };
        let mut pieces = (0..60).map(|run| scratch.json(&piece(1 + run % 3))).enumerate();
        let (runs, last) = pieces.find(|(_, result)| result["optimal"] == true).unwrap_or_else(|| panic!("{words}"));
        assert!(runs > 0 && whole["optimal"] == true, "{words}");
        assert_eq!(last["value"], whole["value"], "{words}");
    }
}

#[test]
fn an_extraction_that_is_killed_goes_on_with_its_sets() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 1000 -o graph.col");
    let words = "color graph.col --strategy ie2col --checkpoint saved.json";
    let mut child = spawn(&scratch, &format!("{words} -j 2 -t none -q --checkpoint-interval 0.01"));
    let extraction = || state(&scratch, "saved.json")["search"]["extractions"]["ie2col"].take();
    wait_until(|| scratch.path("saved.json").exists() && extraction()["round"].as_u64() > Some(1));
    child.kill().and_then(|()| child.wait()).unwrap();
    let before = extraction();
    scratch.json(&format!("{words} -j 3 --max-steps 0"));
    let (after, count) = (extraction(), |own: &Value, field: &str| own[field].as_array().unwrap().len());
    assert_eq!([&after["round"], &after["below"]], [&before["round"], &before["below"]]);
    assert!(count(&after, "sets") > 1000 && count(&after, "taken") == count(&before, "taken"));
    scratch.check("graph.col", &scratch.json(&format!("{words} -j 3 --max-steps 300000")));
}

#[test]
fn a_checkpoint_that_does_not_fit_is_refused_and_left_as_it_is() {
    let scratch = inputs();
    scratch.run("clique graph.col --max-steps 1000 --checkpoint good.json");
    let good = scratch.read("good.json");
    for (content, words, cause) in [
        (good.clone(), "clique sparse.col", "another input"),
        (good.clone(), "color graph.col", "`clique`, not for `color`"),
        (good.clone(), "clique graph.col --complement", "complement"),
        (good.clone(), "clique graph.col --weights mod200", "other weights"),
        (good[..good.len() / 2].to_owned(), "clique graph.col", "damaged"),
        (good.replace("\"bound\":", "\"bound\":1"), "clique graph.col", "checksum"),
        (good.replace("\"format_version\":1", "\"format_version\":2"), "clique graph.col", "newer"),
        (String::new(), "clique graph.col", "not a checkpoint"),
        ("{\"format_version\":1}".into(), "clique graph.col", "not a checkpoint"),
    ] {
        scratch.write("given.json", &content);
        let message = scratch.refusal(&format!("{words} --checkpoint given.json"));
        assert!(message.contains("given.json") && message.contains(cause), "{message}");
        assert_eq!(scratch.read("given.json"), content);
    }
    scratch.write("two.g6", "Dhc\nC~\n");
    for (words, cause) in [
        ("graph.col --checkpoint graph.col", "of its own"),
        ("graph.col --checkpoint new -o ./new", "of its own"),
        ("graph.col --checkpoint missing/new", "cannot write"),
        ("graph.col --checkpoint .", "it is a directory"),
        ("two.g6 --checkpoint new", "several"),
    ] {
        assert!(scratch.refusal(&format!("clique {words}")).contains(cause), "{words}");
    }
}

#[test]
fn a_second_job_is_refused_and_signals_save() {
    let scratch = inputs();
    let words = "color graph.col -j 1 --checkpoint saved.json";
    let child = spawn(&scratch, &format!("{words} -t none --checkpoint-interval none --json -q"));
    wait_until(|| scratch.path("saved.json").exists());
    assert!(scratch.refusal(words).contains("another job"));
    let first = state(&scratch, "saved.json");
    scratch.signal(&child, "USR1");
    wait_until(|| state(&scratch, "saved.json")["seconds"] != first["seconds"]);
    scratch.signal(&child, "TERM");
    let result = parse(&child.wait_with_output().unwrap());
    assert_eq!([&result["stopped_by"], &result["checkpoint"]["unfinished"]], [&json!("signal"), &json!(true)]);
    assert_eq!(state(&scratch, "saved.json")["value"], result["value"]);
    assert!(!scratch.path("saved.json.lock").exists());
}

#[test]
fn the_total_time_limit_counts_every_run() {
    let scratch = inputs();
    let run =
        || scratch.json("color graph.col -t 0.2 --total-time-limit 0.5 --checkpoint saved.json")["checkpoint"].take();
    let last = std::iter::repeat_with(run).take(5).find(|last| last["unfinished"] == false).unwrap();
    assert!(last["seconds"].as_f64() >= Some(0.5));
    assert_eq!(
        scratch.json("color graph.col --total-time-limit 0.5 --checkpoint saved.json")["found_by"]["strategy"],
        "initial"
    );
}

#[test]
fn a_save_that_fails_keeps_the_last_file_and_the_search() {
    let scratch = inputs();
    let words = "color graph.col --checkpoint saved.json --checkpoint-interval 0 --json";
    scratch.run(&format!("{words} --max-steps 10"));
    let before = scratch.read("saved.json");
    std::fs::create_dir(scratch.path("saved.json.draft")).unwrap();
    let output = scratch.command(&format!("{words} --max-steps 300000")).output().unwrap();
    assert_eq!(
        (parse(&output)["steps"].as_u64(), text(&output.stderr).matches("cannot save saved.json").count()),
        (Some(300_000), 1)
    );
    assert_eq!(scratch.read("saved.json"), before);
}

/// `KILLS=100` makes more of them.
#[test]
fn a_run_that_is_killed_at_any_moment_leaves_whole_files_and_loses_nothing_that_was_saved() {
    let scratch = inputs();
    for kill in 0..std::env::var("KILLS").map_or(8, |count| count.parse().unwrap()) {
        let (words, name) = (RUNS[kill % RUNS.len()], format!("{}.json", kill % RUNS.len()));
        let files = format!("{words} --checkpoint {name} --checkpoint-interval 0");
        let mut child = spawn(&scratch, &format!("{files} -t none -j {} -o {name}.sol", 1 + kill % 3));
        BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
        sleep(Duration::from_micros(kill as u64 * 77_773 % 300_000));
        child.kill().and_then(|()| child.wait()).unwrap();
        if scratch.path(&format!("{name}.sol")).exists() {
            scratch.run(&format!("verify {words} {name}.sol"));
        }
        let saved = scratch.path(&name).exists().then(|| state(&scratch, &name)["value"].as_i64().unwrap());
        scratch.run(&format!("{files} --max-steps 0"));
        let sign = if ["color", "sum-color", "vertex-cover"].iter().any(|problem| words.starts_with(problem)) {
            -1
        } else {
            1
        };
        assert!(
            saved.is_none_or(|saved| sign * (state(&scratch, &name)["value"].as_i64().unwrap() - saved) >= 0),
            "{words}"
        );
    }
}

#[test]
fn the_checkpoints_of_format_version_1_resume_whole() {
    let (scratch, fixtures) =
        (Scratch::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1/checkpoints"));
    for entry in std::fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), scratch.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    for (name, words) in [
        ("clique", "clique graph.g6 --weights mod200 --strategy exact,mnts"),
        ("color", "color graph.g6 --strategy exact,head,ie2col --param extracol.residual=30"),
        ("sum-color", "sum-color graph.g6 --strategy exscol,sum-anneal,clique-partition"),
        ("diversity", "diversity points.csv --size 6"),
    ] {
        let file = format!("{name}.checkpoint");
        let before = state(&scratch, &file);
        scratch.run(&format!("{words} --checkpoint {file} --max-steps 0 -j 1"));
        let after = state(&scratch, &file);
        assert_eq!([&after["value"], &after["bound"]], [&before["value"], &before["bound"]], "{name}");
        let sizes = |state: &Value| {
            let paths = [
                "/subtrees",
                "/clique",
                "/pools/search/members",
                "/pools/cliques/members",
                "/extractions/ie2col/sets",
                "/extractions/exscol/sets",
            ];
            paths.map(|path| state["search"].pointer(path).and_then(Value::as_array).map_or(0, Vec::len))
        };
        assert!(
            sizes(&after) == sizes(&before) && sizes(&before) != [0; 6],
            "{name}: {:?}, {:?}",
            sizes(&before),
            sizes(&after)
        );
    }
}
