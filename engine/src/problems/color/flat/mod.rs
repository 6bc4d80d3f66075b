//! Finds the classes of a hidden coloring by their *flatness*: no vertex has many more neighbors in one than the mean.
//!
//! That holds where the edges were spread evenly over a partition, as in Culberson's flat graphs, to hide it from the degrees.
//! But a vertex that is joined to one member of a class is then less likely to be joined to another. So two members have an
//! [affinity](beam), which leads a beam search to their class. A set that is [too flat for chance](surprise) becomes a class,
//! and tabu search colors the rest.

mod beam;
mod surprise;

use std::sync::Arc;

use super::Instance;
use super::method::{Context, Entry, Method, start};
use super::tabu::TabuSearch;
use crate::contract::{Report, Setup, StrategyInfo};
use crate::graph::Adjacency;
use beam::{Affinities, Beam};

pub(super) const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "flat-classes",
        summary: "Finds hidden classes by how evenly the other vertices are joined to them",
        source: "for the flat graphs of Culberson and Luo 1996",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: true,
    start: start::<FlatClasses>,
};

/// A level of the widest beam cannot be interrupted, and takes some tens of milliseconds with this many.
pub(super) const MOST_VERTICES: usize = 4000;
/// The portfolio tries it from this many vertices and this density, if the degrees spread this much less than in a random
/// graph. Below the range are designs.
const SUITED: (usize, f64) = (200, 0.25);
const SPREADS: std::ops::Range<f64> = 0.3..0.87;
/// It goes on to the next width after this many beams in a row have found no class.
const WIDTHS: [usize; 3] = [64, 256, 1024];
const PATIENCE: usize = 8;
/// The sets of each size whose flatness is measured.
const MEASURED: usize = 4;
/// The least surprise of a class.
const MARGIN: f64 = 15.0;
/// The steps of the tabu search, for each vertex.
const DEPTH: u64 = 100;

pub(super) fn suits(graph: &Adjacency) -> bool {
    (SUITED.0..=MOST_VERTICES).contains(&graph.order())
        && graph.density() > SUITED.1
        && SPREADS.contains(&graph.degree_spread())
}

pub struct FlatClasses {
    affinities: Affinities,
    classes: Vec<Vec<u32>>,
    uncovered: Vec<u32>,
    /// The beam at hand, and the most surprising of its sets that would be a class.
    beam: Option<Beam>,
    found: Option<(f64, Vec<u32>)>,
    /// The beams that found none. A class takes back those at the present width.
    failures: usize,
    search: TabuSearch,
    is_loaded: bool,
}

impl Method for FlatClasses {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        Self {
            affinities: Affinities::new(instance.graph.order()),
            classes: Vec::new(),
            uncovered: (0..instance.graph.order() as u32).collect(),
            beam: None,
            found: None,
            failures: 0,
            search: TabuSearch::new(setup.level, setup.params),
            is_loaded: false,
        }
    }

    fn aim(&mut self, _: &mut Context<'_>) {
        self.is_loaded = false;
    }

    fn run(&mut self, context: &mut Context<'_>) {
        if !self.affinities.is_complete() {
            context.turn.work_in_steps(self.affinities.add_row(context.graph));
        } else if let Some(&width) = WIDTHS.get(self.failures / PATIENCE).filter(|_| !self.uncovered.is_empty()) {
            self.look_on(width, context);
        } else if self.classes.is_empty() {
            context.turn.report(Report::Done);
        } else if !std::mem::replace(&mut self.is_loaded, true) {
            self.search.load(context.with_classes(self.classes.clone()), context);
        } else if self.search.run(DEPTH * context.graph.order() as u64, context) {
            context.propose(self.search.best(), self.search.fewest());
            context.turn.report(Report::Done);
        }
    }
}

impl FlatClasses {
    /// Takes the beam to the next size.
    fn look_on(&mut self, width: usize, context: &mut Context<'_>) {
        let mut beam = (self.beam.take())
            .unwrap_or_else(|| Beam::new(context.random.pick(&self.uncovered), &self.uncovered, &self.affinities));
        context.turn.work_in_steps(beam.grow(width, &self.affinities));
        for set in beam.sets().take(MEASURED) {
            let surprise = surprise::of(set, context.graph);
            context.turn.charge(surprise::work(context.graph));
            if surprise > self.found.as_ref().map_or(MARGIN, |&(most, _)| most) {
                self.found = Some((surprise, set.to_vec()));
            }
        }
        if beam.sets().next().is_some() {
            self.beam = Some(beam);
        } else if let Some((_, class)) = self.found.take() {
            self.uncovered.retain(|vertex| !class.contains(vertex));
            self.classes.push(class);
            self.failures -= self.failures % PATIENCE;
        } else {
            self.failures += 1;
        }
    }
}
