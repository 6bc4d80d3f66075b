//! Colorings under constraints, as the command reads, writes and checks them.

mod graphs;
mod results;
mod side_files;

use serde_json::Value;

use crate::common::{Scratch, messages, text};

const TRIANGLE: &str = "source,target\nArt,Logic\nLogic,Modern Art\nModern Art,Art\n";
/// Enough for every graph here, so that no answer depends on speed.
const LIMIT: &str = "-j 1 --max-steps 100000";

fn with_files(files: &[(&str, &str)]) -> Scratch {
    let scratch = Scratch::new();
    files.iter().for_each(|(name, content)| scratch.write(name, content));
    scratch
}

fn color(scratch: &Scratch, words: &str) -> Value {
    scratch.json(&format!("color {words} {LIMIT}"))
}

/// The exit code, standard output and standard error of a command.
fn ending(scratch: &Scratch, words: &str) -> (i32, String, String) {
    let output = scratch.command(words).output().unwrap();
    (output.status.code().unwrap(), text(&output.stdout).to_owned(), messages(&output))
}

#[track_caller]
fn assert_says(said: &str, part: &str) {
    assert!(said.contains(part), "no {part:?} in {said:?}");
}
