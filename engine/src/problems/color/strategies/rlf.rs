//! Recursive largest first (Leighton 1979) builds one class at a time. A class begins with a vertex of the
//! highest degree among the uncolored, and then takes the candidate with the most neighbors among the
//! vertices that it has excluded, so that it leaves a sparse graph behind. A step colors one vertex.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::contract::{Report, Setup, StrategyInfo};
use crate::graph::coloring::NONE;
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "rlf",
        summary: "One greedy coloring, class by class",
        source: "Leighton 1979",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: start::<Rlf>,
};

struct Rlf {
    coloring: Vec<u32>,
    /// The class that is being built, counted from 1.
    class: u32,
    /// The vertices that it can still take, and for each vertex the last class that excluded it.
    candidates: Vec<u32>,
    excluded_by: Vec<u32>,
    /// The vertices that it has excluded, whose neighbors are yet to be told.
    pending: Vec<u32>,
    /// Each vertex's uncolored neighbors, and how many of those this class has excluded.
    degrees: Vec<u32>,
    excluded_neighbors: Vec<u32>,
}

impl Method for Rlf {
    fn new(instance: &Arc<Instance>, _: &Setup<'_>) -> Self {
        let order = instance.graph.order();
        Self {
            coloring: vec![NONE; order],
            class: 0,
            candidates: Vec::new(),
            excluded_by: vec![0; order],
            pending: Vec::new(),
            degrees: instance.graph.degrees().to_vec(),
            excluded_neighbors: vec![0; order],
        }
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let graph = context.graph;
        if let Some(excluded) = self.pending.pop() {
            // Whichever list is shorter tells the candidates among its neighbors.
            let degree = graph.degrees()[excluded as usize] as usize;
            if self.candidates.len() < degree {
                for &candidate in &self.candidates {
                    self.excluded_neighbors[candidate as usize] +=
                        u32::from(graph.has_edge(excluded as usize, candidate as usize));
                }
            } else {
                graph.for_neighbors(excluded as usize, |neighbor| self.excluded_neighbors[neighbor] += 1);
            }
            return context.turn.charge(5 + degree.min(self.candidates.len()));
        }
        let next = if self.candidates.is_empty() {
            self.class += 1;
            self.excluded_neighbors.fill(0);
            self.candidates.extend((0..graph.order() as u32).filter(|&vertex| self.coloring[vertex as usize] == NONE));
            context.random.best_by(self.candidates.iter().copied(), |&vertex| self.degrees[vertex as usize])
        } else {
            let priority =
                |&vertex: &u32| (self.excluded_neighbors[vertex as usize], Reverse(self.degrees[vertex as usize]));
            context.random.best_by(self.candidates.iter().copied(), priority)
        };
        let Some(vertex) = next.map(|vertex| vertex as usize) else {
            context.succeed(&self.coloring);
            return context.turn.report(Report::Done);
        };
        context.turn.step(4 * self.candidates.len() as u32 + 2 * graph.degrees()[vertex]);
        (self.coloring[vertex], self.excluded_by[vertex]) = (self.class - 1, self.class);
        graph.for_neighbors(vertex, |neighbor| {
            self.degrees[neighbor] -= 1;
            if self.coloring[neighbor] == NONE
                && std::mem::replace(&mut self.excluded_by[neighbor], self.class) != self.class
            {
                self.pending.push(neighbor as u32);
            }
        });
        self.candidates.retain(|&candidate| self.excluded_by[candidate as usize] != self.class);
    }
}
