//! Finds the literals that a word may be a misspelling of.

use alloc::vec::Vec;

use crate::tables::Tables;

/// Longer words are compared with nothing, so a comparison takes constant time.
const MAX_LENGTH: usize = 32;

/// How alike a word and a literal are. The more alike sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// They differ in case, and by so many characters added, dropped, changed or swapped.
    Typo(usize),
    /// One is short for the other, as `func` is for `function`.
    Abbreviation,
}

pub(super) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_word_character)
}

/// The grammar's literals, in lower case.
pub(super) struct Dictionary(Vec<(u16, Vec<char>)>);

impl Dictionary {
    pub(super) fn new(tables: &Tables) -> Self {
        let mut literals = Vec::new();
        for (kind, terminal) in tables.terminals.iter().enumerate() {
            if let Some(letters) = terminal.literal.and_then(lower_case) {
                literals.push((kind as u16, letters));
            }
        }
        Self(literals)
    }

    /// The kinds of the literals that are like the text.
    pub(super) fn suggestions(&self, text: &str) -> Vec<(u16, Likeness)> {
        let Some(word) = lower_case(text) else { return Vec::new() };
        let compare = |(kind, literal): &(u16, Vec<char>)| Some((*kind, likeness(&word, literal)?));
        self.0.iter().filter_map(compare).collect()
    }
}

fn lower_case(text: &str) -> Option<Vec<char>> {
    let letters: Vec<char> =
        text.chars().flat_map(char::to_lowercase).take(MAX_LENGTH + 1).collect();
    (1..=MAX_LENGTH).contains(&letters.len()).then_some(letters)
}

fn likeness(word: &[char], literal: &[char]) -> Option<Likeness> {
    let (short, long) = if word.len() < literal.len() { (word, literal) } else { (literal, word) };
    let allowed = (long.len() / 3).max(1);
    if long.len() - short.len() <= allowed {
        let distance = distance(word, literal);
        if distance <= allowed && distance < long.len() {
            // One letter is like too many keywords to count for much.
            let is_faint = word.len() == 1 && distance > 0;
            return Some(if is_faint { Likeness::Abbreviation } else { Likeness::Typo(distance) });
        }
    }
    let mut letters = long.iter();
    let is_abbreviation = short.len() > 1
        && short.len() * 4 >= long.len()
        && short[0] == long[0]
        && short.iter().all(|letter| letters.any(|other| other == letter));
    is_abbreviation.then_some(Likeness::Abbreviation)
}

/// Levenshtein's distance, but to swap two neighbours costs 1 (optimal string alignment).
fn distance(a: &[char], b: &[char]) -> usize {
    // `costs[i][j]` is the distance from `a[..i]` to `b[..j]`.
    let mut costs = [[0u8; MAX_LENGTH + 1]; MAX_LENGTH + 1];
    for i in 0..=a.len() {
        for j in 0..=b.len() {
            if i == 0 || j == 0 {
                costs[i][j] = (i + j) as u8;
                continue;
            }
            let changed = costs[i - 1][j - 1] + u8::from(a[i - 1] != b[j - 1]);
            let mut cost = changed.min(costs[i - 1][j] + 1).min(costs[i][j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost = cost.min(costs[i - 2][j - 2] + 1);
            }
            costs[i][j] = cost;
        }
    }
    costs[a.len()][b.len()].into()
}
