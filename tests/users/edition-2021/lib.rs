//! Generated parsers compile on edition 2021.

#[path = "../grammars.rs"]
pub mod grammars;
