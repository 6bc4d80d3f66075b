//! A closed terminal, the limits of `ulimit`, and a target that cannot be reached.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};

use crate::common::{Scratch, messages, parse, text};

fn with_graph() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -o graph.col");
    scratch
}

/// Starts an endless coloring, and closes its standard error once it has an answer.
fn start(scratch: &Scratch, setup: &str, flags: &str) -> Child {
    let mut command = scratch.shell(&format!("{setup} exec \"$0\" color graph.col -t none -j 1 {flags}"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    BufReader::new(child.stderr.take().unwrap())
        .lines()
        .find(|row| row.as_ref().unwrap().contains("dsatur"))
        .unwrap()
        .unwrap();
    child
}

#[test]
fn a_hang_up_and_the_warnings_of_batch_systems_print_the_answer() {
    let scratch = with_graph();
    for name in ["HUP", "XCPU", "USR2", "ALRM"] {
        let child = start(&scratch, "", "--json");
        scratch.signal(&child, name);
        let result = parse(&child.wait_with_output().unwrap());
        scratch.check("graph.col", &result);
        assert_eq!(result["stopped_by"], "signal");
    }
}

#[test]
fn a_hang_up_that_takes_standard_output_with_it_leaves_the_answer_in_a_file() {
    let scratch = with_graph();
    for (flags, file) in [
        ("-o best.sol --checkpoint saved --report page.html", "best.sol"),
        ("", "chromaclique-answer-1.sol"),
        ("", "chromaclique-answer-2.sol"),
        ("--json", "chromaclique-answer-1.json"),
    ] {
        let mut child = start(&scratch, "", flags);
        drop(child.stdout.take());
        assert!(!scratch.path(file).exists() || flags.contains("-o"), "{file}");
        scratch.signal(&child, "HUP");
        assert!(child.wait().unwrap().success(), "{flags}");
        scratch.run(&format!("verify color graph.col {file}"));
    }
    assert!(scratch.path("page.html").exists() && scratch.path("saved").exists());
}

#[test]
fn under_nohup_the_search_goes_on() {
    let scratch = with_graph();
    let child = start(&scratch, "trap '' HUP;", "--max-steps 2000000 --json");
    scratch.signal(&child, "HUP");
    assert_eq!(parse(&child.wait_with_output().unwrap())["stopped_by"], "steps");
}

#[test]
fn a_file_size_limit_keeps_the_old_files_and_the_answer() {
    let scratch = with_graph();
    let limited = |words: &str| scratch.shell(&format!("ulimit -f 1; exec \"$0\" {words}")).output().unwrap();
    scratch.write("old", "old");
    let output = limited("color graph.col --max-steps 1000 -o old --checkpoint saved --report page.html --json");
    scratch.check("graph.col", &serde_json::from_slice(&output.stdout).unwrap());
    for output in
        [output, limited("convert graph.col old --output-format pace"), limited("generate random -n 99 -o old")]
    {
        assert!(output.status.code() == Some(2) && text(&output.stderr).contains("too large"), "{output:?}");
    }
    assert_eq!((scratch.read("old").as_str(), std::fs::read_dir(scratch.path("")).unwrap().count()), ("old", 2));

    let output = limited("color graph.col --max-steps 1000 --json >cut-short");
    let answer = text(&output.stderr).lines().find(|line| line.starts_with('{')).unwrap();
    scratch.check("graph.col", &serde_json::from_str(answer).unwrap());
    assert_eq!(output.status.code(), Some(2));
}

/// The counts in the headers pass the check of the input's size. A bit matrix of 50,000 vertices takes 312 MB.
#[test]
fn a_lack_of_memory_is_an_error_and_no_abort() {
    let scratch = Scratch::new();
    scratch.write("wide.col", "p edge 50000 1\ne 1 2\n");
    scratch.write("long.col", "p edge 2300000 1\ne 1 2\n");
    // By default the C library reserves 64 MB for each thread, and their number depends on the machine.
    let limited = |megabytes: u32, words: &str| {
        scratch.shell(&format!("ulimit -v {megabytes}000; MALLOC_ARENA_MAX=1 exec \"$0\" {words}")).output().unwrap()
    };
    assert_eq!(parse(&limited(150, "info long.col --json"))["components"], 2_299_999);
    for (words, code) in [
        ("generate random -n 50000", 2),
        ("convert wide.col wide.col.xz", 2),
        ("clique wide.col --complement --strategy mnts -j 1 -o best.sol", 3),
    ] {
        let output = limited(95, words);
        assert!(output.status.code() == Some(code) && messages(&output).contains("memory"), "{output:?}");
    }
    scratch.run("verify clique wide.col best.sol --complement");
}

#[test]
fn a_target_beyond_the_bound_gets_one_warning_as_soon_as_that_is_proved() {
    let scratch = with_graph();
    scratch.run("generate random -n 100 -o small.col");
    let optimum = scratch.json("clique small.col -t none")["value"].as_u64().unwrap();
    for (words, count) in [
        ("color graph.col --max-steps 1000 --target 1".to_owned(), 1),
        ("clique graph.col --max-steps 1000 --target 300".to_owned(), 1),
        (format!("clique small.col -t none --target {}", optimum + 1), 1),
        (format!("clique small.col --max-steps 0 --target {}", optimum + 1), 0),
        (format!("clique small.col -t none --target {optimum}"), 0),
        ("color graph.col --max-steps 1000 --target 20".to_owned(), 0),
    ] {
        let output = scratch.command(&format!("{words} -q --json")).output().unwrap();
        let counts = [messages(&output), parse(&output)["warnings"].to_string()]
            .map(|text| text.matches("cannot be reached").count());
        assert_eq!(counts, [count; 2], "{words}");
    }
    let mut child = scratch.command("color graph.col -t none --target 1 -q").stderr(Stdio::piped()).spawn().unwrap();
    let first = BufReader::new(child.stderr.take().unwrap()).lines().next();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(first.unwrap().unwrap().contains("the search goes on"));
}
