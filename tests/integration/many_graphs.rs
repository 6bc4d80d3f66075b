//! Files and pipes of many graphs.

use std::collections::BTreeMap;

use crate::common::{Scratch, text};

/// The graph6 line of the graph on `order` vertices, up to 62, that has the pairs for which `is_edge` holds.
fn graph6(order: usize, is_edge: impl Fn(usize, usize) -> bool) -> String {
    let bits: Vec<bool> = (0..order).flat_map(|b| (0..b).map(move |a| (a, b))).map(|(a, b)| is_edge(a, b)).collect();
    let letter = |six: &[bool]| six.iter().enumerate().map(|(place, &bit)| u8::from(bit) << (5 - place)).sum::<u8>();
    [order as u8].into_iter().chain(bits.chunks(6).map(letter)).map(|number| char::from(b'?' + number)).collect()
}

/// Each bit of `edges` stands for a pair.
fn has_pair(edges: u32, a: usize, b: usize) -> bool {
    edges >> (b * (b - 1) / 2 + a) & 1 == 1
}

fn all_on_six_vertices() -> Vec<String> {
    (0..1 << 15).map(|edges| graph6(6, |a, b| has_pair(edges, a, b))).collect()
}

#[test]
fn every_graph_on_six_vertices_gets_its_line_in_order_on_any_number_of_threads() {
    let (scratch, lines) = (Scratch::new(), all_on_six_vertices());
    scratch.write("all.g6", lines.join("\n"));
    let summary = scratch.run("clique all.g6 --output-format summary -j 3");
    assert_eq!(summary.lines().count(), lines.len());
    for ((edges, row), line) in (0_u32..).zip(summary.lines()).zip(&lines) {
        let is_clique =
            |&set: &u32| (0..6).all(|b| (0..b).all(|a| set >> a & set >> b & 1 == 0 || has_pair(edges, a, b)));
        let size = (0..64).filter(is_clique).map(u32::count_ones).max().unwrap();
        assert_eq!(row, format!("{}\t6\t{}\t{size}\t{size}\t{line}", edges + 1, edges.count_ones()));
    }

    // The labelled bipartite graphs on six vertices are 5,177 (OEIS A047864).
    scratch.run("color all.g6 --output-format summary -j 1 -o colors.tsv -q");
    let mut counts = BTreeMap::new();
    for row in scratch.read("colors.tsv").lines() {
        *counts.entry(row.split('\t').nth(3).unwrap().parse::<u32>().unwrap()).or_insert(0) += 1;
    }
    assert_eq!((counts[&1], counts[&1] + counts[&2], counts[&6]), (1, 5177, 1));
}

#[test]
fn a_graph_for_the_team_keeps_its_place_among_small_ones() {
    let scratch = Scratch::new();
    scratch
        .write("path.col", (1..300).fold("p edge 300 299\n".to_owned(), |all, v| all + &format!("e {v} {}\n", v + 1)));
    scratch.run("convert path.col path.g6");
    let (triangle, pentagon) = (graph6(3, |_, _| true), graph6(5, |a, b| b - a == 1 || b - a == 4));
    scratch.write("mixed.g6", format!("{triangle}\n{}{pentagon}\n", scratch.read("path.g6")));
    let fields = |flags: &str| {
        let output = scratch.command(&format!("color mixed.g6 --output-format summary {flags}")).output().unwrap();
        let rows = text(&output.stdout).lines().map(|row| row.split('\t').take(4).collect::<Vec<_>>().join(" "));
        (rows.collect::<Vec<_>>().join(", "), output.status.code().unwrap())
    };
    assert_eq!(fields(""), ("1 3 3 3, 2 300 299 2, 3 5 5 3".into(), 0));
    assert_eq!(fields("--colors 2"), ("1 3 3 infeasible, 2 300 299 2, 3 5 5 infeasible".into(), 4));
}

#[test]
fn the_graphs_before_a_broken_line_get_their_results() {
    let (scratch, lines) = (Scratch::new(), all_on_six_vertices());
    scratch.write("broken.g6", format!("{}\nE~\n{}\n", lines[..3000].join("\n"), lines[0]));
    let output = scratch.command("color broken.g6 --output-format summary").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stdout).lines().count()), (Some(2), 3000));
    assert!(text(&output.stderr).contains("broken.g6, line 3001"), "{}", text(&output.stderr));
}

#[test]
fn an_endless_pipe_ends_with_its_reader() {
    let scratch = Scratch::new();
    let output = scratch.shell("yes Bw | $0 color - --output-format summary | head -2").output().unwrap();
    assert_eq!((text(&output.stdout), text(&output.stderr)), ("1\t3\t3\t3\t3\tBw\n2\t3\t3\t3\t3\tBw\n", ""));
}
