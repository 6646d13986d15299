//! Keeps the meaning of the fragments that a user's `macro_rules!` passes in.
//!
//! A fragment arrives in invisible brackets. rustc honours them where they lie inside a group that
//! we hand back untouched, but ignores those that we have held ourselves. So these become real:
//!
//! ```text
//! 10 * $k       $k = 1 + 2      10 * (1 + 2)
//! $p(x)         $p = Wrap<u8>   Wrap::<u8>(x)
//! &$t           $t = dyn A + B  &(dyn A + B)
//! ```
//!
//! A macro is not told a fragment's kind, so its tokens and its neighbours have to decide.

use proc_macro2::{Delimiter, Group, Span, TokenTree};
use quote::quote_spanned;

/// What the token holds, if it is a fragment.
pub fn contents(token: &TokenTree) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = token else { return None };
    if group.delimiter() != Delimiter::None {
        return None;
    }
    let inner: Vec<_> = group.stream().into_iter().collect();
    match &inner[..] {
        [only] => contents(only).or(Some(inner)),
        _ => Some(inner),
    }
}

/// Rust code with the same meaning, and with no fragment outside its brackets.
pub fn make_explicit(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut code = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        let Some(inner) = contents(token) else {
            code.push(token.clone());
            continue;
        };
        let inner = make_explicit(&inner);
        if needs_brackets(&inner, tokens[..index].last(), &tokens[index + 1..]) {
            let mut group = Group::new(Delimiter::Parenthesis, inner.into_iter().collect());
            // They are ours, so rustc does not warn where they prove needless.
            group.set_span(Span::call_site().located_at(token.span()));
            code.push(group.into());
        } else if is_path(&inner) && tokens.len() > 1 {
            code.extend(with_turbofish(inner));
        } else {
            code.extend(inner);
        }
    }
    code
}

/// The same at every depth, for a type, whose groups are taken apart to name its lifetimes.
pub fn make_explicit_throughout(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut code = make_explicit(tokens);
    for token in &mut code {
        if let TokenTree::Group(group) = token {
            let inner: Vec<_> = group.stream().into_iter().collect();
            *group = refilled(group, make_explicit_throughout(&inner));
        }
    }
    code
}

/// The same brackets round other tokens.
pub fn refilled(group: &Group, tokens: Vec<TokenTree>) -> Group {
    let mut refilled = Group::new(group.delimiter(), tokens.into_iter().collect());
    refilled.set_span(group.span());
    refilled
}

/// In `x as $t < 3` even a single name needs brackets, or the `<` would open its arguments.
pub fn is_compared_cast(before: Option<&TokenTree>, after: Option<&TokenTree>) -> bool {
    is_word(before, &["as"]) && is_punct(after, "<")
}

fn needs_brackets(inner: &[TokenTree], before: Option<&TokenTree>, rest: &[TokenTree]) -> bool {
    let after = rest.first();
    if is_compared_cast(before, after) {
        return true;
    }
    let is_lifetime = inner.len() == 2 && is_punct(inner.first(), "'");
    if inner.len() < 2 || is_lifetime || is_path(inner) {
        return false;
    }
    if matches!(inner, [TokenTree::Punct(sign), TokenTree::Literal(_)] if sign.as_char() == '-') {
        // Only a method binds tighter than the sign, and a range pattern takes no brackets.
        return is_punct(after, ".") && !is_punct(rest.get(1), ".");
    }
    let is_list_item =
        (before.is_none() || is_punct(before, ",;")) && (after.is_none() || is_punct(after, ",;"));
    !is_list_item
}

/// Whether this is names with `::` between them, each perhaps with generic arguments.
fn is_path(tokens: &[TokenTree]) -> bool {
    let mut depth = 0usize;
    for (index, token) in tokens.iter().enumerate() {
        let before = tokens[..index].last();
        if is_punct(Some(token), "<") && index > 0 {
            depth += 1;
        } else if depth > 0 {
            depth -= usize::from(is_punct(Some(token), ">") && !is_punct(before, "-"));
        } else if let TokenTree::Ident(_) = token {
            if before.is_some() && !is_punct(before, ":") {
                return false;
            }
        } else if !is_punct(Some(token), ":") {
            return false;
        }
    }
    depth == 0
}

/// `Wrap<u8>` as `Wrap::<u8>`, which can stand in an expression as well as in a type.
fn with_turbofish(path: Vec<TokenTree>) -> Vec<TokenTree> {
    let mut code: Vec<TokenTree> = Vec::new();
    let mut depth = 0usize;
    for token in path {
        if is_punct(Some(&token), "<") {
            if depth == 0 && !is_punct(code.last(), ":") {
                code.extend(quote_spanned!(token.span()=> ::));
            }
            depth += 1;
        } else if is_punct(Some(&token), ">") && !is_punct(code.last(), "-") {
            depth -= 1;
        }
        code.push(token);
    }
    code
}

fn is_punct(token: Option<&TokenTree>, any_of: &str) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if any_of.contains(punct.as_char()))
}

fn is_word(token: Option<&TokenTree>, any_of: &[&str]) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if any_of.iter().any(|word| ident == word))
}
