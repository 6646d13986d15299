//! An LL(1) parser generator in a macro.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod __private;
pub mod analysis;
mod error;
mod grammar;
mod lexer;
mod machine;
mod recovery;
mod run;
mod sentences;
mod tables;
mod trace;
mod tree;
mod width;

pub use analysis::Analysis;
pub use error::{Error, ErrorKind};
pub use grammar::{Grammar, Production, Rule, Terminal};
pub use lexer::Spanned;
pub use ll1_macros::{analyze, grammar};
pub use recovery::Recovered;
pub use sentences::{Sentence, Sentences};
pub use trace::Trace;
pub use tree::{Child, Children, Items, Missing, Node, Token, Tree, View, Visit};
