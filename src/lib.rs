//! A type checker for Haskell.

mod blame;
mod calculus;
mod cli;
mod explain;
mod infer;
mod library;
mod lower;
mod lsp;
mod project;
mod proof;
mod source;
mod syntax;
mod trs;
mod types;
