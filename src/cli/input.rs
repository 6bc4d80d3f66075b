//! The flags that say how to read the input, and the reading itself.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::console::Verbosity;
use super::read_progress::ReadProgress;
use crate::formats::{self, Source, vertex_list, weights_file};
use crate::{Distances, Error, Format, Graph, Graphs, Input, Metric, Problem, ReadOptions, SetSystem};

#[derive(Args, Clone)]
pub(super) struct InputFlags {
    /// The format, where the content leaves a doubt
    #[arg(long, value_name = "F", help_heading = "Input", hide_possible_values = true, long_help = format_help())]
    input_format: Option<Format>,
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
    vertices: Option<PathBuf>,
    /// The weights of the vertices or sets
    #[arg(long, value_name = "W", value_enum, default_value_t, help_heading = "Input")]
    pub weights: Weighting,
    /// Take the weights from a file of labels and weights
    #[arg(long, value_name = "FILE", conflicts_with = "weights", help_heading = "Input")]
    pub weights_file: Option<PathBuf>,
    /// The column of weights, in --weights-file or in a table of sets
    #[arg(long, value_name = "COLUMN", conflicts_with = "weights", help_heading = "Input")]
    weights_column: Option<String>,
    /// For diversity: the number of elements to choose [default: what an MDPLIB file says]
    #[arg(long, value_name = "M", help_heading = "Input")]
    size: Option<usize>,
    /// For diversity: read the rows as points, with this distance
    #[arg(long, value_name = "METRIC", help_heading = "Input")]
    metric: Option<Metric>,
}

fn format_help() -> String {
    let names: Vec<String> = Format::value_variants().iter().map(Format::to_string).collect();
    format!("The format, where the content leaves a doubt: {}", names.join(", "))
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Weighting {
    /// The input's own, if it has any
    #[default]
    File,
    /// 1 for each
    Unit,
    /// (i mod 200) + 1 for the i-th, counted from 1
    Mod200,
}

/// What a command wants to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Graph,
    Sets,
    Distances,
}

/// One input, as it is solved.
pub(super) enum Instance {
    Graph(Graph),
    Sets(SetSystem),
    Distances(Distances),
}

/// The inputs of a file, of which only a file of graphs can have several.
pub(super) struct Instances<'a> {
    flags: &'a InputFlags,
    pub name: String,
    pub format: Format,
    first: Option<Instance>,
    graphs: Option<Graphs<'static>>,
    /// What the inputs are read for, if that is known.
    problem: Option<Problem>,
}

pub(super) fn open(path: &Path) -> Result<Source<'static>, Error> {
    if path == Path::new("-") { Source::new(std::io::stdin().lock(), "standard input") } else { Source::open(path) }
}

/// The same, with a word on how far it has come if that takes long.
fn open_metered(path: &Path) -> Result<Source<'static>, Error> {
    if path == Path::new("-") {
        return Source::new(ReadProgress::new(std::io::stdin().lock(), None), "standard input");
    }
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|cause| Error::input(&name, None, cause))?;
    let length = file.metadata().ok().filter(std::fs::Metadata::is_file).map(|metadata| metadata.len());
    Source::new(ReadProgress::new(file, length), &name)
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

    fn options(&self) -> ReadOptions {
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

    /// Reads what a problem takes, with warnings that speak of that problem.
    pub fn read_for(&self, path: &Path, problem: Problem, verbosity: Verbosity) -> Result<Instances<'_>, Error> {
        Ok(Instances { problem: Some(problem), ..self.read(path, Some(Kind::of(problem)), verbosity)? })
    }

    /// Without a `kind`, it is the one that the flags or the content show.
    pub fn read(&self, path: &Path, kind: Option<Kind>, verbosity: Verbosity) -> Result<Instances<'_>, Error> {
        let options = self.options();
        if options.weights_column.is_some() && kind.is_some_and(|kind| kind != Kind::Sets) {
            return Err(Error::Usage("--weights-column names a column of --weights-file, which is not given".into()));
        }
        let source = if verbosity.quiet == 0 { open_metered(path) } else { open(path) }?;
        let name = source.name().to_owned();
        let shown = || match self.input_format.or_else(|| formats::other_format(&source)) {
            _ if self.metric.is_some() || self.size.is_some() => Kind::Distances,
            _ if options.weights_column.is_some() => Kind::Sets,
            Some(Format::Mdplib | Format::Points | Format::Phylip) => Kind::Distances,
            Some(Format::Sets | Format::Constraints | Format::Cats) => Kind::Sets,
            _ => Kind::Graph,
        };
        let (format, first, graphs) = match kind.unwrap_or_else(shown) {
            Kind::Graph => Graphs::read(source, &options).map(|graphs| (graphs.format(), None, Some(graphs)))?,
            Kind::Sets => {
                let (mut sets, format) = formats::sets::read(source, &options)?;
                sets.overlaps.read_as.format = format.to_string();
                sets.overlaps = self.weigh(sets.overlaps, "set")?;
                (format, Some(Instance::Sets(sets)), None)
            }
            Kind::Distances => {
                let (mut distances, format) = formats::distances::read(source, &options)?;
                distances.read_as.format = format.to_string();
                let distances = match self.size.or(distances.size()) {
                    Some(size) => distances.choosing(size).map_err(|cause| Error::input(&name, None, cause))?,
                    None if kind.is_none() => distances,
                    None => return Err(Error::input(&name, None, "it does not say how many to choose: give --size")),
                };
                (format, Some(Instance::Distances(distances)), None)
            }
        };
        Ok(Instances { flags: self, name, format, first, graphs, problem: None })
    }

    fn weigh(&self, graph: Graph, noun: &str) -> Result<Graph, Error> {
        let order = graph.vertex_count() as i64;
        match (self.weights, &self.weights_file) {
            (_, Some(path)) => {
                let (weights_column, decimal_mark) = (self.weights_column.clone(), self.options().decimal_mark);
                weights_file::add(
                    open(path)?,
                    graph,
                    noun,
                    &ReadOptions { weights_column, decimal_mark, ..Default::default() },
                )
            }
            (Weighting::File, _) => Ok(graph),
            (Weighting::Unit, _) => Ok(graph.without_weights()),
            (Weighting::Mod200, _) => graph.with_weights((1..=order).map(|place| (place % 200 + 1).into())),
        }
    }
}

impl Kind {
    pub fn of(problem: Problem) -> Self {
        match problem {
            Problem::SetPacking => Self::Sets,
            Problem::Diversity => Self::Distances,
            _ => Self::Graph,
        }
    }

    pub fn nouns(self) -> [&'static str; 2] {
        match self {
            Self::Graph => ["vertices", "edges"],
            Self::Sets => ["sets", "overlaps"],
            Self::Distances => ["elements", "pairs"],
        }
    }
}

impl Instances<'_> {
    /// The next input, whose warnings have been logged.
    pub fn next(&mut self) -> Result<Option<Instance>, Error> {
        let mut instance = self.first.take();
        if let Some(graphs) = &mut self.graphs
            && let Some(mut graph) = graphs.next().transpose()?
        {
            if let Some(path) = &self.flags.vertices {
                graph = vertex_list::add(open(path)?, graph)?;
            }
            instance = Some(Instance::Graph(self.advise(self.flags.weigh(graph, "vertex")?)?));
        }
        instance
            .iter()
            .flat_map(|instance| instance.input().warnings())
            .for_each(|warning| log::warn!("{}: {warning}", self.name));
        Ok(instance)
    }

    /// Says what the loops and the faulty weights of a graph mean for the problem.
    fn advise(&self, mut graph: Graph) -> Result<Graph, Error> {
        if let Some(place) = graph.loop_warning().filter(|_| self.problem.is_some_and(Problem::takes_loops)) {
            graph.warnings[place] += ": --keep-loops puts such a vertex in every cover and in no independent set";
        }
        match &graph.weight_fault {
            Some(fault) if self.problem.is_some_and(Problem::takes_weights) => return Err(fault.error()),
            Some(fault) => {
                graph.warnings.push(format!("ignored the vertex weights, which are faulty: {}", fault.error()))
            }
            None => {}
        }
        Ok(graph)
    }

    /// The first input, which there has to be.
    pub fn first(&mut self) -> Result<Instance, Error> {
        self.next()?.ok_or_else(|| Error::input(&self.name, None, "the file holds no graph"))
    }

    pub fn has_more(&self) -> bool {
        self.graphs.as_ref().is_some_and(Graphs::has_more)
    }
}

impl Instance {
    pub fn input(&self) -> Input<'_> {
        match self {
            Self::Graph(graph) => graph.into(),
            Self::Sets(sets) => sets.into(),
            Self::Distances(distances) => distances.into(),
        }
    }

    pub fn is_weighted(&self) -> bool {
        self.input().graph().is_some_and(|graph| graph.weights.is_some())
    }

    /// What its vertices and edges are called.
    pub fn nouns(&self) -> [&'static str; 2] {
        match self {
            Self::Graph(_) => Kind::Graph.nouns(),
            Self::Sets(_) => Kind::Sets.nouns(),
            Self::Distances(_) => Kind::Distances.nouns(),
        }
    }

    /// How the file was understood, in a line.
    pub fn describe_reading(&self) -> String {
        let samples = self.input().sample_edges();
        let samples: Vec<String> = samples.iter().map(|[a, b]| format!("{} -- {}", a.word(), b.word())).collect();
        let such_as = if samples.is_empty() { "" } else { "; such as " };
        format!("{}{such_as}{}", self.input().read_as().describe(), samples.join(" and "))
    }
}
