//! The open subtrees in a checkpoint. Every solution that beats the best one is in one of them, unless there is no list.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::Subtree;
use crate::contract::{SavedState, Score};
use crate::graph::{Color, Id, InputVertex};

pub const SECTION: &str = "subtrees";

/// A [`Subtree`] in the input's vertices and units.
#[derive(Serialize, Deserialize)]
struct SavedSubtree {
    chosen: Vec<InputVertex>,
    #[serde(default)]
    colors: Vec<Color>,
    candidates: Vec<InputVertex>,
    pivots: Vec<InputVertex>,
    ceiling: i128,
}

impl SavedSubtree {
    /// Whether a search could have left it.
    fn is_sound(&self, order: usize, is_coloring: bool) -> bool {
        let (mut seen, mut candidates) = (HashSet::new(), self.candidates.iter());
        self.chosen.iter().chain(&self.candidates).all(|&vertex| vertex.index() < order && seen.insert(vertex))
            && self.pivots.iter().all(|pivot| candidates.any(|candidate| candidate == pivot))
            && self.colors.len() == if is_coloring { self.chosen.len() } else { 0 }
            && self.colors.iter().all(|color| color.index() < order)
    }

    /// None if it needs a vertex that the reductions have removed, and so holds no better solution.
    fn restore(self, saved: &SavedState) -> Option<Subtree> {
        let kept =
            self.colors.iter().zip(&self.chosen).filter(|&(_, &vertex)| saved.translation.vertex(vertex).is_some());
        let [chosen, candidates, pivots] =
            [&self.chosen, &self.candidates, &self.pivots].map(|all| saved.to_reduced(all));
        let has_members = !self.colors.is_empty() || chosen.len() == self.chosen.len();
        let (colors, ceiling) =
            (kept.map(|(color, _)| color.0).collect(), saved.translation.score_of_units(self.ceiling));
        (has_members && pivots.is_empty() == self.pivots.is_empty()).then_some(Subtree {
            chosen,
            colors,
            candidates,
            pivots,
            ceiling,
        })
    }
}

pub(super) fn save<'a>(subtrees: impl Iterator<Item = &'a Subtree>, bound: Score, saved: &mut SavedState) {
    let stored = subtrees.map(|subtree| SavedSubtree {
        chosen: saved.to_input(&subtree.chosen),
        colors: subtree.colors.iter().copied().map(Color).collect(),
        candidates: saved.to_input(&subtree.candidates),
        pivots: saved.to_input(&subtree.pivots),
        ceiling: saved.translation.units(subtree.ceiling.min(bound)),
    });
    let stored: Vec<_> = stored.collect();
    saved.sections.insert(SECTION, stored);
}

pub(super) fn resume(is_coloring: bool, saved: &mut SavedState) -> Option<Vec<Subtree>> {
    let stored: Vec<SavedSubtree> = saved.take(SECTION)?;
    if !stored.iter().all(|subtree| subtree.is_sound(saved.translation.input_order(), is_coloring)) {
        saved.damage = Some("a subtree is not one of this input".into());
        return None;
    }
    Some(stored.into_iter().filter_map(|subtree| subtree.restore(saved)).collect())
}
