//! The parts of the coloring strategies against recomputation. `api::tests` runs each strategy whole.

use super::distance::partition_distance;
use super::table::Table;
use super::wide_table::WideTable;
use super::*;
use crate::graph::{Color, samples};
use crate::simd::{Level, Move, Simd, dispatch};
use crate::util::Random;

fn random_coloring(order: usize, colors: usize, random: &mut Random) -> Vec<u32> {
    (0..order).map(|_| random.below(colors) as u32).collect()
}

/// Drives a table through best moves, random moves and uncolorings, and returns the best moves.
fn check_table<S: Simd>(simd: S, graph: &Adjacency, colors: usize, wide: bool) -> Vec<Move> {
    let (order, mut random) = (graph.order(), Random::new(5, 0));
    let mut coloring = random_coloring(order, colors + 1, &mut random);
    let mut table = match wide {
        true => Table::Wide(WideTable::new(graph.lists(), &coloring, colors)),
        false => Table::load(simd, None, graph, &coloring, colors),
    };
    let (mut allowed_at, mut moves, mut record) = (vec![0; order * colors], Vec::new(), u32::MAX);
    for step in 0..400 {
        let mut counts = vec![vec![0; colors + 1]; order];
        graph.for_edges(|a, b| {
            counts[a][coloring[b] as usize] += 1;
            counts[b][coloring[a] as usize] += 1;
        });
        let is_uncolored = |vertex: usize| coloring[vertex] as usize == colors;
        let cost = |vertex: usize| if is_uncolored(vertex) { 1 } else { counts[vertex][coloring[vertex] as usize] };
        let total = (0..order).map(|vertex| cost(vertex) + i32::from(is_uncolored(vertex))).sum::<i32>() / 2;
        let movable: Vec<usize> = (0..order).filter(|&vertex| cost(vertex) > 0).collect();
        assert_eq!(
            (table.coloring(), table.cost(), table.movable()),
            (coloring.as_slice(), total as u32, movable.len())
        );
        record = record.min(total as u32);

        let all = movable.iter().flat_map(|&vertex| (0..colors).map(move |color| (vertex, color)));
        let all = all.map(|(vertex, color)| Move {
            vertex,
            color: Color::new(color),
            change: counts[vertex][color] - cost(vertex),
        });
        let is_admissible = |next: &Move| {
            next.color.0 != coloring[next.vertex]
                && (allowed_at[next.vertex * colors + next.color.index()] <= step
                    || total + next.change < record as i32)
        };
        let admissible: Vec<Move> = all.filter(is_admissible).collect();
        let best = table.best_move(simd, record, &mut random);
        // The wide table looks at a sample of the movable vertices if they are many.
        if movable.len() <= 256 || matches!(table, Table::Bytes(..)) {
            assert_eq!(best.map(|best| best.change), admissible.iter().map(|next| next.change).min());
        }
        assert!(best.is_none_or(|best| admissible.contains(&best)));
        moves.extend(best);
        let allowance = (step % 3) as u8;
        let offered =
            (total > 0).then(|| table.random_move(simd, allowance, random.bits() as u32, &mut random)).flatten();
        assert!(offered.is_none_or(|offered| admissible.contains(&offered) && offered.change <= allowance.into()));
        moves.extend(offered);

        let at_random = (random.below(order), random.below(colors + 1));
        let (vertex, color) = best.filter(|_| step % 5 > 0).map_or(at_random, |best| (best.vertex, best.color.index()));
        // A vertex that takes a tabu color and leaves it again would have two tenures running.
        let old = coloring[vertex] as usize;
        if color != old && (old == colors || allowed_at[vertex * colors + old] <= step) {
            let mut neighbors = Vec::new();
            table.neighbors_in(simd, graph, vertex, Color::new(color), &mut neighbors);
            assert_eq!(neighbors.len() as i32, counts[vertex][color]);
            let (was_bytes, tenure) = (matches!(table, Table::Bytes(..)), 6 + step % 2 * 3);
            table.assign(simd, graph, vertex, Color::new(color), tenure);
            coloring[vertex] = color as u32;
            if was_bytes != matches!(table, Table::Bytes(..)) {
                allowed_at.fill(0);
            } else if old < colors {
                allowed_at[vertex * colors + old] = step + tenure + 1;
            }
        }
        table.tick();
    }
    moves
}

#[test]
fn tables_match_recomputation_and_move_alike_on_every_level() {
    // Among them: more than one bank of lanes, more than 1024 vertices, and more than 512 colors.
    for (order, density, colors) in [(5, 0.9, 2), (70, 0.5, 9), (200, 0.5, 27), (1100, 0.02, 12), (90, 0.9, 530)] {
        let graph = samples::random(order, density, 1);
        let run = |level: Level, wide| dispatch!(level, |simd| check_table(simd, &graph, colors, wide));
        let moves: Vec<_> = Level::available().into_iter().map(|level| run(level, false)).collect();
        assert!(!moves[0].is_empty() && moves.windows(2).all(|pair| pair[0] == pair[1]));
        run(Level::available()[0], true);
    }
}

#[test]
fn a_count_that_outgrows_a_byte_moves_the_search_to_the_wide_table() {
    let star = samples::from_rule(300, |a, _| a == 0);
    for level in Level::available() {
        dispatch!(level, |simd| {
            let spread: Vec<u32> = (0..300).map(|vertex| vertex % 10).collect();
            let mut table = Table::load(simd, None, &star, &spread, 10);
            assert!(matches!(table, Table::Bytes(..)));
            for leaf in (1..300).filter(|leaf| leaf % 10 > 0) {
                let before = table.cost();
                table.assign(simd, &star, leaf, Color(0), 0);
                table.tick();
                assert_eq!(table.cost(), before + 1);
            }
            assert!(matches!(table, Table::Wide(_)));
            assert_eq!(Table::load(simd, None, &star, &[0; 300], 10).cost(), 299);
        });
    }
}

/// Tries every matching of the classes.
fn exact_distance(a: &[u32], b: &[u32], colors: u32, matched: &mut Vec<u32>) -> usize {
    if matched.len() == colors as usize {
        return a.iter().zip(b).filter(|&(&a, &b)| matched[a as usize] != b).count();
    }
    let free: Vec<u32> = (0..colors).filter(|color| !matched.contains(color)).collect();
    let distances = free.into_iter().map(|color| {
        matched.push(color);
        (exact_distance(a, b, colors, matched), matched.pop()).0
    });
    distances.min().unwrap()
}

#[test]
fn the_partition_distance_is_exact_for_near_colorings_and_never_too_small() {
    let mut random = Random::new(6, 0);
    for changes in (0..300).map(|case| case % 60) {
        let a: Vec<u32> = (0..40).map(|vertex| vertex % 5).collect();
        let mut b: Vec<u32> = a.iter().map(|color| (color + 2) % 5).collect();
        (0..changes).for_each(|_| b[random.below(40)] = random.below(5) as u32);
        let (greedy, exact) = (partition_distance(&a, &b), exact_distance(&a, &b, 5, &mut Vec::new()));
        assert!(greedy >= exact && 2 * (40 - greedy) >= 40 - exact);
        assert!(changes > 2 || greedy == exact);
    }
}

#[test]
fn a_crossover_takes_the_largest_class_of_a_rested_parent_each_time() {
    let mut random = Random::new(7, 0);
    for count in (0..100).map(|case| 2 + case % 5) {
        // More colors than vertices, so that no vertex is left over for a random color.
        let parents: Vec<Vec<u32>> = (0..count).map(|_| random_coloring(60, 6, &mut random)).collect();
        let views: Vec<&[u32]> = parents.iter().map(Vec::as_slice).collect();
        let first = (count == 2).then(|| random.below(2));
        let child = crossover::cross(&views, 70, first, &mut random);
        for (color, class) in coloring::classes(&child).into_iter().enumerate() {
            let left_of = |parent: &Vec<u32>| {
                let mut left = coloring::classes(parent);
                left.iter_mut().for_each(|class| class.retain(|&vertex| child[vertex as usize] as usize >= color));
                left
            };
            let is_largest_of = |parent: &Vec<u32>| {
                left_of(parent).contains(&class) && left_of(parent).iter().all(|other| other.len() <= class.len())
            };
            assert!(first.map_or_else(
                || parents.iter().any(is_largest_of),
                |first| is_largest_of(&parents[(first + color) % 2])
            ));
        }
        assert!(coloring::count(&crossover::cross(&views, 6, first, &mut random)) <= 6);
        assert_eq!(partition_distance(&crossover::cross(&vec![views[0]; count], 6, first, &mut random), views[0]), 0);
    }
}

#[test]
fn dsatur_is_exact_on_bipartite_graphs_and_valid_on_any() {
    let mut random = Random::new(8, 0);
    let crown = samples::from_rule(61, |a, b| a % 2 != b % 2 && a / 2 != b / 2 && random.chance(0.3));
    assert_eq!(coloring::count(&dsatur::color(&crown)), 2);
    assert!(samples::small_graphs().all(|graph| coloring::first_conflict(&graph, &dsatur::color(&graph)).is_none()));
}
