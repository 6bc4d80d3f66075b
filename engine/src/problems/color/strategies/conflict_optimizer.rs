//! The conflict optimizer of the CG:SHOP 2022 winners (Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo), on the bit matrix.
//! As in [`weighting`](super::weighting), an uncolored vertex takes the class in which its neighbors weigh least, and those
//! lose their color and gain weight. Here each class's cost has some noise.
//!
//! Departures: the weights last from one number of colors to the next, which on vispecn13806 is worth 13 colors after half a
//! million steps. They also grow with the degree. Each class keeps its heaviest members first, so that most classes are
//! ruled out after a few. The next vertex is a random one, and not the first of a queue. There is no depth-first search.

use std::sync::Arc;

use crate::contract::{Setup, StrategyInfo};
use crate::problems::color::Instance;
use crate::problems::color::method::{Context, Entry, Method, start};
use crate::simd::{Level, bits, dispatch};

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "conflict-optimizer",
        summary: "Weights and noise on a partial coloring, for large dense graphs with a large clique",
        source: "after Crombez and others 2022",
        params: &[],
        elites_wanted: 0,
    },
    needs_table: false,
    start: start::<ConflictOptimizer>,
};

/// The authors' values: a vertex that has lost its color q times weighs 1 + q to this power, and a cost is multiplied by a
/// number around 1 with this standard deviation.
const POWER: f32 = 1.2;
const NOISE: f64 = 0.15;
/// The noise comes from a table, from a random one of so many places on.
const NOISE_OFFSETS: usize = 4096;
/// What a vertex of the mean degree weighs at first.
const UNIT: f32 = 16.0;
/// No vertex weighs more, so that [`GROUP`] weights fit 32 bits. All losses are halved when one would.
const HEAVIEST: f32 = 1e9;
/// The members that are looked at between two comparisons with the best class.
const GROUP: usize = 4;

#[derive(Clone, Copy)]
struct Member {
    vertex: u32,
    weight: u32,
}

pub struct ConflictOptimizer {
    level: Level,
    /// Each from its heaviest member down.
    classes: Vec<Vec<Member>>,
    uncolored: Vec<u32>,
    /// For each vertex: how often it has lost its color, and the factor for its degree.
    losses: Vec<f32>,
    scales: Vec<f32>,
    /// Factors on a cost, each with its inverse.
    noise: Vec<[f32; 2]>,
}

impl Method for ConflictOptimizer {
    fn new(instance: &Arc<Instance>, setup: &Setup<'_>) -> Self {
        let (graph, level) = (&instance.graph, setup.level);
        let scale = |&degree: &u32| UNIT * (degree as f32 / graph.mean_degree().max(1.0) as f32).min(30.0).powi(2);
        let (losses, scales) = (vec![0.0; graph.order()], graph.degrees().iter().map(scale).collect());
        Self { level, classes: Vec::new(), uncolored: Vec::new(), losses, scales, noise: Vec::new() }
    }

    fn aim(&mut self, context: &mut Context<'_>) {
        self.classes = vec![Vec::new(); context.colors + 1];
        for (color, vertex) in context.truncated_best().into_iter().zip(0..) {
            self.classes[color as usize].push(Member { vertex, weight: 0 });
        }
        self.uncolored = self.classes.pop().into_iter().flatten().map(|member| member.vertex).collect();
        self.reweigh();
        while self.noise.len() < NOISE_OFFSETS + context.colors {
            // Twelve uniform numbers add up to one that is nearly normal.
            let normal = (0..12).map(|_| context.random.fraction()).sum::<f64>() - 6.0;
            let factor = (1.0 + NOISE * normal) as f32;
            self.noise.push([factor, factor.recip()]);
        }
        context.turn.charge(100 * self.losses.len());
    }

    fn cost(&self) -> Option<u32> {
        Some(self.uncolored.len() as u32)
    }

    fn run(&mut self, context: &mut Context<'_>) {
        dispatch!(self.level, |_simd| self.search(context));
    }
}

impl ConflictOptimizer {
    fn member(&self, vertex: u32) -> Member {
        let weight = self.scales[vertex as usize] * (1.0 + libm::powf(self.losses[vertex as usize], POWER));
        Member { vertex, weight: weight.clamp(1.0, HEAVIEST) as u32 }
    }

    fn reweigh(&mut self) {
        let mut classes = std::mem::take(&mut self.classes);
        for class in &mut classes {
            class.iter_mut().for_each(|member| *member = self.member(member.vertex));
            class.sort_by_key(|member| !member.weight);
        }
        self.classes = classes;
    }

    #[inline(always)]
    fn search(&mut self, context: &mut Context<'_>) {
        let matrix = context.graph.matrix();
        while context.turn.running() {
            if self.uncolored.is_empty() {
                let mut coloring = vec![0; self.losses.len()];
                for (class, color) in self.classes.iter().zip(0..) {
                    class.iter().for_each(|member| coloring[member.vertex as usize] = color);
                }
                return context.succeed(&coloring);
            }
            let vertex = self.uncolored.swap_remove(context.random.below(self.uncolored.len()));
            let row = bits::words(matrix.row(vertex as usize));
            let (color, looked_at) = self.cheapest(row, context.random.bits());
            let (member, class) = (self.member(vertex), &mut self.classes[color]);
            class.retain(|other| {
                let stays = cost(row, other) == 0;
                if !stays {
                    self.losses[other.vertex as usize] += 1.0;
                    self.uncolored.push(other.vertex);
                }
                stays
            });
            class.insert(class.partition_point(|other| other.weight >= member.weight), member);
            context.turn.step((100 + 2 * looked_at + 4 * class.len()) as u32);
            // A float counts no further than 2^24.
            if member.weight as f32 >= HEAVIEST || self.losses[vertex as usize] > 1e7 {
                self.losses.iter_mut().for_each(|losses| *losses /= 2.0);
                self.reweigh();
            }
        }
    }

    /// The class of the least cost for the vertex of this row, and how many members it has looked at.
    #[inline(always)]
    fn cheapest(&self, row: &[u64], random: u64) -> (usize, usize) {
        let first = bits::scale((random >> 32) as u32, self.classes.len() as u32) as usize;
        let (mut cheapest, mut least, mut looked_at) = (first, f32::MAX, 0);
        let colors = (first..self.classes.len()).chain(0..first);
        for (color, &[factor, inverse]) in colors.zip(&self.noise[random as usize % NOISE_OFFSETS..]) {
            let ((groups, rest), limit, mut total) =
                (self.classes[color].as_chunks::<GROUP>(), (least * inverse) as i64, 0);
            let is_below = groups.iter().all(|group| {
                total += i64::from(group.iter().map(|member| cost(row, member)).sum::<u32>());
                looked_at += GROUP;
                total < limit
            });
            if is_below {
                total += i64::from(rest.iter().map(|member| cost(row, member)).sum::<u32>());
                if total == 0 {
                    return (color, looked_at);
                } else if total < limit {
                    (cheapest, least) = (color, total as f32 * factor);
                }
            }
        }
        (cheapest, looked_at)
    }
}

/// The member's weight if the row has it, and 0 if not.
#[inline(always)]
fn cost(row: &[u64], member: &Member) -> u32 {
    member.weight & ((row[member.vertex as usize / 64] >> (member.vertex % 64)) as u32 & 1).wrapping_neg()
}
