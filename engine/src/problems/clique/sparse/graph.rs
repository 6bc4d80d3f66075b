//! A weighted graph that loses and gains vertices, can take its changes back, and lifts a set of what is left to one
//! of the graph that it started as.

use crate::util::Meter;

pub(super) type Weight = i64;

/// What a set of the smaller graph means for a vertex that is gone.
#[derive(Clone, Copy)]
enum Rule {
    /// The second vertex is chosen if the first is.
    With(u32, u32),
    /// The vertex is chosen unless one of so many from this one on is.
    Unless { vertex: u32, first: u32, count: u32 },
}

enum Change {
    Removed(u32, Weight),
    Added,
    Weighed(u32, Weight),
}

/// A state that the graph can go back to.
pub(super) struct Mark {
    rules: usize,
    offset: Weight,
    pub size: usize,
}

#[derive(Clone, Default)]
struct Vertex {
    /// Ascending. One that is gone keeps them while that may be taken back.
    neighbors: Vec<u32>,
    /// 0 once it is gone.
    weight: Weight,
}

pub(super) struct DynamicGraph {
    vertices: Vec<Vertex>,
    first_order: usize,
    size: usize,
    /// What lifting adds to a set's weight.
    pub offset: Weight,
    rules: Vec<Rule>,
    /// Since the mark, while there is one.
    trail: Option<Vec<Change>>,
    /// The vertices whose neighborhood has changed, some of them several times.
    pub touched: Vec<u32>,
    pub meter: Meter,
}

impl DynamicGraph {
    pub fn new(meter: Meter) -> Self {
        let (vertices, rules, touched) = Default::default();
        Self { vertices, first_order: 0, size: 0, offset: 0, rules, trail: None, touched, meter }
    }

    /// Adds the next of the vertices that it starts with. Their weights are positive, and their neighbors ascend.
    pub fn push(&mut self, weight: Weight, neighbors: Vec<u32>) {
        self.meter.charge(40 + 2 * neighbors.len());
        self.vertices.push(Vertex { neighbors, weight });
        (self.first_order, self.size) = (self.first_order + 1, self.size + 1);
    }

    /// The vertices that there have been.
    pub fn order(&self) -> usize {
        self.vertices.len()
    }

    /// Those that are left.
    pub fn size(&self) -> usize {
        self.size
    }

    #[inline]
    pub fn weight(&self, vertex: u32) -> Weight {
        self.vertices[vertex as usize].weight
    }

    #[inline]
    pub fn has(&self, vertex: u32) -> bool {
        self.vertices.get(vertex as usize).is_some_and(|vertex| vertex.weight > 0)
    }

    #[inline]
    pub fn neighbors(&self, vertex: u32) -> &[u32] {
        &self.vertices[vertex as usize].neighbors
    }

    pub fn remove(&mut self, vertex: u32) {
        debug_assert!(self.has(vertex));
        let Vertex { neighbors, weight } = std::mem::take(&mut self.vertices[vertex as usize]);
        let mut work = 30;
        for &neighbor in &neighbors {
            let list = &mut self.vertices[neighbor as usize].neighbors;
            list.remove(list.partition_point(|&other| other < vertex));
            work += 25 + list.len() / 16;
        }
        self.touched.extend_from_slice(&neighbors);
        self.meter.charge(work);
        self.size -= 1;
        if let Some(trail) = &mut self.trail {
            trail.push(Change::Removed(vertex, weight));
            self.vertices[vertex as usize].neighbors = neighbors;
        }
    }

    /// Removes a vertex and its neighbors.
    pub fn remove_around(&mut self, vertex: u32) {
        while let Some(&neighbor) = self.neighbors(vertex).last() {
            self.remove(neighbor);
        }
        self.remove(vertex);
    }

    /// Puts the vertex in every set.
    pub fn take(&mut self, vertex: u32) {
        self.take_unless(vertex, 0);
    }

    /// Puts it in every set that has none of the next `count` vertices to be added, and removes it and its neighbors.
    pub fn take_unless(&mut self, vertex: u32, count: usize) {
        self.offset += self.weight(vertex);
        self.rules.push(Rule::Unless { vertex, first: self.order() as u32, count: count as u32 });
        self.remove_around(vertex);
    }

    /// Adds a vertex that stands for `members`, which are gone. Its neighbors ascend.
    pub fn add(&mut self, weight: Weight, neighbors: Vec<u32>, members: impl Iterator<Item = u32>) {
        let vertex = self.order() as u32;
        neighbors.iter().for_each(|&neighbor| self.vertices[neighbor as usize].neighbors.push(vertex));
        self.meter.charge(60 + 12 * neighbors.len());
        self.rules.extend(members.map(|member| Rule::With(vertex, member)));
        self.vertices.push(Vertex { neighbors, weight });
        self.trail.iter_mut().for_each(|trail| trail.push(Change::Added));
        self.touched.push(vertex);
        self.size += 1;
    }

    /// Has a vertex stand for its twin too, which has the same neighbors.
    pub fn absorb(&mut self, vertex: u32, twin: u32) {
        let before = self.weight(vertex);
        self.trail.iter_mut().for_each(|trail| trail.push(Change::Weighed(vertex, before)));
        self.vertices[vertex as usize].weight += self.weight(twin);
        self.rules.push(Rule::With(vertex, twin));
        self.touched.push(vertex);
        self.remove(twin);
    }

    /// There is at most one mark at a time.
    pub fn mark(&mut self) -> Mark {
        self.trail = Some(Vec::new());
        Mark { rules: self.rules.len(), offset: self.offset, size: self.size }
    }

    /// Keeps the changes since the mark, and returns the vertices that they have added or been next to.
    pub fn keep(&mut self, _: Mark) -> Vec<u32> {
        let mut near = Vec::new();
        for change in self.trail.take().into_iter().flatten() {
            if let Change::Removed(vertex, _) = change {
                near.extend(std::mem::take(&mut self.vertices[vertex as usize].neighbors));
            }
        }
        near.retain(|&vertex| self.has(vertex));
        near
    }

    pub fn go_back(&mut self, mark: Mark) {
        for change in self.trail.take().into_iter().flatten().rev() {
            match change {
                Change::Weighed(vertex, weight) => self.vertices[vertex as usize].weight = weight,
                Change::Added => {
                    let neighbors = self.vertices.pop().expect("it was added").neighbors;
                    neighbors.iter().for_each(|&neighbor| _ = self.vertices[neighbor as usize].neighbors.pop());
                    self.meter.charge(30 + 4 * neighbors.len());
                }
                Change::Removed(vertex, weight) => {
                    let neighbors = std::mem::take(&mut self.vertices[vertex as usize].neighbors);
                    for &neighbor in &neighbors {
                        let list = &mut self.vertices[neighbor as usize].neighbors;
                        list.insert(list.partition_point(|&other| other < vertex), vertex);
                    }
                    self.meter.charge(10 + 20 * neighbors.len());
                    self.vertices[vertex as usize] = Vertex { neighbors, weight };
                }
            }
        }
        self.rules.truncate(mark.rules);
        self.touched.clear();
        (self.offset, self.size) = (mark.offset, mark.size);
    }

    /// The set of the first graph, ascending, for one of what is left. It weighs `offset` more.
    pub async fn lift(&self, set: &[u32]) -> Vec<u32> {
        let mut chosen = vec![false; self.order()];
        set.iter().for_each(|&vertex| chosen[vertex as usize] = true);
        for rules in self.rules.rchunks(1 << 12) {
            for &rule in rules.iter().rev() {
                match rule {
                    Rule::With(vertex, other) => chosen[other as usize] |= chosen[vertex as usize],
                    Rule::Unless { vertex, first, count } => {
                        chosen[vertex as usize] = !chosen[first as usize..][..count as usize].contains(&true)
                    }
                }
            }
            self.meter.spend(6 * rules.len()).await;
        }
        self.meter.charge(2 * self.first_order);
        (0..self.first_order as u32).filter(|&vertex| chosen[vertex as usize]).collect()
    }

    /// Takes each of these vertices that fits.
    pub async fn greedy_set(&self, mut vertices: Vec<u32>) -> Vec<u32> {
        let mut is_barred = vec![false; self.order()];
        self.meter.spend(60 * vertices.len()).await;
        vertices.retain(|&vertex| {
            let joins = !std::mem::replace(&mut is_barred[vertex as usize], true);
            self.neighbors(vertex).iter().filter(|_| joins).for_each(|&other| is_barred[other as usize] = true);
            joins
        });
        vertices
    }

    /// The connected components of what is left, each ascending, and the smallest first.
    pub async fn components(&self) -> Vec<Vec<u32>> {
        let (mut is_seen, mut components) = (vec![false; self.order()], Vec::new());
        self.meter.charge(2 * self.order());
        for start in (0..self.order() as u32).filter(|&vertex| self.has(vertex)) {
            if std::mem::replace(&mut is_seen[start as usize], true) {
                continue;
            }
            let (mut component, mut done) = (vec![start], 0);
            while let Some(neighbors) = component.get(done).map(|&vertex| self.neighbors(vertex)) {
                component
                    .extend(neighbors.iter().filter(|&&other| !std::mem::replace(&mut is_seen[other as usize], true)));
                self.meter.spend(40 + 2 * neighbors.len()).await;
                done += 1;
            }
            component.sort_unstable();
            components.push(component);
        }
        components.sort_by_key(Vec::len);
        components
    }

    /// The graph of some vertices, which ascend, numbered by their places. `places` is scratch space.
    pub async fn induced(&self, vertices: &[u32], places: &mut Vec<u32>) -> Self {
        places.resize(places.len().max(self.order()), 0);
        Self::among(vertices, |vertex| (self.weight(vertex), self.neighbors(vertex)), places, self.meter.clone()).await
    }

    /// The same for any vertices of a graph that gives each one's weight and neighbors. `places` has an entry for each.
    pub async fn among<'a>(
        vertices: &[u32],
        describe: impl Fn(u32) -> (Weight, &'a [u32]),
        places: &mut [u32],
        meter: Meter,
    ) -> Self {
        vertices.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
        let (mut part, is_ascending) = (Self::new(meter), vertices.is_sorted());
        for (weight, around) in vertices.iter().copied().map(describe) {
            let place =
                |&other: &u32| Some(places[other as usize]).filter(|&at| vertices.get(at as usize) == Some(&other));
            let mut neighbors = Vec::with_capacity(around.len());
            neighbors.extend(around.iter().filter_map(place));
            if !is_ascending {
                neighbors.sort_unstable();
                part.meter.charge(40 + 6 * around.len());
            }
            part.push(weight, neighbors);
            part.meter.pause().await;
        }
        part
    }
}
