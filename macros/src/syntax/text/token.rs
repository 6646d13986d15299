//! Tokens, and a cursor that cuts them from a text. It knows no dialect and no comments.

use std::ops::Range;

use super::chars::{self, is_bar, is_circled_number, is_letter, is_line_end, is_space};
use super::model::Count;
use super::quote;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    /// Punctuation.
    Mark,
    Arrow,
    Bar,
    Open,
    Close,
    Quoted(String),
    Angle(String),
    /// A class or a range: any one of these characters.
    Class(Vec<char>),
    /// An operator after its operand, such as `*`.
    Postfix(Count),
    /// ISO's `3 *`, before its operand.
    Times(Count),
    /// What a grammar cannot hold, with the error that says so.
    Refused(String),
}

/// What separates a token from the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// A tab or several spaces, as between columns.
    Wide,
    Line {
        indent: usize,
        after_blank: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: Range<usize>,
    pub gap: Gap,
}

impl<'a> Token<'a> {
    /// Whether this is the bare `sign`, in either width.
    pub fn is(&self, sign: &str) -> bool {
        chars::sign_len(self.text, sign) == Some(self.text.len())
    }

    pub fn is_any(&self, signs: &[&str]) -> bool {
        signs.iter().any(|sign| self.is(sign))
    }

    pub fn is_quoted(&self) -> bool {
        matches!(self.kind, Kind::Quoted(_))
    }

    /// Whether nothing parts it from the token before.
    pub fn touches(&self) -> bool {
        self.gap == Gap::None
    }

    pub fn starts_line(&self) -> bool {
        self.indent().is_some()
    }

    pub fn indent(&self) -> Option<usize> {
        if let Gap::Line { indent, .. } = self.gap { Some(indent) } else { None }
    }

    pub fn follows_blank_line(&self) -> bool {
        matches!(self.gap, Gap::Line { after_blank: true, .. })
    }

    /// Whether it is a symbol, or several without spaces.
    pub fn is_symbol(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted(_) | Kind::Angle(_) | Kind::Class(_))
    }

    /// The rule name that this token could be.
    pub fn name(&self) -> Option<String> {
        match &self.kind {
            Kind::Angle(name) => Some(name.clone()),
            Kind::Word if !self.text.starts_with(char::is_numeric) => {
                let words: Vec<_> = self.text.split_whitespace().collect();
                Some(chars::plain_primes(&words.join(" ")))
            }
            _ => None,
        }
    }

    /// One token in the place of this one and all up to `last`.
    pub fn through(&self, last: &Self, kind: Kind, source: &'a str) -> Self {
        let range = self.range.start..last.range.end;
        Self { kind, text: &source[range.clone()], range, gap: self.gap }
    }
}

/// The tokens up to the end of the first one's line.
pub fn first_line<'a, 't>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let rest = tokens.iter().skip(1).take_while(|token| !token.starts_line());
    &tokens[..tokens.len().min(1 + rest.count())]
}

/// From the first of some tokens to the last.
pub fn range_of(tokens: &[Token]) -> Range<usize> {
    tokens[0].range.start..tokens[tokens.len() - 1].range.end
}

/// Whether an alternative starts after this token, or after none.
pub fn opens_alternative(token: Option<&Token>) -> bool {
    token.is_none_or(|token| matches!(token.kind, Kind::Bar | Kind::Open))
}

/// Whether an alternative ends before this token, or before none.
pub fn closes_alternative(token: Option<&Token>) -> bool {
    token.is_none_or(|token| matches!(token.kind, Kind::Bar | Kind::Close))
}

/// Whether the token at `at` of a right side is all of its alternative.
pub fn stands_alone(body: &[Token], at: usize) -> bool {
    opens_alternative(body[..at].last()) && closes_alternative(body.get(at + 1))
}

/// How many tokens make up a rule number such as `1`, `1.`, `2.1`, `(3a)` or `[4]`.
pub fn number_len(tokens: &[Token]) -> usize {
    let touching = |at: usize| tokens.get(at).filter(|token| at == 0 || token.touches());
    let is = |at, signs: &[&str]| touching(at).is_some_and(|token| token.is_any(signs));
    let starts_with = |at, test: fn(char) -> bool| {
        touching(at).is_some_and(|token: &Token| token.text.starts_with(test))
    };
    let is_number = |at| starts_with(at, |c| c.is_ascii_digit());
    let start = usize::from(is(0, &["(", "["]));
    if !is_number(start) {
        return usize::from(starts_with(0, is_circled_number));
    }
    let has_part = is(start + 1, &["."]) && is_number(start + 2);
    let end = start + if has_part { 3 } else { 1 };
    if start == 0 {
        return end + usize::from(is(end, &[".", ")", ":", "、"]));
    }
    let is_closed = is(end, &[if is(0, &["("]) { ")" } else { "]" }]);
    if is_closed { end + 1 } else { 0 }
}

pub struct Cursor<'a> {
    source: &'a str,
    at: usize,
    /// What has been skipped since the last token.
    pub gap: Gap,
    line_is_blank: bool,
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a str) -> Self {
        let gap = Gap::Line { indent: 0, after_blank: false };
        Self { source, at: 0, gap, line_is_blank: true, tokens: Vec::new() }
    }

    pub fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    /// Where the next `len` bytes stand.
    pub fn ahead(&self, len: usize) -> Range<usize> {
        self.at..self.at + len
    }

    pub fn starts_line(&self) -> bool {
        matches!(self.gap, Gap::Line { .. })
    }

    /// Skips white space, and says whether anything is left.
    pub fn advance(&mut self) -> bool {
        while let Some(c) = self.rest().chars().next() {
            if !is_space(c) {
                return true;
            }
            if !self.rest().starts_with("\r\n") {
                self.widen(c);
            }
            self.at += c.len_utf8();
        }
        false
    }

    fn widen(&mut self, space: char) {
        self.gap = match self.gap {
            gap if is_line_end(space) => {
                let was_blank = std::mem::replace(&mut self.line_is_blank, true);
                let after_blank = was_blank || matches!(gap, Gap::Line { after_blank: true, .. });
                Gap::Line { indent: 0, after_blank }
            }
            gap if !space.is_whitespace() => gap,
            Gap::Line { indent, after_blank } => Gap::Line { indent: indent + 1, after_blank },
            Gap::None if space != '\t' => Gap::Space,
            _ => Gap::Wide,
        };
    }

    /// Passes over a comment, which parts tokens as a space does.
    pub fn skip(&mut self, len: usize) {
        if !self.starts_line() && self.rest()[..len].contains(is_line_end) {
            self.gap = Gap::Line { indent: usize::from(u16::MAX), after_blank: false };
        } else if self.gap == Gap::None {
            self.gap = Gap::Space;
        }
        self.line_is_blank = false;
        self.at += len;
    }

    pub fn take(&mut self, kind: Kind, len: usize) {
        let text = &self.rest()[..len];
        self.tokens.push(Token { kind, text, range: self.ahead(len), gap: self.gap });
        self.gap = Gap::None;
        self.line_is_blank = false;
        self.at += len;
    }

    /// The kind and length of the next token in BNF. Those that touch are joined again later.
    pub fn peek(&self) -> (Kind, usize) {
        let text = self.rest();
        if text.starts_with(is_letter) {
            return (Kind::Word, chars::name_len(text));
        }
        if let Some(len) = chars::ARROWS.iter().find_map(|arrow| chars::sign_len(text, arrow)) {
            return (Kind::Arrow, len);
        }
        if let Some((literal, len)) = quote::read_quoted(text) {
            return (Kind::Quoted(literal), len);
        }
        if let Some((name, len)) = quote::read_angle(text) {
            return (Kind::Angle(name), len);
        }
        if let Some(len) = self.operator_len() {
            return (Kind::Mark, len);
        }
        let c = text.chars().next().unwrap_or(' ');
        (if is_bar(c) { Kind::Bar } else { Kind::Mark }, c.len_utf8())
    }

    /// Operators whose parts would otherwise be taken for a bar, an arrow, a quote or a terminator.
    fn operator_len(&self) -> Option<usize> {
        let text = self.rest();
        let is_set_off = |operator: &&str| {
            matches!(self.gap, Gap::Space | Gap::Wide)
                && text.strip_prefix(operator).is_some_and(|rest| rest.starts_with(is_space))
        };
        ["||", "==", "...", "\\\"", "\\'"]
            .into_iter()
            .find(|operator| text.starts_with(operator))
            .or_else(|| ["|=", "|>", "<|", "<|>"].into_iter().find(is_set_off))
            .map(str::len)
    }
}
