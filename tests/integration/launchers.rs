//! What launchers and Slurm put into the environment, without the launchers themselves.
#![cfg(unix)]

use crate::common::{BINARY, SMALL, Scratch, text};

/// The exit code, and whether anything was printed as an answer and as an error.
fn launch(scratch: &Scratch, environment: &str, flags: &str) -> (Option<i32>, bool, bool) {
    let output = scratch.shell(&format!("{environment} \"$0\" clique small.col -q {flags}")).output().unwrap();
    (output.status.code(), !output.stdout.is_empty(), text(&output.stderr).contains("error"))
}

#[test]
fn every_rank_of_a_refused_launch_fails_and_only_rank_0_says_why() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    let (speaks, is_silent) = ((Some(2), false, true), (Some(2), false, false));
    assert_eq!(launch(&scratch, "SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1", ""), is_silent);
    assert_eq!(launch(&scratch, "PMI_RANK=1 PMI_SIZE=2", "--no-such-flag"), is_silent);
    assert_eq!(launch(&scratch, "PMI_RANK=1 PMI_SIZE=2", "--help"), (Some(0), false, false));
    if !cfg!(feature = "mpi") {
        assert_eq!(launch(&scratch, "PMI_PORT=localhost:1 PMI_ID=0", ""), speaks);
        assert_eq!(launch(&scratch, "PMI_PORT=localhost:1 PMI_ID=1", ""), is_silent);
        assert_eq!(launch(&scratch, "PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2", ""), speaks);
        assert_eq!(launch(&scratch, "PMIX_RANK=0 SLURM_STEP_NUM_TASKS=1", ""), (Some(0), true, false));
    }
}

/// This `squeue` honors the two variables as Slurm's does.
#[cfg(target_os = "linux")]
#[test]
fn the_slurm_job_finds_its_time_limit_whatever_the_users_settings() {
    let scratch = Scratch::new();
    scratch.write("small.col", SMALL);
    let script = format!(
        r#"squeue() {{
            [ -z "${{SQUEUE_STATES:-}}" ] || return 0
            format=${{SLURM_TIME_FORMAT:-standard}}
            format=${{format/standard/%Y-%m-%dT%H:%M:%S}}
            date --date '1 hour' "+${{format/relative/Tomorr %H:%M}}"
        }}
        source "{}/scripts/slurm-job" clique small.col"#,
        env!("CARGO_MANIFEST_DIR")
    );
    for setting in ["standard", "relative", "%s", "%a %T"]
        .map(|format| ("SLURM_TIME_FORMAT", format))
        .into_iter()
        .chain([("SQUEUE_STATES", "PD")])
    {
        let job = [("SLURM_JOB_ID", "7"), ("NAME", "job"), ("LAUNCH", "env"), ("CHROMACLIQUE", BINARY), setting];
        assert!(scratch.shell(&script).envs(job).output().unwrap().status.success(), "{setting:?}");
        let result: serde_json::Value = serde_json::from_str(&scratch.read("job.json")).unwrap();
        let limit = result["options"]["time_limit"].as_f64();
        assert!(limit.is_some_and(|limit| (3000.0..=3480.0).contains(&limit)), "{setting:?}: {limit:?}");
    }
}
