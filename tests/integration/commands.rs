//! The solving commands, as a user types them.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::{SMALL, Scratch, parse, text};
use serde_json::json;

#[test]
fn each_problem_prints_its_solution_in_the_dimacs_format() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    scratch.write("path.col", "p edge 3 2\ne 1 2\ne 2 3\n");
    assert_eq!(scratch.run("clique small.col"), "s clq 3\nv 1\nv 2\nv 3\n");
    assert_eq!(scratch.run("independent-set path.col"), "s ind 2\nv 1\nv 3\n");
    assert_eq!(scratch.run("vertex-cover path.col"), "s cov 1\nv 2\n");
    assert_eq!(scratch.run("color path.col"), "s col 2\nl 1 1\nl 2 2\nl 3 1\n");
}

#[test]
fn graphs_without_vertices_or_edges_are_solved_at_once() {
    let scratch = Scratch::new();
    for (order, values) in [(0, [0, 0, 0, 0]), (1, [1, 1, 0, 1]), (4, [1, 4, 0, 1])] {
        scratch.write("empty.col", format!("p edge {order} 0\n"));
        for (problem, value) in ["clique", "independent-set", "vertex-cover", "color"].into_iter().zip(values) {
            let result = scratch.json(&format!("{problem} empty.col -t none"));
            assert_eq!((scratch.check("empty.col", &result), &result["stopped_by"]), (value, &json!("optimal")));
        }
    }
}

#[test]
fn the_problems_agree_with_each_other_through_the_complement() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 40 -p 0.4 -o graph.col");
    let value =
        |words: &str| scratch.check("graph.col", &scratch.json(&format!("{words} graph.col --max-steps 100000")));
    assert_eq!(value("clique"), value("independent-set --complement"));
    assert_eq!(value("clique"), 40 - value("vertex-cover --complement"));
    assert_eq!(value("independent-set"), value("clique --complement"));
    assert_eq!(value("independent-set"), 40 - value("vertex-cover"));
    assert!(value("color --complement") >= value("independent-set"));
}

#[test]
fn planted_answers_are_found_with_no_flags_but_the_target() {
    let scratch = Scratch::new();
    scratch.run("generate planted-clique -n 400 -p 0.5 -k 22 --planted planted.sol -o clique.col");
    assert_eq!(scratch.run("clique clique.col --target 22 -t none"), scratch.read("planted.sol"));
    scratch.run("generate planted-coloring -n 800 -p 0.5 -k 40 -o color.col");
    for strategy in ["", "--strategy extracol", "--strategy ie2col --no-cooperation"] {
        assert_eq!(
            scratch.check("color.col", &scratch.json(&format!("color color.col --target 40 -t none -j 2 {strategy}"))),
            40
        );
    }
}

#[test]
fn a_graph_too_large_for_a_matrix_is_solved_on_arrays() {
    let scratch = Scratch::new();
    scratch.run("generate planted-clique -n 60000 -p 0.0001 -k 9 -o sparse.col");
    assert_eq!(scratch.check("sparse.col", &scratch.json("clique sparse.col -t none")), 9);
    assert_eq!(scratch.json("color sparse.col -t none")["value"], 9);
    for flags in ["", "--weights mod200"] {
        let result = scratch.json(&format!("independent-set sparse.col --max-steps 20000 {flags}"));
        assert!(result["value"].as_u64() > result["history"][0]["value"].as_u64());
    }
    let result = scratch.json("sum-color sparse.col --max-steps 600000 -j 1");
    assert!(result["value"].as_u64() < result["history"][0]["value"].as_u64());
    assert!(scratch.refusal("independent-set sparse.col --strategy mnts").contains("bit matrix"));
}

#[test]
fn the_json_object_has_every_field_of_the_contract() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 200 -p 0.8 -o graph.col");
    let result = scratch.json(
        "clique graph.col --max-steps 50000 -j 2 --seed 7 --simd portable --strategy amts --param amts.depth=4000",
    );
    let expected = json!({
        "format_version": 1, "version": env!("CARGO_PKG_VERSION"), "problem": "clique", "optimal": false, "stopped_by": "steps",
        "steps": 50000, "seed": 7, "ranks": 1, "threads": 2, "simd": "portable", "warnings": [],
    });
    expected.as_object().unwrap().iter().for_each(|(field, value)| assert_eq!(&result[field], value, "{field}"));
    let numbers = "/graph/vertices /graph/edges /bound /seconds/read /seconds/to_best /seconds/total /seconds/cpu /steps_to_best \
        /found_by/rank /found_by/thread /strategies/0/steps /strategies/0/seconds /strategies/0/improvements \
        /strategies/0/elites_sent /strategies/0/elites_received /history/0/seconds /history/0/value /history/0/bound";
    numbers
        .split(' ')
        .for_each(|pointer| assert!(result.pointer(pointer).is_some_and(|value| value.is_number()), "{pointer}"));
    assert_eq!(
        (&result["found_by"]["strategy"], &result["options"]["params"]),
        (&json!("amts"), &json!({ "amts.depth": 4000 }))
    );
    assert_eq!(result["history"].as_array().unwrap().last().unwrap()["value"], scratch.check("graph.col", &result));
}

#[test]
fn a_run_says_why_it_stopped() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -o graph.col");
    for (flags, reason) in [
        ("-t 0", "time"),
        ("-t 50ms", "time"),
        ("--target 40", "target"),
        ("--max-steps 0", "steps"),
        ("--strategy rlf -t none", "finished"),
        ("--strategy rlf --no-cooperation -t none", "finished"),
    ] {
        let result = scratch.json(&format!("color graph.col {flags}"));
        scratch.check("graph.col", &result);
        assert_eq!(result["stopped_by"], reason, "{flags}");
    }
    let summary = scratch.command("color graph.col --max-steps 1000").output().unwrap().stderr;
    assert!(text(&summary).contains("not proved optimal") && text(&summary).contains("stopped by the step limit"));
    assert_eq!(scratch.command("color graph.col --max-steps 1000 -q").output().unwrap().stderr, b"");
}

#[test]
fn a_coloring_that_meets_a_clique_is_optimal() {
    let output = std::process::Command::new(crate::common::BINARY)
        .args(["color", "examples/queens.col", "-t", "none", "--json"])
        .output();
    let result = parse(&output.unwrap());
    assert_eq!((&result["value"], &result["stopped_by"]), (&json!(7), &json!("optimal")));
}

#[test]
fn wrong_flags_are_refused_before_the_file_is_read() {
    let scratch = Scratch::new();
    for (flags, cause) in [
        ("--strategy head", "has no strategy `head`; it has mnts"),
        ("--param amts.dept=1", "has no parameter `amts.dept`"),
        ("--param amts.depth=0", "a whole number from 1"),
        ("--param anneal.cooling=NaN", "a number from"),
        ("--param rls.degrees=1", "one of induced, static"),
        ("--param depth", "NAME=VALUE"),
        ("-j 0", "threads"),
        ("-t soon", "a time such as"),
        ("--time-limit=-1", "a time such as"),
        ("--target much", "must be a number"),
    ] {
        let message = scratch.refusal(&format!("clique missing.col {flags}"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn every_listed_strategy_runs_with_its_defaults_spelled_out() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 60 -o graph.col");
    scratch.run("generate planted-coloring -n 200 -p 0.9 -k 10 -o groups.col");
    scratch.write("points.csv", (0..40).map(|x| format!("{x},{}\n", x * x % 17)).collect::<String>());
    let listing = scratch.run("strategies");
    for strategy in scratch.json("strategies").as_array().unwrap() {
        let (name, problem) = (strategy["name"].as_str().unwrap(), strategy["problems"][0].as_str().unwrap());
        let params = strategy["params"].as_array().unwrap().iter();
        let defaults = params.map(|param| (param["name"].as_str().unwrap(), param["default"].as_str().unwrap()));
        let flags: String = defaults
            .filter(|(_, value)| !value.contains(' ') && *value != "adaptive")
            .map(|(name, value)| format!(" --param {name}={value}"))
            .collect();
        let input = match (problem, name) {
            ("diversity", _) => "points.csv --size 9",
            (_, "ulsa") => "groups.col",
            ("color", "kempe") => "graph.col --colors 15 --minimize load",
            (_, "penalty") => "graph.col --colors 6 --minimize conflicts",
            _ => "graph.col",
        };
        let words = format!("{problem} {input} --strategy {name} --max-steps 3000 -j 2");
        assert_eq!(scratch.run(&words), scratch.run(&(words.clone() + &flags)), "{name}");
        assert!(listing.contains(&format!("  {name}: ")));
    }
}

#[cfg(unix)]
#[test]
fn a_signal_prints_the_best_answer() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -o graph.col");
    for signal in ["INT", "TERM"] {
        let mut child = scratch
            .command("color graph.col -t none --json")
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut rows = BufReader::new(child.stderr.take().unwrap()).lines();
        rows.find(|row| row.as_ref().unwrap().contains("dsatur")).unwrap().unwrap();
        scratch.signal(&child, signal);
        let result = parse(&child.wait_with_output().unwrap());
        scratch.check("graph.col", &result);
        assert_eq!(result["stopped_by"], "signal");
    }
}

#[cfg(unix)]
#[test]
fn a_signal_while_reading_gives_exit_code_3() {
    let scratch = Scratch::new();
    let mut child = scratch.command("clique -").stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so that this returns only once the command is reading.
    input.write_all("c\n".repeat(1 << 20).as_bytes()).unwrap();
    scratch.signal(&child, "TERM");
    assert_eq!(child.wait().unwrap().code(), Some(3));
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = Scratch::new()
        .command("generate random -n 2000")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .current_dir(".")
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), ""));
}

#[test]
fn a_launch_that_would_repeat_one_search_is_refused() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    let launched = |variable: &str, flags: &str| {
        scratch.command(&format!("clique small.col {flags}")).env(variable, "4").output().unwrap()
    };
    assert!(text(&launched("SLURM_STEP_NUM_TASKS", "").stderr).contains("srun --mpi"));
    assert!(launched("SLURM_STEP_NUM_TASKS", "--mpi off").status.success());
    assert!(launched("SLURM_NTASKS", "").status.success(), "an allocation is no launch");
    if !cfg!(feature = "mpi") {
        assert!(text(&launched("OMPI_COMM_WORLD_SIZE", "").stderr).contains("--features mpi"));
    }
}

#[test]
fn the_man_page_and_the_completions_have_every_command_and_flag_of_the_help() {
    let scratch = Scratch::new();
    let (help, man) = (scratch.run("--help"), scratch.run("man").replace("\\-", "-"));
    let scripts =
        ["bash", "zsh", "fish"].map(|shell| scratch.run(&format!("completions {shell}")).replace(" -l ", " --"));
    let commands = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = commands.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"bench"));
    for command in commands.into_iter().filter(|&command| !["", "help"].contains(&command)) {
        assert!(man.contains(&format!("chromaclique {command}")), "{command}");
        let help = scratch.run(&format!("{command} -h"));
        for flag in help.lines().filter_map(|line| {
            line.split([' ', '.']).filter(|word| !word.is_empty()).take(2).find(|word| word.starts_with("--"))
        }) {
            let flag = flag.trim_end_matches(|letter: char| !letter.is_alphabetic());
            assert!(scripts.iter().chain([&man]).all(|text| text.contains(flag)), "{command} {flag}");
        }
    }
}

#[test]
fn on_a_random_graph_the_tilted_walk_finds_larger_cliques_in_the_same_steps() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 2000 -p 0.9 -o random.clq.b");
    let total = |tilt: &str| -> u64 {
        let words = |seed| {
            format!("clique random.clq.b --strategy mnts --param mnts.tilt={tilt} -j 1 --max-steps 50000 --seed {seed}")
        };
        (1..=30).map(|seed| scratch.json(&words(seed))["value"].as_u64().unwrap()).sum()
    };
    assert!(total("on") >= total("off") + 5);

    scratch.run("generate random -n 300 -o small.clq");
    let proved = scratch.json("clique small.clq -t none");
    assert_eq!(proved["optimal"], true);
    assert_eq!(
        scratch.check("small.clq", &proved),
        scratch.check("small.clq", &scratch.json("independent-set small.clq --complement -t none"))
    );
}
