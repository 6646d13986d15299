//! Reads a word that may be several symbols, in a grammar that has spaces elsewhere.
//!
//! Beside `L -> id R` and `E -> T E'`:
//!
//! ```text
//! (E)   ,id   +TE'      cut: the parts are symbols of the grammar
//! :=    #if   Stop      whole
//! main()   Ee           either, so it stays whole, with a warning
//! ```

use std::collections::HashSet;
use std::ops::Range;

use super::letters::{is_placeholder, letters};
use super::names::Names;
use super::split::{Class, Piece, cuts_capitals, is_capitalised, split, units};
use crate::syntax::text::chars::{is_common_terminal, is_letter, is_prime, name_len, narrow};

/// Ranges are within the word.
pub enum Reading {
    Whole,
    Cut(Vec<Range<usize>>),
    Unclear(Vec<Range<usize>>),
}

pub struct Mixed<'a> {
    names: &'a Names,
    /// The words that stand between spaces somewhere.
    words: HashSet<&'a str>,
    /// Whether some terminals are in capitals, so that `LT` may be one more.
    has_capital_terminals: bool,
}

impl<'a> Mixed<'a> {
    pub fn new(names: &'a Names, words: HashSet<&'a str>) -> Self {
        let is_capital_terminal = |word: &&str| {
            word.len() > 1
                && word.chars().all(|c| c.is_ascii_uppercase())
                && split(word, names).pieces.iter().any(|piece| piece.class != Class::Name)
        };
        let has_capital_terminals = words.iter().any(is_capital_terminal);
        Self { names, words, has_capital_terminals }
    }

    /// `word` is no name.
    pub fn read(&self, word: &str) -> Reading {
        let runs = runs(word);
        if runs.len() == 1 {
            return self.run(word);
        }
        let mut parts = Vec::new();
        let mut has_name = false;
        let mut has_unclear_run = false;
        for run in runs {
            let text = &word[run.clone()];
            has_name |= self.names.get(text).is_some();
            match self.run(text) {
                Reading::Cut(inner) => {
                    parts.extend(
                        inner.iter().map(|part| run.start + part.start..run.start + part.end),
                    );
                    has_name = true;
                }
                reading => {
                    has_unclear_run |= matches!(reading, Reading::Unclear(_));
                    parts.push(run);
                }
            }
        }
        let (letters, marks): (Vec<_>, Vec<_>) = parts
            .iter()
            .map(|part| &word[part.clone()])
            .partition(|part| part.starts_with(is_letter));
        let is_used = |part: &&str| self.words.contains(part);
        let are_separators = marks.iter().all(|mark| mark.chars().all(is_separator));
        if letters.is_empty() {
            // `()` and `);`, but not `(*`.
            return if are_separators && marks.iter().all(is_used) {
                Reading::Cut(parts)
            } else {
                Reading::Whole
            };
        }
        let ends_in_postfix = word.ends_with(['*', '+', '?']) && !word.ends_with("++");
        // Such marks are parts of words like `#if`, `\n` and `$x`.
        let has_sigil =
            word.contains(['#', '@', '$', '\\', '%', '"', '`']) || word.starts_with(is_prime);
        let has_letter_name =
            letters.iter().any(|run| units(run).len() == 1 && self.names.get(run).is_some());
        let is_cut = if has_name {
            !has_sigil || has_letter_name
        } else if has_sigil || word.starts_with(char::is_numeric) && word.contains('.') {
            return Reading::Whole;
        } else {
            let is_short = |run: &&str| units(run).len() == 1 || is_common_terminal(run);
            let is_listed = marks.iter().all(|mark| matches!(*mark, "," | ";"));
            // `print(x)` and `read(`, but `main()` and `int[]` may be keywords.
            let is_enclosed =
                word.contains(['(', '[', '{']) && !word.contains("()") && !word.contains("[]");
            letters.iter().all(is_used)
                || (are_separators && (is_listed || is_enclosed || letters.iter().all(is_short)))
        };
        let has_inner_operator = letters.len() > 1 && word.contains(['+', '*', '=', '<', '>']);
        if is_cut && !ends_in_postfix && !has_unclear_run {
            Reading::Cut(parts)
        } else if has_name
            || is_cut
            || has_inner_operator
            || word.contains(is_separator)
            || word.ends_with('.')
            || (ends_in_postfix && word.len() == 2)
        {
            Reading::Unclear(parts)
        } else {
            Reading::Whole
        }
    }

    /// Reads letters with no punctuation among them but hyphens.
    fn run(&self, run: &str) -> Reading {
        if !run.starts_with(is_letter) || self.names.get(run).is_some() || units(run).len() == 1 {
            return Reading::Whole;
        }
        let split = split(run, self.names);
        let pieces = &split.pieces;
        if !pieces.iter().any(|piece| piece.class == Class::Name) {
            // `ab` beside `a S b`.
            let is_letters = !is_common_terminal(run)
                && letters(run).iter().all(|letter| self.words.contains(letter));
            return if is_letters { Reading::Unclear(units(run)) } else { Reading::Whole };
        }
        let mut parts = Vec::new();
        let mut is_sure = split.rival.is_none();
        let mut is_small = true;
        for Piece { class, text, range } in pieces {
            let is_terminal =
                |letter: &&str| self.words.contains(letter) || letter.starts_with(is_placeholder);
            let is_word = self.words.contains(text) || is_common_terminal(text);
            if *class == Class::Letters && !is_word {
                let are_terminals = letters(text).iter().all(is_terminal);
                is_sure &= are_terminals;
                is_small &= are_terminals
                    || (units(text).len() == 1 && !text.starts_with(char::is_uppercase));
                parts.extend(
                    units(text).iter().map(|unit| range.start + unit.start..range.start + unit.end),
                );
            } else {
                is_sure &= *class != Class::Name || is_textbook_name(text);
                parts.push(range.clone());
            }
        }
        let is_capitals = run.chars().all(|c| c.is_ascii_uppercase());
        // `E1` may be a rule that is missing, or a numbered use of `E`.
        let may_be_word = is_common_terminal(&run.to_lowercase())
            || is_capitalised(pieces)
            || cuts_capitals(pieces)
            || (run.ends_with(char::is_numeric)
                && pieces.len() == 2
                && !self.words.contains(pieces[1].text))
            || (is_capitals && (run.len() > 2 || self.has_capital_terminals));
        if is_sure && !may_be_word {
            Reading::Cut(parts)
        } else if is_small
            && (is_sure
                || !pieces
                    .iter()
                    .any(|piece| piece.class == Class::Letters && units(piece.text).len() > 1))
        {
            Reading::Unclear(parts)
        } else {
            Reading::Whole
        }
    }
}

/// One capital, with any primes or an index.
fn is_textbook_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().filter(|c| c.is_alphabetic() && !is_prime(*c)).count() == 1
}

fn is_separator(c: char) -> bool {
    "()[]{},;".contains(narrow(c))
}

/// Cuts a word into names, single brackets and commas, and operators.
fn runs(word: &str) -> Vec<Range<usize>> {
    let mut runs = Vec::new();
    let mut at = 0;
    while let Some(c) = word[at..].chars().next() {
        let rest = &word[at..];
        let len = match name_len(rest) {
            0 if is_separator(c) => c.len_utf8(),
            0 => rest.find(|c| is_letter(c) || is_separator(c)).unwrap_or(rest.len()),
            len => len,
        };
        runs.push(at..at + len);
        at += len;
    }
    runs
}
