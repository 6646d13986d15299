//! The token notation.

mod actions;
mod attributes;
mod cursor;
mod elements;
mod habits;
mod items;
mod lexical;
mod lint_levels;
mod resume;

use std::collections::HashSet;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::text_items::TextItem;
use super::{Code, File, LintScope, Loc, Name, Problem, Report, Sources};
use cursor::Cursor;
pub use habits::{BAR_IN_ACTION, EMPTY};

type Parse<T> = Result<T, Problem>;

struct Parser<'a> {
    sources: &'a mut Sources,
    /// For the errors after which an item can go on.
    report: &'a mut Report,
    file: File,
    texts: Vec<TextItem>,
    /// After these names `(…)` holds arguments. After any other it is a group.
    rules_with_params: HashSet<String>,
    nesting: usize,
    is_in_guard: bool,
}

pub fn parse(
    input: TokenStream,
    sources: &mut Sources,
    report: &mut Report,
) -> (File, Vec<TextItem>) {
    let mut cursor = Cursor::new(input, proc_macro2::Span::call_site());
    let rules_with_params = rules_with_params(cursor.rest());
    let mut parser = Parser {
        sources,
        report,
        file: File::default(),
        texts: Vec::new(),
        rules_with_params,
        nesting: 0,
        is_in_guard: false,
    };
    while !cursor.is_done() {
        parser.next_item(&mut cursor);
    }
    (parser.file, parser.texts)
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

fn plain_name(ident: &proc_macro2::Ident) -> String {
    ident.to_string().trim_start_matches("r#").replace('ʼ', "'")
}

impl Parser<'_> {
    /// Reads an item or reports it, and confines its `#[allow(…)]` to it.
    fn next_item(&mut self, cursor: &mut Cursor) {
        self.nesting = 0;
        let start = cursor.position();
        let is_grammar_attribute = cursor.sees("#") && cursor.sees_at(1, "!");
        let first_setting = self.report.settings.len();
        let first_place = self.sources.places.len();
        let first_text = self.texts.len();
        if let Err(problem) = self.item(cursor) {
            let problem = self.resume(cursor, start, problem);
            self.report.add(problem);
        }
        if !is_grammar_attribute {
            for setting in &mut self.report.settings[first_setting..] {
                let places = first_place..self.sources.places.len();
                let text = self.texts.get(first_text).map(|item| item.text);
                setting.scope = LintScope::Item { places, text };
            }
        }
    }

    /// From the token at `start` to the last one taken.
    fn since(&mut self, cursor: &Cursor, start: usize) -> Loc {
        let (first, last) = cursor.spans_since(start);
        self.sources.between(first, last)
    }

    fn fail<T>(&mut self, cursor: &Cursor, message: impl Into<String>) -> Parse<T> {
        let last = cursor.peek(cursor.operator().len().saturating_sub(1));
        let last = last.map_or(cursor.span(), TokenTree::span);
        Err(Problem::error(self.sources.between(cursor.span(), last), message))
    }

    fn expected<T>(&mut self, cursor: &Cursor, what: &str) -> Parse<T> {
        self.fail(cursor, format!("expected {what}, found {}", cursor.describe_next()))
    }

    fn expected_with_help<T>(&mut self, cursor: &Cursor, what: &str, help: &str) -> Parse<T> {
        self.fail(
            cursor,
            format!("expected {what}, found {}\nhelp: {help}", cursor.describe_next()),
        )
    }

    fn expect(&mut self, cursor: &mut Cursor, punctuation: &str) -> Parse<()> {
        if cursor.eat(punctuation) {
            Ok(())
        } else {
            self.expected(cursor, &format!("`{punctuation}`"))
        }
    }

    fn expect_end(&mut self, cursor: &Cursor) -> Parse<()> {
        if cursor.is_done() {
            Ok(())
        } else {
            self.fail(cursor, format!("unexpected {}", cursor.describe_next()))
        }
    }

    fn name(&mut self, cursor: &mut Cursor, what: &str) -> Parse<Name> {
        let Some(TokenTree::Ident(ident)) = cursor.peek(0) else {
            return self.expected(cursor, what);
        };
        let name = Name { text: plain_name(ident), loc: self.sources.at(ident.span()) };
        cursor.skip(1);
        Ok(name)
    }

    /// Rust code up to where `ends` holds.
    fn code(
        &mut self,
        cursor: &mut Cursor,
        what: &str,
        ends: impl FnMut(&Cursor) -> bool,
    ) -> Parse<Code> {
        let tokens = cursor.take_until(ends);
        if tokens.is_empty() {
            self.expected(cursor, what)
        } else {
            Ok(Code::new(&tokens, self.sources))
        }
    }

    /// A Rust type, up to an arrow, `=` or `,` outside its angle brackets.
    fn ty(&mut self, cursor: &mut Cursor) -> Parse<Code> {
        let mut angles = 0usize;
        self.code(cursor, "a type", |cursor| {
            let closes = cursor.sees(">") && !cursor.follows('-');
            angles = (angles + usize::from(cursor.sees("<"))).saturating_sub(usize::from(closes));
            let is_arrow = cursor.sees("->") && !cursor.follows_function_type();
            cursor.sees(";") || (angles == 0 && (is_arrow || cursor.sees("=") || cursor.sees(",")))
        })
    }
}
