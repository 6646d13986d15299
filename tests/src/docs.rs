//! The manual, so that `cargo test` compiles and runs every example in it.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/trees.md")]
mod trees {}
