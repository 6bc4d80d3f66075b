//! Palettes, lists of colors and sizes, as people write them.

use serde_json::json;

use super::{TRIANGLE, assert_says, color, ending, with_files};

const SLOTS: &str = "slot\nMon am\nMon pm\nTue am\nTue pm\n";

#[test]
fn a_palette_is_read_in_any_layout() {
    let (plain, seats) = (json!([]), json!([2, null, 1.5]));
    let palettes = [
        ("Mon 9:00\nMon 14:00\nTue 9:00\n", &plain),
        ("Period\r\nMon 9:00\r\nMon 14:00\r\nTue 9:00\r\n", &plain),
        ("Mon 9:00,Mon 14:00,Tue 9:00\n", &plain),
        ("Mon 9:00,2\nMon 14:00,\nTue 9:00,1.5\n", &seats),
        ("Spring term;;\nSeats;id;slot\n2;1;Mon 9:00\n;2;Mon 14:00\n1,5;3;Tue 9:00\n", &seats),
        ("day,time,capacity\nMon,9:00,2\nMon,14:00,unlimited\nTue,9:00,1.5\n", &seats),
        ("slot capacity\nMon 9:00 2\nMon 14:00 -\nTue 9:00 1.5\n", &seats),
    ];
    for (palette, capacities) in palettes {
        let result = color(&with_files(&[("graph", TRIANGLE), ("slots", palette)]), "graph --palette slots");
        assert_eq!(result["palette"], json!(["Mon 9:00", "Mon 14:00", "Tue 9:00"]), "{palette}");
        assert_eq!(&result["options"]["constraints"]["capacities"], capacities, "{palette}");
    }
}

#[test]
fn a_first_row_that_sounds_like_a_header_is_kept() {
    let scratch = with_files(&[
        ("graph", TRIANGLE),
        ("shifts", "Day\nNight\nHome\n"),
        ("fixed", "Art,Home\n"),
        ("wrong", "Art,Slot 9\nLogic,1\n"),
    ]);
    assert_eq!(color(&scratch, "graph --palette shifts --fixed fixed")["solution"][2], json!(["Art"]));
    assert_says(&scratch.refusal("color graph --palette shifts --fixed wrong"), "wrong, line 1");
}

#[test]
fn fixed_colors_are_read_in_any_layout() {
    let tables = [
        "Art,Tue pm\nLogic,Mon am\nModern Art,Tue am\n",
        "Art\t4\nLogic\t1.0\nModern  Art\ttue AM\n",
        "slot;exam\nTue pm;Art\nMon am;Logic\nTue am;Modern Art\nTue pm;Art\n",
        "Fixed exams\n\n,exam,students,slot\n0,Art,2,Tue pm\n1,Logic,3,Mon am\n2,Modern Art,1,Tue am\n",
        "Fach,Termin\nArt,Tue pm\nLogic,Mon am\nModern Art,Tue am\n",
        "exam,Mon am,Tue am,Tue pm\nArt,,,x\nLogic,x,,\nModern Art,,x,\n",
        "s col 3\nc a note\nl Art \"Tue pm\"\nl Logic 1\nl \"Modern Art\" 3\n",
        r#"{"Art": "Tue pm", "Logic": 1, "Modern Art": [3]}"#,
        r#"{"palette": ["Tue am", "Tue pm", "Mon am"], "solution": [["Modern Art"], ["Art"], ["Logic"]]}"#,
    ];
    for table in tables {
        let scratch = with_files(&[("graph", TRIANGLE), ("slots", SLOTS), ("fixed", table)]);
        let result = color(&scratch, "graph --palette slots --fixed fixed");
        assert_eq!(result["solution"], json!([["Logic"], [], ["Modern Art"], ["Art"]]), "{table}");
        assert_eq!(result["options"]["constraints"]["fixed"], 3, "{table}");
    }
}

#[test]
fn headings_tell_numbered_vertices_from_colors() {
    for table in [
        "1,2\n2,3\n3,1\n",
        "vertex,color\n1,2\n2,3\n3,1\n",
        "color,vertex\n2,1\n3,2\n1,3\n",
        "1 2\n2 3\n3 1\n",
        ",0\n1,2\n2,3\n3,1\n",
    ] {
        let scratch = with_files(&[("graph", "p edge 3 1\ne 1 2\n"), ("fixed", table)]);
        assert_eq!(color(&scratch, "graph --fixed fixed")["solution"], json!([[3], [1], [2]]), "{table}");
    }
}

#[test]
fn a_row_or_a_cell_may_list_several_colors() {
    // Each leaves only color 3 to Art, and 4 to Logic.
    let tables = [
        "Art,1\nArt,2\nArt,4\nLogic,1\nLogic,2\nLogic,3\n",
        "Art,1;2;4\nLogic,1-3\n",
        "Art,1,2,4\nLogic,Mon am..Tue am\n",
        "exam,slots\nArt,\"[1, 2, 4]\"\nLogic,1,2,3\nModern Art,\n",
        "exam,day1,day2,day3\nArt,1,2,4\nLogic,1,2,3\n",
        "Art: 1 2 4\nLogic: 1 2 3\n",
        "Art,Mon am; Mon pm; Tue pm\nLogic,Mon am|Mon pm|Tue am\n",
        "exam,1,2,3,4\nArt,1,1,0,1\nLogic,1,1,1,0\n",
    ];
    for table in tables {
        let scratch = with_files(&[("graph", TRIANGLE), ("slots", SLOTS), ("not", table)]);
        let result = color(&scratch, "graph --palette slots --forbidden not");
        assert_eq!((&result["solution"][2], &result["solution"][3]), (&json!(["Art"]), &json!(["Logic"])), "{table}");
        assert_eq!(result["options"]["constraints"]["forbidden"], 6, "{table}");
    }
}

#[test]
fn faults_and_contradictions_name_their_lines() {
    let cases = [
        ("--fixed a", "Atr,1\nLogic,2\n", "", "a, line 1: the graph has no vertex `Atr`"),
        ("--fixed a", "Art,0\n", "", "a, line 1: a color is a number from 1"),
        ("--fixed a", "Art\nLogic\n", "", "a, line 1: expected a label and a color"),
        ("--fixed a --colors 3", "Art,1\nLogic,4\n", "", "a, line 2: the color `4` is beyond the 3 colors"),
        ("--allowed a", "Art,1-99999999999\n", "", "a, line 1: the color `99999999999` is beyond the limit"),
        ("--fixed a --palette b", "Art,Fri am\n", SLOTS, "a, line 1: the palette has no color `Fri am`"),
        ("--fixed a --palette b", "Art,Mon 9\n", SLOTS, "a, line 1: the palette has no color `Mon 9`"),
        ("--fixed a --palette b", "Art,1\n", "9\n10\n11\n", "a, line 1: the palette has no color `1`"),
        (
            "--fixed a",
            "Art,1\nLogic,2\nArt,3\n",
            "",
            "a, line 3: vertex Art is fixed to color 3, and also to color 1 (a, line 1)",
        ),
        (
            "--fixed a --forbidden b",
            "Art,1\n",
            "Logic,1\nArt,1\n",
            "a, line 1: vertex Art is fixed to color 1, which is forbidden to it (b, line 2)",
        ),
        ("--fixed a --allowed b", "Art,1\n", "Art,2\nArt,3\n", "not among those allowed (b, lines 1 and 2)"),
        ("--allowed a --forbidden b", "Art,1;2\n", "Art,2\nArt,1\n", "(a, line 1) is forbidden too (b, lines 1 and 2)"),
        ("--forbidden a --colors 2", "Art,1\nArt,2\n", "", "every color is forbidden to vertex Art (a, lines 1 and 2)"),
        ("--allowed a", "exam,1,2\nArt,x,\nLogic,,\n", "", "a, line 3: no color is allowed for vertex Logic"),
        ("--palette a", "red\nblue\nred\n", "", "a, line 3: the color `red` is on line 1 too"),
        ("--palette a", "slot,capacity\nMon,-1\n", "", "a, line 2: the capacity is negative"),
        ("--palette a --colors 5", SLOTS, "", "a: it has 4 colors, and --colors asks for 5"),
        ("--sizes a", "Art,1\nLogic,2\n", "", "a: the size of vertex \"Modern Art\" is missing"),
        ("--sizes a", "Art,1\nLogic,many\n", "", "a, line 2: the size must be a number"),
        ("--sizes a", "Art,1\nArt,2\n", "", "a, line 2: vertex Art has the size 2 here, and 1 on line 1"),
        ("--edges --fixed a", "Art,Art,1\n", "", "a, line 1: the graph has no edge Art -- Art"),
        ("--fixed a -o a", "Art,1\n", "", "it is the input file"),
        ("--sizes groups", "", "", "give --group-by"),
        ("--minimize load", "", "", "needs --colors or --palette"),
    ];
    for (flags, a, b, message) in cases {
        assert_says(
            &with_files(&[("graph", TRIANGLE), ("a", a), ("b", b)]).refusal(&format!("color graph {flags}")),
            message,
        );
    }
    let scratch = with_files(&[("graph", TRIANGLE), ("a", "Art,1\nLogic,1\n")]);
    assert_eq!(ending(&scratch, "color graph --fixed a").0, 4);
    assert_says(&scratch.refusal("verify clique graph a --colors 2"), "`clique` takes no constraints");
}

#[test]
fn sizes_may_be_decimal_and_stand_among_other_columns() {
    for table in ["Art,1.5\nLogic,2\nModern Art,0\n", "size;room;exam\n1,5;7;Art\n2;8;Logic\n0;9;Modern Art\n"] {
        let scratch = with_files(&[("graph", TRIANGLE), ("sizes", table), ("fixed", "Art,1\nLogic,2\n")]);
        let result = color(&scratch, "graph --sizes sizes --fixed fixed --colors 3 --minimize load");
        assert_eq!((&result["loads"], &result["value"]), (&json!([1.5, 2, 0]), &json!(2)), "{table}");
    }
}

#[test]
fn fixed_rows_take_parallel_edges_in_turn() {
    let scratch = with_files(&[
        ("games", "home,away\nA,B\nA,B\nB,A\n"),
        ("fixed", "round,home,away\n5,A,B\n1,B,A\n3,A,B\n"),
        ("more", "A,B,1\nA,B,2\nA,B,3\nA,B,4\n"),
    ]);
    let words = "color games --edges --fixed fixed";
    assert_eq!(scratch.run(&format!("{words} --output-format csv")), "from,to,color\nA,B,5\nA,B,3\nB,A,1\n");
    // The JSON has the two games at A in the other order.
    scratch.run(&format!("{words} -o rounds.json"));
    assert_eq!(
        scratch.run("verify color games rounds.json --edges --fixed fixed"),
        "valid edge coloring with 3 colors\n"
    );
    assert_says(
        &scratch.refusal("color games --edges --fixed more"),
        "its 3 parallel edges are all fixed (more, lines 1, 2 and 3)",
    );
}
