//! The sizes at which the searches change, each derived from the memory that it would take.
//!
//! The three budgets are choices.

/// For a graph's bit matrix, which all the workers of a process share. It holds the largest graphs in Lavnikevich's paper.
const MATRIX_BYTES: usize = 312_500_000;
/// For a structure of one search that grows with the square of the vertices.
const SEARCH_BYTES: usize = 50_000_000;
/// For one worker's table of vertices by colors.
const TABLE_BYTES: usize = 1 << 30;

/// The most vertices of a graph that gets a bit matrix, at a bit for each ordered pair: 50,000.
pub const MATRIX_VERTICES: usize = (8 * MATRIX_BYTES).isqrt();

/// The most vertices for a search that needs a bit for each ordered pair besides the graph: 20,000. That is the complement
/// of a sparse graph's core, the conflict sets of the exact coloring, and the masks of `ulsa` if its groups are full.
pub const SEARCH_VERTICES: usize = (8 * SEARCH_BYTES).isqrt();

/// The most 64-bit masks that `ulsa` keeps, at one for each vertex and group.
pub const GROUP_MASKS: usize = SEARCH_BYTES / size_of::<u64>();

/// The most vertices for the searches for a sum of colors that keep counters for each class: 16,329. A class takes three
/// bits for each vertex, and the search for the bound can have a class for every other vertex.
pub const CLASS_COUNTER_VERTICES: usize = (8 * SEARCH_BYTES * 2 / 3).isqrt();

/// The most entries in a table of vertices by colors. The widest table has a count and a tabu step in each.
pub const TABLE_ENTRIES: usize = TABLE_BYTES / (2 * size_of::<u32>());
