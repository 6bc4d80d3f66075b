//! `report` and `--report`. The test in a browser runs where `chromium` or `$BROWSER` is there, as in CI.
#![cfg(unix)]

use crate::common::{SMALL, Scratch, text};
use serde_json::{Value, json};

const HOSTILE: [&str; 6] = [
    "<script>document.title='run'</script>",
    "\"><img src=x onerror=alert(1)>",
    "</bdi></li></ul><h1>&amp;",
    "<!-- \u{202e}x ]]>",
    "' onmouseover='x",
    "wwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwwww",
];

/// Measures each page in frames from the width of a desktop to that of a phone, and leaves the findings in its own body.
const PROBE: &str = r#"<!doctype html><meta charset="utf-8"><body><script>
const found = [];
for (const page of ["labels.html", "extraction.html", "suite.html", "checkpoint.html"])
for (const width of [1200, 1000, 700, 360]) {
    document.body.append(Object.assign(document.createElement("iframe"), { src: page, width, name: page }));
}
onload = () => {
    for (const frame of document.querySelectorAll("iframe")) {
        const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
        const box = element => element.getBoundingClientRect();
        const isCut = label => ["left", "top"].some(side => box(label)[side] < box(label.closest("svg"))[side] - 1)
            || ["right", "bottom"].some(side => box(label)[side] > box(label.closest("svg"))[side] + 1);
        found.push({
            page: frame.name, width: +frame.width,
            overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
            cut_tables: all(".table").filter(frame => frame.scrollWidth > frame.clientWidth).length,
            columns: new Set(all(".grid > section").map(section => box(section).left)).size,
            active: all("*").filter(e => e.matches("script, a, link, iframe") || e.getAttributeNames().some(name => name.startsWith("on"))).length,
            requests: frame.contentWindow.performance.getEntriesByType("resource").length,
            titles: all("h1").map(e => e.textContent), headings: all("h2").map(e => e.textContent),
            labels: all("bdi").map(e => e.textContent), images: all("img").map(e => e.naturalWidth),
            plots: all("svg polyline[stroke-width='2'], svg rect").length, cut: all("svg text").filter(isCut).length,
        });
    }
    document.body.textContent = "FOUND" + encodeURIComponent(JSON.stringify(found)).replaceAll("%", "=") + "FOUND";
};
</script>"#;

fn browse(scratch: &Scratch) -> Option<Vec<Value>> {
    scratch.write("probe.html", PROBE);
    let flags = "--headless --disable-gpu --allow-file-access-from-files --user-data-dir=profile --no-first-run \
        --disable-background-networking --disable-component-update --no-proxy-server --dump-dom";
    let mut command = scratch.program(&std::env::var("BROWSER").unwrap_or("chromium".into()), flags);
    // It refuses to start as root with its sandbox.
    let is_root = scratch.program("id", "-u").output().is_ok_and(|id| id.stdout == b"0\n");
    command.args(is_root.then_some("--no-sandbox"));
    let Ok(output) = command.arg("--host-resolver-rules=MAP * ~NOTFOUND").arg(scratch.path("probe.html")).output()
    else {
        assert!(std::env::var_os("BROWSER").is_none(), "the browser does not start");
        eprintln!("skipped: there is no chromium");
        return None;
    };
    let coded = text(&output.stdout).split("FOUND").nth(1).unwrap_or_else(|| panic!("{}", text(&output.stderr)));
    let mut parts = coded.split('=');
    let mut json = parts.next().unwrap().as_bytes().to_vec();
    parts.for_each(|part| {
        json.extend([u8::from_str_radix(&part[..2], 16).unwrap()].into_iter().chain(part[2..].bytes()))
    });
    Some(serde_json::from_slice(&json).unwrap())
}

#[test]
fn in_a_browser_pages_fit_wide_and_narrow_and_hostile_names_stay_text() {
    let (scratch, name) = (Scratch::new(), "<img src=x onerror=alert(1)>&amp;.csv");
    let cell = |label: &str| format!("\"{}\"", label.replace('"', "\"\""));
    let edges: String = HOSTILE.windows(2).map(|ends| format!("{},{}\n", cell(ends[0]), cell(ends[1]))).collect();
    scratch.write(name, format!("source,target\n{edges}"));
    assert!(scratch.command("color -q --report labels.html").arg(name).output().unwrap().status.success());
    scratch.run("generate random -n 400 -o random.col");
    scratch.run("color random.col --strategy ie2col --max-steps 300000 -j 2 --report extraction.html");
    let program = format!("[[program]]\nname = {}\ncommand = 'echo s col 3'", json!(HOSTILE[1]));
    scratch.write(
        "suite.toml",
        format!("problem = 'color'\nseeds = 3\ninstance = [{{ file = '{name}', target = 2 }}]\n{program}"),
    );
    scratch.run("bench suite.toml --report suite.html");
    let stored = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1-history/color.checkpoint");
    assert!(scratch.command("report -o checkpoint.html").arg(stored).status().unwrap().success());
    assert!(["labels.html", "suite.html"].iter().all(|page| !scratch.read(page).contains("<img src=x")));

    let Some(views) = browse(&scratch) else { return };
    assert_eq!(views.len(), 16);
    for view in &views {
        assert!(
            ["overflow", "active", "requests", "cut", "cut_tables"].iter().all(|fault| view[fault] == 0)
                && view["plots"] != 0,
            "{view}"
        );
        let headings = view["headings"].as_array().unwrap();
        if view["page"] == "suite.html" {
            assert_eq!(headings[1], format!("{name}: time to 2"));
            continue;
        }
        if view["page"] == "checkpoint.html" {
            assert_eq!(headings[1], "Conflicts and spread");
            continue;
        }
        assert_eq!(
            (&view["images"], &view["columns"]),
            (&json!([900]), &json!(if view["width"].as_u64() < Some(1000) { 1 } else { 2 }))
        );
        assert_eq!(headings.contains(&json!("Extraction phases")), view["page"] == "extraction.html");
        if view["page"] == "labels.html" {
            let labels = view["labels"].as_array().unwrap();
            assert!(
                labels.len() == HOSTILE.len() && HOSTILE.iter().all(|label| labels.contains(&json!(label))),
                "{view}"
            );
            assert_eq!(view["titles"], json!([name]));
        }
    }
}

#[test]
fn the_timeline_in_the_json_agrees_with_the_totals() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 400 -o random.col");
    let run = scratch.json("color random.col --strategy ie2col --max-steps 3000000 -j 2");
    let sum =
        |list: &str| run[list].as_array().unwrap().iter().map(|row| row["seconds"].as_f64().unwrap()).sum::<f64>();
    assert!((sum("time_by_rank") - sum("strategies")).abs() < 1e-6 && sum("strategies") > 0.0);
    let phases = run["phases"].as_array().unwrap();
    assert!(phases.windows(2).all(|pair| pair[0]["to"] == pair[1]["from"]));
    assert_eq!(
        (&phases[0]["activity"], &phases[0]["vertices"], &phases[0]["taken"]),
        (&json!("harvesting"), &json!(400), &json!(0))
    );
    assert!(phases.iter().any(|phase| phase["activity"] == "coloring" && phase["vertices"].as_u64() < Some(400)));

    scratch.run("generate random -n 270 -o easy.clq");
    let proved = scratch.json("clique easy.clq -t none");
    let bounds: Vec<u64> =
        proved["bounds"].as_array().unwrap().iter().map(|row| row["bound"].as_u64().unwrap()).collect();
    assert!(bounds.len() > 1 && bounds.is_sorted_by(|a, b| a > b) && proved["value"] == *bounds.last().unwrap());
}

#[test]
fn every_problem_gets_a_page_and_a_saved_run_gives_the_same_picture() {
    let scratch = Scratch::new();
    let picture =
        |page: &str| page.split("src=\"data:image/png").nth(1).map(|rest| rest.split('"').next().unwrap().to_owned());
    scratch.write("small.col", SMALL);
    scratch.write("empty.col", "p edge 0 0\n");
    scratch.write("bids.txt", "1e19: a b\n0.5: b c\n4: c\n");
    scratch.write("points.csv", "x,y\n0,0\n1,5\n3,4\n7,1\n");
    for (problem, file, reading, flags) in [
        ("clique", "small.col", "", "--weights mod200"),
        ("independent-set", "small.col", "", "--complement"),
        ("vertex-cover", "small.col", "", ""),
        ("sum-color", "small.col", "", ""),
        ("color", "empty.col", "", ""),
        ("clique", "empty.col", "", ""),
        ("set-packing", "bids.txt", "", ""),
        ("diversity", "points.csv", "--metric manhattan", "--size 2"),
    ] {
        let json =
            scratch.run(&format!("{problem} {file} {reading} {flags} --max-steps 999 --json --report page.html"));
        scratch.write("run.json", &json);
        let (page, again) =
            (scratch.read("page.html"), scratch.run(&format!("report run.json --graph {file} {reading}")));
        assert_eq!((picture(&page), picture(&page).is_some()), (picture(&again), file != "empty.col"), "{problem}");
        let value = json.split("\"value\":").nth(1).unwrap().split(',').next().unwrap();
        assert!(page.contains(&format!("<dd>{value}</dd>")) && !page.contains("NaN") && !page.contains("not be drawn"));
        assert_eq!(picture(&scratch.run("report run.json")), None);
    }
    for problem in ["clique", "color", "sum-color", "set-packing", "diversity"] {
        scratch.write("old.json", std::fs::read(format!("tests/fixtures/version-1/{problem}.json")).unwrap());
        assert!(scratch.run("report old.json").contains("Value and bound"));
    }
}

#[test]
fn what_cannot_make_a_true_page_is_refused() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    scratch.write("other.col", "p edge 5 1\ne 1 2\n");
    scratch.write("two.g6", "A_\nA?\n");
    let run = scratch.run("clique small.col --json");
    for (content, words, message) in [
        (run.clone(), "report run.json --graph other.col", "a run on another input"),
        (run.replace("\"solution\":[1,", "\"solution\":[5,"), "report run.json --graph small.col", "run.json: "),
        (run.replace("\"value\":3", "\"value\":4"), "report run.json --graph small.col", "states the value 4"),
        (run.replace("\"format_version\":1", "\"format_version\":2"), "report run.json", "a newer version"),
        (run.repeat(2), "report run.json", "several runs"),
        (run[..99].to_owned(), "report run.json", "run.json, line 1"),
        (String::new(), "report run.json", "run.json, line 1"),
        (run.clone(), "report run.json -o run.json", "it is the input file"),
        (run.clone(), "clique small.col --report small.col", "a file of its own"),
        (run.clone(), "clique small.col --report same -o same", "a file of its own"),
        (run.clone(), "clique small.col -t 1h --report no/page.html", "cannot write"),
        (run.clone(), "clique two.g6 --report page.html", "a report is for one graph"),
    ] {
        scratch.write("run.json", content);
        let refusal = scratch.refusal(words);
        assert!(refusal.contains(message), "{words}: {refusal}");
    }
}
