//! Makes each rule and token an item, and each mention of it a path to that item.
//!
//! ```text
//! token N = "[0-9]+";      struct N;     with the pattern as its doc comment
//! Sum -> N "+" Sum | N;    struct Sum;   with its FIRST and FOLLOW
//!                          fn __mentions() { N; Sum; N; }
//! ```

use std::collections::{BTreeMap, HashSet};

use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::ident::as_written;
use crate::codegen::docs;
use crate::grammar::{Grammar, Sets, TerminalKind};
use crate::syntax::{Name, Sources, SymbolNames};

pub fn module(
    grammar: &Grammar,
    names: &SymbolNames,
    sets: Option<&Sets>,
    sources: &Sources,
) -> TokenStream {
    let ident = |name: &Name| as_written(&name.text, sources.spans(name.loc).0);
    let mut about = descriptions(grammar, sets);
    let mut mentions: Vec<_> = names.mentions.iter().filter_map(ident).collect();
    let mut items = TokenStream::new();
    let mut defined = HashSet::new();
    for name in &names.definitions {
        let Some(ident) = ident(name) else { continue };
        // Rules with one name add up, and the first of them counts as the definition.
        if defined.insert(&name.text) {
            let doc = about.remove(&name.text).unwrap_or_default();
            items.extend(quote!(#[doc = #doc] struct #ident;));
        } else {
            mentions.push(ident);
        }
    }
    // The rules of a text have no token of their own to lead to.
    for (name, doc) in about {
        if let Some(ident) = as_written(&name, Span::call_site()) {
            items.extend(quote!(#[doc = #doc] struct #ident;));
        }
    }
    quote! {
        mod __grammar {
            fn __mentions() { #(#mentions;)* }
            #items
        }
    }
}

/// The Markdown for each name that is defined. A generic rule has that of each of its copies.
fn descriptions(grammar: &Grammar, sets: Option<&Sets>) -> BTreeMap<String, String> {
    let mut about = BTreeMap::<String, String>::new();
    for (id, rule) in grammar.rules.entries() {
        let name = rule.name.text.split('<').next().unwrap_or_default();
        let text = about.entry(name.to_owned()).or_insert(docs::comment(&rule.attributes.docs, ""));
        if let Some(sets) = sets {
            *text += &docs::productions_and_sets(grammar, sets, id);
        }
    }
    for (id, terminal) in grammar.terminals.entries() {
        let doc = docs::token(grammar, id);
        // An undefined name stands in the grammar as a token, of which there is nothing to say.
        if let TerminalKind::Token(name) = &terminal.kind
            && !doc.is_empty()
        {
            about.entry(name.clone()).or_insert(doc);
        }
    }
    about
}
