//! The coloring of the least sum in which each vertex has its color from one of two parents.
//!
//! A vertex that takes its second color forces the same on each neighbor whose first color that is. So the best choice
//! is a closure of the most gain, which a maximum flow finds (Picard 1976). In a sparse graph a worse coloring is
//! better in places, and this keeps those. In a dense one everything forces everything.

use super::objective::Objective;
use crate::contract::{Elite, Turn};
use crate::graph::coloring;
use crate::graph::{Adjacency, Lists};

// These values were chosen, not measured.
/// Beyond this mean degree it gains nothing, and beyond these edges it would make a turn too long.
const MOST_DEGREE: f64 = 16.0;
const MOST_EDGES: u64 = 1 << 20;
/// The flow is given up after this many visits to each vertex and arc. What is settled by then is still a coloring.
const MOST_VISITS: usize = 30;

pub(super) fn suits(graph: &Adjacency) -> bool {
    graph.mean_degree() <= MOST_DEGREE && graph.edges() <= MOST_EDGES
}

/// The parents' fusion if the graph suits that, and else the better of them. A tie goes to `first`.
pub(super) fn better(graph: &Adjacency, first: &Elite, second: &Elite, turn: &mut Turn) -> Elite {
    let child = suits(graph).then(|| {
        let [first, second] = [first, second].map(|parent| coloring::normalized(&parent.solution));
        let (child, work) = fuse(graph.lists(), &first, &second);
        turn.charge(work);
        Objective::Sum.elite(child)
    });
    let child = child.unwrap_or_else(|| first.clone());
    if child.score >= second.score { child } else { second.clone() }
}

/// Returns the child and the work. Of equal children, it is the one with the most of `first`.
pub(super) fn fuse(graph: &Lists, first: &[u32], second: &[u32]) -> (Vec<u32>, usize) {
    let mut flow = Flow::new(graph, first, second);
    let limit = MOST_VISITS * (first.len() + flow.arcs.len());
    for vertex in 0..first.len() {
        while flow.gains[vertex] > 0 && !flow.is_closed[vertex] && flow.visits < limit {
            flow.push_from(vertex);
        }
    }
    let child = (0..first.len()).map(|vertex| if flow.is_closed[vertex] { second[vertex] } else { first[vertex] });
    (child.collect(), 20 * first.len() + 2 * flow.scanned + 40 * flow.arcs.len() + 5 * flow.visits)
}

/// Its first end forces its second.
struct Arc {
    ends: [usize; 2],
    flow: i64,
}

struct Flow {
    /// What each vertex gains by its second color, less what it has paid for the losses that it forces.
    gains: Vec<i64>,
    arcs: Vec<Arc>,
    /// The arcs at each vertex, in both directions.
    incident: Vec<Vec<usize>>,
    /// The vertices that a gain reaches, and that reach no unpaid loss. They take their second color.
    is_closed: Vec<bool>,
    /// The arc by which the search at hand has reached each vertex.
    reached_by: Vec<Option<usize>>,
    scanned: usize,
    visits: usize,
}

impl Flow {
    fn new(graph: &Lists, first: &[u32], second: &[u32]) -> Self {
        let (order, mut arcs, mut scanned) = (first.len(), Vec::new(), 0);
        let mut incident = vec![Vec::new(); order];
        for vertex in (0..order).filter(|&vertex| first[vertex] != second[vertex]) {
            scanned += graph.of(vertex).len();
            for &neighbor in graph.of(vertex).iter().filter(|&&neighbor| first[neighbor as usize] == second[vertex]) {
                let ends = [vertex, neighbor as usize];
                ends.iter().for_each(|&end| incident[end].push(arcs.len()));
                arcs.push(Arc { ends, flow: 0 });
            }
        }
        let gains = first.iter().zip(second).map(|(&first, &second)| i64::from(first) - i64::from(second)).collect();
        Self { gains, arcs, incident, is_closed: vec![false; order], reached_by: vec![None; order], scanned, visits: 0 }
    }

    /// Pays one unit of the nearest loss that `source` reaches, or else closes all that it reaches.
    fn push_from(&mut self, source: usize) {
        let (mut reached, mut followed) = (vec![source], 0);
        while let Some(&vertex) = reached.get(followed).filter(|&&vertex| self.gains[vertex] >= 0) {
            followed += 1;
            self.visits += 1 + self.incident[vertex].len();
            for &index in &self.incident[vertex] {
                let Arc { ends: [tail, head], flow } = self.arcs[index];
                let next = tail ^ head ^ vertex;
                let is_open = (tail == vertex || flow > 0) && !self.is_closed[next];
                if is_open && next != source && self.reached_by[next].is_none() {
                    self.reached_by[next] = Some(index);
                    reached.push(next);
                }
            }
        }
        if let Some(&sink) = reached.get(followed) {
            self.gains[source] -= 1;
            self.gains[sink] += 1;
            let mut vertex = sink;
            while let Some(index) = self.reached_by[vertex] {
                let Arc { ends: [tail, head], flow } = &mut self.arcs[index];
                *flow += if *head == vertex { 1 } else { -1 };
                vertex ^= *tail ^ *head;
            }
        } else {
            reached.iter().for_each(|&vertex| self.is_closed[vertex] = true);
        }
        reached.iter().for_each(|&vertex| self.reached_by[vertex] = None);
    }
}
