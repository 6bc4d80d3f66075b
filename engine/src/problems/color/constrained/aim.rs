//! What a search has to reach in order to beat the best solution: the colors that it may use, and their capacities.

use std::sync::Arc;

use super::{Objective, Shared};
use crate::contract::Elite;
use crate::problems::color::ColorLists;
use crate::problems::color::restrictions::{Capacities, Restrictions};
use crate::util::Random;

/// In a later try, the chance that an unused color takes the place of a used one. Chosen, not measured.
const EXCHANGE: f64 = 0.4;
/// The sets of colors that are tried at a time.
const TRIES: usize = 16;

pub(super) struct Aim {
    /// The instance's number for each of the search's colors. Those of one kind stand together, so that two aims with the
    /// same kinds are the same problem.
    pub colors: Vec<usize>,
    pub restrictions: Restrictions,
}

impl Aim {
    /// With these colors. None if that plainly cannot be done.
    pub fn with(shared: &Shared, mut colors: Vec<usize>, best: &Elite) -> Option<Self> {
        let (instance, total) = (&shared.instance, shared.total_size);
        colors.sort_by_key(|&color| (shared.kinds[color], color));
        let is_balanced = instance.objective == Objective::Load && !best.solution.is_empty();
        let ceiling = if is_balanced { u64::try_from(-best.score - 1).ok()? } else { total };
        let limits: Vec<u64> = colors.iter().map(|&color| instance.capacities[color].min(ceiling)).collect();
        let least = limits.iter().copied().min()?;
        let mut lists = instance.lists.select(&colors);
        for vertex in 0..instance.graph.order() {
            if instance.sizes[vertex] > least {
                (0..limits.len())
                    .filter(|&color| limits[color] < instance.sizes[vertex])
                    .for_each(|color| lists.forbid(vertex, color));
            }
            lists.allowed(vertex).next()?;
        }
        (limits.iter().map(|&limit| u128::from(limit)).sum::<u128>() >= total.into()).then_some(())?;
        let capacities = (least < total).then(|| Capacities { sizes: instance.sizes.clone(), limits });
        let lists = Some(lists).filter(|lists| !ColorLists::is_full(lists)).map(Arc::new);
        Some(Self { colors, restrictions: Restrictions { lists, capacities } })
    }

    /// For fewer colors, it gives up a class: the smallest that it can, or in a later try any.
    pub fn choose(shared: &Shared, best: &Elite, is_retry: bool, random: &mut Random) -> Option<Self> {
        let instance = &shared.instance;
        if instance.objective != Objective::Colors || best.solution.is_empty() {
            return Self::with(shared, (0..instance.colors()).collect(), best);
        }
        let (used, loads) = (instance.used(&best.solution), instance.loads(&best.solution));
        let unused: Vec<usize> = (0..instance.colors()).filter(|color| used.binary_search(color).is_err()).collect();
        let mut spare: Vec<usize> = used.iter().copied().filter(|&color| !shared.is_forced[color]).collect();
        random.shuffle(&mut spare);
        if !is_retry {
            spare.sort_by_key(|&color| loads[color]);
        }
        spare.iter().take(TRIES).find_map(|&dropped| {
            let mut colors: Vec<usize> = used.iter().copied().filter(|&color| color != dropped).collect();
            while is_retry && !unused.is_empty() && random.chance(EXCHANGE) {
                let (leaving, coming) = (random.pick(&spare), random.pick(&unused));
                if !colors.contains(&coming) {
                    colors.iter_mut().filter(|color| **color == leaving).for_each(|color| *color = coming);
                }
            }
            Self::with(shared, colors, best)
        })
    }

    /// A coloring of the instance in the search's colors. A vertex that breaks a list or a capacity has none.
    pub fn lower(&self, shared: &Shared, coloring: &[u32]) -> Vec<u32> {
        let (none, mut loads) = (self.colors.len(), vec![0; self.colors.len()]);
        let mut places = vec![none; shared.instance.colors() + 1];
        self.colors.iter().enumerate().for_each(|(place, &color)| places[color] = place);
        let lowered = coloring.iter().enumerate().map(|(vertex, &color)| {
            let (color, size) = (places[color as usize], shared.instance.sizes[vertex]);
            let fits = |capacities: &Capacities| loads[color] + size <= capacities.limits[color];
            if color == none
                || !self.restrictions.allows(vertex, color)
                || !self.restrictions.capacities.iter().all(fits)
            {
                return none as u32;
            }
            loads[color] += size;
            color as u32
        });
        lowered.collect()
    }

    /// The other way, for a complete coloring.
    pub fn raise(&self, coloring: &[u32]) -> Vec<u32> {
        coloring.iter().map(|&color| self.colors[color as usize] as u32).collect()
    }
}
