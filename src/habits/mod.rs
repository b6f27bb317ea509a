//! Beginners' habits and their repairs.

mod ill_typed;
mod lines;
mod notation;

pub use ill_typed::IllTypedHabits;
