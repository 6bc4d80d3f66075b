//! The `verify` command.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::{self, Verbosity};
use super::constraint_flags::ConstraintFlags;
use super::input::{self, InputFlags, Instance};
use super::wording;
use crate::api::check_input;
use crate::api::json::{self, Exact, GraphIdentity};
use crate::formats::solution::{self, FORMAT_VERSION, Stored};
use crate::{Error, Input, Options, Problem, Solution, Value, verify_with};

#[derive(Args)]
pub(super) struct VerifyArguments {
    /// The problem that it solves
    problem: Problem,
    /// The input, in any format; `-` for standard input
    file: PathBuf,
    /// Ours, in DIMACS or PACE format, or with one vertex or color on each line; `-` for standard input
    solution: PathBuf,
    /// Check it on the complement of the graph
    #[arg(long)]
    complement: bool,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    constraints: ConstraintFlags,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

#[derive(Serialize)]
struct Verdict {
    format_version: u32,
    problem: Problem,
    graph: GraphIdentity,
    read_as: serde_json::Value,
    valid: bool,
    value: Option<Exact>,
    violation: Option<String>,
}

/// The first valid reading of a file, with its value, or else what is wrong with the likeliest.
pub(super) fn judge(
    stored: Stored,
    problem: Problem,
    input: Input<'_>,
    options: &Options,
) -> Result<(Solution, Value), String> {
    let check = |reading: &Solution| verify_with(problem, input, reading, options).map_err(|fault| fault.to_string());
    let verdicts = stored.readings.into_iter().map(|reading| Ok((check(&reading)?, reading)));
    let verdicts: Vec<Result<_, String>> = verdicts.collect();
    if verdicts.iter().filter(|verdict| verdict.is_ok()).count() > 1 {
        log::warn!("took the solution's first line for a vertex, though it may be the count of the others");
    }
    let verdict =
        verdicts.into_iter().reduce(|first, other| if first.is_err() && other.is_ok() { other } else { first });
    verdict.expect("there is a reading").map(|(value, solution)| (solution, value))
}

/// Says whether the solution is valid.
pub(super) fn run(mut arguments: VerifyArguments) -> Result<bool, Error> {
    arguments.constraints.prepare(&mut arguments.input, arguments.complement);
    let (problem, arguments) = (arguments.problem, &arguments);
    let files = arguments.constraints.files().chain([arguments.file.as_path(), &arguments.solution]);
    arguments.input.check(problem, &files.collect::<Vec<_>>())?;
    arguments.constraints.check(problem, arguments.complement)?;
    let mut instances = arguments.input.read_for(&arguments.file, problem, arguments.verbosity)?;
    let mut instance = instances.first()?;
    if instances.has_more() {
        return Err(Error::input(
            &instances.name,
            None,
            "it holds several graphs, and a solution is checked against one",
        ));
    }
    check_input(problem, instance.input(), arguments.complement)?;
    let constraints = arguments.constraints.read(&mut instance, &arguments.input)?;
    let options = Options { complement: arguments.complement, constraints, ..Options::default() };
    let verdict = match examine(arguments, &instance, &options) {
        Err(Error::InvalidSolution(violation)) => Err(violation),
        other => Ok(other?),
    };
    if let Err(violation) = &verdict {
        console::say(format_args!("rejected: {violation}"));
    }
    console::print(|out| match &verdict {
        _ if arguments.json => {
            let (value, violation) = (verdict.as_ref().ok().map(|&(_, value)| Exact(value)), verdict.clone().err());
            let (format_version, graph, valid) = (FORMAT_VERSION, GraphIdentity::of(instance.input()), verdict.is_ok());
            let verdict = Verdict {
                format_version,
                problem,
                graph,
                read_as: json::read_as(instance.input()),
                valid,
                value,
                violation,
            };
            serde_json::to_writer(&mut *out, &verdict)?;
            writeln!(out)
        }
        Ok((solution, value)) => {
            writeln!(out, "valid {}", wording::answer(problem, solution, *value, &instance, &options.constraints))
        }
        Err(_) => Ok(()),
    })?;
    Ok(verdict.is_ok())
}

fn examine(arguments: &VerifyArguments, instance: &Instance, options: &Options) -> Result<(Solution, Value), Error> {
    let source = input::open(&arguments.solution)?;
    let name = source.name().to_owned();
    let stored = solution::read(source, arguments.problem, instance.input(), &options.constraints)?;
    let (claim, rejection) = (stored.claim, |fault| Error::InvalidSolution(format!("{name}: {fault}")));
    let (solution, value) = judge(stored, arguments.problem, instance.input(), options).map_err(rejection)?;
    // Other tools state the size of a weighted set, and round their decimals.
    let is_size =
        |claim: Value| matches!(&solution, Solution::Vertices(set) if claim == Value::whole(set.len() as i128));
    let is_close = |claim: Value| {
        value.as_integer().is_none()
            && (claim.as_f64() - value.as_f64()).abs()
                <= 0.1_f64.powi(claim.decimals() as i32).max(1e-6 * value.as_f64().abs())
    };
    match claim.filter(|&claim| claim != value && !is_size(claim) && !is_close(claim)) {
        Some(claim) => {
            let hint = match arguments.problem {
                Problem::Color => "; if it was found with --minimize or other constraints, give those",
                problem if problem.takes_weights() => "; if it was found with other weights, give those",
                _ => "",
            };
            Err(rejection(format!("it states the value {claim}, but is worth {value}{hint}")))
        }
        None => Ok((solution, value)),
    }
}
