//! What a suite asks for: a trial for each instance and solver. All of it is checked before the first run.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::Path;
use std::str::FromStr;

use clap::ValueEnum;
use regex_lite::Regex;

use super::arguments::BenchArguments;
use super::program::Program;
use super::suite_file::{Content, Entry, Field, SuiteFile};
use super::trial::{DEFAULT_TEAM, Trial};
use crate::api::json::Exact;
use crate::cli::input;
use crate::cli::results::records::Setting;
use crate::cli::solve_arguments::parse_time_limit;
use crate::formats::text::{counted, quoted};
use crate::{Error, Options, Problem};

const DEFAULT_SEEDS: u64 = 10;
const MOST_SEEDS: u64 = 100_000;

/// An entry with the file that it is in.
struct Fields<'a>(&'a str, Entry);

impl Fields<'_> {
    fn error(&self, key: &str, cause: impl Display) -> Error {
        match self.1.fields.get(key).map_or(Some(self.1.line), |field| field.line) {
            Some(line) => Error::input(self.0, Some(line), format!("`{key}`: {cause}")),
            None => Error::Usage(format!("--{}: {cause}", key.replace('_', "-"))),
        }
    }

    fn get<T, E: Display>(&self, key: &str, parse: impl Fn(&str) -> Result<T, E>) -> Result<Option<T>, Error> {
        match self.1.fields.get(key).map(|field| &field.content) {
            None => Ok(None),
            Some(Content::Text(text)) => parse(text).map(Some).map_err(|cause| self.error(key, cause)),
            Some(Content::List(_)) => Err(self.error(key, "expected one value, and not a list")),
        }
    }

    fn required(&self, key: &str) -> Result<String, Error> {
        self.get(key, String::from_str)?.ok_or_else(|| self.error(key, "it is missing"))
    }

    /// A list, or a text that is split as a shell would split it, with nothing expanded.
    fn words(&self, key: &str) -> Result<Option<Vec<String>>, Error> {
        let split = |field: &Field| match &field.content {
            Content::List(words) => Ok(words.clone()),
            Content::Text(text) => shlex::split(text).ok_or_else(|| self.error(key, "a quote is not closed")),
        };
        self.1.fields.get(key).map(split).transpose()
    }

    /// One number is a count. Anything else lists seeds and ranges of them.
    fn seeds(&self) -> Result<Vec<u64>, Error> {
        let is_text = matches!(self.1.fields.get("seeds"), Some(Field { content: Content::Text(_), .. }));
        let given = self.words("seeds")?.map_or_else(|| format!("1-{DEFAULT_SEEDS}"), |words| words.join(","));
        let given = if is_text && !given.contains([',', '-']) { format!("1-{given}") } else { given };
        let misfit =
            || self.error("seeds", format!("expected a count up to {MOST_SEEDS}, a range such as 11-20, or a list"));
        let mut seeds = Vec::new();
        for word in given.split(',').filter(|word| !word.is_empty()) {
            let (first, last) = word.split_once('-').unwrap_or((word, word));
            let (first, last) = first.parse::<u64>().ok().zip(last.parse::<u64>().ok()).ok_or_else(misfit)?;
            if first > last || last - first >= MOST_SEEDS - seeds.len() as u64 {
                return Err(misfit());
            }
            seeds.extend(first..=last);
        }
        seeds.sort_unstable();
        seeds.dedup();
        if seeds.is_empty() { Err(misfit()) } else { Ok(seeds) }
    }

    fn program(&self) -> Result<Program, Error> {
        let command = self.words("command")?.filter(|words| !words.is_empty());
        let pattern = |key| self.get(key, Regex::new);
        Ok(Program {
            name: self.required("name")?,
            command: command.ok_or_else(|| self.error("command", "it is missing"))?,
            value: pattern("value_pattern")?.unwrap_or_else(Program::dimacs_value),
            seconds: pattern("seconds_pattern")?,
            steps: pattern("steps_pattern")?,
        })
    }

    /// That of the default team.
    fn setting(&self) -> Result<Setting, Error> {
        let problem = |text: &str| {
            let names: Vec<String> = Problem::value_variants().iter().map(Problem::to_string).collect();
            Problem::from_str(text, true).map_err(|_| format!("expected one of {}", names.join(", ")))
        };
        let max_steps = self.get("max_steps", u64::from_str)?;
        let default = Options::default().time_limit.filter(|_| max_steps.is_none());
        let time_limit = self.get("time_limit", parse_time_limit)?.map_or(default, |limit| limit.0);
        Ok(Setting {
            instance: self.required("file")?,
            problem: self.get("problem", problem)?.ok_or_else(|| self.error("problem", "it is missing"))?,
            target: self.get("target", str::parse)?.map(Exact),
            time_limit: time_limit.map(|limit| limit.as_secs_f64()),
            max_steps,
            threads: self.get("threads", usize::from_str)?,
            flags: self.words("flags")?.unwrap_or_default(),
            launcher: self.words("launcher")?.unwrap_or_default(),
            solver: DEFAULT_TEAM.into(),
            command: Vec::new(),
        })
    }

    fn trials(&self, folder: &Path, programs: &[Program]) -> Result<Vec<Trial>, Error> {
        let (setting, seeds, edges) = (self.setting()?, self.seeds()?, self.get("edges", u64::from_str)?);
        // An absolute path cannot pass for a flag.
        let file = std::path::absolute(folder.join(&setting.instance)).map_err(|cause| self.error("file", cause))?;
        let trial = |setting, program| Trial { setting, file: file.clone(), seeds: seeds.clone(), edges, program };
        let teams = self.words("strategies")?.unwrap_or_else(|| vec![DEFAULT_TEAM.into()]);
        let mut trials: Vec<Trial> =
            teams.into_iter().map(|solver| trial(Setting { solver, ..setting.clone() }, None)).collect();
        let arguments = self.words("arguments")?.unwrap_or_default();
        for program in programs {
            let command = program.command_for(&setting, &arguments).map_err(|cause| self.error("file", cause))?;
            let setting = Setting { solver: program.name.clone(), command, launcher: Vec::new(), ..setting.clone() };
            trials.push(trial(setting, Some(program.clone())));
        }
        trials.iter().try_for_each(Trial::check).map_err(|cause| Error::input(self.0, Some(self.1.line), cause))?;
        Ok(trials)
    }
}

pub(super) fn trials(arguments: &BenchArguments) -> Result<Vec<Trial>, Error> {
    let suite = SuiteFile::read(input::open(&arguments.suite)?)?;
    let programs = suite.programs.iter().map(|entry| Fields(&suite.name, entry.clone()).program());
    let programs = programs.collect::<Result<Vec<_>, _>>()?;
    let texts = [("seeds", &arguments.seeds), ("time_limit", &arguments.time_limit), ("threads", &arguments.threads)];
    let flags = texts.into_iter().filter_map(|(key, text)| Some((key, Content::Text(text.clone()?))));
    let teams = (!arguments.strategy.is_empty()).then(|| ("strategies", Content::List(arguments.strategy.clone())));
    let flags = flags.chain(teams).map(|(key, content)| (key, Field { line: None, content }));
    let folder = arguments.instances.as_deref().or(arguments.suite.parent()).unwrap_or(Path::new(""));

    let (mut trials, mut settings, mut missing) = (Vec::new(), HashSet::new(), Vec::new());
    for instance in &suite.instances {
        let fields = suite.defaults.fields.clone().into_iter().chain(instance.fields.clone()).chain(flags.clone());
        let fields = Fields(&suite.name, Entry { line: instance.line, fields: fields.collect() });
        let name = fields.required("file")?;
        if arguments.only.as_ref().is_some_and(|only| !only.is_match(&name)) {
            continue;
        }
        for trial in fields.trials(folder, &programs)? {
            if !settings.insert(trial.setting.key()) {
                return Err(fields.error("file", format!("{} has the same runs twice", quoted(&trial.setting.solver))));
            }
            trials.push(trial);
        }
        missing.extend((!folder.join(&name).is_file()).then(|| (fields, folder.join(&name))));
    }
    match &missing[..] {
        [(fields, path), ..] => {
            let lacking = counted(missing.len(), "instance is", "instances are");
            Err(fields.error(
                "file",
                format!("there is no {}; {lacking} missing, and --instances names their folder", path.display()),
            ))
        }
        [] if trials.is_empty() => Err(Error::input(&suite.name, None, "it leaves nothing to run")),
        [] => Ok(trials),
    }
}
