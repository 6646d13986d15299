//! Nests the words and brackets of one rule into alternatives and groups.

use std::ops::Range;

use super::doubts::{Doubts, Place};
use super::spacing::Spacing;
use crate::syntax::text::dialect::Style;
use crate::syntax::text::model::{Alternative, Count, Problem, Problems, Symbol, SymbolKind};
use crate::syntax::text::rules::RawRule;
use crate::syntax::text::token::{
    Kind, Token, closes_alternative, opens_alternative, range_of, stands_alone,
};

/// Later stages walk groups recursively.
const MAX_NESTING: usize = 64;

pub struct Context<'a> {
    pub source: &'a str,
    pub style: &'a Style,
    pub spacing: &'a Spacing<'a>,
    pub doubts: &'a Doubts<'a>,
}

/// The rule's alternatives, and the names that it mentions.
pub fn read(
    rule: &RawRule,
    context: &Context,
    problems: &mut Problems,
) -> (Vec<Alternative>, Vec<String>) {
    let mut builder = Builder { context, rule, at: 0, mentions: Vec::new(), problems };
    match builder.rule() {
        Ok(alternatives) => (alternatives, builder.mentions),
        // A faulty rule is kept, so that its uses draw no further errors.
        Err(error) => {
            problems.errors.push(error);
            let range = rule.arrow.range.clone();
            let mentions = rule.body.iter().filter_map(Token::name).collect();
            (vec![Alternative { symbols: Vec::new(), range }], mentions)
        }
    }
}

struct Builder<'a> {
    context: &'a Context<'a>,
    rule: &'a RawRule<'a>,
    at: usize,
    mentions: Vec<String>,
    problems: &'a mut Problems,
}

fn fault(token: &Token, message: String) -> Problem {
    Problem { message, range: token.range.clone() }
}

impl<'a> Builder<'a> {
    fn peek(&self) -> Option<&'a Token<'a>> {
        self.rule.body.get(self.at)
    }

    fn rule(&mut self) -> Result<Vec<Alternative>, Problem> {
        // A bar under the arrow only lines the first alternative up with the others.
        let is_yacc = self.context.style.has_colons() && self.context.style.has_terminators;
        if self
            .peek()
            .is_some_and(|first| first.kind == Kind::Bar && first.starts_line() && !is_yacc)
        {
            self.at += 1;
        }
        self.context.doubts.bars(self.rule, self.context.style, self.problems);
        let alternatives = self.alternatives(&self.rule.arrow, 0)?;
        let Some(close) = self.peek() else { return Ok(alternatives) };
        let text = close.text;
        Err(fault(
            close,
            format!(
                "this `{text}` closes nothing; remove it, or write `\"{text}\"` for the literal"
            ),
        ))
    }

    /// Reads up to a closing bracket or the end of the rule.
    fn alternatives(
        &mut self,
        opener: &'a Token<'a>,
        depth: usize,
    ) -> Result<Vec<Alternative>, Problem> {
        let mut alternatives = Vec::new();
        let mut before = opener;
        loop {
            match self.peek().map(|token| (token, &token.kind)) {
                // The characters of a lone class are alternatives like the others.
                Some((token, Kind::Class(class)))
                    if closes_alternative(self.rule.body.get(self.at + 1)) =>
                {
                    alternatives.extend(choice(class, &token.range));
                    self.at += 1;
                }
                _ => alternatives.push(self.alternative(&before.range, depth)?),
            }
            match self.peek() {
                Some(bar) if bar.kind == Kind::Bar => before = bar,
                _ => return Ok(alternatives),
            }
            self.at += 1;
        }
    }

    /// An alternative with no text takes the range of the arrow, bar or bracket before it.
    fn alternative(&mut self, before: &Range<usize>, depth: usize) -> Result<Alternative, Problem> {
        let start = self.at;
        let mut symbols = Vec::new();
        while !closes_alternative(self.peek()) {
            symbols.append(&mut self.term(depth)?);
        }
        let tokens = &self.rule.body[start..self.at];
        let range = if tokens.is_empty() { before.clone() } else { range_of(tokens) };
        // `S' -> # S #` has its end marker at both ends.
        if let [Symbol { kind: SymbolKind::Literal(first), .. }, .., last] = &symbols[..]
            && tokens[0].kind == Kind::Word
            && self.context.doubts.is_start(self.rule)
            && self.context.doubts.is_declared_empty(first)
            && last.range.end < range.end
        {
            let marker = symbols.remove(0);
            self.problems.warnings.retain(|warning| warning.range != marker.range);
        }
        Ok(Alternative { symbols, range })
    }

    /// Reads an operand with its count. A bare word may be several symbols, or none.
    fn term(&mut self, depth: usize) -> Result<Vec<Symbol>, Problem> {
        let body = &self.rule.body;
        let first = &body[self.at];
        let mut count = None;
        if let Kind::Times(times) = first.kind {
            count = Some(times);
            self.at += 1;
        }
        let Some(token) = self.peek().filter(|_| !closes_alternative(self.peek())) else {
            return Err(fault(first, "this count has nothing after it to repeat".to_owned()));
        };
        let mut symbols = self.operand(token, depth)?;
        self.at += 1;
        // In `{ x }+` and `{ x }₀³`, the count is that of the braces.
        let mut bounds_braces = false;
        let is_counted = self.peek().is_some_and(|next| matches!(next.kind, Kind::Postfix(_)));
        if let [.., open, range, close] = &body[..self.at]
            && open.range == token.range
            && !is_counted
        {
            self.context.doubts.optional_range([open, range, close], self.problems);
        }
        if let Some(Kind::Postfix(postfix)) =
            self.peek().filter(|_| count.is_none()).map(|next| &next.kind)
        {
            count = Some(*postfix);
            bounds_braces = body[self.at - 1].is_any(&["}", ":)"]) && !body[self.at].is("?");
            if token.kind == Kind::Open && token.is("[") {
                self.context.doubts.counted_option(
                    token.range.start..body[self.at - 1].range.end,
                    self.context.source,
                    self.problems,
                );
            }
            self.at += 1;
        }
        let Some(last) = symbols.pop() else { return Ok(symbols) };
        let Some(count) = count else {
            let is_idle = matches!(&last.kind, SymbolKind::Group(inner) if inner.len() == 1)
                && token.kind == Kind::Open;
            if is_idle {
                let Context { source, style, doubts, .. } = self.context;
                doubts.idle_group(&last, source, style, self.problems);
            }
            symbols.push(last);
            return Ok(symbols);
        };
        let start = if symbols.is_empty() { first.range.start } else { last.range.start };
        let range = start..body[self.at - 1].range.end;
        let inner = match last.kind {
            SymbolKind::Repeat(inner, _) if bounds_braces => inner,
            SymbolKind::Group(inner) => inner,
            _ => vec![Alternative { range: last.range.clone(), symbols: vec![last] }],
        };
        symbols.push(Symbol { kind: SymbolKind::Repeat(inner, count), range });
        Ok(symbols)
    }

    /// Stops on the operand's last token.
    fn operand(&mut self, token: &'a Token<'a>, depth: usize) -> Result<Vec<Symbol>, Problem> {
        if stands_alone(&self.rule.body, self.at) {
            if self.context.doubts.is_empty(token) {
                return Ok(Vec::new());
            }
            self.context.doubts.quoted_empty(token, self.context.style, self.problems);
        }
        self.context.doubts.escape(token, self.context.style, self.problems);
        let kind = match &token.kind {
            Kind::Open => return Ok(vec![self.group(token, depth + 1)?]),
            Kind::Quoted(text) if text.is_empty() => return Ok(Vec::new()),
            Kind::Quoted(text) => SymbolKind::Literal(text.clone()),
            Kind::Angle(name) => {
                self.mentions.push(name.clone());
                SymbolKind::Name(name.clone())
            }
            Kind::Class(class) => SymbolKind::Group(choice(class, &token.range)),
            Kind::Refused(message) => return Err(fault(token, message.clone())),
            Kind::Postfix(_) | Kind::Times(_) => {
                return Err(fault(
                    token,
                    "this count follows another; put the first in parentheses".to_owned(),
                ));
            }
            _ => return Ok(self.word(token, depth)),
        };
        Ok(vec![Symbol { kind, range: token.range.clone() }])
    }

    /// Reads from an opening bracket, and stops on its closing one.
    fn group(&mut self, open: &'a Token<'a>, depth: usize) -> Result<Symbol, Problem> {
        if depth > MAX_NESTING {
            let message = format!(
                "brackets nest more than {MAX_NESTING} deep; move the inner part to a rule of its own"
            );
            return Err(fault(open, message));
        }
        self.at += 1;
        let alternatives = self.alternatives(open, depth)?;
        let (kind, closers) = if open.is("(") {
            (SymbolKind::Group(alternatives), &[")"][..])
        } else if open.is_any(&["[", "(/"]) {
            (SymbolKind::Repeat(alternatives, Count::OPTIONAL), &["]", "/)"][..])
        } else {
            (SymbolKind::Repeat(alternatives, Count::ANY), &["}", ":)"][..])
        };
        match self.peek() {
            Some(close) if close.is_any(closers) => {
                Ok(Symbol { kind, range: open.range.start..close.range.end })
            }
            _ => {
                let (text, closer) = (open.text, closers[0]);
                let message = format!(
                    "this `{text}` has no matching `{closer}`; add one, or write `\"{text}\"` for the literal"
                );
                Err(fault(open, message))
            }
        }
    }

    fn word(&mut self, word: &Token, depth: usize) -> Vec<Symbol> {
        let Context { style, spacing, doubts, .. } = self.context;
        let body = &self.rule.body;
        let mut symbols = if style.is_strict() {
            let name =
                word.name().filter(|name| style.is_standard() || spacing.names.get(name).is_some());
            let kind =
                name.map_or_else(|| SymbolKind::Literal(word.text.to_owned()), SymbolKind::Name);
            vec![Symbol { kind, range: word.range.clone() }]
        } else {
            spacing.read(word, self.problems)
        };
        let is_last = closes_alternative(body.get(self.at + 1));
        let is_alone = symbols.len() == 1 && is_last && opens_alternative(body[..self.at].last());
        let ends_start = is_last && !is_alone && depth == 0 && doubts.is_start(self.rule);
        if ends_start {
            let is_marker = |last: &mut Symbol| matches!(&last.kind, SymbolKind::Literal(text) if doubts.is_declared_empty(text));
            symbols.pop_if(is_marker);
        }
        for symbol in &symbols {
            let place = match ends_start && symbol.range.end == word.range.end {
                true => Place::EndOfStart,
                false if is_alone => Place::Alone,
                false => Place::Other,
            };
            doubts.literal(symbol, place, style, self.problems);
            if let SymbolKind::Name(name) = &symbol.kind {
                self.mentions.push(name.clone());
            }
        }
        symbols
    }
}

/// An alternative for each character of a class.
fn choice(class: &[char], range: &Range<usize>) -> Vec<Alternative> {
    let mut alternatives = Vec::new();
    for c in class {
        let symbol = Symbol { kind: SymbolKind::Literal(c.to_string()), range: range.clone() };
        alternatives.push(Alternative { symbols: vec![symbol], range: range.clone() });
    }
    alternatives
}
