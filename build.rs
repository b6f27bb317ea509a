//! Generates the parsers and the index of the bundled library.

use std::error::Error;
use std::path::PathBuf;

#[path = "src/library/build/mod.rs"]
mod build_index;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo:rerun-if-changed=grammar");
    let output = PathBuf::from(std::env::var("OUT_DIR")?);
    lalrpop::Configuration::new().set_in_dir("grammar").set_out_dir(&output).process()?;
    build_index::write(&output)
}
