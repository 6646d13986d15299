//! The table, the lexer's automaton, and what is wrong with a grammar.

mod table;

pub use table::Table;
