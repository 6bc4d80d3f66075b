//! The `generate` command.

use crate::common::Scratch;
use chromaclique::Graph;

#[test]
fn generated_graphs_depend_on_the_seed_and_survive_both_formats() {
    let scratch = Scratch::new();
    for model in
        ["random -p 0.3", "random -p 0.01", "planted-clique -k 9", "planted-coloring -k 7", "geometric", "power-law"]
    {
        let fingerprint = |seed: u32, name: &str| {
            scratch.run(&format!("generate {model} -n 333 --seed {seed} -o {name}"));
            Graph::read(scratch.path(name)).map(|graph| (graph.fingerprint(), graph.warnings().len())).unwrap()
        };
        assert_eq!((fingerprint(1, "graph.col").0, 0), fingerprint(1, "graph.b"), "{model}");
        assert_ne!(fingerprint(1, "graph.col"), fingerprint(2, "graph.b"), "{model}");
    }
}

#[test]
fn each_model_has_about_the_edges_that_it_should() {
    let scratch = Scratch::new();
    let pairs = 2000.0 * 1999.0 / 2.0;
    let near = |radius: f64| std::f64::consts::PI * radius.powi(2) - 8.0 / 3.0 * radius.powi(3) + radius.powi(4) / 2.0;
    for (model, expected) in [
        ("random -p 0", 0.0),
        ("random -p 0.005", 0.005 * pairs),
        ("random -p 0.3", 0.3 * pairs),
        ("random -p 1", pairs),
        ("planted-clique -p 0 -k 100", 4950.0),
        ("planted-coloring -p 1 -k 2", 1e6),
        ("geometric -r 0.1", near(0.1) * pairs),
        ("power-law -d 10 --exponent 3", 10_000.0),
    ] {
        scratch.run(&format!("generate {model} -n 2000 -o graph.b"));
        let edges = Graph::read(scratch.path("graph.b")).unwrap().edge_count() as f64;
        assert!((edges - expected).abs() <= 0.03 * expected, "{model}: {edges}");
    }
    assert!(scratch.refusal("generate planted-clique -n 5 -k 6").contains("does not fit"));
    assert!(scratch.refusal("generate random -n 100000000").contains("too many"));
}
