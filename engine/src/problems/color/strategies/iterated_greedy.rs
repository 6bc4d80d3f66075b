//! Iterated greedy (Culberson and Luo 1996). Coloring the vertices greedily again, class by class in any
//! order of the classes, never takes more colors, and sometimes fewer. A step is one such pass.

use std::sync::Arc;

use crate::contract::{Setup, StrategyInfo};
use crate::graph::coloring;
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::BitSet;
use crate::util::sort_longest_first;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "iterated-greedy",
        summary: "Repeated greedy coloring of the classes in a new order",
        source: "Culberson and Luo 1996",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: start::<IteratedGreedy>,
};

/// The weights of three orders: largest class first, reversed, and random. They are those commonly credited to the source.
const MIX: [usize; 3] = [50, 50, 30];

struct IteratedGreedy {
    classes: Vec<Vec<u32>>,
    /// This pass's vertices that have no color yet, last first.
    queue: Vec<u32>,
    /// For each class, the vertices that it has a neighbor of.
    blocked: Vec<BitSet>,
}

impl Method for IteratedGreedy {
    fn new(_: &Arc<Instance>, _: &Setup<'_>) -> Self {
        Self { classes: Vec::new(), queue: Vec::new(), blocked: Vec::new() }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.classes = coloring::classes(context.best);
        self.blocked = vec![BitSet::empty(context.graph.order()); self.classes.len()];
        self.queue.clear();
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let graph = context.graph;
        let by_rows = graph.fits_matrix() && graph.density() > 1.0 / 256.0;
        if self.queue.is_empty() {
            self.begin_pass(context);
        }
        while let Some(vertex) = self.queue.pop() {
            let color =
                self.blocked.iter().position(|blocked| !blocked.contains(vertex as usize)).expect("its old class fits");
            let blocked = &mut self.blocked[color];
            self.classes[color].push(vertex);
            if by_rows {
                blocked.unite(graph.matrix().row(vertex as usize));
            } else {
                graph.for_neighbors(vertex as usize, |neighbor| blocked.insert(neighbor));
            }
            context.turn.charge(
                15 + color + if by_rows { blocked.len() } else { 2 * graph.degrees()[vertex as usize] as usize },
            );
            if !context.turn.running() && !self.queue.is_empty() {
                return;
            }
        }
        context.turn.step(0);
        self.classes.retain(|class| !class.is_empty());
        if self.classes.len() <= context.colors {
            context.succeed(&coloring::from_classes(graph.order(), &self.classes));
        }
    }
}

impl IteratedGreedy {
    /// The queue is taken from its end, so leaving the classes as they are reverses them.
    fn begin_pass(&mut self, context: &mut Context<'_>) {
        let draw = context.random.below(MIX.iter().sum());
        if draw < MIX[0] {
            sort_longest_first(&mut self.classes);
            self.classes.reverse();
        } else if draw >= MIX[0] + MIX[1] {
            context.random.shuffle(&mut self.classes);
        }
        self.classes.iter_mut().for_each(|class| self.queue.append(class));
        self.blocked.iter_mut().for_each(BitSet::clear);
    }
}
