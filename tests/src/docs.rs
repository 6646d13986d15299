//! The manual, so that `cargo test` compiles and runs every example in it.

#[doc = include_str!("../../README.md")]
mod readme {}

#[doc = include_str!("../../docs/trees.md")]
mod trees {}

#[doc = include_str!("../../docs/notation.md")]
mod notation {}

#[doc = include_str!("../../docs/text-notation.md")]
mod text_notation {}

#[doc = include_str!("../../docs/analysis.md")]
mod analysis {}

#[doc = include_str!("../../docs/conflicts.md")]
mod conflicts {}

#[doc = include_str!("../../docs/errors.md")]
mod errors {}

#[doc = include_str!("../../docs/rewriting.md")]
mod rewriting {}
#[doc = include_str!("../../docs/tokens.md")]
mod tokens {}

#[doc = include_str!("../../docs/tutorial.md")]
mod tutorial {}

#[doc = include_str!("../../docs/rust.md")]
mod rust {}

#[doc = include_str!("../../docs/fallbacks.md")]
mod fallbacks {}

#[doc = include_str!("../../docs/architecture.md")]
mod architecture {}
