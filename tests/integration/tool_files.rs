//! The files that other tools write: JSON, Pajek, DOT, GEXF, CATS and PHYLIP, and the attributes of nodes.

use crate::common::Scratch;
use chromaclique::{Distances, Error, Format, Graph, ReadOptions};
use serde_json::json;

/// A triangle with a tail, and a vertex alone.
const EXPECTED: &str = "a|b|c|d|e: a-b a-c b-c c-d";
const PAJEK_VERTICES: &str = "*Vertices 5\n1 a\n2 \"b\" 0.1 0.2 ellipse\n3 c\n5 e\n4 d\n";

fn read_with(text: &str, label: Option<&str>) -> Result<Graph, Error> {
    let mut options = ReadOptions::default();
    options.label = label.map(String::from);
    options.graphs(text.as_bytes(), "input")?.next().unwrap()
}

fn read(text: &str) -> Graph {
    read_with(text, None).unwrap_or_else(|error| panic!("{error}: {text}"))
}

/// The labels, and then the edges between them.
fn spelled(graph: &Graph) -> String {
    let labels: Vec<String> = (0..graph.vertex_count()).map(|vertex| graph.label(vertex).to_string()).collect();
    let pairs = (0..labels.len()).flat_map(|a| (a..labels.len()).map(move |b| (a, b)));
    let edges = pairs.filter(|&(a, b)| graph.has_edge(a, b)).map(|(a, b)| format!("{}-{}", labels[a], labels[b]));
    format!("{}: {}", labels.join("|"), edges.collect::<Vec<_>>().join(" "))
}

/// Each node of `EXPECTED` in this form, in which `@` is its letter and `#` its place.
fn nodes(form: &str, separator: &str) -> String {
    let node = |(letter, place): (&str, u8)| form.replace('@', letter).replace('#', &place.to_string());
    ["a", "b", "c", "d", "e"].into_iter().zip(0..).map(node).collect::<Vec<_>>().join(separator)
}

/// Each edge of `EXPECTED` in this form, in which `@` and `$` are the letters of its ends, and `#` and `%` their places.
fn edges(form: &str, separator: &str) -> String {
    let edge = |[a, b]: [u8; 2]| {
        let lettered =
            form.replace('@', &char::from(b'a' + a).to_string()).replace('$', &char::from(b'a' + b).to_string());
        lettered.replace('#', &a.to_string()).replace('%', &b.to_string())
    };
    [[0, 1], [2, 0], [1, 2], [2, 3]].map(edge).join(separator)
}

fn gexf(declarations: &str, node: &str, edge: &str) -> String {
    let lists = format!("<nodes>{}</nodes>\n<edges>{}</edges>", nodes(node, "\n"), edges(edge, "\n"));
    format!("<?xml version='1.0'?>\n<!-- <graphml> -->\n<gexf><graph>{declarations}\n{lists}</graph></gexf>")
}

#[test]
fn each_format_is_told_from_its_content_and_gives_the_same_graph() {
    let (ids, links) =
        (nodes(r#"{"id": "@", "pos": [1, {}]}"#, ",\n"), edges(r#"{"source": "@", "target": "$"}"#, ","));
    let files = [
        (Format::Json, format!(r#"{{"directed": true, "graph": {{}}, "nodes": [{ids}], "edges": [{links}]}}"#)),
        (Format::Json, format!("{{\n \"links\": [{links}],\n \"nodes\": [{ids}]}}")),
        (Format::Json, format!(r#"{{"vertices": [{}], "edges": [{}]}}"#, nodes("\"@\"", ","), edges(r#"["@", "$", 2]"#, ","))),
        (Format::Json, format!(r#"{{"nodes": [{ids}], "adjacency": [[{{"id": "b"}}], [{{"id": "c"}}], ["a", "d"], [], []]}}"#)),
        (Format::Json, r#"{"a": ["b"], "b": ["a", "c"], "c": ["d"], "e": [], "a": ["c"]}"#.into()),
        (Format::Json, r#"{"a": {"b": {}, "c": {"weight": 2}}, "b": {"c": {}}, "c": {}, "d": {"c": {}}, "e": {}}"#.into()),
        (Format::Dot, "strict graph {\na -- b -- c -- a; c -- d\ne\n}\n".into()),
        (Format::Dot, "/* { */ // x\n# y\nDiGraph \"my graph\"\n{ rankdir=LR; node [shape=box] a->{b c}; c:p:n->b,d [w=1e-05][x] e }".into()),
        (Format::Dot, "graph{subgraph s {a} e [label=<<b>x -- y</b>>]; subgraph s {b {d}} -- \"c\"; <a> -- \"\" + \"\\\nb\"}".into()),
        (Format::Pajek, format!("% note\n*Network x\n{PAJEK_VERTICES}*Arcs\n1 2 1.5 c Blue\n\n3 1\n*EDGES\n2 3\n3 4\n")),
        (Format::Pajek, format!("{PAJEK_VERTICES}*Arcslist\n3 1 2 4\n5\n*Edgeslist\n1 2\n")),
        (Format::Pajek, format!("{PAJEK_VERTICES}*Matrix\n0 1 2.5 0 0\n0 0 1\n0 0\n0 0 0 1 0\n0 0 0 0 0\n0 0 0 0 0\n")),
        (Format::Gexf, gexf("", "<node id='@'/>", "<edge id='#%' source='@' target='$' weight='2'/>")),
        (Format::Gexf, gexf("", "<node id='#' label='@'><viz:size value='3'/></node>", "<edge source='#' target='%'/>")),
    ];
    for (format, text) in files {
        for text in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), text] {
            assert_eq!(ReadOptions::default().graphs(text.as_bytes(), "a.txt").unwrap().format(), format, "{text}");
            let graph = read(&text);
            assert_eq!((spelled(&graph).as_str(), graph.warnings()), (EXPECTED, &[][..]), "{text}");
        }
    }
}

#[test]
fn ids_become_labels_as_their_tools_mean_them() {
    for (text, expected) in [
        (
            r#"{"nodes": [{"id": [0, 1]}, {"id": [0, "a"]}], "edges": [{"source": [0,1], "target": [0,"a"]}]}"#,
            "(0, 'a')|(0, 1): (0, 'a')-(0, 1)",
        ),
        (r#"{"1": [2, 10], "2": [1]}"#, "1|2|10: 1-2 1-10"),
        (r#"{"nodes": ["a"], "a": ["nodes"]}"#, "a|nodes: a-nodes"),
        (r#"[{"source": 1, "target": 90000000000000000001}]"#, "1|90000000000000000001: 1-90000000000000000001"),
        (r#"graph { "a \"b\"" -- "node" -- é -- -1.5; "c\\" }"#, r#"-1.5|a "b"|c\\|node|é: -1.5-é a "b"-node node-é"#),
        ("graph { 2 -- 10 [label=x]; 2 [label=y] }", "2|10: 2-10"),
        ("graph theory {}\ntheory practice {}\n", "graph|practice|theory: graph-theory practice-theory"),
        ("graph theory {'weight': 2}\n", "graph|theory: graph-theory"),
        ("*vertices 2\n1 \"5\" disk\"\n2 \"a &#34;b&#34;\"\n*edges\n1 2", "5|a \"b\": 5-a \"b\""),
        ("*Vertices 1\n1 \"5 \"in\" disk\" 0.0 \"box\"\n", "5 \"in\" disk: "),
        ("*Vertices 2\n1 a\n", "1|2: "),
        ("*Vertices 3\n*Edges\n1 3\n", "1|2|3: 1-3"),
        ("*Vertices 5 2\n*Matrix\n1 0 1\n0 1 0\n", "1|2|3|4|5: 1-3 1-5 2-4"),
    ] {
        assert_eq!(spelled(&read(text)), expected);
    }
}

/// `EXPECTED` with its places for ids, its letters in the attribute `name`, and weights that count from 10.
fn named_files() -> [String; 5] {
    let keys = r#"<key id="n" for="node" attr.name="name"/><key id="w" for="all" attr.name="weight"/>"#;
    let data = nodes("<node id='#'><data key='n'>@</data><data key='w'>1#</data></node>", "");
    let titles = "<attributes class='node'><attribute id='0' title='name'/><attribute id='1' title='weight'/></attributes>\
        <attributes class='edge'><attribute id='0' title='weight'/></attributes>";
    let values = "<node id='#' label='#'><attvalues><attvalue for='0' value='@'/><attvalue for='1' value='1#'/></attvalues></node>";
    let (objects, links) =
        (nodes(r#"{"id": #, "name": "@", "weight": 1#}"#, ","), edges(r#"{"source": #, "target": %}"#, ","));
    [
        format!("<graphml>{keys}<graph>{data}{}</graph></graphml>", edges("<edge source='#' target='%'/>", "")),
        format!(
            "graph [ {} {} ]",
            nodes("node [ id # name \"@\" weight 1# ]", " "),
            edges("edge [ source # target % ]", " ")
        ),
        gexf(titles, values, "<edge source='#' target='%'/>"),
        format!(r#"{{"nodes": [{objects}], "links": [{links}]}}"#),
        format!("graph {{ {} {} }}", nodes("# [name=@, weight=1#]", ";"), edges("# -- % [weight=7]", ";")),
    ]
}

#[test]
fn a_chosen_attribute_names_the_vertices_and_a_warning_points_to_it() {
    for text in named_files() {
        let (plain, named) = (read(&text), read_with(&text, Some("name")).unwrap());
        assert_eq!(spelled(&plain), "0|1|2|3|4: 0-1 0-2 1-2 2-3");
        assert!(matches!(plain.warnings(), [warning] if warning.contains("--label name")), "{text}");
        assert_eq!((spelled(&named).as_str(), named.warnings()), (EXPECTED, &[][..]));
        assert!((0..5).all(|vertex| named.weight(vertex) == (10 + vertex as i64).into()), "{text}");
        assert_eq!(read_with(&text, Some("id")).unwrap().warnings(), [""; 0]);
        let unknown = read_with(&text, Some("title")).unwrap_err().to_string();
        assert!(unknown.contains("no node has it") && unknown.contains("`name`, `weight`"), "{unknown}");
    }
    let refusal = |text| read_with(text, Some("name")).unwrap_err().to_string();
    assert!(refusal("graph { 1 [name=a]; 2 [name=a] }").contains("two nodes have the value `a`"));
    assert!(refusal("graph { 1 [name=a]; 2 }").contains("node `2` lacks it"));
    assert!(refusal("1 2\n").contains("format has none"));
    let escaped = "<graphml><key id='n' attr.name='name'/><graph><node id='1'><data key='n'>R&amp;D &#233;</data></node></graph></graphml>";
    assert_eq!(spelled(&read_with(escaped, Some("name")).unwrap()), "R&D é: ");
    let defaults = read("graph { a; node [weight=2]; a; b; { node [weight=3]; c } d; a [weight=5] }");
    assert_eq!([0, 1, 2, 3].map(|vertex| defaults.weight(vertex)), [5, 2, 3, 2].map(Into::into));
}

#[test]
fn what_could_change_the_graph_is_told() {
    let pajek = |rest: &str| format!("{PAJEK_VERTICES}*Edgeslist\n3 1 2 4\n{rest}");
    let by_places =
        format!(r#"{{"nodes": [{}], "links": [{}]}}"#, nodes(r#"{"name": "@"}"#, ","), edges("[#, %]", ","));
    for (text, warning) in [
        (by_places, "places in the list of nodes"),
        (pajek("*Edges\n1 2 0\n"), "kept 1 edge of weight 0"),
        (pajek("*Edges\n1 2 1 [3-5]\n"), "ignored the times"),
        (pajek("*Arcs :2 \"dislikes\"\n1 2\n"), "all relations"),
        (pajek("1 2\n*Vector v\n*Vertices 5\n1\n2\n3\n4\n5\n"), "ignored the project's vectors"),
        (pajek("1 2 1\n"), "dropped 1 self loop"),
        (gexf("", "<node id='@'/>", "<edge source='@' target='$' start='2001'/>"), "dynamic graph"),
        (gexf("", "<node id='@' label='same'/>", "<edge source='@' target='$'/>"), "by their ids"),
        ("graph { a -- b -- c -- a; c -- d [style=invis]; e }".into(), "style=invis"),
    ] {
        let graph = read(&text);
        assert_eq!(spelled(&graph), EXPECTED, "{text}");
        assert!(matches!(graph.warnings(), [only] if only.contains(warning)), "{warning}: {:?}", graph.warnings());
    }
    assert!(read(r#"{"Ada": ["Logic", "Optics"], "Ken": ["Logic"]}"#).warnings()[0].contains("--group-by row"));
    assert!(read(PAJEK_VERTICES).warnings()[0].contains("cut short"));
}

#[test]
fn a_broken_file_is_refused_with_its_line_and_cause() {
    let deep = "[".repeat(100_000) + &"]".repeat(100_000);
    for (text, expected) in [
        ("{\"nodes\": [\n{\"id\": 1}", ", line 2: the JSON is damaged or cut short"),
        ("{\"nodes\": [{\"id\": 1,\n\"x\": NaN}], \"edges\": []}", ", line 2: JSON has no `NaN`"),
        ("{\"nodes\": [{\"id\": 1}]}", ", line 1: this JSON object has nodes, but no `edges`"),
        ("{\"nodes\": [{\"id\": 1},\n{\"id\": \"1\"}], \"edges\": []}", ", line 2: a second node has the id `1`"),
        ("{\"nodes\": [1],\n\"edges\": [\n[1, 2]]}", ", line 3: the edge names `2`, which is the id of no node"),
        ("{\"nodes\": [1],\n\"edges\": [{\"source\": 1}]}", ", line 2: expected an edge with a `source`"),
        ("{\"a\": [\"b\"],\n\"b\": [[\"a\", 3]]}", ", line 2: expected a list of the ids of the neighbors of `b`"),
        ("{\"elements\": {\"nodes\": [], \"edges\": []}}", ", line 1: expected a list of the ids"),
        ("{\"source\": [1, 2], \"target\": [2, 3]}", ", line 1: this JSON object holds the columns of a table"),
        (&format!("{{\"nodes\": [{deep}], \"edges\": []}}"), ", line 1: expected the id of a node"),
        ("graph {\na -- b\n", ", line 3: expected a node or a subgraph in DOT format: found the end"),
        ("My graph\n\ngraph {\na -- b\n}\n", ", line 1: expected `graph` or `digraph`"),
        ("My graph\n*Vertices 2\n*Edges\n1 2\n", ", line 1: expected Pajek's `*Vertices N`"),
        ("```json\n{\"a\": [\"b\"]}\n```\n", ", line 1: this is a Markdown code fence"),
        ("{0: [1, 2], 1: [0], 2: [0]}", ", line 1: this is not JSON, which Python writes with `json.dump`"),
        ("graph {\na - b }", ", line 2: `-` is out of place"),
        ("graph {\nroom-1 -- b }", ", line 2: `-` is out of place"),
        ("graph {\na -- node }", ", line 2: expected a node or a subgraph in DOT format: found the keyword"),
        ("graph {\n\"a -- b\n}", ", line 2: the file is cut short: a string does not end"),
        ("graph { a }\nb -- c", ", line 2: expected `graph` or `digraph`"),
        (&format!("graph {}", "{ a -- ".repeat(100_000)), ", line 1: the nesting is deeper than the limit"),
        ("*Vertices 2\n*Edges\n0 1\n", ", line 3: vertex 0 is out of range"),
        ("*Vertices 2\n*Edges\n1\n", ", line 3: the edge's second vertex is missing"),
        ("*Vertices 2\n1 a\n2 b\n1 2\n", ", line 4: vertex 1 is listed twice"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n*Edges\n", ", line 5: the matrix is cut short"),
        ("*Vertices 2\n*Matrix\n0 1 0\n1 0 0\n", ", line 4: the matrix has more than"),
        ("*Vertices 2\n*Events\n", ", line 2: expected Pajek's `*Edges`"),
        ("*Vertices 900000000000\n", ", line 1: 900000000000 vertices are too many"),
        ("<gexf><graph>\n<edges><edge source='a' target='b'/></edges></graph></gexf>", ", line 2: the edge names `a`"),
        ("<gexf><graph>\n<nodes>", ", line 2: the file is cut short"),
        (&format!("<gexf><graph>{}", "<nodes>".repeat(100_000)), ", line 1: the nesting is deeper than the limit"),
        ("3 1 100\n1 2\n1 1\n", ": the file is cut short"),
        ("goods 1\nbids 1\n0 5 0 #\n", ": this is in cats format, which holds no graph"),
        ("3\na\nb 1\nc 2 3\n", ": this is in phylip format, which holds no graph"),
    ] {
        let error =
            Graph::from_reader(text.as_bytes(), "bad").map(|graph| spelled(&graph)).expect_err(expected).to_string();
        assert!(error.starts_with(&format!("bad{expected}")), "{expected}: {error}");
    }
}

#[test]
fn a_file_may_hold_several_graphs() {
    for text in [
        "graph { a } digraph { a -> b }",
        "{\"a\": []}\n{\"a\": [\"b\"]}\n",
        "*Network x\n*Vertices 1\n*Network y\n*Vertices 2\n",
    ] {
        let graphs = ReadOptions::default().graphs(text.as_bytes(), "input").unwrap();
        assert_eq!(graphs.map(|graph| graph.unwrap().vertex_count()).collect::<Vec<_>>(), [1, 2]);
    }
}

#[test]
fn metis_is_read_with_every_code() {
    for code in ["1", "10", "11", "100", "101", "110", "111", "001", "010", "011"] {
        let has = |digit: usize| format!("{code:0>3}").as_bytes()[digit] == b'1';
        let line = |vertex: usize| {
            let neighbors = [(vertex + 4) % 5, (vertex + 1) % 5]
                .map(|other| format!("{}{}", other + 1, if has(2) { " 2" } else { "" }));
            format!("{}{}{}\n", if has(0) { "3 " } else { "" }, if has(1) { "4 " } else { "" }, neighbors.join(" "))
        };
        let graph = read(&format!("5 5 {code}\n{}", (0..5).map(line).collect::<String>()));
        assert_eq!(spelled(&graph), "1|2|3|4|5: 1-2 1-5 2-3 3-4 4-5", "{code}");
        assert_eq!(graph.weight(0), if has(1) { 4 } else { 1 }.into());
        assert_eq!(graph.warnings().iter().any(|warning| warning.contains("sizes")), has(0));
    }
}

#[test]
fn cats_bids_keep_their_numbers_and_dummy_goods_exclude() {
    let scratch = Scratch::new();
    let auction = "%% CATS\n\ngoods 3\nbids 3\ndummy 1\n\n0\t10.5\t0\t3\t#\n1\t12\t1\t3\t#\n2\t4\t2\t#\n";
    scratch.write("auction", auction);
    let result = scratch.json("set-packing auction");
    assert_eq!((&result["value"], &result["solution"]), (&json!(16), &json!([1, 2])));
    assert_eq!(scratch.json("info auction")["format"], "cats");
    scratch.write("auction", auction.replace("bids 3", "bids 6"));
    assert!(scratch.json("info auction")["warnings"].to_string().contains("declares 6 bids, but 3 follow"));
    for (from, to, expected) in [
        ("2\t#\n", "2", "line 9: the bid does not end with `#`"),
        ("dummy 1", "dummy 0", "line 7: good 3 is out of range"),
        ("2\t4", "1\t4", "line 9: a second bid has the number 1"),
        ("10.5", "ten", "line 7: the weight must be a number"),
    ] {
        scratch.write("bad", auction.replace(from, to));
        assert!(scratch.refusal("set-packing bad").contains(expected), "{expected}");
    }
}

fn read_distances(text: &str) -> Result<Distances, Error> {
    ReadOptions::default().distances(text.as_bytes(), "input")
}

#[test]
fn phylip_distances_are_read_in_every_shape_and_wrapping() {
    type Columns = fn(usize) -> std::ops::Range<usize>;
    let shapes: [Columns; 4] = [|_| 0..5, |row| 0..row, |row| 0..row + 1, |row| row + 1..5];
    let distance = |a: usize, b: usize| if a == b { "0.0".to_owned() } else { format!("{}.{}", a.min(b), a.max(b)) };
    let namings = [
        (["e", "GCF_000005845.2", "c", "7", "a"], " "),
        (["5", "4", "30", "2", "1"], "\t"),
        (["Seq 1", "Salmonella", "Homo sapie", "Seq 0", "b"], ""),
    ];
    for (columns, (names, gap)) in shapes.into_iter().flat_map(|shape| namings.map(|naming| (shape, naming))) {
        for (width, line_break) in [(5, ""), (2, "\n  "), (3, "\n")] {
            let row = |row: usize| {
                let entries: Vec<String> = columns(row).map(|column| distance(row, column)).collect();
                let lines: Vec<String> = entries.chunks(width).map(|line| line.join(" ")).collect();
                format!("{:1$}{gap}{2}\n", names[row], if gap.is_empty() { 10 } else { 0 }, lines.join(line_break))
            };
            let text = format!("    5\n{}", (0..5).map(row).collect::<String>());
            let distances = read_distances(&text).unwrap_or_else(|error| panic!("{error}: {text}"));
            let place = |element: usize| {
                names.iter().position(|name| *name == distances.label(element).to_string()).expect(&text)
            };
            for (a, b) in (0..5).flat_map(|a| (0..a).map(move |b| (a, b))) {
                assert_eq!(distances.distance(a, b), distance(place(a), place(b)).parse().unwrap(), "{text}");
            }
        }
    }
    for (text, expected) in [
        ("3\na 0 1 2\nb 1 0 3\n", "the file is cut short"),
        ("3\na 0 1 2\nb 1 0\nc 2 3 0\n", "line 3: expected a name and 3 distances"),
        ("3\na 0 1 2\nb 9 1 0 3\nc 2 3 0\n", "line 3: expected a name and 3 distances"),
        ("3\na 0 1 2\nb 1 0 3\nc 2 4 0\n", "line 4: the distance 4 was given as 3 before"),
        ("3\na 0 1 2\nb 1 0 3\nb 2 3 0\n", "line 4: a second row has the name `b`"),
        ("3\na\nb 1\nc 2 3\n3\na\n", "line 5: this line follows the last row"),
    ] {
        let error = read_distances(text).expect_err(expected).to_string();
        assert!(error.contains(expected), "{expected}: {error}");
    }
}

#[test]
fn a_format_that_is_only_read_is_not_written() {
    let scratch = Scratch::new();
    scratch.write("in.dot", "graph { a -- b }");
    for output in ["out.dot", "out.json", "out.net", "out.gexf.gz", "out --output-format pajek"] {
        assert!(scratch.refusal(&format!("convert in.dot {output}")).contains("is only read"), "{output}");
        assert!(!scratch.path(output.split(' ').next().unwrap()).exists());
    }
    scratch.run("convert in.dot out.graphml");
    assert_eq!(spelled(&Graph::read(scratch.path("out.graphml")).unwrap()), "a|b: a-b");
}
