//! The command and the library as their users meet them. It is one binary, so that it is linked once.

mod bench;
mod checkpoints;
mod cliques;
mod commands;
mod common;
mod excluded;
mod file_bytes;
mod generate;
mod graph_files;
mod launchers;
mod library;
mod limits;
mod mpi;
mod other_files;
mod outputs;
mod problems;
mod reports;
mod round_trips;
mod solution_files;
mod spreadsheets;
mod stored_checkpoints;
mod table_shapes;
mod tables;
mod tool_files;
mod watching;
