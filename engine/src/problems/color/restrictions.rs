//! The lists and capacities that a search has to keep to, in the colors that it aims for.

use std::sync::Arc;

use super::ColorLists;
use crate::util::Random;

/// The members that are looked at when one has to make room. Chosen, not measured.
const SAMPLES: usize = 4;

#[derive(Clone, Default)]
pub(super) struct Restrictions {
    /// None is empty, and no vertex is larger than a color on its list can take.
    pub lists: Option<Arc<ColorLists>>,
    pub capacities: Option<Capacities>,
}

impl Restrictions {
    #[inline]
    pub fn has_any(&self) -> bool {
        self.lists.is_some() || self.capacities.is_some()
    }

    #[inline]
    pub fn allows(&self, vertex: usize, color: usize) -> bool {
        self.lists.as_ref().is_none_or(|lists| lists.allows(vertex, color))
    }
}

#[derive(Clone)]
pub(super) struct Capacities {
    /// For each vertex.
    pub sizes: Arc<[u64]>,
    /// For each color.
    pub limits: Vec<u64>,
}

impl Capacities {
    /// Of each color. Vertices without one are left out.
    pub fn loads(&self, coloring: &[u32]) -> Vec<u64> {
        let mut loads = vec![0; self.limits.len()];
        for (&color, size) in coloring.iter().zip(&*self.sizes) {
            loads.get_mut(color as usize).into_iter().for_each(|load| *load += size);
        }
        loads
    }

    pub fn hold(&self, coloring: &[u32]) -> bool {
        self.loads(coloring).iter().zip(&self.limits).all(|(load, limit)| load <= limit)
    }
}

/// The classes of a partial coloring that stays within its capacities.
pub(super) struct Classes {
    capacities: Capacities,
    members: Vec<Vec<u32>>,
    loads: Vec<u64>,
    /// Where each vertex stands in its class.
    places: Vec<u32>,
}

impl Classes {
    pub fn new(capacities: Capacities, coloring: &[u32]) -> Self {
        let (colors, places) = (capacities.limits.len(), vec![0; coloring.len()]);
        let mut classes = Self { capacities, members: vec![Vec::new(); colors], loads: vec![0; colors], places };
        let colored = coloring.iter().map(|&color| color as usize).enumerate().filter(|&(_, color)| color < colors);
        colored.for_each(|(vertex, color)| classes.insert(vertex, color));
        classes
    }

    fn insert(&mut self, vertex: usize, color: usize) {
        self.places[vertex] = self.members[color].len() as u32;
        self.members[color].push(vertex as u32);
        self.loads[color] += self.capacities.sizes[vertex];
    }

    fn remove(&mut self, vertex: usize, color: usize) {
        let (members, place) = (&mut self.members[color], self.places[vertex]);
        self.places[members[members.len() - 1] as usize] = place;
        members.swap_remove(place as usize);
        self.loads[color] -= self.capacities.sizes[vertex];
    }

    /// Puts an uncolored vertex in a class that the `evicted` leave. Until it fits, it adds others to those: of a few
    /// random members, the smallest that makes enough room, or else the largest.
    #[inline(never)]
    pub fn admit(&mut self, vertex: usize, color: usize, evicted: &mut Vec<u32>, random: &mut Random) {
        evicted.iter().for_each(|&member| self.remove(member as usize, color));
        let room = self.capacities.limits[color] - self.capacities.sizes[vertex];
        while self.loads[color] > room {
            let excess = self.loads[color] - room;
            let misfit = |&member: &u32| {
                let size = self.capacities.sizes[member as usize];
                (size < excess, size.abs_diff(excess))
            };
            let member =
                (0..SAMPLES).map(|_| random.pick(&self.members[color])).min_by_key(misfit).expect("one is drawn");
            self.remove(member as usize, color);
            evicted.push(member);
        }
        self.insert(vertex, color);
    }
}
