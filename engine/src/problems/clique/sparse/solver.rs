//! Branch and reduce (Akiba and Iwata 2016; Lamm and others 2019). A node reduces its graph, and solves each component by
//! itself: it takes a vertex of the highest degree, or else removes it. A cover by cliques bounds what a component can add.

use super::graph::{DynamicGraph, Weight};
use super::reducer::Reducer;
use crate::util::Meter;

/// It does not branch on a larger component, since each level of the tree keeps a copy of the graph.
const MOST_VERTICES: usize = 1000;

/// A set of vertices, with its weight.
pub(super) struct Found {
    pub weight: Weight,
    pub set: Vec<u32>,
}

/// The work is used up, or a component is too large.
pub(super) struct GaveUp;

/// Some vertices of a graph, and the graph among them.
pub(super) struct Component {
    pub vertices: Vec<u32>,
    pub graph: DynamicGraph,
    pub bound: Weight,
}

impl Component {
    /// No set of a graph that has just these components weighs more, once it is lifted.
    pub fn total_bound(graph: &DynamicGraph, components: &[Self]) -> Weight {
        graph.offset + components.iter().map(|component| component.bound).sum::<Weight>()
    }

    /// All their vertices, from the heaviest down.
    pub fn by_weight(graph: &DynamicGraph, components: &[Self]) -> Vec<u32> {
        let mut vertices = Vec::from_iter(components.iter().flat_map(|component| &component.vertices).copied());
        vertices.sort_by_key(|&vertex| -graph.weight(vertex));
        vertices
    }
}

pub(super) struct Solver {
    pub reducer: Reducer,
    meter: Meter,
    /// It gives up when the meter shows this.
    pub deadline: u64,
    places: Vec<u32>,
}

impl Solver {
    pub fn new(meter: Meter) -> Self {
        Self { reducer: Reducer::default(), meter, deadline: u64::MAX, places: Vec::new() }
    }

    pub async fn components(&mut self, graph: &DynamicGraph) -> Vec<Component> {
        let mut components = Vec::new();
        for vertices in graph.components().await {
            let graph = graph.induced(&vertices, &mut self.places).await;
            components.push(Component { vertices, bound: cover_bound(&graph).await, graph });
        }
        components
    }

    /// A heaviest set of a graph that is new, if any weighs more than `floor`.
    pub async fn solve(&mut self, mut graph: DynamicGraph, floor: Weight) -> Result<Option<Found>, GaveUp> {
        graph.touched.extend(0..graph.order() as u32);
        self.node(graph, floor).await
    }

    /// The same for one that was reduced before its last changes.
    async fn node(&mut self, mut graph: DynamicGraph, floor: Weight) -> Result<Option<Found>, GaveUp> {
        self.reducer.reduce(&mut graph, self.deadline).await;
        if self.meter.work() >= self.deadline {
            return Err(GaveUp);
        }
        let components = self.components(&graph).await;
        let mut reach = Component::total_bound(&graph, &components);
        let mut set = Vec::new();
        for Component { vertices, graph, bound } in components {
            if reach <= floor {
                return Ok(None);
            }
            reach -= bound;
            let Some(found) = Box::pin(self.branch(&graph, floor - reach, bound)).await? else { return Ok(None) };
            set.extend(found.set.into_iter().map(|place| vertices[place as usize]));
            reach += found.weight;
        }
        Ok(if reach > floor { Some(Found { weight: reach, set: graph.lift(&set).await }) } else { None })
    }

    /// The same for a [`Component`]'s graph, in which no set weighs more than `bound`.
    pub async fn branch(
        &mut self,
        graph: &DynamicGraph,
        floor: Weight,
        bound: Weight,
    ) -> Result<Option<Found>, GaveUp> {
        if graph.order() > MOST_VERTICES {
            return Err(GaveUp);
        }
        let all: Vec<u32> = (0..graph.order() as u32).collect();
        let key = |&vertex: &u32| (graph.neighbors(vertex).len(), graph.weight(vertex));
        let (vertex, mut best) = (all.iter().copied().max_by_key(key).expect("it has a vertex"), None::<Found>);
        for takes in [false, true] {
            let floor = best.as_ref().map_or(floor, |best| best.weight);
            if floor < bound {
                let mut part = graph.induced(&all, &mut self.places).await;
                if takes {
                    part.take(vertex)
                } else {
                    part.remove(vertex)
                }
                best = self.node(part, floor).await?.or(best);
            }
        }
        Ok(best)
    }
}

/// Covers the weights of a new graph greedily by cliques, of which a set has one vertex at most. From the lowest degree up,
/// each vertex pays for a clique with what is left of its weight, and that is taken off the others' weights.
pub(super) async fn cover_bound(graph: &DynamicGraph) -> Weight {
    let mut order: Vec<u32> = (0..graph.order() as u32).collect();
    let mut left: Vec<Weight> = order.iter().map(|&vertex| graph.weight(vertex)).collect();
    order.sort_by_key(|&vertex| graph.neighbors(vertex).len());
    let (mut bound, mut candidates, mut clique) = (0, Vec::new(), Vec::new());
    for vertex in order {
        while left[vertex as usize] > 0 {
            candidates.clear();
            candidates.extend(graph.neighbors(vertex).iter().filter(|&&other| left[other as usize] > 0));
            clique.clear();
            let mut work = 50 + 2 * graph.neighbors(vertex).len();
            while let Some(&next) = candidates.iter().max_by_key(|&&other| left[other as usize]) {
                work += 2 * (candidates.len() + graph.neighbors(next).len());
                keep_common(&mut candidates, graph.neighbors(next));
                clique.push(next);
            }
            let heaviest = clique.first().map_or(Weight::MAX, |&first| left[first as usize]);
            let price = left[vertex as usize].min(heaviest);
            clique.iter().chain([&vertex]).for_each(|&member| left[member as usize] -= price);
            bound += price;
            graph.meter.spend(work).await;
        }
    }
    bound
}

/// Both ascend.
pub(super) fn keep_common(kept: &mut Vec<u32>, others: &[u32]) {
    let mut rest = others;
    kept.retain(|vertex| {
        rest = &rest[rest.iter().position(|other| other >= vertex).unwrap_or(rest.len())..];
        rest.first() == Some(vertex)
    });
}
