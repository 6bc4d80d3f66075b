//! The evidence for a bound on the colors. If the run's own proof has none, a second run looks for a proof that has.

use std::path::Path;
use std::time::Instant;

use super::document::{Evidence, Step};
use super::{SAT_SUFFIXES, out_of_time, write};
use crate::api::model::colored_graph;
use crate::graph::Adjacency;
use crate::output_path::with_suffix;
use crate::{Cancel, Event, Graph, Minimize, Options, Outcome, Problem, Run};
use engine::contract::{Basis, Interrupt};
use engine::problems::color::{self, Formula, Palette, write_refutation};

pub(super) fn evidence(
    run: &Outcome,
    graph: &Graph,
    path: &Path,
    options: &Options,
    interrupt: Interrupt<'_>,
) -> Result<Evidence<u32>, String> {
    let given = &options.constraints;
    let has_lists = !(given.fixed.is_empty() && given.allowed.is_empty() && given.forbidden.is_empty());
    let has_capacities = given.capacity.is_some() || given.capacities.iter().any(Option::is_some);
    let counts_colors =
        given.minimize.is_none_or(|what| what == Minimize::Colors) && given.distance == 1 && !given.edges;
    let least =
        run.bound.and_then(|bound| bound.as_integer()).filter(|_| counts_colors && !has_lists && !has_capacities);
    let least = least.ok_or("bounds under constraints other than a number of colors have none yet")? as usize;
    let basis = match &run.basis {
        _ if least <= 1 => Basis::Clique((0..least as u32).collect()),
        Basis::Clique(clique) if clique.len() < least => prove_again(run, graph, least, options, interrupt)?,
        basis @ (Basis::Clique(_) | Basis::Mycielski { .. } | Basis::Fractional { .. } | Basis::Sat(_)) => {
            basis.clone()
        }
        _ => prove_again(run, graph, least, options, interrupt)?,
    };
    Ok(match basis {
        Basis::Clique(clique) => Evidence::Clique(clique.to_vec()),
        Basis::Fractional { weights, heaviest } => Evidence::Fractional { weights: weights.to_vec(), heaviest },
        Basis::Mycielski { first, steps } => {
            let steps = steps.iter().map(|step| Step { apex: step.apex, shadows: step.shadows.clone() });
            Evidence::Mycielski { first, steps: steps.collect() }
        }
        Basis::Sat(vertices) => {
            let graph = colored_graph(graph, options.complement).map_err(|error| error.to_string())?;
            refute(&graph, &vertices, least - 1, path, interrupt)?;
            Evidence::Lrat(vertices.to_vec())
        }
        _ => unreachable!("the second run has only the bounds above"),
    })
}

fn prove_again(
    run: &Outcome,
    graph: &Graph,
    least: usize,
    options: &Options,
    interrupt: Interrupt<'_>,
) -> Result<Basis, String> {
    let again = Options {
        time_limit: interrupt.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())),
        strategies: color::certified_bounds(graph.vertex_count()).map(String::from).collect(),
        params: [("fractional.branching".into(), "off".into())].into(),
        initial: run.optimal.then(|| run.solution.clone()),
        cancel: Cancel::default(),
        threads: options.threads,
        simd: options.simd,
        complement: options.complement,
        ..Options::default()
    };
    let reaches = |bound: Option<crate::Value>| bound.and_then(|bound| bound.as_integer()) >= Some(least as i128);
    let watch = |event: Event<'_>| {
        if interrupt.is_due() || matches!(event, Event::Progress(progress) if reaches(progress.bound)) {
            again.cancel.cancel();
        }
    };
    let second = Run::new(Problem::Color, graph, &again).watch(watch).solve().map_err(|error| error.to_string())?;
    let rests_on = run.bound_by;
    (second.bound == run.bound).then_some(second.basis).ok_or_else(|| {
        format!("the bound rests on `{rests_on}`, and no proof that has one was found within the limits")
    })
}

/// Writes the formula that the vertices can do with so many colors, and the proof that they cannot.
fn refute(
    graph: &Adjacency,
    vertices: &[u32],
    colors: usize,
    path: &Path,
    interrupt: Interrupt<'_>,
) -> Result<(), String> {
    let (mut formula, mut clauses) = (Formula::new(graph.order(), Palette::plain(colors)), String::new());
    for &vertex in vertices {
        formula.push(graph, vertex, |clause| {
            clauses.extend(clause.iter().map(|literal| format!("{literal} ")).chain(["0\n".into()]));
        });
    }
    let text = format!("p cnf {} {}\n{clauses}", formula.variables(), formula.clauses);
    // The solver works on files, and an earlier certificate has to last until this one is complete.
    let [formula, proof] = SAT_SUFFIXES.map(|suffix| with_suffix(path, suffix));
    let drafts = tempfile::Builder::new().prefix(".chromaclique-").tempdir_in(crate::output_path::folder_of(path));
    let drafts = drafts.map_err(|cause| cause.to_string())?;
    let [formula_draft, proof_draft] = ["formula", "proof"].map(|name| drafts.path().join(name));
    write(&formula_draft, |out| out.write_all(text.as_bytes()))?;
    let names = formula_draft.to_str().zip(proof_draft.to_str()).ok_or("the folder's name is not UTF-8")?;
    write_refutation(names.0, names.1, interrupt)?.then_some(()).ok_or_else(|| out_of_time(interrupt))?;
    // The solver says nothing of a full disk.
    super::check::check_refutation(&formula_draft, &proof_draft)
        .map_err(|_| "the proof could not be written in full")?;
    let keep = |(draft, file): (_, &Path)| {
        std::fs::rename(draft, file).map_err(|cause| format!("{}: {cause}", file.display()))
    };
    [(&formula_draft, &*formula), (&proof_draft, &proof)].into_iter().try_for_each(keep)
}
