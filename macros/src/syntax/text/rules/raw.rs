//! A text that is cut into rules, whose right sides are still tokens.

use std::ops::Range;

use crate::syntax::text::dialect::Style;
use crate::syntax::text::model::{Dialect, Problems};
use crate::syntax::text::token::{Gap, Kind, Token, number_len, opens_alternative};

pub struct RawText<'a> {
    pub source: &'a str,
    pub style: &'a Style,
    pub rules: Vec<RawRule<'a>>,
    /// The start rule that a header such as `G[S]:` names.
    pub start: Option<String>,
    pub problems: Problems,
}

pub struct RawRule<'a> {
    pub name: String,
    pub head: Token<'a>,
    pub arrow: Token<'a>,
    /// The gap before the rule, or before its number.
    pub gap: Gap,
    pub number: Option<Range<usize>>,
    pub body: Vec<Token<'a>>,
}

impl<'a> RawRule<'a> {
    /// The rule that `tokens` would start, and the tokens after its arrow.
    pub fn read_head<'t>(
        tokens: &'t [Token<'a>],
        style: &Style,
    ) -> Option<(Self, &'t [Token<'a>])> {
        let (number, mut rest) = tokens.split_at(number_len(tokens));
        let is_fragment = style.has_colons()
            && matches!(rest, [word, name, ..] if word.text == "fragment" && name.kind == Kind::Word);
        if is_fragment {
            rest = &rest[1..];
        }
        let [head, arrow, rest @ ..] = rest else {
            return None;
        };
        if arrow.kind != Kind::Arrow || (!number.is_empty() && head.starts_line()) {
            return None;
        }
        let rule = Self {
            name: head.name()?,
            head: head.clone(),
            arrow: arrow.clone(),
            gap: tokens[0].gap,
            number: number.last().map(|last| tokens[0].range.start..last.range.end),
            body: Vec::new(),
        };
        Some((rule, rest))
    }

    pub fn indent(&self) -> Option<usize> {
        if let Gap::Line { indent, .. } = self.gap { Some(indent) } else { None }
    }

    pub fn awaits_symbol(&self) -> bool {
        opens_alternative(self.body.last())
    }

    /// Whether it ends in what may be a terminator.
    pub fn is_closed(&self, dialect: Dialect) -> bool {
        self.body.last().is_some_and(|last| {
            last.is(";") || last.is("。") || (last.is(".") && dialect != Dialect::Bnf)
        })
    }

    /// Whether it ends in the comma of `S → aA, A → b`.
    pub fn ends_in_comma(&self) -> bool {
        self.body.last().is_some_and(|last| last.is(",") && last.touches())
    }
}
