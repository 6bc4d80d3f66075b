//! Runs a coloring [`Method`] under constraints. The method sees only the colors of its [aim](Aim), with the lists as masks
//! on its table. If it knows no capacities, [Kempe chains](Balancer) bring its colorings within them.

use std::sync::Arc;

use super::aim::Aim;
use super::balancer::Balancer;
use super::{Objective, Shared};
use crate::contract::{Elite, Payload, Solution, Strategy, Turn, Work};
use crate::problems::color::method::{Context, Method};
use crate::util::Random;

// These values were chosen, not measured.
/// The work on the first set of colors before another is tried, and the factor for each further one.
const FIRST_TRY: Work = 2_000_000;
const TRY_GROWTH: f64 = 1.25;

pub(super) struct Runner {
    shared: Arc<Shared>,
    method: Box<dyn Method>,
    random: Random,
    best: Elite,
    /// None before the first turn, once the best solution has changed, and while none is found.
    aim: Option<Aim>,
    /// Where the method starts from, in the aim's colors.
    start: Solution,
    elites: Vec<Elite>,
    /// The method's fewest conflicts that have been looked at.
    fewest: u32,
    balancer: Balancer,
    is_balancing: bool,
    /// The tries at this best solution, and the work of this one that is left.
    tries: i32,
    work_left: Work,
}

impl Runner {
    pub fn new(shared: Arc<Shared>, method: Box<dyn Method>, best: Elite, random: Random) -> Self {
        let (balancer, start, elites) = (Balancer::new(shared.clone()), Solution::default(), Vec::new());
        Self {
            shared,
            method,
            random,
            best,
            aim: None,
            start,
            elites,
            fewest: u32::MAX,
            balancer,
            is_balancing: false,
            tries: 0,
            work_left: 0,
        }
    }

    /// Lets the method act, and returns its coloring if it has found one without conflicts.
    fn call(&mut self, turn: &mut Turn, act: fn(&mut dyn Method, &mut Context<'_>)) -> Option<Solution> {
        let (aim, mut best) = (self.aim.as_ref()?, self.start.clone());
        let (graph, colors, restrictions) = (&*self.shared.instance.graph, aim.colors.len(), Some(&aim.restrictions));
        let (random, elites) = (&mut self.random, &mut self.elites);
        act(&mut *self.method, &mut Context { graph, random, turn, best: &mut best, colors, elites, restrictions });
        (!Arc::ptr_eq(&best, &self.start)).then_some(best)
    }

    /// Begins a try, unless its colors are of the same kinds as those of the try at hand.
    fn aim_anew(&mut self, turn: &mut Turn) {
        let (shared, instance) = (&self.shared, &self.shared.instance);
        turn.charge(instance.graph.order() * (10 + instance.colors()));
        self.work_left = (FIRST_TRY as f64 * libm::pow(TRY_GROWTH, self.tries.into())) as Work;
        self.tries += 1;
        let Some(aim) = Aim::choose(shared, &self.best, self.tries > 1, &mut self.random) else { return };
        let kinds = |aim: &Aim| Vec::from_iter(aim.colors.iter().map(|&color| shared.kinds[color]));
        if self.aim.as_ref().is_some_and(|own| kinds(own) == kinds(&aim)) {
            return;
        }
        let from_best = !self.best.solution.is_empty() && instance.objective != Objective::Conflicts;
        self.start = aim.lower(shared, if from_best { &self.best.solution } else { shared.first_partial() }).into();
        (self.aim, self.is_balancing) = (Some(aim), false);
        self.elites.clear();
        self.call(turn, |method, context| method.aim(context));
    }

    /// Reports a coloring in the aim's colors if it is valid and the best, and says whether it did.
    fn submit(&mut self, coloring: &[u32], turn: &mut Turn) -> bool {
        let coloring = self.aim.as_ref().expect("it has an aim").raise(coloring);
        let Some(best) = self.shared.submit(coloring, &self.best, turn) else { return false };
        self.retarget(&best);
        true
    }

    fn search(&mut self, turn: &mut Turn) {
        if self.is_balancing {
            let (balanced, is_over) = self.balancer.run(&mut self.random, turn);
            self.is_balancing = !is_over;
            if !balanced.is_some_and(|coloring| self.submit(&coloring, turn)) && is_over {
                self.call(turn, |method, context| method.aim(context));
            }
        } else if let Some(proper) = self.call(turn, |method, context| method.run(context)) {
            let restrictions = &self.aim.as_ref().expect("it has an aim").restrictions;
            if restrictions.capacities.as_ref().is_some_and(|capacities| !capacities.hold(&proper)) {
                self.balancer.load(&proper, restrictions, &mut self.random);
                self.is_balancing = true;
            } else if !self.submit(&proper, turn) {
                turn.charge(self.work_left as usize);
            }
        } else if self.shared.instance.objective == Objective::Conflicts
            && let Some((cost, nearest)) = self.method.cost().zip(self.method.nearest())
            && cost < self.fewest
        {
            self.fewest = cost;
            self.submit(&Solution::from(nearest), turn);
        }
    }
}

impl Strategy for Runner {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            let before = turn.work;
            match self.aim {
                Some(_) if self.work_left > 0 => self.search(turn),
                Some(_) => self.aim_anew(turn),
                // A step keeps a run under a step limit going.
                None => (turn.step(0), self.aim_anew(turn)).1,
            }
            self.work_left = self.work_left.saturating_sub(turn.work - before);
        }
        let cost = self.method.cost().filter(|&cost| cost > 0 && self.aim.is_some());
        turn.nearest = cost
            .filter(|_| self.shared.instance.objective != Objective::Conflicts)
            .map(|cost| (self.best.score + 1, cost));
    }

    /// Fewer conflicts leave the aim as it is.
    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            self.best = best.clone();
            if self.shared.instance.objective != Objective::Conflicts {
                (self.aim, self.tries) = (None, 0);
            }
        }
    }

    fn offer(&mut self, elites: &[Elite]) {
        let Some(Aim { colors, restrictions }) = &self.aim else { return };
        let is_listed = |(vertex, &color): (usize, &u32)| restrictions.allows(vertex, color as usize);
        let suits = |elite: &&Elite| elite.size == colors.len() && elite.solution.iter().enumerate().all(is_listed);
        self.elites = elites.iter().filter(suits).cloned().collect();
    }

    fn receive(&mut self, message: &Payload) {
        self.method.receive(message);
    }
}
