//! The flags that say how to read the input.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::instance::Kind;
use crate::{Error, Format, Metric, Problem, ReadOptions};

#[derive(Args, Clone)]
pub(in crate::cli) struct InputFlags {
    /// The format, where the content leaves a doubt
    #[arg(long, value_name = "F", help_heading = "Input", hide_possible_values = true, long_help = format_help())]
    pub(super) input_format: Option<Format>,
    /// A table's first row is a header
    #[arg(long, conflicts_with = "no_header", help_heading = "Input")]
    header: bool,
    /// A table's first row is data
    #[arg(long, help_heading = "Input")]
    no_header: bool,
    /// The columns that hold vertices, items or coordinates, by heading or by number from 1; FIRST..LAST is a range
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = "Input")]
    columns: Vec<String>,
    /// Read a table such as `student,exam` as memberships, and join the exams that share a student. With `row` or `column`,
    /// each row or column is a group
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    group_by: Option<String>,
    /// A cell lists several vertices or items, with this between them
    #[arg(long, value_name = "SEP", help_heading = "Input")]
    split: Option<String>,
    /// Only the rows or entries that pass are edges: 'KINSHIP > 0.0884', 'conflict=yes', 'abs(value)>0.7'
    #[arg(long, value_name = "TEST", help_heading = "Input")]
    edge_if: Option<String>,
    /// The sheet of a workbook [default: the first that holds a table]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    sheet: Option<String>,
    /// The word that stands for no vertex in a table, or '' if none does [default: NA and the like, if they fit]
    #[arg(long, value_name = "WORD", help_heading = "Input", allow_hyphen_values = true)]
    missing: Option<String>,
    /// The decimal mark of a table, where `1,500` or `1.500` leaves a doubt
    #[arg(long, value_name = "MARK", value_parser = [".", ","], help_heading = "Input")]
    decimal_mark: Option<String>,
    /// The node attribute of GraphML, GML, GEXF, JSON or DOT that names the vertices
    #[arg(long, value_name = "ATTRIBUTE", help_heading = "Input")]
    label: Option<String>,
    /// Put a vertex with a self loop in every cover and in no independent set
    #[arg(long, help_heading = "Input")]
    keep_loops: bool,
    /// A list of all the labels, so that vertices without an edge are in the graph too
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub(super) vertices: Option<PathBuf>,
    /// The weights of the vertices or sets
    #[arg(long, value_name = "W", value_enum, default_value_t, help_heading = "Input")]
    pub weights: Weighting,
    /// Take the weights from a file of labels and weights
    #[arg(long, value_name = "FILE", conflicts_with = "weights", help_heading = "Input")]
    pub weights_file: Option<PathBuf>,
    /// The column of weights, in --weights-file or in a table of sets
    #[arg(long, value_name = "COLUMN", conflicts_with = "weights", help_heading = "Input")]
    pub(super) weights_column: Option<String>,
    /// For diversity: the number of elements to choose [default: what an MDPLIB file says]
    #[arg(long, value_name = "M", help_heading = "Input")]
    pub(super) size: Option<usize>,
    /// For diversity: read the rows as points, with this distance
    #[arg(long, value_name = "METRIC", help_heading = "Input")]
    pub(super) metric: Option<Metric>,
}

fn format_help() -> String {
    let names: Vec<String> = Format::value_variants().iter().map(Format::to_string).collect();
    format!("The format, where the content leaves a doubt: {}", names.join(", "))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(in crate::cli) enum Weighting {
    /// The input's own, if it has any
    #[default]
    File,
    /// 1 for each
    Unit,
    /// (i mod 200) + 1 for the i-th, counted from 1
    Mod200,
}

impl InputFlags {
    /// The files that are read besides the input itself.
    pub fn side_files(&self) -> impl Iterator<Item = &Path> {
        self.vertices.iter().chain(&self.weights_file).map(PathBuf::as_path)
    }

    /// Takes what a saved run has used, where no flag says otherwise.
    pub fn default_to(&mut self, weights: Weighting, size: Option<usize>) {
        self.weights = if self.weights == Weighting::File { weights } else { self.weights };
        self.size = self.size.or(size);
    }

    /// Refuses the flags that would have no effect, and two files on one pipe.
    pub fn check(&self, problem: Problem, others: &[&Path]) -> Result<(), Error> {
        let takes_weights = problem.takes_weights();
        let idle = (!takes_weights && self.weights == Weighting::Mod200).then_some("--weights");
        let idle = idle.or(self.weights_file.as_ref().filter(|_| !takes_weights).map(|_| "--weights-file"));
        let idle = idle.or((self.keep_loops && !problem.takes_loops()).then_some("--keep-loops"));
        match idle.or(self.idle_flag(Kind::of(problem))) {
            Some(flag) => Err(Error::Usage(format!("`{problem}` does not take {flag}"))),
            None => self.check_pipes(others),
        }
    }

    /// The same for `cliques`, which looks at weights only where it ranks the cliques.
    pub fn check_for_listing(&self, file: &Path, ranks_cliques: bool) -> Result<(), Error> {
        let weights = (self.weights == Weighting::Mod200).then_some("--weights");
        if let Some(flag) = weights.or(self.weights_file.as_ref().map(|_| "--weights-file")).filter(|_| !ranks_cliques)
        {
            return Err(Error::Usage(format!("`cliques` takes {flag} only with --maximum or --top")));
        }
        match self.keep_loops.then_some("--keep-loops").or(self.idle_flag(Kind::Graph)) {
            Some(flag) => Err(Error::Usage(format!("`cliques` does not take {flag}"))),
            None => self.check_pipes(&[file]),
        }
    }

    pub fn check_pipes(&self, others: &[&Path]) -> Result<(), Error> {
        let pipes = others.iter().copied().chain(self.side_files()).filter(|&path| path == Path::new("-"));
        if pipes.count() > 1 { Err(Error::Usage("only one file can be standard input".into())) } else { Ok(()) }
    }

    fn idle_flag(&self, kind: Kind) -> Option<&'static str> {
        let flags = [
            ("--group-by", self.group_by.is_some() && kind == Kind::Distances),
            ("--vertices", self.vertices.is_some() && kind != Kind::Graph),
            ("--label", self.label.is_some() && kind != Kind::Graph),
            ("--edge-if", self.edge_if.is_some() && kind != Kind::Graph),
            ("--split", self.split.is_some() && kind == Kind::Distances),
            ("--missing", self.missing.is_some() && kind == Kind::Distances),
            ("--size", self.size.is_some() && kind != Kind::Distances),
            ("--metric", self.metric.is_some() && kind != Kind::Distances),
        ];
        flags.into_iter().find_map(|(flag, is_idle)| is_idle.then_some(flag))
    }

    pub(super) fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            header: (self.header || self.no_header).then_some(self.header),
            columns: self.columns.clone(),
            group_by: self.group_by.clone(),
            metric: self.metric,
            split: self.split.clone(),
            edge_if: self.edge_if.clone(),
            weights_column: self.weights_column.clone().filter(|_| self.weights_file.is_none()),
            sheet: self.sheet.clone(),
            label: self.label.clone(),
            missing: self.missing.clone(),
            decimal_mark: self.decimal_mark.as_ref().and_then(|mark| mark.chars().next()),
            keep_loops: self.keep_loops,
        }
    }
}
