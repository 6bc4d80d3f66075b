//! Distances between points.

use std::borrow::Cow;

use super::distance_builder::{DistanceBuilder, from_rows};
use super::{Distances, Labels};
use crate::Error;

/// The digits that are kept of the largest distance. They fit 32 bits.
const DIGITS: f64 = 9.0;
/// Smaller distances are rounding error.
const MOST_DECIMALS: f64 = 300.0;

/// Up to this many coordinates, measuring a distance again is quicker than keeping it. Chosen, not measured.
const FEW_COORDINATES: usize = 8;

/// How far apart two points are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Metric {
    /// The length of the straight line
    #[default]
    Euclidean,
    /// The sum of the coordinates' differences
    Manhattan,
    /// One minus the cosine of the angle at the origin
    Cosine,
}

impl Distances {
    /// The distances between points, rounded to the ninth digit of the largest. The points are labelled with
    /// their numbers.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if there are too many points, their dimensions differ, or a distance is not defined or
    /// beyond 2^63.
    pub fn from_points(points: &[impl AsRef<[f64]>], metric: Metric) -> Result<Self, Error> {
        metric.measure(points, Labels::Counted { first: 0, count: points.len() }).map_err(Error::Usage)
    }
}

impl Metric {
    /// Why a point cannot be measured.
    pub(crate) fn refusal(self, point: &[f64]) -> Option<&'static str> {
        if !point.iter().all(|coordinate| coordinate.is_finite()) {
            return Some("has a coordinate that is not a finite number");
        }
        (self == Self::Cosine && point.iter().all(|&coordinate| coordinate == 0.0))
            .then_some("is the origin, which has no cosine distance")
    }

    pub(crate) fn measure(self, points: &[impl AsRef<[f64]>], labels: Labels) -> Result<Distances, String> {
        DistanceBuilder::check_order(points.len())?;
        let mut prepared = Vec::new();
        for (number, point) in points.iter().map(AsRef::as_ref).enumerate() {
            let is_ragged = point.len() != points[0].as_ref().len();
            if let Some(fault) = self.refusal(point).or(is_ragged.then_some("has another dimension than the first")) {
                return Err(format!("point {} {fault}", labels.get(number).word()));
            }
            let length = if self == Self::Cosine { point.iter().copied().fold(0.0, f64::hypot) } else { 1.0 };
            prepared.push(point.iter().map(|coordinate| coordinate / length).collect::<Vec<f64>>());
        }
        self.tabulate(&prepared, labels)
    }

    /// A first pass finds the range of the distances, and with it their decimals and type. A second fills the matrix.
    fn tabulate(self, points: &[Vec<f64>], labels: Labels) -> Result<Distances, String> {
        let keeps = points.first().is_some_and(|point| point.len() > FEW_COORDINATES);
        let measure_row = |place: usize| -> Vec<f64> {
            points[..place].iter().map(|earlier| self.between(&points[place], earlier)).collect()
        };
        let kept: Vec<Vec<f64>> = (0..if keeps { points.len() } else { 0 }).map(measure_row).collect();
        let row = |place: usize| kept.get(place).map_or_else(|| Cow::Owned(measure_row(place)), Cow::Borrowed);
        let (mut least, mut largest) = (f64::INFINITY, 0.0);
        for place in 0..points.len() {
            for &distance in row(place).iter() {
                least = if distance < least { distance } else { least };
                largest = if distance > largest { distance } else { largest };
            }
        }
        if largest >= i64::MAX as f64 {
            return Err(format!("the distance {largest:e} overflows the limit of 2^63"));
        }
        let decimals = (DIGITS - f64::log10(largest).ceil()).clamp(0.0, MOST_DECIMALS) as u32;
        let scale = 10_f64.powi(decimals as i32);
        let units = |distance: f64| rounded(distance * scale);
        let range = [least.min(largest), largest].map(units);
        Ok(from_rows(&|place| row(place).iter().copied().map(units).collect(), range, decimals, labels))
    }

    /// For the cosine, both points have length 1, and half the square of their distance is exact near zero too.
    fn between(self, a: &[f64], b: &[f64]) -> f64 {
        match self {
            Self::Euclidean => sum_over(a, b, |gap| gap * gap).sqrt(),
            Self::Manhattan => sum_over(a, b, f64::abs),
            Self::Cosine => sum_over(a, b, |gap| gap * gap) / 2.0,
        }
    }
}

/// What [`f64::round`] gives for a number from 0 to 2^63, without its call to the C library.
fn rounded(number: f64) -> i64 {
    let whole = number as i64;
    whole + i64::from(number - whole as f64 >= 0.5)
}

/// Sums a term for each coordinate's difference, in several running sums, which can share a vector.
fn sum_over(a: &[f64], b: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    if a.len() < 8 {
        return a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + term(a - b));
    }
    let ((a, rest_of_a), (b, rest_of_b)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        (0..8).for_each(|lane| sums[lane] += term(a[lane] - b[lane]));
    }
    sums.into_iter().chain(rest_of_a.iter().zip(rest_of_b).map(|(a, b)| term(a - b))).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use engine::util::Random;

    #[test]
    fn the_matrix_has_each_distance_rounded_and_no_needless_decimal() {
        let mut random = Random::new(1, 0);
        for case in 0..300 {
            let metric = [Metric::Euclidean, Metric::Manhattan, Metric::Cosine][case % 3];
            let (order, dimension) = ([0, 1, 2, 9, 70][random.below(5)], 1 + random.below(20));
            let (unit, values) = ([1.0, 0.125, 1e-30, 0.37, 1e12][random.below(5)], [1, 4, 1000][random.below(3)]);
            let mut point = |_| (0..dimension).map(|_| (1 + random.below(values)) as f64 * unit).collect();
            let points: Vec<Vec<f64>> = (0..order).map(&mut point).collect();
            let found = Distances::from_points(&points, metric).unwrap();

            let prepared = |point: &[f64]| {
                let length = if metric == Metric::Cosine { point.iter().copied().fold(0.0, f64::hypot) } else { 1.0 };
                point.iter().map(|coordinate| coordinate / length).collect::<Vec<_>>()
            };
            let pairs: Vec<_> = (0..order).flat_map(|b| (0..b).map(move |a| (a, b))).collect();
            let exact: Vec<f64> =
                pairs.iter().map(|&(a, b)| metric.between(&prepared(&points[a]), &prepared(&points[b]))).collect();
            let mut decimals =
                (9.0 - exact.iter().copied().fold(0.0, f64::max).log10().ceil()).clamp(0.0, 300.0) as u32;
            let mut units: Vec<i64> = exact.iter().map(|x| (x * 10_f64.powi(decimals as i32)).round() as i64).collect();
            while decimals > 0 && units.iter().all(|x| x % 10 == 0) {
                units.iter_mut().for_each(|x| *x /= 10);
                decimals -= 1;
            }
            let range = [units.iter().min(), units.iter().max()].map(|end| end.copied().unwrap_or(0));
            assert_eq!((found.decimals, found.matrix.range), (decimals, range), "{case}");
            for (&(a, b), &units) in pairs.iter().zip(&units) {
                assert_eq!([found.matrix.get(a, b), found.matrix.get(b, a), found.matrix.get(a, a)], [units, units, 0]);
            }
        }
    }
}
