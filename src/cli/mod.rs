//! The command line.

mod workbench;
