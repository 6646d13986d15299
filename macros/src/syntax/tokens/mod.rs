//! The token notation.

mod actions;
mod attributes;
mod cursor;
mod elements;
mod fragments;
mod items;
mod lexical;
mod lint_levels;
mod mistakes;
mod parser;
mod resume;
mod sharing;
mod uses;

use std::collections::HashSet;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::quote;

use super::text_items::{TextOptions, Texts};
use super::{File, Report, Sources};
use cursor::Cursor;
pub use mistakes::{BAR_IN_ACTION, EMPTY};
use parser::{Imports, Parser, plain_name};
use sharing::Invocation;
pub use sharing::define_parts;

pub fn parse(input: TokenStream, sources: &mut Sources, report: &mut Report) -> (File, Texts) {
    let parser = read(&Invocation::read(input), sources, report);
    (parser.file, Texts { items: parser.texts, options: parser.text_options })
}

/// If the items of a `use` are still missing: a macro call that fetches them, and then calls our
/// macro `name` again.
pub fn fetch_parts(input: TokenStream, name: &TokenStream) -> Option<TokenStream> {
    let invocation = Invocation::read(input);
    let is_use = |token| matches!(token, TokenTree::Ident(word) if word == "use");
    if !invocation.own.clone().into_iter().any(is_use) {
        return None;
    }
    let mut sources = Sources::default();
    let mut report = Report::default();
    let Parser { file, imports, .. } = read(&invocation, &mut sources, &mut report);
    if imports.requests.is_empty() {
        return None;
    }
    let runtime =
        file.options.crate_path.map_or(quote!(::ll1), |path| sources.code[path.id].clone());
    Some(invocation.fetch(&imports.requests, &quote!(#runtime::#name)))
}

fn read<'a>(
    invocation: &Invocation,
    sources: &'a mut Sources,
    report: &'a mut Report,
) -> Parser<'a> {
    let mut cursor = Cursor::new(invocation.own.clone(), Span::call_site());
    let mut names = rules_with_params(cursor.rest());
    for part in &invocation.parts {
        names.extend(rules_with_params(Cursor::new(part.items.clone(), Span::call_site()).rest()));
    }
    let mut parser = Parser {
        sources,
        report,
        file: File::default(),
        texts: Vec::new(),
        text_options: TextOptions::default(),
        rules_with_params: names,
        nesting: 0,
        is_in_guard: false,
        imports: Imports { parts: invocation.parts.clone(), ..Imports::default() },
    };
    while !cursor.is_done() {
        parser.next_item(&mut cursor);
    }
    parser.add_imported_rules();
    parser
}

/// Finds each `Name(…)` or `Name<…>(…)` that a `:` or an arrow follows.
fn rules_with_params(tokens: &[TokenTree]) -> HashSet<String> {
    let is =
        |i: usize, c: char| matches!(tokens.get(i), Some(TokenTree::Punct(p)) if p.as_char() == c);
    let mut names = HashSet::new();
    let mut before_arrow = true;
    for (i, token) in tokens.iter().enumerate() {
        let is_arrow = |i: usize| is(i, '-') && is(i + 1, '>');
        before_arrow = (before_arrow && !is_arrow(i)) || is(i, ';');
        let is_list = matches!(token, TokenTree::Group(g) if g.delimiter() == Delimiter::Parenthesis && !g.stream().is_empty());
        if before_arrow && is_list && i > 0 && (is(i + 1, ':') || is_arrow(i + 1)) {
            let end = if is(i - 1, '>') { (0..i).rfind(|&j| is(j, '<')).unwrap_or(0) } else { i };
            if let Some(TokenTree::Ident(name)) = tokens.get(end.wrapping_sub(1)) {
                names.insert(plain_name(name));
            }
        }
    }
    names
}
