//! The tabu search inside most coloring strategies (Hertz and de Werra 1987, as Galinier and Hao 1999
//! improved it). A step gives a vertex that has a conflict the color that leaves the fewest conflicts.
//! Its old color is then tabu for a few steps, and for more while many vertices have conflicts.

use super::method::Context;
use super::table::Table;
use crate::contract::{Param, Params};
use crate::simd::{Level, Simd, dispatch};

// The defaults are the tenure that is commonly credited to Galinier and Hao.
pub(super) const SPREAD: Param = Param::whole("tabucol.spread", 10, [1, 500], "The tenure's random part is below this");
pub(super) const SLOPE: Param =
    Param::real("tabucol.slope", 0.6, [0.0, 100.0], "Steps of tenure for each vertex that has a conflict");

/// The first depth for each vertex: this much for each color, within these limits. It is a little below
/// the best depth on the DSJC graphs, since too shallow costs little: the pair then converges quickly.
const DEPTH_FOR_A_COLOR: f64 = 1.0 / 7.0;
const FIRST_DEPTHS: [f64; 2] = [2.0, 20.0];

/// The steps by which a memetic search improves its first children.
pub(super) fn first_depth(vertices: usize, colors: usize) -> f64 {
    (DEPTH_FOR_A_COLOR * colors as f64).clamp(FIRST_DEPTHS[0], FIRST_DEPTHS[1]) * vertices as f64
}

pub(super) struct TabuSearch {
    level: Level,
    spread: usize,
    /// In 256ths.
    slope: usize,
    table: Option<Table>,
    /// The latest coloring with the fewest conflicts, as of the last time that the search left one.
    best: Vec<u32>,
    fewest: u32,
    /// The vertices that have moved since `best` was copied, while those are few.
    moved: Vec<u32>,
    steps: u64,
}

impl TabuSearch {
    pub fn new(level: Level, params: &Params) -> Self {
        let (spread, slope) = (params.whole(&SPREAD), (params.real(&SLOPE) * 256.0).round() as usize);
        Self { level, spread, slope, table: None, best: Vec::new(), fewest: 0, moved: Vec::new(), steps: 0 }
    }

    pub fn load(&mut self, coloring: Vec<u32>, context: &mut Context<'_>) {
        let table = context.load(self.level, self.table.take(), &coloring);
        (self.best, self.fewest, self.steps) = (coloring, table.cost(), 0);
        self.moved.clear();
        self.table = Some(table);
    }

    /// The steps since the last load.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The fewest conflicts since the last load.
    pub fn fewest(&self) -> u32 {
        self.fewest
    }

    /// The latest coloring that had them.
    pub fn best(&self) -> &[u32] {
        self.table.as_ref().filter(|table| table.cost() == self.fewest).map_or(&self.best, |table| table.coloring())
    }

    /// Searches until the turn ends or there have been `depth` steps since the load, and says whether
    /// it was the latter. A coloring without conflicts goes to the context, and ends the call.
    pub fn run(&mut self, depth: u64, context: &mut Context<'_>) -> bool {
        dispatch!(self.level, |simd| self.search(simd, depth, context));
        if self.fewest == 0 {
            context.succeed(self.best());
        }
        self.fewest > 0 && self.steps >= depth
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, depth: u64, context: &mut Context<'_>) {
        let (graph, table) = (context.graph, self.table.as_mut().expect("a coloring is loaded"));
        let (few, aspiration) = (graph.order() / 32, context.aspiration());
        while self.fewest > 0 && self.steps < depth && context.turn.running() {
            if let Some(next) = table.best_move(simd, self.fewest & aspiration, context.random) {
                if next.change > 0 && table.cost() == self.fewest {
                    if self.moved.len() > few {
                        self.best.copy_from_slice(table.coloring());
                    } else {
                        self.moved
                            .iter()
                            .for_each(|&vertex| self.best[vertex as usize] = table.coloring()[vertex as usize]);
                    }
                    debug_assert_eq!(self.best, table.coloring());
                    self.moved.clear();
                }
                if self.moved.len() <= few {
                    self.moved.push(next.vertex as u32);
                }
                let tenure = context.random.below(self.spread) + self.slope * table.movable() / 256;
                let expected = table.cost().wrapping_add_signed(next.change);
                table.assign(simd, graph, next.vertex, next.color, tenure);
                debug_assert_eq!(table.cost(), expected);
                self.fewest = self.fewest.min(table.cost());
            }
            table.tick();
            self.steps += 1;
            context.turn.step(table.step_work(graph));
        }
    }
}
