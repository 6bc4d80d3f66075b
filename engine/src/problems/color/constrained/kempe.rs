//! Lightens the heaviest class of the best coloring by [Kempe chains](Balancer), one cooling after another.

use std::sync::Arc;

use super::Shared;
use super::aim::Aim;
use super::balancer::Balancer;
use crate::contract::{Elite, Strategy, StrategyInfo, Turn};
use crate::util::Random;

pub(super) const INFO: StrategyInfo = StrategyInfo {
    name: "kempe",
    summary: "For --minimize load: annealing on the loads, by trading the colors of Kempe chains",
    source: "after Thompson and Dowsland 1998",
    params: &[],
    elites_wanted: 0,
};

pub(super) struct Kempe {
    shared: Arc<Shared>,
    random: Random,
    best: Elite,
    balancer: Balancer,
    /// During a cooling.
    aim: Option<Aim>,
}

impl Kempe {
    pub fn new(shared: Arc<Shared>, best: Elite, random: Random) -> Self {
        Self { balancer: Balancer::new(shared.clone()), shared, random, best, aim: None }
    }

    /// It has nothing to do before there is a solution.
    fn begin(&mut self) -> Option<Aim> {
        let (instance, best) = (&self.shared.instance, Some(&self.best).filter(|best| !best.solution.is_empty())?);
        let aim = Aim::with(&self.shared, (0..instance.colors()).collect(), best)?;
        let mut places = vec![0; instance.colors()];
        aim.colors.iter().zip(0..).for_each(|(&color, place)| places[color] = place);
        let start: Vec<u32> = best.solution.iter().map(|&color| places[color as usize]).collect();
        self.balancer.load(&start, &aim.restrictions, &mut self.random);
        Some(aim)
    }
}

impl Strategy for Kempe {
    fn advance(&mut self, turn: &mut Turn) {
        while turn.running() {
            let Some(aim) = &self.aim else {
                turn.step(0);
                turn.charge(self.shared.instance.graph.order() * (10 + self.shared.instance.colors()));
                self.aim = self.begin();
                continue;
            };
            let (found, is_over) = self.balancer.run(&mut self.random, turn);
            if let Some(best) = found.and_then(|coloring| self.shared.submit(aim.raise(&coloring), &self.best, turn)) {
                self.best = best;
            }
            self.aim.take_if(|_| is_over);
        }
    }

    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            self.best = best.clone();
        }
    }
}
