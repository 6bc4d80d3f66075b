//! [Backtracking with propagation](crate::problems::color::propagation) for a better solution than the best. When it finds
//! that there is none, the best is optimal, or the constraints cannot be met.

use std::sync::Arc;

use super::aim::Aim;
use super::{Objective, Shared};
use crate::contract::{Basis, Elite, Interrupt, Report, Score, Strategy, Turn};
use crate::problems::color::propagation::{Ending, Goal, Search};
use crate::util::Random;

pub(super) struct Exact {
    shared: Arc<Shared>,
    random: Random,
    best: Elite,
    search: Option<(Search, Aim)>,
}

impl Exact {
    pub fn new(shared: Arc<Shared>, best: Elite, random: Random) -> Self {
        Self { shared, random, best, search: None }
    }

    /// The score to beat.
    fn floor(&self) -> Score {
        self.best.score.max(self.shared.cutoff - 1)
    }

    /// None if there plainly is no better solution.
    fn begin(&mut self) -> Option<(Search, Aim)> {
        let (instance, kinds, most) =
            (&self.shared.instance, &self.shared.kinds, u64::try_from(-self.floor() - 1).ok()?);
        let most_used = if instance.objective == Objective::Colors { most as usize } else { instance.colors() };
        // No more colors of one kind are needed than may be used in all.
        let mut seen = vec![0; instance.colors()];
        let is_needed = |&color: &usize| {
            seen[kinds[color] as usize] += 1;
            seen[kinds[color] as usize] <= most_used
        };
        let aim = Aim::with(&self.shared, (0..instance.colors()).filter(is_needed).collect(), &self.best)?;
        let goal = Goal {
            colors: aim.colors.len(),
            restrictions: aim.restrictions.clone(),
            most_used,
            kinds: aim.colors.iter().map(|&color| kinds[color]).collect(),
            conflicts: (instance.objective == Objective::Conflicts).then(|| (instance.weights.clone(), most)),
        };
        Some((Search::new(&instance.graph, goal, &mut self.random, Interrupt::default()), aim))
    }
}

impl Strategy for Exact {
    fn advance(&mut self, turn: &mut Turn) {
        if self.search.is_none() {
            self.search = self.begin();
        }
        if let Some((search, aim)) = &mut self.search {
            match search.run(&mut self.random, turn) {
                None => return,
                Some(Ending::Found(coloring)) => {
                    let best = self.shared.submit(aim.raise(&coloring), &self.best, turn);
                    return self.retarget(&best.expect("the search finds only better solutions"));
                }
                Some(Ending::Exhausted) => {}
            }
        }
        turn.report(Report::Bound(self.floor(), Basis::Search));
        turn.report(Report::Done);
    }

    fn retarget(&mut self, best: &Elite) {
        if best.score > self.best.score {
            (self.best, self.search) = (best.clone(), None);
        }
    }
}
