//! `--output` and `--initial`, and the files that earlier versions wrote.

use crate::common::{SMALL, Scratch, text};
use serde_json::{Value, json};

#[test]
fn the_output_file_holds_what_is_printed_and_can_start_another_run() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 150 -o graph.col");
    for problem in ["clique", "independent-set", "vertex-cover", "color"] {
        let words = format!("{problem} graph.col --max-steps 200000 -j 1 --overwrite");
        assert_eq!(scratch.run(&format!("{words} -o best.sol")), scratch.read("best.sol"));
        scratch.run(&format!("{words} -o best.json"));
        let stored: Value = serde_json::from_str(&scratch.read("best.json")).unwrap();
        scratch.check("graph.col", &stored);
        for file in ["best.sol", "best.json"] {
            let resumed = scratch.json(&format!("{problem} graph.col --initial {file} --max-steps 0"));
            assert_eq!(
                (&resumed["solution"], &resumed["found_by"]["strategy"]),
                (&stored["solution"], &json!("initial"))
            );
        }
    }
    assert_eq!(std::fs::read_dir(scratch.path("")).unwrap().count(), 3, "no draft is left behind");
}

#[test]
fn a_better_solution_that_is_there_is_kept_unless_overwrite_is_given() {
    let scratch = Scratch::new();
    scratch.run("generate planted-coloring -n 200 -k 12 --planted best.sol -o graph.col");
    let planted = scratch.read("best.sol");
    let output = scratch.command("color graph.col --max-steps 0 -o best.sol").output().unwrap();
    assert!(
        output.status.success() && text(&output.stderr).contains("kept best.sol, which holds a better solution (12)")
    );
    assert_eq!(scratch.read("best.sol"), planted);
    assert_eq!(scratch.run("color graph.col --max-steps 0 -o best.sol --overwrite"), scratch.read("best.sol"));
    assert_ne!(scratch.read("best.sol"), planted);
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_search() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    for (output, cause) in
        [("./small.col", "it is the input file"), (".", "it is a directory"), ("missing/best.sol", "not found")]
    {
        let message = scratch.refusal(&format!("clique small.col -o {output}"));
        assert!(message.contains(output) && message.contains(cause), "{message}");
    }
    assert_eq!(scratch.read("small.col"), SMALL);
}

#[test]
fn a_wrong_initial_solution_is_refused_with_its_fault() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    for (problem, content, fault) in [
        ("clique", "v 1\nv 4\n", ": vertices 1 and 4 are not adjacent"),
        ("clique", "v 1\nv 1\n", ": vertex 1 is listed twice"),
        ("clique", "s clq 1\nv 6\n", ", line 2: the graph has no vertex 6"),
        ("clique", "l 1 1\n", ", line 1: expected `v VERTEX`"),
        ("clique", "", ": the file holds no solution"),
        ("clique", r#"{"format_version": 2, "solution": [1]}"#, ": a newer version"),
        ("vertex-cover", "v 1\nv 2\n", ": vertices 3 and 4 are adjacent, and neither is in the cover"),
        ("color", "l 1 1\n", ": vertex 2 has no color"),
        ("color", "l 1 1\nl 2 2\nl 3 3\nl 4 1\nl 5 1\n", ": vertices 4 and 5 are adjacent and have one color"),
    ] {
        scratch.write("start.sol", content);
        let message = scratch.refusal(&format!("{problem} small.col --initial start.sol"));
        assert!(message.starts_with(&format!("error: start.sol{fault}")), "{message}");
    }
}

/// These files must never change: they stand for what users have stored.
#[test]
fn files_of_format_version_1_still_open() {
    let scratch = Scratch::new();
    let fixture = |name: &str| std::fs::read(format!("tests/fixtures/version-1/{name}")).unwrap();
    scratch.write("graph.col", fixture("graph.col"));
    for problem in ["clique", "independent-set", "vertex-cover", "color"] {
        let stored: Value = serde_json::from_slice(&fixture(&format!("{problem}.json"))).unwrap();
        for extension in ["sol", "json"] {
            scratch.write("stored", fixture(&format!("{problem}.{extension}")));
            let result = scratch.json(&format!("{problem} graph.col --initial stored --max-steps 0"));
            assert_eq!((&result["solution"], &result["graph"]), (&stored["solution"], &stored["graph"]));
            assert!(stored.as_object().unwrap().keys().all(|field| result.get(field).is_some()));
        }
    }
}

#[test]
fn verify_reads_the_forms_of_other_tools() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    for (problem, content, verdict) in [
        ("clique", "c by hand\ns cqu 3\nb 5\nv 3\nv 1 2\n", "clique of size 3"),
        ("clique", "1\r\n2\r\n3", "clique of size 3"),
        ("clique", "# note\n1, 2, 3\n", "clique of size 3"),
        ("clique", "[1, \"2\"]", "clique of size 2"),
        ("clique", "2\n4\n5\n", "clique of size 2"),
        ("vertex-cover", "c PACE\ns vc 5 3\n1\n3\n4\n", "vertex cover of size 3"),
        ("independent-set", "1\n0\n0\n1\n0\n", "independent set of size 2"),
        ("independent-set", "s ind 0\n", "independent set of size 0"),
        ("color", "0\n1\n2\n0\n1\n", "coloring with 3 colors"),
        ("color", "3\n1 2 3 1 2\n", "coloring with 3 colors"),
        ("color", "1 red\n2 green\n3 blue\n5 green\n4 red\n", "coloring with 3 colors"),
        ("color", "node;slot\n1;1\n2;2\n3;3\n4;1\n5;2\n", "coloring with 3 colors"),
        ("color", r#"{"1": 0, "2": 1, "3": 2, "4": 0, "5": 1}"#, "coloring with 3 colors"),
        ("sum-color", "0\n1\n2\n0\n1\n", "coloring with sum 9 and 3 colors"),
        ("sum-color", "l 1 5\nl 2 2\nl 3 3\nl 4 5\nl 5 2\n", "coloring with sum 17 and 3 colors"),
    ] {
        scratch.write("theirs", content);
        assert_eq!(
            scratch.run(&format!("verify {problem} small.col theirs")),
            format!("valid {verdict}\n"),
            "{content}"
        );
    }
}

#[test]
fn verify_names_the_first_violation_and_exits_with_1() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    scratch.write("names.csv", "source,target\nb,a z\nb,c\n");
    scratch.write("bids", "1: a b\n1: c\n1: c b\n");
    scratch.write("pairs", "3 2\n0 1 3\n0 2 5\n1 2 4\n");
    for (words, content, violation) in [
        ("clique small.col", "5\n4\n1\n", ": vertices 1 and 4 are not adjacent"),
        ("clique small.col", "1\n9\n", ", line 2: the graph has no vertex 9"),
        ("clique small.col", "s clq 3\nv 1\nv 2\n", ": it states the value 3, but is worth 2"),
        ("clique small.col --complement", "v 1\nv 2\n", ": vertices 1 and 2 are not adjacent in the complement"),
        ("color small.col", "1\n2\n2\n1\n1\n", ": vertices 2 and 3 are adjacent and have one color"),
        ("color small.col", "1\n2\n3\n", ": it lists 3 colors, for 5 vertices"),
        ("independent-set names.csv", "a z\nb\n", ": vertices \"a z\" and b are adjacent"),
        ("set-packing bids", "v 1\nv 3\n", ": sets 1 and 3 share item b"),
        ("diversity pairs", "v 1\n", ": it has 1 elements, and should have 2"),
    ] {
        scratch.write("theirs", content);
        let output = scratch.command(&format!("verify {words} theirs --json")).output().unwrap();
        let verdict: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!((output.status.code(), &verdict["valid"]), (Some(1), &json!(false)), "{content}");
        assert!(text(&output.stderr).contains(&format!("rejected: theirs{violation}")), "{}", text(&output.stderr));
    }
    scratch.write("theirs", "{\"solution\": [1,");
    assert!(scratch.refusal("verify clique small.col theirs").contains("the JSON is damaged"));
}

#[test]
fn the_other_problems_files_of_format_version_1_still_open() {
    let scratch = Scratch::new();
    let fixture = |name: &str| std::fs::read(format!("tests/fixtures/version-1/{name}")).unwrap();
    for (problem, input, stem) in [
        ("clique", "named.gml", "weighted-clique"),
        ("sum-color", "named.gml", "sum-color"),
        ("set-packing", "bids.txt", "set-packing"),
        ("diversity", "distances.txt", "diversity"),
    ] {
        scratch.write("input", fixture(input));
        let stored: Value = serde_json::from_slice(&fixture(&format!("{stem}.json"))).unwrap();
        for extension in ["sol", "csv", "json"] {
            scratch.write("stored", fixture(&format!("{stem}.{extension}")));
            let result = scratch.json(&format!("{problem} input --initial stored --max-steps 0"));
            assert!(
                ["solution", "value", "graph"].iter().all(|field| result[field] == stored[field]),
                "{stem}.{extension}"
            );
            assert_eq!(result["found_by"]["strategy"], "initial");
        }
    }
}
