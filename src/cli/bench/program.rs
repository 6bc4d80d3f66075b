//! Another program in a suite: its command comes from a template, and its figures from patterns in what it prints.

use regex_lite::Regex;

use super::child::Line;
use crate::Value;
use crate::api::json::Exact;
use crate::cli::results::records::{Record, Setting};
use crate::formats::text::quoted;

#[derive(Clone)]
pub(super) struct Program {
    pub name: String,
    pub command: Vec<String>,
    /// Without a group, a match says that the target is reached.
    pub value: Regex,
    pub seconds: Option<Regex>,
    pub steps: Option<Regex>,
}

/// The last number that the pattern's group finds in a line.
fn number(pattern: &Regex, line: &str) -> Option<Value> {
    pattern.captures_iter(line).filter_map(|groups| groups.get(1)?.as_str().trim().parse().ok()).last()
}

impl Program {
    pub fn dimacs_value() -> Regex {
        Regex::new(r"^s +[a-z]+ +(\S+)").expect("the pattern is valid")
    }

    /// The template with an instance's own arguments, unless it needs something that the instance lacks.
    pub fn command_for(&self, setting: &Setting, arguments: &[String]) -> Result<Vec<String>, String> {
        let spliced = |word: &String| if word == "{arguments}" { arguments.to_vec() } else { vec![word.clone()] };
        let command: Vec<String> = self.command.iter().flat_map(spliced).collect();
        let uses = |name: &str| command.iter().any(|word| word.contains(name));
        let needs = [
            ("a `target`", setting.target.is_none() && (uses("{target}") || self.value.captures_len() == 1)),
            ("a `time_limit`", setting.time_limit.is_none() && uses("{time_limit}")),
            ("`max_steps`", setting.max_steps.is_none() && uses("{max_steps}")),
            ("`threads`", setting.threads.is_none() && uses("{threads}")),
            ("`arguments`", command.is_empty()),
        ];
        let lack = needs.into_iter().find(|&(_, is_lacking)| is_lacking);
        lack.map_or(Ok(command), |(what, _)| Err(format!("{} needs {what} for this instance", quoted(&self.name))))
    }

    /// Takes the figures from a line that the program has printed.
    pub fn read_line(&self, line: &Line, record: &mut Record, own_seconds: &mut Option<f64>) {
        let value = match self.value.captures_len() {
            1 => record.setting.target.map(|target| target.0).filter(|_| self.value.is_match(&line.text)),
            _ => number(&self.value, &line.text),
        };
        if let Some(value) = value.filter(|&value| !record.reaches(value)) {
            (record.value, record.seconds_to_best) = (Some(Exact(value)), Some(line.seconds));
        }
        let figure =
            |pattern: &Option<Regex>| Some(number(pattern.as_ref()?, &line.text)?.as_f64()).filter(|&x| x >= 0.0);
        *own_seconds = figure(&self.seconds).or(*own_seconds);
        record.steps = figure(&self.steps).map(|steps| steps as u64).or(record.steps);
    }
}
