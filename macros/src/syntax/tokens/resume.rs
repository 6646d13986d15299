//! Finds where to go on after an error, which also shows a missing `;`.

use proc_macro2::{Delimiter, TokenTree};

use super::cursor::Cursor;
use super::parser::Parser;
use crate::syntax::Problem;

impl Parser<'_> {
    /// Moves on from the broken item at `start` to the next one, and gives the error to report.
    pub(super) fn resume(&mut self, cursor: &mut Cursor, start: usize, error: Problem) -> Problem {
        let failed_at = cursor.position();
        cursor.seek(start);
        let mut has_body = false;
        while !cursor.is_done() && !cursor.eat(";") {
            let is_arrow = cursor.sees("->") && !cursor.follows_function_type();
            let taken = cursor.since(start);
            let head = if is_arrow { head(taken) } else { Some(taken.len()) };
            if has_body
                && (is_arrow || sees_declaration(cursor))
                && let Some(length @ 1..) = head.map(|head| without_attributes(&taken[..head]))
            {
                let end = self.sources.at(taken[length - 1].span());
                cursor.seek(start + length);
                let message = "expected `;` after this, since a new rule or declaration follows";
                return if failed_at < start + length {
                    error
                } else {
                    Problem::error(end, message)
                };
            }
            has_body |= is_arrow || cursor.is_literal_at(0);
            cursor.skip(1);
        }
        // An item may have taken its `;` before it failed.
        cursor.seek(cursor.position().max(failed_at));
        error
    }
}

/// Whether `token X =` or `skip "…"` is next, which no Rust expression holds.
pub fn sees_declaration(cursor: &Cursor) -> bool {
    let names_a_pattern = |word, name: usize| {
        cursor.sees_word(word)
            && (1..=name).all(|i| cursor.is_name_at(i))
            && cursor.sees_at(name + 1, "=")
    };
    (cursor.sees_word("skip") && cursor.is_literal_at(1))
        || names_a_pattern("token", 1)
        || names_a_pattern("fragment", 1)
        || names_a_pattern("contextual", 2)
}

/// Where the head of a rule starts, given the tokens up to its arrow.
fn head(tokens: &[TokenTree]) -> Option<usize> {
    let is = |i: usize, marks: &str| matches!(tokens.get(i), Some(TokenTree::Punct(p)) if marks.contains(p.as_char()));
    for at in (1..tokens.len()).rev() {
        let is_in_type = is(at - 1, ":<,&'")
            || is(at.wrapping_sub(2), "'")
            || (is(at.wrapping_sub(2), "-") && is(at - 1, ">"))
            || ["mut", "dyn", "impl"].contains(&&*tokens[at - 1].to_string());
        match &tokens[at] {
            TokenTree::Ident(_) if !is_in_type => return Some(at),
            TokenTree::Literal(_) => return None,
            _ if is(at, "|=-") => return None,
            _ => {}
        }
    }
    None
}

/// How many tokens are left without the `pub` and the attributes at their end.
fn without_attributes(mut tokens: &[TokenTree]) -> usize {
    loop {
        tokens = match tokens {
            [rest @ .., TokenTree::Ident(word)] if word == "pub" => rest,
            [rest @ .., TokenTree::Punct(hash), TokenTree::Group(group)]
                if hash.as_char() == '#' && group.delimiter() == Delimiter::Bracket =>
            {
                rest
            }
            _ => return tokens.len(),
        };
    }
}
