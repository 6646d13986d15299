//! The table, the lexer's automaton, and what is wrong with a grammar.

mod conflicts;
pub mod explain;
pub mod fixes;
mod guards;
mod lending;
mod levels;
pub mod lexer;
pub mod lr;
mod nesting;
mod right_linear;
mod table;
pub mod textbook;
mod useless;

pub use conflicts::{Choice, Conflict, ConflictKind, conflicts};
pub use guards::check_guards;
pub use lending::may_borrow;
pub use levels::Levels;
pub use nesting::{Nesting, Site};
pub use right_linear::right_linear;
pub use table::Table;
pub use useless::check_useless;
