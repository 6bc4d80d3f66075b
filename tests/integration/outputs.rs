//! Every output through links, pipes, devices and open descriptors. All of those are made in the scratch folder, so
//! that a fault cannot replace anything else.
#![cfg(target_os = "linux")]

use std::os::unix::fs::{FileTypeExt, symlink};

use crate::common::{SMALL, Scratch, text};

/// Each command that writes a file called `out`, and how that file begins.
const WRITERS: [(&str, &str); 9] = [
    ("clique small.col -o out", "s clq 3\n"),
    ("clique small.col --checkpoint out", r#"{"kind":"chromaclique checkpoint""#),
    ("clique small.col --report out", "<!doctype html>"),
    ("convert small.col out --output-format dimacs", "p edge 5 5\n"),
    ("generate random -n 4 -p 1 -o out", "p edge 4 6\n"),
    ("generate planted-clique -n 9 -k 4 --planted out", "s clq 4\n"),
    ("bench suite.csv -o out", r#"{"format_version":1"#),
    ("bench suite.csv --report out", "<!doctype html>"),
    ("report run.json -o out", "<!doctype html>"),
];

fn inputs() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    scratch.write("suite.csv", "file,problem,seeds\nsmall.col,clique,1\n");
    scratch.run("clique small.col -o run.json");
    scratch
}

fn is_one_copy(content: &str, start: &str) -> bool {
    content.starts_with(start) && content.matches(start).count() == 1
}

#[test]
fn a_chain_of_links_stays_whether_or_not_its_file_exists() {
    for (words, start) in WRITERS {
        let scratch = inputs();
        std::fs::create_dir_all(scratch.path("deep/er")).unwrap();
        symlink("deep/er", scratch.path("folder")).unwrap();
        symlink("folder/second", scratch.path("out")).unwrap();
        symlink("../real", scratch.path("deep/er/second")).unwrap();
        for _ in 0..2 {
            scratch.run(words);
            assert!(scratch.path("out").is_symlink() && scratch.path("deep/er/second").is_symlink(), "{words}");
            assert!(is_one_copy(&scratch.read("deep/real"), start), "{words}");
            assert_eq!(std::fs::read_dir(scratch.path("deep")).unwrap().count(), 2, "no draft is left: {words}");
        }
    }
}

#[test]
fn a_link_that_can_lead_to_no_file_is_refused_and_stays() {
    let scratch = inputs();
    for (target, cause) in [
        ("out", "loop"),
        ("missing/real", "not found"),
        (".", "directory"),
        ("new/", "directory"),
        ("/proc/self/fd/999", "not open"),
    ] {
        symlink(target, scratch.path("out")).unwrap();
        for (words, _) in WRITERS {
            assert!(scratch.refusal(words).contains(cause), "{words} to {target}");
            assert!(scratch.path("out").is_symlink());
        }
        std::fs::remove_file(scratch.path("out")).unwrap();
    }
}

#[test]
fn an_open_descriptor_is_written_at_its_position() {
    let scratch = inputs();
    symlink("/proc/self/fd/3", scratch.path("out")).unwrap();
    for (words, start) in WRITERS {
        // A checkpoint is not added to a file that holds something else.
        let before = if words.contains("--checkpoint") { "" } else { "before" };
        let script = format!("{{ printf '{before}' >&3 && \"$0\" {words} && printf after >&3; }} 3>log");
        assert!(scratch.shell(&script).output().unwrap().status.success(), "{words}");
        let log = scratch.read("log");
        assert!(is_one_copy(log.strip_prefix(before).unwrap(), start) && log.ends_with("\nafter"), "{words}: {log}");
    }
    let output = scratch.shell("\"$0\" clique small.col -o out 3<run.json").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), ""), "it is open only for reading");
}

#[test]
fn a_link_to_redirected_standard_output_loses_nothing() {
    let scratch = inputs();
    symlink("/proc/self/fd/1", scratch.path("out.csv")).unwrap();
    assert!(scratch.shell("{ echo before; \"$0\" clique small.col -q -o out.csv; } >log").status().unwrap().success());
    assert_eq!(scratch.read("log"), "before\nvertex\n1\n2\n3\ns clq 3\nv 1\nv 2\nv 3\n");
    assert_eq!(scratch.run("clique small.col -o out.csv"), scratch.read("log")["before\n".len()..]);
}

#[test]
fn a_named_pipe_gets_one_whole_copy() {
    let scratch = inputs();
    assert!(scratch.program("mkfifo", "out").status().unwrap().success());
    for (words, start) in WRITERS {
        let path = scratch.path("out");
        let reader = std::thread::spawn(|| std::fs::read_to_string(path).unwrap());
        scratch.run(words);
        assert!(scratch.path("out").metadata().unwrap().file_type().is_fifo(), "{words}");
        assert!(is_one_copy(&reader.join().unwrap(), start), "{words}");
    }
}

/// Only root can make the devices, which are copies of `null` and `full`.
#[test]
fn a_device_stays_and_its_error_is_reported() {
    let scratch = inputs();
    let is_made = |words| scratch.program("mknod", words).output().is_ok_and(|output| output.status.success());
    if !is_made("out c 1 3") || !is_made("full c 1 7") || std::fs::write(scratch.path("out"), "").is_err() {
        return eprintln!("skipped: no device can be made here");
    }
    for words in WRITERS.map(|(words, _)| words).into_iter().chain(["clique small.col -o out --report out"]) {
        scratch.run(words);
        assert!(scratch.path("out").metadata().unwrap().file_type().is_char_device(), "{words}");
    }
    let output = scratch.command("clique small.col -o full").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), "s clq 3\nv 1\nv 2\nv 3\n"));
}

#[test]
fn two_outputs_cannot_share_a_file_through_a_link() {
    let scratch = inputs();
    symlink("new", scratch.path("link")).unwrap();
    for words in [
        "clique small.col -o link --checkpoint new",
        "clique small.col -o new --report link",
        "clique small.col --checkpoint link --report ./new",
        "generate planted-clique -n 9 -k 4 --planted link -o new",
    ] {
        assert!(scratch.refusal(words).contains("a file of its own") && !scratch.path("new").exists(), "{words}");
    }
}
