//! Matches the tokens of the user's own lexer.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;

use crate::base::Id;
use crate::codegen::{Input, number, types};
use crate::syntax::Code;

/// The function that gives a token's kind. Literals are tried first, as in the built-in lexer.
pub fn classifier(input: &Input, token: &TokenStream) -> TokenStream {
    let terminals = input.grammar.terminals.entries();
    let mut mappings: Vec<_> = terminals
        .filter(|(_, t)| t.origin.is_none())
        .filter_map(|(id, t)| Some((id, t.mapping.as_ref()?)))
        .collect();
    mappings.sort_by_key(|&(id, mapping)| (!input.grammar.is_literal(id), mapping.pattern.id));
    // An arm that is left from its guard moves nothing, yet its bindings have their own types.
    let arms = mappings.iter().map(|&(id, mapping)| {
        let kind = number(id.index());
        let (pattern, guard) = split_guard(input, &mapping.pattern);
        let pattern = exempt_from_lints(pattern, &quote!(#guard).to_string());
        // After a bare `return`, rustc would call the arm unreachable.
        let guard = guard.unwrap_or(quote!(true));
        quote!(#pattern if (#guard) && return ::core::option::Option::Some(#kind) => {})
    });
    let lifetimes = types::lifetimes(input.grammar, input.sources);
    quote! {
        #[allow(clippy::all, clippy::pedantic)]
        fn __classify #lifetimes(__token: &#token) -> ::core::option::Option<::core::primitive::u16> {
            match *__token { #(#arms)* _ => {} }
            ::core::option::Option::None
        }
    }
}

/// The pattern's bindings are for the token's value, so here they are unused through no fault of the
/// user's. Those that the guard does not name become our own tokens, which rustc does not lint.
fn exempt_from_lints(pattern: TokenStream, guard: &str) -> TokenStream {
    let mut exempt = TokenStream::new();
    for mut token in pattern {
        let span = token.span();
        match &token {
            TokenTree::Group(group) => {
                token =
                    Group::new(group.delimiter(), exempt_from_lints(group.stream(), guard)).into();
                token.set_span(span);
            }
            TokenTree::Ident(ident) => {
                let name = ident.to_string();
                let mut words = guard.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '#');
                if name.starts_with(char::is_lowercase) && !words.any(|word| word == name) {
                    token.set_span(Span::call_site().located_at(span));
                }
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
        exempt.extend([token]);
    }
    exempt
}

pub fn without_guard(input: &Input, pattern: &Code) -> TokenStream {
    split_guard(input, pattern).0
}

/// The two parts of `pattern if guard`.
fn split_guard(input: &Input, pattern: &Code) -> (TokenStream, Option<TokenStream>) {
    let mut tokens = input.sources.code[pattern.id].clone().into_iter();
    let is_if = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "if");
    let pattern = tokens.by_ref().take_while(|token| !is_if(token)).collect();
    let guard: TokenStream = tokens.collect();
    (pattern, (!guard.is_empty()).then_some(guard))
}
