//! Tests guards that hold rules, for generated parsers and for the interpreter alike.
//!
//! The *pattern* of such a guard is a nonterminal. The matcher parses it from the tables, runs no
//! step, and stops as soon as all that is left of it can be empty. With
//!
//! ```text
//! Expr  -> &(Group "=>") Group "=>" Expr | Group | NAME;
//! Group -> "(" Expr ")";
//! ```
//!
//! the guard at the first token of `(((a)))` meets the guards at the second and the third, and
//! then reads each of their groups once more. The parser goes on to test those guards again. That
//! would take exponential time, but a *memo* keeps how each nonterminal has fared at each token, as
//! in packrat parsing (Ford, ICFP 2002). It leaves out what is quick to do again.

mod matcher;
mod memo;
mod verdict;

pub use matcher::Matcher;
pub(crate) use verdict::{Outcome, Verdict, test_row};
