//! A bound from the linear relaxation in which the vertices of each clique share one unit.
//!
//! Give each clique a price. No set weighs more than all prices, plus what each vertex weighs beyond those of its cliques.
//! That holds for any prices, and is added up in whole numbers, so rounding cannot make it false. Good prices come from
//! coordinate descent on the relaxation with an entropy term, whose temperature falls (after Haller and Savchynskyy
//! 2024). At each temperature it adds cliques that the fractional set overfills.

use rustc_hash::FxHashSet;

use super::graph::{DynamicGraph, Weight};
use super::solver::keep_common;

/// The first temperature and the last, in mean weights, and the factor from one to the next. The last is low enough for
/// the bounds of the PACE 2019 instances with 15,000 vertices to be tight.
const TEMPERATURES: [f64; 2] = [0.3, 0.0002];
const COOLING: f64 = 0.7;
/// At each temperature: the passes over all cliques, and the new ones that are tried for each vertex. Chosen, not tuned.
const SWEEPS: usize = 40;
const TRIES: usize = 3;
/// No part and no factor on one is beyond e to this power, so that their sums and quotients stay finite.
const LARGEST_EXPONENT: f64 = 300.0;
/// The prices are rounded to this part of a unit of weight.
const PRECISION: f64 = (1 << 20) as f64;
/// The cliques have at most this many members in all, for each vertex and for each edge.
const MOST_ENTRIES: [usize; 2] = [30, 4];

struct Clique {
    members: Box<[u32]>,
    price: f64,
}

pub(super) struct Relaxation {
    cliques: Vec<Clique>,
    /// How much of each vertex the fractional set has.
    parts: Vec<f64>,
    pub mean_weight: f64,
    /// In mean weights.
    temperature: f64,
    sweeps: usize,
}

impl Relaxation {
    /// For a new graph, which all later calls must be given too.
    pub fn new(graph: &DynamicGraph) -> Self {
        let total: Weight = (0..graph.order() as u32).map(|vertex| graph.weight(vertex)).sum();
        let (mean_weight, parts) = (total as f64 / graph.order() as f64, vec![1.0; graph.order()]);
        Self { cliques: Vec::new(), parts, mean_weight, temperature: TEMPERATURES[0], sweeps: SWEEPS }
    }

    /// Has it cool again, from a tenth of the first temperature and with twice the passes.
    pub fn reheat(&mut self) {
        (self.temperature, self.sweeps) = (TEMPERATURES[0] / 10.0, 2 * self.sweeps);
    }

    pub fn is_cold(&self) -> bool {
        self.temperature < TEMPERATURES[1]
    }

    /// Each clique's vertices and price.
    pub fn cliques(&self) -> impl Iterator<Item = (&[u32], f64)> {
        self.cliques.iter().map(|clique| (&*clique.members, clique.price))
    }

    /// What a vertex weighs beyond the prices of its cliques.
    pub fn excess_of(&self, vertex: u32) -> f64 {
        libm::log(self.parts[vertex as usize]) * self.temperature * self.mean_weight / COOLING
    }

    /// The vertices, from the one of which the fractional set has most.
    pub fn by_part(&self) -> Vec<u32> {
        let mut vertices = Vec::from_iter(0..self.parts.len() as u32);
        vertices.sort_by(|&a, &b| self.parts[b as usize].total_cmp(&self.parts[a as usize]));
        vertices
    }

    /// Improves the prices at the next temperature, and returns their bound.
    pub async fn improve(&mut self, graph: &DynamicGraph) -> Weight {
        let temperature = self.temperature * self.mean_weight;
        self.temperature *= COOLING;
        self.add_cliques(graph).await;
        let excess = self.excess(graph, |price| price, |weight| weight as f64).await;
        let power = |weight: f64| libm::exp((weight / temperature).clamp(-LARGEST_EXPONENT, LARGEST_EXPONENT));
        self.parts = excess.into_iter().map(power).collect();
        // For each clique, the factor on its parts that would take its price to 0.
        let headroom = |clique: &Clique| power(clique.price);
        let mut headrooms: Vec<f64> = self.cliques.iter().map(headroom).collect();
        for _ in 0..self.sweeps {
            for (cliques, headrooms) in self.cliques.chunks(256).zip(headrooms.chunks_mut(256)) {
                let mut work = 0;
                for (Clique { members, .. }, headroom) in cliques.iter().zip(headrooms) {
                    let filled: f64 = members.iter().map(|&member| self.parts[member as usize]).sum();
                    // Near the solution it overshoots, which converges sooner.
                    let step = if (0.5..2.0).contains(&filled) { filled * (0.2 + 0.8 * filled) } else { filled };
                    let factor = step.recip().min(*headroom);
                    members.iter().for_each(|&member| self.parts[member as usize] *= factor);
                    *headroom /= factor;
                    work += 15 + 3 * members.len();
                }
                graph.meter.spend(work).await;
            }
        }
        for (clique, now) in self.cliques.iter_mut().zip(headrooms) {
            clique.price += temperature * libm::log(now / headroom(clique));
        }
        self.cliques.retain(|clique| clique.price > 1e-6 * temperature);
        self.bound(graph).await
    }

    /// What each vertex weighs beyond the prices of its cliques.
    async fn excess<T: Copy + std::ops::SubAssign>(
        &self,
        graph: &DynamicGraph,
        of_price: impl Fn(f64) -> T,
        of_weight: impl Fn(Weight) -> T,
    ) -> Vec<T> {
        let mut excess: Vec<T> = (0..graph.order() as u32).map(|vertex| of_weight(graph.weight(vertex))).collect();
        for clique in &self.cliques {
            let price = of_price(clique.price);
            clique.members.iter().for_each(|&member| excess[member as usize] -= price);
            graph.meter.spend(10 + 2 * clique.members.len()).await;
        }
        excess
    }

    /// The entropy term overpays the vertices that the fractional set has. So each price first falls as far as it can
    /// without adding to the bound.
    async fn bound(&self, graph: &DynamicGraph) -> Weight {
        let round = |price: f64| (PRECISION * price).clamp(0.0, 1e27) as i128;
        let mut excess = self.excess(graph, round, |weight| i128::from(weight) * PRECISION as i128).await;
        let mut total = 0;
        for Clique { members, price } in &self.cliques {
            let [_, second] = members
                .iter()
                .map(|&member| excess[member as usize])
                .fold([i128::MIN; 2], |[a, b], next| [a.max(next), b.max(a.min(next))]);
            let price = round(*price);
            let cut = second.saturating_neg().clamp(0, price);
            members.iter().for_each(|&member| excess[member as usize] += cut);
            total += price - cut;
            graph.meter.spend(20 + 5 * members.len()).await;
        }
        total += excess.into_iter().map(|excess| excess.max(0)).sum::<i128>();
        Weight::try_from(total / PRECISION as i128).unwrap_or(Weight::MAX)
    }

    /// Grows cliques from each vertex whose part is a fraction, by the neighbors with the largest parts. A vertex's cliques begin with different edges.
    async fn add_cliques(&mut self, graph: &DynamicGraph) {
        let hash =
            |members: &[u32]| members.iter().fold(0, |hash, &member| crate::util::mix(hash, u64::from(member) + 1));
        let mut known: FxHashSet<u64> = self.cliques.iter().map(|clique| hash(&clique.members)).collect();
        let (is_first, mut candidates, mut seconds) = (self.cliques.is_empty(), Vec::new(), Vec::new());
        for vertex in 0..graph.order() as u32 {
            let (part, around) = (|vertex: u32| self.parts[vertex as usize], graph.neighbors(vertex));
            let mut room = MOST_ENTRIES[0] + MOST_ENTRIES[1] * around.len() / 2;
            if !is_first && !(0.02..0.98).contains(&part(vertex)) {
                continue;
            }
            around.clone_into(&mut seconds);
            graph.meter.spend(30 + around.len()).await;
            for _ in 0..if is_first { usize::MAX } else { TRIES } {
                let largest = |among: &[u32]| among.iter().copied().max_by(|&a, &b| part(a).total_cmp(&part(b)));
                let (mut members, mut next, mut work) = (vec![vertex], largest(&seconds), 100 + 4 * seconds.len());
                around.clone_into(&mut candidates);
                while let Some(member) = next {
                    work += 4 * candidates.len() + 2 * graph.neighbors(member).len();
                    members.push(member);
                    keep_common(&mut candidates, graph.neighbors(member));
                    next = largest(&candidates);
                }
                members.sort_unstable();
                seconds.retain(|other| members.binary_search(other).is_err());
                room = room.saturating_sub(members.len());
                let is_overfilled = members.iter().map(|&member| part(member)).sum::<f64>() > 1.01;
                if (is_first || is_overfilled) && known.insert(hash(&members)) {
                    self.cliques.push(Clique { members: members.into(), price: 0.0 });
                }
                graph.meter.spend(work).await;
                if seconds.is_empty() || room == 0 {
                    break;
                }
            }
        }
    }
}
