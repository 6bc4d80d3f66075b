//! The command. It is public only so that the binary and the Python package can call it, and no part of the library's API.

mod allocator;
mod answer;
mod arguments;
mod batch;
mod bench;
mod cliques;
mod console;
mod constraint_flags;
mod convert;
mod destination;
mod exit_code;
mod generate;
mod info;
mod input;
mod launcher;
mod manual;
mod numbers;
mod progress;
mod quick_solver;
mod ranks;
mod read_progress;
mod report;
mod rescue;
mod results;
mod signals;
mod solution_file;
mod solve;
mod solve_arguments;
mod status;
mod strategies;
mod verify;
mod wording;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::OnceLock;
use std::time::Instant;

use clap::Parser;

use crate::Problem;
pub use allocator::Allocator;
use arguments::{Arguments, Command};
use console::{print, say, start_logging};
use exit_code::{REJECTED, SUCCESS};
use launcher::Launcher;

/// The words that start the command again, if it runs inside another program.
static HOST_COMMAND: OnceLock<Vec<OsString>> = OnceLock::new();

/// Runs the command.
pub fn main() -> ExitCode {
    run(std::env::args_os().collect()).into()
}

/// Runs the command inside an interpreter, which `host_command` starts, and returns the exit code. It takes over the
/// process's signals and its log, so it can be called only once.
pub fn main_in_host(host_command: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    HOST_COMMAND.get_or_init(|| host_command);
    run([env!("CARGO_PKG_NAME").into()].into_iter().chain(arguments).collect())
}

fn run(words: Vec<OsString>) -> u8 {
    let began = Instant::now();
    allocator::note_command_began();
    let launcher = Launcher::detect();
    // Under a launcher only rank 0 prints.
    let is_silent = launcher.is_some_and(|launcher| launcher.rank > 0 && launcher.has_mpi);
    let command = match Arguments::try_parse_from(words) {
        Ok(arguments) => arguments.command,
        Err(error) if is_silent => return launcher::wait_for_rank_0(error.exit_code() as u8),
        Err(error) => error.exit(),
    };
    start_logging(command.verbosity());
    signals::survive_file_size_limit();
    let solve = |problem, arguments| solve::run(problem, &arguments, launcher, began);
    let ended = match command {
        Command::Clique(arguments) => solve(Problem::Clique, arguments),
        Command::IndependentSet(arguments) => solve(Problem::IndependentSet, arguments),
        Command::VertexCover(arguments) => solve(Problem::VertexCover, arguments),
        Command::SetPacking(arguments) => solve(Problem::SetPacking, arguments),
        Command::Color(arguments) => solve(Problem::Color, arguments.joined()),
        Command::SumColor(arguments) => solve(Problem::SumColor, arguments),
        Command::Diversity(arguments) => solve(Problem::Diversity, arguments),
        Command::Cliques(arguments) => cliques::run(&arguments, launcher, began),
        _ if is_silent => Ok(SUCCESS),
        Command::Verify(arguments) => verify::run(arguments).map(|is_valid| if is_valid { SUCCESS } else { REJECTED }),
        Command::Status(arguments) => status::run(&arguments).map(|()| SUCCESS),
        Command::Info(arguments) => info::run(&arguments).map(|()| SUCCESS),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| SUCCESS),
        Command::Generate { model } => generate::run(&model).map(|()| SUCCESS),
        Command::Strategies { json } => print(|out| strategies::list(out, json)).map(|_| SUCCESS),
        Command::Bench(arguments) => bench::run(&arguments).map(|()| SUCCESS),
        Command::Report(arguments) => report::run(&arguments).map(|()| SUCCESS),
        Command::Completions { shell } => print(|out| manual::completions(out, shell)).map(|_| SUCCESS),
        Command::Man => print(manual::man).map(|_| SUCCESS),
    };
    ended.unwrap_or_else(|error| {
        say(format_args!("error: {error}"));
        exit_code::of(&error)
    })
}
