//! Checkpoints that release 0.1.0 wrote. The figures here are what those files hold, and what that release proved.
//! Each was written by the command beside its name, with `-j 2` and a step limit.

use crate::common::Scratch;
use serde_json::{Value, json};

/// A scratch folder with copies of the checkpoints and their inputs.
fn fixtures() -> Scratch {
    let (scratch, folder) =
        (Scratch::new(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1/checkpoints"));
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        scratch.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    scratch
}

fn state(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_str::<Value>(&scratch.read(&format!("{name}.checkpoint"))).unwrap()["state"].take()
}

fn resume(scratch: &Scratch, name: &str, words: &str, steps: u64) -> Value {
    scratch.json(&format!("{words} --checkpoint {name}.checkpoint -j 1 --max-steps {steps}"))
}

/// The entries of a list in the saved search, in an order that does not depend on the list's.
fn entries(state: &Value, path: &str) -> Vec<String> {
    let list = state["search"].pointer(path).and_then(Value::as_array);
    let mut entries: Vec<String> = list.into_iter().flatten().map(Value::to_string).collect();
    entries.sort();
    entries
}

/// Resumes for no steps, and checks that the run has the stored answer and saves the stored lists again.
fn assert_is_restored(scratch: &Scratch, name: &str, words: &str, lists: &[&str]) -> Value {
    let before = state(scratch, name);
    let result = resume(scratch, name, words, 0);
    let after = state(scratch, name);
    assert_eq!(result["checkpoint"]["runs"], 2, "{name}");
    assert!(result["checkpoint"]["seconds"].as_f64() > before["seconds"].as_f64(), "{name}");
    for field in ["solution", "value", "bound", "kernel"] {
        assert_eq!(after[field], before[field], "{name}: {field}");
    }
    for list in lists {
        assert!(!entries(&before, list).is_empty(), "{name}: {list}");
        assert_eq!(entries(&after, list), entries(&before, list), "{name}: {list}");
    }
    result
}

#[test]
fn each_kind_of_set_resumes_with_its_pool_and_reaches_the_optimum() {
    let scratch = fixtures();
    for (name, words, stored, optimum) in [
        ("independent-set", "independent-set sparse.s6", json!([55, 80]), json!(55)),
        ("vertex-cover", "vertex-cover sparse.s6 --weights mod200", json!([7781, 5741]), json!(7781)),
        ("weighted-clique", "clique dense.g6 --weights mod200", json!([1838, 3789]), json!(1838)),
        ("set-packing", "set-packing bids.txt", json!([1365.8, 2016]), json!(1365.8)),
    ] {
        let result = assert_is_restored(&scratch, name, words, &["/pools/search/members", "/subtrees"]);
        assert_eq!(json!([result["value"], result["bound"]]), stored, "{name}");
        let result = resume(&scratch, name, &format!("{words} --strategy exact"), 10_000_000);
        assert_eq!([&result["value"], &result["bound"]], [&optimum; 2], "{name}");
    }
}

/// The cover's optimum is better than its stored solution, so it has to be found in a stored subtree.
#[test]
fn a_proof_ends_in_fewer_steps_than_it_would_take_from_its_root() {
    let scratch = fixtures();
    for (name, words, stored, optimum) in [
        ("clique-proof", "clique dense.g6", [19, 29], 19),
        ("vertex-cover-proof", "vertex-cover sparse.s6 --weights mod200", [7882, 5741], 7781),
        ("color-proof", "color small.g6", [11, 8], 11),
    ] {
        let words = format!("{words} --strategy exact");
        let start = assert_is_restored(&scratch, name, &words, &["/subtrees"]);
        assert_eq!([&start["value"], &start["bound"]], stored, "{name}");
        let end = resume(&scratch, name, &words, 10_000_000);
        assert_eq!([&end["value"], &end["bound"]], [optimum; 2], "{name}");
        scratch.write("start.json", start.to_string());
        let steps = end["steps"].as_u64().unwrap();
        let from_the_root = scratch.json(&format!("{words} --initial start.json -j 1 --max-steps {steps}"));
        assert_eq!(from_the_root["optimal"], false, "{name}");
    }
}

#[test]
fn an_extraction_goes_on_in_its_phase_with_its_sets() {
    const COLOR: &str = "color extraction.g6 --strategy ie2col --param extracol.residual=60 --param extracol.pool=100";
    const SUM: &str = "sum-color extraction.g6 --strategy exscol";
    let scratch = fixtures();
    for (name, words, strategy, value, phase) in [
        ("color-extraction", COLOR, "ie2col", 30, json!(["harvesting", 8, 12, 84])),
        ("color-residual", COLOR, "ie2col", 27, json!(["coloring", null, 15, 60])),
        ("sum-color-extraction", SUM, "exscol", 2877, json!(["harvesting", 10, 1, 189])),
    ] {
        let lists = ["sets", "taken"].map(|list| format!("/extractions/{strategy}/{list}"));
        let start = assert_is_restored(&scratch, name, words, &[&lists[0], &lists[1]]);
        let first = &start["phases"][0];
        assert_eq!(json!([first["activity"], first["size"], first["taken"], first["vertices"]]), phase, "{name}");
        assert_eq!([&start["value"], &first["round"]], [value, 1], "{name}");
        assert!(resume(&scratch, name, words, 300_000)["value"].as_u64() < Some(value), "{name}");
    }
}
