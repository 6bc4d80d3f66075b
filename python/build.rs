//! On macOS, leaves Python's symbols for the interpreter to supply. maturin does so itself, and a plain `cargo build` not.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
