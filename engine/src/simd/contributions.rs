//! The diversity kernel: for each element, the sum of its distances to the chosen ones.
//!
//! A swap adds one row of distances and subtracts another. The same pass finds the least contribution of a member
//! that may leave and the largest of an outsider that may enter. These are plain loops over the narrowest
//! integers that the instance allows, which the compiler turns into the vectors of the level that calls them.

use std::hint::select_unpredictable;
use std::ops::{Add, Sub};

use super::bits;

/// Lanes that are tested together for a candidate: one for each bit of a `u32`.
const RUN: usize = 32;

/// An integer type that holds every contribution, with room for two distances more.
pub trait Accumulator: Copy + Ord + Add<Output = Self> + Sub<Output = Self> + From<i8> + Into<i128> + 'static {
    const MIN: Self;
    const MAX: Self;

    /// The number must be in range.
    fn narrowed(number: i128) -> Self;
}

macro_rules! sums {
    ($($type:ty),*) => {$(
        impl Accumulator for $type {
            const MIN: Self = <$type>::MIN;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn narrowed(number: i128) -> Self {
                number as Self
            }
        }
    )*};
}
sums!(i16, i32, i64, i128);

/// Which move an element may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Leave = -1,
    Stay = 0,
    Enter = 1,
}

pub struct Contributions<A> {
    order: usize,
    /// Both are padded to whole runs. A side is as wide as a sum, so that one vector masks the other.
    sums: Vec<A>,
    sides: Vec<A>,
}

impl<A: Accumulator> Contributions<A> {
    /// Nothing is chosen, and nothing may move.
    pub fn new(order: usize) -> Self {
        let zeros = vec![A::from(0); order.next_multiple_of(RUN)];
        Self { order, sums: zeros.clone(), sides: zeros }
    }

    #[inline(always)]
    pub fn get(&self, element: usize) -> i128 {
        self.sums[element].into()
    }

    #[inline(always)]
    pub fn allow(&mut self, element: usize, side: Side) {
        self.sides[element] = A::from(side as i8);
    }

    #[cfg(test)]
    pub fn may_move(&self, element: usize) -> bool {
        self.sides[element] != A::from(Side::Stay as i8)
    }

    /// The work of one pass.
    #[inline(always)]
    pub fn pass_work(&self) -> usize {
        10 + self.order * size_of::<A>() / 48
    }

    #[inline(always)]
    pub fn add<T: Copy + Into<A>>(&mut self, row: &[T]) {
        self.sums.iter_mut().zip(row).for_each(|(sum, &distance)| *sum = *sum + distance.into());
    }

    #[inline(always)]
    pub fn subtract<T: Copy + Into<A>>(&mut self, row: &[T]) {
        self.sums.iter_mut().zip(row).for_each(|(sum, &distance)| *sum = *sum - distance.into());
    }

    /// Adds one row and subtracts another. Returns the least sum among those that may leave and the largest
    /// among those that may enter, if there are both.
    #[inline(always)]
    pub fn exchange<T: Copy + Into<A>>(&mut self, added: &[T], subtracted: &[T]) -> Option<[i128; 2]> {
        let (zero, mut least, mut most) = (A::from(0), A::MAX, A::MIN);
        let (sums, sides) = (&mut self.sums[..self.order], &self.sides[..self.order]);
        let (added, subtracted) = (&added[..self.order], &subtracted[..self.order]);
        for element in 0..self.order {
            let sum = sums[element] + added[element].into() - subtracted[element].into();
            sums[element] = sum;
            least = least.min(select_unpredictable(sides[element] < zero, sum, A::MAX));
            most = most.max(select_unpredictable(sides[element] > zero, sum, A::MIN));
        }
        (least < A::MAX && most > A::MIN).then(|| [least.into(), most.into()])
    }

    /// Lists those that may leave and have a sum of at most `low`, and those that may enter and have at least `high`.
    #[inline(always)]
    pub fn list(&self, [low, high]: [i128; 2], leavers: &mut Vec<(A, u32)>, entrants: &mut Vec<(A, u32)>) {
        let (zero, low, high) = (A::from(0), A::narrowed(low), A::narrowed(high));
        leavers.clear();
        entrants.clear();
        let runs = self.sums.as_chunks::<RUN>().0.iter().zip(self.sides.as_chunks::<RUN>().0);
        for (run, (sums, sides)) in runs.enumerate() {
            let mut lanes = 0_u32;
            for lane in 0..RUN {
                let is_candidate =
                    (sides[lane] < zero) & (sums[lane] <= low) | (sides[lane] > zero) & (sums[lane] >= high);
                lanes |= u32::from(is_candidate) << lane;
            }
            for lane in bits::ones(lanes.into()) {
                let list = if sides[lane] < zero { &mut *leavers } else { &mut *entrants };
                list.push((sums[lane], (run * RUN + lane) as u32));
            }
        }
    }
}
