//! From text to a syntax tree: tokens, layout and the grammar's driver.

pub mod tree;
