//! Turns every problem into a compile error or a warning.

mod emit;
pub mod excerpt;

pub use emit::emit;
