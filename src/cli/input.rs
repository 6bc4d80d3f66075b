//! Reads the input and its side files, as the flags say.

mod flags;
mod instance;

use std::cell::Cell;
use std::path::Path;
use std::rc::Rc;

pub(super) use flags::{InputFlags, Weighting};
pub(super) use instance::{Instance, Kind};

use super::console::Verbosity;
use super::read_progress::ReadProgress;
use crate::formats::{self, Source, vertex_list, weights_file};
use crate::{Error, Format, Graph, Graphs, Problem, ReadOptions};

/// The inputs of a file, of which only a file of graphs can have several.
pub(super) struct Instances<'a> {
    flags: &'a InputFlags,
    pub name: String,
    pub format: Format,
    first: Option<Instance>,
    graphs: Option<Graphs<'static>>,
    /// What the inputs are read for, if that is known.
    problem: Option<Problem>,
    has_read_one: Rc<Cell<bool>>,
}

pub(super) fn open(path: &Path) -> Result<Source<'static>, Error> {
    if path == Path::new("-") { Source::new(std::io::stdin().lock(), "standard input") } else { Source::open(path) }
}

/// The same, with a word on how far it has come if that takes long.
fn open_metered(path: &Path, is_over: Rc<Cell<bool>>) -> Result<Source<'static>, Error> {
    if path == Path::new("-") {
        return Source::new(ReadProgress::new(std::io::stdin().lock(), None, is_over), "standard input");
    }
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|cause| Error::input(&name, None, cause))?;
    let length = file.metadata().ok().filter(std::fs::Metadata::is_file).map(|metadata| metadata.len());
    Source::new(ReadProgress::new(file, length, is_over), &name)
}

impl InputFlags {
    /// Reads what a problem takes, with warnings that speak of that problem.
    pub fn read_for(&self, path: &Path, problem: Problem, verbosity: Verbosity) -> Result<Instances<'_>, Error> {
        Ok(Instances { problem: Some(problem), ..self.read(path, Some(Kind::of(problem)), verbosity)? })
    }

    /// Without a `kind`, it is the one that the flags or the content show.
    pub fn read(&self, path: &Path, kind: Option<Kind>, verbosity: Verbosity) -> Result<Instances<'_>, Error> {
        let options = self.options();
        if options.weights_column.is_some() && kind.is_some_and(|kind| kind != Kind::Sets) && !options.edge_weights {
            return Err(Error::Usage("--weights-column names a column of --weights-file, which is not given".into()));
        }
        let has_read_one = Rc::<Cell<bool>>::default();
        let source = if verbosity.quiet == 0 { open_metered(path, has_read_one.clone()) } else { open(path) }?;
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
        Ok(Instances { flags: self, name, format, first, graphs, problem: None, has_read_one })
    }

    fn weigh(&self, graph: Graph, noun: &str) -> Result<Graph, Error> {
        let order = graph.vertex_count() as i64;
        match (self.weights, &self.weights_file) {
            (_, Some(path)) => {
                let (weights_column, decimal_mark) = (self.weights_column.clone(), self.decimal_mark());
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
        self.has_read_one.set(true);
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

    pub fn is_next_buffered(&self) -> bool {
        self.graphs.as_ref().is_none_or(Graphs::is_next_buffered)
    }

    /// Takes the text of the graph that was just read, which is empty unless it came as graph6 or sparse6.
    pub fn last_line(&mut self) -> Vec<u8> {
        self.graphs.as_mut().map(|graphs| std::mem::take(&mut graphs.line)).unwrap_or_default()
    }
}
