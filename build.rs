//! Gives the build a hash of its sources. Ranks compare it, since builds of one version number can differ in their messages.

use std::path::Path;
use std::{fs, io};

fn hash_folder(folder: &Path, hash: &mut u64) -> io::Result<()> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    for path in paths {
        if path.is_dir() {
            hash_folder(&path, hash)?;
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            // FNV-1a, whatever the line endings of the checkout.
            let bytes = fs::read(&path)?.into_iter().filter(|&byte| byte != b'\r');
            *hash = bytes.fold(*hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
        }
    }
    Ok(())
}

fn main() -> io::Result<()> {
    let mut hash = 0xcbf2_9ce4_8422_2325;
    // A published package has no `engine` folder, but names one version of that crate.
    for folder in ["src", "engine/src"].map(Path::new).into_iter().filter(|folder| folder.exists()) {
        hash_folder(folder, &mut hash)?;
        println!("cargo::rerun-if-changed={}", folder.display());
    }
    println!("cargo::rustc-env=CHROMACLIQUE_SOURCES={hash:016x}");
    Ok(())
}
