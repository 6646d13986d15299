//! Decides whether the `;` or `,` at the end of a rule is a terminator or a literal.

use std::ops::Range;

use super::raw::{RawRule, RawText};
use crate::syntax::text::model::Dialect;
use crate::syntax::text::token::{Gap, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Terminator,
    Literal,
}

/// Removes the terminators.
///
/// A text with several rules decides for itself, so a file means the same wherever it is
/// included. One rule is too little to go by, so such texts are judged together.
pub fn strip(texts: &mut [RawText]) {
    let own_role = |text: &RawText| (text.rules.len() > 1).then(|| role(&[text]));
    let roles: Vec<_> = texts.iter().map(own_role).collect();
    let singles: Vec<_> = texts.iter().filter(|text| text.rules.len() == 1).collect();
    let shared = if roles.contains(&Some(Role::Literal)) { Role::Literal } else { role(&singles) };
    for (text, own) in texts.iter_mut().zip(roles) {
        let role = if quotes_semicolons(text) { Role::Terminator } else { own.unwrap_or(shared) };
        strip_closing_line(text);
        strip_commas(text);
        strip_ends(text, role);
    }
}

/// Whether the author would have quoted a `;` that is a terminal.
fn quotes_semicolons(text: &RawText) -> bool {
    let mut tokens = text.rules.iter().flat_map(|rule| &rule.body);
    let is_quoted_ebnf = text.style.dialect == Dialect::Ebnf && text.style.quotes_terminals;
    text.style.is_strict()
        || is_quoted_ebnf
            && tokens.any(|token| matches!(&token.kind, Kind::Quoted(it) if it == ";"))
}

/// A `;` on a line of its own closes the list, if each rule has ended before it in the same way.
fn strip_closing_line(text: &mut RawText) {
    let Some((last, others)) = text.rules.split_last_mut() else { return };
    let [.., end, closer] = &last.body[..] else { return };
    let ends_alike = |rule: &RawRule| {
        rule.body
            .last()
            .is_some_and(|own| own.is(";") && own.touches() == end.touches() && !own.starts_line())
    };
    let is_extra = end.is(";") && closer.is(";") && closer.starts_line();
    if is_extra && !others.is_empty() && others.iter().all(ends_alike) {
        last.body.pop();
    }
}

fn role(texts: &[&RawText]) -> Role {
    let mut closed = Vec::new();
    for text in texts {
        closed.extend(text.rules.iter().map(|rule| rule.is_closed(text.style.dialect)));
    }
    closed.pop();
    if closed.contains(&false) { Role::Literal } else { Role::Terminator }
}

fn strip_ends(text: &mut RawText, role: Role) {
    let dialect = text.style.dialect;
    if let [first, last] = &text.rules[..]
        && !last.is_closed(dialect)
        && last.head.starts_line()
        && let Some(range) = doubtful_semicolon(first)
    {
        let message = "this `;` ends the rule, and is no literal; write `\";\"` if you mean one, or \
                       else end the last rule with `;` too";
        text.problems.warn(range, message);
    }
    // In a long text where few rules have one, a `;` among spaced symbols is plainly one of them.
    let closed = text.rules.iter().filter(|rule| rule.is_closed(dialect)).count();
    let is_rare = closed * 4 < text.rules.len();
    for rule in text.rules.iter_mut().filter(|rule| rule.is_closed(dialect)) {
        if let Some(mut last) = rule.body.pop()
            && last.is(";")
            && role == Role::Literal
        {
            let sign = last.text;
            let message = format!(
                "this `{sign}` is a literal, because not every rule ends in one; write `\"{sign}\"`, \
                 or remove it, or end every rule with `{sign}`"
            );
            if !is_rare || (last.touches() && !rule.body.is_empty()) {
                text.problems.warn(last.range.clone(), message);
            }
            last.kind = Kind::Quoted(sign.to_owned());
            last.gap = Gap::None;
            rule.body.push(last);
        }
    }
}

/// Rules that are written as a list, with a comma after all but the last.
fn strip_commas(text: &mut RawText) {
    let Some((_, others)) = text.rules.split_last_mut() else { return };
    let is_listed = |rule: &RawRule| rule.ends_in_comma() && rule.body.len() > 1;
    if !others.iter().all(is_listed) {
        return;
    }
    if let [only] = others {
        let comma = &only.body[only.body.len() - 1];
        let sign = comma.text;
        let message = format!(
            "this `{sign}` is a literal; write `\"{sign}\"`, or remove it if it only parts the rules"
        );
        return text.problems.warn(comma.range.clone(), message);
    }
    for rule in others {
        rule.body.pop();
    }
}

/// A final `;` that is set off just as an earlier one, which is surely a symbol:
/// `S -> for ( E ; E ; E ) S | E ;`.
fn doubtful_semicolon(rule: &RawRule) -> Option<Range<usize>> {
    let [earlier @ .., before, last] = &rule.body[..] else { return None };
    let is_doubtful = (last.text, last.gap) == (";", Gap::Space)
        && before.text != ";"
        && earlier.iter().any(|t| (t.text, t.gap) == (";", Gap::Space));
    is_doubtful.then(|| last.range.clone())
}
