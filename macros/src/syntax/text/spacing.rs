//! Decides whether the grammar is spaced, and reads each bare word accordingly.

use std::ops::Range;

use super::chars::{is_prime, means_empty};
use super::layout::{Draft, Sheet};
use super::letters::{Alphabet, Run, letters};
use super::names::Names;
use super::scan::{Gap, Kind, Token};
use super::split::{Class, Piece, Split, split, units};
use super::{Problem, Symbol, SymbolKind, problems};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spacing {
    /// Some alternative has a space between two symbols.
    Spaced,
    /// None has, and some word is plainly several symbols.
    Unspaced,
    /// Nothing shows either, as in `Bool -> true | false`.
    Unknown,
}

/// Spacing belongs to the whole grammar: one rule, such as `A -> ** | *`, seldom shows it.
pub struct Reader<'a> {
    pub names: &'a Names,
    spacing: Spacing,
    alphabet: Alphabet,
}

impl<'a> Reader<'a> {
    pub fn new(sheets: &[Sheet], names: &'a Names) -> Self {
        let drafts = || sheets.iter().flat_map(|sheet| &sheet.drafts);
        let mut reader = Self { names, spacing: Spacing::Spaced, alphabet: Alphabet::default() };
        if drafts().any(has_space) {
            return reader;
        }
        let splits: Vec<_> = drafts()
            .flat_map(|draft| &draft.body)
            .filter(|token| token.kind == Kind::Word && !means_empty(token.text))
            .filter(|word| names.get(word.text).is_none())
            .map(|word| split(word.text, names).pieces)
            .collect();
        for piece in splits.iter().flatten() {
            if piece.class == Class::Letters {
                reader.alphabet.note(piece.text);
            }
        }
        let is_unspaced =
            drafts().any(has_tight_arrow) || splits.iter().any(|pieces| reader.is_several(pieces));
        reader.spacing = if is_unspaced { Spacing::Unspaced } else { Spacing::Unknown };
        reader
    }

    /// The symbols in a bare word.
    pub fn read(&self, word: &Token) -> Result<Vec<Symbol>, Problem> {
        let name = self.names.get(word.text);
        if self.spacing == Spacing::Unspaced {
            return self.cut(word);
        }
        if self.spacing == Spacing::Unknown && name.is_none() {
            let pieces = split(word.text, self.names).pieces;
            if is_capitalised(&pieces) {
                return Err(problems::two_readings(word, &texts(&pieces), &[word.text]));
            }
        }
        Ok(vec![self.symbol(word, 0..word.text.len())])
    }

    /// A warning for a word that stays one literal, though it looks like something else.
    pub fn doubt(&self, word: &Token) -> Option<Problem> {
        if self.names.get(word.text).is_some() {
            return None;
        }
        if self.names.get(word.text.trim_end_matches(is_prime)).is_some() {
            return Some(problems::primed_literal(word));
        }
        if self.spacing != Spacing::Spaced {
            return None;
        }
        let pieces = split(word.text, self.names).pieces;
        let is_small = |piece: &Piece| {
            piece.class != Class::Letters
                || (units(piece.text).len() == 1 && !piece.text.starts_with(char::is_uppercase))
        };
        (pieces.iter().any(|piece| piece.class == Class::Name) && pieces.iter().all(is_small))
            .then(|| problems::unsplit_word(word, &texts(&pieces)))
    }

    fn cut(&self, word: &Token) -> Result<Vec<Symbol>, Problem> {
        let Split { pieces, rival } = split(word.text, self.names);
        let unclear = |one: &[&str], other: &[&str]| Err(problems::two_readings(word, one, other));
        if let Some(rival) = rival {
            return unclear(&texts(&pieces), &texts(&rival));
        }
        if cuts_capitals(&pieces) {
            return unclear(&texts(&pieces), &[word.text]);
        }
        let mut symbols = Vec::new();
        for Piece { class, text, range } in pieces {
            let run = match class {
                Class::Letters => self.judge(text),
                Class::Name | Class::Mark => Run::Word,
            };
            match run {
                Run::Word => symbols.push(self.symbol(word, range)),
                Run::Letters => symbols.extend(units(text).into_iter().map(|unit| {
                    self.symbol(word, range.start + unit.start..range.start + unit.end)
                })),
                Run::Unclear => return unclear(&letters(text), &[text]),
            }
        }
        Ok(symbols)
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

fn has_space(draft: &Draft) -> bool {
    draft.body.windows(2).any(|pair| {
        pair[1].gap != Gap::None
            && !matches!(pair[0].kind, Kind::Bar | Kind::Open)
            && !matches!(pair[1].kind, Kind::Bar | Kind::Close)
    })
}

fn has_tight_arrow(draft: &Draft) -> bool {
    draft.arrow.gap == Gap::None && draft.body.first().is_some_and(|t| t.gap == Gap::None)
}

/// `Stop` beside a rule `S`.
fn is_capitalised(pieces: &[Piece]) -> bool {
    matches!(pieces, [name, rest] if name.class == Class::Name
        && rest.class == Class::Letters
        && rest.text.chars().count() > 2
        && rest.text.chars().all(char::is_lowercase))
}

/// `EOF` beside a rule `E`: a name touches a capital that has no rule.
fn cuts_capitals(pieces: &[Piece]) -> bool {
    pieces.windows(2).any(|pair| {
        pair[0].class != pair[1].class
            && pair[0].text.ends_with(char::is_uppercase)
            && pair[1].text.starts_with(char::is_uppercase)
    })
}

fn texts<'a>(pieces: &[Piece<'a>]) -> Vec<&'a str> {
    pieces.iter().map(|piece| piece.text).collect()
}
