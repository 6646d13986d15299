//! Edits to the Rust types in a grammar.

use proc_macro2::{Group, TokenStream, TokenTree};

use super::{Code, Sources};

/// What a parameter of a generic rule stands for in a type.
#[derive(Clone, Copy)]
pub enum TypeArgument<'a> {
    Written(&'a Code),
    Text,
    Unit,
}

impl Code {
    /// This type, with each of the names replaced.
    pub fn substitute(&self, arguments: &[(&str, TypeArgument)], sources: &mut Sources) -> Self {
        let stream = map_tokens(sources.code[self.id].clone(), &|tokens, i| {
            let TokenTree::Ident(ident) = &tokens[i] else { return None };
            match arguments.iter().find(|(name, _)| ident == name)?.1 {
                TypeArgument::Written(code) => Some(sources.code[code.id].clone()),
                TypeArgument::Text => Some(quote::quote_spanned!(ident.span()=> &'input str)),
                TypeArgument::Unit => Some(quote::quote_spanned!(ident.span()=> ())),
            }
        });
        self.with_tokens(stream, sources)
    }

    /// This type, with `'input` for each lifetime that is left out, as in a function's result.
    pub fn with_input_lifetime(&self, sources: &mut Sources) -> Self {
        // In a function's type, a lifetime that is left out means something else.
        if self.mentions.iter().any(|name| ["fn", "Fn", "FnMut", "FnOnce"].contains(&&*name.text)) {
            return self.clone();
        }
        let stream = map_tokens(sources.code[self.id].clone(), &|tokens, i| {
            let is = |i, c| matches!(tokens.get(i), Some(TokenTree::Punct(p)) if p.as_char() == c);
            let span = tokens[i].span();
            match &tokens[i] {
                TokenTree::Ident(name) if name == "_" && is(i.wrapping_sub(1), '\'') => {
                    Some(quote::quote_spanned!(span=> input))
                }
                _ if is(i, '&') && !is(i + 1, '\'') => Some(quote::quote_spanned!(span=> &'input)),
                _ => None,
            }
        });
        self.with_tokens(stream, sources)
    }

    /// The text without spaces, to compare types by.
    pub fn spelling(&self) -> String {
        self.text.split_whitespace().collect()
    }

    fn with_tokens(&self, stream: TokenStream, sources: &mut Sources) -> Self {
        Self { text: stream.to_string(), id: sources.code.push(stream), ..self.clone() }
    }
}

type Replace<'a> = &'a dyn Fn(&[TokenTree], usize) -> Option<TokenStream>;

fn map_tokens(stream: TokenStream, replace: Replace) -> TokenStream {
    let tokens: Vec<_> = stream.into_iter().collect();
    let mut mapped = TokenStream::new();
    for (i, token) in tokens.iter().enumerate() {
        match (replace(&tokens, i), token) {
            (Some(replacement), _) => mapped.extend(replacement),
            (None, TokenTree::Group(old)) => {
                let mut group = Group::new(old.delimiter(), map_tokens(old.stream(), replace));
                group.set_span(old.span());
                mapped.extend([TokenTree::Group(group)]);
            }
            (None, _) => mapped.extend([token.clone()]),
        }
    }
    mapped
}
