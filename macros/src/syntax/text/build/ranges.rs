//! Finds ranges of characters: `"0" … "9"`, `'a'..'z'`, `a | b | ... | z` and `A-Z`.

use super::names::Names;
use crate::syntax::text::rules::RawText;
use crate::syntax::text::scan::characters;
use crate::syntax::text::token::{
    Kind, Token, closes_alternative, opens_alternative, stands_alone,
};

/// Between bare characters, `..` and `-` are terminals unless the range is one of these.
const USUAL: [(char, char); 7] =
    [('a', 'z'), ('A', 'Z'), ('0', '9'), ('1', '9'), ('0', '7'), ('a', 'f'), ('A', 'F')];

pub fn mark(text: &mut RawText, names: &Names) {
    let finder =
        Finder { names, quotes_terminals: text.style.quotes_terminals || text.style.is_strict() };
    for rule in &mut text.rules {
        let mut body = Vec::new();
        let mut at = 0;
        while let Some(token) = rule.body.get(at) {
            match finder.range(&rule.body, at) {
                Some((kind, last)) => {
                    body.push(token.through(&rule.body[last], kind, text.source));
                    at = last + 1;
                }
                None => {
                    body.push(token.clone());
                    at += 1;
                }
            }
        }
        rule.body = body;
    }
}

struct Finder<'a> {
    names: &'a Names,
    quotes_terminals: bool,
}

impl Finder<'_> {
    /// The range that starts at `at`, and the index of its last token.
    fn range(&self, body: &[Token], at: usize) -> Option<(Kind, usize)> {
        if let [first, b'-', last] = *body[at].text.as_bytes() {
            let ends = (char::from(first), char::from(last));
            let is_range = USUAL.contains(&ends)
                && stands_alone(body, at)
                && self.names.get(body[at].text).is_none();
            return (is_range && !self.are_names(ends))
                .then(|| (characters(&[ends.0..=ends.1]), at));
        }
        let first = character(&body[at])?;
        let is_bar = |at: usize| body.get(at).is_some_and(|token| token.kind == Kind::Bar);
        let sign = at + 1 + usize::from(is_bar(at + 1));
        let is_dot =
            |token: &&Token| token.kind == Kind::Mark && token.is_any(&[".", "...", "…", "⋯", "·"]);
        let dots = &body[sign..sign + body.get(sign..)?.iter().take_while(is_dot).count()];
        let is_ellipsis =
            dots.len() > 1 || dots.first().is_some_and(|dot| !dot.is_any(&[".", "·"]));
        let is_dash = dots.is_empty() && body.get(sign)?.is_any(&["-", "–"]) && sign == at + 1;
        let after = sign + dots.len().max(1);
        let end = after + usize::from(is_ellipsis && is_bar(after));
        let last = character(body.get(end)?)?;

        let has_bar = sign > at + 1 || end > after;
        let are_quoted = body[at].is_quoted() && body[end].is_quoted();
        let is_whole =
            opens_alternative(body[..at].last()) && closes_alternative(body.get(end + 1));
        let kinds = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase];
        let ascends = first < last && kinds.iter().any(|is| is(&first) && is(&last));
        let is_range = if is_dash {
            are_quoted && ascends && self.quotes_terminals
        } else if has_bar {
            is_whole && (ascends || (are_quoted && first < last))
        } else {
            (are_quoted && (ascends || self.quotes_terminals))
                || (is_whole && USUAL.contains(&(first, last)))
        };
        let is_range =
            is_range && (is_ellipsis || is_dash) && (are_quoted || !self.are_names((first, last)));
        is_range.then(|| (characters(&[first..=last]), end))
    }

    /// `A | … | C` may stand for the rules between them.
    fn are_names(&self, ends: (char, char)) -> bool {
        [ends.0, ends.1].iter().all(|c| self.names.get(&c.to_string()).is_some())
    }
}

/// The one character that a token stands for.
fn character(token: &Token) -> Option<char> {
    let text = match &token.kind {
        Kind::Quoted(literal) => literal,
        Kind::Word => token.text,
        _ => return None,
    };
    let mut chars = text.chars();
    chars.next().filter(|_| chars.next().is_none())
}
