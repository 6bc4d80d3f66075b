//! An upper bound on the sum of distances (Kuo, Glover and Dhir 1993).

use crate::contract::{Interrupt, Score};
use crate::graph::DistanceMatrix;

/// A chosen element adds at most half of its `size - 1` largest distances. This is exact for sizes up to 2
/// and for all the elements. When interrupted, it takes the largest distance of all for those of the other elements.
pub(super) fn of(matrix: &DistanceMatrix, size: usize, interrupt: Interrupt<'_>) -> Score {
    let (mut row, mut interrupt) = (Vec::new(), interrupt.paced());
    let mut row_bounds: Vec<Score> = (0..matrix.order)
        .map(|element| {
            if interrupt.is_due_before(10 * matrix.order) {
                return size.saturating_sub(1) as Score * Score::from(matrix.range[1]);
            }
            row.clear();
            row.extend((0..matrix.order).filter(|&other| other != element).map(|other| matrix.get(element, other)));
            sum_of_largest(&mut row, size.saturating_sub(1))
        })
        .collect();
    sum_of_largest(&mut row_bounds, size).div_euclid(2)
}

fn sum_of_largest<T: Copy + Ord + Into<Score>>(numbers: &mut [T], count: usize) -> Score {
    let first = numbers.len() - count;
    if count > 0 {
        numbers.select_nth_unstable(first);
    }
    numbers[first..].iter().map(|&number| number.into()).sum()
}
