//! The macros of the ll1 parser generator. Depend on `ll1`, which re-exports them.

mod analysis;
mod base;
mod codegen;
mod diagnostics;
mod grammar;
mod rewrite;
mod syntax;
#[cfg(test)]
mod testing;
