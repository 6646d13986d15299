//! Alternatives that stand one under another with no bar, as in the reports on C and Java.
//!
//! ```text
//! list:
//!     item
//!     list , item
//! ```

use super::raw::{RawRule, RawText};
use crate::syntax::text::chars::is_line_end;
use crate::syntax::text::token::{Kind, Token, closes_alternative, opens_alternative};

/// Puts in the bars if the whole text is laid out so, and warns where only a part may be.
pub fn separate(text: &mut RawText) {
    if text.style.has_terminators {
        return;
    }
    let is_stacked = |rule: &RawRule| {
        rule.body.first().is_none_or(Token::starts_line)
            && !rule.body.iter().any(|token| token.kind == Kind::Bar && token.starts_line())
    };
    if text.style.has_colons() && text.rules.iter().all(is_stacked) {
        for rule in &mut text.rules {
            add_bars(rule);
        }
        return;
    }
    let has_bars =
        text.rules.iter().flat_map(|rule| &rule.body).any(|token| token.kind == Kind::Bar);
    if has_bars && !text.style.has_colons() {
        return;
    }
    for rule in &text.rules {
        for token in doubtful_lines(rule, text.source, text.style.has_colons()) {
            let first = token.text;
            let message = format!(
                "this line goes on with the alternative above; write `| {first}` if it is another \
                 one, or else join the two lines"
            );
            text.problems.warn(token.range.clone(), message);
        }
    }
}

fn add_bars(rule: &mut RawRule) {
    let indent = rule.body.first().and_then(Token::indent);
    let mut body: Vec<Token> = Vec::new();
    for token in rule.body.drain(..) {
        // A line that is indented further goes on with the one above.
        let starts_alternative = token.starts_line() && token.indent() <= indent;
        if starts_alternative && !opens_alternative(body.last()) {
            let range = token.range.start..token.range.start;
            body.push(Token { kind: Kind::Bar, text: "", range, gap: token.gap });
        }
        body.push(token);
    }
    rule.body = body;
}

/// The first tokens of lines that go on with an alternative, outside brackets. After an arrow,
/// such lines are usual, so only those count that stand exactly under its first symbol.
fn doubtful_lines<'r, 'a>(
    rule: &'r RawRule<'a>,
    source: &str,
    has_colons: bool,
) -> Vec<&'r Token<'a>> {
    let Some(first) = rule.body.first() else { return Vec::new() };
    let column =
        || source[..first.range.start].chars().rev().take_while(|&c| !is_line_end(c)).count();
    if rule.body.iter().any(|token| token.kind == Kind::Bar && token.starts_line()) {
        return Vec::new();
    }
    let mut depth = 0;
    let mut found = Vec::new();
    for pair in rule.body.windows(2) {
        let [before, token] = pair else { continue };
        depth += i32::from(before.kind == Kind::Open) - i32::from(before.kind == Kind::Close);
        let goes_on = !opens_alternative(Some(before)) && !closes_alternative(Some(token));
        if token.starts_line()
            && goes_on
            && depth == 0
            && (has_colons || token.indent() == Some(column()))
        {
            found.push(token);
        }
    }
    found
}
