//! What a graph has to remember: its groups, its parallel edges and their weights.

use chromaclique::{Graph, ReadOptions};
use serde_json::json;

use super::{assert_says, color, with_files};

/// With one color, every edge is a conflict.
const ALL_IN_ONE: &str = "--colors 1 --minimize conflicts";

#[test]
fn every_shape_of_groups_counts_repeated_and_single_ones() {
    // The groups are {1, 2} twice, {2, 3} and {3}.
    let shapes = [
        ("student,exam\na,1\na,2\nb,1\nb,2\nb,2\nc,2\nc,3\nd,3\n", "student"),
        ("student,exam1,exam2\na,1,2\nb,1,2\nc,2,3\nd,3,\n", "student --columns exam1..exam2"),
        ("student,exams\na,1;2\nb,1;2\nc,2;3\nd,3\n", "student --split ;"),
        ("1 2\n1 2\n2 3\n3\n", "row"),
        ("1,1,2,3\n2,2,3,\n", "column"),
        ("1 1 0\n1 1 0\n0 1 1\n0 0 1\n", "row"),
        (
            "%%MatrixMarket matrix coordinate real general\n4 3 7\n1 1 0\n1 2 1\n2 1 1\n2 2 0\n3 2 1\n3 3 1\n4 3 1\n",
            "row",
        ),
    ];
    for (table, grouping) in shapes {
        let scratch = with_files(&[("table", table), ("fixed", "1,1\n2,2\n3,3\n")]);
        let result = color(&scratch, &format!("table --group-by {grouping} --sizes groups --fixed fixed"));
        assert_eq!(result["loads"], json!([2, 3, 2]), "{table}");
        assert_eq!(color(&scratch, &format!("table --group-by {grouping} {ALL_IN_ONE}"))["value"], 3, "{table}");
    }
}

#[test]
fn added_vertices_leave_groups_and_edges_with_their_own() {
    let scratch = with_files(&[
        ("groups", "student,exam\n1,b\n1,d\n2,d\n"),
        ("edges", "from,to,weight\nd,b,7\n"),
        ("all", "id\na\nb\nc\nd\n"),
        ("fixed", "a,1\nb,2\nc,3\nd,4\n"),
    ]);
    let result = color(&scratch, "groups --group-by student --vertices all --sizes groups --fixed fixed");
    assert_eq!(result["loads"], json!([0, 1, 0, 2]));
    assert_eq!(color(&scratch, "edges --vertices all --edges")["solution"], json!([[["d", "b"]]]));
    let conflicts = json!([{"items": ["b", "d"], "color": 1, "weight": 7}]);
    assert_eq!(color(&scratch, &format!("edges --vertices all {ALL_IN_ONE}"))["conflicts"], conflicts);
}

#[test]
fn every_format_gives_its_edge_weights_once() {
    // A path with the weights 2.5 and 4.
    let files = [
        "p edge 3 2\ne 1 2 2.5\ne 2 3 4\n",
        "p edge 3 4\ne 1 2 2.5\ne 2 1 2.5\ne 2 3 4\ne 3 2 4\n",
        "p edge 3 3\ne 1 2 2.5\ne 2 3 1\ne 2 3 3\n",
        "a b 2.5\nb c 4\nc c 9\n",
        "a b {'weight': 2.5}\nb c {'color': 'red', 'weight': 4}\n",
        "from;to;year;weight\na;b;2020;2,5\nd;NA;2020;NA\nb;c;2021;4\n",
        "exam_a,exam_b,students\nArt,Logic,2.5\nLogic,Optics,4\n",
        ",c,a,b\nc,0,0,4\na,0,0,2.5\nb,4,2.5,0\n",
        "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 -9\n2 1 2.5\n3 2 0.4D1\n",
        "%%MatrixMarket matrix array real general\n3 3\n0\n2.5\n0\n2.5\n0\n4\n0\n4\n0\n",
        "3 2 011\n1 2 2.5\n1 1 2.5 3 4\n1 2 4\n",
        r#"<graphml><key id="w" for="edge" attr.name="weight"><default>4</default></key><graph>
           <edge source="a" target="b"><data key="w">2.5</data></edge><node id="a"/><node id="b"/><node id="c"/>
           <edge source="b" target="c"/></graph></graphml>"#,
        r#"<gexf><graph><nodes><node id="a"/><node id="b"/><node id="c"/></nodes><edges>
           <edge source="a" target="b" weight="2.5"/><edge source="b" target="c" weight="4"/></edges></graph></gexf>"#,
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 weight 2.5 ] edge [ source 2 target 3 value 4 ] ]",
        r#"{"edges": [{"source": 1, "target": 2, "weight": 2.5}, [2, 3, 4]]}"#,
        r#"{"a": {"b": {"weight": 2.5}}, "b": {"a": {"weight": 2.5}, "c": {"weight": 4}}, "c": {"b": {"weight": 4}}}"#,
        "graph { edge [weight=4]; a -- b [weight=2.5]; b -- c }",
        "*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2 2.5\n2 3 4\n",
        "*Vertices 3\n*Matrix\n0 2.5 0\n2.5 0 4\n0 4 0\n",
    ];
    for file in files {
        let result = color(&with_files(&[("graph", file)]), &format!("graph {ALL_IN_ONE}"));
        let mut weights: Vec<f64> =
            result["conflicts"].as_array().unwrap().iter().map(|row| row["weight"].as_f64().unwrap()).collect();
        weights.sort_by(f64::total_cmp);
        assert_eq!((&result["value"], weights), (&json!(6.5), vec![2.5, 4.0]), "{file}");
    }
}

#[test]
fn weights_that_are_not_used_are_named() {
    let scratch = with_files(&[
        ("negative", "from,to,weight\na,b,1\nb,c,-2\n"),
        ("two", "from,to,km,minutes\na,b,1,20\nb,c,2,30\n"),
        ("uneven", ",a,b,c\na,0,1,0\nb,3,0,1\nc,0,1,0\n"),
    ]);
    assert_says(
        &scratch.refusal(&format!("color negative {ALL_IN_ONE}")),
        "negative, line 3: the edge's weight is negative",
    );
    let cases = [
        (format!("negative {ALL_IN_ONE} --weights unit"), 2, "ignored the edge weights"),
        ("negative --edges".into(), 2, "ignored the edge weights"),
        (format!("two {ALL_IN_ONE}"), 2, "--weights-column km chooses"),
        (format!("two {ALL_IN_ONE} --weights-column minutes"), 50, "[]"),
        (format!("uneven {ALL_IN_ONE}"), 4, "took the larger weight of 1 pair"),
    ];
    for (words, value, warning) in cases {
        let result = color(&scratch, &words);
        assert_eq!(result["value"], value, "{words}");
        assert_says(&result["warnings"].to_string(), warning);
    }
}

#[test]
fn parallel_edges_count_and_mirrored_ones_do_not() {
    let triple = format!("p edge 3 10\n{}e 1 1\n", "e 1 2\ne 2 3\ne 3 1\n".repeat(3));
    let (both_ways, games) = ("1 2\n2 1\n2 3\n3 2\n1 3\n3 1\n", "home,away\nA,B\nB,A\nB,C\nC,B\nA,C\nC,A\n");
    let cases = [
        (triple.as_str(), "", 9, "dropped 1 self loop"),
        (both_ways, "", 3, "for one edge"),
        (both_ways, "--mirrored parallel", 6, "[]"),
        (games, "", 6, "for two edges"),
        (games, "--mirrored same", 3, "[]"),
        (":B_`\n", "", 4, "[]"),
        ("0 1 1\n1 0 1\n1 1 0\n", "", 3, "[]"),
        ("a: b c\nb: a c\nc: a b\n", "", 3, "[]"),
        ("strict graph { a -- b -- c -- a -- b }", "", 3, "[]"),
    ];
    for (file, flags, colors, warning) in cases {
        let result = color(&with_files(&[("graph", file)]), &format!("graph --edges {flags}"));
        assert_eq!(
            (&result["value"], &result["read_as"]["parallel_edges"]),
            (&json!(colors), &json!(colors - 3)),
            "{file}"
        );
        assert_says(&result["warnings"].to_string(), warning);
    }
}

#[test]
fn the_library_builds_and_reads_such_graphs() {
    let listed = [(1, 0), (2, 2), (0, 1), (1, 2)];
    assert_eq!(Graph::from_parallel_edges(3, listed).unwrap().edges(), [(1, 0), (0, 1), (1, 2)]);
    assert_eq!(Graph::from_weighted_edges(3, listed.map(|(a, b)| (a, b, 2.into()))).unwrap().edge_count(), 2);
    assert!(Graph::from_weighted_edges(2, [(0, 1, (-1).into())]).is_err());
    assert!(Graph::from_groups(2, [[0, 2]]).is_err());

    let mut options = ReadOptions::default();
    let edges =
        |options: &ReadOptions| options.graphs(&b"1 2\n1 2\n"[..], "twice").unwrap().next().unwrap().unwrap().edges();
    assert_eq!(edges(&options).len(), 1);
    options.parallel_edges = true;
    assert_eq!(edges(&options).len(), 2);
}

#[test]
fn a_band_with_a_dense_row_has_the_edges_of_both() {
    let (order, dense) = (9000, 1500);
    let groups = (1..order).map(|row| row - 1..row + 1).chain(std::iter::once(0..dense));
    let graph = Graph::from_groups(order, groups).unwrap();
    assert_eq!(graph.edge_count() as usize, dense * (dense - 1) / 2 + order - dense);
    assert!(graph.has_edge(0, dense - 1) && graph.has_edge(dense, dense - 1) && !graph.has_edge(0, dense));
}
