//! Whether a run of letters in unspaced text is one terminal, as `id`, or several, as `abc`.

use std::collections::HashSet;

use super::split::units;

/// Short words that grammars use as terminals, and that might pass for strings of letters.
const WORDS: [&str; 32] = [
    "add", "and", "as", "by", "call", "case", "char", "dec", "def", "div", "do", "else", "end",
    "eq", "fi", "for", "id", "if", "in", "int", "let", "mod", "nil", "not", "num", "od", "of",
    "op", "or", "then", "to", "var",
];

pub enum Run {
    Word,
    Letters,
    Unclear,
}

/// The letters that the grammar uses as terminals on their own.
#[derive(Default)]
pub struct Alphabet(HashSet<String>);

impl Alphabet {
    pub fn note(&mut self, run: &str) {
        if units(run).len() == 1 {
            self.0.insert(run.to_owned());
        }
    }

    pub fn judge(&self, run: &str) -> Run {
        let letters = letters(run);
        let mut others: Vec<_> = letters.iter().filter(|l| !self.0.contains(**l)).collect();
        if others.is_empty() {
            return Run::Letters;
        }
        if WORDS.contains(&run) {
            return Run::Word;
        }
        let shares_letters = others.len() < letters.len();
        others.retain(|letter| !letter.starts_with(is_placeholder));
        match others.len() {
            0 => Run::Letters,
            1 if shares_letters => Run::Unclear,
            _ => Run::Word,
        }
    }
}

pub fn letters(run: &str) -> Vec<&str> {
    units(run).into_iter().map(|unit| &run[unit]).collect()
}

/// The letters that textbooks keep for single terminals.
fn is_placeholder(c: char) -> bool {
    matches!(c, 'a'..='d' | 'x'..='z' | '0' | '1' | 'α'..='ω')
}
