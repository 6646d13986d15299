//! The state of reading the token notation, and the small steps that every part of it takes.

use std::collections::HashSet;

use proc_macro2::TokenTree;

use super::cursor::Cursor;
use super::fragments;
use super::sharing::{Part, Request};
use crate::syntax::text_items::{TextItem, TextOptions};
use crate::syntax::{Code, File, Loc, Name, Problem, Reference, Report, Rule, Sources};

pub type Parse<T> = Result<T, Problem>;

pub struct Parser<'a> {
    pub sources: &'a mut Sources,
    /// For the errors after which an item can go on.
    pub report: &'a mut Report,
    pub file: File,
    pub texts: Vec<TextItem>,
    pub text_options: TextOptions,
    /// After these names `(…)` holds arguments. After any other it is a group.
    pub rules_with_params: HashSet<String>,
    pub nesting: usize,
    pub is_in_guard: bool,
    pub imports: Imports,
}

/// The parts that `use` adds.
#[derive(Default)]
pub struct Imports {
    /// All that have arrived.
    pub parts: Vec<Part>,
    /// Those that have not.
    pub requests: Vec<Request>,
    /// The part whose items are being read.
    pub current: Option<Part>,
    /// A part counts once, by however many paths it is reached.
    pub read: HashSet<String>,
    /// They wait until the grammar's own are read, since the first of those is the start.
    pub rules: Vec<Rule<Reference>>,
    pub texts: Vec<TextItem>,
}

pub fn plain_name(ident: &proc_macro2::Ident) -> String {
    ident.to_string().trim_start_matches("r#").replace('ʼ', "'")
}

impl Parser<'_> {
    /// From the token at `start` to the last one taken.
    pub fn since(&mut self, cursor: &Cursor, start: usize) -> Loc {
        let (first, last) = cursor.spans_since(start);
        self.sources.between(first, last)
    }

    pub fn fail<T>(&mut self, cursor: &Cursor, message: impl Into<String>) -> Parse<T> {
        let last = cursor.peek(cursor.operator().len().saturating_sub(1));
        let last = last.map_or(cursor.span(), TokenTree::span);
        Err(Problem::error(self.sources.between(cursor.span(), last), message))
    }

    pub fn expected<T>(&mut self, cursor: &Cursor, what: &str) -> Parse<T> {
        self.fail(cursor, format!("expected {what}, found {}", cursor.describe_next()))
    }

    pub fn expected_with_help<T>(&mut self, cursor: &Cursor, what: &str, help: &str) -> Parse<T> {
        self.fail(
            cursor,
            format!("expected {what}, found {}\nhelp: {help}", cursor.describe_next()),
        )
    }

    pub fn expect(&mut self, cursor: &mut Cursor, punctuation: &str) -> Parse<()> {
        if cursor.eat(punctuation) {
            Ok(())
        } else {
            self.expected(cursor, &format!("`{punctuation}`"))
        }
    }

    pub fn expect_end(&mut self, cursor: &Cursor) -> Parse<()> {
        if cursor.is_done() {
            Ok(())
        } else {
            self.fail(cursor, format!("unexpected {}", cursor.describe_next()))
        }
    }

    pub fn name(&mut self, cursor: &mut Cursor, what: &str) -> Parse<Name> {
        let Some(TokenTree::Ident(ident)) = cursor.peek(0) else {
            return self.expected(cursor, what);
        };
        let name = Name { text: plain_name(ident), loc: self.sources.at(ident.span()) };
        cursor.skip(1);
        Ok(name)
    }

    /// Rust code up to where `ends` holds.
    pub fn code(
        &mut self,
        cursor: &mut Cursor,
        what: &str,
        ends: impl FnMut(&Cursor) -> bool,
    ) -> Parse<Code> {
        let tokens = cursor.take_until(ends);
        if tokens.is_empty() {
            self.expected(cursor, what)
        } else {
            Ok(Code::new(&fragments::make_explicit(&tokens), self.sources))
        }
    }

    /// A Rust type, up to an arrow, `=` or `,` outside its angle brackets.
    pub fn ty(&mut self, cursor: &mut Cursor) -> Parse<Code> {
        let mut angles = 0usize;
        let tokens = cursor.take_until(|cursor| {
            let closes = cursor.sees(">") && !cursor.follows('-');
            angles = (angles + usize::from(cursor.sees("<"))).saturating_sub(usize::from(closes));
            let is_arrow = cursor.sees("->") && !cursor.follows_function_type();
            cursor.sees(";") || (angles == 0 && (is_arrow || cursor.sees("=") || cursor.sees(",")))
        });
        if tokens.is_empty() {
            return self.expected(cursor, "a type");
        }
        Ok(Code::new(&fragments::make_explicit_throughout(&tokens), self.sources))
    }
}
