//! A population kept by quality and distance. A newcomer joins, and if the pool is then too full, the
//! member that is worst by its score and its distance to its nearest neighbor leaves.

use crate::contract::Elite;
use crate::util::Random;

/// How distance counts against quality.
#[derive(Clone, Copy, Debug)]
pub enum Crowding {
    /// A blend of the two, each scaled to the pool's range (Wu 2013, section 4.2.6). Unlike in the source,
    /// of two members within `spacing` only the better stays: else one good plateau fills the pool.
    Blend { spacing: usize },
    /// The score less exp(`scale` / distance) (Lü and Hao 2010). Colorings need this gentler rule: a child is
    /// always far nearer to its parents than they are to each other, and the blend would refuse it.
    Penalty { scale: f64 },
}

/// The weight of quality in the blend, from the source.
const QUALITY_WEIGHT: f64 = 0.6;

#[derive(Clone, Debug)]
pub struct Pool {
    capacity: usize,
    members: Vec<Elite>,
    distances: Vec<Vec<usize>>,
}

impl Pool {
    pub fn new(capacity: usize) -> Self {
        Self { capacity, members: Vec::new(), distances: Vec::new() }
    }

    pub fn members(&self) -> &[Elite] {
        &self.members
    }

    pub fn is_full(&self) -> bool {
        self.members.len() == self.capacity
    }

    /// The mean over all pairs of members, or 0 if there is no pair.
    pub fn mean_distance(&self) -> f64 {
        let total: usize = self.distances.iter().enumerate().flat_map(|(member, row)| &row[..member]).sum();
        2.0 * total as f64 / (self.members.len() * self.members.len().saturating_sub(1)).max(1) as f64
    }

    /// Offers a newcomer, and says whether it stays.
    pub fn admit(
        &mut self,
        newcomer: Elite,
        crowding: Crowding,
        mut distance: impl FnMut(&[u32], &[u32]) -> usize,
    ) -> bool {
        let spacing = if let Crowding::Blend { spacing } = crowding { spacing } else { 0 };
        let mut row: Vec<usize> =
            self.members.iter().map(|member| distance(&member.solution, &newcomer.solution)).collect();
        let outdone =
            |(member, &apart): (&Elite, &usize)| apart == 0 || apart <= spacing && member.score > newcomer.score;
        if self.members.iter().zip(&row).any(outdone) {
            return false;
        }
        while let Some(twin) = row.iter().position(|&apart| apart <= spacing) {
            row.swap_remove(twin);
            self.remove(twin);
        }
        self.distances.iter_mut().zip(&row).for_each(|(others, &apart)| others.push(apart));
        row.push(usize::MAX);
        self.distances.push(row);
        self.members.push(newcomer);
        if self.members.len() <= self.capacity {
            return true;
        }
        let worst = self.worst(crowding);
        self.remove(worst);
        worst != self.capacity
    }

    fn remove(&mut self, member: usize) {
        self.members.swap_remove(member);
        self.distances.swap_remove(member);
        for row in &mut self.distances {
            row.swap_remove(member);
        }
    }

    fn worst(&self, crowding: Crowding) -> usize {
        let scores = self.members.iter().map(|member| member.score as f64);
        let isolation = self.distances.iter().map(|row| row.iter().min().map_or(0.0, |&least| least as f64));
        let goodness: Vec<f64> = match crowding {
            Crowding::Blend { .. } => {
                let pairs = normalized(scores).zip(normalized(isolation));
                pairs
                    .map(|(quality, isolation)| QUALITY_WEIGHT * quality + (1.0 - QUALITY_WEIGHT) * isolation)
                    .collect()
            }
            Crowding::Penalty { scale } => {
                scores.zip(isolation).map(|(score, apart)| score - libm::exp(scale / apart)).collect()
            }
        };
        (0..goodness.len()).min_by(|&a, &b| goodness[a].total_cmp(&goodness[b])).expect("the pool is not empty")
    }

    /// Up to `count` different members, at random.
    pub fn sample(&self, count: usize, random: &mut Random) -> Vec<Elite> {
        let mut places: Vec<usize> = (0..self.members.len()).collect();
        random.shuffle(&mut places);
        places.into_iter().take(count).map(|place| self.members[place].clone()).collect()
    }
}

/// The swaps and additions that turn the smaller of two ascending sets into the larger.
pub fn set_distance(a: &[u32], b: &[u32]) -> usize {
    let (mut i, mut j, mut common) = (0, 0, 0);
    while i < a.len() && j < b.len() {
        common += usize::from(a[i] == b[j]);
        (i, j) = (i + usize::from(a[i] <= b[j]), j + usize::from(b[j] <= a[i]));
    }
    a.len().max(b.len()) - common
}

fn normalized(values: impl Iterator<Item = f64> + Clone) -> impl Iterator<Item = f64> {
    let (least, most) = values.clone().fold((f64::MAX, f64::MIN), |(least, most), x| (least.min(x), most.max(x)));
    values.map(move |value| (value - least) / (most - least + 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pool of points on a line, given as (position, score).
    fn survivors(capacity: usize, crowding: Crowding, points: &[(u32, i128)]) -> Vec<u32> {
        let mut pool = Pool::new(capacity);
        for &(position, score) in points {
            pool.admit(Elite::new([position], score, 0), crowding, |a, b| a[0].abs_diff(b[0]) as usize);
        }
        let mut positions: Vec<u32> = pool.members().iter().map(|member| member.solution[0]).collect();
        positions.sort_unstable();
        positions
    }

    #[test]
    fn a_distant_member_outlasts_a_slightly_better_crowded_one() {
        assert_eq!(survivors(3, Crowding::Blend { spacing: 0 }, &[(0, 100), (2, 99), (50, 99), (100, 0)]), [0, 2, 50]);
        assert_eq!(survivors(3, Crowding::Blend { spacing: 0 }, &[(0, 10), (2, 8), (50, 7), (100, 7)]), [0, 50, 100]);
    }

    #[test]
    fn a_penalty_counts_only_for_close_members() {
        let penalty = Crowding::Penalty { scale: 4.0 };
        assert_eq!(survivors(3, penalty, &[(0, 10), (20, 8), (50, 7), (100, 6)]), [0, 20, 50]);
        assert_eq!(survivors(3, penalty, &[(0, 10), (2, 8), (50, 7), (100, 6)]), [0, 50, 100]);
    }

    #[test]
    fn of_near_twins_only_the_better_stays() {
        assert_eq!(survivors(5, Crowding::Blend { spacing: 3 }, &[(0, 5), (2, 4)]), [0]);
        assert_eq!(
            survivors(5, Crowding::Blend { spacing: 3 }, &[(0, 5), (6, 5), (2, 4), (3, 9), (3, 9), (20, 1)]),
            [3, 20]
        );
    }
}
