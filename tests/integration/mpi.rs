//! The command under Open MPI's `mpirun`, on this machine only.
#![cfg(feature = "mpi")]

use std::process::Command;

use crate::common::{BINARY, SMALL, Scratch, parse, text};
use serde_json::{Value, json};

fn launcher(scratch: &Scratch, ranks: usize) -> Command {
    let local = "--mca btl self,vader --mca pml ob1 --mca oob_tcp_if_include 127.0.0.0/8";
    let mut command = scratch.program("mpirun", &format!("--oversubscribe --bind-to none {local} -n {ranks}"));
    command.env("OMPI_ALLOW_RUN_AS_ROOT", "1").env("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    // Launchers that start at the same moment race to make a shared session directory.
    command.env("TMPDIR", scratch.path(""));
    command
}

pub fn mpirun(scratch: &Scratch, ranks: usize, words: &str) -> Command {
    let mut command = launcher(scratch, ranks);
    command.arg(BINARY).args(words.split_whitespace());
    command
}

fn solve(scratch: &Scratch, ranks: usize, words: &str) -> Value {
    let result = parse(&mpirun(scratch, ranks, words).arg("--json").output().unwrap());
    assert_eq!(result["ranks"], ranks);
    result
}

#[test]
fn every_layout_of_six_workers_gives_the_result_of_six_threads() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 650 -p 0.7 -o graph.col");
    for words in ["clique graph.col", "color graph.col", "color graph.col --no-cooperation"] {
        let words = format!("{words} --max-steps 350000 --seed 5");
        let expected = scratch.json(&format!("{words} -j 6"));
        scratch.check("graph.col", &expected);
        for (ranks, threads) in [(1, 6), (2, 3), (6, 1)] {
            let result = solve(&scratch, ranks, &format!("{words} -j {threads}"));
            for field in ["solution", "steps", "steps_to_best", "bound"] {
                assert_eq!(result[field], expected[field], "{words} on {ranks} ranks: {field}");
            }
        }
    }
}

#[test]
fn the_other_problems_give_the_result_of_threads_on_ranks() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 420 -o graph.col");
    scratch.write("points.csv", (0..200).map(|x| format!("{x},{},{}\n", x * x % 97, x * 31 % 89)).collect::<String>());
    scratch.write(
        "bids",
        (0..200).map(|x| format!("{}.5: {} {} x{}\n", x % 13, x % 31, x * x % 53, x % 41)).collect::<String>(),
    );
    for words in [
        "clique graph.col --weights mod200",
        "sum-color graph.col",
        "diversity points.csv --size 20",
        "set-packing bids",
    ] {
        let words = format!("{words} --max-steps 400000");
        let (expected, result) = (scratch.json(&format!("{words} -j 3")), solve(&scratch, 3, &format!("{words} -j 1")));
        assert!(
            ["solution", "value", "steps", "bound"].iter().all(|field| result[field] == expected[field]),
            "{words}"
        );
    }
    scratch.write("many.g6", "Dhc\nC~\nFhCKG\n");
    assert_eq!(
        text(&mpirun(&scratch, 2, "color many.g6 -t none").output().unwrap().stdout).matches("s col ").count(),
        3
    );
}

#[test]
fn planted_answers_are_found_on_any_number_of_ranks_and_threads() {
    let scratch = Scratch::new();
    scratch.run("generate planted-clique -n 400 -k 22 -o clique.col");
    scratch.run("generate planted-coloring -n 800 -k 40 -o color.col");
    for (ranks, threads, strategy) in [(1, "-j 1", "extracol"), (2, "-j 2", "ie2col"), (4, "", "extracol")] {
        let result = solve(&scratch, ranks, &format!("clique clique.col --target 22 -t none {threads}"));
        assert_eq!(scratch.check("clique.col", &result), 22);
        let result = solve(
            &scratch,
            ranks,
            &format!("color color.col --target 40 -t none {threads} --strategy {strategy} -o best.sol"),
        );
        assert_eq!(scratch.check("color.col", &result), 40);
        assert!(scratch.read("best.sol").starts_with("s col 40\n"));
    }
}

#[test]
fn an_elite_from_one_rank_is_used_on_another() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 200 -o graph.col");
    let used = |words: &str| {
        let result = solve(&scratch, 2, &format!("{words} -j 1 --max-steps 2000000"));
        result["strategies"]
            .as_array()
            .unwrap()
            .iter()
            .map(|strategy| strategy["remote_elites_used"].as_u64().unwrap())
            .sum::<u64>()
    };
    assert!(used("clique graph.col --strategy memetic") > 0);
    assert!(used("color graph.col --strategy macol --param macol.depth=2000") > 0);
    assert_eq!(used("clique graph.col --strategy memetic --no-cooperation"), 0);
}

#[test]
fn only_rank_0_reads_and_prints() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    let input = std::fs::File::open(scratch.path("small.col")).unwrap();
    assert_eq!(
        text(&mpirun(&scratch, 3, "clique - -q").stdin(input).output().unwrap().stdout),
        "s clq 3\nv 1\nv 2\nv 3\n"
    );
    assert_eq!(text(&mpirun(&scratch, 3, "strategies").output().unwrap().stdout), scratch.run("strategies"));
    for words in ["clique missing.col", "clique small.col --no-such-flag"] {
        let output = mpirun(&scratch, 3, words).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr).matches("error: ").count()), (Some(2), 1), "{words}");
    }
}

#[test]
fn every_rank_exits_with_the_code_of_rank_0() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    for (file, codes) in [("small.col", "0\n0\n0\n"), ("missing.col", "2\n2\n2\n")] {
        let script = format!("\"$0\" clique {file} >/dev/null; echo $?");
        let output = launcher(&scratch, 3).args(["bash", "-c", &script, BINARY]).output().unwrap();
        assert_eq!(text(&output.stdout), codes);
    }
}

/// A launcher may kill the job while rank 0 waits for the workers' last reports.
#[test]
fn after_a_signal_the_checkpoint_is_saved_at_once_and_again_at_the_end() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -o graph.col");
    let rank = "\"$0\" color graph.col -t none -j 1 -o best.sol --checkpoint saved --checkpoint-interval none -vv &
        until [ -e saved ] || ! kill -0 $!; do sleep 0.01; done
        [ $OMPI_COMM_WORLD_RANK != 0 ] || kill -TERM $!
        wait $!";
    let output = launcher(&scratch, 2).args(["bash", "-c", rank, BINARY]).output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr).matches("saving saved").count()), (Some(0), 3));
    scratch.run("verify color graph.col best.sol");
}

#[test]
fn the_time_limit_ends_all_ranks() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 300 -o graph.col");
    let result = solve(&scratch, 3, "color graph.col -t 1.5");
    scratch.check("graph.col", &result);
    assert_eq!(result["stopped_by"], json!("time"));
}

#[test]
fn a_checkpoint_of_threads_resumes_on_ranks() {
    let scratch = Scratch::new();
    scratch.run("generate planted-coloring -n 800 -k 40 -o graph.col");
    let words = "color graph.col --strategy extracol --checkpoint saved.json";
    scratch.run(&format!("{words} -j 2 --max-steps 20000"));
    let result = solve(&scratch, 3, &format!("{words} -j 1 -t none --target 40"));
    assert_eq!((scratch.check("graph.col", &result), &result["checkpoint"]["runs"]), (40, &json!(2)));
}

#[test]
fn a_proof_is_shared_among_ranks() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 260 -p 0.7 -o graph.col");
    let result = solve(&scratch, 4, "clique graph.col --strategy exact -t none -j 1");
    assert_eq!(
        [&result["value"], &result["optimal"]],
        [&scratch.json("clique graph.col -t none")["value"], &json!(true)]
    );
}

#[test]
fn ranks_list_the_cliques_that_one_thread_does() {
    let scratch = Scratch::new();
    scratch.run("generate random -n 260 -p 0.55 -o graph.col");
    let sorted = |list: &str| {
        let mut lines: Vec<String> = list.lines().map(String::from).collect();
        lines.sort_unstable();
        lines
    };
    for (flags, threads) in [("--count", 1), ("--min-size 11", 2), ("--maximum --weights mod200", 1)] {
        let words = format!("cliques graph.col {flags}");
        let output = mpirun(&scratch, 3, &format!("{words} -j {threads}")).output().unwrap();
        assert!(text(&output.stderr).contains("the list is complete"), "{}", text(&output.stderr));
        assert_eq!(sorted(text(&output.stdout)), sorted(&scratch.run(&format!("{words} -j 1"))), "{words}");
    }
    let cut = parse(&mpirun(&scratch, 3, "cliques graph.col --limit 50000 --json").output().unwrap());
    assert_eq!((cut["cliques"].as_array().unwrap().len(), &cut["complete"]), (50_000, &json!(false)));
}

#[test]
fn a_rank_that_was_built_from_other_sources_is_refused() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    let (mut bytes, hash) = (std::fs::read(BINARY).unwrap(), env!("CHROMACLIQUE_SOURCES"));
    for place in memchr::memmem::find_iter(&bytes, hash).collect::<Vec<_>>() {
        bytes[place..][..hash.len()].fill(b'0');
    }
    scratch.write("bytes", bytes);
    // Another test's child could inherit a file that this process has open for writing, and keep it from running.
    assert!(scratch.program("install", "bytes other").status().unwrap().success());
    let output = mpirun(&scratch, 1, "clique small.col : -n 2 ./other clique small.col").output().unwrap();
    assert_eq!((output.status.code(), text(&output.stdout)), (Some(2), ""));
    assert!(text(&output.stderr).contains("install one build on every host"), "{}", text(&output.stderr));
}
