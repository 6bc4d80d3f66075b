//! What a coloring has to satisfy besides its edges.

use serde::{Deserialize, Serialize};

use crate::Value;

/// Constraints for [`color`](crate::color). Start from [`Constraints::default`], which has none, and set fields. They
/// combine freely.
///
/// What is colored are *items*: the vertices, or with [`edges`](Self::edges) the places in
/// [`Graph::edges`](crate::Graph::edges). Colors count from 0, and class i of a solution has color i.
///
/// ```
/// use chromaclique::{Graph, Options};
///
/// // A path needs a third color if both its ends have the first.
/// let (path, mut options) = (Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?, Options::default());
/// options.constraints.fixed = vec![(0, 0), (3, 0)];
/// let outcome = chromaclique::color(&path, &options)?;
/// assert_eq!((outcome.value, outcome.optimal), (3.into(), true));
/// # Ok::<(), chromaclique::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Constraints {
    /// At most this many colors. The search stops at the first such coloring, unless [`minimize`](Self::minimize) is set.
    pub colors: Option<usize>,
    /// The colors' names, for messages and output. If there are any, they also say how many colors there are.
    pub palette: Vec<String>,
    /// Pairs of an item and the color that it must have.
    pub fixed: Vec<(usize, usize)>,
    /// Pairs of an item and a color that it may have. An item that is not listed may have any.
    pub allowed: Vec<(usize, usize)>,
    /// Pairs of an item and a color that it may not have.
    pub forbidden: Vec<(usize, usize)>,
    /// What an item adds to the load of its class.
    pub sizes: Sizes,
    /// The largest load of any class.
    pub capacity: Option<Value>,
    /// The same for each of the first colors. Where both are given, the smaller applies.
    pub capacities: Vec<Option<Value>>,
    /// What a solution's value is. Default: its colors.
    pub minimize: Option<Minimize>,
    /// 1 (the default), or 2 if vertices with a common neighbor must differ too.
    pub distance: usize,
    /// Color the edges, so that those with a common end differ.
    pub edges: bool,
    /// What messages call color 0 if there is no palette.
    pub(crate) first_color: usize,
}

impl Default for Constraints {
    fn default() -> Self {
        Self {
            colors: None,
            palette: Vec::new(),
            fixed: Vec::new(),
            allowed: Vec::new(),
            forbidden: Vec::new(),
            sizes: Sizes::Unit,
            capacity: None,
            capacities: Vec::new(),
            minimize: None,
            distance: 1,
            edges: false,
            first_color: 1,
        }
    }
}

impl Constraints {
    /// The most colors that can be given or named.
    pub const MAX_COLORS: usize = 1_000_000;

    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// The number of colors, if it is given.
    pub(crate) fn color_count(&self) -> Option<usize> {
        self.colors.or((!self.palette.is_empty()).then_some(self.palette.len()))
    }

    /// A color as the user knows it: its name, or its number.
    pub(crate) fn color_name(&self, color: usize) -> String {
        self.palette.get(color).cloned().unwrap_or_else(|| (color + self.first_color).to_string())
    }
}

/// What each item adds to the load of its class.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sizes {
    /// 1, so that a load is a number of items.
    #[default]
    Unit,
    /// The number of [groups](crate::Graph::from_groups) that it is in, such as an exam's students.
    Groups,
    /// A size for each item, in order. None is negative.
    Given(Vec<Value>),
}

/// What a coloring's value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Minimize {
    /// The colors that are used
    Colors,
    /// The load of the heaviest class; it needs the colors given
    Load,
    /// The adjacent pairs with one color, each counted for every group that they share or by the edge's weight; it needs
    /// the colors given
    Conflicts,
}
