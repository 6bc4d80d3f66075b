//! `--certificate`, and `verify --certificate`.

use serde_json::json;

use crate::common::{Scratch, messages};

/// The Grötzsch graph, which needs four colors and has no triangle. Each of its edges matters.
const GROETZSCH: &str = include_str!("../fixtures/certificates-1/groetzsch.txt");

fn with_graph() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("graph.txt", GROETZSCH);
    scratch.write("less.txt", GROETZSCH.split_once('\n').unwrap().1);
    scratch
}

fn rejection(scratch: &Scratch, words: &str) -> String {
    let output = scratch.command(words).output().unwrap();
    assert_eq!(output.status.code(), Some(1), "{words}: {}", messages(&output));
    messages(&output)
}

#[test]
fn a_result_names_its_bound_and_verify_checks_the_certificate() {
    let scratch = with_graph();
    for (strategy, bound) in [("mycielski", 4), ("sat", 4), ("fractional", 3)] {
        let flags = format!("--strategy {strategy} --param fractional.branching=off --certificate proof -o best.sol");
        let result = scratch.json(&format!("color graph.txt {flags}"));
        assert_eq!(
            [&result["bound"], &result["bound_by"], &result["certificate"]],
            [&json!(bound), &json!(strategy), &json!("proof")]
        );
        let verdict = scratch.json("verify color graph.txt best.sol --certificate proof");
        assert_eq!((&verdict["bound"], &verdict["optimal"]), (&json!(bound), &json!(bound == 4)));
        if bound == 4 {
            assert!(rejection(&scratch, "verify color less.txt --certificate proof").contains("are not adjacent"));
        }
        assert!(rejection(&scratch, "verify clique graph.txt --certificate proof").contains("it is for `color`"));
    }
}

#[test]
fn too_few_colors_get_a_certificate_and_a_resumed_run_still_has_its_evidence() {
    let scratch = with_graph();
    let output = scratch.command("color graph.txt --colors 3 --certificate proof").output().unwrap();
    assert_eq!(output.status.code(), Some(4));
    assert_eq!(
        scratch.run("verify color graph.txt --certificate proof"),
        "valid certificate that no value is below 4\n"
    );
    scratch.run("color graph.txt --strategy mycielski --checkpoint saved");
    assert_eq!(
        scratch.json("color graph.txt --max-steps 0 --checkpoint saved --certificate again")["bound_by"],
        "mycielski"
    );
    assert!(
        scratch.read("again").contains("shadows")
            && scratch.run("verify color graph.txt --certificate again").contains('4')
    );
}

#[test]
fn where_there_is_no_certificate_it_says_why_and_writes_none() {
    let scratch = with_graph();
    scratch.run("generate random -n 300 -o large.col");
    for (words, why) in [
        ("sum-color graph.txt", "`sum-color` have none yet"),
        ("color graph.txt --capacity 3", "under constraints"),
        ("clique large.col --max-steps 10", "proved optimal"),
    ] {
        let result = scratch.json(&format!("{words} --certificate proof"));
        assert!(result["certificate"].is_null() && result["warnings"].to_string().contains(why), "{result}");
        assert!(["proof", "proof.opb", "proof.pbp"].iter().all(|name| !scratch.path(name).exists()));
    }
    scratch.write("proof.cnf", GROETZSCH);
    assert!(scratch.refusal("color proof.cnf --certificate proof").contains("a file of its own"));
    assert!(scratch.refusal("color graph.txt --certificate missing/proof").contains("cannot write here"));
    assert!(scratch.refusal("verify color graph.txt --certificate graph.txt").contains("not a certificate"));
}

#[test]
fn stored_certificates_are_accepted_and_a_wrong_step_in_one_is_not() {
    let scratch = with_graph();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/certificates-1")).unwrap() {
        let path = entry.unwrap().path();
        std::fs::copy(&path, scratch.path(path.file_name().unwrap().to_str().unwrap())).unwrap();
    }
    let verify = |name: &str| {
        let problem = if name == "veripb" { "independent-set" } else { "color" };
        format!("verify {problem} graph.txt --certificate {name}")
    };
    for (name, bound) in [("clique", 2), ("fractional", 3), ("mycielski", 4), ("lrat", 4), ("veripb", 5)] {
        assert_eq!(scratch.json(&verify(name))["bound"], bound);
    }
    let changed = |file: &str, change: &dyn Fn(&str) -> String| {
        let before = scratch.read(file);
        scratch.write(file, change(&before));
        let message = rejection(&scratch, &verify(file.split('.').next().unwrap()));
        scratch.write(file, before);
        message
    };
    let replace = |old: &'static str, new: &'static str| move |text: &str| text.replacen(old, new, 1);
    let first_half = |text: &str| text.split_inclusive('\n').take(text.lines().count() / 2).collect();
    assert!(changed("clique", &replace("\"bound\":2", "\"bound\":3")).contains("but shows 2"));
    assert!(changed("lrat", &replace("\"bound\":4", "\"bound\":5")).contains("need not satisfy"));
    assert!(changed("lrat.cnf", &replace("1 2 3 0", "1 2 0")).contains("lrat.cnf, line 2"));
    assert!(changed("lrat.cnf", &first_half).contains("lrat.lrat, line"));
    assert!(changed("lrat.lrat", &first_half).contains("ends before its conclusion"));
    assert!(changed("veripb.pbp", &first_half).contains("ends before its conclusion"));
    assert!(changed("veripb.pbp", &replace(" x", " ~x")).contains("veripb.pbp, line"));
    assert!(changed("veripb.opb", &replace("-1 x1", "-2 x1")).contains("not the input's weights"));
    let lighter = |text: &str| {
        let mut certificate: serde_json::Value = serde_json::from_str(text).unwrap();
        let limit = &mut certificate["evidence"]["fractional"]["heaviest"];
        *limit = (limit.as_u64().unwrap() / 2).into();
        certificate.to_string()
    };
    assert!(changed("fractional", &lighter).contains("weighs more than"));
}
