//! Writes the Rust that a grammar expands to.

mod actions;
pub mod analyze;
mod ast;
mod context;
#[cfg(feature = "diagrams")]
mod diagrams;
pub mod docs;
mod driver;
pub mod editor;
mod entries;
mod lexer;
mod names;
pub mod tables;
#[cfg(test)]
mod tests;
mod types;
mod verbs;

use crate::grammar::{Bnf, Grammar, Sets};
use crate::lexer::Lexer;
use crate::syntax::Sources;
use crate::table::Table;
pub use entries::{dependencies, parser, runtime, stubs};

/// What the earlier stages found.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub sources: &'a Sources,
    pub grammar: &'a Grammar,
    /// The productions as the user wrote them, and their sets.
    pub written: &'a Bnf,
    pub written_sets: &'a Sets,
    /// The productions that the parser runs, and their sets.
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub table: &'a Table,
    pub lexer: &'a Lexer,
}

fn number(value: usize) -> proc_macro2::Literal {
    proc_macro2::Literal::usize_unsuffixed(value)
}
