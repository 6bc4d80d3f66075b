//! The swap search against a plain scalar one, on each level and in each type.

use super::swap_search::SwapSearch;
use super::*;
use crate::contract::{Report, Turn};
use crate::graph::samples;
use crate::plans::population::SearchJob;
use crate::simd::{Level, dispatch};
use crate::util::Random;

/// Makes some steps, holds each against all the swaps that are not tabu, and returns the scores.
fn check<T: Copy + Into<A>, A: Accumulator>(
    problem: &DiversityProblem,
    entries: &Arc<Vec<T>>,
    level: Level,
) -> Vec<Score> {
    let (matrix, mut random) = (&problem.matrix, Random::new(1, 0));
    let mut search = SwapSearch::<T, A>::new(entries.clone(), matrix.order, matrix.range, 2);
    assert!(problem.fits::<A>());
    (0..problem.size).for_each(|element| assert!(search.flip(element) > 0));
    search.begin();
    let step = |_| {
        let members: Vec<u32> = search.members.vertices().collect();
        let sum = |element: usize| {
            members.iter().map(|&member| Score::from(matrix.get(element, member as usize))).sum::<Score>()
        };
        assert!((0..matrix.order).all(|element| search.contribution(element) == sum(element)));
        let free = (0..matrix.order).filter(|&element| search.may_move(element));
        let (leavers, entrants): (Vec<usize>, Vec<usize>) = free.partition(|&element| search.members.contains(element));
        let gain =
            |leaving: usize, entering: usize| sum(entering) - sum(leaving) - Score::from(matrix.get(entering, leaving));
        let best =
            leavers.iter().flat_map(|&leaving| entrants.iter().map(move |&entering| gain(leaving, entering))).max();
        dispatch!(level, |_simd| search.step(&mut random));
        assert_eq!(search.score, matrix.total(&members) + best.unwrap_or(0));
        assert_eq!(search.members.vertices().count(), problem.size);
        search.score
    };
    (0..220).map(step).collect()
}

#[test]
fn the_tabu_elements_follow_the_period_down_as_well_as_up() {
    let mut random = Random::new(3, 0);
    let matrix = samples::distances(300, || random.below(100) as i64);
    let Entries::Narrow(entries) = &matrix.entries else { panic!("the distances are small") };
    let mut search = SwapSearch::<i8, i16>::new(entries.clone(), 300, matrix.range, 10);
    (0..150).for_each(|element| _ = search.flip(element));
    search.begin();
    // At the end of each stretch, those that have left and those that have entered within their tenures.
    for factor in [1, 2, 1, 4, 1, 2, 1, 8, 1] {
        (0..100).for_each(|_| _ = search.step(&mut random));
        assert_eq!((0..300).filter(|&element| !search.may_move(element)).count(), (10 + 7) * factor);
    }
}

#[test]
fn each_step_makes_the_best_allowed_swap_on_every_level_and_in_every_type() {
    let mut random = Random::new(2, 0);
    for (order, size) in [(2, 1), (7, 6), (33, 5), (70, 30)] {
        for largest in [3, 127, 1 << 20, i64::from(i32::MAX), 1 << 50, i64::MAX] {
            let distance = || random.below(largest as usize + 1) as i64 * if random.chance(0.3) { -1 } else { 1 };
            let problem = DiversityProblem { matrix: Arc::new(samples::distances(order, distance)), size };
            let runs = Level::available().into_iter().map(|level| match &problem.matrix.entries {
                Entries::Narrow(entries) if largest == 3 => check::<_, i16>(&problem, entries, level),
                Entries::Narrow(entries) => check::<_, i32>(&problem, entries, level),
                Entries::Medium(entries) if problem.fits::<i32>() => check::<_, i32>(&problem, entries, level),
                Entries::Medium(entries) => check::<_, i64>(&problem, entries, level),
                Entries::Wide(entries) if problem.fits::<i64>() => check::<_, i64>(&problem, entries, level),
                Entries::Wide(entries) => check::<_, i128>(&problem, entries, level),
            });
            assert!(runs.collect::<Vec<_>>().windows(2).all(|pair| pair[0] == pair[1]));
        }
    }
}

#[test]
fn the_best_subset_on_the_way_is_reported_however_long_the_turns_are() {
    let mut random = Random::new(4, 0);
    let problem = DiversityProblem { matrix: Arc::new(samples::distances(60, || random.below(100) as i64)), size: 20 };
    let Entries::Narrow(entries) = &problem.matrix.entries else { panic!("the distances are small") };
    let job = SearchJob { parents: Vec::new(), is_wide: false }.into();
    let task = Task { plan: 0, epoch: 0, subgraph: None, best: Some(Elite::new([], 0, 0)), job };
    let best = |turns: u64| {
        let params = Params::default();
        let mut search =
            mamep::start::<_, i16>(&problem, entries, &task, Setup::alone(Level::available()[0], 1, &params));
        let reports = (0..turns).flat_map(|_| {
            let mut turn = Turn::new(u64::MAX, 750 / turns);
            search.advance(&mut turn);
            turn.reports
        });
        reports
            .filter_map(|(_, report)| if let Report::Solution(found) = report { Some(found.score) } else { None })
            .max()
    };
    assert!(best(1).is_some() && best(1) == best(750));
}
