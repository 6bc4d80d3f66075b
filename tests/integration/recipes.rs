//! Runs the commands of `docs/recipes.md` on a copy of `examples/`, and compares what they print with the page.

use crate::common::{Scratch, text};

const PAGE: &str = include_str!("../../docs/recipes.md");

fn follow(heading: &str) {
    let section = PAGE.split("\n## ").find(|section| section.starts_with(heading)).unwrap();
    let blocks = section.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let (commands, expected): (Vec<&str>, Vec<&str>) =
        blocks.flat_map(str::lines).partition(|line| line.starts_with("$ "));
    // The step limit stands in for the time limit, so that no answer depends on speed.
    let opening = r#"cp -r "$EXAMPLES"/. . && exec 2>&1
        chromaclique() { if [ "$1" = verify ]; then "$0" "$@"; else "$0" "$@" -j 1 --max-steps 300000; fi; }"#;
    let script = [opening].into_iter().chain(commands.iter().map(|line| &line[2..])).collect::<Vec<_>>().join("\n");
    let scratch = Scratch::new();
    let output =
        scratch.shell(&script).env("EXAMPLES", concat!(env!("CARGO_MANIFEST_DIR"), "/examples")).output().unwrap();
    let printed: Vec<&str> = text(&output.stdout).lines().collect();
    let fits = |(line, stated): (&&str, &&str)| {
        stated.strip_suffix("...").map_or(line == stated, |start| line.starts_with(start))
    };
    assert!(!expected.is_empty() && printed.len() == expected.len(), "{printed:#?}");
    assert!(printed.iter().zip(&expected).all(fits), "{printed:#?}");
}

#[test]
fn every_recipe_gives_the_answers_that_it_states() {
    let headings: Vec<&str> = PAGE.lines().filter_map(|line| line.strip_prefix("## ")).collect();
    assert_eq!(headings.len(), 7);
    headings.into_iter().for_each(follow);
}
