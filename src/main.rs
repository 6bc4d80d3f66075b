//! The `chromaclique` command.

#[global_allocator]
static ALLOCATOR: chromaclique::cli::Allocator = chromaclique::cli::Allocator;

fn main() -> std::process::ExitCode {
    chromaclique::cli::main()
}
