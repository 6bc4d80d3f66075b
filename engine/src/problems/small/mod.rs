//! Exact searches for small inputs. Each is one call, which proves an optimum or gives up after a fixed amount of work.
//!
//! They take microseconds where the team would take milliseconds to start. Work is counted and not timed, so whether
//! one succeeds is the same on every machine.

mod clique;
mod color;
mod diversity;
mod effort;
mod rows;
mod sum_color;
#[cfg(test)]
mod tests;

pub use clique::heaviest_set;
pub use color::fewest_colors;
pub use diversity::most_diverse;
pub use effort::Effort;
pub use sum_color::least_sum;

/// No search takes more vertices or elements.
pub const MOST_VERTICES: usize = 256;
