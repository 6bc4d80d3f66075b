//! The most diverse choice, by branch and bound (after Martí, Gallego and Duarte 2010).
//!
//! The elements are decided in a fixed order. One that is chosen later adds its distances to those chosen so far, and
//! at most half of its largest distances to the undecided ones. If most are to be chosen, it chooses those to leave out.

use std::cmp::Reverse;

use super::Effort;
use super::effort::LONG;
use crate::contract::Score;
use crate::graph::DistanceMatrix;

/// The most entries in the table of largest distances, which then takes 2 MB and about a millisecond to fill. That allows
/// any choice among 64 elements, and 8 of 128.
const MOST_ENTRIES: usize = 1 << 17;

struct Search<'a, 'b> {
    order: usize,
    size: usize,
    distances: Vec<Score>,
    /// By first undecided element, count and element: the sum of so many of its largest distances to undecided ones.
    largest: Vec<Score>,
    /// A row for each number of chosen elements: what each element would add to them.
    gains: Vec<Score>,
    hopes: Vec<Score>,
    chosen: Vec<usize>,
    best: (Score, Vec<usize>),
    effort: &'a mut Effort<'b>,
}

/// So many elements, ascending.
pub fn most_diverse(matrix: &DistanceMatrix, wanted: usize, effort: &mut Effort<'_>) -> Option<Vec<u32>> {
    let (order, size) = (matrix.order, wanted.min(matrix.order - wanted));
    if order > super::MOST_VERTICES || order * order * size > MOST_ENTRIES {
        return None;
    }
    effort.allow(LONG);
    let leaves_out = size < wanted;
    let totals: Vec<Score> = (0..order).map(|a| (0..order).map(|b| Score::from(matrix.get(a, b))).sum()).collect();
    let mut elements: Vec<usize> = (0..order).collect();
    elements.sort_by_key(|&element| if leaves_out { totals[element] } else { -totals[element] });
    let distances: Vec<Score> =
        elements.iter().flat_map(|&a| elements.iter().map(move |&b| matrix.get(a, b).into())).collect();
    // Leaving an element out loses all its distances, and one between two that are left out is lost only once.
    let mut gains: Vec<Score> = elements.iter().map(|&element| if leaves_out { -totals[element] } else { 0 }).collect();
    gains.resize(order * (size + 1), 0);
    let (largest, best) = (largest_sums(&distances, order, size), (Score::MIN, Vec::new()));
    let mut search =
        Search { order, size, distances, largest, gains, hopes: Vec::new(), chosen: Vec::new(), best, effort };
    search.extend(0, 0)?;
    let mut is_chosen = vec![leaves_out; order];
    search.best.1.iter().for_each(|&place| is_chosen[elements[place]] = !leaves_out);
    Some((0..order as u32).filter(|&element| is_chosen[element as usize]).collect())
}

fn largest_sums(distances: &[Score], order: usize, size: usize) -> Vec<Score> {
    let (mut sums, mut sorted) = (vec![0; order * size * order], Vec::new());
    for element in 0..order {
        sorted.clear();
        for first in (0..order).rev() {
            if first != element {
                let distance = Reverse(distances[element * order + first]);
                sorted.insert(sorted.partition_point(|&other| other < distance), distance);
                sorted.truncate(size);
            }
            let mut sum = 0;
            for (count, Reverse(distance)) in (1..size).zip(&sorted).take_while(|_| first <= element) {
                sum += distance;
                sums[(first * size + count) * order + element] = sum;
            }
        }
    }
    sums
}

impl Search<'_, '_> {
    /// Completes the choice, which is worth `total`, with elements from `first` on.
    fn extend(&mut self, first: usize, total: Score) -> Option<()> {
        let (order, depth) = (self.order, self.chosen.len());
        let missing = self.size - depth;
        if missing == 0 {
            self.best = (total, self.chosen.clone());
            self.effort.note_best();
            return Some(());
        }
        for next in first..=order - missing {
            let (gains, later) = self.gains[depth * order..].split_at_mut(order);
            if missing == 1 {
                self.effort.step(3)?;
                if total + gains[next] <= self.best.0 {
                    continue;
                }
            } else {
                self.effort.step(40 + 12 * (order - next))?;
                let largest = &self.largest[(next * self.size + missing - 1) * order..][..order];
                self.hopes.clear();
                self.hopes.extend((next..order).map(|element| -(2 * gains[element] + largest[element])));
                self.hopes.select_nth_unstable(missing - 1);
                if total - self.hopes[..missing].iter().sum::<Score>() / 2 <= self.best.0 {
                    break;
                }
                (next + 1..order).for_each(|other| later[other] = gains[other] + self.distances[next * order + other]);
            }
            let larger = total + gains[next];
            self.chosen.push(next);
            self.extend(next + 1, larger)?;
            self.chosen.pop();
        }
        Some(())
    }
}
