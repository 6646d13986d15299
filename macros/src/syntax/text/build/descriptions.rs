//! Rules that may describe something, and not derive it.
//!
//! ```text
//! terminals: a, b, c                 a list of the grammar's symbols
//! NAME -> /[a-z]+/                   a regex
//! name ::= any word but "if"         prose
//! ```

use std::collections::HashMap;

use super::names::Names;
use crate::syntax::text::chars::is_space;
use crate::syntax::text::rules::{RawRule, RawText};
use crate::syntax::text::token::{Kind, Token, range_of};

/// So many words in a row that stand nowhere else are a sentence.
const MIN_PROSE: usize = 4;

const USE_A_TOKEN: &str = "declare a `token` with this rule's name, to take its place";

/// Bare tokens must not be joined into words yet.
pub fn warn(text: &mut RawText, names: &Names) {
    let mut uses = HashMap::<&str, usize>::new();
    for token in text.rules.iter().flat_map(|rule| &rule.body) {
        *uses.entry(token.text).or_default() += 1;
    }
    let is_lone_word = |token: &Token| {
        token.kind == Kind::Word
            && token.text.chars().all(char::is_lowercase)
            && uses[token.text] == 1
            && names.get(token.text).is_none()
    };
    for rule in text.rules.iter().filter(|rule| !rule.body.is_empty()) {
        let body = range_of(&rule.body);
        let mut runs = rule.body.split(|token| !is_lone_word(token));
        if lists_symbols(rule) && !uses.contains_key(rule.head.text) {
            let message = "this may list the grammar's symbols, but it is read as a rule; start \
                           the line with `//`, or quote its commas";
            text.problems.warn(rule.head.range.start..body.end, message);
        } else if is_regex(&text.source[body.clone()], names) {
            let message = format!(
                "this looks like a regex, but is read as symbols; {USE_A_TOKEN}, or quote them"
            );
            text.problems.warn(body, message);
        } else if text.style.quotes_terminals
            && let Some(words) = runs.find(|run| run.len() >= MIN_PROSE)
        {
            let message = format!(
                "this looks like prose, but each word is a literal; {USE_A_TOKEN}, or quote them"
            );
            text.problems.warn(range_of(words), message);
        }
    }
}

fn lists_symbols(rule: &RawRule) -> bool {
    let name = rule.name.to_lowercase();
    let is_plural = name.ends_with(['s', 'x']);
    let is_label = is_plural && (name.contains("termina") || name.starts_with("varia"));
    let mut separators = rule.body.iter().skip(1).step_by(2);
    is_label && rule.body.len() > 2 && separators.all(|token| token.is(","))
}

fn is_regex(body: &str, names: &Names) -> bool {
    let Some(inner) = body.strip_prefix('/').and_then(|rest| rest.strip_suffix('/')) else {
        return false;
    };
    // `/E/` and `/E|/` have rules or choices between terminals, and `/* x */` is another matter.
    !inner.is_empty()
        && !inner.starts_with(|c| is_space(c) || c == '*' || c == '|')
        && !inner.ends_with(|c| is_space(c) || c == '|')
        && names.prefixes(inner).next().is_none()
}
