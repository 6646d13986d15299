//! The behaviour of generated parsers. One binary, so that it is linked once.

mod backends;
mod depth;
mod errors;
mod extern_tokens;
mod grammar;
mod longest_match;
mod precedence;
mod rewriting;
mod recovery;
mod recovery_properties;
mod tokens;
mod trees;
mod values;
mod views;
