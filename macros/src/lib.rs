//! The macros of the ll1 parser generator. Depend on `ll1`, which re-exports them.

mod analysis;
mod base;
mod codegen;
mod diagnostics;
#[cfg(test)]
mod fuzz;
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

/// Examines a grammar, which need not be LL(1). It is an expression of type `ll1::Analysis`.
///
/// It takes the same input as [`grammar!`], and accepts conflicts and useless symbols. No action,
/// type or scanner in the input is compiled. All the work is done during the build.
#[proc_macro]
pub fn analyze(input: TokenStream) -> TokenStream {
    pipeline::analyze(input.into()).into()
}
