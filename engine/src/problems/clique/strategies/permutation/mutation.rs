//! The three local searches that serve as mutation (Dang and Moukrim, section 3.2).

use crate::problems::clique::extend::steepest;
use crate::problems::clique::method::Context;
use crate::simd::{BitMatrix, BitSet, Counters, Simd, bits, outlined};

/// The paper's priorities of the k-opt loop, the greedy drop and add, and the random drop and add.
const PRIORITIES: [usize; 3] = [5, 3, 2];

/// Applies the neighborhoods in a random order, until none of them improves the clique.
pub(super) struct Mutation {
    pub clique: Vec<u32>,
    /// The priorities of the neighborhoods that have not failed on this clique.
    untried: [usize; 3],
    counters: Counters,
    gains: Vec<u32>,
    list: Vec<u32>,
}

impl Mutation {
    pub fn new(vertices: usize) -> Self {
        Self {
            clique: Vec::new(),
            untried: [0; 3],
            counters: Counters::new(vertices),
            gains: vec![0; vertices],
            list: Vec::new(),
        }
    }

    pub fn begin(&mut self, clique: Vec<u32>) {
        (self.clique, self.untried) = (clique, PRIORITIES);
    }

    pub fn is_running(&self) -> bool {
        self.untried != [0; 3]
    }

    /// Tries one neighborhood.
    #[inline(always)]
    pub fn advance<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        let (before, draw) = (self.clique.len(), context.random.below(self.untried.iter().sum()));
        let neighborhood =
            usize::from(draw >= self.untried[0]) + usize::from(draw >= self.untried[0] + self.untried[1]);
        if neighborhood == 0 {
            self.k_opt(simd, graph, context);
        } else {
            self.drop_and_add(simd, graph, neighborhood == 1, context);
        }
        self.untried[neighborhood] = 0;
        if self.clique.len() > before {
            self.untried = PRIORITIES;
        }
    }

    /// The inner loop of k-opt (Katayama, Hamamoto and Narihisa 2005): drop the most promising member and
    /// refill, moving no vertex twice, until the first clique is gone.
    #[inline(always)]
    fn k_opt<S: Simd>(&mut self, simd: S, graph: &BitMatrix, context: &mut Context<'_>) {
        let mut unmoved = self.clique.clone();
        context.turn.charge(self.counters.load(simd, graph, &unmoved));
        self.fill(simd, graph, true, context);
        while let Some(leaving) = self.take_member(simd, graph, &mut unmoved, true, context) {
            self.counters.remove(simd, graph, leaving);
            self.fill(simd, graph, true, context);
        }
    }

    /// Drops one member and refills, then two, four and so on, until that gains.
    #[inline(always)]
    fn drop_and_add<S: Simd>(&mut self, simd: S, graph: &BitMatrix, greedy: bool, context: &mut Context<'_>) {
        let (size, mut dropped) = (self.clique.len(), 1);
        while dropped < size && self.clique.len() == size {
            let mut members = self.clique.clone();
            context.turn.charge(self.counters.load(simd, graph, &members));
            for _ in 0..dropped {
                let leaving = self.take_member(simd, graph, &mut members, greedy, context).expect("a member is left");
                self.counters.release(simd, graph, leaving);
            }
            self.fill(simd, graph, greedy, context);
            dropped *= 2;
        }
    }

    /// Takes from `members` the one whose leaving frees the most vertices, or any.
    #[inline(always)]
    fn take_member<S: Simd>(
        &mut self,
        simd: S,
        graph: &BitMatrix,
        members: &mut Vec<u32>,
        greedy: bool,
        context: &mut Context<'_>,
    ) -> Option<usize> {
        outlined!(simd, {
            context.turn.charge(self.counters.step_work() as usize);
            if !greedy {
                return (!members.is_empty())
                    .then(|| members.swap_remove(context.random.below(members.len())) as usize);
            }
            self.counters.swappable().list(&mut self.list);
            for vertex in &mut self.list {
                *vertex = self.counters.conflicting_member(simd, graph, *vertex as usize) as u32;
                self.gains[*vertex as usize] += 1;
            }
            let place = context.random.best_by(0..members.len(), |&place| self.gains[members[place] as usize]);
            self.list.iter().for_each(|&member| self.gains[member as usize] = 0);
            context.turn.charge(2 * members.len() + self.list.len() * (6 + graph.row(0).len()));
            Some(members.swap_remove(place?) as usize)
        })
    }

    /// Adds open vertices while any fits, and keeps the result if it is larger.
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, graph: &BitMatrix, greedy: bool, context: &mut Context<'_>) {
        outlined!(simd, {
            loop {
                let candidates: &BitSet = self.counters.addable().set();
                let next = match greedy {
                    true => steepest(graph, candidates, context.random, context.turn),
                    false => bits::pick_uniform(simd, candidates, candidates, context.random.bits() as u32),
                };
                let Some(entering) = next else { break };
                self.counters.add(simd, graph, entering);
                context.turn.charge(self.counters.step_work() as usize);
            }
            if self.counters.size() > self.clique.len() {
                self.clique = self.counters.members().vertices().collect();
            }
        })
    }
}
