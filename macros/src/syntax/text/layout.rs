//! Finds where rules begin.

use std::ops::Range;

use super::chars::is_circled_number;
use super::scan::{Gap, Kind, Token, scan};
use super::{Declared, Dialect, Problem, problems};

/// A source, cut into rules.
pub struct Sheet<'a> {
    pub source: &'a str,
    pub drafts: Vec<Draft<'a>>,
    pub errors: Vec<Problem>,
    pub warnings: Vec<Problem>,
}

/// A rule whose right side is still tokens.
pub struct Draft<'a> {
    pub name: String,
    pub head: Token<'a>,
    pub arrow: Token<'a>,
    /// The gap before the rule, or before its number.
    pub gap: Gap,
    pub number: Option<Range<usize>>,
    pub body: Vec<Token<'a>>,
}

/// Whether one space is enough to part two rules.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Packing {
    Apart,
    RunOn,
}

struct Layout<'a> {
    dialect: Dialect,
    declared: &'a Declared,
    packing: Packing,
}

pub fn lay_out<'a>(sources: &[&'a str], dialect: Dialect, declared: &Declared) -> Vec<Sheet<'a>> {
    let read = |packing| -> Vec<Sheet<'a>> {
        let layout = Layout { dialect, declared, packing };
        sources.iter().map(|source| layout.sheet(source)).collect()
    };
    let sheets = read(Packing::Apart);
    // A grammar that parts its rules in no other way may have lost its line breaks.
    match sheets.iter().flat_map(|sheet| &sheet.drafts).count() {
        1 => read(Packing::RunOn),
        _ => sheets,
    }
}

impl Layout<'_> {
    fn sheet<'a>(&self, source: &'a str) -> Sheet<'a> {
        let (tokens, mut errors) = scan(source, self.dialect);
        let mut drafts: Vec<Draft> = Vec::new();
        let mut warnings = Vec::new();
        let mut rest = &tokens[..];
        while let Some(token) = rest.first() {
            if let Some((next, after)) = head(rest)
                && drafts.last().is_none_or(|rule| self.begins(&next, rule))
            {
                if let Some(rule) = drafts.last_mut()
                    && !token.starts_line()
                {
                    rule.body.pop_if(|last| is_list_comma(last));
                }
                drafts.push(next);
                rest = after;
            } else if let Some(rule) = drafts.last_mut() {
                warnings.extend(self.doubt(rest, rule));
                rest = extend(rule, rest);
            } else {
                if token.range.start == tokens[0].range.start {
                    errors.push(problems::expected_rule(rest));
                }
                let line = rest[1..].iter().take_while(|next| !next.starts_line());
                rest = &rest[1 + line.count()..];
            }
        }
        Sheet { source, drafts, errors, warnings }
    }

    /// Whether a name and an arrow begin a rule, or are two more symbols of `rule`.
    fn begins(&self, next: &Draft, rule: &Draft) -> bool {
        let same_arrow = next.arrow.text == rule.arrow.text;
        if let Gap::Line { indent } = next.gap {
            // The first line of a string literal has no indent to compare with.
            let is_comparable = rule.head.range.start > 0 || awaits_symbol(rule);
            let hangs = matches!(rule.gap, Gap::Line { indent: outer } if indent > outer);
            let is_closed = self.is_closed(rule) || next.number.is_some();
            return same_arrow || is_closed || !(hangs && is_comparable);
        }
        if next.arrow.starts_line() {
            return false;
        }
        if self.is_closed(rule) {
            return true;
        }
        if !same_arrow || awaits_symbol(rule) || self.is_declared(&next.name) {
            return false;
        }
        let follows_comma = rule.body.last().is_some_and(is_list_comma);
        match (next.gap, &next.number) {
            (Gap::None, _) => false,
            (_, Some(number)) => rule.number.is_some() && number.len() > 1,
            (Gap::Wide, None) => true,
            _ => looks_like_rule(&next.head) && (follows_comma || self.packing == Packing::RunOn),
        }
    }

    fn is_closed(&self, rule: &Draft) -> bool {
        rule.body.last().is_some_and(|last| {
            last.text == ";" || (last.text == "." && self.dialect == Dialect::Ebnf)
        })
    }

    fn is_declared(&self, name: &str) -> bool {
        let Declared { rules, tokens } = self.declared;
        rules.iter().chain(tokens).any(|known| known == name)
    }

    /// A warning where tokens that go on with `rule` were perhaps meant as something else.
    fn doubt(&self, rest: &[Token], rule: &Draft) -> Option<Problem> {
        let [first, second, ..] = rest else {
            return None;
        };
        if second.starts_line() || awaits_symbol(rule) {
            return None;
        }
        if first.gap == Gap::Wide && (first.text, second.text) == ("/", "/") {
            return Some(problems::late_comment(first.range.start..second.range.end));
        }
        let name = first.name()?;
        if second.text == rule.arrow.text {
            let is_likely = second.text != "=" || looks_like_rule(first);
            return (is_likely && !self.is_declared(&name)).then(|| problems::inner_arrow(second));
        }
        let is_aligned = first.starts_line() && first.gap == rule.gap;
        let lacks_arrow = matches!(second.text, "=" | ":" | "-" | ">") || self.is_closed(rule);
        (is_aligned && lacks_arrow).then(|| problems::missing_arrow(first, rule))
    }
}

/// The rule that `tokens` would start, and the tokens after its arrow.
fn head<'a, 't>(tokens: &'t [Token<'a>]) -> Option<(Draft<'a>, &'t [Token<'a>])> {
    let (number, rest) = tokens.split_at(number_len(tokens));
    let [head, arrow, rest @ ..] = rest else {
        return None;
    };
    if arrow.kind != Kind::Arrow || (!number.is_empty() && head.starts_line()) {
        return None;
    }
    let draft = Draft {
        name: head.name()?,
        head: head.clone(),
        arrow: arrow.clone(),
        gap: tokens[0].gap,
        number: number.last().map(|last| tokens[0].range.start..last.range.end),
        body: Vec::new(),
    };
    Some((draft, rest))
}

/// Adds the next token to the rule, or drops a number, and gives the tokens that are left.
fn extend<'a, 't>(rule: &mut Draft<'a>, rest: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut token = rest[0].clone();
    let is_choice = |token: &Token| token.kind == Kind::Bar || token.text == rule.arrow.text;
    let (number, after) = rest.split_at(number_len(rest));
    if !number.is_empty() {
        let next = after.first();
        let is_before_choice =
            token.starts_line() && next.is_some_and(|next| is_choice(next) && !next.starts_line());
        if is_before_choice && rule.number.is_some() {
            rule.body.push(Token { kind: Kind::Bar, ..after[0].clone() });
            return &after[1..];
        }
        let is_in_margin = token.gap == Gap::Wide && next.is_none_or(Token::starts_line);
        if is_in_margin && token.text == "(" && !awaits_symbol(rule) {
            return after;
        }
    }
    // Some books repeat the arrow, without the name, for each further alternative.
    if token.starts_line() && is_choice(&token) {
        token.kind = Kind::Bar;
    }
    rule.body.push(token);
    &rest[1..]
}

/// How many tokens make up a rule number such as `1`, `1.`, `2.1`, `(3a)` or `[4]`.
fn number_len(tokens: &[Token]) -> usize {
    let touching = |at: usize| {
        let token = tokens.get(at).filter(|t| at == 0 || t.gap == Gap::None);
        token.map_or("", |token| token.text)
    };
    let is_number = |at| touching(at).starts_with(|c: char| c.is_ascii_digit());
    let start = usize::from(matches!(touching(0), "(" | "["));
    if !is_number(start) {
        return usize::from(touching(0).starts_with(is_circled_number));
    }
    let has_part = touching(start + 1) == "." && is_number(start + 2);
    let end = start + if has_part { 3 } else { 1 };
    match (touching(0), touching(end)) {
        ("(", ")") | ("[", "]") => end + 1,
        ("(" | "[", _) => 0,
        (_, "." | ")" | ":") => end + 1,
        _ => end,
    }
}

fn awaits_symbol(rule: &Draft) -> bool {
    rule.body.last().is_none_or(|last| matches!(last.kind, Kind::Bar | Kind::Open))
}

fn looks_like_rule(name: &Token) -> bool {
    matches!(name.kind, Kind::Angle(_)) || name.text.starts_with(char::is_uppercase)
}

/// The comma of `S → aA, A → b`.
fn is_list_comma(token: &Token) -> bool {
    token.text == "," && token.gap == Gap::None
}
