//! The macros of the ll1 parser generator. Depend on `ll1`, which re-exports them.

mod analysis;
mod base;
mod codegen;
mod diagnostics;
mod grammar;
mod pipeline;
mod rewrite;
mod syntax;
#[cfg(test)]
mod testing;

use proc_macro::TokenStream;

/// Expands a grammar into a parser.
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    pipeline::grammar(input.into()).into()
}
