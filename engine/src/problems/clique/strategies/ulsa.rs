//! ULSA (Rosin 2014), for graphs that encode a constraint problem. It holds one vertex of each
//! [group](crate::problems::clique::groups), even if they conflict.
//! A step takes a random conflict, and gives the end that has not moved for longer the best other vertex of its group.
//! If that adds conflicts, the other end may move instead, unless it has just done so. Whenever few conflicts are left,
//! the vertices that remain without them are a solution.
//!
//! Departures: the groups are found in the graph, conflicts are counted in bit planes, and a rare random move ends cycles.

use crate::contract::{Setup, StrategyInfo};
use crate::graph::Adjacency;
use crate::problems::clique::method::{Context, Entry, Method, start};
use crate::problems::clique::problem::CliqueProblem;
use crate::simd::Simd;
use crate::util::Random;

pub const ENTRY: Entry = Entry {
    spec: StrategyInfo {
        name: "ulsa",
        summary: "Gives each variable of a constraint problem a value, and repairs conflicts",
        source: "Rosin 2014",
        params: &[],
        elites_wanted: 0,
    },
    needs_matrix: true,
    start: start::<Ulsa>,
    start_weighted: None,
};

/// Chosen, not measured.
const STEPS_FOR_A_RANDOM_MOVE: u64 = 1 << 12;

struct Group {
    vertices: Vec<u32>,
    /// For each group that it has edges to: that group, and this one's place in [`Ulsa::conflict_masks`] there.
    links: Vec<(u32, u32)>,
    /// For each vertex and link, the other group's vertices that it conflicts with.
    rows: Vec<u64>,
    /// Where its own links begin in [`Ulsa::conflict_masks`].
    first: usize,
    /// The place in `vertices` of the one that it holds.
    value: usize,
    moved_at: u64,
}

struct Ulsa {
    groups: Vec<Group>,
    /// For each group and link, its vertices that conflict with the value there. A zero pads each group to an even length.
    conflict_masks: Vec<u64>,
    /// The first `count` are the pairs of groups whose vertices conflict.
    conflicts: Vec<[u32; 2]>,
    count: usize,
    step_work: u32,
    now: u64,
}

/// The best that a group can move to.
#[derive(Clone, Copy)]
struct BestMove {
    group: usize,
    vertices: u64,
    /// The change in the number of conflicts.
    change: i32,
}

impl Method for Ulsa {
    fn new(problem: &CliqueProblem, _: &Setup<'_>) -> Self {
        Self::on(&problem.conflicts, problem.groups().expect("the strategy has not been refused").clone())
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, context: &mut Context<'_>) {
        if self.now == 0 {
            self.begin(context);
        }
        while context.turn.running() {
            context.turn.step(self.step_work);
            let before = self.count;
            self.step(simd, context.random);
            // Few conflicts share an end, so a third of them more than may be lost is seldom enough.
            if self.count <= before && context.exchange.wants(self.groups.len().saturating_sub(self.count * 2 / 3)) {
                context.turn.charge(8 * self.count);
                if context.exchange.wants(self.groups.len() - self.disjoint_conflicts()) {
                    context.turn.charge(self.count * self.count + self.groups.len());
                    context.record_list(&self.solution());
                }
            }
        }
    }
}

impl Ulsa {
    /// Holds the first vertex of each group.
    fn on(graph: &Adjacency, members: Vec<Vec<u32>>) -> Self {
        let mut positions = vec![(0, 0); graph.order()];
        for (group, vertices) in members.iter().enumerate() {
            vertices.iter().enumerate().for_each(|(bit, &vertex)| positions[vertex as usize] = (group, bit));
        }
        let (count, mut places) = (members.len(), 0);
        let build = |(own, vertices): (usize, Vec<u32>)| {
            let mut masks = vec![0_u64; vertices.len() * count];
            for (row, &vertex) in masks.chunks_mut(count).zip(&vertices) {
                graph.for_neighbors(vertex as usize, |neighbor| {
                    row[positions[neighbor].0] |= 1 << positions[neighbor].1
                });
            }
            let is_linked = |&other: &usize| other != own && masks.chunks(count).any(|row| row[other] != 0);
            let links: Vec<(u32, u32)> = (0..count).filter(is_linked).map(|other| (other as u32, 0)).collect();
            let rows = masks.chunks(count).flat_map(|row| links.iter().map(|link| row[link.0 as usize])).collect();
            let first = places;
            places += links.len().next_multiple_of(2);
            Group { vertices, links, rows, first, value: 0, moved_at: 0 }
        };
        let mut groups: Vec<Group> = members.into_iter().enumerate().map(build).collect();
        // The links are in ascending order, so each group meets its own in that order here.
        let mut next: Vec<usize> = groups.iter().map(|group| group.first).collect();
        for (other, back) in groups.iter_mut().flat_map(|group| &mut group.links) {
            *back = next[*other as usize] as u32;
            next[*other as usize] += 1;
        }
        let (conflict_masks, conflicts) = (vec![0; places], vec![[0; 2]; places / 2 + 1]);
        let step_work = 40 + (3 * places / 2 / count) as u32;
        let mut search = Self { groups, conflict_masks, conflicts, count: 0, step_work, now: 0 };
        (0..count).for_each(|group| search.assign(group, 0));
        search
    }

    /// Goes over to the user's solution, and to random vertices elsewhere.
    fn begin(&mut self, context: &mut Context<'_>) {
        let given = context.exchange.initial().unwrap_or_default();
        for group in 0..self.groups.len() {
            let vertices = &self.groups[group].vertices;
            let known = vertices.iter().position(|vertex| given.contains(vertex));
            self.assign(group, known.unwrap_or_else(|| context.random.below(vertices.len())));
        }
        self.now = 1;
        context.turn.charge(4 * context.conflicts.edges() as usize);
        context.record_list(&self.solution());
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, random: &mut Random) {
        self.now += 1;
        if self.count == 0 || self.now.is_multiple_of(STEPS_FOR_A_RANDOM_MOVE) {
            let group = random.below(self.groups.len());
            return self.assign(group, random.below(self.groups[group].vertices.len()));
        }
        let [a, b] = random.pick(&self.conflicts[..self.count]).map(|group| group as usize);
        let (older, newer) = if self.groups[a].moved_at <= self.groups[b].moved_at { (a, b) } else { (b, a) };
        let mut best = self.best_move(older);
        if best.change > 0 && self.groups[newer].moved_at + 1 != self.now {
            let other = self.best_move(newer);
            let (own, others) = (best.vertices.count_ones() as usize, other.vertices.count_ones() as usize);
            let wins_a_tie = random.below(own + others) >= own;
            if other.change < best.change + i32::from(wins_a_tie) {
                best = other;
            }
        }
        if best.vertices != 0 {
            let rank = random.below(best.vertices.count_ones() as usize);
            self.assign(best.group, simd.select(best.vertices, rank as u32) as usize);
        }
    }

    /// Counts each vertex's conflicts in four bit planes, of which the last stays set. Without another vertex, the change is large.
    #[inline(always)]
    fn best_move(&self, index: usize) -> BestMove {
        let group = &self.groups[index];
        let [mut ones, mut twos, mut fours, mut more] = [0_u64; 4];
        for &[a, b] in self.conflict_masks[group.first..][..group.links.len().next_multiple_of(2)].as_chunks().0 {
            let carry = a & b | (a ^ b) & ones;
            ones ^= a ^ b;
            more |= fours & twos & carry;
            fours ^= twos & carry;
            twos ^= carry;
        }
        let mut vertices = u64::MAX >> (64 - group.vertices.len()) & !(1 << group.value);
        let mut change = 0;
        for plane in [more, fours, twos, ones] {
            let without = vertices & !plane;
            change = 2 * change + i32::from(without == 0) - (plane >> group.value & 1) as i32;
            vertices = if without == 0 { vertices } else { without };
        }
        BestMove { group: index, vertices, change }
    }

    /// The lists are rewritten without branches, which would be mispredicted.
    #[inline(always)]
    fn assign(&mut self, index: usize, vertex: usize) {
        let (group, own) = (&mut self.groups[index], index as u32);
        (group.value, group.moved_at) = (vertex, self.now);
        let (conflicts, conflict_masks, mut count) = (&mut self.conflicts[..], &mut self.conflict_masks[..], 0);
        for place in 0..self.count {
            let pair = conflicts[place];
            conflicts[count] = pair;
            count += usize::from((pair[0] != own) & (pair[1] != own));
        }
        for (&(other, _), conflicting) in group.links.iter().zip(&conflict_masks[group.first..]) {
            conflicts[count] = [other, own];
            count += (conflicting >> vertex & 1) as usize;
        }
        for (&(_, back), &mask) in group.links.iter().zip(&group.rows[vertex * group.links.len()..]) {
            conflict_masks[back as usize] = mask;
        }
        self.count = count;
    }

    /// A solution lacks at least this many groups. Groups that share a bit only make the count smaller.
    #[inline(always)]
    fn disjoint_conflicts(&self) -> usize {
        let (mut used, mut disjoint) = (0_u128, 0);
        for &[a, b] in &self.conflicts[..self.count] {
            let ends = 1 << (a % 128) | 1 << (b % 128);
            disjoint += usize::from(used & ends == 0);
            used |= if used & ends == 0 { ends } else { 0 };
        }
        disjoint
    }

    /// The values, without an end of each conflict. That is the partner of an end with the fewest conflicts, which
    /// is the best choice where they form no cycle.
    #[cold]
    fn solution(&self) -> Vec<u32> {
        let (mut open, mut degrees) = (self.conflicts[..self.count].to_vec(), vec![0; self.groups.len()]);
        let mut value: Vec<_> = self.groups.iter().map(|group| Some(group.vertices[group.value])).collect();
        open.iter().flatten().for_each(|&end| degrees[end as usize] += 1);
        while let Some([_, dropped]) =
            open.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).min_by_key(|&[kept, _]| degrees[kept as usize])
        {
            value[dropped as usize] = None;
            open.extract_if(.., |pair| pair.contains(&dropped)).flatten().for_each(|end| degrees[end as usize] -= 1);
        }
        value.into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::samples;
    use crate::simd::{Level, bits, dispatch};

    #[test]
    fn the_conflicts_and_the_best_moves_match_a_recomputation() {
        let mut random = Random::new(1, 0);
        for seed in 0..20 {
            let graph = samples::random(150, 0.02 + 0.01 * seed as f64, seed);
            // Groups of 1 and of 64 occur, and their inner edges do not matter.
            let (mut left, mut members) = (Vec::from_iter(0..150), Vec::new());
            while !left.is_empty() {
                let size = if members.is_empty() { 64 } else { 1 + random.below(left.len().min(16)) };
                members.push(left.split_off(left.len() - size));
            }
            let mut search = Ulsa::on(&graph, members);
            for _ in 0..200 {
                dispatch!(Level::available()[0], |simd| search.step(simd, &mut random));
                let value: Vec<u32> = search.groups.iter().map(|group| group.vertices[group.value]).collect();
                let index = random.below(value.len());
                let group = &search.groups[index];
                let conflicts_of = |bit: usize| {
                    let conflicts =
                        |&other: &usize| graph.has_edge(group.vertices[bit] as usize, value[other] as usize);
                    (0..value.len()).filter(|&other| other != index).filter(conflicts).count() as i32
                };
                let others = || (0..group.vertices.len()).filter(|&bit| bit != group.value);
                let (best_move, least) = (search.best_move(index), others().map(conflicts_of).min());
                assert!(bits::ones(best_move.vertices).eq(others().filter(|&bit| Some(conflicts_of(bit)) == least)));
                assert!(least.is_none_or(|least| best_move.change == least - conflicts_of(group.value)));
                assert_eq!(search.count as u64, graph.induced(&value).edges());
                let (solution, lost) = (search.solution(), search.disjoint_conflicts()..=search.count);
                assert!(graph.edge_within(&solution).is_none() && lost.contains(&(value.len() - solution.len())));
            }
        }
    }
}
