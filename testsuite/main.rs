//! Tests that use tyrs from outside.

mod cases;
mod codes;
mod command_line;
mod editor;
mod explain;
mod ghc;
mod layers;
mod library;
mod limits;
mod parts;
mod program;
mod properties;
#[path = "../src/property.rs"]
mod property;
mod repairs;
mod rewriting;
mod shapes;
mod workbench;
