//! What rust-analyzer is given in place of a parser.
//!
//! An editor knows a token by what the expansion does with its span. A parser does nothing with the
//! name of a rule, and shows an action only the bindings that it already uses. So the editor gets
//! the public items as stubs, and a model of the grammar that is never run. That is also far less
//! for it to analyse, and it is the same whether or not the grammar has errors.
//!
//! `tests/editor/check.py` tries it with a real rust-analyzer.

mod actions;
mod ident;
mod symbols;

use proc_macro2::TokenStream;
use quote::quote;

use super::entries;
use crate::grammar::{Grammar, Sets};
use crate::syntax::{Sources, SymbolNames};

/// `sets` are those of the grammar as it was written. One that could not be read has none.
///
/// To complete a word, rust-analyzer expands the macro with it and without it, and expects the word
/// at the same offset in both. So this must come first in the expansion, and the actions first in it.
pub fn model(
    grammar: &Grammar,
    names: &SymbolNames,
    sets: Option<&Sets>,
    sources: &Sources,
) -> TokenStream {
    let runtime = entries::runtime(grammar, sources);
    let actions = actions::functions(grammar, sources);
    let symbols = symbols::module(grammar, names, sets, sources);
    quote! {
        #[allow(nonstandard_style, unused)]
        const _: () = {
            use #runtime::__private as __ll1;
            #actions
            #symbols
        };
    }
}

#[cfg(test)]
mod tests {
    use crate::pipeline::expand_grammar;
    use crate::syntax::Host;

    fn expansion(source: &str, host: Host) -> String {
        expand_grammar(source.parse().unwrap(), host).to_string()
    }

    #[test]
    fn only_the_compiler_gets_a_parser_and_only_the_editor_a_model() {
        let source = r#"S: u8 -> "a" => 1;"#;
        let [compiled, edited] = [Host::Compiler, Host::Editor].map(|it| expansion(source, it));
        assert!(compiled.contains("__Parser") && !compiled.contains("__mentions"));
        assert!(!edited.contains("__Parser") && edited.contains("__mentions"));
    }

    #[test]
    fn a_word_that_is_being_typed_moves_nothing_before_it() {
        for source in [
            r#"S: u8 -> a:T => typed | "b" => 2; T: u8 -> "a" => 1;"#,
            r#"S: u8 -> a:T => a + typed; T: u8 -> "a" => 1;"#,
            r#"S: u8 -> (a:T => typed); T: u8 -> "a" => 1;"#,
        ] {
            let with = expansion(source, Host::Editor);
            let without = expansion(&source.replace("typed", ""), Host::Editor);
            let before = with.split("typed").next().unwrap().trim_end();
            assert!(before.len() < with.len() && without.starts_with(before), "{source}");
        }
    }
}
