//! Runs the command in a scratch directory, and checks its answers against the file's text.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::{Child, Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_chromaclique");
/// A triangle with a tail.
pub const SMALL: &str = "p edge 5 5\ne 1 2\ne 1 3\ne 2 3\ne 3 4\ne 4 5\n";

pub struct Scratch(TempDir);

pub fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

/// Standard error without the lines on how the reading goes, which come only when the machine is slow.
pub fn messages(output: &Output) -> String {
    text(&output.stderr).split_inclusive('\n').filter(|line| !line.starts_with("reading: ")).collect()
}

pub fn parse(output: &Output) -> Value {
    assert!(output.status.success(), "{}", text(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn program(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).args(words.split_whitespace()).env_remove("RUST_LOG");
        command
    }

    pub fn command(&self, words: &str) -> Command {
        self.program(BINARY, words)
    }

    /// A bash script, in which `$0` is the command. The home folder is the scratch folder.
    pub fn shell(&self, script: &str) -> Command {
        let mut command = self.program("bash", "-c");
        command.args([script, BINARY]).env("HOME", self.0.path());
        command
    }

    pub fn signal(&self, child: &Child, name: &str) {
        assert!(self.shell(&format!("kill -{name} {}", child.id())).status().unwrap().success());
    }

    /// Standard output of a command that must succeed.
    pub fn run(&self, words: &str) -> String {
        let output = self.command(words).output().unwrap();
        assert!(output.status.success(), "{words}: {}", text(&output.stderr));
        text(&output.stdout).to_owned()
    }

    pub fn json(&self, words: &str) -> Value {
        parse(&self.command(words).arg("--json").output().unwrap())
    }

    /// The message of a command that must be refused.
    pub fn refusal(&self, words: &str) -> String {
        let output = self.command(words).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), ""), "{words}: {}", text(&output.stderr));
        messages(&output)
    }

    /// The vertex count and the edges, in both directions, of a DIMACS text file.
    pub fn edges(&self, name: &str) -> (u64, HashSet<(u64, u64)>) {
        let content = self.read(name);
        let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<u64>>();
        let edges = content.lines().filter(|line| line.starts_with('e')).map(numbers);
        let order = numbers(content.lines().find(|line| line.starts_with('p')).unwrap())[0];
        (order, edges.flat_map(|ends| [(ends[0], ends[1]), (ends[1], ends[0])]).collect())
    }

    /// Checks a result against a DIMACS text file, and returns its value.
    pub fn check(&self, name: &str, result: &Value) -> u64 {
        let (order, edges) = self.edges(name);
        let complement = result["options"]["complement"] == true;
        let labels =
            |list: &Value| list.as_array().unwrap().iter().map(|label| label.as_u64().unwrap()).collect::<Vec<_>>();
        let all_pairs = |set: &[u64], adjacent: bool| {
            set.is_sorted_by(|a, b| a < b)
                && set
                    .iter()
                    .all(|&a| set.iter().all(|&b| a == b || (edges.contains(&(a, b)) != complement) == adjacent))
        };
        let solution = &result["solution"];
        assert!(match result["problem"].as_str().unwrap() {
            "clique" => all_pairs(&labels(solution), true),
            "independent-set" => all_pairs(&labels(solution), false),
            "vertex-cover" =>
                all_pairs(&(1..=order).filter(|vertex| !labels(solution).contains(vertex)).collect::<Vec<_>>(), false),
            _ => {
                let classes: Vec<Vec<u64>> = solution.as_array().unwrap().iter().map(labels).collect();
                let mut colored = classes.concat();
                colored.sort_unstable();
                colored.into_iter().eq(1..=order) && classes.iter().all(|class| all_pairs(class, false))
            }
        });
        assert_eq!(result["value"], solution.as_array().unwrap().len());
        assert_eq!(result["optimal"], result["value"] == result["bound"]);
        result["value"].as_u64().unwrap()
    }
}
