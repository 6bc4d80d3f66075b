//! The flags of `cliques`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use crate::cli::console::Verbosity;
use crate::cli::input::InputFlags;
use crate::cli::solve_arguments::{MpiMode, TimeLimit, parse_time_limit};
use crate::{CliqueOptions, Graph, Label, SimdLevel};

#[derive(Args)]
pub(in crate::cli) struct CliquesArguments {
    /// The graph, in any format, plain or compressed; `-` for standard input
    pub file: PathBuf,

    /// Only the largest cliques, or the heaviest if there are weights
    #[arg(long, help_heading = "Cliques")]
    maximum: bool,
    /// Only the N largest or heaviest, best first
    #[arg(long, value_name = "N", conflicts_with = "maximum", help_heading = "Cliques")]
    top: Option<usize>,
    /// Only cliques with at least N vertices
    #[arg(long, value_name = "N", default_value_t = 1, help_heading = "Cliques")]
    min_size: usize,
    /// Only cliques that have all these vertices; give a label with a comma in a flag of its own
    #[arg(long, value_name = "A,B", allow_negative_numbers = true, help_heading = "Cliques")]
    containing: Vec<String>,
    /// List the maximal independent sets
    #[arg(long, help_heading = "Cliques")]
    complement: bool,

    /// Stop after N cliques
    #[arg(long, value_name = "N", help_heading = "Limits")]
    limit: Option<u64>,
    /// Wall time from the start: 2.5, 90s, 10m, 48h or none [default: none]
    #[arg(short, long, value_name = "T", value_parser = parse_time_limit, help_heading = "Limits")]
    time_limit: Option<TimeLimit>,

    /// Workers in each process; with one, the order is always the same [default: the cores that it may use]
    #[arg(short = 'j', long, value_name = "N", help_heading = "Team")]
    threads: Option<usize>,
    /// Whether to run across MPI ranks
    #[arg(long, value_name = "MODE", value_enum, default_value_t, help_heading = "Team")]
    pub mpi: MpiMode,
    /// The instruction set
    #[arg(long, value_name = "LEVEL", value_enum, default_value_t, help_heading = "Team")]
    simd: SimdLevel,

    #[command(flatten)]
    pub input: InputFlags,

    /// Print only how many there are
    #[arg(long, help_heading = "Output")]
    count: bool,
    /// Write to this file; as JSON or CSV if it ends in .json or .csv, and compressed if it ends in .gz or the like
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// The format of the output
    #[arg(long, value_name = "F", help_heading = "Output")]
    output_format: Option<ListFormat>,
    /// In CSV, put an apostrophe only before labels that a spreadsheet would run as formulas, and not before 007 or TRUE
    #[arg(long, help_heading = "Output")]
    pub raw_labels: bool,
    /// Write one JSON object, with the cliques, their count and sizes, and whether the list is complete
    #[arg(long, conflicts_with = "output_format", help_heading = "Output")]
    json: bool,
    #[command(flatten)]
    pub verbosity: Verbosity,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum ListFormat {
    /// A line for each clique
    Text,
    /// A row for each vertex of each clique
    Csv,
    /// The object that --json writes
    Json,
}

impl CliquesArguments {
    /// Without the vertices of `--containing`, which need the graph.
    pub(super) fn options(&self) -> CliqueOptions {
        CliqueOptions {
            min_size: self.min_size,
            maximum: self.maximum,
            top: self.top,
            limit: self.limit,
            count_only: self.count,
            complement: self.complement,
            time_limit: self.time_limit.and_then(|limit| limit.0),
            threads: self.threads,
            simd: self.simd,
            ..CliqueOptions::default()
        }
    }

    pub(super) fn format(&self, extension: &str) -> ListFormat {
        let by_name = || ListFormat::from_str(extension, true).unwrap_or(ListFormat::Text);
        self.json.then_some(ListFormat::Json).or(self.output_format).unwrap_or_else(by_name)
    }

    /// A value that is a label as a whole is not split.
    pub(super) fn containing(&self, graph: &Graph) -> Result<Vec<usize>, String> {
        let find =
            |text: &str| [text, text.trim()].into_iter().find_map(|text| graph.vertex(&Label::Text(text.into())));
        let parts = self
            .containing
            .iter()
            .flat_map(|value| value.splitn(if find(value).is_some() { 1 } else { usize::MAX }, ','));
        let unknown =
            |text: &str| format!("--containing names {}, which is not a vertex", Label::Text(text.into()).word());
        parts.map(|text| find(text).ok_or_else(|| unknown(text))).collect()
    }
}
