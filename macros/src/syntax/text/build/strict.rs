//! The dialects that quote every terminal: ISO's, the W3C's, and those with colons.
//!
//! Bare punctuation is never a literal in them. It is read, or else refused by name.

use std::collections::HashSet;

use super::names::Names;
use crate::syntax::text::model::{Count, Dialect};
use crate::syntax::text::quote::quote_symbol;
use crate::syntax::text::rules::RawText;
use crate::syntax::text::scan::checked_count;
use crate::syntax::text::token::{Kind, Token, closes_alternative, opens_alternative};

const USE_A_TOKEN: &str = "help: declare a `token` with this rule's name, to take its place";

/// Drops ISO's commas and ANTLR's `left=`, and reads ISO's `3 *` and `{ x }-`.
pub fn read_signs(text: &mut RawText) {
    let style = text.style;
    let is_iso = style.dialect == Dialect::Iso;
    for rule in text.rules.iter_mut().filter(|_| style.is_strict()) {
        let mut body: Vec<Token> = Vec::new();
        let mut rest = &rule.body[..];
        while let Some(token) = rest.first() {
            let follows_braces = body.last().is_some_and(|last| last.is_any(&["}", ":)"]));
            let taken = match rest {
                [comma, ..] if is_iso && comma.is(",") => 1,
                [count, star, ..]
                    if is_iso && star.is("*") && count.text.parse::<usize>().is_ok() =>
                {
                    let min = count.text.parse().unwrap_or_default();
                    let times = checked_count(Count { min, max: Some(min) });
                    body.push(count.through(
                        star,
                        times.map_or_else(Kind::Refused, Kind::Times),
                        text.source,
                    ));
                    2
                }
                [minus, after @ ..]
                    if is_iso && minus.is("-") && follows_braces && ends_term(after.first()) =>
                {
                    body.push(Token { kind: Kind::Postfix(Count::SOME), ..minus.clone() });
                    1
                }
                [label, sign, _, ..]
                    if style.has_colons() && label.kind == Kind::Word && sign.is("=") =>
                {
                    2
                }
                [label, plus, sign, _, ..]
                    if style.has_colons()
                        && label.kind == Kind::Word
                        && plus.is("+")
                        && sign.is("=") =>
                {
                    3
                }
                _ => {
                    body.push(token.clone());
                    1
                }
            };
            rest = &rest[taken..];
        }
        rule.body = body;
    }
}

fn ends_term(next: Option<&Token>) -> bool {
    closes_alternative(next) || next.is_some_and(|next| next.is(","))
}

/// Drops the `EOF` that ends a rule which no other uses, since `parse` reads to the end anyway.
///
/// Among bare terminals it may be one of them, and gets a warning later.
pub fn drop_end_of_input(text: &mut RawText, names: &Names) {
    let has_colons = text.style.has_colons();
    if !has_colons && !text.style.quotes_terminals {
        return;
    }
    let used: HashSet<_> =
        text.rules.iter().flat_map(|rule| &rule.body).map(|token| token.text).collect();
    for rule in &mut text.rules {
        for at in 0..rule.body.len() {
            let word = rule.body[at].text;
            if !matches!(word, "EOF" | "ENDMARKER") || names.get(word).is_some() {
                continue;
            }
            let is_last = rule.body.get(at + 1).is_none_or(|next| next.kind == Kind::Bar);
            // Without colons, a rule such as `end = EOF` only names the token.
            let follows_symbol = !opens_alternative(rule.body[..at].last());
            if is_last && !used.contains(rule.head.text) && (has_colons || follows_symbol) {
                rule.body[at].kind = Kind::Quoted(String::new());
            } else if has_colons {
                rule.body[at].kind = Kind::Refused(format!(
                    "`{word}` is read only at the end of a rule that no other uses; remove it, or \
                     write `'{word}'` for the literal"
                ));
            }
        }
    }
}

pub fn refuse_marks(text: &mut RawText) {
    let style = text.style;
    for rule in text.rules.iter_mut().filter(|_| style.is_strict()) {
        for at in 0..rule.body.len() {
            let token = &rule.body[at];
            let message = match token.kind {
                Kind::Mark | Kind::Arrow => {
                    refusal(token, rule.body.get(at + 1), style.has_colons())
                }
                Kind::Open if style.dialect == Dialect::W3c && token.is("{") => {
                    "`#![ebnf(w3c)]` has no braces; put `*` after what repeats, or use `#![ebnf]`"
                        .to_owned()
                }
                _ => continue,
            };
            rule.body[at].kind = Kind::Refused(message);
        }
    }
}

fn refusal(mark: &Token, next: Option<&Token>, has_colons: bool) -> String {
    let text = mark.text;
    let what = match text {
        "-" => "an exception",
        "~" if has_colons => "a negated set or a cut",
        "." if has_colons => "a wildcard or a separated list",
        "&" | "!" if has_colons => "a lookahead",
        "?" if has_colons => "a lazy repetition or a predicate",
        "->" if has_colons => {
            let command = next.map_or("", |next| next.text);
            return format!(
                "`-> {command}` is a directive for the lexer, which is not read; take the rule out\n\
                 help: white space is skipped already, and `skip r\"…\";` beside the text skips more"
            );
        }
        _ => {
            let quoted = if text == "\"" { "'\"'".to_owned() } else { quote_symbol(text) };
            return format!(
                "a bare `{text}` means nothing here, where terminals are quoted; write `{quoted}` for the literal"
            );
        }
    };
    format!("this `{text}` is {what}, which is not read\n{USE_A_TOKEN}")
}
