//! What `convert` and `--output` write is read back the same, whatever the labels.

use std::collections::BTreeSet;

use crate::common::{SMALL, Scratch, text};
use chromaclique::Graph;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const HOSTILE: &[&str] = &[
    "a b",
    " lead",
    "trail ",
    "\"",
    "say \"hi\"",
    "x,y",
    "x;y",
    "tab\there",
    "line\nbreak",
    "cr\r\nlf",
    "=1+1",
    "+1",
    "-1",
    "@x",
    "'=1",
    "'tis",
    "007",
    "7",
    "1e5",
    "1.50",
    "#tag",
    "% x",
    "<b>&amp;",
    "é€😀",
    "\\",
    "c",
    "v",
    "s clq 3",
    "l 1 1",
    "vertex",
    "source",
    "target",
    "[x]",
    "{y}",
    "a|b",
    "12345678901234567",
];

/// A GML file, whose escapes are simple, with these labels and random edges. Each vertex has one if there are two.
fn random_file(labels: &[String], weights: &[&str], random: &mut ChaCha8Rng) -> String {
    let (order, density) = (labels.len(), *[0.02, 0.3, 0.9].choose(random).unwrap());
    let mut file = "graph [\n".to_owned();
    for (id, label) in labels.iter().enumerate() {
        let label: String = label.chars().map(|letter| format!("&#{};", u32::from(letter))).collect();
        let weight = weights.choose(random).map_or_else(String::new, |weight| format!("weight {weight}"));
        file += &format!("node [ id {id} label \"{label}\" {weight} ]\n");
        let earlier = (0..id).filter(|&other| {
            id == order - 1 && other == 0 || other + 1 == id && id % 2 == 1 || random.random_bool(density)
        });
        file.extend(earlier.map(|other| format!("edge [ source {id} target {other} ]\n")));
    }
    file + "]\n"
}

fn hostile_labels(random: &mut ChaCha8Rng) -> Vec<String> {
    let count = random.random_range(2..12);
    HOSTILE.sample(random, count).map(|&label| label.to_owned()).collect()
}

fn facts(graph: &Graph) -> (u64, Vec<String>, Vec<String>) {
    let vertices = 0..graph.vertex_count();
    let labels = vertices.clone().map(|vertex| graph.label(vertex).to_string()).collect();
    (graph.fingerprint(), labels, vertices.map(|vertex| graph.weight(vertex).to_string()).collect())
}

#[test]
fn each_format_keeps_the_edges_and_what_else_it_can_hold() {
    let (scratch, mut random) = (Scratch::new(), ChaCha8Rng::seed_from_u64(1));
    // The extension, and whether it keeps labels and weights.
    let formats = [
        ("col", false, true),
        ("b", false, true),
        ("gr", false, false),
        ("mtx", false, false),
        ("graph", false, true),
        ("g6", false, false),
        ("s6", false, false),
        ("edges", true, false),
        ("csv", true, false),
        ("tsv", true, false),
        ("matrix", true, false),
        ("graphml", true, true),
        ("gml", true, true),
    ];
    for (case, order) in [0, 1, 2, 2, 3, 4, 4, 5, 8, 16, 16, 17, 62, 63, 64, 130].into_iter().chain([7; 9]).enumerate()
    {
        let is_hostile = case >= 16;
        let (first, step) = *[(0, 1), (1, 1), (5, 1_000_000_007)].choose(&mut random).unwrap();
        let labels = if is_hostile {
            hostile_labels(&mut random)
        } else {
            (0..order).map(|place: u64| (first + place * step).to_string()).collect()
        };
        let weights: &[&str] = [&[][..], &["0", "3", "18446744073709551615"], &["0.125", "7"]][case % 3];
        scratch.write("original", random_file(&labels, weights, &mut random));
        let original = facts(&Graph::read(scratch.path("original")).unwrap());
        assert_eq!(original.1.iter().collect::<BTreeSet<_>>(), labels.iter().collect());
        for (extension, keeps_labels, keeps_weights) in formats {
            let is_table = ["edges", "csv", "tsv", "matrix"].contains(&extension);
            if is_hostile && extension == "edges" || is_table && labels.len() < 2 {
                continue;
            }
            let name = format!("copy.{extension}{}", ["", ".gz", ".xz", ".bz2", ".zst"].choose(&mut random).unwrap());
            scratch.run(&format!(
                "convert original {name} {}",
                if extension == "matrix" { "--output-format matrix" } else { "" }
            ));
            let content = std::fs::read(scratch.path(&name)).unwrap();
            // Only the content may tell the format, unless a list of numbers happens to be METIS too.
            let copy = Graph::from_reader(content.as_slice(), if extension == "edges" { &name } else { "copy" });
            let copy = facts(&copy.unwrap_or_else(|error| panic!("{name} of {labels:?}: {error}")));
            assert_eq!(copy.0, original.0, "{name} of {labels:?}");
            assert!(!keeps_labels || copy.1 == original.1, "{name} of {labels:?}: {:?}", copy.1);
            assert!(!keeps_weights || copy.2 == original.2 || extension == "graph" && case % 3 == 2, "{name}");
        }
    }
}

#[test]
fn convert_says_what_is_lost_and_never_leaves_half_a_file() {
    let scratch = Scratch::new();
    scratch.write("in.gml", "graph [ node [ id 1 label \"a b\" weight 0.5 ] node [ id 2 label \"c\" weight 1 ] ]");
    let warnings =
        |name: &str| crate::common::messages(&scratch.command(&format!("convert in.gml {name}")).output().unwrap());
    assert!(
        warnings("out.csv").contains("leaves out 2 vertices")
            && warnings("out.graph").contains("cannot hold these vertex weights")
    );
    assert!(
        warnings("out.col").contains("numbers the vertices from 1")
            && scratch.read("out.col").contains("c vertex 1 is \"a b\"\n")
    );
    assert_eq!(warnings("out.graphml"), "");
    scratch.write("out.edges", "old");
    assert!(scratch.refusal("convert in.gml out.edges").contains("cannot hold the label `a b`"));
    scratch.write("bad.g6", "C~\nDQ\n");
    assert!(scratch.refusal("convert bad.g6 out.edges --output-format sparse6").starts_with("error: bad.g6, line 2"));
    assert_eq!(scratch.read("out.edges"), "old");
    assert!(scratch.refusal("convert in.gml out.what").contains("--output-format"));
    assert!(scratch.refusal("convert in.gml ./in.gml").contains("it is the input file"));
    scratch.write("small.col", SMALL);
    assert_eq!(scratch.run("convert small.col -"), SMALL);
}

#[test]
fn any_label_survives_every_output_and_verify() {
    let (scratch, mut random) = (Scratch::new(), ChaCha8Rng::seed_from_u64(2));
    let singles = HOSTILE.iter().map(|&label| vec![label.to_owned()]);
    for labels in singles.chain((0..4).map(|_| hostile_labels(&mut random))).collect::<Vec<_>>() {
        scratch.write("graph", random_file(&labels, &[], &mut random));
        for (problem, file) in ["clique", "sum-color"]
            .into_iter()
            .flat_map(|problem| ["a.sol", "a.csv", "a.json"].map(|file| (problem, file)))
        {
            let result = scratch.json(&format!("{problem} graph --max-steps 100 -j 1 -o {file} --overwrite"));
            let verdict = scratch.command(&format!("verify {problem} graph {file} --json")).output().unwrap();
            assert!(verdict.status.success(), "{file} of {labels:?}: {}", text(&verdict.stderr));
            assert_eq!(crate::common::parse(&verdict)["value"], result["value"], "{file} of {labels:?}");
            assert!(file != "a.sol" || scratch.read(file).lines().all(|line| ["s ", "v ", "l "].contains(&&line[..2])));
        }
    }
}
