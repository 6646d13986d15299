//! Whether a run of letters in unspaced text is one terminal, as `id`, or several, as `abc`.

use std::collections::HashSet;

use super::split::units;
use crate::syntax::text::chars::is_common_terminal;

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
        if is_common_terminal(run) {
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
pub fn is_placeholder(c: char) -> bool {
    matches!(c, 'a'..='d' | 'x'..='z' | '0' | '1' | 'α'..='ω')
}
