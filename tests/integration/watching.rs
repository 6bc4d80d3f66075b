//! `status`, the history of a checkpoint's runs, and `report` on a checkpoint.
#![cfg(unix)]

use std::process::Stdio;

use crate::common::{Scratch, parse};
use serde_json::{Value, json};

const COLOR: &str = "color graph.col -j 2 --checkpoint saved";

fn with_graph() -> Scratch {
    let scratch = Scratch::new();
    scratch.run("generate random -n 125 -o graph.col");
    scratch
}

/// A scratch folder with copies of the files in a folder of fixtures.
fn fixtures(folder: &str) -> Scratch {
    let (scratch, folder) = (Scratch::new(), format!("{}/tests/fixtures/{folder}", env!("CARGO_MANIFEST_DIR")));
    for entry in std::fs::read_dir(folder).unwrap().map(Result::unwrap) {
        scratch.write(entry.file_name().to_str().unwrap(), std::fs::read(entry.path()).unwrap());
    }
    scratch
}

fn read_state(scratch: &Scratch, name: &str) -> Value {
    serde_json::from_str::<Value>(&scratch.read(name)).unwrap()["state"].take()
}

fn write_checkpoint(scratch: &Scratch, name: &str, state: &Value) {
    let mut sum = flate2::Crc::new();
    sum.update(state.to_string().as_bytes());
    let heading = r#""kind":"chromaclique checkpoint","format_version":1"#;
    scratch.write(name, format!(r#"{{{heading},"crc32":{},"state":{state}}}"#, sum.sum()));
}

fn column(list: &Value, field: &str) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|row| row[field].as_f64().unwrap()).collect()
}

#[test]
fn the_history_joins_the_runs_and_each_result_still_counts_its_own() {
    let scratch = with_graph();
    let runs = [0, 100_000, 20_000].map(|steps| scratch.json(&format!("{COLOR} --max-steps {steps}")));
    let status = scratch.json("status saved");
    let (history, last) = (&status["history"], &runs[2]);
    for field in ["problem", "value", "bound", "optimal"] {
        assert_eq!(status[field], last[field], "{field}");
    }
    assert_eq!([&status["runs"], &status["running"]], [&json!(3), &json!(false)]);
    assert_eq!(status["steps"], runs.iter().map(|run| run["steps"].as_u64().unwrap()).sum::<u64>());
    assert_eq!(history["improvements"], last["checkpoint"]["history"]["improvements"]);

    let mut finds = Vec::new();
    for (run, number) in runs.iter().zip(1..) {
        assert_eq!(run["history"][0]["strategy"] == "initial", number > 1);
        let own = run["history"].as_array().unwrap().iter().filter(|find| find["strategy"] != "initial");
        finds.extend(own.map(|find| json!([find["value"], find["strategy"], number])));
    }
    let kept = history["improvements"].as_array().unwrap();
    assert_eq!(Vec::from_iter(kept.iter().map(|find| json!([find["value"], find["strategy"], find["run"]]))), finds);
    let second = kept.iter().find(|find| find["run"] == 2).unwrap();
    assert!(second["seconds"].as_f64() > runs[0]["seconds"]["to_best"].as_f64());
    for list in ["improvements", "bounds", "population"] {
        let times = column(&history[list], "seconds");
        assert!(
            !times.is_empty() && times.is_sorted() && times.last().copied() <= status["seconds"].as_f64(),
            "{list}"
        );
    }
    let bounds = column(&history["bounds"], "bound");
    assert!(bounds.is_sorted_by(|a, b| a < b) && bounds.last().copied() == last["bound"].as_f64());

    scratch.write("run.json", last.to_string());
    assert!(scratch.run("report saved").contains("Conflicts and spread"));
    assert!(scratch.run("report run.json").contains("Conflicts and spread in all runs"));
}

#[test]
fn status_sees_a_running_job_and_a_killed_one_and_changes_nothing() {
    let scratch = with_graph();
    let mut job = scratch.command(&format!("{COLOR} -t none -q --strategy tabucol"));
    let mut job = job.stdout(Stdio::null()).spawn().unwrap();
    while !scratch.path("saved").exists() && job.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    std::os::unix::fs::symlink("saved", scratch.path("link")).unwrap();
    let while_running = scratch.command("status link --json").output().unwrap();
    job.kill().and_then(|()| job.wait()).unwrap();
    let files = || (scratch.read("saved"), std::fs::read_dir(scratch.path("")).unwrap().count());
    let before = files();
    let expected = if cfg!(target_os = "linux") { json!([true, false]) } else { json!([null, null]) };
    assert_eq!(json!([parse(&while_running)["running"], scratch.json("status saved")["running"]]), expected);
    assert_eq!(files(), before);
    assert_eq!(scratch.json(&format!("{COLOR} --max-steps 0"))["checkpoint"]["runs"], 2);
}

#[test]
fn the_checkpoints_of_the_release_show_what_they_hold_and_no_more() {
    let scratch = fixtures("version-1/checkpoints");
    let status = |name: &str| scratch.json(&format!("status {name}.checkpoint"));
    let (color, bids) = (status("color"), status("set-packing"));
    assert_eq!(json!([color["value"], color["bound"], color["steps"], color["history"]]), json!([24, 16, null, null]));
    assert_eq!(color["population"], json!({ "colors": 23, "conflicts": 1, "members": 1, "spread": null }));
    assert_eq!([&status("sum-color")["population"], &status("independent-set")["value"]], [&Value::Null, &json!(55)]);
    assert_eq!(json!([bids["value"], bids["in_units"]]), json!([null, { "value": 13658, "bound": 20160 }]));
    for words in ["status", "report"] {
        assert!(scratch.run(&format!("{words} set-packing.checkpoint")).contains("13658 units"), "{words}");
    }

    // This extraction has taken 15 sets, so 10 colors of its residual graph make 25.
    let mut state = read_state(&scratch, "color-residual.checkpoint");
    state["search"]["pools"]["search"]["members"] = json!([{ "solution": [], "size": 26, "score": -1 }]);
    state["search"]["pools"]["ie2col"]["members"] = json!([{ "solution": [], "size": 10, "score": -4 }]);
    write_checkpoint(&scratch, "residual.checkpoint", &state);
    assert!(scratch.run("status residual.checkpoint").contains("4 at 25 colors"));

    scratch.run("set-packing bids.txt --checkpoint set-packing.checkpoint --max-steps 0");
    let resumed = status("set-packing");
    assert_eq!(json!([resumed["value"], resumed["bound"], resumed["in_units"]]), json!([1365.8, 2016, null]));
    assert_eq!(resumed["history"]["from"], bids["seconds"]);
    assert!(scratch.run("report set-packing.checkpoint").contains("kept no history"));
}

/// The checkpoint is of two runs of `color graph.col -j 2`.
#[test]
fn a_stored_history_is_shown_and_continued() {
    let scratch = fixtures("version-1-history");
    let (before, (_, edges)) = (scratch.json("status color.checkpoint"), scratch.edges("graph.col"));
    let state = read_state(&scratch, "color.checkpoint");
    assert_eq!([&before["history"], &before["runs"]], [&state["history"], &json!(2)]);

    let pool = &state["search"]["pools"]["search"];
    let labels: Vec<u64> = pool["vertices"].as_array().unwrap().iter().map(|at| at.as_u64().unwrap() + 1).collect();
    let conflicts = |member: &Value| {
        let color = |label| &member["solution"][labels.iter().position(|&other| other == label).unwrap()];
        edges.iter().filter(|&&(a, b)| a < b && color(a) == color(b)).count()
    };
    let members = pool["members"].as_array().unwrap();
    assert_eq!(before["population"]["conflicts"], members.iter().map(conflicts).min().unwrap());
    assert_eq!(before["population"]["members"], members.len());

    scratch.run("color graph.col --checkpoint color.checkpoint --max-steps 0");
    let after = scratch.json("status color.checkpoint");
    for field in ["from", "steps", "improvements", "bounds"] {
        assert_eq!(after["history"][field], before["history"][field], "{field}");
    }
    assert_eq!(after["history"]["population"][0], before["history"]["population"][0]);
}

#[test]
fn what_is_no_sound_checkpoint_is_refused() {
    let scratch = fixtures("version-1-history");
    let sound = scratch.read("color.checkpoint");
    for (content, cause) in [
        (sound[..sound.len() / 2].to_owned(), "the checkpoint is damaged"),
        (sound.replace("\"runs\":2", "\"runs\":3"), "checksum"),
        (sound.replace("\"format_version\":1", "\"format_version\":2"), "a newer chromaclique"),
    ] {
        scratch.write("bad", content);
        for words in ["status bad", "status bad --json", "report bad"] {
            assert!(scratch.refusal(words).contains(cause), "{words}: {cause}");
        }
    }
    scratch.write("empty", "");
    for (words, cause) in [
        ("status graph.col", "graph.col: this is not a checkpoint"),
        ("status empty", "not a checkpoint"),
        ("status missing", "missing: "),
        ("report color.checkpoint --graph graph.col", "--graph is for the JSON of a run"),
        ("report color.checkpoint -o color.checkpoint", "it is the input file"),
    ] {
        assert!(scratch.refusal(words).contains(cause), "{words}");
    }
}

#[test]
fn text_in_a_checkpoint_stays_text() {
    let scratch = fixtures("version-1-history");
    let mut state = read_state(&scratch, "color.checkpoint");
    for path in ["/version", "/activity", "/history/improvements/0/strategy"] {
        *state.pointer_mut(path).unwrap() = "<script>\u{1b}[2J".into();
    }
    state["saved_at"] = u64::MAX.into();
    write_checkpoint(&scratch, "<script>", &state);
    let (page, status) = (scratch.run("report <script>"), scratch.run("status <script>"));
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
    assert!(status.contains("<script>") && !status.contains('\u{1b}'));
}
