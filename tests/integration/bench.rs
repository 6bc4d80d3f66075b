//! `bench`: suites, resuming, other programs and tables.
#![cfg(unix)]

use std::process::Stdio;

use crate::common::{SMALL, Scratch, text};
use serde_json::{Value, json};

fn records(scratch: &Scratch, name: &str) -> Vec<Value> {
    scratch.read(name).lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

/// Each row of a table in CSV, by its headings.
fn rows(table: &str) -> Vec<Value> {
    let rows =
        csv::Reader::from_reader(table.as_bytes()).into_deserialize::<std::collections::BTreeMap<String, String>>();
    rows.map(|row| json!(row.unwrap())).collect()
}

fn with_graphs() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("generate planted-clique -n 150 -k 16 -o planted.clq");
    scratch.write("small.clq", SMALL);
    scratch
}

#[test]
fn the_table_follows_from_runs_that_the_command_itself_repeats() {
    let scratch = with_graphs();
    let head = "problem = 'clique'\nmax_steps = 3000\nseeds = 7\nthreads = 1\nstrategies = ['mnts', 'rls']\n";
    scratch.write("suite.toml", format!("{head}[[instance]]\nfile = 'planted.clq'\ntarget = 16\n"));
    let (table, runs) = (rows(&scratch.run("bench suite.toml --format csv")), records(&scratch, "suite.jsonl"));
    assert_eq!((table.len(), runs.len()), (2, 14));
    for (row, strategy) in table.iter().zip(["mnts", "rls"]) {
        let words =
            |seed| format!("clique planted.clq -j 1 --max-steps 3000 --target 16 --strategy {strategy} --seed {seed}");
        let direct: Vec<Value> = (1..=7).map(|seed| scratch.json(&words(seed))).collect();
        let own = runs.iter().filter(|run| run["setting"]["solver"] == strategy);
        assert!(
            own.zip(&direct)
                .all(|(run, direct)| run["solution"] == direct["solution"] && run["seed"] == direct["seed"])
        );
        let steps =
            |run: &Value| if run["value"] == 16 { run["steps_to_best"].as_f64().unwrap() } else { f64::INFINITY };
        let mut steps: Vec<f64> = direct.iter().map(steps).collect();
        steps.sort_by(f64::total_cmp);
        let figure = |name: &str| row[name].as_str().unwrap().parse::<f64>().unwrap();
        assert_eq!(["steps_low", "steps", "steps_high"].map(figure), [steps[0], steps[3], steps[6]]);
        assert_eq!(figure("hits") as usize, direct.iter().filter(|run| run["value"] == 16).count());
        assert!(
            (7.0 * figure("mean") - direct.iter().map(|run| run["value"].as_f64().unwrap()).sum::<f64>()).abs() < 1e-9
        );
    }
}

#[test]
fn a_csv_suite_counts_its_misses_and_knows_which_way_is_better() {
    let scratch = with_graphs();
    let suite = "\u{feff}sep=;\r\nInstance;Problem;Target;Time limit;Seeds\r\n\r\nsmall.clq;clique;4;5s;3\r\nsmall.clq;color;4;;5-6\r\nsmall.clq;sum-color;;;2\r\n";
    scratch.write("suite.csv", suite);
    let table = rows(&scratch.run("bench suite.csv --format csv"));
    let fields = |row: &Value| ["target", "best", "hits", "runs"].map(|name| row[name].as_str().unwrap().to_owned());
    assert_eq!(
        table.iter().map(fields).collect::<Vec<_>>(),
        [["4", "3", "0", "3"], ["4", "3", "2", "2"], ["9", "9", "2", "2"]]
    );
    assert_eq!(table[0]["seconds"], "inf");
    assert!(scratch.run("bench suite.csv").lines().nth(1).unwrap().contains("0/3"));
}

#[test]
fn it_resumes_after_a_crash_and_keeps_the_runs_of_other_settings() {
    let scratch = with_graphs();
    scratch.write("suite.csv", "file,problem,target,time_limit\nsmall.clq,clique,3,0.7\n");
    scratch.run("bench suite.csv --seeds 3 -o runs");
    let whole = scratch.read("runs");
    let cut = &whole[..whole.len() - 40];
    scratch.write("runs", cut);
    assert_eq!(rows(&scratch.run("bench suite.csv --seeds 4 -o runs --format csv"))[0]["runs"], "4");
    let resumed = scratch.read("runs");
    assert!(resumed.starts_with(cut));
    assert_eq!(records(&scratch, "runs").iter().map(|run| &run["seed"]).collect::<Vec<_>>(), [1, 2, 3, 4]);
    scratch.run("bench suite.csv --seeds 4 -o runs");
    assert_eq!(scratch.read("runs"), resumed);
    assert_eq!(rows(&scratch.run("bench suite.csv --seeds 1 -t 2 -o runs --format csv"))[0]["runs"], "1");
    let all = rows(&scratch.run("report runs --format csv"));
    assert_eq!(all.iter().map(|row| &row["solver"]).collect::<Vec<_>>(), ["default -t 0.7", "default -t 2"]);
}

#[test]
fn an_interrupted_run_is_not_recorded_and_a_second_job_is_refused() {
    let scratch = with_graphs();
    let program = "[[program]]\nname = 'slow'\ncommand = ['sh', '-c', 'touch began; sleep 600']\n";
    scratch.write(
        "suite.toml",
        format!("problem = 'clique'\nlimit = '10m'\ninstance = [{{ file = 'small.clq' }}]\n{program}"),
    );
    let child = scratch
        .command("bench suite.toml --format csv -q")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    assert!((0..6000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(10));
        scratch.path("began").exists()
    }));
    assert!(scratch.refusal("bench suite.toml").contains("another benchmark"));
    assert!(scratch.program("sh", "-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success());
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && text(&output.stderr).contains("stopped after 1 of 20 runs"));
    assert_eq!((rows(text(&output.stdout)).len(), records(&scratch, "suite.jsonl").len()), (1, 1));
}

#[test]
fn other_programs_are_heard_checked_and_stopped() {
    let scratch = Scratch::new();
    let name = "-a b; $(touch x) {seed}.clq";
    scratch.write(name, SMALL);
    let programs = [
        ("claims", r#"test -f "$1" && echo "size $3 at 0.25 s, $4 steps""#, r"value_pattern = 'size (\d+)'"),
        ("proves", r#"printf '1\n2\n3\n' > "$2""#, ""),
        ("lies", r#"echo s clq 3; printf '1\n2\n4\n' > "$2""#, ""),
        ("crashes", "echo oops >&2; exit 7", ""),
        ("lingers", "echo found >&2; sleep 600", "value_pattern = 'found'"),
    ];
    let mut suite = format!(
        "problem = 'clique'\nseeds = [5]\nstrategies = []\nlimit = '10m'\n[[instance]]\nfile = '{name}'\ntarget = 3\narguments = [40]\n"
    );
    for (program, script, pattern) in programs {
        let solution = if script.contains("$2") { "{solution}" } else { "none" };
        let command = json!(["sh", "-c", script, "sh", "{file}", solution, "{target}", "{arguments}"]);
        let patterns = "seconds_pattern = 'at (\\S+) s'\nsteps_pattern = '(\\d+) steps'";
        suite += &format!("[[program]]\nname = '{program}'\ncommand = {command}\n{pattern}\n{patterns}\n");
    }
    scratch.write("suite.toml", suite);
    let table = rows(&scratch.run("bench suite.toml --format csv"));
    let column = |name: &str| table.iter().map(|row| row[name].as_str().unwrap()).collect::<Vec<_>>();
    assert_eq!((column("hits"), column("failures")), (vec!["1", "1", "0", "0", "1"], vec!["0", "0", "1", "1", "0"]));
    assert_eq!(
        (column("verified")[0], column("verified")[1], column("seconds")[0], column("steps")[0]),
        ("false", "true", "0.25", "40")
    );
    let runs = records(&scratch, "suite.jsonl");
    assert!(
        runs[2]["failure"].as_str().unwrap().contains("rejected")
            && runs[3]["failure"].as_str().unwrap().contains("oops")
    );
    assert!(!scratch.path("x").exists() && column("instance")[0].starts_with("'-a b"));

    let deaf = "[[program]]\nname = 'deaf'\ncommand = ['sh', '-c', 'trap \"\" TERM; sleep 600']\n";
    scratch
        .write("deaf.toml", format!("problem = 'clique'\nstrategies = []\ninstance = [{{ file = '{name}' }}]\n{deaf}"));
    assert_eq!(rows(&scratch.run("bench deaf.toml -t 0.1 --seeds 1 --format csv"))[0]["seconds"], "inf");
}

#[test]
fn names_stay_text_in_each_table() {
    let scratch = Scratch::new();
    scratch.write("=a_b|<i>\\x&%\n[c](d)", SMALL);
    scratch.write("suite.toml", r#"instance = [{ file = "=a_b|<i>\\x&%\n[c](d)", problem = "clique", seeds = 1 }]"#);
    for (format, name) in [
        ("text", r"=a_b|<i>\x&% [c](d)  "),
        ("markdown", r"| =a\_b\|\<i\>\\x\&% [c]\(d) |"),
        ("latex", r"=a\_b$|$$<$i$>$\textbackslash{}x\&\% {[}c{]}(d) & "),
        ("csv", "\"'=a_b|<i>\\x&%\n[c](d)\","),
    ] {
        let table = scratch.run(&format!("bench suite.toml --format {format}"));
        assert!(table.contains(&format!("\n{name}")), "{table}");
    }
}

#[test]
fn a_faulty_suite_is_refused_with_its_line_before_any_run() {
    let scratch = with_graphs();
    let csv = |row: &str| format!("file,problem,seeds,strategy,flags\nsmall.clq,clique\n\n# note\n{row}\n");
    let toml = |rest: &str| format!("problem = 'clique'\n[[instance]]\nfile = 'small.clq'\n{rest}\n");
    for (suite, message) in [
        (csv("none.clq,clique"), "line 5: `file`: there is no none.clq"),
        (csv("small.clq,colour"), "line 5: `problem`: expected one of clique"),
        (csv("small.clq,color,0"), "line 5: `seeds`"),
        (csv("small.clq,color,1-18446744073709551615"), "line 5: `seeds`"),
        (csv("small.clq,color,1,mnts"), "line 5: `color` has no strategy `mnts`"),
        (csv("small.clq,color,1,,--wrong"), "line 5: `flags`: unexpected argument"),
        (csv("small.clq,color,1,,--checkpoint c"), "line 5: `flags`: with --checkpoint"),
        (csv("small.clq,color,1,,,x"), "line 5: the row has more cells"),
        (csv("small.clq,clique"), "line 5: `file`: `default` has the same runs twice"),
        ("file,taget\n".into(), "line 1: unknown key `taget`"),
        (String::new(), "no instance"),
        (toml("target = 'big'"), "line 4: `target`"),
        (toml("target = true"), "line 4: `target` must be"),
        (toml("limit = '5 parsecs'"), "line 4: `time_limit`"),
        (toml("target ="), "line 4"),
        (toml("[[program]]\nname = 'p'\ncommand = 'p {target}'"), "line 3: `file`: `p` needs a `target`"),
        (toml("[[program]]\nname = 'p'\ncommand = 'p'\nvalue_pattern = '('"), "line 7: `value_pattern`"),
    ] {
        scratch.write("suite", &suite);
        let refusal = scratch.refusal("bench suite");
        assert!(refusal.starts_with("error: suite") && refusal.contains(message), "{suite}: {refusal}");
        assert!(!scratch.path("suite.jsonl").exists());
    }
    scratch.write("suite", toml("edges = 6"));
    assert!(scratch.refusal("bench suite").contains("it has 5 edges, and the suite expects 6"));
    scratch.write("small.clq", "p edge 2 1\ne 1 x\n");
    assert!(scratch.refusal("bench suite").contains("small.clq, line 2"));
    assert_eq!(scratch.read("suite.jsonl"), "");
}

#[test]
fn a_file_that_holds_no_results_of_this_version_is_left_alone() {
    let scratch = with_graphs();
    scratch.write("suite.csv", "file,problem\nsmall.clq,clique\n");
    for (content, message) in
        [("notes", "line 1: this is no run"), ("\n{\"format_version\":99}\n", "line 2: a newer version")]
    {
        scratch.write("runs", content);
        assert!(scratch.refusal("bench suite.csv -o runs").contains(message));
        assert_eq!(scratch.read("runs"), content);
    }
    for flags in ["-o suite.csv", "-o small.clq", "-o same --report same"] {
        assert!(scratch.refusal(&format!("bench suite.csv {flags}")).contains("it is the input file"));
    }
}

#[test]
fn results_of_format_version_1_still_open_and_resume() {
    let scratch = Scratch::new();
    let fixture = |name: &str| std::fs::read_to_string(format!("tests/fixtures/version-1/{name}")).unwrap();
    ["graph.col", "suite.toml", "suite.jsonl"].into_iter().for_each(|name| scratch.write(name, fixture(name)));
    let (table, stored) = (rows(&scratch.run("bench suite.toml --format csv")), records(&scratch, "suite.jsonl"));
    assert_eq!(scratch.read("suite.jsonl"), fixture("suite.jsonl"));
    assert_eq!(
        table.iter().map(|row| row["runs"].as_str().unwrap().parse::<usize>().unwrap()).sum::<usize>(),
        stored.len()
    );
    assert!(
        table.iter().zip(&stored).all(|(row, run)| row["best"].as_str().unwrap().parse().ok() == run["value"].as_u64())
    );
    scratch.run("bench suite.toml -o fresh");
    let fresh = &records(&scratch, "fresh")[0];
    assert!(stored[0].as_object().unwrap().keys().all(|field| fresh.get(field).is_some()));
}

#[test]
fn the_shipped_suites_are_valid_and_the_script_takes_their_graphs_from_a_folder() {
    let (scratch, root) = (Scratch::new(), env!("CARGO_MANIFEST_DIR"));
    for suite in std::fs::read_dir(format!("{root}/suites")).unwrap() {
        std::fs::copy(suite.unwrap().path(), scratch.path("suite.toml")).unwrap();
        assert!(scratch.refusal("bench suite.toml").contains("instances are missing"));
    }
    std::fs::create_dir_all(scratch.path("mine/deep")).unwrap();
    scratch.write("mine/deep/one.clq", SMALL);
    scratch
        .write("suite.toml", "problem = 'clique'\ninstance = [\n{ file = \"one.clq.b\" },\n{ file = \"two.clq\" },\n]");
    let output = scratch.program(&format!("{root}/scripts/get-instances"), "suite.toml graphs mine").output().unwrap();
    assert!(!output.status.success() && text(&output.stderr).contains("could not get two.clq"));
    assert_eq!(
        rows(&scratch.run("bench suite.toml --instances graphs --only ^one --seeds 1 --format csv"))[0]["best"],
        "3"
    );
}
