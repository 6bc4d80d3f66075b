//! The least sum of colors.
//!
//! Every vertex pays 1 for each class that is taken while it is uncolored. In an optimal coloring the first class is a
//! maximal independent set, and a largest class, and the same holds for what is left. So the search tries those sets,
//! and remembers for each remainder what it has proved, as Lawler (1976) does for the fewest colors. Components are
//! colored apart. The bound is from a partition into cliques, of which a class has one vertex each at most.

use std::collections::HashMap;

use super::Effort;
use super::effort::LONG;
use super::rows::Rows;
use crate::graph::Adjacency;
use crate::simd::Words;
use crate::simd::bits::ones;

/// What is known of a set of vertices.
#[derive(Clone, Copy, Default)]
struct Known {
    /// No coloring of it has a lower sum.
    bound: u32,
    /// The first class of one that has this sum, or else zero.
    class: u64,
}

struct Search<'a, 'b> {
    rows: &'a [Words<1>],
    effort: &'a mut Effort<'b>,
    known: HashMap<u64, Known>,
}

/// The search for the first class of a connected set.
struct Choice {
    set: u64,
    /// Entry j bounds the vertices that j classes can hold. The last is all of them.
    holds: Vec<u32>,
    /// A sum has to be below this, and its first class then has at least this size.
    limit: u32,
    least_size: u32,
    best: u64,
}

impl Choice {
    /// A bound on the sum if no class is larger than this.
    fn bound(&self, size: u32) -> u32 {
        let order = self.set.count_ones();
        let held = |classes: u32| self.holds.get(classes as usize).map_or(order, |&held| held).min(classes * size);
        (0..).map(|classes| order - held(classes)).take_while(|&left| left > 0).sum()
    }

    fn set_limit(&mut self, limit: u32) {
        self.limit = limit;
        self.least_size = (self.least_size..=self.holds[1]).find(|&size| self.bound(size) < limit).unwrap_or(u32::MAX);
    }
}

/// The color of each vertex of the graph, or of its complement, from 0.
pub fn least_sum(graph: &Adjacency, complement: bool, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
    if graph.order() > 64 {
        return None;
    }
    effort.allow(LONG);
    let graph = Rows::<1>::new(graph, complement, &[]);
    let (mut search, mut left) = (Search { rows: &graph.rows, effort, known: HashMap::new() }, graph.all().0[0]);
    search.solve(left, u32::MAX)?;
    search.effort.note_best();
    let next_class = || {
        let class = search.components(left).fold(0, |class, part| class | search.recall(part).class);
        left ^= class;
        (class != 0).then_some(Words([class]))
    };
    Some(graph.coloring(std::iter::from_fn(next_class)))
}

impl Search<'_, '_> {
    fn row(&self, vertex: usize) -> u64 {
        self.rows[vertex].0[0]
    }

    fn components(&self, mut set: u64) -> impl Iterator<Item = u64> + use<'_> {
        let rows = self.rows;
        std::iter::from_fn(move || {
            let (mut part, mut new) = (0, set & set.wrapping_neg());
            while new != 0 {
                (part, set) = (part | new, set ^ new);
                new = ones(new).fold(0, |near, vertex| near | rows[vertex].0[0]) & set;
            }
            (part != 0).then_some(part)
        })
    }

    /// The sizes of some cliques that cover the set.
    fn cliques(&self, mut set: u64) -> impl Iterator<Item = u32> + use<'_> {
        let rows = self.rows;
        std::iter::from_fn(move || {
            let (mut fitting, mut size) = (set, 0);
            while fitting != 0 {
                // The sparse end comes first, since those vertices have the fewest cliques to join.
                let vertex = fitting.ilog2() as usize;
                (set, fitting, size) = (set ^ 1 << vertex, fitting & rows[vertex].0[0], size + 1);
            }
            (size > 0).then_some(size)
        })
    }

    fn recall(&self, part: u64) -> Known {
        let by_cliques = || Known { bound: self.cliques(part).map(|size| size * (size + 1) / 2).sum(), class: 0 };
        if part.is_power_of_two() {
            return Known { bound: 1, class: part };
        }
        self.known.get(&part).copied().unwrap_or_else(by_cliques)
    }

    /// The set's least sum if that is below the limit, and else a bound that is not.
    fn solve(&mut self, set: u64, limit: u32) -> Option<u32> {
        self.effort.step(80 + 8 * set.count_ones() as usize)?;
        let parts: Vec<(u64, Known)> = self.components(set).map(|part| (part, self.recall(part))).collect();
        let mut sum: u32 = parts.iter().map(|(_, known)| known.bound).sum();
        for (part, known) in parts.into_iter().rev().filter(|(_, known)| known.class == 0) {
            if sum >= limit {
                break;
            }
            let others = sum - known.bound;
            sum = others + self.solve_connected(part, limit - others)?;
        }
        Some(sum)
    }

    fn solve_connected(&mut self, set: u64, limit: u32) -> Option<u32> {
        let sizes: Vec<u32> = self.cliques(set).collect();
        let held = |classes: u32| sizes.iter().map(|&size| size.min(classes)).sum();
        let holds = (0..=sizes.iter().copied().fold(0, u32::max)).map(held).collect();
        let mut choice = Choice { set, holds, limit, least_size: 1, best: 0 };
        choice.set_limit(limit);
        self.effort.step(300 + 10 * set.count_ones() as usize)?;
        self.try_classes(&mut choice, 0, set, 0)?;
        self.known.insert(set, Known { bound: choice.limit, class: choice.best });
        Some(choice.limit)
    }

    /// Lists the maximal independent sets that are large enough, with a pivot.
    fn try_classes(&mut self, choice: &mut Choice, class: u64, mut candidates: u64, mut excluded: u64) -> Option<()> {
        self.effort.step(20 + 8 * (candidates | excluded).count_ones() as usize)?;
        if class.count_ones() + (self.cliques(candidates).count() as u32) < choice.least_size {
            return Some(());
        }
        let rivals = |vertex: usize| candidates & (self.row(vertex) | 1 << vertex);
        let Some(branches) = ones(candidates | excluded).map(rivals).min_by_key(|set| set.count_ones()) else {
            let order = choice.set.count_ones();
            let sum = order + self.solve(choice.set ^ class, choice.limit - order)?;
            if sum < choice.limit {
                choice.best = class;
                choice.set_limit(sum);
            }
            return Some(());
        };
        for vertex in ones(branches.reverse_bits()).map(|place| 63 - place) {
            candidates ^= 1 << vertex;
            let row = self.row(vertex);
            self.try_classes(choice, class | 1 << vertex, candidates & !row, excluded & !row)?;
            excluded |= 1 << vertex;
        }
        Some(())
    }
}
