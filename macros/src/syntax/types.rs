//! Edits to the Rust types in a grammar.

use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};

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
        let stream = fill_lifetimes(sources.code[self.id].clone(), "input", Elided::All);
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

/// The lifetimes that a type leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Elided {
    /// Those of a bare `&`.
    References,
    /// Also each `'_`.
    All,
}

/// Names the lifetimes that are left out. Those of a function's type are its own, and stay.
pub fn fill_lifetimes(ty: TokenStream, name: &str, elided: Elided) -> TokenStream {
    let tokens: Vec<_> = ty.into_iter().collect();
    let is = |i: usize, c| matches!(tokens.get(i), Some(TokenTree::Punct(p)) if p.as_char() == c);
    let mut filled = Vec::new();
    let mut own_until = 0;
    for (i, token) in tokens.iter().enumerate() {
        let lifetime = TokenTree::Ident(Ident::new(name, token.span()));
        match token {
            _ if i < own_until => filled.push(token.clone()),
            TokenTree::Ident(word)
                if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| word == it) =>
            {
                own_until = end_of_signature(&tokens, i + 1);
                filled.push(token.clone());
            }
            TokenTree::Ident(word)
                if word == "_" && is(i.wrapping_sub(1), '\'') && elided == Elided::All =>
            {
                filled.push(lifetime);
            }
            TokenTree::Group(old) => {
                let mut group =
                    Group::new(old.delimiter(), fill_lifetimes(old.stream(), name, elided));
                group.set_span(old.span());
                filled.push(TokenTree::Group(group));
            }
            _ if is(i, '&') && !is(i + 1, '\'') => {
                for (sign, spacing) in [('&', Spacing::Alone), ('\'', Spacing::Joint)] {
                    let mut punct = Punct::new(sign, spacing);
                    punct.set_span(token.span());
                    filled.push(TokenTree::Punct(punct));
                }
                filled.push(lifetime);
            }
            _ => filled.push(token.clone()),
        }
    }
    filled.into_iter().collect()
}

/// The index after the parameters at `start`, and after the result if that may borrow from them.
fn end_of_signature(tokens: &[TokenTree], start: usize) -> usize {
    let Some(TokenTree::Group(params)) = tokens.get(start) else { return start };
    if params.stream().is_empty() {
        return start + 1;
    }
    let mut depth = 0;
    let mut last = ' ';
    for (i, token) in tokens.iter().enumerate().skip(start + 1) {
        let sign = if let TokenTree::Punct(punct) = token { punct.as_char() } else { ' ' };
        match sign {
            '>' if last == '-' => {}
            '>' | ',' | '+' | ';' if depth == 0 => return i,
            '>' => depth -= 1,
            '<' => depth += 1,
            _ => {}
        }
        last = sign;
    }
    tokens.len()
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
