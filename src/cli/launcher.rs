//! What started this process, as far as its environment tells.

use std::time::Duration;

use super::solve_arguments::MpiMode;
use crate::Error;

/// How long a rank that has failed leaves rank 0 to print the error. A launcher kills all ranks when one fails.
const TIME_FOR_RANK_0: Duration = Duration::from_secs(2);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Launcher {
    pub rank: usize,
    /// Not every launcher says how many processes there are in all.
    size: Option<usize>,
    /// The processes on this host, where it says only that.
    local_size: Option<usize>,
    pub has_mpi: bool,
}

impl Launcher {
    /// A plain command inside a Slurm allocation has no launcher; a step of several tasks has one.
    pub fn detect() -> Option<Self> {
        Self::of_environment(|name| std::env::var(name).ok())
    }

    fn of_environment(variable: impl Fn(&str) -> Option<String>) -> Option<Self> {
        let number = |names: &[&str]| names.iter().find_map(|name| variable(name)?.parse().ok());
        let size = number(&["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"]);
        // With `-pmi-port`, Hydra gives the rank under another name, and no size.
        let hydra_rank = variable("PMI_PORT").and_then(|_| number(&["PMI_ID"]));
        let rank = number(&["OMPI_COMM_WORLD_RANK", "PMI_RANK"]).or(hydra_rank);
        let tasks = number(&["SLURM_STEP_NUM_TASKS"]);
        let (rank, size, has_mpi) = match number(&["PMIX_RANK"]) {
            pmix_rank if size.is_some() || rank.is_some() => (rank.or(pmix_rank), size, true),
            // PMIx gives no size. The tasks of a step are the ranks, unless they are the daemons of another launcher.
            Some(rank) => {
                let is_slurm = variable("PMIX_NAMESPACE").is_none_or(|name| name.starts_with("slurm"));
                (Some(rank), tasks.filter(|_| is_slurm), true)
            }
            None => (number(&["SLURM_PROCID"]), Some(tasks.filter(|&tasks| tasks > 1)?), false),
        };
        let local_size = hydra_rank.and_then(|_| number(&["MPI_LOCALNRANKS"]));
        Some(Self { rank: rank.unwrap_or(0), size, local_size, has_mpi })
    }

    /// Refuses a launch whose processes would each run the same search alone.
    #[cfg(feature = "mpi")]
    pub fn check_world(&self, world_size: usize) -> Result<(), Error> {
        let started = match (self.size, self.local_size.unwrap_or(0).max(self.rank + 1)) {
            (Some(size), _) if size != world_size => size.to_string(),
            (None, least) if least > world_size => format!("at least {least}"),
            _ => return Ok(()),
        };
        Err(Error::Usage(format!(
            "the launcher started {started} processes, but MPI sees {world_size}: use the launcher of the MPI that this \
             was built with, or with srun another `--mpi=` type"
        )))
    }

    /// Whether rank 0 knows enough to find the fault that [`check_world`](Self::check_world) has found here.
    #[cfg(feature = "mpi")]
    pub fn is_size_known(&self) -> bool {
        self.size.is_some() || self.local_size > Some(1)
    }
}

/// For a rank above 0 that is about to exit with this code, and has left the message to rank 0.
pub(super) fn wait_for_rank_0(exit_code: u8) -> u8 {
    if exit_code != 0 {
        std::thread::sleep(TIME_FOR_RANK_0);
    }
    exit_code
}

/// Whether to initialize MPI, which takes a few tenths of a second.
pub(super) fn wants_mpi(mode: MpiMode, launcher: Option<Launcher>) -> Result<bool, Error> {
    let wanted = match (mode, launcher) {
        (MpiMode::Off, _) | (MpiMode::Auto, None) => false,
        (MpiMode::Auto, Some(Launcher { has_mpi: false, .. })) => {
            let cure = "use `srun --mpi=pmix` or mpirun, or `--mpi off` for separate searches";
            return Err(Error::Usage(format!(
                "srun started several tasks without MPI, which would all do the same: {cure}"
            )));
        }
        (MpiMode::Auto, Some(Launcher { size: Some(1), .. })) => cfg!(feature = "mpi"),
        (MpiMode::On | MpiMode::Auto, _) => true,
    };
    if wanted && !cfg!(feature = "mpi") {
        let cure = "build it with `cargo build --release --features mpi`, or give `--mpi off` for separate searches";
        return Err(Error::Usage(format!("this build has no MPI: {cure}")));
    }
    Ok(wanted)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_launcher_is_known_by_its_variables() {
        let mpi = |rank, size, local_size| Some(Launcher { rank, size, local_size, has_mpi: true });
        for (environment, expected) in [
            ("SLURM_NTASKS=8 SLURM_PROCID=0", None),
            ("SLURM_STEP_NUM_TASKS=1 PMI_ID=3", None),
            ("SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=3", mpi(3, Some(8), None).map(|l| Launcher { has_mpi: false, ..l })),
            ("SLURM_STEP_NUM_TASKS=8 PMIX_RANK=3 PMIX_NAMESPACE=slurm.pmix.17.0", mpi(3, Some(8), None)),
            ("SLURM_STEP_NUM_TASKS=2 PMIX_RANK=3 PMIX_NAMESPACE=prterun-node-41@1", mpi(3, None, None)),
            ("SLURM_STEP_NUM_TASKS=2 PMIX_RANK=3 OMPI_COMM_WORLD_RANK=3 OMPI_COMM_WORLD_SIZE=8", mpi(3, Some(8), None)),
            ("PMI_RANK=3 PMI_SIZE=8 MPI_LOCALNRANKS=4", mpi(3, Some(8), None)),
            ("SLURM_STEP_NUM_TASKS=2 PMI_PORT=node:4000 PMI_ID=3 MPI_LOCALNRANKS=4", mpi(3, None, Some(4))),
        ] {
            let variable = |name: &str| {
                environment.split(' ').find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
            };
            assert_eq!(Launcher::of_environment(variable), expected, "{environment}");
        }
    }
}
