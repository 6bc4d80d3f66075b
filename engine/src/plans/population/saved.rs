//! A population in a checkpoint.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::contract::{Elite, SavedState, Score};
use crate::graph::{InputVertex, Subgraph};

#[derive(Serialize, Deserialize)]
pub struct SavedPool {
    /// Colorings give the color of each of these. Sets have no such list, and hold the input's vertices.
    vertices: Option<Vec<InputVertex>>,
    /// The best valid solution, where that is not the run's own.
    best: Option<Vec<u32>>,
    members: Vec<Member>,
}

#[derive(Serialize, Deserialize)]
struct Member {
    solution: Vec<u32>,
    /// For a coloring that may have conflicts: its colors, and minus their number.
    size: usize,
    score: Score,
}

impl SavedPool {
    /// `colored` has the vertices of colorings, and is none for sets.
    pub fn save<'a>(
        name: &str,
        colored: Option<&Subgraph>,
        best: Option<&Elite>,
        members: impl IntoIterator<Item = &'a Elite>,
        saved: &mut SavedState,
    ) {
        let stored = |elite: &Elite| match colored {
            Some(_) => elite.solution.to_vec(),
            None => saved.to_input_set(&elite.solution).into_iter().map(|vertex| vertex.0).collect(),
        };
        let member = |elite| Member { solution: stored(elite), size: elite.size, score: elite.score };
        let vertices = colored.map(|colored| saved.to_input(colored.indices()));
        let pool = Self { vertices, best: best.map(stored), members: members.into_iter().map(member).collect() };
        saved.sections.insert(&format!("pools/{name}"), pool);
    }

    /// The best solution and the members, neither of them checked. A vertex that a stored coloring lacks, because the
    /// reductions had gone further, gets color 0.
    pub fn resume(
        name: &str,
        colored: Option<&Subgraph>,
        saved: &mut SavedState,
    ) -> Option<(Option<Vec<u32>>, Vec<Elite>)> {
        let pool: Self = saved.take(&format!("pools/{name}"))?;
        let place_of: HashMap<InputVertex, usize> = pool.vertices.into_iter().flatten().zip(0..).collect();
        let wanted = colored.map(|colored| saved.to_input(colored.indices()));
        let places: Option<Vec<_>> = wanted.map(|all| all.iter().map(|vertex| place_of.get(vertex).copied()).collect());
        let restored = |stored: Vec<u32>| match &places {
            Some(places) => {
                places.iter().map(|place| place.and_then(|at| stored.get(at).copied()).unwrap_or(0)).collect()
            }
            None => saved.to_reduced_set(&stored.into_iter().map(InputVertex).collect::<Vec<_>>()),
        };
        let elite = |member: Member| Elite::new(restored(member.solution), member.score, member.size);
        Some((pool.best.map(restored), pool.members.into_iter().map(elite).collect()))
    }
}
