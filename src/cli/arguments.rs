//! The commands.

use clap::{Parser, Subcommand};

use super::console::Verbosity;
use super::solve_arguments::SolveArguments;

/// Finds maximum cliques and minimum colorings with a team of heuristics, on threads or under mpirun
#[derive(Parser)]
#[command(name = "chromaclique", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Find a largest clique, or a heaviest if there are weights
    Clique(SolveArguments),
    /// Find a largest or heaviest independent set
    IndependentSet(SolveArguments),
    /// Find a smallest or lightest vertex cover
    VertexCover(SolveArguments),
    /// Find the heaviest sets of which no two share an item
    SetPacking(SolveArguments),
    /// Find a coloring with the fewest colors
    Color(SolveArguments),
    /// Find a coloring with the least sum of colors, counted from 1
    SumColor(SolveArguments),
    /// Choose elements with the largest sum of distances between them
    Diversity(SolveArguments),
    /// List or count all the maximal cliques, or with --complement the maximal independent sets
    Cliques(super::cliques::CliquesArguments),
    /// Show where a running or stopped search stands, from its checkpoint
    Status(super::status::StatusArguments),
    /// Check a solution, ours or another tool's, and name its first violation
    Verify(super::verify::VerifyArguments),
    /// Show a file's format, its graph's measures, and what was repaired
    Info(super::info::InfoArguments),
    /// Write a graph in another format
    Convert(super::convert::ConvertArguments),
    /// Write a seeded random graph
    Generate {
        #[command(subcommand)]
        model: super::generate::Model,
    },
    /// List the strategies, with their sources and parameters
    Strategies {
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Run a suite over many seeds, and tabulate success rates and times to target
    Bench(super::bench::BenchArguments),
    /// Write a self-contained HTML page about a saved run, a checkpoint or a benchmark
    Report(super::report::ReportArguments),
    /// Print a shell's completions
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

impl Command {
    pub fn verbosity(&self) -> Verbosity {
        match self {
            Self::Clique(solving)
            | Self::IndependentSet(solving)
            | Self::VertexCover(solving)
            | Self::SetPacking(solving)
            | Self::Color(solving)
            | Self::SumColor(solving)
            | Self::Diversity(solving) => solving.verbosity,
            Self::Cliques(arguments) => arguments.verbosity,
            Self::Verify(arguments) => arguments.verbosity,
            Self::Info(arguments) => arguments.verbosity,
            Self::Convert(arguments) => arguments.verbosity,
            Self::Bench(arguments) => arguments.verbosity,
            Self::Report(arguments) => arguments.verbosity,
            Self::Status(_)
            | Self::Generate { .. }
            | Self::Strategies { .. }
            | Self::Completions { .. }
            | Self::Man => Verbosity::default(),
        }
    }
}
