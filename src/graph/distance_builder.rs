//! Collects distances as they are read, as whole numbers of a decimal place that suits them all.

use std::sync::Arc;

use super::distances::Distances;
use super::{DistanceMatrix, Entries, Labels};
use crate::Error;
use crate::value::{Rounding, Value};
use engine::simd::BitSet;

/// The most elements. Their distances take up to 11 GB while they are read.
const MAX_ELEMENTS: f64 = 30_000.0;
/// Distances that cannot be kept exactly keep this many digits of the largest, so that sums fit 64 bits.
const ROUNDED_DIGITS: u32 = 13;

pub(crate) struct DistanceBuilder {
    order: usize,
    /// The elements that `is_set` has room for.
    room: usize,
    /// The lower triangle, row by row.
    units: Vec<i64>,
    is_set: BitSet,
    decimals: u32,
    largest: u64,
    is_rounded: bool,
}

fn place(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) - 1) / 2 + a.min(b)
}

impl Distances {
    /// Asks `distance` for each pair `a < b` of the elements `0..count`, which are labelled with their numbers.
    /// Distances may be negative. They are kept exactly if 18 digits hold them all, and else rounded, with a warning.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`] if there are too many elements, or a distance is beyond 2^63.
    pub fn from_fn(count: usize, mut distance: impl FnMut(usize, usize) -> Value) -> Result<Self, Error> {
        let mut builder = DistanceBuilder::new(count).map_err(Error::Usage)?;
        for (a, b) in (0..count).flat_map(|b| (0..b).map(move |a| (a, b))) {
            builder.set(a, b, distance(a, b)).map_err(Error::Usage)?;
        }
        builder.finish(Labels::Counted { first: 0, count }, None).map_err(Error::Usage)
    }
}

impl DistanceBuilder {
    pub fn check_order(order: usize) -> Result<(), String> {
        super::memory::admit(order as f64, "elements", MAX_ELEMENTS, 8.0 * (order as f64).powi(2))
    }

    pub fn new(order: usize) -> Result<Self, String> {
        Self::check_order(order)?;
        let pairs = order * order.saturating_sub(1) / 2;
        Ok(Self {
            order,
            room: order,
            units: Vec::new(),
            is_set: BitSet::empty(pairs),
            decimals: 0,
            largest: 0,
            is_rounded: false,
        })
    }

    /// Adds an element.
    pub fn grow(&mut self) -> Result<(), String> {
        self.order += 1;
        if self.order > self.room {
            self.room = self.order + self.order / 4;
            let mut is_set = BitSet::empty(self.room * self.room / 2);
            (0..self.units.len()).filter(|&place| self.is_set.contains(place)).for_each(|place| is_set.insert(place));
            self.is_set = is_set;
        }
        Self::check_order(self.order)
    }

    /// Sets the distance between two different elements. It may be set again, but only to the same.
    pub fn set(&mut self, a: usize, b: usize, distance: Value) -> Result<(), String> {
        let units = match self.scaled(distance).filter(|_| self.is_rounded || distance.decimals() <= self.decimals) {
            Some(units) => units,
            None => self.rescale_for(distance)?,
        };
        let place = place(a, b);
        if self.units.len() <= place {
            self.units.resize(place + 1, 0);
        }
        // Floating-point programs differ in the last digits of the two directions, and so does rounding twice.
        let noise = if self.decimals > 0 { units.unsigned_abs() / 10_u64.pow(ROUNDED_DIGITS - 1) } else { 0 };
        if self.is_set.contains(place) && self.units[place].abs_diff(units) > noise + u64::from(self.is_rounded) {
            let earlier = Value::new(self.units[place].into(), self.decimals);
            return Err(format!(
                "the distance {distance} was given as {earlier} before: it must be the same both ways"
            ));
        }
        self.is_set.insert(place);
        (self.units[place], self.largest) = (units, self.largest.max(units.unsigned_abs()));
        Ok(())
    }

    #[inline]
    fn scaled(&self, distance: Value) -> Option<i64> {
        i64::try_from(distance.in_units(self.decimals, Rounding::Nearest)?).ok()
    }

    /// Changes the decimal place so that the distance fits, and returns its units.
    #[cold]
    fn rescale_for(&mut self, distance: Value) -> Result<i64, String> {
        let both = [distance, Value::new(self.largest.into(), self.decimals)];
        let fit = |decimals: u32, limit: u128| {
            both.iter().all(|x| x.in_units(decimals, Rounding::Nearest).is_some_and(|x| x.unsigned_abs() <= limit))
        };
        let mut decimals = self.decimals.max(distance.decimals());
        if !fit(decimals, i64::MAX as u128) {
            self.is_rounded = true;
            decimals = (0..decimals).rfind(|&fewer| fit(fewer, 10_u128.pow(ROUNDED_DIGITS))).unwrap_or(0);
        }
        let earlier = std::mem::replace(&mut self.decimals, decimals);
        let units =
            self.scaled(distance).ok_or_else(|| format!("the distance {distance} overflows the limit of 2^63"))?;
        self.largest = 0;
        for place in 0..self.units.len() {
            self.units[place] = self.scaled(Value::new(self.units[place].into(), earlier)).expect("the largest fits");
            self.largest = self.largest.max(self.units[place].unsigned_abs());
        }
        Ok(units)
    }

    /// `rows` has the number that each element was set by, if that is not its own.
    pub fn finish(mut self, labels: Labels, rows: Option<&[u32]>) -> Result<Distances, String> {
        let pairs = (0..self.order).flat_map(|b| (0..b).map(move |a| (a, b)));
        let place_of =
            |(a, b): (usize, usize)| rows.map_or(place(a, b), |rows| place(rows[a] as usize, rows[b] as usize));
        if let Some((a, b)) = pairs.clone().find(|&pair| !self.is_set.contains(place_of(pair))) {
            return Err(format!(
                "the distance between {} and {} is missing",
                labels.get(a).word(),
                labels.get(b).word()
            ));
        }
        if rows.is_some_and(|rows| !rows.is_sorted()) {
            self.units = pairs.map(|pair| self.units[place_of(pair)]).collect();
        }
        let range = [self.units.iter().min(), self.units.iter().max()].map(|end| end.copied().unwrap_or(0));
        let row = |b: usize| self.units[b * b.saturating_sub(1) / 2..][..b].to_vec();
        let mut distances = from_rows(&row, range, self.decimals, labels);
        if self.is_rounded {
            distances.warnings.push(format!("rounded the distances to {} decimals", self.decimals));
        }
        Ok(distances)
    }
}

/// Gives an element's distances to the earlier ones, in units of the last decimal.
type Rows<'a> = &'a dyn Fn(usize) -> Vec<i64>;

/// `range` has the least and the largest of the units. Decimals that are zero in every distance are dropped.
pub(super) fn from_rows(row: Rows<'_>, range: [i64; 2], decimals: u32, labels: Labels) -> Distances {
    let order = labels.len();
    let (zeros, divisor) = if range == [0, 0] { (decimals, 1) } else { common_zeros(order, row, decimals) };
    let (range, decimals) = (range.map(|end| end / divisor), decimals - zeros);
    let divided = |element: usize| row(element).into_iter().map(|distance| distance / divisor).collect();
    let row: Rows<'_> = if divisor == 1 { row } else { &divided };
    let entries = if range.iter().all(|&end| i8::try_from(end).is_ok()) {
        Entries::Narrow(mirrored(order, row, |distance| distance as i8))
    } else if range.iter().all(|&end| i32::try_from(end).is_ok()) {
        Entries::Medium(mirrored(order, row, |distance| distance as i32))
    } else {
        Entries::Wide(mirrored(order, row, |distance| distance))
    };
    let matrix = Arc::new(DistanceMatrix { order, range, entries });
    Distances { matrix, decimals, labels: Arc::new(labels), size: None, warnings: Vec::new(), read_as: Box::default() }
}

/// The zeros that all the units end in, up to `most`, and ten to that power. Not all of them are 0.
fn common_zeros(order: usize, row: Rows<'_>, most: u32) -> (u32, i64) {
    let mut zeros = most.min(i64::MAX.ilog10());
    let mut divisor = 10_i64.pow(zeros);
    for distance in (0..order).flat_map(row) {
        while distance % divisor != 0 {
            (zeros, divisor) = (zeros - 1, divisor / 10);
        }
        if zeros == 0 {
            break;
        }
    }
    (zeros, divisor)
}

fn mirrored<T: Copy + Default>(order: usize, row: Rows<'_>, narrow: impl Fn(i64) -> T) -> Arc<Vec<T>> {
    /// Rows that are mirrored together, so that the writes to a column share cache lines.
    const BAND: usize = 64;
    let mut entries = vec![T::default(); order * order];
    for first in (0..order).step_by(BAND) {
        let end = order.min(first + BAND);
        for b in first..end {
            entries[b * order..].iter_mut().zip(row(b)).for_each(|(entry, distance)| *entry = narrow(distance));
        }
        for a in 0..end {
            (first.max(a + 1)..end).for_each(|b| entries[a * order + b] = entries[b * order + a]);
        }
    }
    Arc::new(entries)
}
