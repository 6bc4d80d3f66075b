//! A first coloring of a graph's edges, and its bound, without the line graph.
//!
//! It tries to do with as many colors as the largest degree. An edge that finds no color free at both ends gets one by
//! swapping two colors along a path, which always works in a bipartite graph (Kőnig), or by rotating a fan (Misra and
//! Gries 1992). If both fail there is one color more, and in a graph without parallel edges no fan fails after that.

use rustc_hash::FxHashMap;

use crate::contract::{Interrupt, PacedInterrupt};
use crate::graph::coloring::NONE;

/// The edges at a vertex all differ, and a color has at most half of any vertices' edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum EdgeBound {
    Degree {
        vertex: u32,
        edges: usize,
    },
    /// An odd number of vertices, one of which is named, with these edges among them.
    Overfull {
        vertex: u32,
        vertices: usize,
        edges: usize,
    },
}

impl EdgeBound {
    /// It looks at each component, less a vertex of least degree if it has an even number.
    pub fn of(order: usize, ends: &[[u32; 2]]) -> Self {
        let (degrees, mut parents) = (degrees(order, ends), Vec::from_iter(0..order));
        let root = |parents: &mut [usize], mut vertex: usize| {
            while parents[vertex] != vertex {
                parents[vertex] = parents[parents[vertex]];
                vertex = parents[vertex];
            }
            vertex
        };
        for &[a, b] in ends {
            let [a, b] = [a, b].map(|end| root(&mut parents, end as usize));
            parents[a] = b;
        }
        // Each root's vertices, the sum of their degrees, and the least and the largest of those with its vertex.
        let mut components = vec![(0, 0, usize::MAX, (0, 0)); order];
        for (vertex, &degree) in degrees.iter().enumerate() {
            let (count, sum, least, largest) = &mut components[root(&mut parents, vertex)];
            (*count, *sum, *least, *largest) =
                (*count + 1, *sum + degree, degree.min(*least), (degree, vertex as u32).max(*largest));
        }
        let (edges, vertex) = components.iter().map(|component| component.3).max().unwrap_or((0, 0));
        let overfull =
            components.into_iter().filter(|&(count, ..)| count >= 3).map(|(count, sum, least, (_, vertex))| {
                let (vertices, edges) = if count % 2 == 1 { (count, sum / 2) } else { (count - 1, sum / 2 - least) };
                Self::Overfull { vertex, vertices, edges }
            });
        overfull
            .fold(Self::Degree { vertex, edges }, |best, next| if next.colors() > best.colors() { next } else { best })
    }

    pub fn colors(&self) -> usize {
        match *self {
            Self::Degree { edges, .. } => edges,
            Self::Overfull { vertices, edges, .. } => edges.div_ceil(vertices / 2),
        }
    }
}

fn degrees(order: usize, ends: &[[u32; 2]]) -> Vec<usize> {
    let mut degrees = vec![0; order];
    ends.iter().flatten().for_each(|&end| degrees[end as usize] += 1);
    degrees
}

/// A color for each edge. At least `least` are needed. When interrupted, it gives the other edges any free color.
pub fn color(order: usize, ends: &[[u32; 2]], least: usize, interrupt: Interrupt<'_>) -> Vec<u32> {
    let mut partial = Partial {
        ends,
        colors: least as u32,
        coloring: vec![NONE; ends.len()],
        edge_at: vec![FxHashMap::default(); order],
        lowest: vec![0; order],
        interrupt: interrupt.paced(),
    };
    // A fan fails only at a neighbor without a free color. In this order that must have the largest degree, as the fan's center has.
    let degrees = degrees(order, ends);
    let rank = |end: u32| (degrees[end as usize], end);
    let center = |edge: u32| ends[edge as usize].into_iter().max_by_key(|&end| rank(end)).expect("an edge has ends");
    let mut edges = Vec::from_iter(0..ends.len() as u32);
    edges.sort_by_cached_key(|&edge| rank(center(edge)));
    for edge in edges {
        let (center, other) = (center(edge), partial.other_end(edge, center(edge)));
        while !partial.color(edge, center, other) {
            partial.colors += 1;
        }
    }
    partial.coloring
}

struct Partial<'a> {
    ends: &'a [[u32; 2]],
    colors: u32,
    coloring: Vec<u32>,
    /// For each vertex, its edges by their colors.
    edge_at: Vec<FxHashMap<u32, u32>>,
    /// No lower color is free at the vertex.
    lowest: Vec<u32>,
    interrupt: PacedInterrupt<'a>,
}

impl Partial<'_> {
    fn other_end(&self, edge: u32, end: u32) -> u32 {
        self.ends[edge as usize][0] ^ self.ends[edge as usize][1] ^ end
    }

    fn edge(&self, vertex: u32, color: u32) -> Option<u32> {
        self.edge_at[vertex as usize].get(&color).copied()
    }

    /// The lowest free color, which may be one too many.
    fn free(&mut self, vertex: u32) -> u32 {
        while self.edge(vertex, self.lowest[vertex as usize]).is_some() {
            self.lowest[vertex as usize] += 1;
        }
        self.lowest[vertex as usize]
    }

    /// Returns the color that it had.
    fn set(&mut self, edge: u32, color: u32) -> u32 {
        let old = std::mem::replace(&mut self.coloring[edge as usize], color);
        for end in self.ends[edge as usize].map(|end| end as usize) {
            self.edge_at[end].remove(&old);
            self.edge_at[end].extend((color != NONE).then_some((color, edge)));
            self.lowest[end] = self.lowest[end].min(old);
        }
        old
    }

    /// The edges that alternate between two colors from a vertex that lacks the second, and the vertex at which they end.
    fn path(&mut self, mut vertex: u32, colors: [u32; 2]) -> (Vec<u32>, u32) {
        let mut path = Vec::new();
        while let Some(edge) = self.edge(vertex, colors[path.len() % 2]) {
            vertex = self.other_end(edge, vertex);
            path.push(edge);
        }
        self.interrupt.is_due_before(100 * path.len());
        (path, vertex)
    }

    fn swap(&mut self, path: &[u32], colors: [u32; 2]) {
        path.iter().for_each(|&edge| _ = self.set(edge, NONE));
        path.iter().zip(1..).for_each(|(&edge, place): (_, usize)| _ = self.set(edge, colors[place % 2]));
    }

    fn color(&mut self, edge: u32, center: u32, other: u32) -> bool {
        let (own, theirs) = (self.free(center), self.free(other));
        let is_free = |&color: &u32| self.edge(center, color).is_none() && self.edge(other, color).is_none();
        if let Some(color) = (own.max(theirs)..self.colors).find(is_free) {
            self.set(edge, color);
            return true;
        }
        if self.interrupt.is_due_before(20 * self.colors as usize) || own.max(theirs) >= self.colors {
            return false;
        }
        let (path, end) = self.path(other, [own, theirs]);
        if end == center {
            return self.rotate_fan(edge, center, own);
        }
        self.swap(&path, [own, theirs]);
        self.set(edge, own);
        true
    }

    /// Each edge of the fan has the color that is free at the end of the one before. `own` is free at the center.
    fn rotate_fan(&mut self, edge: u32, center: u32, own: u32) -> bool {
        let (mut fan, mut edge_to) = (vec![edge], FxHashMap::from_iter([(self.other_end(edge, center), edge)]));
        let wanted = loop {
            let wanted = self.free(self.other_end(fan[fan.len() - 1], center));
            if wanted >= self.colors {
                return false;
            }
            let Some(next) = self.edge(center, wanted) else { break wanted };
            match edge_to.insert(self.other_end(next, center), next) {
                None => fan.push(next),
                Some(parallel) if parallel != next => return false,
                Some(_) => {
                    let (path, _) = self.path(center, [wanted, own]);
                    self.swap(&path, [wanted, own]);
                    break wanted;
                }
            }
        };
        let last = fan.iter().position(|&edge| self.edge(self.other_end(edge, center), wanted).is_none());
        let mut color = wanted;
        let rotated = &fan[..=last.expect("the path ends at only one of the two that lack the color")];
        let before: Vec<u32> = rotated.iter().map(|&edge| self.set(edge, NONE)).collect();
        for (&edge, old) in rotated.iter().zip(before).rev() {
            self.set(edge, std::mem::replace(&mut color, old));
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::graph::coloring;
    use crate::util::Random;

    #[test]
    fn edges_get_the_largest_degree_if_bipartite_and_one_more_at_most_if_simple() {
        let mut random = Random::new(1, 0);
        for case in 0..900 {
            let (order, density, is_bipartite, repeats) =
                (2 + case / 30, random.fraction(), case % 3 == 0, 1 + case % 2 * 2);
            let pairs = (0..order as u32).flat_map(|a| (0..a).map(move |b| [a, b]));
            let pairs = pairs.filter(|[a, b]| !is_bipartite || (a + b) % 2 == 1).flat_map(|pair| vec![pair; repeats]);
            let mut ends: Vec<[u32; 2]> = pairs.filter(|_| random.chance(density)).collect();
            random.shuffle(&mut ends);
            let (bound, largest) =
                (EdgeBound::of(order, &ends).colors(), degrees(order, &ends).into_iter().max().unwrap());
            let colors = color(order, &ends, largest, Interrupt::default());
            let mut seen = HashSet::new();
            assert!(ends.iter().zip(&colors).all(|(ends, color)| ends.iter().all(|end| seen.insert((end, color)))));
            let most = if is_bipartite {
                largest
            } else if repeats == 1 {
                largest + 1
            } else {
                2 * largest
            };
            assert!((bound..=most).contains(&coloring::count(&colors)) && bound >= largest, "{case}");
        }
    }
}
