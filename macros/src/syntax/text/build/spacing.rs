//! Decides whether the grammar is spaced, and reads each bare word accordingly.

use std::ops::Range;

use super::letters::{Alphabet, Run, is_placeholder, letters};
use super::mixed::{Mixed, Reading};
use super::names::Names;
use super::split::{Class, Piece, Split, cuts_capitals, is_capitalised, split, units};
use crate::syntax::text::chars::{is_common_terminal, is_prime, may_mean_empty, means_empty};
use crate::syntax::text::model::{Problems, Symbol, SymbolKind};
use crate::syntax::text::quote::quote_symbol;
use crate::syntax::text::rules::{RawRule, RawText};
use crate::syntax::text::token::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spaces {
    /// Some alternative has a space between two symbols.
    Used,
    /// None has, and some word is plainly several symbols.
    LeftOut,
    /// Nothing shows either, as in `Bool -> true | false`.
    Unknown,
}

/// Spacing belongs to the whole grammar: one rule, such as `A -> ** | *`, seldom shows it.
pub struct Spacing<'a> {
    pub names: &'a Names,
    spaces: Spaces,
    alphabet: Alphabet,
    mixed: Mixed<'a>,
}

impl<'a> Spacing<'a> {
    pub fn new(texts: &[RawText<'a>], names: &'a Names) -> Self {
        let rules =
            || texts.iter().filter(|text| !text.style.is_strict()).flat_map(|text| &text.rules);
        let words = || {
            let tokens =
                rules().flat_map(|rule| &rule.body).filter(|token| token.kind == Kind::Word);
            tokens
                .map(|token| token.text)
                .filter(|word| !means_empty(word) && names.get(word).is_none())
        };
        let mixed = Mixed::new(names, words().collect());
        let mut spacing =
            Self { names, spaces: Spaces::Used, alphabet: Alphabet::default(), mixed };
        if rules().any(has_space) {
            return spacing;
        }
        let splits: Vec<_> = words().map(|word| split(word, names).pieces).collect();
        for piece in splits.iter().flatten() {
            if piece.class == Class::Letters {
                spacing.alphabet.note(piece.text);
            }
        }
        let is_unspaced =
            rules().any(has_tight_arrow) || splits.iter().any(|pieces| spacing.is_several(pieces));
        spacing.spaces = if is_unspaced { Spaces::LeftOut } else { Spaces::Unknown };
        spacing
    }

    /// The symbols in a bare word.
    pub fn read(&self, word: &Token, problems: &mut Problems) -> Vec<Symbol> {
        let text = word.text;
        let is_name = self.names.get(text).is_some();
        if !is_name && self.names.get(text.trim_end_matches(is_prime)).is_some() {
            let quoted = quote_symbol(text);
            let message = format!(
                "`{text}` has no rule, so it is a literal; give it a rule, or write `{quoted}`"
            );
            problems.warn(word.range.clone(), message);
        }
        let parts = match self.spaces {
            // `null` and `#` are doubted as a whole.
            _ if may_mean_empty(text)
                && !is_name
                && (self.spaces != Spaces::LeftOut || !text.contains(char::is_uppercase)) =>
            {
                Ok(None)
            }
            Spaces::LeftOut => self.cut(text).map(Some),
            _ if is_name => Ok(None),
            _ => self.spaced(word, problems),
        };
        match parts {
            Ok(Some(parts)) => {
                return parts.into_iter().map(|part| self.symbol(word, part)).collect();
            }
            Ok(None) => {}
            Err(message) => problems.error(word.range.clone(), message),
        }
        vec![self.symbol(word, 0..text.len())]
    }

    /// The parts of a word where others are parted by spaces, or `None` if it stays whole.
    fn spaced(
        &self,
        word: &Token,
        problems: &mut Problems,
    ) -> Result<Option<Vec<Range<usize>>>, String> {
        let text = word.text;
        let mut reading = self.mixed.read(text);
        if self.spaces == Spaces::Unknown {
            let pieces = split(text, self.names).pieces;
            if is_capitalised(&pieces) {
                return Err(two_readings(text, &texts(&pieces), &[text]));
            }
            // `S -> ab | ba`
            if text.len() > 1
                && text.is_ascii()
                && text.chars().all(is_placeholder)
                && !is_common_terminal(text)
            {
                reading = Reading::Unclear(units(text));
            }
        }
        match reading {
            Reading::Cut(parts) => return Ok(Some(parts)),
            Reading::Unclear(parts) => {
                problems.warn(word.range.clone(), self.unsplit(text, &parts))
            }
            Reading::Whole => {}
        }
        Ok(None)
    }

    fn unsplit(&self, word: &str, parts: &[Range<usize>]) -> String {
        // Bare, these could be read as operators or comments.
        let spell = |part: &Range<usize>| match &word[part.clone()] {
            part if part.contains(['*', '+', '?', '#', '%', ';', '"', '/', '.'])
                || part == "--" =>
            {
                quote_symbol(part)
            }
            part => part.to_owned(),
        };
        let spaced = parts.iter().map(spell).collect::<Vec<_>>().join(" ");
        let quoted = quote_symbol(word);
        let cause = if self.spaces == Spaces::Used {
            ", because this grammar has spaces between its symbols"
        } else {
            ""
        };
        format!(
            "`{word}` is one literal{cause}; write `{spaced}` for several symbols, or write `{quoted}`"
        )
    }

    fn cut(&self, word: &str) -> Result<Vec<Range<usize>>, String> {
        let Split { pieces, rival } = split(word, self.names);
        if let Some(rival) = rival {
            return Err(two_readings(word, &texts(&pieces), &texts(&rival)));
        }
        if cuts_capitals(&pieces) {
            return Err(two_readings(word, &texts(&pieces), &[word]));
        }
        let mut parts = Vec::new();
        for Piece { class, text, range } in pieces {
            let run = match class {
                Class::Letters => self.judge(text),
                Class::Name | Class::Mark => Run::Word,
            };
            match run {
                Run::Word => parts.push(range),
                Run::Letters => {
                    parts.extend(
                        units(text)
                            .iter()
                            .map(|unit| range.start + unit.start..range.start + unit.end),
                    );
                }
                Run::Unclear => return Err(two_readings(word, &letters(text), &[text])),
            }
        }
        Ok(parts)
    }

    fn judge(&self, run: &str) -> Run {
        let hides_name = || letters(run).iter().any(|l| self.names.get(l).is_some());
        match self.alphabet.judge(run) {
            Run::Word if hides_name() => Run::Unclear,
            verdict => verdict,
        }
    }

    /// Whether the pieces are surely several symbols, unlike those of `Stop`, `<=` or `end-if`.
    fn is_several(&self, pieces: &[Piece]) -> bool {
        if is_capitalised(pieces) {
            return matches!(self.alphabet.judge(pieces[1].text), Run::Letters);
        }
        let has = |class| pieces.iter().any(|piece| piece.class == class);
        let has_operator = pieces.iter().any(|piece| {
            piece.class == Class::Mark && !matches!(piece.text, "-" | "." | "#" | "@" | "$" | "\\")
        });
        pieces.len() > 1
            && !cuts_capitals(pieces)
            && (has(Class::Name) || (has(Class::Letters) && has_operator))
    }

    fn symbol(&self, word: &Token, part: Range<usize>) -> Symbol {
        let range = word.range.start + part.start..word.range.start + part.end;
        let text = &word.text[part];
        let kind = match self.names.get(text) {
            Some(name) => SymbolKind::Name(name.to_owned()),
            None => SymbolKind::Literal(text.to_owned()),
        };
        Symbol { kind, range }
    }
}

fn has_space(rule: &RawRule) -> bool {
    rule.body.windows(2).any(|pair| {
        !pair[1].touches()
            && !matches!(pair[0].kind, Kind::Bar | Kind::Open)
            && !matches!(pair[1].kind, Kind::Bar | Kind::Close)
    })
}

fn has_tight_arrow(rule: &RawRule) -> bool {
    rule.arrow.touches() && rule.body.first().is_some_and(Token::touches)
}

fn two_readings(word: &str, one: &[&str], other: &[&str]) -> String {
    let (one, other) = (one.join(" "), other.join(" "));
    format!(
        "`{word}` is ambiguous: it has two readings, with `{one}` or with `{other}`; put spaces \
         between the symbols of every rule, or quote the literals"
    )
}

fn texts<'a>(pieces: &[Piece<'a>]) -> Vec<&'a str> {
    pieces.iter().map(|piece| piece.text).collect()
}
