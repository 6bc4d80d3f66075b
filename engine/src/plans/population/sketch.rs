//! A short summary of a coloring, from which its distance to another is estimated in a few nanoseconds.
//!
//! The partition distance takes a pass over both colorings and a matching of their classes, which the coordinator
//! could not afford for every child and member. So the worker that makes a child does that pass, once: for each vertex it
//! notes the previous vertex of the same class. That does not depend on what the colors are called. If a part s of the
//! vertices keep their class, a part s² / (2 - s) of the notes stay the same: the vertex must stay, and the previous
//! one among its old and new class together must belong to both.

use serde::{Deserialize, Serialize};

use crate::graph::coloring;

/// The most vertices that have a note. With so many, the standard error of a distance is about 0.01.
const LONGEST: usize = 1024;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Sketch(#[serde(with = "serde_bytes")] Vec<u8>);

impl Sketch {
    pub fn of(coloring: &[u32]) -> Self {
        // A note is the low byte of a vertex. The first of a class follows its last.
        let mut latest = vec![0; coloring::count(coloring)];
        coloring.iter().enumerate().for_each(|(vertex, &color)| latest[color as usize] = vertex as u8);
        let note = |(vertex, &color): (usize, &u32)| std::mem::replace(&mut latest[color as usize], vertex as u8);
        Self(coloring.iter().enumerate().map(note).step_by(coloring.len().div_ceil(LONGEST).max(1)).collect())
    }

    /// About the part of the vertices that have another class, from 0 to 1. It is less than that where the changes
    /// gather in a few classes.
    pub fn distance(&self, other: &Self) -> f64 {
        let equal: u16 = self.0.iter().zip(&other.0).map(|(a, b)| u16::from(a == b)).fold(0, u16::wrapping_add);
        let part = f64::from(equal) / self.0.len().max(1) as f64;
        1.0 - ((part * (part + 8.0)).sqrt() - part) / 2.0
    }
}
