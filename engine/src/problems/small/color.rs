//! The fewest colors. It tries as many as the largest clique has, and then one more at a time, by backtracking on the
//! vertex with the fewest free colors (Brélaz 1979).

use super::rows::{Rows, has};
use super::{Effort, clique};
use crate::graph::Adjacency;
use crate::simd::Words;

struct Search<'a, 'b, const W: usize> {
    rows: &'a [Words<W>],
    effort: &'a mut Effort<'b>,
    colors: usize,
    /// For each color in use, its vertices and their neighbors.
    classes: Vec<(Words<W>, Words<W>)>,
}

/// The color of each vertex of the graph, or of its complement.
pub fn fewest_colors(graph: &Adjacency, complement: bool, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
    match graph.order() {
        ..=64 => solve(&Rows::<1>::new(graph, complement, &[]), effort),
        65..=128 => solve(&Rows::<2>::new(graph, complement, &[]), effort),
        _ => None,
    }
}

fn solve<const W: usize>(graph: &Rows<W>, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
    let (rows, clique) = (&graph.rows[..], clique::largest(graph, effort)?);
    let mut search = Search { rows, effort, colors: clique.len(), classes: Vec::with_capacity(rows.len()) };
    clique.for_each(|vertex| search.open(vertex));
    loop {
        // A vertex with fewer neighbors before it than there are colors is never the cause of a failure, so it waits.
        let mut core = graph.all();
        while !core.is_empty() && rows[core.last()].and(core).len() < search.colors {
            core.flip(core.last());
        }
        let waiting = graph.all().without(core).without(clique);
        if search.extend(core.without(clique), waiting)? {
            search.effort.note_best();
            return Some(graph.coloring(search.classes.into_iter().map(|class| class.0)));
        }
        search.colors += 1;
    }
}

impl<const W: usize> Search<'_, '_, W> {
    fn open(&mut self, vertex: usize) {
        let mut class = Words::EMPTY;
        class.flip(vertex);
        self.classes.push((class, self.rows[vertex]));
    }

    /// Colors these vertices and then the waiting ones, or leaves the classes as they were and says false.
    fn extend(&mut self, mut uncolored: Words<W>, waiting: Words<W>) -> Option<bool> {
        if uncolored.is_empty() {
            return if waiting.is_empty() { Some(true) } else { self.extend(waiting, Words::EMPTY) };
        }
        let vertex = self.choose(uncolored)?;
        uncolored.flip(vertex);
        for color in 0..self.classes.len() {
            let (mut class, neighbors) = self.classes[color];
            if !has(neighbors, vertex) {
                class.flip(vertex);
                let before = std::mem::replace(&mut self.classes[color], (class, neighbors.or(self.rows[vertex])));
                if self.extend(uncolored, waiting)? {
                    return Some(true);
                }
                self.classes[color] = before;
            }
        }
        if self.classes.len() < self.colors {
            self.open(vertex);
            if self.extend(uncolored, waiting)? {
                return Some(true);
            }
            self.classes.pop();
        }
        Some(false)
    }

    /// Of the vertices with the fewest free colors, one with the most uncolored neighbors.
    fn choose(&mut self, uncolored: Words<W>) -> Option<usize> {
        // Entry i has the vertices with more than i free colors.
        let mut above = [Words::EMPTY; 4];
        for &(_, neighbors) in &self.classes {
            let free = uncolored.without(neighbors);
            above = std::array::from_fn(|count| {
                above[count].or(if count == 0 { free } else { free.and(above[count - 1]) })
            });
        }
        let tied = above.into_iter().map(|set| uncolored.without(set)).find(|set| !set.is_empty()).unwrap_or(uncolored);
        let (mut best, mut looked) = (0, 0);
        tied.for_each(|vertex| {
            (best, looked) = (best.max(self.rows[vertex].and(uncolored).len() << 8 | (255 - vertex)), looked + 1);
        });
        self.effort.step(40 + W * (4 * self.classes.len() + 4 * looked))?;
        Some(255 - (best & 255))
    }
}
