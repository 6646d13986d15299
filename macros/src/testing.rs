//! What the unit tests of all stages share.

#[path = "../../tests/src/random.rs"]
mod random;

pub use random::Random;

use crate::grammar::Grammar;
use crate::syntax::{Host, Report, Sources};

/// Parses and resolves the input of a macro.
pub fn grammar(source: &str) -> (Grammar, Sources, Report) {
    let reading = crate::pipeline::read(source.parse().expect("Rust tokens"), Host::Compiler);
    (reading.grammar, reading.sources, reading.report)
}
