//! Files of weights, sets, distances and points, through the commands that read them.

use crate::common::{SMALL, Scratch};
use serde_json::json;

#[test]
fn weights_come_from_the_graph_a_rule_or_a_file_and_add_up_exactly() {
    let scratch = Scratch::new();
    scratch.write("light.col", format!("{SMALL}n 1 0.1\nn 2 0.1\nn 3 0.1\nn 4 0.1\nn 5 0.2000000000000000000001\n"));
    let solve = |flags: &str| scratch.run(&format!("clique light.col --max-steps 1000 {flags}"));
    assert_eq!(solve(""), "s clq 0.3000000000000000000001\nv 4\nv 5\n");
    assert!(solve("--json").contains("\"value\":0.3000000000000000000001,"));
    assert_eq!(solve("--weights unit"), "s clq 3\nv 1\nv 2\nv 3\n");
    assert_eq!(solve("--weights mod200"), "s clq 11\nv 4\nv 5\n");
    for content in [
        "1\n1\n5\n2,5\n1\n",
        "id;Weight\n4;2,5\n3;5\n1;1\n2;1\n5;1\n",
        "# note\nn 1 1\nn 2 1\nn 3 5\nn 4 2.5\nn 5 1\n",
        ",label,weight\n0,5,1\n1,4,2.5\n2,3,5\n3,2,1\n4,1,1\n",
    ] {
        scratch.write("weights", content);
        assert_eq!(solve("--weights-file weights"), "s clq 7.5\nv 3\nv 4\n", "{content}");
    }
    let stderr = |words: &str| crate::common::messages(&scratch.command(words).output().unwrap());
    assert!(
        stderr("clique light.col --target 0.30001 --max-steps 100")
            .contains("of weight 0.3000000000000000000001 and size 2")
    );
    assert!(stderr("color light.col").contains("ignored the vertex weights"));
    for (content, cause) in [
        ("1 1\n2 1\n3 1\n4 1\n", ": the weight of vertex 5 is missing"),
        ("1 1\n6 1\n", ", line 2: the input has no vertex `6`"),
        ("1 heavy\n", ", line 1: the weight must be a number"),
        ("1\n1\n1\n1\n1\n1\n", ", line 6: there are only 5"),
    ] {
        scratch.write("weights", content);
        let message = scratch.refusal("clique light.col --weights-file weights");
        assert!(message.starts_with(&format!("error: weights{cause}")), "{message}");
    }
    assert!(scratch.refusal("clique light.col --weights-file weights -o weights").contains("it is the input file"));
}

#[test]
fn a_decimal_target_is_met_only_by_a_value_as_good() {
    let scratch = Scratch::new();
    scratch.write(
        "ring.col",
        "p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\nn 1 1.5\nn 2 1.5\nn 3 1.5\nn 4 1.5\nn 5 1.5\n",
    );
    for (words, reason) in [
        ("clique --target 2.9", "target"),
        ("clique --target 3", "target"),
        ("clique --target 3.01", "steps"),
        ("clique --target 1e38", "steps"),
        ("vertex-cover --target 4.6", "target"),
        ("vertex-cover --target 4.49", "steps"),
        ("vertex-cover --target 1e38", "target"),
    ] {
        assert_eq!(
            scratch.json(&format!("{words} ring.col --strategy mnts --max-steps 500"))["stopped_by"],
            reason,
            "{words}"
        );
    }
}

#[test]
fn sets_are_read_in_both_forms() {
    let scratch = Scratch::new();
    for content in [
        "5: lamp desk\n3: desk\n4: lamp rug\n",
        "# bids\r\n5.0:lamp, oak desk\r\n\r\n3 : oak desk\r\n4: \"rug, red\"; lamp\r\n",
        "5: \"a b\" room:1\n3: room:1 room:1\n4: \"a b\" a b\n",
        " 2 3\n 5 3 4\n 2\n 1 2\n 2\n 1 3\n",
        "2 3\n5 3\n4 2 1 2 2\n1 3",
    ] {
        scratch.write("bids", content);
        assert_eq!(scratch.run("set-packing bids --target 7 -t none"), "s pack 7\nv 2\nv 3\n", "{content}");
    }
    for content in ["1 2\n2 3\n3 4\n", "9:30 9:45\n9:45 10:00\n10:00 10:15\n"] {
        scratch.write("bids", content);
        assert_eq!(scratch.run("set-packing bids --target 2 -t none"), "s pack 2\nv 1\nv 3\n", "{content}");
    }
    for (content, cause) in [
        ("1: a\nmuch: b\n", ", line 2: the weight must be a number"),
        ("1: \"a\n", ", line 1: a quote opens an item"),
        (SMALL, ": this is a graph in dimacs format"),
        ("2 3\n1 1 1\n2\n1 2\n2\n1\n", ": the file is cut short after 3 weights and 1 constraints"),
        ("2 3\n1 1 1\n2\n1 4\n", ", line 4: set 4 is out of range"),
    ] {
        scratch.write("bids", content);
        let message = scratch.refusal("set-packing bids");
        assert!(message.starts_with(&format!("error: bids{cause}")), "{message}");
    }
}

#[test]
fn distances_are_read_from_pairs_matrices_and_points() {
    let scratch = Scratch::new();
    for (content, flags, solution, value) in [
        ("3 2\n0 1 3\n0 2 5.0\n2 1 -4\n1 0 3\n", "", json!([0, 2]), 5),
        ("3 1\n0 1 3\n0 2 5\n1 2 -4\n", "--size 3", json!([0, 1, 2]), 4),
        ("0 3 5\n3 0 4\n5 4 0\n", "--size 2", json!([1, 3]), 5),
        (";c;b;a\nc;0;3,0;5\nb;;0;4\na;;;0\n", "--size 2", json!(["a", "c"]), 5),
        ("0\n3 0\n5 4 0\n".replace(' ', ",").as_str(), "--size 2", json!([1, 3]), 5),
        ("0,0\n3,0\n3,4\n", "--size 2", json!([1, 3]), 5),
        ("x y\n0 0\n3 0\n3 4\n", "--size 2 --metric manhattan", json!([1, 3]), 7),
        ("city,x,y,kind\nOslo,0,0,a\nBern,3,0,a\nAda,3,4,b\n", "--size 2", json!(["Ada", "Oslo"]), 5),
        ("id,x,y\n30,0,0\n20,3,0\n10,3,4\n", "--size 2", json!([10, 30]), 5),
        (",0,1\n0,0,0\n1,3,0\n2,3,4\n", "--size 2", json!([0, 2]), 5),
        ("x,y,z\n0,0,9\n3,0,0\n3,4,70\n", "--size 2 --columns x,y", json!([1, 3]), 5),
        ("1,0\n1,1\n-2,0\n", "--size 2 --metric cosine", json!([1, 3]), 2),
        ("0,3\n3,0\n", "--size 2 --metric manhattan", json!([1, 2]), 6),
    ] {
        scratch.write("input", content);
        let result = scratch.json(&format!("diversity input --max-steps 1000 {flags}"));
        assert_eq!((&result["solution"], &result["value"]), (&solution, &json!(value)), "{content}");
    }
    for (last, warnings) in [("e,4.6,9", 1), ("d,4.6,8", 0)] {
        scratch.write("input", format!("name,x,y\na,0.1,2\nb,1.5,3\nc,3,4\n{last}\n"));
        let result = scratch.json("diversity input --size 2 --metric euclidean --max-steps 9");
        assert_eq!(result["warnings"].as_array().unwrap().len(), warnings);
    }
    scratch.write("input", "0 1e-20 1234.56789012345678\n1e-20 0 1\n1234.56789012345679 1 0\n");
    let result = scratch.json("diversity input --size 2");
    assert_eq!(
        (&result["value"], &result["warnings"]),
        (&json!(1234.567890123), &json!(["rounded the distances to 9 decimals"]))
    );
}

#[test]
fn distances_that_make_no_sense_are_refused() {
    let scratch = Scratch::new();
    for (content, flags, cause) in [
        ("3 2\n0 1 3\n1 2 4\n", "", ": the distance between 0 and 2 is missing"),
        ("3 4\n0 1 3\n", "", ", line 1: cannot choose 4 of 3 elements"),
        ("2 1\n0 1 3\n", "--size 3", ": cannot choose 3 of 2 elements"),
        ("2 1\n1 2 3\n", "", ", line 2: element 2 is out of range"),
        ("2 1\n0 1 nan\n", "", ", line 2: the distance must be a number"),
        ("2 1\n0 1 1e19\n", "", ", line 2: the distance 10000000000000000000 overflows"),
        ("2 1\n0 1 3\n", "--metric cosine", ": a metric and columns are for points"),
        ("9000000 1\n0 1 3\n", "", ", line 1: 9000000 elements are too many"),
        ("0 3\n3 0\n", "", ": it does not say how many to choose: give --size"),
        ("0 3 5\n3 0 4\n5 7 0\n", "--size 2", ", line 3: the distance 7 was given as 4 before"),
        ("0 3 5\n3 0 4\n", "--size 2", ": the matrix is not square, or is cut short"),
        ("0,3,\n3,0,4\n,4,0\n", "--size 2", ": the distance between 1 and 3 is missing"),
        ("x,y\n1,2\n3,\n5,6\n", "--size 2", ", line 3: the coordinate in column 2 is missing"),
        ("1,2\n3,nan\n5,6\n", "--size 2", ", line 2: the coordinate in column 2 must be a number"),
        ("1,2\n0,0\n5,6\n", "--size 2 --metric cosine", ", line 2: the point is the origin"),
        (SMALL, "--size 2", ": this is a graph in dimacs format"),
    ] {
        scratch.write("input", content);
        let message = scratch.refusal(&format!("diversity input {flags}"));
        assert!(message.starts_with(&format!("error: input{cause}")), "{message}");
    }
}

#[test]
fn a_flag_that_would_do_nothing_is_refused() {
    let scratch = Scratch::new();
    for words in [
        "color - --weights mod200",
        "sum-color - --weights-file w",
        "clique - --size 2",
        "set-packing - --edge-if a=b",
        "color - --keep-loops",
        "diversity - --vertices v",
    ] {
        assert!(scratch.refusal(words).contains("does not take --"), "{words}");
    }
    assert!(scratch.refusal("verify clique - -").contains("only one file can be standard input"));
}
