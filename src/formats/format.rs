//! The names of the formats.

use std::fmt;

/// A file format. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// A `p edge N M` line, and `e U V` lines
    Dimacs,
    /// The DIMACS bit matrix
    DimacsBinary,
    /// A `p td N M` line, and `U V` lines
    Pace,
    /// Two words on each line, as SNAP, KONECT and networkx write them
    #[cfg_attr(feature = "cli", value(aliases = ["edgelist", "edges", "snap", "konect"]))]
    EdgeList,
    /// An edge in each row, with commas or semicolons
    Csv,
    /// An edge in each row, with tabs
    Tsv,
    /// A square table: an adjacency or distance matrix
    #[cfg_attr(feature = "cli", value(alias = "adjacency-matrix"))]
    Matrix,
    /// MatrixMarket, coordinate or array
    #[cfg_attr(feature = "cli", value(aliases = ["matrixmarket", "mtx"]))]
    MatrixMarket,
    /// A line of neighbors for each vertex
    Metis,
    /// GraphML
    Graphml,
    /// GML
    Gml,
    /// nauty's dense format, with a graph on each line
    #[cfg_attr(feature = "cli", value(alias = "g6"))]
    Graph6,
    /// nauty's sparse format, with a graph on each line
    #[cfg_attr(feature = "cli", value(alias = "s6"))]
    Sparse6,
    /// For diversity: `N M`, and then `I J DISTANCE` lines
    Mdplib,
    /// For diversity: a point in each row
    Points,
    /// For set packing: a set on each line
    Sets,
    /// For set packing: the weights, and then the sets that each constraint holds
    Constraints,
    /// Gephi's GEXF; only read
    Gexf,
    /// networkx's node-link JSON, or its dict of lists; only read
    #[cfg_attr(feature = "cli", value(aliases = ["node-link", "dict-of-lists"]))]
    Json,
    /// The language of Graphviz; only read
    #[cfg_attr(feature = "cli", value(aliases = ["gv", "graphviz"]))]
    Dot,
    /// Pajek's networks and projects; only read
    #[cfg_attr(feature = "cli", value(alias = "net"))]
    Pajek,
    /// For set packing: the bids of an auction, as CATS writes them
    Cats,
    /// For diversity: PHYLIP's named rows of distances, square or triangular
    Phylip,
    /// A vertex and its neighbors on each line
    #[cfg_attr(feature = "cli", value(aliases = ["adjlist", "neighbors", "neighbours"]))]
    AdjacencyList,
    /// An Excel workbook; only read
    Xlsx,
}

impl Format {
    /// The graph format that a name's extension stands for.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "col" | "clq" | "wclq" | "mis" | "dimacs" => Self::Dimacs,
            "b" => Self::DimacsBinary,
            "gr" => Self::Pace,
            "txt" | "edges" | "edgelist" | "el" => Self::EdgeList,
            "adjlist" => Self::AdjacencyList,
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "mtx" | "mm" => Self::MatrixMarket,
            "graph" | "metis" | "mgraph" => Self::Metis,
            "graphml" | "xml" => Self::Graphml,
            "gml" => Self::Gml,
            "g6" => Self::Graph6,
            "s6" => Self::Sparse6,
            _ => return None,
        })
    }

    /// The same, with the formats that are only read.
    #[cfg(feature = "cli")]
    pub(crate) fn of_any_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "xlsx" => Self::Xlsx,
            "gexf" => Self::Gexf,
            "json" => Self::Json,
            "dot" | "gv" => Self::Dot,
            "net" | "paj" => Self::Pajek,
            _ => return Self::of_extension(extension),
        })
    }
}

/// The name that `--input-format` takes.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        format!("{self:?}").chars().enumerate().try_for_each(|(place, letter)| {
            let dash = if place > 0 && letter.is_uppercase() { "-" } else { "" };
            write!(f, "{dash}{}", letter.to_ascii_lowercase())
        })
    }
}
