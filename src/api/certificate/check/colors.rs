//! The evidence for a number of colors that needs no proof file. Each check returns the bound that it shows.

use std::collections::{BTreeMap, BTreeSet};

use super::super::document::Step;
use super::Conflicts;

/// The search for the heaviest set keeps a bit for each pair, and recurses once for each vertex of a set.
const MOST_WEIGHTS: usize = 4096;
/// That search looks for a clique among the neighbors of a vertex with no more than these.
const MOST_NEIGHBORS: u32 = 3;

pub(super) fn by_clique(conflicts: Conflicts<'_>, clique: &[usize]) -> Result<u64, String> {
    conflicts.distinct(clique)?;
    for (place, &b) in clique.iter().enumerate() {
        clique[..place].iter().try_for_each(|&a| conflicts.require(a, b))?;
    }
    Ok(clique.len() as u64)
}

/// Builds the subgraph step by step, and looks each of its edges up.
pub(super) fn by_steps(conflicts: Conflicts<'_>, first: usize, steps: &[Step<usize>]) -> Result<u64, String> {
    let (mut vertices, mut edges) = (BTreeSet::from([first]), BTreeSet::new());
    for Step { apex, shadows } in steps {
        let shadows = BTreeMap::from_iter(shadows.iter().copied());
        if let Some(&without) = vertices.iter().find(|vertex| !shadows.contains_key(vertex)) {
            return Err(format!("{} has no shadow", conflicts.name(without)));
        }
        let to_shadows = edges.iter().flat_map(|&(a, b)| [(shadows[&a], b), (shadows[&b], a)]);
        for (a, b) in Vec::from_iter(to_shadows.chain(vertices.iter().map(|vertex| (*apex, shadows[vertex])))) {
            conflicts.require(a, b)?;
            vertices.extend([a, b]);
            edges.insert((a.min(b), a.max(b)));
        }
    }
    Ok(steps.len() as u64 + 1)
}

pub(super) fn by_weights(
    conflicts: Conflicts<'_>,
    mut weighted: Vec<(usize, u32)>,
    heaviest: u64,
) -> Result<u64, String> {
    if weighted.len() > MOST_WEIGHTS || heaviest == 0 {
        return Err(format!("it must have at most {MOST_WEIGHTS} weights, and a positive limit for a set"));
    }
    weighted.sort_by_key(|&(_, weight)| !weight);
    let (vertices, weights): (Vec<usize>, Vec<u64>) =
        weighted.into_iter().map(|(at, own)| (at, u64::from(own))).unzip();
    conflicts.distinct(&vertices)?;
    let set_of = |has: &dyn Fn(usize) -> bool| {
        let mut set = vec![0_u64; vertices.len().div_ceil(64)];
        (0..vertices.len()).filter(|&place| has(place)).for_each(|place| set[place / 64] |= 1 << (place % 64));
        set
    };
    let rows = Vec::from_iter(vertices.iter().map(|&a| set_of(&|b| conflicts.have(a, vertices[b]))));
    let mut search = HeavySet { rows: &rows, weights: &weights, uncovered: weights.clone() };
    match search.find(set_of(&|place| weights[place] > 0), heaviest) {
        None => Ok(weights.iter().sum::<u64>().div_ceil(heaviest)),
        Some(set) => {
            let names = Vec::from_iter(set.into_iter().map(|place| conflicts.name(vertices[place])));
            Err(format!("the independent set {} weighs more than {heaviest}", names.join(" ")))
        }
    }
}

struct HeavySet<'a> {
    rows: &'a [Vec<u64>],
    weights: &'a [u64],
    uncovered: Vec<u64>,
}

fn members(set: &[u64]) -> impl Iterator<Item = usize> {
    set.iter().enumerate().flat_map(|(place, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests.take_while(|&rest| rest != 0).map(move |rest| 64 * place + rest.trailing_zeros() as usize)
    })
}

impl HeavySet<'_> {
    /// An independent set of the candidates that weighs more than the limit.
    fn find(&mut self, mut candidates: Vec<u64>, limit: u64) -> Option<Vec<usize>> {
        let branches = self.beyond_cliques(&candidates, limit);
        if !branches.is_empty()
            && let Some(vertex) = { members(&candidates).find(|&vertex| self.is_in_a_heaviest(vertex, &candidates)) }
        {
            return self.find_with(vertex, &mut candidates, limit);
        }
        branches.into_iter().rev().find_map(|vertex| self.find_with(vertex, &mut candidates, limit))
    }

    /// The same among the sets that have this vertex, which is then no candidate any more.
    fn find_with(&mut self, vertex: usize, candidates: &mut [u64], limit: u64) -> Option<Vec<usize>> {
        candidates[vertex / 64] ^= 1 << (vertex % 64);
        let apart = candidates.iter().zip(&self.rows[vertex]).map(|(own, row)| own & !row).collect();
        let mut set =
            limit.checked_sub(self.weights[vertex]).map_or(Some(Vec::new()), |limit| self.find(apart, limit))?;
        set.push(vertex);
        Some(set)
    }

    /// A set has at most one of a vertex's neighbors if those are all adjacent, and can trade it for the vertex if it is no
    /// heavier. Without this rule sparse graphs take far too long.
    fn is_in_a_heaviest(&self, vertex: usize, candidates: &[u64]) -> bool {
        let row = &self.rows[vertex];
        if row.iter().zip(candidates).map(|(row, own)| (row & own).count_ones()).sum::<u32>() > MOST_NEIGHBORS {
            return false;
        }
        let has = |set: &[u64], other: usize| set[other / 64] >> (other % 64) & 1 == 1;
        let neighbors = Vec::from_iter(members(candidates).filter(|&other| has(row, other)));
        neighbors.iter().enumerate().all(|(place, &b)| {
            self.weights[b] <= self.weights[vertex] && neighbors[..place].iter().all(|&a| has(&self.rows[b], a))
        })
    }

    /// Spends the limit on cliques, each of which pays for as much of all its members. An independent set has one member of
    /// each at most, so one that weighs more has a vertex that is not paid for. Returns those.
    fn beyond_cliques(&mut self, candidates: &[u64], mut limit: u64) -> Vec<usize> {
        members(candidates).for_each(|vertex| self.uncovered[vertex] = self.weights[vertex]);
        let (mut left, mut joinable, mut clique) = (candidates.to_vec(), candidates.to_vec(), Vec::new());
        while limit > 0 && left.iter().any(|&word| word != 0) {
            joinable.copy_from_slice(&left);
            clique.clear();
            while let Some(member) = { members(&joinable).next() } {
                joinable.iter_mut().zip(&self.rows[member]).for_each(|(own, row)| *own &= row);
                clique.push(member);
            }
            let price = clique.iter().map(|&member| self.uncovered[member]).fold(limit, u64::min);
            for &member in &clique {
                self.uncovered[member] -= price;
                left[member / 64] ^= u64::from(self.uncovered[member] == 0) << (member % 64);
            }
            limit -= price;
        }
        members(&left).collect()
    }
}

#[cfg(test)]
mod tests {
    use engine::util::Random;

    use super::HeavySet;

    #[test]
    fn the_search_finds_a_heavier_set_exactly_when_brute_force_does() {
        for seed in 0..500 {
            let mut random = Random::new(seed, 0);
            let (order, density) = (1 + random.below(11), 0.7 * random.fraction());
            let weights = Vec::from_iter((0..order).map(|_| 1 + random.below(1 + seed as usize % 4) as u64));
            let mut rows = vec![vec![0_u64]; order];
            for (a, b) in (0..order).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|_| random.chance(density)) {
                (rows[a][0], rows[b][0]) = (rows[a][0] | 1 << b, rows[b][0] | 1 << a);
            }
            let weight = |set: u64| {
                let members = (0..order).filter(|vertex| set >> vertex & 1 == 1);
                members.map(|vertex| (rows[vertex][0] & set == 0).then_some(weights[vertex])).sum::<Option<u64>>()
            };
            let heaviest = (0..1 << order).filter_map(weight).max().unwrap();
            let mut search = HeavySet { rows: &rows, weights: &weights, uncovered: weights.clone() };
            assert_eq!(search.find(vec![(1 << order) - 1], heaviest), None, "{seed}");
            let found = search.find(vec![(1 << order) - 1], heaviest - 1).unwrap();
            assert_eq!(weight(found.iter().map(|vertex| 1 << vertex).sum()), Some(heaviest), "{seed}");
        }
    }
}
