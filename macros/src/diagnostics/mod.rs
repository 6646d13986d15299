//! Turns every problem into a compile error or a warning.

mod emit;
pub mod excerpt;
mod levels;

pub use emit::emit;
