//! Haskell with a part missing, misplaced or mistaken for another.

pub mod declarations;
pub mod extensions;
pub mod parentheses;
pub mod signs;
pub mod stray;
pub mod unfinished;
