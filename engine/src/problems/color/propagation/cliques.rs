//! The cliques that need every color that their vertices may have, such as the rows of a Sudoku.

use crate::contract::Interrupt;
use crate::graph::{Adjacency, Lists};
use crate::problems::color::ColorLists;

/// The work that may go into cliques that turn out too small, about 3 ms, and how many times its own work a full one
/// earns on top. Chosen, not tuned.
const CREDIT: i64 = 3_000_000;
const EARNINGS: i64 = 50;

/// A clique among the candidates, by taking again and again the one that is joined to most of the others.
pub fn grow_clique(mut candidates: Vec<u32>, joined: impl Fn(u32, u32) -> bool) -> Vec<u32> {
    let among =
        |vertex: u32, others: &[u32]| others.iter().filter(|&&other| other != vertex && joined(vertex, other)).count();
    let mut degrees: Vec<usize> = candidates.iter().map(|&vertex| among(vertex, &candidates)).collect();
    let (mut clique, mut dropped) = (Vec::new(), Vec::new());
    while let Some(place) = (0..candidates.len()).max_by_key(|&place| degrees[place]) {
        let next = candidates.swap_remove(place);
        degrees.swap_remove(place);
        clique.push(next);
        dropped.clear();
        for place in (0..candidates.len()).rev() {
            if !joined(next, candidates[place]) {
                dropped.push(candidates.swap_remove(place));
                degrees.swap_remove(place);
            }
        }
        degrees.iter_mut().zip(&candidates).for_each(|(degree, &vertex)| *degree -= 1 + among(vertex, &dropped));
    }
    clique
}

/// Cliques with at least as many vertices as their lists have colors. It grows one from each edge that none has yet,
/// and returns its work too.
pub fn full_cliques(graph: &Adjacency, lists: &ColorLists, interrupt: Interrupt<'_>) -> (Lists, usize) {
    let mut total = 0;
    let (mut cliques, mut cliques_of): (Vec<Vec<u32>>, _) = (Vec::new(), vec![Vec::<usize>::new(); graph.order()]);
    let (mut credit, mut interrupt, mut covered_at) = (CREDIT, interrupt.paced(), vec![u32::MAX; graph.order()]);
    'vertices: for vertex in graph.by_degree().into_iter().rev() {
        let neighbors = graph.lists().of(vertex as usize);
        let known = cliques_of[vertex as usize].iter().flat_map(|&clique| &cliques[clique]);
        known.for_each(|&member| covered_at[member as usize] = vertex);
        for &other in neighbors {
            if covered_at[other as usize] == vertex {
                continue;
            }
            let common: Vec<u32> =
                neighbors.iter().copied().filter(|&third| graph.has_edge(other as usize, third as usize)).collect();
            let may_be_full = common.len() + 2 >= lists.count(vertex as usize).max(lists.count(other as usize));
            let work = 2 * neighbors.len() + if may_be_full { 3 * common.len().pow(2) } else { 0 };
            (credit, total) = (credit - work as i64, total + work);
            if credit < 0 || interrupt.is_due_before(work) {
                break 'vertices;
            }
            if !may_be_full {
                continue;
            }
            let mut clique = grow_clique(common, |a, b| graph.has_edge(a as usize, b as usize));
            clique.extend([vertex, other]);
            if clique.len() >= lists.union(&clique).count() {
                credit += EARNINGS * work as i64;
                for &member in &clique {
                    covered_at[member as usize] = vertex;
                    cliques_of[member as usize].push(cliques.len());
                }
                cliques.push(clique);
            }
        }
    }
    cliques.iter_mut().for_each(|clique| clique.sort_unstable());
    (Lists::from_rows(cliques.len(), |clique, members| members.extend(&cliques[clique])), total)
}
