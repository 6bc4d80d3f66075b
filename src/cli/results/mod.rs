//! A benchmark's results, which `bench` writes and `report` reads: the runs, their statistics and their table.

pub(super) mod records;
mod statistics;
pub(super) mod summary;
pub(super) mod table;
