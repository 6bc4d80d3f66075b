//! Checks a certificate against the input. Nothing here uses the searches or the code that writes certificates: of a graph it
//! asks only for labels, weights, and whether two vertices are adjacent.

mod colors;
mod constraint;
mod lines;
mod lrat;
mod veripb;

use std::collections::HashSet;
use std::path::Path;

pub(super) use lrat::check_refutation;

use super::document::{Document, Evidence};
use super::{SAT_SUFFIXES, VERIPB_SUFFIXES};
use crate::api::verify::check_input;
use crate::output_path::with_suffix;
use crate::{Error, Graph, Input, Label, Options, Problem, Value};

/// Checks the [certificate](Options::certificate) in a file, and returns the bound that it proves. Of the options it takes
/// [`complement`](Options::complement). A bound on the colors holds under any lists and capacities too.
///
/// # Errors
///
/// [`Error::InvalidSolution`] if it does not prove its bound for this input, which names the first fault.
/// [`Error::Input`] if a file cannot be read or is no certificate, and [`Error::Usage`] as for [`verify`](crate::verify).
pub fn verify_certificate<'a>(
    problem: Problem,
    input: impl Into<Input<'a>>,
    path: impl AsRef<Path>,
    options: &Options,
) -> Result<Value, Error> {
    let (input, path, constraints) = (input.into(), path.as_ref(), &options.constraints);
    check_input(problem, input, options.complement)?;
    let Document { problem: its_problem, complement, bound, evidence, .. } = Document::read(path)?;
    let rejection = |fault: String| Error::InvalidSolution(format!("{}: {fault}", path.display()));
    let counts_colors = constraints.minimize.is_none_or(|what| what == crate::Minimize::Colors) && !constraints.edges;
    let graph = match input.graph() {
        _ if its_problem != problem => Err(format!("it is for `{its_problem}`, not for `{problem}`")),
        _ if complement != options.complement => Err("it is for the complement of this graph".into()),
        Some(graph) if problem != Problem::SumColor && counts_colors => Ok(graph),
        _ => Err("this problem has no certificates".into()),
    };
    let graph = graph.map_err(rejection)?;
    let find = |label: Label| graph.labels.find(&label).ok_or_else(|| format!("{} is not in the input", label.word()));
    let evidence = evidence.try_map(find).map_err(rejection)?;
    let conflicts = Conflicts { graph, are_edges: (problem == Problem::Clique) == complement };
    let whole = |colors: Result<u64, String>| colors.map(|colors| Value::whole(colors.into())).map_err(rejection);
    let proved = match (problem == Problem::Color, evidence) {
        (true, Evidence::Clique(clique)) => whole(colors::by_clique(conflicts, &clique))?,
        (true, Evidence::Mycielski { first, steps }) => whole(colors::by_steps(conflicts, first, &steps))?,
        (true, Evidence::Fractional { weights, heaviest }) => whole(colors::by_weights(conflicts, weights, heaviest))?,
        (true, Evidence::Lrat(vertices)) => {
            let colors =
                bound.0.as_integer().and_then(|least| u32::try_from(least - 1).ok()).filter(|&colors| colors > 0);
            let colors = colors.ok_or_else(|| rejection("its bound is out of range".into()))?;
            conflicts.distinct(&vertices).map_err(rejection)?;
            lrat::check(conflicts, &vertices, colors as usize, &SAT_SUFFIXES.map(|suffix| with_suffix(path, suffix)))?;
            bound.0
        }
        (false, Evidence::Veripb(vertices)) => {
            conflicts.distinct(&vertices).map_err(rejection)?;
            let weight = |vertex: usize| graph.weights.as_ref().map_or(1, |weights| weights.units[vertex]);
            let excluded = graph.excluded(problem).into_iter().map(|vertex| vertex as usize);
            let known: HashSet<usize> = vertices.iter().copied().chain(excluded).collect();
            if let Some(other) = (0..graph.vertex_count()).find(|vertex| weight(*vertex) > 0 && !known.contains(vertex))
            {
                return Err(rejection(format!("it leaves out {}", conflicts.name(other))));
            }
            let weights = Vec::from_iter(vertices.iter().map(|&vertex| weight(vertex)));
            let most =
                veripb::check(conflicts, &vertices, &weights, &VERIPB_SUFFIXES.map(|end| with_suffix(path, end)))?;
            let units = if problem == Problem::VertexCover {
                (0..graph.vertex_count()).map(weight).sum::<i128>() - most
            } else {
                most
            };
            Value::new(units, graph.weights.as_ref().map_or(0, |weights| weights.decimals))
        }
        _ => return Err(rejection("its evidence is for another problem".into())),
    };
    if proved != bound.0 {
        return Err(rejection(format!("it states the bound {}, but shows {proved}", bound.0)));
    }
    Ok(proved)
}

/// The pairs of vertices that may not be in one set or color class.
#[derive(Clone, Copy)]
struct Conflicts<'a> {
    graph: &'a Graph,
    are_edges: bool,
}

impl Conflicts<'_> {
    fn have(self, a: usize, b: usize) -> bool {
        a != b && self.graph.adjacency.has_edge(a, b) == self.are_edges
    }

    fn name(self, vertex: usize) -> String {
        self.graph.label(vertex).word()
    }

    fn require(self, a: usize, b: usize) -> Result<(), String> {
        let fault = if self.are_edges { "are not adjacent" } else { "are adjacent" };
        self.have(a, b).then_some(()).ok_or_else(|| format!("{} and {} {fault}", self.name(a), self.name(b)))
    }

    fn distinct(self, vertices: &[usize]) -> Result<(), String> {
        let mut seen = HashSet::new();
        let again = vertices.iter().find(|&vertex| !seen.insert(vertex));
        again.map_or(Ok(()), |&vertex| Err(format!("{} is listed twice", self.name(vertex))))
    }
}
