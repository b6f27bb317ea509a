//! Generates the parsers and the index of the bundled library.

use std::error::Error;

#[path = "src/library/build_index.rs"]
mod build_index;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammar");
    let output = std::path::PathBuf::from(std::env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&output).process()?;
    // A program at a fixed address starts sooner: the loader has no pointers to relocate.
    if std::env::var("TARGET")?.ends_with("linux-gnu") {
        println!("cargo:rustc-link-arg-bins=-no-pie");
    }
    build_index::write(&output)
}
