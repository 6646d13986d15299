//! Words conflicts, and turns every problem into a compile error or a warning.

mod advice;
mod conflicts;
mod emit;
mod excerpt;
mod help;
mod inputs;
mod notation;
mod reasons;
mod statement;
#[cfg(test)]
mod tests;
mod written;

pub use conflicts::{add_conflicts, describe_conflicts};
pub use emit::emit;
