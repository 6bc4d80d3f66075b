//! [Annealing](super::annealing) among the colorings that a symmetry of the graph keeps. To prescribe a symmetry is
//! the usual way to construct a combinatorial design.
//!
//! A [`Rotation`] moves the vertices in cycles of one length. The colors are put in cycles of that length too, and a vertex's
//! successor always has the successor of its color. So a move recolors a whole cycle, and the search has that many times
//! fewer choices to get right. It aims at the largest multiple of the length that would be a better coloring.
//!
//! Which rotation suits cannot be told beforehand. So each cooling is preceded by a walk that may find new ones, and a
//! rotation gets more of the time the fewer conflicts it has left for each color that it would save.
//! A step is a vertex that is recolored.

use std::sync::Arc;

use super::annealing::Chances;
use super::cooling::CoolingCycle;
use crate::contract::{Report, Setup, StrategyInfo};
use crate::graph::symmetry::{self, Rotation, SymmetryWalk, Walked};
use crate::graph::{Adjacency, Color};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::problems::color::table::Table;
use crate::simd::{Level, Simd, dispatch};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "symmetric",
        summary: "Finds symmetries of the graph, and anneals among the colorings that one of them keeps",
        source: "after McKay 1981, and Chams, Hertz and de Werra 1987",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<Symmetric>,
};

/// A step of a walk cannot be interrupted, and takes some milliseconds with this many vertices or edges.
const MOST_VERTICES: usize = 20_000;
const MOST_EDGES: u64 = 3_000_000;
/// It gives up after this many walks without a rotation that it can use.
const FRUITLESS_WALKS: u32 = 50;
/// The longest cycles, and the most rotations that are kept.
const LONGEST: usize = 24;
const MOST_ROTATIONS: usize = 64;
/// For the conflicts of one vertex. On latin_square_10 the best are from 0.6 to 0.5.
const TEMPERATURES: [f64; 2] = [0.65, 0.4];
/// The work of a rotation's first cooling for each vertex. A later one has this part of all its work before.
const FIRST_COOLING: f64 = 10_000.0;
const GROWTH: f64 = 0.5;

fn is_within_limits(graph: &Adjacency) -> bool {
    graph.order() <= MOST_VERTICES && graph.edges() <= MOST_EDGES
}

/// Whether it is worth starting.
pub fn may_apply(graph: &Adjacency) -> bool {
    is_within_limits(graph) && symmetry::may_rotate(graph)
}

/// A rotation, and how it has done with its present number of colors.
struct Candidate {
    rotation: Rotation,
    inner_edges: usize,
    colors: usize,
    work: f64,
    fewest: u32,
}

impl Candidate {
    fn new(rotation: Rotation, graph: &Adjacency) -> Self {
        Self { inner_edges: rotation.inner_edges(graph), rotation, colors: 0, work: 0.0, fewest: u32::MAX }
    }

    /// Others of the same kind would mostly repeat its search.
    fn kind(&self) -> (usize, usize) {
        (self.rotation.length, self.inner_edges)
    }

    fn aim(&mut self, most_colors: usize) {
        let colors = most_colors - most_colors % self.rotation.length;
        if colors != self.colors {
            (self.colors, self.work, self.fewest) = (colors, 0.0, u32::MAX);
        }
    }

    /// The least goes next, so the shares of the work fall with the cube of the conflicts for each color that it would save.
    fn turn(&self, most_colors: usize) -> f64 {
        self.work * (f64::from(self.fewest) / (most_colors + 1 - self.colors) as f64).powi(3)
    }

    /// The color that a vertex's successor has.
    #[inline(always)]
    fn next_color(&self, color: u32) -> u32 {
        let length = self.rotation.length as u32;
        if (color + 1).is_multiple_of(length) { color + 1 - length } else { color + 1 }
    }
}

struct Cooling {
    candidate: usize,
    table: Table,
    cycle: CoolingCycle,
}

pub struct Symmetric {
    level: Level,
    walk: SymmetryWalk,
    fruitless_walks: u32,
    candidates: Vec<Candidate>,
    /// None during a walk.
    cooling: Option<Cooling>,
}

impl Method for Symmetric {
    fn new(_: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let walk = SymmetryWalk::default();
        Self { level: setup.level, walk, fruitless_walks: 0, candidates: Vec::new(), cooling: None }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.cooling.take_if(|cooling| self.candidates[cooling.candidate].colors > context.colors);
    }

    fn run(&mut self, context: &mut Context<'_>) {
        let Some(cooling) = &mut self.cooling else { return self.walk_on(context) };
        let (candidate, before) = (&mut self.candidates[cooling.candidate], context.turn.work);
        dispatch!(self.level, |simd| cooling.search(simd, candidate, context));
        let work = (context.turn.work - before) as f64;
        candidate.work += work;
        if cooling.table.cost() == 0 {
            context.succeed(cooling.table.coloring());
        }
        self.cooling.take_if(|cooling| cooling.table.cost() == 0 || cooling.cycle.advance(work));
    }
}

impl Symmetric {
    fn walk_on(&mut self, context: &mut Context<'_>) {
        let graph = context.graph;
        if !is_within_limits(graph) || self.fruitless_walks >= FRUITLESS_WALKS {
            return context.turn.report(Report::Done);
        }
        context.turn.step(SymmetryWalk::work(graph) as u32);
        let symmetry = match self.walk.step(graph, context.random) {
            Walked::Unfinished => return,
            Walked::Hopeless => return context.turn.report(Report::Done),
            Walked::Ended(symmetry) => symmetry,
        };
        for rotation in symmetry.iter().flat_map(|symmetry| Rotation::powers_of(symmetry, LONGEST)) {
            let new = Candidate::new(rotation, graph);
            if self.candidates.len() < MOST_ROTATIONS && self.candidates.iter().all(|old| old.kind() != new.kind()) {
                self.candidates.push(new);
            }
        }
        self.candidates.iter_mut().for_each(|candidate| candidate.aim(context.colors));
        let usable = self.candidates.iter().enumerate().filter(|(_, candidate)| candidate.colors > 0);
        match usable.min_by(|(_, a), (_, b)| a.turn(context.colors).total_cmp(&b.turn(context.colors))) {
            Some((place, candidate)) => self.cooling = Some(Cooling::new(self.level, place, candidate, context)),
            None => self.fruitless_walks += 1,
        }
    }
}

impl Cooling {
    /// Starts from random colors.
    fn new(level: Level, place: usize, candidate: &Candidate, context: &mut Context<'_>) -> Self {
        let (graph, &Candidate { colors, work, .. }) = (context.graph, candidate);
        let mut coloring = vec![0; graph.order()];
        for cycle in candidate.rotation.cycles() {
            let first = context.random.below(colors) as u32;
            let in_turn = std::iter::successors(Some(first), |&color| Some(candidate.next_color(color)));
            cycle.into_iter().zip(in_turn).for_each(|(vertex, color)| coloring[vertex as usize] = color);
        }
        let table = context.load_with(colors, level, None, &coloring);
        let length = (FIRST_COOLING * graph.order() as f64).max(GROWTH * work);
        Self { candidate: place, table, cycle: CoolingCycle::new(TEMPERATURES, length, 1.0) }
    }

    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, candidate: &mut Candidate, context: &mut Context<'_>) {
        let (graph, table, chances) = (context.graph, &mut self.table, Chances::at(self.cycle.temperature()));
        while table.cost() > 0 && context.turn.running() {
            if let Some(next) = chances.offer(simd, table, context) {
                let (mut vertex, mut color) = (next.vertex, next.color.0);
                for _ in 0..candidate.rotation.length {
                    table.assign(simd, graph, vertex, Color(color), 0);
                    table.tick();
                    context.turn.step(table.change_work(graph));
                    (vertex, color) = (candidate.rotation.next[vertex] as usize, candidate.next_color(color));
                }
            }
            candidate.fewest = candidate.fewest.min(table.cost());
        }
    }
}
