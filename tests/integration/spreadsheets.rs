//! Labels in CSV output, which a spreadsheet must neither run nor change.

use crate::common::Scratch;

const FORMULAS: &[&str] = &["=SUM(A1)", "@x", "+A1", "-2+3", "-inf", "＝1"];
const CONVERTED: &[&str] = &[
    "007",
    "1e5",
    "-5",
    "+1.5",
    "50%",
    "1 1/2",
    "$5",
    "5 €",
    "£1,000.50",
    "(5)",
    "１２",
    "Jan 5",
    "5-jan-2020",
    "SEPT2",
    "MARCH1",
    "Monday, January 5, 2020",
    "2020-01-05T10:00:00Z",
    "5 PM",
    "10:30am",
    "5 p",
    "TRUE",
    "False",
    "#N/A",
];
const UNCHANGED: &[&str] =
    &["plain", "42", "e5", "T1", "p53", "5a", "May", "Janet 5", "Room 101", "$x", "true love", "'tis", "'Jan 5'", "5é"];
/// Reading takes one apostrophe off these, so they need another in either mode.
const MARKED: &[&str] = &["'=1", "'TRUE", "'007"];

/// A graph of all those labels, without edges.
fn with_graph() -> Scratch {
    let (scratch, labels) = (Scratch::new(), [FORMULAS, CONVERTED, UNCHANGED, MARKED].concat());
    let nodes: String = labels.iter().map(|label| format!("<node id=\"{label}\"/>")).collect();
    scratch.write("graph.graphml", format!("<graphml><graph edgedefault=\"undirected\">{nodes}</graph></graphml>"));
    scratch
}

#[test]
fn labels_get_an_apostrophe_where_they_need_one_and_read_back() {
    let scratch = with_graph();
    for (flag, guarded, raw) in [
        ("", [FORMULAS, CONVERTED, MARKED].concat(), UNCHANGED.to_vec()),
        ("--raw-labels", [FORMULAS, MARKED].concat(), [CONVERTED, UNCHANGED].concat()),
    ] {
        let printed = scratch.run(&format!("independent-set graph.graphml --output-format csv {flag}"));
        let mut cells: Vec<&str> = printed.lines().skip(1).map(|cell| cell.trim_matches('"')).collect();
        let mut expected: Vec<String> =
            guarded.iter().map(|label| format!("'{label}")).chain(raw.into_iter().map(String::from)).collect();
        cells.sort_unstable();
        expected.sort_unstable();
        assert_eq!(cells, expected, "{flag}");
        for problem in ["independent-set", "color"] {
            let result = scratch.json(&format!("{problem} graph.graphml -o best.csv {flag}"));
            assert_eq!(scratch.json(&format!("verify {problem} graph.graphml best.csv"))["value"], result["value"]);
            assert_eq!(
                scratch.json(&format!("{problem} graph.graphml --initial best.csv"))["found_by"]["strategy"],
                "initial"
            );
        }
    }
}

/// Release 0.1.0 did not guard `TRUE`, and so wrote the label `'TRUE` with one apostrophe.
#[test]
fn an_apostrophe_that_is_part_of_a_label_in_a_stored_solution_stays() {
    let scratch = Scratch::new();
    scratch.write("graph", "'TRUE x\nx y\n");
    scratch.write("stored.csv", "vertex\n\"'TRUE\"\ny\n");
    assert_eq!(scratch.json("verify independent-set graph stored.csv")["value"], 2);
}
