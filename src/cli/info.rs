//! The `info` command.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::console::{self, Verbosity};
use super::input::{InputFlags, Instance};
use crate::api::json::{self, Exact, GraphIdentity};
use crate::formats::solution::FORMAT_VERSION;
use crate::graph::Cores;
use crate::{Error, Format, Graph, Value};
use engine::simd::BitSet;

#[derive(Args)]
pub(super) struct InfoArguments {
    /// The input, in any format; `-` for standard input
    file: PathBuf,
    /// Print one JSON object for each graph
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

#[derive(Serialize)]
struct Info<'a> {
    format_version: u32,
    format: String,
    graph: GraphIdentity,
    read_as: serde_json::Value,
    #[serde(flatten)]
    measures: Option<GraphMeasures>,
    weights: Option<Range>,
    distances: Option<Range>,
    size: Option<usize>,
    warnings: &'a [String],
}

#[derive(Serialize)]
struct GraphMeasures {
    density: f64,
    degrees: Degrees,
    isolated_vertices: usize,
    degeneracy: usize,
    components: usize,
    largest_component: usize,
}

#[derive(Serialize)]
struct Degrees {
    min: u32,
    mean: f64,
    max: u32,
}

#[derive(Serialize)]
struct Range {
    min: Exact,
    max: Exact,
}

pub(super) fn run(arguments: &InfoArguments) -> Result<(), Error> {
    arguments.input.check_pipes(&[&arguments.file])?;
    let mut instances = arguments.input.read(&arguments.file, None, arguments.verbosity)?;
    let mut next = Some(instances.first()?);
    while let Some(instance) = next {
        let (info, has_more) = (Info::of(&instance, instances.format), instances.has_more());
        let has_reader = console::print(|out| {
            if arguments.json {
                serde_json::to_writer(&mut *out, &info)?
            } else {
                info.write(out, &instance)?
            }
            if arguments.json || has_more { writeln!(out) } else { Ok(()) }
        })?;
        next = if has_reader { instances.next()? } else { None };
    }
    Ok(())
}

impl GraphMeasures {
    fn of(graph: &Graph) -> Self {
        let (adjacency, degrees) = (&graph.adjacency, graph.adjacency.degrees());
        let [min, max] = [degrees.iter().min(), degrees.iter().max()].map(|degree| degree.copied().unwrap_or(0));
        // A list for each isolated vertex would take more memory than the graph.
        let mut joined = BitSet::empty(adjacency.order());
        (0..degrees.len()).filter(|&vertex| degrees[vertex] > 0).for_each(|vertex| joined.insert(vertex));
        let components = adjacency.components(&joined).iter().map(Vec::len).collect::<Vec<_>>();
        let isolated_vertices = degrees.iter().filter(|&&degree| degree == 0).count();
        Self {
            density: adjacency.density(),
            degrees: Degrees { min, mean: adjacency.mean_degree(), max },
            isolated_vertices,
            degeneracy: Cores::of(adjacency).degeneracy(),
            components: components.len() + isolated_vertices,
            largest_component: components.into_iter().max().unwrap_or(isolated_vertices.min(1)),
        }
    }
}

impl<'a> Info<'a> {
    fn of(instance: &'a Instance, format: Format) -> Self {
        let range = |[min, max]: [i128; 2], decimals| Range {
            min: Exact(Value::new(min, decimals)),
            max: Exact(Value::new(max, decimals)),
        };
        let (graph, distances) =
            (instance.input().graph(), if let Instance::Distances(all) = instance { Some(all) } else { None });
        let weights = graph.and_then(|graph| graph.weights.as_ref());
        Self {
            format_version: FORMAT_VERSION,
            format: format.to_string(),
            graph: GraphIdentity::of(instance.input()),
            read_as: json::read_as(instance.input()),
            measures: graph.map(GraphMeasures::of),
            weights: weights
                .and_then(|all| Some(range([*all.units.iter().min()?, *all.units.iter().max()?], all.decimals))),
            distances: distances.map(|all| range(all.matrix.range.map(Into::into), all.decimals)),
            size: distances.and_then(|all| all.size()),
            warnings: instance.input().warnings(),
        }
    }

    fn write(&self, out: &mut dyn Write, instance: &Instance) -> io::Result<()> {
        let mut row = |name: &str, text: String| writeln!(out, "{name:<12} {text}");
        let ((vertices, edges), [things, pairs]) = (instance.input().counts(), instance.nouns());
        row("format", self.format.clone())?;
        row("read as", instance.describe_reading())?;
        row(things, vertices.to_string())?;
        row(pairs, edges.to_string())?;
        if let Some(measures) = &self.measures {
            let Degrees { min, mean, max } = measures.degrees;
            let decimals = if measures.density > 0.0 { 3 - measures.density.log10().ceil() as i64 } else { 0 };
            row("density", format!("{:.*}", decimals as usize, measures.density))?;
            row("degrees", format!("{min} to {max}, {mean:.2} on average"))?;
            row("isolated", measures.isolated_vertices.to_string())?;
            row("degeneracy", measures.degeneracy.to_string())?;
            row("components", format!("{}, the largest with {}", measures.components, measures.largest_component))?;
        }
        for (name, range) in [("weights", &self.weights), ("distances", &self.distances)] {
            range.iter().try_for_each(|range| row(name, format!("{} to {}", range.min.0, range.max.0)))?;
        }
        self.size.iter().try_for_each(|size| row("to choose", size.to_string()))?;
        row("fingerprint", self.graph.fingerprint.clone())?;
        self.warnings.iter().try_for_each(|warning| row("note", warning.clone()))
    }
}
