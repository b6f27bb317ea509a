//! Generates the parsers and the index of the bundled library, and says how to link the program.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

#[path = "src/library/build_index.rs"]
mod build_index;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammar");
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&output).process()?;
    let target = std::env::var("TARGET")?;
    if target.ends_with("linux-gnu") {
        // A program at a fixed address starts sooner: the loader has no pointers to relocate.
        println!("cargo:rustc-link-arg-bins=-no-pie");
        if target == std::env::var("HOST")?
            && let Some(archive) = unwinder()
        {
            // So does one that has its own unwinder, and thus one library fewer to load.
            for argument in ["-Wl,--whole-archive", &archive, "-Wl,--no-whole-archive"] {
                println!("cargo:rustc-link-arg-bins={argument}");
            }
        }
    }
    build_index::write(&output)
}

/// The static form of the C compiler's unwinder, if it has one.
fn unwinder() -> Option<String> {
    let answer = Command::new("cc").arg("-print-file-name=libgcc_eh.a").output().ok()?;
    let path = String::from_utf8(answer.stdout).ok()?.trim().to_owned();
    Path::new(&path).is_file().then_some(path)
}
