//! Seeded random graphs.

use rand::seq::SliceRandom;
use rand::{Rng, RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Adjacency, Builder};
use crate::simd::{BitMatrix, bits};

/// From this density on, drawing whole words of the matrix is quicker than skipping from edge to edge. Chosen,
/// not measured. A seed gives another graph if it changes.
const DENSE: f64 = 0.02;

pub struct Generator {
    order: usize,
    random: ChaCha8Rng,
}

impl Generator {
    pub fn new(order: usize, seed: u64) -> Self {
        Self { order, random: ChaCha8Rng::seed_from_u64(seed) }
    }

    fn builder(&self, expected_edges: f64) -> Result<Builder, String> {
        Builder::promised(self.order, expected_edges)
    }

    fn pairs(&self) -> f64 {
        self.order as f64 * self.order.saturating_sub(1) as f64 / 2.0
    }

    fn shuffled(&mut self) -> Vec<usize> {
        let mut vertices: Vec<usize> = (0..self.order).collect();
        vertices.shuffle(&mut self.random);
        vertices
    }

    /// Draws each pair with this probability, by skipping ahead (Batagelj and Brandes 2005).
    fn for_random_pairs(&mut self, density: f64, mut visit: impl FnMut(usize, usize)) {
        let (mut high, mut low) = (1, 0_usize);
        while density > 0.0 && high < self.order {
            low = low.saturating_add((libm::log(1.0 - self.random.random::<f64>()) / libm::log1p(-density)) as usize);
            while high < self.order && low >= high {
                (low, high) = (low - high, high + 1);
            }
            if high < self.order {
                visit(low, high);
                low += 1;
            }
        }
    }

    /// G(n, p): each pair is an edge with probability `density`.
    pub fn random(&mut self, density: f64) -> Result<Adjacency, String> {
        let edges = density * (self.order as f64).powi(2) / 2.0;
        if density < DENSE || !Adjacency::suits_matrix(self.order, edges) {
            return self.planted_clique(density, 0).map(|(graph, _)| graph);
        }
        Builder::promised(self.order, edges)?;
        // Each binary digit of the density, from the lowest up, joins a random word by `or` or by `and`.
        let digits = (density * f64::from(1 << 24)).round() as u32;
        let mut matrix = BitMatrix::new(self.order);
        for vertex in 0..self.order {
            let row = &mut bits::words_mut(matrix.row_mut(vertex))[..=vertex / 64];
            for word in row.iter_mut() {
                let join = |word: u64, digit| {
                    if digits >> digit & 1 == 1 { word | self.random.next_u64() } else { word & self.random.next_u64() }
                };
                *word = if digits >> 24 == 1 { u64::MAX } else { (digits.trailing_zeros()..24).fold(0, join) };
            }
            row[vertex / 64] &= (1 << (vertex % 64)) - 1;
        }
        matrix.mirror();
        Ok(Adjacency::from_matrix(matrix))
    }

    /// A random graph in which `size` random vertices are all joined, and those vertices.
    pub fn planted_clique(&mut self, density: f64, size: usize) -> Result<(Adjacency, Vec<usize>), String> {
        if size > self.order {
            return Err(format!("a clique of {size} does not fit {} vertices", self.order));
        }
        let mut builder = self.builder(density * self.pairs() + size as f64 * size as f64 / 2.0)?;
        self.for_random_pairs(density, |a, b| builder.join(a, b));
        let mut clique = self.shuffled();
        clique.truncate(size);
        clique.sort_unstable();
        (0..size).for_each(|high| (0..high).for_each(|low| builder.join(clique[low], clique[high])));
        Ok((builder.finish(), clique))
    }

    /// A random graph without the edges inside `colors` random classes of equal size, and those classes.
    pub fn planted_coloring(&mut self, density: f64, colors: usize) -> Result<(Adjacency, Vec<Vec<usize>>), String> {
        if !(1..=self.order).contains(&colors) {
            return Err(format!("the number of colors must be from 1 to the {} vertices", self.order));
        }
        let mut builder = self.builder(density * self.pairs())?;
        let coloring: Vec<usize> = self.shuffled().into_iter().map(|rank| rank % colors).collect();
        self.for_random_pairs(density, |a, b| {
            if coloring[a] != coloring[b] {
                builder.join(a, b);
            }
        });
        let mut classes = vec![Vec::new(); colors];
        coloring.iter().enumerate().for_each(|(vertex, &color)| classes[color].push(vertex));
        Ok((builder.finish(), classes))
    }

    /// Random points in the unit square, joined if they are at most `radius` apart.
    pub fn geometric(&mut self, radius: f64) -> Result<Adjacency, String> {
        let mut builder = self.builder((std::f64::consts::PI * radius * radius).min(1.0) * self.pairs())?;
        // In strips as wide as the radius, sorted by height, a point's neighbors lie in two short runs.
        let mut point = |vertex| {
            let (x, y) = (self.random.random::<f64>(), self.random.random::<f64>());
            ((x / radius.max(1e-9)) as u64, y, x, vertex)
        };
        let mut points: Vec<(u64, f64, f64, usize)> = (0..builder.order()).map(&mut point).collect();
        points.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for (place, &(strip, y, x, vertex)) in points.iter().enumerate() {
            let next_strip = points.partition_point(|other| (other.0, other.1) < (strip + 1, y - radius));
            for (start, strip) in [(place + 1, strip), (next_strip, strip + 1)] {
                let run = points[start..].iter().take_while(|other| other.0 == strip && other.1 <= y + radius);
                let near = run.filter(|other| (other.1 - y).powi(2) + (other.2 - x).powi(2) <= radius * radius);
                near.for_each(|other| builder.join(vertex, other.3));
            }
        }
        Ok(builder.finish())
    }

    /// Chung and Lu's model: both ends of each edge are drawn with weights under which the share of the
    /// vertices of degree d falls as d to the power of minus `exponent`. Repeats and loops are dropped.
    pub fn power_law(&mut self, mean_degree: f64, exponent: f64) -> Result<Adjacency, String> {
        let edges = (mean_degree * self.order as f64 / 2.0).min(self.pairs());
        let mut builder = self.builder(edges)?;
        let (by_weight, power) = (self.shuffled(), (exponent - 1.0) / (exponent - 2.0));
        let mut end = || by_weight[(libm::pow(self.random.random(), power) * by_weight.len() as f64) as usize];
        (0..edges as u64).for_each(|_| builder.join(end(), end()));
        Ok(builder.finish())
    }
}
