//! This process's part in a solving command: it leads the search, alone or as rank 0, or it works for rank 0.

use super::exit_code;
use super::launcher::{self, Launcher};
use super::signals::Signals;
use super::solve_arguments::MpiMode;
use crate::api::cliques::{Listing, Workers};
use crate::{Cancel, CliqueOptions, Error, Graph, Run};

pub(super) enum Role {
    Leader(Ranks),
    /// A rank above 0 whose work is over, with the exit code of the job.
    Finished(u8),
}

/// The other ranks, if there are any. Dropping this ends them.
#[derive(Default)]
pub(super) struct Ranks {
    #[cfg(feature = "mpi")]
    cluster: Option<crate::Cluster>,
}

/// Starts MPI if that is wanted. On a rank above 0 this returns only when the job ends.
#[cfg_attr(not(feature = "mpi"), expect(unused_variables, reason = "only MPI has ranks that work for rank 0"))]
pub(super) fn join(
    mode: MpiMode,
    launcher: Option<Launcher>,
    signals: &Signals,
    cancel: &Cancel,
) -> Result<Role, Error> {
    // Every rank finds the same fault in a launch, and rank 0 prints it.
    let refuse = |error| match launcher {
        Some(launcher) if launcher.rank > 0 => Ok(Role::Finished(launcher::wait_for_rank_0(exit_code::of(&error)))),
        _ => Err(error),
    };
    match launcher::wants_mpi(mode, launcher) {
        Err(error) => refuse(error),
        #[cfg(feature = "mpi")]
        Ok(true) => {
            let cluster = crate::Cluster::join()?;
            if let Some(launcher) = launcher
                && let Err(error) = launcher.check_world(cluster.size())
            {
                drop(cluster);
                return if launcher.is_size_known() { refuse(error) } else { Err(error) };
            }
            if cluster.rank() == 0 {
                return Ok(Role::Leader(Ranks { cluster: Some(cluster) }));
            }
            signals.only_cancel();
            cluster.serve_until_exit(cancel).map(launcher::wait_for_rank_0).map(Role::Finished)
        }
        Ok(_) => Ok(Role::Leader(Ranks::default())),
    }
}

impl Ranks {
    /// Has the run use all the ranks.
    pub fn spread<'a>(&'a mut self, run: Run<'a>) -> Run<'a> {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &mut self.cluster {
            return run.on(cluster);
        }
        run
    }

    /// Lists cliques on all the ranks.
    pub fn list(&mut self, graph: &Graph, options: &CliqueOptions) -> Result<Listing<dyn Workers + '_>, Error> {
        #[cfg(feature = "mpi")]
        if let Some(cluster) = &mut self.cluster {
            return Listing::on_ranks(graph, options, cluster);
        }
        Listing::on_threads(graph, options)
    }

    /// Ends the other ranks, which exit with this code.
    #[cfg_attr(not(feature = "mpi"), expect(unused_variables, reason = "only MPI has other ranks"))]
    pub fn dismiss(self, exit_code: u8) {
        #[cfg(feature = "mpi")]
        if let Some(mut cluster) = self.cluster {
            cluster.exit_code = exit_code;
        }
    }
}
