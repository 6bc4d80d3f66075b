//! What started this process, as far as its environment tells.

use super::solve_arguments::MpiMode;
use crate::Error;

pub(super) struct Launcher {
    pub rank: usize,
    /// Not every launcher says.
    size: Option<usize>,
    pub speaks_mpi: bool,
}

fn variable(names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| std::env::var(name).ok()?.parse().ok())
}

impl Launcher {
    /// A plain command inside a Slurm allocation has no launcher; a step of several tasks has one.
    pub fn detect() -> Option<Self> {
        let size = variable(&["OMPI_COMM_WORLD_SIZE", "PMI_SIZE"]);
        let rank = variable(&["OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"]);
        if size.is_some() || rank.is_some() {
            return Some(Self { rank: rank.unwrap_or(0), size, speaks_mpi: true });
        }
        let size = variable(&["SLURM_STEP_NUM_TASKS"]).filter(|&tasks| tasks > 1)?;
        Some(Self { rank: variable(&["SLURM_PROCID"]).unwrap_or(0), size: Some(size), speaks_mpi: false })
    }

    /// Refuses a launch whose processes would each run the same search alone.
    #[cfg(feature = "mpi")]
    pub fn check_world(&self, world_size: usize) -> Result<(), Error> {
        match self.size {
            Some(size) if size != world_size => Err(Error::Usage(format!(
                "the launcher started {size} processes, but MPI sees {world_size}: use the mpirun of the MPI that this was built with"
            ))),
            _ => Ok(()),
        }
    }
}

/// Whether to initialize MPI, which takes a few tenths of a second.
pub(super) fn wants_mpi(mode: MpiMode, launcher: Option<&Launcher>) -> Result<bool, Error> {
    let wanted = match (mode, launcher) {
        (MpiMode::Off, _) | (MpiMode::Auto, None) => false,
        (MpiMode::Auto, Some(Launcher { speaks_mpi: false, .. })) => {
            let cure = "use `srun --mpi=pmix` or mpirun, or `--mpi off` for separate searches";
            return Err(Error::Usage(format!(
                "srun started several tasks without MPI, which would all do the same: {cure}"
            )));
        }
        (MpiMode::Auto, Some(Launcher { size: Some(1), .. })) => cfg!(feature = "mpi"),
        (MpiMode::On | MpiMode::Auto, _) => true,
    };
    if wanted && !cfg!(feature = "mpi") {
        return Err(Error::Usage("this build has no MPI: build it with `cargo build --release --features mpi`".into()));
    }
    Ok(wanted)
}
