//! Explains conflicts: an example, any ambiguity, a checked fix, and the words for all three.

pub mod explain;
mod fixes;
#[cfg(test)]
mod tests;
mod wording;

pub use wording::{add_conflicts, describe_conflicts};
