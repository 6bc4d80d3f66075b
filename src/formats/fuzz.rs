//! Feeds each parser damaged files, which must give an input or an error that names the file, and never a panic.
//!
//! `FUZZ_SECONDS=300 FUZZ_SEED=2 cargo test --lib fuzz::metis` goes on for that long with one parser.

use std::panic::catch_unwind;
use std::time::{Duration, Instant};

use super::{Format, Graphs, ReadOptions, Source, distances, sets, solution, vertex_list, weights_file, write};
use crate::{Error, Graph, Metric, Problem};
use engine::util::Random;

const QUICK_CASES: usize = 1500;
/// The combinations of options.
const DRAWS: usize = 120;
/// Files that have broken a parser. Every parser gets each, with all options.
const KNOWN_CASES: &[&[u8]] = &[b"#", b"%84~7 -21e-?0"];
const PIECES: &[&str] = &[
    "\n",
    "\r",
    "\r\n",
    " ",
    "\t",
    ",",
    ";",
    "\"",
    "\"\"",
    "'",
    "#",
    "%",
    ":",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "/",
    "&",
    "&#0;",
    "~",
    "?",
    "0",
    "1",
    "2",
    "9",
    "-1",
    "0.5",
    "1e5",
    "1e-400",
    "1e38",
    "nan",
    "inf",
    "2147483648",
    "4294967296",
    "9223372036854775807",
    "18446744073709551615",
    "99999999999999999999999999999999999999",
    "p",
    "e",
    "n",
    "c",
    "v",
    "l",
    "s",
    "id",
    "weight",
    "source",
    "target",
    "é",
    "\u{feff}",
    "\0",
];

fn damage(bytes: &mut Vec<u8>, samples: &[&[u8]], random: &mut Random) {
    let start = random.below(bytes.len() + 1);
    let end = bytes.len().min(start + random.below(4).pow(random.below(4) as u32));
    let replacement = match random.below(8) {
        0 => vec![random.bits() as u8],
        1 => Vec::new(),
        2 => return bytes.truncate(start),
        3 => bytes[start..end].repeat(2 + random.below(3)),
        4 => random.pick(samples).iter().skip(random.below(60)).take(random.below(40)).copied().collect(),
        _ => random.pick(PIECES).into(),
    };
    bytes.splice(start..end, replacement);
}

/// `read` also gets a random number, for its options.
fn fuzz(samples: &[&[u8]], read: fn(Source<'_>, usize) -> Result<(), Error>) {
    let setting = |name| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let deadline = Instant::now() + Duration::from_secs(setting("FUZZ_SECONDS").unwrap_or(0));
    let (mut random, mut cases, mut accepted) = (Random::new(setting("FUZZ_SEED").unwrap_or(1), 0), 0, 0);
    let attempt = |bytes: &[u8], draw: usize| match catch_unwind(|| read(Source::new(bytes, "input")?, draw)) {
        Ok(Ok(())) => true,
        Ok(Err(error)) if error.to_string().starts_with("input") => false,
        fault => panic!("{fault:?} with {draw} on b\"{}\"", bytes.escape_ascii()),
    };
    KNOWN_CASES.iter().for_each(|case| (0..DRAWS).for_each(|draw| _ = attempt(case, draw)));
    // Damaged files that are still read get damaged further.
    let mut corpus: Vec<Vec<u8>> = samples.iter().map(|&sample| sample.into()).collect();
    while cases < QUICK_CASES || Instant::now() < deadline {
        let (mut bytes, draw) = (corpus[random.below(corpus.len())].clone(), random.below(DRAWS));
        (0..=random.below(3)).for_each(|_| damage(&mut bytes, samples, &mut random));
        if attempt(&bytes, draw) {
            corpus.truncate(4 * samples.len());
            corpus.insert(samples.len(), bytes);
            accepted += 1;
        }
        cases += 1;
    }
    println!("{cases} cases");
    assert!(accepted > 0, "some damage should be harmless");
}

fn table_options(draw: usize) -> ReadOptions {
    ReadOptions {
        header: [None, None, None, Some(true), Some(false)][draw % 5],
        columns: [&[][..], &[], &[], &["2", "1"], &["target"], &["3", "x"]][draw / 5 % 6]
            .iter()
            .map(|&name| name.into())
            .collect(),
        ..ReadOptions::default()
    }
}

/// What is read must also survive being written and read again.
fn read_graphs(source: Source<'_>, options: &ReadOptions) -> Result<(), Error> {
    let (parallel_edges, edge_weights) = (source.head().len() % 3 == 1, source.head().len() % 3 == 2);
    for graph in Graphs::read(source, &ReadOptions { parallel_edges, edge_weights, ..options.clone() })? {
        let (graph, mut written) = (graph?, Vec::new());
        if (1..100).contains(&graph.vertex_count()) && graph.weight_fault.is_none() {
            write::graph(&mut written, &graph, Format::Gml).unwrap();
            let again = Graph::from_reader(written.as_slice(), "again").unwrap();
            assert!((0..graph.vertex_count()).all(|vertex| again.weight(vertex) == graph.weight(vertex)));
            assert_eq!((again.fingerprint(), again.labels), (graph.fingerprint(), graph.labels));
        }
    }
    Ok(())
}

/// Half of the cases name the format, and the others have it detected.
macro_rules! graph_fuzzers {
    ($($name:ident: $format:ident, $samples:expr;)*) => {$(
        #[test]
        fn $name() {
            fuzz($samples, |source, draw| {
                read_graphs(source, &ReadOptions { format: (draw % 2 == 0).then_some(Format::$format), ..ReadOptions::default() })
            });
        }
    )*};
}

graph_fuzzers! {
    dimacs_text: Dimacs, &[b"c x\np edge 4 3\nn 1 2.5\nv 2 7\ne 1 2\ne 2 3 9\nf 1 2\ne 3 4\n", b"p td 3 2\n1 2\n2 3\n"];
    dimacs_binary: DimacsBinary, &[b"17\np edge 9 5\nn 2 3\n\x00\x80\xc0\x20\x10\x01\x02\x03\x04\x00"];
    matrix_market: MatrixMarket, &[
        b"%%MatrixMarket matrix coordinate real general\n% x\n3 3 3\n1 2 0.5\n3 1 0\n2 2\n",
        b"%%MatrixMarket matrix array complex skew-symmetric\n3 3\n1 0\n0 0\n0 2\n",
    ];
    metis: Metis, &[b"% x\n4 2\n2\n1 3\n2\n\n", b"3 2 111 2\n1 4 5 2 9\n1 2 2 1 9 3 8\n1 0 0 2 8\n"];
    graph6: Graph6, &[b">>graph6<<DQc\nC~\n:Fa@x^\n", b":~?@M__EC?GEA_wQD\n"];
    graphml: Graphml, &[br#"<?xml version="1.0"?><graphml><key id="w" for="node" attr.name="weight"><default>2</default></key>
        <graph><edge source="a&amp;" target="7"/><node id="a&amp;"><data key="w">1.5</data><graph><node id="7"/></graph></node></graph></graphml>"#];
    gml: Gml, &[b"Creator \"x\"\ngraph [ # y\nnode [ id 1 label \"a&#233;\" weight 2 graphics [ x 1 ] ] node [ id 2 label \"b\" ] edge [ source 1 target 2 ] ]"];
    gexf: Gexf, &[br#"<gexf><graph><attributes class="node"><attribute id="0" title="weight"><default>2</default></attribute></attributes>
        <nodes><node id="1" label="a"><attvalues><attvalue for="0" value="1.5"/></attvalues><nodes><node id="2" label="b"/></nodes></node></nodes>
        <edges><edge source="1" target="2" weight="0" start="3"/></edges></graph></gexf>"#];
    json: Json, &[
        br#"{"nodes": [{"id": [0, "a"], "weight": 2.5}, {"id": "b", "name": "c"}], "links": [{"source": [0, "a"], "target": 1}, ["b", 0]]}"#,
        b"{\"a\": [\"b\", 1],\n\"b\": {\"a\": {}}}\n{\"nodes\": [1, 2], \"adjacency\": [[{\"id\": 2}], []]}",
    ];
    dot: Dot, &[b"/* x */ strict graph \"g\" { node [weight=2]; a:n -- {b, c; subgraph s { -1.5 }} -- \"d\\\"\" + \"e\" [label=<<b>x</b>>] // y\n k=v }\ndigraph { 1 -> 2 }"];
    pajek: Pajek, &[
        b"*Network x\n*Vertices 3\n1 \"a b\" 0.1\n2 c\n3 d\n*Arcs :2\n1 2 0 [1-3]\n*Edgeslist\n3 1 2\n*Partition p\n*Vertices 3\n1\n",
        b"% x\n*Vertices 3 1\n*Matrix\n1 0.5\n",
    ];
    matrix: Matrix, &[b",a,b,c\na,0,1,\nb,1,0,1\nc,0,True,0\n", b"0 1 1\n1 0 0\n1 0 0\n", b"a b c\na 0 1 0\nb 1 0 0\nc 0 0 0\n"];
}

#[test]
fn edge_table() {
    let samples: &[&[u8]] = &[
        b"# x\n4 3\n1 2 {'a': 1}\n2 3 0.5\n3 40000000000\n",
        b"Title;\n;source;target;weight\n0;\"a;\"\"\n\";b ;1,5\n1;b;'=c;0\n",
        b"\"s\" \"x\"\n\"1\" \"a\" \"b\"\n\"2\" \"b\" \"c\"\n",
    ];
    fuzz(samples, |source, draw| {
        let group_by = [None, None, Some("1"), Some("source")][draw / 30 % 4].map(String::from);
        read_graphs(source, &ReadOptions { group_by, ..table_options(draw) })
    });
}

#[test]
fn table_shapes() {
    let samples: &[&[u8]] = &[
        b"a: b, c\nb: a\nc:\n",
        b"0 1 2\n1 2\n2\n",
        b"(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n",
        b"3\n1 1\n2\n2 1\n1\n3 0\n",
        b"#FID1 IID1 FID2 IID2 value\nF a F b 0.2\nF a G a 1,500\n",
        b"source,exam1,exam2,exam3\nx,a,b;c,NA\ny,b,5,\nz,5.0,,\n",
        b"id,a,b,value\n1,1,0,x\n2,0,1,\n3,1,1,x\n4,0,0,\n5,1,0,x\n",
        b"%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1D0\n1 3 -2\n",
        include_bytes!("../../tests/fixtures/tables/exams.xlsx"),
    ];
    fuzz(samples, |source, draw| {
        let options = ReadOptions {
            group_by: [None, Some("1"), Some("row"), Some("column")][draw % 4].map(String::from),
            edge_if: [None, None, Some("value>0")][draw / 4 % 3].map(String::from),
            split: (draw / 12 % 2 == 1).then(|| ";".into()),
            columns: (draw / 24 == 3).then(|| "2..".into()).into_iter().collect(),
            format: (draw / 24 == 4).then_some(Format::AdjacencyList),
            ..ReadOptions::default()
        };
        read_graphs(source, &options)
    });
}

#[test]
fn tables_of_sets() {
    let samples: &[&[u8]] = &[
        b"bid,price,items\nA,2.5,a;b\nB,\"1,500\",b\n",
        b"set;item;weight\n1;a;2\n1;b;2\n2;NA;3\n",
        b"name,target,x,y\nA,4,1,0\nB,5,1,1\nC,6,0,1\n",
    ];
    fuzz(samples, |source, draw| sets::read(source, &table_options(draw)).map(drop));
}

#[test]
fn distances_and_points() {
    let samples: &[&[u8]] = &[
        b"3 2\n0 1 1.5\n0 2 -2\n1 2 3e2\n",
        b",b,a,c\nb,0,1,2\na,1,0,\nc,2,0.25,0\n",
        b"3\nSeq 1      0 1.5\n  2\nSalmonella1.5 0 3\nc 2 3 0\n",
        b"3\nb\na 1\nc 2 0.5\n",
        b"i,j,distance\na,b,1\na,c,2.5\nc,b,3\n",
        b"name,x,y,kind\nb,1,2,k\na,0.5,3,k\nc,4,4,j\n",
    ];
    fuzz(samples, |source, draw| {
        let metric = [None, None, Some(Metric::Cosine), Some(Metric::Manhattan)][draw / 30 % 4];
        let (distances, _) = distances::read(source, &ReadOptions { metric, ..table_options(draw) })?;
        let order = distances.element_count();
        assert!(
            distances.labels.len() == order
                && (0..order).all(|a| (0..a).all(|b| distances.distance(a, b) == distances.distance(b, a)))
        );
        Ok(())
    });
}

#[test]
fn set_files() {
    fuzz(
        &[
            b"2 3\n1 1 2\n2\n1 2\n2\n2 3\n",
            b"# x\n1.5: a b\n\"c d\" a\n3:\n",
            b"2: a b, c\n1: c; d\n",
            b"% x\ngoods 2\nbids 2\ndummy 1\n0 2.5 0 2 #\n1 3 1 2 #\n",
        ],
        |source, _| sets::read(source, &ReadOptions::default()).map(drop),
    );
}

fn triangle(draw: usize) -> Graph {
    let text = ["p edge 3 3\ne 1 2\ne 1 3\ne 2 3\nn 1 0.5\n", "source,target\na,b c\nb c,1\n1,a\n"][draw % 2];
    Graph::from_reader(text.as_bytes(), "triangle").unwrap()
}

#[test]
fn vertices_and_weights() {
    fuzz(&[b"1 2\n2 0.5\n3 7\n", b"id,weight\na,1\n\"b c\",2\n1,3\n", b"1\n2\n3\n"], |source, draw| {
        match draw / 2 % 2 {
            0 => vertex_list::add(source, triangle(draw)).map(drop),
            _ => weights_file::add(source, triangle(draw), "vertex", &ReadOptions::default()).map(drop),
        }
    });
}

#[test]
fn solutions() {
    let samples: &[&[u8]] = &[
        b"c x\ns clq 2\nv 1\nv \"b c\"\n",
        b"s col 3\nl 1 1\nl 2 2\nl 3 3\n",
        b"vertex,color\n1,1\n2,0\n3,2\n",
        b"Title\ncolor;vertex\n1;1\n0;2\n2;3\n",
        b"2\n1\n3\n",
        br#"{"format_version": 1, "value": 3, "solution": [[1], ["2"], [3]]}"#,
    ];
    fuzz(samples, |source, draw| {
        let (graph, problem) = (triangle(draw), [Problem::Clique, Problem::Color, Problem::SumColor][draw / 2 % 3]);
        let stored = solution::read(source, problem, (&graph).into(), &Default::default())?;
        let verdicts = stored.readings.iter().filter_map(|reading| crate::verify(problem, &graph, reading).ok());
        assert!(problem == Problem::Clique || verdicts.into_iter().all(|value| value >= 3.into()));
        Ok(())
    });
}

#[test]
fn palettes_lists_and_sizes() {
    use super::coloring::{Items, List, Lists, palette, sizes};
    let samples: &[&[u8]] = &[
        b"slot,capacity\nMon am,2.5\nTue,\n",
        b"vertex,color\n1,1;2\n2,2-3\n3,\"[1, 3]\"\n",
        b"from,to,color\n1,2,1\n3,2,2\n1,3,3\n",
        b",1,2\n1,x,\na,,x\n",
        b"s col 3\nl 1 2 1\nl 2 3 2\n",
        br#"{"palette": ["x"], "solution": [[[1, 2]], [], [3]]}"#,
    ];
    fuzz(samples, |source, draw| {
        let (graph, constraints) = (triangle(draw), crate::Constraints { colors: Some(9), ..Default::default() });
        let items = Items::new(&graph, draw / 2 % 2 == 0);
        let mut lists = Lists::new(&items, &constraints);
        match draw / 4 % 5 {
            0 => palette::read(source, None, &mut Vec::new()).map(|palette| assert!(!palette.names.is_empty())),
            1 => sizes::read(source, &items, None, &mut Vec::new()).map(|sizes| assert_eq!(sizes.len(), 3)),
            list => {
                lists.read([List::Fixed, List::Allowed, List::Forbidden][list - 2], source)?;
                assert!(lists.finish()?.concat().iter().all(|&(item, color)| item < 3 && color < 9));
                Ok(())
            }
        }
    });
}
