//! The `verify` command.

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::console::{self, Verbosity};
use super::constraint_flags::ConstraintFlags;
use super::input::{self, InputFlags, Instance};
use super::wording;
use crate::api::check_input;
use crate::api::json::{self, Exact, GraphIdentity};
use crate::formats::solution::{self, FORMAT_VERSION, Stored};
use crate::{Error, Input, Options, Problem, Solution, Value, verify_certificate, verify_with};

#[derive(Args)]
pub(super) struct VerifyArguments {
    /// The problem that it solves
    problem: Problem,
    /// The input, in any format; `-` for standard input
    file: PathBuf,
    /// Ours, in DIMACS or PACE format, or with one vertex or color on each line; `-` for standard input
    #[arg(required_unless_present = "certificate")]
    solution: Option<PathBuf>,
    /// Check this evidence for a bound too, or without a solution only that
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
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
    /// What the certificate proves, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<Exact>,
    #[serde(skip_serializing_if = "Option::is_none")]
    optimal: Option<bool>,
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

/// Says whether the solution and the certificate are valid.
pub(super) fn run(mut arguments: VerifyArguments) -> Result<bool, Error> {
    arguments.constraints.prepare(&mut arguments.input, arguments.complement);
    let (problem, arguments) = (arguments.problem, &arguments);
    let files = arguments.constraints.files().chain([arguments.file.as_path()]).chain(arguments.solution.as_deref());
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
    let examined = arguments.solution.as_ref().map(|path| examine(path, problem, &instance, &options)).transpose();
    let certify = |path| verify_certificate(problem, instance.input(), path, &options);
    let verdict =
        match examined.and_then(|answer| Ok((answer, arguments.certificate.as_ref().map(certify).transpose()?))) {
            Err(Error::InvalidSolution(violation)) => Err(violation),
            other => Ok(other?),
        };
    if let Err(violation) = &verdict {
        console::say(format_args!("rejected: {violation}"));
    }
    let (answer, bound) = verdict.as_ref().map_or((None, None), |(answer, bound)| (answer.as_ref(), *bound));
    let value = answer.map(|&(_, value)| value);
    let optimal = value.zip(bound).map(|(value, bound)| value == bound);
    console::print(|out| {
        if arguments.json {
            let verdict = Verdict {
                format_version: FORMAT_VERSION,
                problem,
                graph: GraphIdentity::of(instance.input()),
                read_as: json::read_as(instance.input()),
                valid: verdict.is_ok(),
                value: value.map(Exact),
                violation: verdict.as_ref().err().cloned(),
                bound: bound.map(Exact),
                optimal,
            };
            serde_json::to_writer(&mut *out, &verdict)?;
            return writeln!(out);
        }
        if let Some((solution, value)) = answer {
            writeln!(out, "valid {}", wording::answer(problem, solution, *value, &instance, &options.constraints))?;
        }
        let side = if problem.is_minimized() { "below" } else { "above" };
        let so = if optimal == Some(true) { ", so the solution is optimal" } else { "" };
        bound.map_or(Ok(()), |bound| writeln!(out, "valid certificate that no value is {side} {bound}{so}"))
    })?;
    Ok(verdict.is_ok())
}

fn examine(path: &Path, problem: Problem, instance: &Instance, options: &Options) -> Result<(Solution, Value), Error> {
    let source = input::open(path)?;
    let name = source.name().to_owned();
    let stored = solution::read(source, problem, instance.input(), &options.constraints)?;
    let (claim, rejection) = (stored.claim, |fault| Error::InvalidSolution(format!("{name}: {fault}")));
    let (solution, value) = judge(stored, problem, instance.input(), options).map_err(rejection)?;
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
            let hint = match problem {
                Problem::Color => "; if it was found with --minimize or other constraints, give those",
                problem if problem.takes_weights() => "; if it was found with other weights, give those",
                _ => "",
            };
            Err(rejection(format!("it states the value {claim}, but is worth {value}{hint}")))
        }
        None => Ok((solution, value)),
    }
}
