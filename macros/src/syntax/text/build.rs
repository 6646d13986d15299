//! Makes alternatives and groups out of a rule's words.

use std::ops::Range;

use super::chars::means_empty;
use super::layout::Sheet;
use super::scan::{Gap, Kind, Token};
use super::spacing::Reader;
use super::words::stands_alone;
use super::{Alternative, Parsed, Problem, Rule, Symbol, SymbolKind, problems};

/// Later stages walk groups recursively.
pub const MAX_NESTING: usize = 64;

pub fn rules(sheet: Sheet, reader: &Reader) -> Parsed {
    let mut parsed = Parsed { rules: Vec::new(), errors: sheet.errors, warnings: sheet.warnings };
    for draft in sheet.drafts {
        let mut builder = Builder { reader, body: &draft.body, at: 0, parsed: &mut parsed };
        // A faulty rule is kept, so that its uses draw no further errors.
        let alternatives = builder.rule(&draft.arrow).unwrap_or_else(|error| {
            parsed.errors.push(error);
            let range = draft.arrow.range.clone();
            vec![Alternative { symbols: Vec::new(), range }]
        });
        parsed.rules.push(Rule { name: draft.name, name_range: draft.head.range, alternatives });
    }
    parsed.errors.sort_by_key(|problem| problem.range.start);
    parsed.warnings.sort_by_key(|problem| problem.range.start);
    parsed
}

struct Builder<'a> {
    reader: &'a Reader<'a>,
    body: &'a [Token<'a>],
    at: usize,
    parsed: &'a mut Parsed,
}

impl Builder<'_> {
    fn rule(&mut self, arrow: &Token) -> Result<Vec<Alternative>, Problem> {
        let alternatives = self.alternatives(arrow, 0)?;
        match self.body.get(self.at) {
            Some(close) => Err(problems::unopened_bracket(close)),
            None => Ok(alternatives),
        }
    }

    /// Reads up to a closing bracket or the end of the rule.
    fn alternatives(&mut self, opener: &Token, depth: usize) -> Result<Vec<Alternative>, Problem> {
        let body = self.body;
        // A bar under the arrow only lines the first alternative up with the others.
        let is_ornament = |first: &Token| first.kind == Kind::Bar && first.starts_line();
        if self.at == 0 && body.first().is_some_and(is_ornament) {
            self.at += 1;
        }
        let mut alternatives = vec![self.alternative(&opener.range, depth)?];
        while let Some(bar) = body.get(self.at).filter(|token| token.kind == Kind::Bar) {
            self.at += 1;
            alternatives.push(self.alternative(&bar.range, depth)?);
        }
        Ok(alternatives)
    }

    /// An alternative with no text takes the range of the arrow, bar or bracket before it.
    fn alternative(&mut self, before: &Range<usize>, depth: usize) -> Result<Alternative, Problem> {
        let body = self.body;
        let start = self.at;
        let mut symbols = Vec::new();
        while let Some(token) = body.get(self.at) {
            let range = token.range.clone();
            match &token.kind {
                Kind::Bar | Kind::Close => break,
                Kind::Open => symbols.push(self.group(token, depth + 1)?),
                Kind::Quoted(text) if text.is_empty() => {}
                Kind::Quoted(text) => {
                    let kind = SymbolKind::Literal(text.clone());
                    symbols.push(Symbol { kind, range });
                }
                Kind::Angle(name) => {
                    let kind = SymbolKind::Name(name.clone());
                    symbols.push(Symbol { kind, range });
                }
                Kind::Word | Kind::Mark | Kind::Arrow => symbols.extend(self.word(token)),
            }
            self.at += 1;
        }
        let range = match &body[start..self.at] {
            [] => before.clone(),
            [only] => only.range.clone(),
            [first, .., last] => first.range.start..last.range.end,
        };
        Ok(Alternative { symbols, range })
    }

    /// Reads from an opening bracket, and stops on its closing one.
    fn group(&mut self, open: &Token, depth: usize) -> Result<Symbol, Problem> {
        if depth > MAX_NESTING {
            return Err(problems::too_deep(open));
        }
        self.at += 1;
        let alternatives = self.alternatives(open, depth)?;
        let (kind, closer) = match open.text {
            "(" => (SymbolKind::Group(alternatives), ")"),
            "[" => (SymbolKind::Optional(alternatives), "]"),
            _ => (SymbolKind::Repeat(alternatives), "}"),
        };
        match self.body.get(self.at) {
            Some(close) if close.text == closer => {
                let range = open.range.start..close.range.end;
                Ok(Symbol { kind, range })
            }
            _ => Err(problems::unclosed_bracket(open, closer)),
        }
    }

    fn word(&mut self, word: &Token) -> Vec<Symbol> {
        if self.reader.names.get(word.text).is_none() {
            if means_empty(word.text) && stands_alone(self.body, self.at) {
                return Vec::new();
            }
            self.parsed.warnings.extend(self.doubt(word));
        }
        self.reader.read(word).unwrap_or_else(|error| {
            self.parsed.errors.push(error);
            let kind = SymbolKind::Literal(word.text.to_owned());
            let range = word.range.clone();
            vec![Symbol { kind, range }]
        })
    }

    /// A warning for a literal that other notations would take for something else.
    fn doubt(&self, word: &Token) -> Option<Problem> {
        let is_alone = stands_alone(self.body, self.at);
        let is_inner = self.at > 0 && self.at + 1 < self.body.len();
        let touches_group = word.gap == Gap::None
            && self.body[..self.at].last().is_some_and(|t| t.kind == Kind::Close);
        match word.text {
            "e" if is_alone => Some(problems::lone_e(word)),
            "ε" | "ϵ" | "ɛ" => Some(problems::inner_epsilon(word)),
            "..." | "…" if is_alone && is_inner => Some(problems::ellipsis(word)),
            "*" | "+" | "?" if touches_group => Some(problems::postfix_operator(word)),
            _ => self.reader.doubt(word),
        }
    }
}
