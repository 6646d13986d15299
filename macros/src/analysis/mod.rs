//! The table, the lexer's automaton, and what is wrong with a grammar.

mod conflicts;
mod table;

pub use conflicts::{Choice, Conflict, ConflictKind, conflicts};
pub mod lr;
mod plain;
mod table;

pub use plain::Plain;
pub use table::Table;
