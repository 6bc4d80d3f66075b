//! The `generate` command.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{Args, Subcommand};

use super::destination::{Destination, check_is_own};
use crate::formats::{solution, write};
use crate::graph::{Adjacency, Generator};
use crate::output_path::Flush;
use crate::{Error, Format, Graph, Problem, Solution};

#[derive(Subcommand)]
pub(super) enum Model {
    /// Each pair of vertices is an edge with the same probability
    Random {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        density: Density,
    },
    /// A random graph in which some vertices are all joined
    PlantedClique {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        density: Density,
        /// The vertices in the clique
        #[arg(short = 'k', long, value_name = "K")]
        size: usize,
        /// Write the planted solution to this file
        #[arg(long, value_name = "FILE")]
        planted: Option<PathBuf>,
    },
    /// A random graph without edges inside some classes of equal size
    PlantedColoring {
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        density: Density,
        /// The number of classes
        #[arg(short = 'k', long, value_name = "K")]
        colors: usize,
        /// Write the planted solution to this file
        #[arg(long, value_name = "FILE")]
        planted: Option<PathBuf>,
    },
    /// Random points in the unit square, joined if they are close
    Geometric {
        #[command(flatten)]
        common: Common,
        /// The largest distance between joined points
        #[arg(short, long, value_name = "R", default_value_t = 0.1, value_parser = within(0.0..=2.0))]
        radius: f64,
    },
    /// A few vertices of high degree and many of low degree (Chung and Lu)
    PowerLaw {
        #[command(flatten)]
        common: Common,
        /// The mean degree, before repeated edges are dropped
        #[arg(short, long, value_name = "D", default_value_t = 10.0, value_parser = within(0.0..=1e9))]
        degree: f64,
        /// The share of the vertices of degree d falls as d to the power of minus this
        #[arg(long, value_name = "E", default_value_t = 2.5, value_parser = within(2.01..=100.0))]
        exponent: f64,
    },
}

#[derive(Args)]
pub(super) struct Common {
    /// The number of vertices
    #[arg(short = 'n', long, value_name = "N")]
    vertices: usize,
    /// The same seed gives the same graph
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Write to this file and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The format [default: by the extension of the file, or else dimacs]
    #[arg(long, value_name = "F")]
    output_format: Option<Format>,
}

#[derive(Args)]
pub(super) struct Density {
    /// The probability of each edge
    #[arg(short = 'p', long, value_name = "P", default_value_t = 0.5, value_parser = within(0.0..=1.0))]
    density: f64,
}

fn within(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let number = text.parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
    }
}

pub(super) fn run(model: &Model) -> Result<(), Error> {
    let (Model::Random { common, .. }
    | Model::PlantedClique { common, .. }
    | Model::PlantedColoring { common, .. }
    | Model::Geometric { common, .. }
    | Model::PowerLaw { common, .. }) = model;
    let destination = Destination::open_or_print(common.output.as_deref(), [])?;
    let mut generator = Generator::new(common.vertices, common.seed);
    let plain = |adjacency: Adjacency| (adjacency, None);
    let (adjacency, planted) = match model {
        Model::Random { density, .. } => generator.random(density.density).map(plain),
        Model::PlantedClique { density, size, planted, .. } => {
            generator.planted_clique(density.density, *size).map(|(graph, clique)| {
                (graph, planted.as_ref().map(|path| (path, Problem::Clique, Solution::Vertices(clique))))
            })
        }
        Model::PlantedColoring { density, colors, planted, .. } => {
            generator.planted_coloring(density.density, *colors).map(|(graph, classes)| {
                (graph, planted.as_ref().map(|path| (path, Problem::Color, Solution::Classes(classes))))
            })
        }
        Model::Geometric { radius, .. } => generator.geometric(*radius).map(plain),
        Model::PowerLaw { degree, exponent, .. } => generator.power_law(*degree, *exponent).map(plain),
    }
    .map_err(Error::Usage)?;
    let graph = Graph::new(adjacency, 1, Vec::new());
    if let Some((path, problem, solution)) = planted {
        let value = crate::verify(problem, &graph, &solution)?;
        check_is_own("planted solution", path, common.output.as_deref())?;
        Destination::open(path, [])?.write(Flush::Never, |out| {
            solution::Writer::new(problem, (&graph).into(), &Default::default()).dimacs(out, value, &solution, &[])
        })?;
    }
    let format = common.output_format.or(Format::of_extension(&destination.extension)).unwrap_or(Format::Dimacs);
    write::losses(&graph, format).iter().for_each(|loss| log::warn!("{loss}"));
    destination.write(Flush::Never, |out| write::graph(out, &graph, format))
}
