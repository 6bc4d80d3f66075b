//! Tables as people keep them, through the command: what is read, what is told, and what is refused.

use crate::common::{Scratch, messages};
use serde_json::json;

/// The edges of the graph that a file gives with these flags, then the vertices without any, and the warnings.
fn read(scratch: &Scratch, content: impl AsRef<[u8]>, flags: &str) -> (String, String) {
    scratch.write("table", content);
    let output = scratch.command(&format!("convert table copy.graphml {flags}")).output().unwrap();
    assert!(output.status.success(), "{flags}: {}", messages(&output));
    let graph = chromaclique::Graph::read(scratch.path("copy.graphml")).unwrap();
    let all = 0..graph.vertex_count();
    let pairs = all.clone().flat_map(|a| (a..graph.vertex_count()).map(move |b| (a, b)));
    let edges =
        pairs.filter(|&(a, b)| graph.has_edge(a, b)).map(|(a, b)| format!("{}-{}", graph.label(a), graph.label(b)));
    let lone = all.clone().filter(|&a| !all.clone().any(|b| graph.has_edge(a, b))).map(|a| graph.label(a).to_string());
    (edges.chain(lone).collect::<Vec<_>>().join(" "), messages(&output))
}

#[test]
fn each_kind_of_table_gives_the_graph_that_is_meant() {
    let scratch = Scratch::new();
    let matrix = "%%MatrixMarket matrix coordinate real general\n2 3 3\n1 1 1.0D+00\n1 3 -2\n2 3 5\n";
    for (content, flags, expected, warning) in [
        ("0 1 2\n1 2\n2\n3\n", "", "0-1 0-2 1-2 3", ""),
        ("a: b, c d\nb: a\nc d:\n", "", "a-b a-c d", ""),
        ("neighbor2,neighbor1,area\nb,c,a\n,a,b\n", "", "a-b a-c", ""),
        ("sep=,\ns,e\nx,a;b\ny,b;c\n", "--group-by s --split ;", "a-b b-c", ""),
        ("from,to\n1e+05,2\n3,100000\n", "", "2-100000 3-100000", "for one label"),
        ("n,b,a\n0,x,y\n2,y,z\n", "--edge-if n>0", "y-z x", ""),
        ("a -> b\nb -> c\n", "", "a-b b-c", ""),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n", "", "(0, 0)-(0, 1) (0, 1)-(1, 1)", ""),
        ("a 2 b c\nb 1 a\nc 1 a\nd 0\n", "", "a-b a-c d", "for the number of neighbors"),
        ("3\n1 1\n2\n2 1\n1\n3 0\n", "", "1-2 3", ""),
        ("4\n0 1\n1 2\n", "", "0-1 1-2 3", "took line 1 for a count"),
        ("3\n0,1,0\n1,0,1\n0,1,0\n", "", "1-2 2-3", ""),
        ("#FID1 IID1 FID2 IID2 KINSHIP\nF a F b 0.2\nF a G c 0.01\n", "--edge-if KINSHIP>0.1", "a-b c", ""),
        ("FID1 IID1 FID2 IID2 PI_HAT\nF 1 F 2 .5\nG 1 G 2 .4\n", "", "F:1-F:2 G:1-G:2", "FAMILY:ID"),
        ("nr,exam_a,exam_b\n1,1,2\n2,1,3\n3,2,3\n", "", "1-2 1-3 2-3", ""),
        ("id,parent,weight\n1,2,7\n2,3,9\n3,1,8\n", "", "1-2 1-3 2-3", ""),
        ("source,target\n1,2.0\n2,3.0\n4,\n", "", "1-2 2-3 4", "`2` and `2.0`"),
        ("source,target\n1.0,2.0\n2.0,10.0\n", "", "1.0-2.0 10.0-2.0", ""),
        ("from,to\nAsh,Elm\nIsle,NA\n", "", "Ash-Elm Isle", "took `NA` for an empty cell"),
        ("from,to\nZA,BW\nZA,NA\n", "", "BW-ZA NA-ZA", "took `NA` for a name"),
        ("from,to\nZA,BW\nZA,NA\n", "--missing NA", "BW-ZA", ""),
        ("from,to\ne\u{301} a,b\n\u{e9}\u{a0}a,c\n", "", "b-é a c-é a", "for one label"),
        ("from,to\nArt,b\nART,b\n", "", "ART-b Art-b", "`ART` and `Art` differ only in letter case"),
        ("1,2\n# a, b\n2,3\n", "", "1-2 2-3", "took line 2 for a comment"),
        ("from,to,ok\na,b,yes\nb,c,no\n", "", "a-b b-c", "--edge-if 'ok=yes'"),
        (",a,b,c\na,NA,1,0\nb,1,NA,1\nc,0,1,NA\n", "", "a-b b-c", ""),
        ("s,e,ok\nx,a,yes\nx,b,TRUE\nx,c,no\n", "--group-by s --edge-if ok=yes", "a-b c", ""),
        ("row,seat\n1,a\n1,b\n2,c\n", "--group-by row", "a-b c", ""),
        ("Ada: a b\nKen: b c\n", "--group-by 1", "a-b b-c", ""),
        (matrix, "--group-by row", "1-3 2", ""),
        (matrix, "--group-by column", "1-2", ""),
        (matrix, "--group-by row --edge-if value>0", "1 2 3", ""),
    ] {
        let (graph, warnings) = read(&scratch, content, flags);
        assert!(graph == expected && warnings.contains(warning), "{content}{graph}\n{warnings}");
    }
}

#[test]
fn a_refusal_spells_out_the_flags_for_this_file() {
    let scratch = Scratch::new();
    for (content, words, advice) in [
        ("student,name,exam\n1,Ada,a\n1,Ada,b\n2,Ken,a\n", "color --group-by student", "give --columns exam"),
        ("s,exam1,exam2,exam3\nx,a,b,c\ny,b,,\n", "color --group-by s", "give --columns exam1..exam3"),
        ("s,exams\nx,a;b\ny,b\n", "color --group-by s", "give --split ';'"),
        ("s,a,b\nx,1,0\ny,1,1\nz,0,1\n", "color", "give --group-by row"),
        ("a knows b\nb knows c\nc knows a\n", "color", "give --columns 1,3"),
        ("i,j,n\n1,2,0\n1,3,4\n1,4,0\n2,3,0\n2,4,1\n3,4,2\n", "color", "--edge-if 'n>0'"),
        ("[(0, 1), (1, 2)]\n", "color", "opens a bracket"),
        ("from,to\na,b\nb,c\nTotal,2\n", "color", "line 4: this row seems to be a total"),
        ("from,to\na,b\n", "color --edge-if weight>1", "there is no column `weight`"),
        ("from,to,w\na,b,much\n", "color --edge-if w>1", "line 2: --edge-if compares numbers"),
        ("from,to\na,b\n", "color --edge-if w", "--edge-if takes a test"),
        ("from,to\na,b\n", "color --sheet 1", "not an .xlsx workbook"),
        ("1,500: a b\n800: b\n", "set-packing", "`1,500` is 1500 with a thousands separator, and 1.5 with a decimal"),
        ("1.500: a b\n800: b\n", "set-packing", "--decimal-mark ,"),
        ("bid,price,items\nA,,x\nB,2,y\n", "set-packing", "line 2: the weight of set A is missing"),
        (&format!("s,a,b\n{}z,l,1\n", "x,1,0\n".repeat(12)), "color --group-by row", "line 14: an entry of the matrix"),
        ("name,x,y\na,1,2\nb,2,3\nc,3,4\nTotal,6,9\n", "diversity --size 2", "line 5: this row holds the totals"),
        ("p edge 2 1\nn 1 1,500\n", "clique", "line 2: the comma of the weight `1,500`"),
        ("a b 1\na c 2\nb c 1\na d 1\nb d 4\n", "diversity --size 2", "the distance between c and d is missing"),
    ] {
        scratch.write("table", content);
        let message = scratch.refusal(&format!("{words} table"));
        assert!(message.contains(advice), "{message}");
    }
    scratch.write(
        "table",
        (0..70_000).fold("class,pupil\nsmall,1\n".to_owned(), |text, pupil| text + &format!("everyone,{pupil}\n")),
    );
    assert!(scratch.refusal("color table --group-by class").contains("group everyone has 70000 members"));
}

#[test]
fn the_reading_is_told_before_the_search_and_in_the_json() {
    let scratch = Scratch::new();
    scratch.write("table", "student,exam,grade\nAda,Logic,1\nAda,Optics,2\nKen,Logic,2\nKen,Art,3\n");
    let words = "color table --group-by student --columns exam";
    let told = messages(&scratch.command(words).output().unwrap());
    let line = "as csv, memberships in `exam`, 2 groups by `student`, ignoring `grade`; such as Art -- Logic and Logic -- Optics";
    assert!(told.lines().next().unwrap().ends_with(line), "{told}");
    let reading = &scratch.json(words)["read_as"];
    assert_eq!(reading, &scratch.json(&words.replace("color", "info"))["read_as"]);
    assert_eq!(
        [&reading["shape"], &reading["rows"], &reading["ignored_columns"]],
        [&json!("memberships"), &json!(4), &json!(["grade"])]
    );
}

#[test]
fn a_workbook_is_read_from_its_first_table_or_the_sheet_that_is_named() {
    let (scratch, workbook) = (Scratch::new(), std::fs::read("tests/fixtures/tables/exams.xlsx").unwrap());
    let (graph, warnings) = read(&scratch, &workbook, "--edge-if hard=yes");
    assert_eq!(graph, "101-Logic 102-Logic 2024-01-05");
    assert!(warnings.contains("read the sheet `Clashes`, and not `Notes` and `Enrolments`"), "{warnings}");
    assert_eq!(read(&scratch, &workbook, "--sheet enrolments --group-by student").0, "Logic-Optics Art");
    assert!(scratch.refusal("info table --sheet Rooms").contains("the sheets are `Notes`, `Clashes`, `Enrolments`"));
    scratch.write("table", &workbook[..2000]);
    assert!(scratch.refusal("info table").contains("damaged or cut short"));
}

#[test]
fn a_file_of_weights_may_have_several_columns_and_thousands_separators() {
    let scratch = Scratch::new();
    scratch.write("graph", "from,to\na,b\n");
    for (content, flags, value) in [
        ("name,age,score\na,70,2\nb,40,3\n", "", 70.0),
        ("name,age,score\na,70,2\nb,40,3\n", "--weights-column score", 3.0),
        ("score,city,name\n5,Oslo,a\n6,Bern,b\n", "", 6.0),
        ("name,weight\na,\"1,500\"\nb,900.25\n", "", 1500.0),
        ("name;weight\na;1.500\nb;900,25\n", "", 1500.0),
        ("name,weight\na,1.500\nb,1\n", "", 1.5),
        ("a\t1.500\nb\t900\n", "--decimal-mark ,", 1500.0),
    ] {
        scratch.write("weights", content);
        let result = scratch.json(&format!("independent-set graph --weights-file weights {flags}"));
        assert_eq!(result["value"].as_f64(), Some(value), "{content}");
        assert_eq!(result["warnings"].to_string().contains("--weights-column score"), value == 70.0);
    }
}

#[test]
fn verify_reads_a_table_with_a_title_and_columns_in_any_order() {
    let scratch = Scratch::new();
    scratch.write("graph", "1 2\n2 3\n");
    for (problem, content, value) in [
        ("color", "color,vertex\n1,1\n2,2\n1,3\n", 2),
        ("color", "My coloring\n\nvertex,color\n1,1\n2,2\n3,1\n", 2),
        ("color", "Timetable;\nSlot;Exam;Room\nMon;1.0;A\nTue;2.0;A\nMon;3.0;B\n", 2),
        ("color", "color vertex\n2 1\n3 2\n1 3\n", 3),
        ("independent-set", "The best set\nvertex\n1\n3\n", 2),
        ("independent-set", ",node,chosen\n0,1,True\n1,2,False\n2,3,True\n", 2),
    ] {
        scratch.write("theirs", content);
        assert_eq!(scratch.json(&format!("verify {problem} graph theirs"))["value"], value, "{content}");
    }
}
