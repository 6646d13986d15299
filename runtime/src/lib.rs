//! An LL(1) parser generator in a macro.
//!
//! [`grammar!`] checks a grammar while your crate compiles, and expands to a typed parser.
//! [`analyze!`] examines any grammar, also one with conflicts. [`rules!`] lets grammars share parts.
//!
//! ```
//! ll1::grammar! {
//!     token NUM = r"[0-9]+";
//!
//!     Sum: u32 -> all:Atom+ % "+" => all.iter().sum();
//!     Atom: u32 -> n:NUM => n.parse()? | "(" Sum ")";
//! }
//!
//! assert_eq!(parse("1 + (2 + 3)")?, 6);
//! assert_eq!(parse("1 +").unwrap_err().column(), 4);
//! # Ok::<(), ll1::Error>(())
//! ```
//!
//! The [manual] starts with a [tutorial](manual::tutorial), and has a page for each topic.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `diagrams` | a syntax diagram for each rule in `cargo doc`, and `Analysis::to_html` |
//! | `miette` | `miette::Diagnostic` for [`Error`]. It needs `std` |
//! | `proc-macro-error2`, on by default | that crate, to emit compile errors. They are the same without it |

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod __private;
pub mod analysis;
mod error;
mod grammar;
mod guards;
mod lexer;
mod machine;
mod recovery;
mod replay;
mod run;
mod sentences;
mod tables;
mod trace;
mod tree;

// The crate `ll1-tests` runs its examples.
#[cfg(all(doc, not(doctest)))]
ll1_macros::__manual!();

pub use analysis::Analysis;
pub use error::{Error, ErrorKind, Repair};
pub use grammar::{Grammar, Production, Rule, Terminal};
pub use lexer::Spanned;
pub use ll1_macros::{analyze, grammar, rules};
pub use recovery::Recovered;
pub use replay::Partial;
pub use run::{ErrorAt, Reports};
pub use sentences::{Sentence, Sentences};
pub use trace::Trace;
pub use tree::{Child, Children, Items, Missing, Node, Token, Tree, View, Visit};
