//! The `tyrs` program.

fn main() {}
