//! The behaviour of generated parsers. One binary, so that it is linked once.

mod backends;
mod depth;
mod extern_tokens;
mod longest_match;
mod precedence;
mod rewriting;
mod tokens;
mod trees;
mod values;
mod views;
