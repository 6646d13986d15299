//! Spells the types of values in Rust.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote;

use crate::grammar::{Grammar, Type, TypeId, Values};
use crate::syntax::{Loc, Sources};

/// A type that only rustc knows is `_`.
pub fn spell(ty: TypeId, values: &Values, sources: &Sources) -> TokenStream {
    let spell = |&ty: &TypeId| spell(ty, values, sources);
    match &values.types[ty] {
        Type::Written(code) => sources.code[*code].clone(),
        Type::Text => quote!(&'input __ll1::str),
        Type::Unit => quote!(()),
        Type::Offset => quote!(__ll1::usize),
        Type::Span => quote!(__ll1::Range<__ll1::usize>),
        Type::Inferred(..) => quote!(_),
        Type::List(item) => {
            let item = spell(item);
            quote!(__ll1::Vec<#item>)
        }
        Type::Option(item) => {
            let item = spell(item);
            quote!(__ll1::Option<#item>)
        }
        Type::Tuple(parts) => {
            let parts = parts.iter().map(spell);
            quote!((#(#parts,)*))
        }
    }
}

pub fn is_inferred(ty: TypeId, values: &Values) -> bool {
    inferred_at(ty, values).is_some()
}

/// The first group in the type whose own type only rustc knows.
pub fn inferred_at(ty: TypeId, values: &Values) -> Option<Loc> {
    match &values.types[ty] {
        Type::Inferred(loc, _) => Some(*loc),
        Type::List(item) | Type::Option(item) => inferred_at(*item, values),
        Type::Tuple(parts) => parts.iter().find_map(|&part| inferred_at(part, values)),
        _ => None,
    }
}

/// `<'input>`, with any lifetime that the context's type names, such as an arena's.
pub fn lifetimes(grammar: &Grammar, sources: &Sources) -> TokenStream {
    let mut names = vec![Ident::new("input", Span::call_site())];
    let types =
        grammar.options.context.iter().map(|context| &context.ty).chain(&grammar.options.lexer);
    let mut open: Vec<_> = types
        .filter(|ty| ty.mention("for").is_none())
        .map(|ty| sources.code[ty.id].clone())
        .collect();
    while let Some(stream) = open.pop() {
        let mut is_lifetime = false;
        for token in stream {
            match &token {
                TokenTree::Group(group) => open.push(group.stream()),
                TokenTree::Ident(name)
                    if is_lifetime && name != "static" && name != "_" && !names.contains(name) =>
                {
                    names.push(name.clone());
                }
                _ => {}
            }
            is_lifetime = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '\'');
        }
    }
    let mark = Punct::new('\'', Spacing::Joint);
    quote!(<#(#mark #names),*>)
}
