//! Applies the [rules](super::neighborhood) until none does. Then it tries structions that make the graph larger, and
//! keeps one if the rules make it smaller than it was (the cyclic blow-up of Gellner and others 2021).

use std::collections::VecDeque;

use super::graph::DynamicGraph;
use super::neighborhood::Neighborhood;

/// The rules get this work after a trial struction, for each vertex that it may add and for eight more. Chosen, not tuned.
const TRIAL_WORK: u64 = 100_000;
/// The work that it is worth to remove one vertex. Chosen too.
const WORK_FOR_A_VERTEX: u64 = 300_000;

/// Vertices that wait for something, each at most once.
#[derive(Default)]
struct Queue {
    vertices: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    fn push(&mut self, vertex: u32) {
        if self.is_waiting.len() <= vertex as usize {
            self.is_waiting.resize(vertex as usize + 64, false);
        }
        if !std::mem::replace(&mut self.is_waiting[vertex as usize], true) {
            self.vertices.push_back(vertex);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        self.vertices.pop_front().inspect(|&vertex| self.is_waiting[vertex as usize] = false)
    }

    fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

/// It can be used for one graph after another.
#[derive(Default)]
pub(super) struct Reducer {
    neighborhood: Neighborhood,
    /// For the rules that make the graph smaller, and for structions that leave its size as it is.
    shrinking: Queue,
    level: Queue,
}

impl Reducer {
    pub async fn reduce_all(&mut self, graph: &mut DynamicGraph) {
        for vertex in 0..graph.order() as u32 {
            self.shrinking.push(vertex);
        }
        self.reduce(graph, u64::MAX).await;
    }

    /// Applies the rules to the vertices that have been touched, until the meter shows `deadline`.
    pub async fn reduce(&mut self, graph: &mut DynamicGraph, deadline: u64) {
        while graph.meter.work() < deadline {
            graph.meter.charge(3 * graph.touched.len());
            graph.touched.drain(..).for_each(|vertex| self.shrinking.push(vertex));
            match self.shrinking.pop() {
                Some(vertex) => self.examine(graph, vertex, false),
                None => match self.level.pop() {
                    Some(vertex) => self.examine(graph, vertex, true),
                    None => return,
                },
            }
            graph.meter.pause().await;
        }
        self.shrinking.clear();
        self.level.clear();
    }

    fn examine(&mut self, graph: &mut DynamicGraph, vertex: u32, may_stay_level: bool) {
        if !graph.has(vertex) || !self.neighborhood.load(graph, vertex) {
            return;
        }
        let removed = graph.neighbors(vertex).len() + 1;
        match self.neighborhood.plan(graph, removed) {
            Some(added) if added < removed || may_stay_level => self.neighborhood.apply(graph),
            planned => {
                if let Some(twin) = twin_of(graph, vertex) {
                    graph.absorb(vertex, twin);
                } else if planned.is_some() {
                    self.level.push(vertex);
                }
            }
        }
    }

    /// Tries every struction that adds up to `growth` more vertices than it removes, and again where one has succeeded.
    /// It takes this much work, and more for each vertex that it removes.
    pub async fn blow_up(&mut self, graph: &mut DynamicGraph, growth: usize, work: u64) {
        let (mut waiting, deadline, before) = (Queue::default(), graph.meter.work() + work, graph.size());
        (0..graph.order() as u32).filter(|&vertex| graph.has(vertex)).for_each(|vertex| waiting.push(vertex));
        graph.meter.charge(2 * graph.order());
        while graph.meter.work() < deadline + WORK_FOR_A_VERTEX * (before - graph.size()) as u64
            && let Some(vertex) = waiting.pop()
        {
            if !graph.has(vertex) {
                continue;
            }
            let (mark, order) = (graph.mark(), graph.order() as u32);
            if self.neighborhood.load(graph, vertex)
                && self.neighborhood.plan(graph, graph.neighbors(vertex).len() + 1 + growth).is_some()
            {
                self.neighborhood.apply(graph);
            }
            self.reduce(graph, graph.meter.work() + TRIAL_WORK * (8 + growth as u64)).await;
            if graph.size() < mark.size {
                let changed = graph.keep(mark).into_iter().chain(order..graph.order() as u32);
                changed.for_each(|vertex| waiting.push(vertex));
            } else {
                graph.go_back(mark);
            }
            graph.meter.pause().await;
        }
    }
}

/// Another vertex with the same neighbors, of which there is one at least.
fn twin_of(graph: &DynamicGraph, vertex: u32) -> Option<u32> {
    let own = graph.neighbors(vertex);
    let others = own.iter().map(|&neighbor| graph.neighbors(neighbor)).min_by_key(|others| others.len())?;
    graph.meter.charge(2 * own.len() + 3 * others.len());
    others.iter().copied().find(|&other| other != vertex && graph.neighbors(other) == own)
}
