//! Generated code is silent under strict lints.

#![forbid(unsafe_code)]
#![forbid(dead_code, non_snake_case, unreachable_code)]
#![forbid(unused_imports, unused_mut, unused_variables)]
#![deny(warnings, future_incompatible, nonstandard_style, rust_2018_idioms, unused)]
#![deny(missing_docs, missing_debug_implementations, missing_copy_implementations)]
#![deny(trivial_casts, trivial_numeric_casts, unreachable_pub, unused_lifetimes)]
#![deny(unused_import_braces, unused_qualifications, unused_results, single_use_lifetimes)]
#![deny(clippy::all, clippy::pedantic, clippy::nursery)]
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::indexing_slicing)]

#[path = "../grammars.rs"]
pub mod grammars;
