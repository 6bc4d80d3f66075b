//! The input of maximum diversity.

use std::sync::Arc;

use super::{DistanceMatrix, Labels, ReadAs, mix};
use crate::{Error, Label, Value};

/// A distance between each two elements, and how many elements to choose. The elements are numbered
/// from 0, and each has a [`Label`]. Cloning is cheap.
///
/// ```
/// use chromaclique::{Distances, Metric, Options, Solution};
///
/// let points = [[0.0, 0.0], [1.0, 1.0], [3.0, 4.0]];
/// let distances = Distances::from_points(&points, Metric::Euclidean)?.choosing(2)?;
/// let outcome = chromaclique::diversity(&distances, &Options::default())?;
/// assert_eq!((outcome.solution, outcome.value), (Solution::Vertices(vec![0, 2]), 5.into()));
/// # Ok::<(), chromaclique::Error>(())
/// ```
#[derive(Clone)]
pub struct Distances {
    /// In units of the last decimal.
    pub(crate) matrix: Arc<DistanceMatrix>,
    pub(crate) decimals: u32,
    pub(crate) labels: Arc<Labels>,
    pub(crate) size: Option<usize>,
    pub(crate) warnings: Vec<String>,
    pub(crate) read_as: Box<ReadAs>,
}

impl Distances {
    /// Sets how many elements to choose. Of the files, only MDPLIB's say so themselves.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if there are fewer elements.
    pub fn choosing(self, size: usize) -> Result<Self, Error> {
        if size > self.element_count() {
            return Err(Error::Usage(format!("cannot choose {size} of {} elements", self.element_count())));
        }
        Ok(Self { size: Some(size), ..self })
    }

    /// The number of elements.
    pub fn element_count(&self) -> usize {
        self.matrix.order
    }

    /// How many elements are to be chosen, if that has been set.
    pub fn size(&self) -> Option<usize> {
        self.size
    }

    /// The distance between two elements.
    ///
    /// # Panics
    ///
    /// If either is out of range.
    pub fn distance(&self, a: usize, b: usize) -> Value {
        assert!(a.max(b) < self.element_count(), "element {} is out of range", a.max(b));
        Value::new(self.matrix.get(a, b).into(), self.decimals)
    }

    /// What the input calls an element.
    ///
    /// # Panics
    ///
    /// If the element is out of range.
    pub fn label(&self, element: usize) -> Label {
        self.labels.get(element)
    }

    /// What was repaired or ignored in the input.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// A hash of the distances, which tells which input a stored result belongs to.
    pub fn fingerprint(&self) -> u64 {
        // Stored results hold this value, so the formula must never change.
        let order = self.element_count();
        let distances = (0..order).flat_map(|a| (0..a).map(move |b| self.matrix.get(a, b) as u64));
        let hash = distances.fold(mix(mix(2, order as u64), self.decimals.into()), mix);
        hash ^ hash >> 32
    }
}

impl std::fmt::Debug for Distances {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Distances").field("elements", &self.element_count()).field("size", &self.size).finish()
    }
}
