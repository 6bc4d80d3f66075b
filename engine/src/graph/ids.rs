//! Numbers that are easy to confuse, each with a type of its own.
//!
//! A vertex is numbered up to three times: in the user's input, in the reduced graph that the team searches, and in
//! the subgraph of one task. A search sees one graph only, and indexes its arrays with plain integers. Wherever two
//! numberings meet, these types say which is which, and a [`VertexMap`] is the way from one to the other.

use std::marker::PhantomData;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub u32);

        impl Id for $name {
            #[inline(always)]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline(always)]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

pub trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

ids! {
    /// A vertex of the user's input. Checkpoints hold these, since another run may reduce the graph differently.
    InputVertex;
    /// A vertex of the reduced graph, which the team searches.
    Vertex;
    /// A vertex of a task's subgraph.
    LocalVertex;
}

/// The vertices of a graph that is a part of another: for each `Inner` one, the `Outer` one that it stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VertexMap<Inner, Outer> {
    outer: Arc<[u32]>,
    numberings: PhantomData<(Inner, Outer)>,
}

/// A task's part of the reduced graph.
pub type Subgraph = VertexMap<LocalVertex, Vertex>;
/// The input's vertices that the reductions have kept.
pub type Kept = VertexMap<Vertex, InputVertex>;

impl<Inner: Id, Outer: Id> VertexMap<Inner, Outer> {
    /// From plain numbers of the outer graph, as its adjacency and its bit sets yield them.
    pub fn of(outer: impl IntoIterator<Item = u32>) -> Self {
        Self { outer: outer.into_iter().collect(), numberings: PhantomData }
    }

    /// Every vertex stands for itself.
    pub fn identity(order: usize) -> Self {
        Self::of(0..order as u32)
    }

    pub fn len(&self) -> usize {
        self.outer.len()
    }

    #[inline(always)]
    pub fn outer(&self, vertex: Inner) -> Outer {
        Outer::new(self.outer[vertex.index()] as usize)
    }

    /// The outer vertices, in the order of the inner ones.
    pub fn iter(&self) -> impl Iterator<Item = Outer> {
        self.outer.iter().map(|&vertex| Outer::new(vertex as usize))
    }

    /// The same as plain numbers, for [`Adjacency::induced`](super::Adjacency::induced).
    pub fn indices(&self) -> &[u32] {
        &self.outer
    }

    /// For each of the outer graph's `order` vertices, the inner one that stands for it.
    pub fn inverse(&self, order: usize) -> Vec<Option<Inner>> {
        let mut inner = vec![None; order];
        self.iter().enumerate().for_each(|(place, vertex)| inner[vertex.index()] = Some(Inner::new(place)));
        inner
    }
}
