//! The command. It is public only so that the binary can call it, and no part of the library's API.

mod allocator;
mod answer;
mod arguments;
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

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::Problem;
pub use allocator::Allocator;
use arguments::{Arguments, Command};
use console::{print, say, start_logging};
use exit_code::{REJECTED, SUCCESS};
use launcher::Launcher;

/// Runs the command.
pub fn main() -> ExitCode {
    let began = Instant::now();
    let launcher = Launcher::detect();
    // Under a launcher only rank 0 prints.
    let is_silent = launcher.is_some_and(|launcher| launcher.rank > 0 && launcher.has_mpi);
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(error) if is_silent => return launcher::wait_for_rank_0(error.exit_code() as u8).into(),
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
    ExitCode::from(ended.unwrap_or_else(|error| {
        say(format_args!("error: {error}"));
        exit_code::of(&error)
    }))
}
