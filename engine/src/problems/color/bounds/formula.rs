//! The clauses that say that some vertices can be colored. A variable says that a vertex may keep a color: each vertex has
//! one at least, and the ends of an edge share none.
//!
//! Colors that are alike can be numbered in the order of their first use. So each of the first vertices may have a color only
//! if an earlier one has the color before it. If a clique comes first, that fixes its colors.

use std::sync::Arc;

use crate::graph::Adjacency;
use crate::problems::color::ColorLists;

/// So many vertices more than there are colors keep the order of first use. Later ones would only add long clauses.
const ORDERED: usize = 16;
const ABSENT: u32 = u32::MAX;

/// The colors that a formula is about.
#[derive(Clone)]
pub struct Palette {
    /// For each color, the last one before it that is alike.
    earlier: Vec<Option<usize>>,
    lists: Option<Arc<ColorLists>>,
}

impl Palette {
    pub fn plain(colors: usize) -> Self {
        Self { earlier: (0..colors).map(|color| color.checked_sub(1)).collect(), lists: None }
    }

    /// Colors of one kind are on the same lists.
    pub fn with_lists(lists: Arc<ColorLists>, kinds: &[u32]) -> Self {
        let earlier = |color: usize| kinds[..color].iter().rposition(|&kind| kind == kinds[color]);
        Self { earlier: (0..kinds.len()).map(earlier).collect(), lists: Some(lists) }
    }

    pub fn colors(&self) -> usize {
        self.earlier.len()
    }

    fn allows(&self, vertex: u32, color: usize) -> bool {
        self.lists.as_ref().is_none_or(|lists| lists.allows(vertex as usize, color))
    }
}

pub struct Formula {
    palette: Palette,
    pub vertices: Vec<u32>,
    places: Vec<u32>,
    pub clauses: usize,
}

impl Formula {
    pub fn new(order: usize, palette: Palette) -> Self {
        Self { palette, vertices: Vec::new(), places: vec![ABSENT; order], clauses: 0 }
    }

    pub fn variables(&self) -> usize {
        self.vertices.len() * self.palette.colors()
    }

    fn variable(&self, place: usize, color: usize) -> i32 {
        (place * self.palette.colors() + color + 1) as i32
    }

    /// Takes in one more vertex, and hands over the clauses that this adds.
    pub fn push(&mut self, graph: &Adjacency, vertex: u32, mut add: impl FnMut(&[i32])) {
        let (place, palette, mut clauses) = (self.vertices.len(), &self.palette, 0);
        let mut add = |clause: &[i32]| {
            clauses += 1;
            add(clause);
        };
        let colors = Vec::from_iter((0..palette.colors()).filter(|&color| palette.allows(vertex, color)));
        add(&Vec::from_iter(colors.iter().map(|&color| self.variable(place, color))));
        for &color in colors.iter().filter(|_| place < palette.colors() + ORDERED) {
            if let Some(before) = palette.earlier[color] {
                let users = (0..place).filter(|&earlier| palette.allows(self.vertices[earlier], before));
                let uses = users.map(|earlier| self.variable(earlier, before));
                add(&Vec::from_iter([-self.variable(place, color)].into_iter().chain(uses)));
            }
        }
        graph.for_neighbors(vertex as usize, |neighbor| {
            let other = self.places[neighbor];
            for &color in colors.iter().filter(|&&color| other != ABSENT && palette.allows(neighbor as u32, color)) {
                add(&[-self.variable(other as usize, color), -self.variable(place, color)]);
            }
        });
        self.clauses += clauses;
        self.places[vertex as usize] = place as u32;
        self.vertices.push(vertex);
    }

    /// The coloring that satisfying values stand for. It must have all the vertices.
    pub fn coloring(&self, mut is_true: impl FnMut(i32) -> bool) -> Vec<u32> {
        let color_of = |(&place, vertex): (&u32, u32)| {
            let mut colors = (0..self.palette.colors()).filter(|&color| self.palette.allows(vertex, color));
            colors.find(|&color| is_true(self.variable(place as usize, color))).expect("a clause says so") as u32
        };
        self.places.iter().zip(0..).map(color_of).collect()
    }
}
