//! Tests that use tyrs from outside.

mod cases;
mod command_line;
mod program;
mod workbench;
