//! Files: graphs, sets, distances, lists of vertices and weights, and solutions.

mod binary_mark;
mod cats;
pub(crate) mod cell;
#[cfg(feature = "cli")]
pub(crate) mod coloring;
pub(crate) mod compression;
mod constraints;
mod detect;
mod dimacs_binary;
mod dimacs_text;
pub(crate) mod distances;
mod encoding;
mod end_mark;
mod format;
#[cfg(all(test, feature = "cli"))]
mod fuzz;
mod graph;
mod graph6;
mod graphs;
pub(crate) mod labelled;
mod limits;
mod matrix_market;
mod metis;
mod multigraph;
#[cfg(feature = "cli")]
mod numbering;
mod phylip;
mod set_list;
pub(crate) mod sets;
mod shapes;
#[cfg(feature = "cli")]
pub(crate) mod solution;
mod source;
mod spelling;
mod table;
pub(crate) mod text;
#[cfg(feature = "cli")]
pub(crate) mod vertex_list;
mod weight_list;
#[cfg(feature = "cli")]
pub(crate) mod weights_file;
#[cfg(feature = "cli")]
pub(crate) mod write;
#[cfg(feature = "cli")]
mod write_table;

use std::io::Read;
use std::path::Path;

#[cfg(feature = "cli")]
pub(crate) use detect::other_format;
pub use format::Format;
pub use graphs::Graphs;
pub(crate) use source::Source;

use crate::{Distances, Error, Graph, Metric, SetSystem};

/// What a file's content does not tell, or tells only as a guess. Start from [`ReadOptions::default`] and set fields.
///
/// ```
/// let mut options = chromaclique::ReadOptions::default();
/// options.group_by = Some("student".into());
/// let enrolments = "student,exam\nAda,Logic\nAda,Optics\nKen,Logic\n";
/// let exams = options.graphs(enrolments.as_bytes(), "enrolments.csv")?.next().unwrap()?;
/// assert_eq!((exams.vertex_count(), exams.edge_count()), (2, 1));
/// # Ok::<(), chromaclique::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format. Default: told from the content.
    pub format: Option<Format>,
    /// Whether a table's first row is a header.
    pub header: Option<bool>,
    /// The columns that hold vertices, items or coordinates. Each is a heading, a number from 1, or a range
    /// `FIRST..LAST`.
    pub columns: Vec<String>,
    /// Reads a table as memberships: the column that names the groups, within each of which all vertices are joined.
    /// With `row` or `column`, each row or column is a group.
    pub group_by: Option<String>,
    /// Reads a table as points, with this distance.
    pub metric: Option<Metric>,
    /// What separates the vertices or items that one cell lists. If it is empty, no cell is a list.
    pub split: Option<String>,
    /// The test that a row or an entry must pass to be an edge, such as `kinship > 0.0884` or `abs(value) >= 0.7`.
    pub edge_if: Option<String>,
    /// The column of weights, in a table of sets, of weights or of edges.
    pub weights_column: Option<String>,
    /// The sheet of a workbook, by its name or its number from 1. Default: the first that holds a table.
    pub sheet: Option<String>,
    /// The node attribute that names the vertices, in GraphML, GML, GEXF or JSON.
    pub label: Option<String>,
    /// The word that stands for no vertex in a table, or an empty one if none does. Default: told from the content,
    /// for `NA` and the like.
    pub missing: Option<String>,
    /// `.` or `,`. The other one then separates thousands. Default: told from the content.
    pub decimal_mark: Option<char>,
    /// Puts a vertex with a self loop in every cover and in no independent set. By default loops are dropped.
    pub keep_loops: bool,
    /// Keeps each edge that the file repeats, as [`Graph::from_parallel_edges`] does.
    pub parallel_edges: bool,
    /// Keeps the weights of the edges as well, as [`Graph::from_weighted_edges`] does.
    pub edge_weights: bool,
    /// For those two: whether `a b` and `b a` are one edge. Default: told from the format and the content.
    pub mirrored: Option<bool>,
}

impl ReadOptions {
    /// Whether an option is set that only a table or a matrix takes.
    fn asks_for_table(&self) -> bool {
        let words = [&self.group_by, &self.split, &self.edge_if, &self.sheet, &self.weights_column];
        !self.columns.is_empty() || words.iter().any(|word| word.is_some())
    }

    /// Reads the graphs of a file. Errors call it `name`, whose extension breaks ties between formats.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn graphs<'a>(&self, reader: impl Read + 'a, name: &str) -> Result<Graphs<'a>, Error> {
        Graphs::read(Source::new(reader, name)?, self)
    }

    /// Reads sets, as [`graphs`](Self::graphs) reads graphs.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn sets(&self, reader: impl Read, name: &str) -> Result<SetSystem, Error> {
        Ok(sets::read(Source::new(reader, name)?, self)?.0)
    }

    /// Reads distances or points, as [`graphs`](Self::graphs) reads graphs.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn distances(&self, reader: impl Read, name: &str) -> Result<Distances, Error> {
        Ok(distances::read(Source::new(reader, name)?, self)?.0)
    }
}

impl Graph {
    /// Reads a graph in any [`Format`], plain or compressed. [`ReadOptions`] gives more control, and reads files
    /// of several graphs.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Graphs::read(Source::open(path.as_ref())?, &ReadOptions::default())?.only(&path.as_ref().display().to_string())
    }

    /// Reads a graph as [`read`](Self::read) does. Errors call the source `name`.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn from_reader(reader: impl Read, name: &str) -> Result<Self, Error> {
        ReadOptions::default().graphs(reader, name)?.only(name)
    }
}

impl SetSystem {
    /// Reads a file with a set on each line, or one of weights and constraints.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(sets::read(Source::open(path.as_ref())?, &ReadOptions::default())?.0)
    }
}

impl Distances {
    /// Reads an MDPLIB file, a square matrix, or a table of points.
    ///
    /// # Errors
    ///
    /// [`Error::Input`], with the line and the cause.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(distances::read(Source::open(path.as_ref())?, &ReadOptions::default())?.0)
    }
}

/// A warning if a file lists less than its header declares. Many declare each edge twice and list it once, so
/// exactly half is no sign of a cut.
fn shortfall(declared: u64, listed: u64, things: &str) -> Option<String> {
    (listed < declared && 2 * listed != declared)
        .then(|| format!("the header declares {declared} {things}, but {listed} follow: the file may be cut short"))
}
