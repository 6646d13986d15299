//! Resolves names, and lowers EBNF and actions to plain productions.

mod bnf;
mod lower;
mod model;
mod patterns;
mod resolve;
mod sets;
pub mod spell;
mod useless;
mod values;

pub use bnf::*;
pub use model::*;
pub use patterns::{check_patterns, fixed_row};
pub use resolve::resolve;
pub use sets::{First, Sets, productive};
pub use useless::check_useless;
pub use values::*;

/// The grammar as plain productions.
pub fn lower(grammar: &Grammar) -> Bnf {
    let mut bnf = lower::lower(grammar);
    patterns::fill_first_positions(grammar, &mut bnf);
    bnf
}
