//! The context, as the functions behind `parse` take it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::{Param, Sources};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ownership {
    Shared,
    Unique,
    /// It waits in an `Option`, from which each action takes it in turn.
    Owned,
}

pub struct Context {
    pub name: String,
    pub ownership: Ownership,
    /// The type of a parameter that holds it.
    pub ty: TokenStream,
    /// The same, where a value may borrow from it for `'__lent`.
    pub lent_ty: TokenStream,
    /// A type parameter for each `impl Trait` in its type.
    pub parameters: Vec<Ident>,
    /// Those with their bounds, each with a comma after it.
    pub generics: TokenStream,
}

impl Context {
    pub fn new(param: &Param, sources: &Sources) -> Self {
        let mut bounds = Vec::new();
        let tokens = name_impls(sources.code[param.ty.id].clone(), &mut bounds);
        let (ownership, ty, lent_ty) = match &ungrouped(tokens.clone())[..] {
            // Each call borrows anew, so a lifetime that is named must go.
            [and, _, _, unique, rest @ ..] | [and, unique, rest @ ..]
                if is(and, "&") && is(unique, "mut") =>
            {
                (Ownership::Unique, quote!(#and #unique #(#rest)*), None)
            }
            [and, rest @ ..] if is(and, "&") => {
                let is_named = rest.first().is_some_and(|mark| is(mark, "'"));
                (Ownership::Shared, tokens, (!is_named).then(|| quote!(&'__lent #(#rest)*)))
            }
            _ => (Ownership::Owned, quote!(&mut __ll1::Option<#tokens>), None),
        };
        let parameters: Vec<_> = (0..bounds.len()).map(parameter).collect();
        Self {
            name: param.name.text.clone(),
            ownership,
            lent_ty: lent_ty.unwrap_or_else(|| ty.clone()),
            ty,
            generics: quote!(#(#parameters: #bounds,)*),
            parameters,
        }
    }
}

fn parameter(index: usize) -> Ident {
    format_ident!("__C{}", index)
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

/// The tokens, also of a `$ty` of the user's macro.
fn ungrouped(stream: TokenStream) -> Vec<TokenTree> {
    let tokens: Vec<_> = stream.into_iter().collect();
    match &tokens[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
            ungrouped(group.stream())
        }
        _ => tokens,
    }
}

/// Puts a type parameter in place of each `impl Trait`, and adds its bounds to the list.
fn name_impls(stream: TokenStream, bounds: &mut Vec<TokenStream>) -> TokenStream {
    let mut named = TokenStream::new();
    let mut tokens = stream.into_iter().peekable();
    while let Some(token) = tokens.next() {
        if let TokenTree::Group(old) = &token {
            let mut group = Group::new(old.delimiter(), name_impls(old.stream(), bounds));
            group.set_span(old.span());
            named.extend([TokenTree::Group(group)]);
        } else if is(&token, "impl") {
            let mut own = Vec::new();
            let mut depth = 0;
            while let Some(next) = tokens.peek() {
                let closes = is(next, ">") && !own.last().is_some_and(|last| is(last, "-"));
                if depth == 0 && (closes || is(next, ",") || is(next, ";")) {
                    break;
                }
                depth = depth + usize::from(is(next, "<")) - usize::from(closes);
                own.extend(tokens.next());
            }
            let own = name_impls(own.into_iter().collect(), bounds);
            named.extend([TokenTree::Ident(parameter(bounds.len()))]);
            bounds.push(own);
        } else {
            named.extend([token]);
        }
    }
    named
}
