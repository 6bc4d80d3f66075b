//! Finds columns: maximal independent sets that are heavy at the current prices.

use std::sync::Arc;

use crate::contract::Interrupt;
use crate::graph::{Adjacency, Lists};
use crate::problems::clique::HeavySets;
use crate::problems::enumeration::{self, Floor, Goal, Query, Search};
use crate::simd::{BitSet, Level};
use crate::util::{Meter, Random};

/// The work of one turn of the enumeration.
const LISTING_WORK: usize = 500_000;

pub(super) struct Pricer {
    pub graph: Arc<Adjacency>,
    pub level: Level,
    pub random: Random,
    pub meter: Meter,
}

pub(super) fn weigh(weights: &[u32], set: &[u32]) -> u64 {
    set.iter().map(|&vertex| u64::from(weights[vertex as usize])).sum()
}

pub(super) fn total(weights: &[u32]) -> u64 {
    weights.iter().copied().map(u64::from).sum()
}

impl Pricer {
    pub fn heavy_sets(&self, weights: &[u32]) -> HeavySets {
        HeavySets::new(self.graph.clone(), weights, self.level, self.meter.clone())
    }

    /// Walks for this much work. Returns the sets that beat the floor, and the weight of the heaviest that it has seen.
    pub async fn sample(&mut self, sets: &mut HeavySets, floor: u64, work: u64) -> (Vec<Vec<u32>>, u64) {
        let (end, mut found, mut heaviest) = (self.meter.work() + work, Vec::new(), 0);
        while self.meter.work() < end {
            heaviest = heaviest.max(sets.walk(floor, &mut found, &mut self.random).await);
        }
        // The walks all end among the few heaviest vertices, and the cover needs columns for the others too.
        for first in 0..sets.parts() {
            let (set, weight) = sets.greedy(first).await;
            heaviest = heaviest.max(weight);
            found.extend((weight > floor).then_some(set));
        }
        (found, heaviest)
    }

    /// Adds random vertices to an independent set until it is maximal, and sorts it.
    pub fn complete(&mut self, set: &mut Vec<u32>) {
        let (matrix, mut free) = (self.graph.matrix(), BitSet::full(self.graph.order()));
        let mut done = 0;
        while done < set.len() {
            free.subtract(matrix.row(set[done] as usize));
            free.remove(set[done] as usize);
            done += 1;
            if done == set.len() {
                let open = free.to_list();
                set.extend((!open.is_empty()).then(|| self.random.pick(&open)));
            }
        }
        self.meter.charge(200 + set.len() * (20 + self.graph.order() / 32));
        set.sort_unstable();
    }

    /// All the maximal independent sets that weigh at least so much, unless they have more members in all than `most`.
    pub async fn list(&self, weights: &[u32], least: u64, most: usize) -> Option<Lists> {
        let weights = Some(weights.iter().map(|&weight| weight.into()).collect());
        let query = Query { graph: self.graph.clone(), complement: true, weights, containing: Vec::new() };
        let instance = Arc::new(enumeration::Instance::new(query, Interrupt::default())?);
        self.meter.spend(4 * self.graph.order().pow(2)).await;
        let (mut search, mut sets, mut members) = (Search::new(instance.clone(), self.level), Vec::new(), 0);
        search.take(instance.whole());
        while !search.is_done() {
            let found = search.turn(Goal { floor: Floor { size: 0, weight: least.into() }, lists: true })?;
            for set in (0..found.len()).map(|place| found.get(place)) {
                members += set.len();
                sets.push(set.to_vec());
            }
            (members <= most).then_some(())?;
            self.meter.spend(LISTING_WORK).await;
        }
        Some(Lists::from_rows(sets.len(), |set, members| members.extend(&sets[set])))
    }
}
