//! Random grammars, through the real macros and their generated code.
//!
//! The build script prints the grammars, and the tests make them again from the same seeds.
//! `LL1_SEEDS=100..200 cargo test -p ll1-tests-random` tries others.

#![cfg(test)]

mod analyses;
mod attributed;
#[path = "../../tests/behaviour/backends.rs"]
mod backends;
mod modes;
mod naive;
mod parsers;
mod sample;
mod vocabulary;

use ll1_tests::{Random, earley};
