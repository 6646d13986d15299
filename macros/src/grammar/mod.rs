//! Resolves names, and lowers EBNF and actions to plain productions.

mod bnf;
mod model;
mod sets;
mod values;

pub use bnf::*;
pub use model::*;
pub use sets::{First, Sets, productive};
pub use values::*;
