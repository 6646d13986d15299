//! Finds where rules begin and end.
//!
//! ```text
//! G[S]:  1. S → aA | b,  2. A → c;      gives   S: `aA` `|` `b`   and   A: `c`
//! ```

mod raw;

mod header;

mod lines;

mod terminator;

mod stacked;

pub use raw::{RawRule, RawText};

use std::collections::HashSet;

use super::dialect::Vocabulary;
use super::model::{Problems, Settings};
use super::scan::Scanned;
use super::token::{Gap, Kind, Token, first_line, number_len, range_of};
use lines::{Line, Lines};

/// Whether one space is enough to part two rules.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Packing {
    Apart,
    RunOn,
}

pub fn find<'a>(
    scanned: &[Scanned<'a>],
    vocabulary: &Vocabulary,
    settings: &Settings,
) -> Vec<RawText<'a>> {
    let read = |packing| -> Vec<RawText<'a>> {
        let read_one = |scanned: &Scanned<'a>| {
            let lines = Lines { style: scanned.style, vocabulary };
            Layout { lines, settings, packing }.text(scanned)
        };
        scanned.iter().map(read_one).collect()
    };
    let mut texts = read(Packing::Apart);
    // A grammar that parts its rules in no other way may have lost its line breaks.
    let is_one_rule = texts.iter().flat_map(|text| &text.rules).count() == 1;
    if is_one_rule && texts.iter().all(|text| text.style.own_arrow.is_none()) {
        texts = read(Packing::RunOn);
    }
    terminator::strip(&mut texts);
    for text in &mut texts {
        stacked::separate(text);
    }
    texts
}

struct Layout<'l> {
    lines: Lines<'l>,
    settings: &'l Settings,
    packing: Packing,
}

impl Layout<'_> {
    fn text<'a>(&self, scanned: &Scanned<'a>) -> RawText<'a> {
        let Scanned { source, style, .. } = *scanned;
        let problems = scanned.problems.clone();
        let mut text = RawText { source, style, rules: Vec::new(), start: None, problems };
        let mut headings = Vec::new();
        let mut headers = Vec::new();
        // Whether a line has been left out since the last rule began.
        let mut is_past_rule = false;
        let mut rest = &scanned.tokens[..];
        while let Some(token) = rest.first() {
            let line =
                if token.starts_line() || text.rules.is_empty() { first_line(rest) } else { &[] };
            if let Some(header) = header::read(line).filter(|_| self.admits_header(&text, token)) {
                if !text.rules.is_empty() {
                    let message = "this header starts another grammar, but its rules are added to \
                                   those above; give it a file of its own, or remove it";
                    text.problems.warn(range_of(header.tokens), message);
                }
                headers.extend(header.start.filter(|_| text.rules.is_empty()));
                rest = &rest[header.tokens.len()..];
            } else if let Some((next, after)) = RawRule::read_head(rest, style)
                && text.rules.last().is_none_or(|rule| self.begins(&next, rule))
            {
                if let Some(rule) = text.rules.last_mut()
                    && !token.starts_line()
                    && rule.ends_in_comma()
                {
                    rule.body.pop();
                }
                // After a header, the rule has the indent of its line.
                let gap = if text.rules.is_empty() && !token.starts_line() {
                    Gap::Line { indent: indent_at(scanned, rest), after_blank: false }
                } else {
                    next.gap
                };
                text.rules.push(RawRule { gap, ..next });
                is_past_rule = false;
                rest = after;
            } else if let Some(rule) = text.rules.last_mut() {
                let verdict = if line.is_empty() || numbered_choice(rule, rest).is_some() {
                    Line::GoesOn
                } else if is_past_rule {
                    self.lines.after_heading(rule, line, &mut text.problems)
                } else {
                    self.lines.after(rule, line, &mut text.problems)
                };
                is_past_rule = verdict == Line::LeftOut;
                if verdict == Line::GoesOn {
                    self.doubt_arrow(rest, rule, &mut text.problems);
                    rest = extend(rule, rest);
                } else {
                    rest = &rest[line.len()..];
                }
            } else {
                headings.push(line);
                rest = &rest[line.len()..];
            }
        }
        if style.has_colons() {
            drop_headings(&mut text.rules);
        }
        self.name_start(&mut text, headers.last().copied());
        self.check_headings(&mut text, &headings);
        text
    }

    /// Under a rule, `a[i]:` on an indented line is more likely its symbols.
    fn admits_header(&self, text: &RawText, first: &Token) -> bool {
        let is_outdented =
            |rule: &RawRule| first.indent() <= rule.indent() && !text.style.has_colons();
        text.rules
            .last()
            .map_or(!text.style.has_colons() || first.text.ends_with('G'), is_outdented)
    }

    fn name_start(&self, text: &mut RawText, name: Option<&Token>) {
        let Some((token, name)) = name.and_then(|token| Some((token, token.name()?))) else {
            return;
        };
        if self.lines.vocabulary.is_name(&name) || text.rules.iter().any(|rule| rule.name == name) {
            text.start = Some(name);
        } else if self.settings.start.is_none() {
            let message =
                format!("this header names `{name}` as the start rule, but there is no such rule");
            text.problems.warn(token.range.clone(), message);
        }
    }

    /// Reports the first of the lines before the first rule that may be more than a heading.
    fn check_headings(&self, text: &mut RawText, headings: &[&[Token]]) {
        let first_rule = text.rules.first().map(|rule| rule.name.clone());
        let start = text.start.clone().or(first_rule);
        let mut problems = Problems::default();
        for line in headings {
            let is_settled =
                self.settings.start.is_some() && self.lines.start_symbol(line).is_some();
            if problems.errors.is_empty() && !is_settled {
                self.lines.before_rules(line, start.as_deref(), &mut problems);
            }
        }
        text.problems.errors.append(&mut problems.errors);
        text.problems.warnings.extend(problems.warnings.into_iter().take(1));
    }

    /// Whether a name and an arrow begin a rule, or are two more symbols of `rule`.
    fn begins(&self, next: &RawRule, rule: &RawRule) -> bool {
        let style = self.lines.style;
        let same_arrow = next.arrow.text == rule.arrow.text || style.own_arrow.is_some();
        let is_closed = rule.is_closed(style.dialect);
        if let Some(indent) = next.indent() {
            // The first line of a string literal has no indent to compare with.
            let is_comparable = rule.head.range.start > 0 || rule.awaits_symbol();
            let hangs = rule.indent().is_some_and(|outer| indent > outer);
            return same_arrow || is_closed || next.number.is_some() || !(hangs && is_comparable);
        }
        if next.arrow.starts_line() {
            return false;
        }
        if is_closed {
            return true;
        }
        if !same_arrow || rule.awaits_symbol() || self.is_declared(&next.name) {
            return false;
        }
        match (next.gap, &next.number) {
            // Chinese puts no space after its comma.
            (Gap::None, _) => rule.body.last().is_some_and(|last| last.text == "，"),
            (_, Some(number)) => (rule.number.is_some() || style.is_strict()) && number.len() > 1,
            (Gap::Wide, None) => true,
            _ if style.is_strict() => true,
            _ => {
                looks_like_rule(&next.head)
                    && (rule.ends_in_comma() || self.packing == Packing::RunOn)
            }
        }
    }

    fn is_declared(&self, name: &str) -> bool {
        self.settings.rules.iter().chain(&self.settings.tokens).any(|known| known == name)
    }

    /// Warns where a name and an arrow go on with `rule`, though they could begin another.
    fn doubt_arrow(&self, rest: &[Token], rule: &RawRule, problems: &mut Problems) {
        let [first, second, ..] = rest else { return };
        let style = self.lines.style;
        if second.text != rule.arrow.text
            || second.starts_line()
            || rule.awaits_symbol()
            || style.is_strict()
        {
            return;
        }
        let Some(name) = first.name() else { return };
        let is_likely = !second.is_any(&["=", ":", ":="]) || looks_like_rule(first);
        if is_likely && !self.is_declared(&name) {
            let text = second.text;
            let message = format!(
                "this `{text}` is a literal; write `\"{text}\"`, or, if a rule begins here, start \
                 a new line with its name"
            );
            problems.warn(second.range.clone(), message);
        }
    }
}

/// Among rules with colons, `Statements:` is a heading, unless a rule uses it.
fn drop_headings(rules: &mut Vec<RawRule>) {
    let used: HashSet<_> =
        rules.iter().flat_map(|rule| &rule.body).map(|token| token.text).collect();
    rules.retain(|rule| !rule.body.is_empty() || used.contains(rule.head.text));
}

/// The indent of the line on which `rest`, the end of the tokens, starts.
fn indent_at(scanned: &Scanned, rest: &[Token]) -> usize {
    let before = &scanned.tokens[..scanned.tokens.len() - rest.len()];
    before.iter().rev().find_map(Token::indent).unwrap_or(0)
}

/// Some books repeat the arrow, without the name, for each further alternative.
fn is_choice(token: &Token, rule: &RawRule) -> bool {
    token.kind == Kind::Bar || token.text == rule.arrow.text
}

/// The tokens from the bar on, if `rest` starts with a line such as `2.  | b`.
fn numbered_choice<'a, 't>(rule: &RawRule, rest: &'t [Token<'a>]) -> Option<&'t [Token<'a>]> {
    let (number, after) = rest.split_at(number_len(rest));
    let is_before_choice =
        after.first().is_some_and(|next| is_choice(next, rule) && !next.starts_line());
    (number.first()?.starts_line() && is_before_choice && rule.number.is_some()).then_some(after)
}

/// Adds the next token to the rule, or drops a number, and gives the tokens that are left.
fn extend<'a, 't>(rule: &mut RawRule<'a>, rest: &'t [Token<'a>]) -> &'t [Token<'a>] {
    if let Some(after) = numbered_choice(rule, rest) {
        rule.body.push(Token { kind: Kind::Bar, ..after[0].clone() });
        return &after[1..];
    }
    let mut token = rest[0].clone();
    let (number, after) = rest.split_at(number_len(rest));
    let is_in_margin = token.gap == Gap::Wide && after.first().is_none_or(Token::starts_line);
    if !number.is_empty() && is_in_margin && token.is("(") && !rule.awaits_symbol() {
        return after;
    }
    if token.starts_line() && is_choice(&token, rule) {
        token.kind = Kind::Bar;
    }
    rule.body.push(token);
    &rest[1..]
}

fn looks_like_rule(name: &Token) -> bool {
    matches!(name.kind, Kind::Angle(_)) || name.text.starts_with(char::is_uppercase)
}
