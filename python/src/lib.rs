//! `chromaclique._native`: the library's calls, on vertices that are numbered from 0. The Python modules beside it
//! convert and check the caller's objects. `_native.pyi` has the types.

mod arrays;
mod caller;
mod cliques;
mod convert;
mod input;
mod options;
mod read;
mod solve;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: chromaclique::cli::Allocator = chromaclique::cli::Allocator;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        arrays::{from_distances, from_edges, from_groups, from_points, from_rows, from_sets},
        cliques::Cliques,
        convert::InvalidSolution,
        input::Input,
        read::read,
        solve::{solve, verify},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MAX_COLORS: usize = chromaclique::Constraints::MAX_COLORS;

    /// Runs the command, and returns its exit code.
    #[pyfunction]
    fn main(py: Python<'_>, host_command: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| chromaclique::cli::main_in_host(host_command, arguments))
    }
}
