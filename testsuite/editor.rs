//! The language server and watch mode, through the real program's pipes.

mod actions;
mod client;
mod diagnostics;
mod hover;
mod names;
mod neovim;
mod protocol;
mod typing;
mod watch;
