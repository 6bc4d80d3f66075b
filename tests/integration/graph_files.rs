//! Reading graphs of every format, clean, odd and broken.

use std::io::Write;

use crate::common::{SMALL, Scratch};
use chromaclique::{Error, Graph, Label};
use serde_json::json;

/// `SMALL`, by hand, in the binary format.
const BINARY: &[u8] = b"11\np edge 5 5\n\x00\x80\xc0\x20\x10";
const PAIRS: &str = "1 2\n1 3\n2 3\n3 4\n4 5\n";
const METIS: &str = "5 5\n2 3\n1 3\n1 2 4\n3 5\n4\n";
const MATRIX: &str = "0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 1\n0 0 0 1 0\n";
const BANNER: &str = "%%MatrixMarket matrix";

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn compressed(bytes: &[u8]) -> [Vec<u8>; 4] {
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(bytes).unwrap();
    [gzip(bytes), liblzma::encode_all(bytes, 1).unwrap(), bzip2.finish().unwrap(), zstd::encode_all(bytes, 1).unwrap()]
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Graph, Error> {
    Graph::from_reader(bytes.as_ref(), "input")
}

/// The labels, and then the edges between them.
fn spelled(graph: &Graph) -> String {
    let vertices = 0..graph.vertex_count();
    let edges = vertices
        .clone()
        .flat_map(|a| (a..graph.vertex_count()).map(move |b| (a, b)))
        .filter(|&(a, b)| graph.has_edge(a, b));
    let edges: Vec<String> = edges.map(|(a, b)| format!("{}-{}", graph.label(a), graph.label(b))).collect();
    format!(
        "{}: {}",
        vertices.map(|vertex| graph.label(vertex).to_string()).collect::<Vec<_>>().join("|"),
        edges.join(" ")
    )
}

/// `PAIRS` with each line in another form.
fn each_pair(form: impl Fn(usize, &str, &str) -> String) -> String {
    PAIRS.lines().enumerate().map(|(place, line)| form(place, &line[..1], &line[2..]) + "\n").collect()
}

/// A triangle with a tail, on the vertices 1 to 5, in every text format.
fn texts() -> Vec<String> {
    let with = |delimiter: &str| PAIRS.replace(' ', delimiter);
    let nodes = |form: &str| (1..=5).map(|id| form.replace('@', &id.to_string())).collect::<String>();
    let labelled = |corner: &str| {
        format!(
            "{corner}1 2 3 4 5\n{}",
            MATRIX.lines().zip(1..).map(|(row, id)| format!("{id} {row}\n")).collect::<String>()
        )
    };
    vec![
        SMALL.into(),
        SMALL.to_uppercase().replace(' ', "\t"),
        format!("\nc a comment\n\n{}c another\n", SMALL.replace("p edge", "  p  col")),
        format!("{}e 2 1\ne 5 4\n", SMALL.replace("5 5", "5 7")),
        SMALL.replace("5 5", "5 10"),
        format!("c PACE\np td 5 5\n{PAIRS}"),
        PAIRS.into(),
        format!("# SNAP, with: commas\n#From\tTo\n{}2\t1\n", with("\t")),
        format!("% sym posweighted\n% 5 5 5\n{}", each_pair(|_, a, b| format!("{a} {b}  1.5 1200000"))),
        each_pair(|_, a, b| format!("{a} {b} {{'weight': 2, 'kind': 'a b'}}")),
        each_pair(|place, a, b| format!("  {a} \t {b}{}", ["", " 0.5", " # note"][place % 3])),
        each_pair(|_, a, b| format!("{a} {b} 1,5")),
        format!("from to\n{PAIRS}"),
        format!("\"x\" \"y\"\n{}", each_pair(|place, a, b| format!("\"{}\" {a} {b}", place + 1))),
        with(","),
        with(", "),
        with("|"),
        format!("left,right\n\n{},\n", with(",")),
        format!("sep=;\nSource;Target;Weight\n{}", each_pair(|_, a, b| format!("\"{a}\" ;{b};1,5"))),
        format!(",source,target\n{}", each_pair(|place, a, b| format!("{place},{a},{b}"))),
        format!("\tu\tv\n{}", each_pair(|place, a, b| format!("{place}\t{a}\t{b}"))),
        format!("Id,Type,Target,Source\n{}", each_pair(|place, a, b| format!("{},Undirected,{a},{b}", place + 10))),
        format!("source,target\n1,2\n1,3\nsource,target\n2,3\n3,4\n4,5\n"),
        MATRIX.into(),
        MATRIX.replace('0', "0.000e+00").replace('1', "2.5").replace(' ', ","),
        MATRIX.replace(' ', ";").replace('0', ""),
        labelled(" ").replace(' ', ","),
        labelled(" ").replace(' ', "\t"),
        labelled(""),
        format!("{BANNER} coordinate pattern general\n% note\n5 5 6\n{PAIRS}2 1\n"),
        format!(
            "%MatrixMarket matrix coordinate real symmetric\n5 5 5\n{}",
            each_pair(|_, a, b| format!("{b} {a} -.5e3"))
        ),
        format!("{BANNER} array integer general\n5 5\n{}", MATRIX.replace(' ', "\n")),
        format!("{BANNER} array real symmetric\n5 5\n0\n1\n1\n0\n0\n0\n1\n0\n0\n0\n1\n0\n0\n1\n0\n"),
        format!("{BANNER} array complex skew-symmetric\n5 5\n0 1\n1 0\n0 0\n0 0\n1 1\n0 0\n0 0\n1 0\n0 0\n1 0\n"),
        METIS.into(),
        "% note\n5 5 1\n2 9 3 9\n% note\n1 9 3 9\n1 9 2 9 4 9\n3 9 5 9\n4 9\n\n".into(),
        "5 5 100\n1 2 3\n1 1 3\n1 1 2 4\n1 3 5\n1 4\n".into(),
        format!(
            "Creator \"x\"\ngraph\n[\n directed 1 # note\n{}{}]\n",
            nodes("node [ id @ graphics [ id 9 ] ]\n"),
            each_pair(|_, a, b| format!("edge [ target {a} source {b} ]"))
        ),
        format!(
            "graph [{}{}]",
            each_pair(|_, a, b| format!("edge[source 1{a} target 1{b}]")),
            nodes("node[id 1@ label \"@\"]")
        ),
        format!(
            "<?xml version=\"1.0\"?>\n<!-- note -->\n<g:graphml xmlns:g=\"x\"><g:graph>{}{}</g:graph></g:graphml>\n",
            each_pair(|_, a, b| format!("<g:edge source='{a}' target='&#4{};'/>", b.parse::<u8>().unwrap() + 8)
                .replace("&#41", "&#5")),
            nodes("<g:node id=\"@\"><g:data key=\"d\"><node id=\"9\"/></g:data></g:node>"),
        ),
    ]
}

#[test]
fn every_format_in_every_spelling_gives_the_same_graph() {
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let spellings = texts().into_iter().flat_map(|text| {
        let marked = format!("\u{feff}{text}");
        let (first, second) = text.as_bytes().split_at(text.len() / 2);
        let joined =
            compressed(first).into_iter().zip(compressed(second)).map(|(first, second)| [first, second].concat());
        let plain = [
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            marked.trim_end_matches('\n').to_owned(),
            text.clone(),
        ];
        let wide =
            [utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes), gzip(&utf16(&text, u16::to_le_bytes))];
        plain
            .map(Vec::from)
            .into_iter()
            .chain(wide)
            .chain(joined)
            .map(|bytes| (text.clone(), bytes))
            .collect::<Vec<_>>()
    });
    let binaries = compressed(BINARY).into_iter().chain([BINARY.into(), [b"c caf\xe9\n", SMALL.as_bytes()].concat()]);
    for (text, bytes) in spellings.chain(binaries.map(|bytes| (String::new(), bytes))) {
        let graph = read(&bytes).unwrap_or_else(|error| panic!("{error}: {text}"));
        assert_eq!((spelled(&graph).as_str(), graph.warnings()), ("1|2|3|4|5: 1-2 1-3 2-3 3-4 4-5", &[][..]), "{text}");
    }
}

#[test]
fn lines_may_straddle_the_reads_of_a_slow_pipe() {
    struct Drip<'a>(&'a [u8]);
    impl std::io::Read for Drip<'_> {
        fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut into[..1])
        }
    }
    for (delimiter, ending) in [(" ", "\r\n"), (",", "\r\n"), (" ", "\r"), (",", "\r")] {
        let rows: String = (0..20_000).map(|id| format!("{id}{delimiter}{}{ending}", id + 1)).collect();
        assert_eq!(Graph::from_reader(Drip(rows.as_bytes()), "pipe").unwrap().edge_count(), 20_000);
        let error = Graph::from_reader(Drip((rows + "7").as_bytes()), "pipe").unwrap_err();
        assert!(error.to_string().starts_with("pipe, line 20001: "), "{error}");
    }
}

#[test]
fn ids_become_labels_and_no_vertex_is_invented() {
    let cases: [(&[u8], &str); 17] = [
        (b"0 1\n1 2\n", "0|1|2: 0-1 1-2"),
        (b"10 2000000000\n90000000000 10\n", "10|2000000000|90000000000: 10-2000000000 10-90000000000"),
        (b"7 007\n7 10\n", "007|10|7: 007-7 10-7"),
        (b"-1 2\n2 1.0\n", "-1|1.0|2: -1-2 1.0-2"),
        (b"c d\np q\ne c\n", "c|d|e|p|q: c-d c-e p-q"),
        (b"source,target\n\"a, \"\"b\"\"\", c d \n\" e\r\nf\",c d\n", " e\r\nf|a, \"b\"|c d:  e\r\nf-c d a, \"b\"-c d"),
        (
            b"New York\tLos Angeles\nNew York\tSt. Louis, MO\n",
            "Los Angeles|New York|St. Louis, MO: Los Angeles-New York New York-St. Louis, MO",
        ),
        (b"from;to\nAlg\xe8bre;\x80\n", "Algèbre|€: Algèbre-€"),
        (b"source,target\n#a,%b\n#a,5\" disk\n", "#a|%b|5\" disk: #a-%b #a-5\" disk"),
        (b"start,end\nend,a\n", "a|end|start: a-end end-start"),
        (b"1 2\n2 3\n", "1|2|3: 1-2 2-3"),
        (b"1 2 5\n2 3 1\n1 3 2\n", "1|2|3: 1-2 1-3 2-3"),
        (b",c,a,b\nc,0,1,0\na,0,0,0\nb,0,0,0\n", "a|b|c: a-c"),
        (b"c,a,b\nFalse,True,False\nTrue,False,False\nFalse,False,False\n", "a|b|c: a-c"),
        (b"4 1\n2\n1\n", "1|2|3|4: 1-2"),
        (b">>graph6<<DQc\n", "0|1|2|3|4: 0-2 0-4 1-3 3-4"),
        (b":Fa@x^", "0|1|2|3|4|5|6: 0-1 0-2 1-2 5-6"),
    ];
    for (bytes, expected) in cases {
        assert_eq!(read(bytes).map(|graph| spelled(&graph)).unwrap_or_else(|error| error.to_string()), expected);
    }
    assert_eq!(read("9007199254740991 1\n").unwrap().label(1), Label::Number(9_007_199_254_740_991));
    assert_eq!(read("9007199254740992 1\n").unwrap().label(0), Label::Text("1".into()));
    let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='caf\xe9'/></graph></graphml>";
    assert_eq!(spelled(&read(latin).unwrap()), "café: ");
}

#[test]
fn vertex_weights_are_read_from_each_format_that_has_them() {
    let key = r#"<key id="w" for="node" attr.name="weight"><default>2</default></key><key id="x" for="edge" attr.name="weight"/>"#;
    for text in [
        "p edge 3 1\nn 3 3e0\nn 1 1\ne 1 2\nn 2 2.0\nn 1 1\n".to_owned(),
        "p edge 3 1\nv 1 1\nv 2 2\nv 3 3\ne 1 2\n".into(),
        "3 1 10\n1 2\n2 1\n3\n".into(),
        "3 1 011 2\n1 9 2 7\n2 9 1 7\n3 9\n".into(),
        "graph [ node [ id 3 weight 3 ] node [ id 1 weight 1 ] node [ id 2 weight 2.0 ] ]".into(),
        format!(
            r#"<graphml>{key}<graph><node id="c"><data key="w"> 3 </data></node><node id="b"/><node id="a"><data key="w">1</data></node></graph></graphml>"#
        ),
    ] {
        let graph = read(&text).unwrap();
        assert_eq!([0, 1, 2].map(|vertex| graph.weight(vertex)), [1, 2, 3].map(Into::into), "{text}");
    }
}

#[test]
fn what_is_repaired_ignored_or_guessed_is_told() {
    let named = "a,b\na,c\nb,c\nc,d\nd,e\n";
    for (bytes, warning) in [
        (format!("{SMALL}e 2 2\ne 3 3\n").into_bytes(), "dropped 2 self loops"),
        (b"11\np edge 5 5\n\x80\x80\xc0\x20\x10".into(), "dropped 1 self loop"),
        (format!("{PAIRS}5 5\n").into(), "dropped 1 self loop"),
        (MATRIX.replacen('0', "1", 1).into(), "dropped 1 self loop"),
        (SMALL.replace("5 5", "5 9").into(), "declares 9 edges, but 5 follow"),
        (METIS.replacen("5 5", "5 9", 1).into(), "declares 9 edges, but 5 follow"),
        (format!("{BANNER} coordinate pattern general\n5 5 9\n{PAIRS}").into(), "declares 9 entries, but 5 follow"),
        (format!("{SMALL}n 1 7\n").into(), "gave the weight 1 to 4 vertices"),
        (format!("{SMALL}f 1 2 3\n").into(), "`f` lines"),
        (SMALL.replace("edge", "band").into(), "`p band`"),
        ([BINARY, b"xy"].concat(), "2 bytes after"),
        (format!("Exam,Clash\n{named}").into(), "took line 1, with `Exam` and `Clash`, for a header: --no-header"),
        (named.into(), "took line 1, with `a` and `b`, for data: --header"),
        (format!("Clashes,\n,\nFROM,TO\n{named}").into(), "took line 1, `Clashes`, for a title"),
        (format!("Clashes, spring term\n\nSource,Target\n{named}").into(), "took line 1, `Clashes`, for a title"),
        (format!("5 5\n{}", each_pair(|_, a, b| format!("{a} {b} 1"))).into(), "for the numbers of vertices and edges"),
        (each_pair(|place, a, b| format!("{a} {b} {place}")).into(), "kept 1 edge of weight 0"),
        (
            named.replace(',', " ").replace('\n', " Lee\n").into(),
            "ignored the words after the first two, such as `Lee`",
        ),
        (b"source,target\n1,a\n1,b\n2,a\n2,b\n3,a\n".into(), "--group-by"),
    ] {
        let graph = read(bytes).unwrap();
        assert_eq!(
            (graph.vertex_count(), graph.edge_count(), graph.warnings().len()),
            (5, 5, 1),
            "{warning}: {:?}",
            graph.warnings()
        );
        assert!(graph.warnings()[0].contains(warning), "{warning}: {:?}", graph.warnings());
    }
}

#[test]
fn a_broken_file_is_refused_with_its_name_line_and_cause() {
    let scratch = Scratch::new();
    let endless = |start: &str, filling: &str| [start, &filling.repeat((65 << 20) / filling.len())].concat();
    let texts = [
        ("", ": the file is empty"),
        ("c\ne 1 2\n", ", line 2: the `p edge N M` line must come before"),
        ("p edge 3\n", ", line 1: the number of edges is missing"),
        ("p cnf 3 1\n", ", line 1: expected `p edge N M`: found the problem `cnf`"),
        ("p edge 900000000000 1\n", ", line 1: 900000000000 vertices are too many: they need about 57600.0 GB"),
        ("p edge 1000000 4000000000\n", ", line 1: 4000000000 edges are too many"),
        ("p edge 3 1\r\n\r\ne 0 1\r\n", ", line 3: vertex 0 is out of range"),
        ("p edge 3 1\ne 1 2\ne 1 4\n", ", line 3: vertex 4 is out of range"),
        ("p edge 3 1\ne 1\n", ", line 2: the edge's second vertex is missing"),
        ("p edge 3 1\ne 1 \x1b[2\n", ", line 2: the edge's second vertex must be a whole number: found `\\u{1b}[2`"),
        ("p edge 3 1\np 1 2\n", ", line 2: a second `p` line"),
        ("<!DOCTYPE html>\n", ", line 1: this is HTML"),
        ("PK\x03\x04", ": this is a zip archive"),
        ("[\"a\", \"b\"]", ": this is a JSON list"),
        ("1 2\n1 3\n2\n", ", line 3: column 2 is empty or missing"),
        ("a b c d e\nb c\n", ", line 1: this line has 5 labels, and an edge has two"),
        ("source,target\na,b\nArt, modern,b\n", ", line 3: this row has 3 fields, and the first has 2"),
        ("Oslo Bern\nBern Rome\nNew York Rome\n", ", line 3: this line has 3 labels, and an edge has two"),
        ("source,target\r1,2\r,3\r", ", line 3: column 1 is empty or missing"),
        ("source,target\na,b\n\"c,d\ne,f\n", ", line 3: a quote opens a field here"),
        ("source,target\na,b\n\"c,d\n\"e\",f\n", ", line 3: a quote opens a field here"),
        ("% bip unweighted\n1 1\n1 2\n", ", line 1: the two columns of a bipartite KONECT file"),
        ("3 3\n2 3\n1 3\n1 2\n", ": this reads both as METIS and as an edge list"),
        ("5 5\n2 3\n1 3\n1 2 4\n", ": the file is cut short"),
        ("3 2\n2 3\n1\n2\n", ", line 4: the neighbors of vertex 3 differ"),
        ("3 2\n2 4\n1\n1\n", ", line 2: vertex 4 is out of range"),
        (&MATRIX[..30], ": the matrix is not square, or is cut short: it has 5 columns and 3 rows"),
        (&MATRIX[..46], ", line 5: the matrix is not square"),
        (",a,b\na,0,1\nb,1,0\nc,0,0\n", ", line 4: the matrix is not square"),
        (",a,b,c\na,0,1,0\nb,1,0,maybe\nc,0,0,0\n", ", line 3: an entry of the matrix must be a number"),
        (",a,b,c\nb,1,0,0\na,0,1,0\nc,0,0,0\n", ", line 2: the rows must be in the order of the columns"),
        (&format!("{BANNER} coordinate pattern general\n3 4 1\n1 2\n"), ", line 2: the matrix is not square"),
        (&format!("{BANNER} coordinate pattern general\n3 3 1\n0 2\n"), ", line 3: vertex 0 is out of range"),
        (&format!("{BANNER} array real general\n2 2\n0\n1\n"), ": the file is cut short"),
        ("DQc\nDQ\n", ", line 2: the line is cut short"),
        (":~~~~~~~~", ", line 1: 68719476735 vertices are too many"),
        (
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]",
            ", line 3: the edge names `2`, which is the id of no node",
        ),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", ", line 3: a second node has the id `1`"),
        ("graph [\nnode [ id 1 ]", ", line 2: the file is cut short"),
        (&format!("graph [ {}", "a [ ".repeat(100_000)), ", line 1: the nesting is deeper than the limit"),
        ("<graphml>\n<graph>\n<node/>", ", line 3: the `node` element has no `id`"),
        ("<graphml>\n<graph>\n<node id='a'/>", ", line 3: the file is cut short"),
        (
            "<!DOCTYPE g [<!ENTITY a 'b'>]><graphml><graph><node id='&a;'/></graph></graphml>",
            ", line 1: the attribute `id` is damaged",
        ),
        ("<?xml version='1.0'?><svg/>", ", line 1: this is XML, but it starts with the element `svg`"),
        (&format!("<graphml>{}", "<a>".repeat(100_000)), ", line 1: the nesting is deeper than the limit"),
        (&endless("p edge 1 0\n", "cccc"), ", line 2: the line is longer than the limit"),
        (&endless("a,b\nb,c\nc,d\n\"", "a,b\n"), ", line 4: what begins here is longer than the limit"),
        (&endless("<graphml>\n<a/><a/><a b='", "a\n"), ", line 2: what begins here is longer than the limit"),
    ]
    .map(|(text, expected)| (text.as_bytes().to_vec(), expected));
    let cut = compressed(SMALL.as_bytes()).map(|bytes| (bytes[..bytes.len() - 5].to_vec(), ": the compressed data "));
    let binaries = [
        (BINARY[..17].into(), ": the file is cut short"),
        (b"19\np edge 100000000 1\n\0".into(), ": the file is cut short"),
    ];
    let mut faults = Vec::new();
    for (bytes, expected) in texts.into_iter().chain(cut).chain(binaries) {
        scratch.write("bad", bytes);
        let output = scratch.command("info bad").output().unwrap();
        let message = crate::common::messages(&output);
        if !message.starts_with(&format!("error: bad{expected}")) || output.status.code() != Some(2) {
            faults.push(format!("{expected}: {message}"));
        }
    }
    assert_eq!(faults, [""; 0]);
    assert!(scratch.refusal("color missing.col").starts_with("error: missing.col: "));
}

#[test]
fn flags_and_extensions_settle_what_the_content_leaves_open() {
    let scratch = Scratch::new();
    let counts = |content: &str, words: &str| {
        scratch.write(words.split(' ').next().unwrap(), content);
        let facts = scratch.json(&format!("info {words}"));
        format!("{} {} {}", facts["format"].as_str().unwrap(), facts["graph"]["vertices"], facts["graph"]["edges"])
    };
    let square = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    assert_eq!(counts(square, "a.graph"), "metis 4 4");
    assert_eq!(counts(square, "a.edges"), "edge-list 4 2");
    assert_eq!(counts(square, "a.edges --input-format metis"), "metis 4 4");
    assert_eq!(counts("a,b\nc,d\n", "a.csv"), "csv 2 1");
    assert_eq!(counts("a\tb\t{}\nc\td\t{}\n", "a.tsv"), "tsv 4 2");
    assert_eq!(counts("a,b\nc,d\n", "a.csv --no-header"), "csv 4 2");
    assert_eq!(counts("1,2\n2,3\n", "a.csv --header"), "csv 2 1");
    assert_eq!(counts("when,who,whom\n1,a,b\n2,b,a\n", "a.csv --columns who,3"), "csv 2 1");
    assert!(
        scratch
            .refusal("info a.csv --columns who,what")
            .contains("there is no column `what`: the columns are 1 to 3, named `when`")
    );
    scratch.write("small.col", SMALL);
    assert!(scratch.refusal("info small.col --group-by 1").contains("only a table has columns"));
}

#[test]
fn enrolments_become_a_timetable_in_one_command() {
    let scratch = Scratch::new();
    scratch.write(
        "enrolments.csv",
        "Term 2\nstudent,exam,grade\n1,Logic,A\n1,2,B\n2,2,A\n2,\"Art, modern\",C\n3,Optics,A\n1,Logic,A\n",
    );
    scratch.write("exams.csv", "Room,Exam\nA,Logic\nB,2\nA,\"Art, modern\"\nC,Optics\nC,Zoology\n");
    scratch.write("exams.txt", "Logic\n2\nArt, modern\nOptics\nZoology\n");
    for flags in
        ["student --vertices exams.csv", "1 --vertices exams.txt", "Student --columns exam --vertices exams.txt"]
    {
        let result = scratch.json(&format!("color enrolments.csv --group-by {flags}"));
        assert_eq!(
            (&result["graph"]["vertices"], &result["graph"]["edges"], &result["value"]),
            (&json!(5), &json!(2), &json!(2)),
            "{flags}"
        );
        let alone =
            |class: &serde_json::Value| !class.to_string().contains("\"2\"") || !class.to_string().contains("Logic");
        assert!(result["solution"].as_array().unwrap().iter().all(alone));
    }
    scratch.write("few.txt", "exam\nLogic\nZoology\n");
    assert!(
        scratch.json("info enrolments.csv --group-by student --vertices few.txt")["warnings"]
            .to_string()
            .contains("lacks 3 vertices")
    );
}

#[test]
fn info_measures_the_graph() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL.replace("5 5", "8 5") + "e 6 7\ne 6 6\n");
    let facts = scratch.json("info small.col");
    let expected = json!({
        "format": "dimacs", "density": 6.0 / 28.0, "degrees": { "min": 0, "mean": 1.5, "max": 3 }, "isolated_vertices": 1,
        "degeneracy": 2, "components": 3, "largest_component": 5, "warnings": ["dropped 1 self loop"],
    });
    expected.as_object().unwrap().iter().for_each(|(field, value)| assert_eq!(&facts[field], value, "{field}"));
    assert_eq!(facts["graph"], scratch.json("color small.col")["graph"]);
    assert!(scratch.run("info small.col").contains("degeneracy   2\n"));
}

#[test]
fn a_file_of_several_graphs_gives_a_result_for_each() {
    let scratch = Scratch::new();
    scratch.write("many.g6", "?\nC~\n\nDhc\n:Fa@x^\n");
    let values = |text: &str| {
        text.lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()["value"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(values(&scratch.run("color many.g6 --json -t none -o all.json")), [0, 4, 3, 3]);
    assert_eq!(values(&scratch.read("all.json")), [0, 4, 3, 3]);
    assert_eq!(scratch.run("info many.g6 --json").lines().count(), 4);
    assert!(scratch.refusal("convert many.g6 one.col").contains("several graphs"));
    assert!(Graph::read(scratch.path("many.g6")).unwrap_err().to_string().contains("found several"));
}
