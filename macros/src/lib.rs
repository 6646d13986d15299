//! The macros of the ll1 parser generator. Depend on `ll1`, which re-exports them.

mod base;
mod codegen;
mod conflicts;
mod diagnostics;
#[cfg(test)]
mod fuzz;
mod grammar;
mod lexer;
mod manual;
mod pipeline;
mod rewrite;
mod syntax;
mod table;
#[cfg(test)]
mod testing;
mod theory;

use proc_macro::TokenStream;

/// Expands a grammar into a parser. A grammar that is not LL(1) is a compile error.
///
/// It declares these items, all `pub`:
///
/// | Item | Purpose |
/// |---|---|
/// | `fn parse(&str) -> Result<T, ll1::Error>` | `T` is the start rule's type, or else `ll1::Tree` |
/// | `fn recover(&str) -> ll1::Recovered` | every error, and a tree all the same |
/// | `fn trace(&str) -> ll1::Trace` | the steps of the stack machine |
/// | `static GRAMMAR: ll1::Grammar` | the sets and the table |
/// | `mod ast` | typed views of the tree, if an entry point has no type |
///
/// # The notation in short
///
/// | Item | Meaning |
/// |---|---|
/// | `Name: Type -> a => action \| b;` | a rule, whose type and actions are optional. The first is the start |
/// | `Name(p: Type) -> …;`, `Name<X> -> …;` | parameters that are values, or symbols |
/// | `pub Name -> …;` | one more entry point, `parse_name` |
/// | `token NAME = r"regex";` | a named terminal |
/// | `skip r"regex";`, `skip none;` | trivia, in place of ASCII whitespace |
/// | `soft "get" as NAME;` | a keyword that can also be a name |
/// | `extern Tok;` | tokens from your own lexer |
/// | `context name: Type;` | a last argument of `parse`, for the actions |
/// | `use crate::common::numbers;` | the items of a [`rules!`] |
/// | `"E' → + T E' \| ε"`, `include "file";` | rules as textbooks print them |
///
/// | Element | Meaning |
/// |---|---|
/// | `"if"`, `"select"i`, `NAME`, `Name`, `()` | a literal, one in any case, a token, a rule, nothing |
/// | `X?`, `X*`, `X+`, `X{2,5}`, `( a \| b )` | EBNF |
/// | `X* % ","`, `X* %% ","` | a separated list, without and with a trailing separator |
/// | `name:X`, `at@X` | binds the value, or the byte range |
/// | `&(NAME "=")` | takes the alternative only if these terminals come next |
///
/// `#[precedence(left "+"; left "*")]`, `#[rewrite]` and `#[greedy]` before a rule settle its
/// conflicts. The module `ll1::manual` has the rest.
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

/// Names some rules and declarations, so that grammars can `use` them.
///
/// `ll1::rules! { pub(crate) numbers { … } }` declares `numbers` with that visibility, and
/// `use path::to::numbers;` in a [`grammar!`], an [`analyze!`] or other rules adds its items.
/// They are checked where they are used. The page `ll1::manual::rust` has an example.
#[proc_macro]
pub fn rules(input: TokenStream) -> TokenStream {
    pipeline::rules(input.into()).into()
}

/// The module `ll1::manual`. Only `ll1` calls this, and only under rustdoc.
#[doc(hidden)]
#[proc_macro]
pub fn __manual(_: TokenStream) -> TokenStream {
    let module = manual::module().unwrap_or_else(|error| {
        let message = format!("cannot read the manual: {error}");
        quote::quote!(::core::compile_error!(#message);)
    });
    module.into()
}
