//! The command. It is public only so that the binary can call it, and no part of the library's API.

mod answer;
mod arguments;
mod bench;
mod console;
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
mod read_progress;
mod report;
mod results;
mod signals;
mod solution_file;
mod solve;
mod solve_arguments;
mod strategies;
mod verify;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;

use crate::Problem;
use arguments::{Arguments, Command};
use console::{print, say, start_logging};
use launcher::Launcher;

/// Runs the command.
pub fn main() -> ExitCode {
    let began = Instant::now();
    let launcher = Launcher::detect();
    // Under a launcher only rank 0 speaks. Another rank that failed first would get it killed unheard.
    let speaks = launcher.as_ref().is_none_or(|launcher| launcher.rank == 0 || !launcher.speaks_mpi);
    let command = match Arguments::try_parse() {
        Ok(arguments) => arguments.command,
        Err(error) if speaks => error.exit(),
        Err(_) => return ExitCode::SUCCESS,
    };
    start_logging(command.verbosity());
    let solve = |problem, arguments| solve::run(problem, &arguments, launcher, began).map(|()| true);
    let is_accepted = match command {
        Command::Clique(arguments) => solve(Problem::Clique, arguments),
        Command::IndependentSet(arguments) => solve(Problem::IndependentSet, arguments),
        Command::VertexCover(arguments) => solve(Problem::VertexCover, arguments),
        Command::SetPacking(arguments) => solve(Problem::SetPacking, arguments),
        Command::Color(arguments) => solve(Problem::Color, arguments),
        Command::SumColor(arguments) => solve(Problem::SumColor, arguments),
        Command::Diversity(arguments) => solve(Problem::Diversity, arguments),
        _ if !speaks => Ok(true),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Info(arguments) => info::run(&arguments).map(|()| true),
        Command::Convert(arguments) => convert::run(&arguments).map(|()| true),
        Command::Generate { model } => generate::run(&model).map(|()| true),
        Command::Strategies { json } => print(|out| strategies::list(out, json)).map(|_| true),
        Command::Bench(arguments) => bench::run(&arguments).map(|()| true),
        Command::Report(arguments) => report::run(&arguments).map(|()| true),
        Command::Completions { shell } => print(|out| manual::completions(out, shell)).map(|_| true),
        Command::Man => print(manual::man).map(|_| true),
    };
    match is_accepted {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(exit_code::REJECTED),
        Err(error) => {
            say(format_args!("error: {error}"));
            ExitCode::from(exit_code::of(&error))
        }
    }
}
