//! One solver on one instance, and the command line that stands for it.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, FromArgMatches};

use super::program::Program;
use crate::cli::results::records::Setting;
use crate::cli::solve_arguments::{ColorArguments, SolveArguments, parse_time_limit};
use crate::{Error, Value};

/// The name of the adaptive portfolio.
pub(super) const DEFAULT_TEAM: &str = "default";

pub(super) struct Trial {
    pub setting: Setting,
    pub file: PathBuf,
    pub seeds: Vec<u64>,
    /// What the file must have. Some public copies of the standard graphs are their complements.
    pub edges: Option<u64>,
    pub program: Option<Program>,
}

impl Trial {
    pub fn target(&self) -> Option<Value> {
        self.setting.target.map(|target| target.0)
    }

    pub fn time_limit(&self) -> Option<Duration> {
        parse_time_limit(&self.setting.time_limit?.to_string()).ok()?.0
    }

    /// Our command for this setting, from the problem on.
    pub fn words(&self, seed: u64) -> Vec<OsString> {
        let setting = &self.setting;
        let is_chosen = self.program.is_none() && setting.solver != DEFAULT_TEAM;
        let flags = [
            Some(format!("--seed={seed}")),
            Some(format!("--time-limit={}", setting.time_limit.map_or("none".into(), |limit| limit.to_string()))),
            self.target().map(|target| format!("--target={target}")),
            setting.max_steps.map(|steps| format!("--max-steps={steps}")),
            setting.threads.map(|threads| format!("--threads={threads}")),
            is_chosen.then(|| format!("--strategy={}", setting.solver)),
            setting.launcher.is_empty().then(|| "--mpi=off".into()),
        ];
        let flags = flags.into_iter().flatten().chain(["--json".into(), "-qq".into()]).chain(setting.flags.clone());
        [setting.problem.to_string().into(), self.file.clone().into()]
            .into_iter()
            .chain(flags.map(Into::into))
            .collect()
    }

    /// The same, as that command will understand it.
    pub fn arguments(&self) -> Result<SolveArguments, Error> {
        let parser = ColorArguments::augment_args(clap::Command::new("chromaclique")).disable_help_flag(true);
        let parsed =
            parser.try_get_matches_from(self.words(1)).and_then(|found| ColorArguments::from_arg_matches(&found));
        parsed.map(ColorArguments::joined).map_err(|cause| {
            let cause = cause.to_string();
            Error::Usage(format!("`flags`: {}", cause.lines().next().unwrap_or("").trim_start_matches("error: ")))
        })
    }

    pub fn check(&self) -> Result<(), Error> {
        let (arguments, setting) = (self.arguments()?, &self.setting);
        if arguments.checkpoint.is_some() {
            return Err(Error::Usage("`flags`: with --checkpoint each run would go on from the last".into()));
        }
        if setting.time_limit.is_none() && setting.max_steps.is_none() && setting.target.is_none() {
            log::warn!("{} has no limit and no target: only a proof will end its runs", setting.instance);
        }
        arguments.options().resolve(setting.problem)?;
        arguments.constraints.check(setting.problem, arguments.options().complement)?;
        arguments.input.check(setting.problem, &[])
    }
}
