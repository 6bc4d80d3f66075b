//! The flags of the `bench` command.

use std::path::PathBuf;

use clap::Args;

use crate::cli::console::Verbosity;
use crate::cli::results::table::TableFormat;

#[derive(Args)]
pub(in crate::cli) struct BenchArguments {
    /// A TOML or CSV file of instances, targets, limits, seeds and strategies
    pub(super) suite: PathBuf,
    /// The folder of the instances [default: that of the suite]
    #[arg(long, value_name = "FOLDER")]
    pub(super) instances: Option<PathBuf>,
    /// Take only the instances whose names match this regular expression
    #[arg(long, value_name = "PATTERN")]
    pub(super) only: Option<regex_lite::Regex>,

    /// How many seeds, from 1, or a range such as 11-20
    #[arg(long, value_name = "N", help_heading = "In place of the suite's")]
    pub(super) seeds: Option<String>,
    /// The limit of each run: 2.5, 90s, 10m or 48h
    #[arg(short, long, value_name = "T", help_heading = "In place of the suite's")]
    pub(super) time_limit: Option<String>,
    /// The workers of each run
    #[arg(short = 'j', long, value_name = "N", help_heading = "In place of the suite's")]
    pub(super) threads: Option<String>,
    /// A team to compare, or `default`; give it once for each
    #[arg(long, value_name = "A,B", help_heading = "In place of the suite's")]
    pub(super) strategy: Vec<String>,

    /// Append each run to this file, and skip those that it has [default: the suite's name with .jsonl]
    #[arg(short = 'o', long, visible_alias = "output", value_name = "FILE", help_heading = "Output")]
    pub(super) results: Option<PathBuf>,
    /// The format of the table
    #[arg(
        long,
        visible_alias = "output-format",
        value_name = "F",
        value_enum,
        default_value_t,
        help_heading = "Output"
    )]
    pub(super) format: TableFormat,
    /// Write a page with the table and the time-to-target curves
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub(super) report: Option<PathBuf>,
    #[command(flatten)]
    pub verbosity: Verbosity,
}
