//! A bound from the linear relaxation in which the vertices of each clique share one unit.
//!
//! Give each clique a price. No set weighs more than all prices, plus what each vertex weighs beyond those of its cliques.
//! That holds for any prices, and is added up in whole numbers, so rounding cannot make it false. Good prices come from
//! coordinate descent on the relaxation with an entropy term, whose temperature falls (after Haller and Savchynskyy
//! 2024). At each temperature it adds cliques that the fractional set overfills.

use rustc_hash::FxHashSet;

use super::graph::{DynamicGraph, Weight};
use super::solver::keep_common;
use super::reducer::knob;

/// The first temperature and the last, in mean weights, and the factor from one to the next. Chosen, not tuned.
const TEMPERATURES: [f64; 2] = [0.3, 0.001];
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
    mean_weight: f64,
    /// In mean weights.
    temperature: f64,
}

impl Relaxation {
    /// For a new graph, which all later calls must be given too.
    pub fn new(graph: &DynamicGraph) -> Self {
        let total: Weight = (0..graph.order() as u32).map(|vertex| graph.weight(vertex)).sum();
        let (mean_weight, parts) = (total as f64 / graph.order() as f64, vec![1.0; graph.order()]);
        Self { cliques: Vec::new(), parts, mean_weight, temperature: TEMPERATURES[0] }
    }

    pub fn is_cold(&self) -> bool {
        self.temperature < TEMPERATURES[1]
    }

    /// Improves the prices at the next temperature, and returns their bound.
    pub async fn improve(&mut self, graph: &DynamicGraph) -> Weight {
        let temperature = self.temperature * self.mean_weight;
        self.temperature *= knob("COOL", 0.85);
        self.add_cliques(graph).await;
        let excess = self.excess(graph, 1.0, |price| price, |weight| weight as f64).await;
        // The limit keeps a sum of parts finite. A vertex that it touches is corrected at the next temperature.
        self.parts = excess.into_iter().map(|excess| (excess / temperature).clamp(-300.0, 300.0).exp()).collect();
        for _ in 0..knob("SWEEPS", 20.0) as usize {
            for Clique { members, price } in &mut self.cliques {
                let filled: f64 = members.iter().map(|&member| self.parts[member as usize]).sum();
                if filled > 1.0 || *price > 0.0 {
                    let change = (temperature * filled.ln()).max(-*price);
                    let factor = if change > -*price { 1.0 / filled } else { (*price / temperature).exp() };
                    members.iter().for_each(|&member| self.parts[member as usize] *= factor);
                    *price += change;
                    graph.meter.charge(15 + members.len());
                }
                graph.meter.spend(8 + members.len()).await;
            }
        }
        self.cliques.retain(|clique| clique.price > 0.0);
        self.bound(graph).await
    }

    /// What each vertex weighs beyond the prices of its cliques.
    async fn excess<T: Copy + std::ops::SubAssign>(
        &self,
        graph: &DynamicGraph,
        scale: f64,
        of_price: impl Fn(f64) -> T,
        of_weight: impl Fn(Weight) -> T,
    ) -> Vec<T> {
        let mut excess: Vec<T> = (0..graph.order() as u32).map(|vertex| of_weight(graph.weight(vertex))).collect();
        for clique in &self.cliques {
            let price = of_price(scale * clique.price);
            clique.members.iter().for_each(|&member| excess[member as usize] -= price);
            graph.meter.spend(10 + 2 * clique.members.len()).await;
        }
        excess
    }

    /// The entropy term overpays the vertices that the fractional set has. So each price first falls as far as it can
    /// without adding to the bound.
    async fn bound(&self, graph: &DynamicGraph) -> Weight {
        let round = |price: f64| price.clamp(0.0, 1e27) as i128;
        let mut excess = self.excess(graph, PRECISION, round, |weight| i128::from(weight) * PRECISION as i128).await;
        let mut total = 0;
        for Clique { members, price } in &self.cliques {
            let [_, second] = members.iter().map(|&member| excess[member as usize]).fold([i128::MIN; 2], |[a, b], next| {
                [a.max(next), b.max(a.min(next))]
            });
            let price = round(PRECISION * price);
            let cut = second.saturating_neg().clamp(0, price);
            members.iter().for_each(|&member| excess[member as usize] += cut);
            total += price - cut;
            graph.meter.spend(20 + 5 * members.len()).await;
        }
        total += excess.into_iter().map(|excess| excess.max(0)).sum::<i128>();
        Weight::try_from(total / PRECISION as i128).unwrap_or(Weight::MAX)
    }

    /// Grows cliques from each vertex, by the neighbors with the largest parts. A vertex's cliques begin with different edges.
    async fn add_cliques(&mut self, graph: &DynamicGraph) {
        let hash = |members: &[u32]| members.iter().fold(0, |hash, &member| crate::util::mix(hash, u64::from(member) + 1));
        let mut known: FxHashSet<u64> = self.cliques.iter().map(|clique| hash(&clique.members)).collect();
        let (is_first, mut candidates, mut seconds) = (self.cliques.is_empty(), Vec::new(), Vec::new());
        for vertex in 0..graph.order() as u32 {
            let (part, around) = (|vertex: u32| self.parts[vertex as usize], graph.neighbors(vertex));
            let mut room = MOST_ENTRIES[0] + MOST_ENTRIES[1] * around.len() / 2;
            around.clone_into(&mut seconds);
            graph.meter.spend(30 + around.len()).await;
            for _ in 0..if is_first { usize::MAX } else { knob("TRIES", 4.0) as usize } {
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
