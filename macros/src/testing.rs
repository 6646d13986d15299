//! What the unit tests of all stages share.

#[path = "../../tests/src/random.rs"]
mod random;

pub use random::Random;

use crate::grammar::{self, Grammar};
use crate::syntax::{self, Report, Sources};

/// Parses and resolves the input of a macro.
pub fn grammar(source: &str) -> (Grammar, Sources, Report) {
    let (mut sources, mut report) = (Sources::default(), Report::default());
    let file = syntax::parse(source.parse().expect("Rust tokens"), &mut sources, &mut report);
    let grammar = grammar::resolve(file, &mut sources, &mut report);
    (grammar, sources, report)
}
