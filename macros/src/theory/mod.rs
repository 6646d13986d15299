//! LR automata and the textbook's transformations, which no parser runs.

pub mod lr;
mod right_linear;
pub mod textbook;

pub use right_linear::right_linear;
