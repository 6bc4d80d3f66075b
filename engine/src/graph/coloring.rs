//! Plain operations on colorings.

use super::Adjacency;
use crate::util::{Random, sort_longest_first};

/// The color of a vertex that has none yet, where the number of colors is open.
pub const NONE: u32 = u32::MAX;

/// One more than the highest color.
pub fn count(coloring: &[u32]) -> usize {
    coloring.iter().max().map_or(0, |&highest| highest as usize + 1)
}

/// The vertices of each color, ascending.
pub fn classes(coloring: &[u32]) -> Vec<Vec<u32>> {
    let mut classes = vec![Vec::new(); count(coloring)];
    coloring.iter().zip(0..).for_each(|(&color, vertex)| classes[color as usize].push(vertex));
    classes
}

/// An edge whose ends have one color.
pub fn first_conflict(graph: &Adjacency, coloring: &[u32]) -> Option<(usize, usize)> {
    graph.edge_within_any(&classes(coloring))
}

/// Whether it colors this many vertices, with no more colors than that.
pub fn fits(coloring: &[u32], order: usize) -> bool {
    coloring.len() == order && count(coloring) <= order
}

/// Whether it is a coloring of this graph, without conflicts.
pub fn is_valid(graph: &Adjacency, coloring: &[u32]) -> bool {
    fits(coloring, graph.order()) && first_conflict(graph, coloring).is_none()
}

/// The lowest color that no neighbor has. `last_seen_by` is kept from one vertex to the next.
pub fn first_free(graph: &Adjacency, coloring: &[u32], vertex: usize, last_seen_by: &mut Vec<usize>) -> u32 {
    let degree = graph.degrees()[vertex] as usize;
    last_seen_by.resize(last_seen_by.len().max(degree + 2), usize::MAX);
    graph.for_neighbors(vertex, |neighbor| last_seen_by[(coloring[neighbor] as usize).min(degree + 1)] = vertex);
    last_seen_by.iter().take_while(|&&seen_by| seen_by == vertex).count() as u32
}

/// Renumbers the colors so that the classes go from the largest to the smallest, and none is empty.
pub fn normalized(coloring: &[u32]) -> Vec<u32> {
    let mut classes = classes(coloring);
    sort_longest_first(&mut classes);
    from_classes(coloring.len(), &classes)
}

/// The coloring with these classes. A vertex in none gets the first color that they leave free.
pub fn from_classes(order: usize, classes: &[impl AsRef<[u32]>]) -> Vec<u32> {
    let mut coloring = vec![classes.len() as u32; order];
    for (class, color) in classes.iter().zip(0..) {
        class.as_ref().iter().for_each(|&vertex| coloring[vertex as usize] = color);
    }
    coloring
}

/// Keeps the `colors` largest classes, and gives the other vertices the color `colors`, which means none.
pub fn truncated(coloring: &[u32], colors: usize) -> Vec<u32> {
    normalized(coloring).into_iter().map(|color| color.min(colors as u32)).collect()
}

/// Gives each vertex without a color one that the fewest of its neighbors have, and returns the work.
pub fn complete(graph: &Adjacency, coloring: &mut [u32], colors: usize, random: &mut Random) -> usize {
    let mut uncolored: Vec<usize> = (0..coloring.len()).filter(|&vertex| coloring[vertex] as usize >= colors).collect();
    random.shuffle(&mut uncolored);
    let mut neighbors = vec![0_u32; colors + 1];
    for &vertex in &uncolored {
        neighbors.fill(0);
        graph.for_neighbors(vertex, |neighbor| neighbors[colors.min(coloring[neighbor] as usize)] += 1);
        coloring[vertex] = random.best_by(0..colors, |&color| !neighbors[color]).expect("there is a color") as u32;
    }
    uncolored.len() * (graph.mean_degree() as usize + 2 * colors) + coloring.len()
}
