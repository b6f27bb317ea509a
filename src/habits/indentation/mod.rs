//! Lines that start in the wrong column.

pub mod blocks;
pub mod columns;
pub mod continuation;
pub mod statements;
