//! The table, the lexer's automaton, and what is wrong with a grammar.

mod conflicts;
pub mod explain;
pub mod fixes;
pub mod lexer;
pub mod lr;
mod table;
pub mod textbook;

pub use conflicts::{Choice, Conflict, ConflictKind, conflicts};
pub use table::Table;
