//! The population's rules against recomputation.

use super::StrategyStats;
use super::members::Members;
use super::pace::{Pace, Resources};
use super::{Child, Sketch};
use crate::contract::Elite;
use crate::contract::Tally;
use crate::util::Random;

/// Gives this part of the vertices a random one of 50 colors.
fn recolored(coloring: &[u32], part: f64, random: &mut Random) -> Vec<u32> {
    coloring.iter().map(|&color| if random.chance(part) { random.below(50) as u32 } else { color }).collect()
}

#[test]
fn a_sketch_tells_the_part_that_has_moved_whatever_the_colors_are_called() {
    let mut random = Random::new(1, 0);
    for (order, part) in [500, 1000, 9000].into_iter().flat_map(|order| [0.0, 0.05, 0.2, 0.5].map(|part| (order, part)))
    {
        let first = recolored(&vec![0; order], 1.0, &mut random);
        let second = recolored(&first, part, &mut random);
        let moved = first.iter().zip(&second).filter(|(a, b)| a != b).count() as f64 / order as f64;
        let renamed: Vec<u32> = second.iter().map(|color| (7 * color + 3) % 50).collect();
        let distance = Sketch::of(&first).distance(&Sketch::of(&renamed));
        assert!((distance - moved).abs() <= 0.2 * moved, "{distance} for {moved} of {order}");
    }
}

#[test]
fn the_members_stay_apart_keep_the_best_and_mate_with_their_kin() {
    let (mut random, mut members, mut best) = (Random::new(2, 0), Members::default(), i128::MIN);
    let families = [0, 1].map(|_| recolored(&[0; 600], 1.0, &mut random));
    for birth in 0..400 {
        let (part, score) = (random.pick(&[0.02, 0.1, 0.2]), -(random.below(30) as i128));
        let elite =
            Elite { finder: birth % 2, ..Elite::new(recolored(&families[birth % 2], part, &mut random), score, 50) };
        members.admit(Child::new(None, elite), 0.1, 30);
        best = best.max(score);
        assert_eq!(members.iter().map(|member| member.score).max(), Some(best));
    }
    let sketches: Vec<Sketch> = members.iter().map(|member| Sketch::of(&member.solution)).collect();
    assert!((0..sketches.len()).all(|a| sketches[..a].iter().all(|other| sketches[a].distance(other) > 0.1)));
    let mean = members.iter().map(|member| member.score as f64).sum::<f64>() / members.len() as f64;
    assert!((20..=30).contains(&members.len()) && mean > -7.0, "{} with a mean of {mean}", members.len());
    let mut pairs = (0..100).map(|_| members.mates(&mut random).unwrap());
    assert!(pairs.all(|[a, b]| a.finder == b.finder && a.solution != b.solution));
}

#[test]
fn an_attempt_grows_with_failures_and_workers_and_ends_with_the_time() {
    let pace =
        |level, workers, steps_left| Pace::new(4000, level, 1.0, Resources { workers, steps_left, least_depth: 0.0 });
    let generations = |pace: Pace| pace.steps / pace.depth as f64 / pace.capacity as f64;
    let (first, later) = (pace(0, 8.0, None), pace(3, 8.0, None));
    assert!(later.depth > first.depth && later.capacity > first.capacity && generations(later) > generations(first));
    // More workers do not make an attempt longer for each of them, up to a population that the coordinator can keep.
    let each = [16.0, 64.0, 4096.0].map(|workers| pace(0, workers, None).steps / workers);
    assert!(each[0] > each[1] && each[1] == each[2] && pace(0, 4096.0, None).capacity <= 256);
    for left in [1e5, 0.5 * later.steps, 1.5 * later.steps] {
        assert_eq!(pace(3, 8.0, Some(left)).steps, left);
    }
    assert_eq!(pace(3, 8.0, Some(100.0 * later.steps)), later);
}

#[test]
fn progress_counts_new_best_solutions_and_falling_conflicts_and_fades() {
    let (mut stats, tally) = (StrategyStats::new(3), |work, nearest| Tally { work, nearest, ..Tally::default() });
    stats.add(0, &tally(100, None), -11);
    stats.note_improvement(Some(0));
    for (strategy, aim, conflicts) in [(1, -9, 31), (2, -9, 40), (2, -10, 0), (1, -9, 7)] {
        stats.add(strategy, &tally(0, Some((aim, conflicts))), -10);
    }
    // Two halvings count a quarter each. A cost at a number of colors that has been reached counts nothing.
    assert_eq!([0, 1, 2].map(|strategy| stats.progress(strategy)), [1.0, 0.5, 0.0]);
    stats.add(2, &tally(100, None), -10);
    assert_eq!([0, 1].map(|strategy| stats.progress(strategy)), [0.25, 0.125]);
}
