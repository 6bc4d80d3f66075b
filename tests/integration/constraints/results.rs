//! What a run under constraints writes, and what reads it back.

use serde_json::{Value, json};

use super::{LIMIT, TRIANGLE, assert_says, color, ending, with_files};

#[test]
fn every_format_is_read_back_with_its_own_colors() {
    let scratch = with_files(&[
        ("graph", TRIANGLE),
        ("names", "color\n=red\n007\n\"Mon, 9:00\"\n#00ff00\n2\n"),
        ("vertices", "Art,2\n"),
        ("edges", "Logic,Art,2\n"),
    ]);
    let runs =
        ["--fixed vertices --colors 5", "--fixed vertices --palette names", "--fixed edges --palette names --edges"];
    for (flags, extension) in
        runs.into_iter().flat_map(|flags| ["sol", "csv", "json"].map(|extension| (flags, extension)))
    {
        let file = format!("saved.{extension}");
        let first = color(&scratch, &format!("graph {flags} -o {file} --overwrite"));
        assert_eq!(scratch.json(&format!("verify color graph {file} {flags}"))["value"], 3, "{flags} {file}");
        let resumed = color(&scratch, &format!("graph {flags} --initial {file} --seed 9"));
        let all_fixed = flags.replace("vertices", &file).replace("fixed edges", &format!("fixed {file}"));
        let fixed = color(&scratch, &format!("graph {all_fixed} --seed 9"));
        assert_eq!([&resumed["solution"], &fixed["solution"]], [&first["solution"]; 2], "{flags} {file}");
    }
}

#[test]
fn verify_holds_a_solution_to_each_constraint() {
    let scratch = with_files(&[
        ("graph", "1 2\n2 3\n"),
        ("saved", "l 1 4\nl 2 1\nl 3 4\n"),
        ("list", "1,1\n"),
        ("other", "2,1\n"),
    ]);
    for flags in ["--colors 4", "--capacity 2", "--fixed other", "--forbidden list"] {
        assert_eq!(ending(&scratch, &format!("verify color graph saved {flags}")).0, 0, "{flags}");
    }
    for flags in
        ["--colors 3", "--capacity 1", "--fixed list", "--allowed list", "--forbidden other", "--distance 2", "--edges"]
    {
        assert_eq!(ending(&scratch, &format!("verify color graph saved {flags}")).0, 1, "{flags}");
    }
    // Where all colors are alike, another tool's may count from 0.
    scratch.write("theirs", "0\n1\n0\n");
    assert_eq!(scratch.json("verify color graph theirs --colors 2 --minimize load")["value"], 2);
    assert_eq!(ending(&scratch, "verify color graph theirs --fixed list").0, 1);
}

#[test]
fn conflicts_are_listed_in_every_format() {
    let scratch = with_files(&[("graph", "from,to,weight\na,b,5\nb,c,0.5\nc,a,3\n"), ("fixed", "a,1\n")]);
    let flags = "--colors 2 --minimize conflicts --fixed fixed";
    let (code, text, said) = ending(&scratch, &format!("color graph {flags} {LIMIT} -o saved.csv --report page.html"));
    let conflict = "conflict of b and c in color 2, of weight 0.5\n";
    assert!(code == 0 && text.starts_with("s col 0.5\n") && text.ends_with(conflict), "{text}{said}");
    assert_says(&said, conflict);
    assert_eq!(scratch.read("saved.csv"), "vertex,color,conflicts\na,1,\nb,2,\"with c (0.5)\"\nc,2,\"with b (0.5)\"\n");
    assert_says(&scratch.read("page.html"), "Conflicts");
    scratch.write("saved.sol", text);
    for file in ["saved.csv", "saved.sol"] {
        assert_eq!(scratch.json(&format!("verify color graph {file} {flags}"))["value"], 0.5);
    }
    assert_eq!(color(&scratch, "graph --colors 2 --minimize conflicts --fixed saved.csv")["value"], 0.5);
}

#[test]
fn a_run_without_a_coloring_says_why_and_destroys_no_file() {
    let scratch = with_files(&[("graph", TRIANGLE)]);
    let (code, json, said) = ending(&scratch, "color graph --colors 2 --json -qq -o new.json --report page.html");
    let result: Value = serde_json::from_str(&json).unwrap();
    assert_eq!((code, &result["status"], &result["optimal"]), (4, &json!("infeasible"), &json!(false)));
    assert!(result["value"].is_null() && result["solution"].is_null());
    assert_eq!(said, format!("infeasible: {}\n", result["reason"].as_str().unwrap()));
    for page in
        [scratch.read("page.html"), scratch.run("report new.json"), scratch.run("report new.json --graph graph")]
    {
        assert_says(&page, "Why there is no solution");
    }
    assert_says(&scratch.refusal("verify color graph new.json"), "holds no solution: its status is `infeasible`");

    assert_eq!(color(&scratch, "graph -o old.csv")["status"], "optimal");
    let old = scratch.read("old.csv");
    assert_says(&ending(&scratch, "color graph --colors 2 -o old.csv").2, "left old.csv as it was");
    assert_eq!(ending(&scratch, "color graph --colors 2 -o new.csv").1, "s col infeasible\n");
    assert!(scratch.read("old.csv") == old && !scratch.path("new.csv").exists());
}

#[test]
fn a_run_that_is_cut_short_is_unknown_also_in_its_checkpoint() {
    let scratch = with_files(&[]);
    scratch.run("generate random -n 200 -p 0.5 -o graph.col");
    let (code, text, said) = ending(&scratch, "color graph.col --colors 20 -j 1 --max-steps 200 --checkpoint saved");
    assert_eq!((code, text.as_str()), (5, "s col unknown\n"), "{said}");
    let status = scratch.json("status saved");
    assert!(status["status"] == "unknown" && status["value"].is_null() && status["optimal"] == false, "{status}");
    assert_says(&scratch.run("status saved"), "no valid coloring");
    assert_says(&scratch.run("report saved"), "under constraints");
    assert_eq!(ending(&scratch, "color graph.col --colors 3 -j 1 --max-steps 200 --checkpoint proved").0, 4);
    assert_eq!(scratch.json("status proved")["status"], "infeasible");
}

#[test]
fn a_better_file_is_judged_in_the_unit_that_is_minimized() {
    let scratch = with_files(&[]);
    scratch.run("generate random -n 60 -p 0.5 -o graph.col");
    let words = "color graph.col --colors 4 --minimize conflicts -j 1 -o best.sol";
    let best = scratch.json(&format!("{words} --max-steps 20000"))["value"].clone();
    let (_, _, said) = ending(&scratch, &format!("{words} --max-steps 1"));
    assert_says(&said, &format!("kept best.sol, which holds a better solution ({best})"));
}

#[test]
fn a_saved_run_gives_a_page_with_the_names_as_text() {
    let scratch = with_files(&[
        ("graph", TRIANGLE),
        ("names", "<i>red\nblue\ngreen\n"),
        ("sizes", "Art,7\nLogic,1\nModern Art,2\n"),
    ]);
    for flags in ["--edges", "--sizes sizes --minimize load"] {
        color(&scratch, &format!("graph --palette names {flags} -o run.json --overwrite"));
        let page = scratch.run("report run.json --graph graph");
        assert!(page.contains("&lt;i&gt;red") && !page.contains("<i>red") && page.contains("Loads"), "{flags}");
    }
}

#[test]
fn several_graphs_and_benchmarks_go_on_after_an_infeasible_one() {
    let suite = "problem = 'color'\nflags = ['--colors', '2']\nseeds = 2\n[[instance]]\nfile = 'graph'\n";
    let scratch = with_files(&[("graphs.g6", "Bw\nBg\n"), ("graph", TRIANGLE), ("suite.toml", suite)]);
    let (code, text, _) = ending(&scratch, "color graphs.g6 --colors 2");
    assert_eq!((code, text.lines().take(2).collect()), (4, vec!["s col infeasible", "s col 2"]));
    scratch.run("bench suite.toml -o runs.jsonl");
    let runs: Vec<Value> = scratch.read("runs.jsonl").lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(runs.len() == 2 && runs.iter().all(|run| run["value"].is_null() && run["failure"].is_null()));
}

#[test]
#[cfg(feature = "mpi")]
fn mpirun_passes_the_exit_code_on() {
    let scratch = with_files(&[("graph", TRIANGLE)]);
    let output = crate::mpi::mpirun(&scratch, 2, "color graph --colors 2 -q").output().unwrap();
    assert_eq!((output.status.code(), crate::common::text(&output.stdout)), (Some(4), "s col infeasible\n"));
}
