//! How commands and messages travel: within one thread, between threads, between MPI ranks, or in a simulation.

mod group;
mod inline;
mod link;
#[cfg(test)]
pub(crate) mod load;
#[cfg(feature = "mpi")]
pub(crate) mod mpi;
mod rank;
mod router;
#[cfg(test)]
pub(crate) mod simulated;
mod threads;

pub(crate) use group::Rank;
#[cfg(feature = "mpi")]
pub(crate) use link::Link;
#[cfg(feature = "mpi")]
pub(crate) use rank::follow;
pub(crate) use rank::lead;
