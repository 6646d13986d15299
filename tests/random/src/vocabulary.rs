//! Gives the letters of a random grammar terminals that overlap, and makes some of its rules tight.

use crate::Random;
use crate::sample::LETTERS;

/// The terminal for each letter, in the order that breaks ties: its spelling, and any pattern.
pub const TERMINALS: [(&str, Option<&str>); LETTERS.len()] = [
    (r#"">""#, None),
    (r#"">>""#, None),
    (r#""/""#, None),
    (r#""if""#, None),
    (r#"">=""#, None),
    (r#""=""#, None),
    (r#""-""#, None),
    ("NAME", Some("[a-z]+")),
    ("HEX", Some("[0-9a-f]+")),
    ("NUM", Some("-?[0-9]+")),
    ("REGEX", Some("/[a-z >]+/")),
    ("TEXT", Some("[^>=]+")),
];

pub const TRIVIA: [&str; 2] = [" +", "//+"];

pub struct Vocabulary {
    /// For each letter.
    pub is_contextual: Vec<bool>,
    /// For each rule.
    pub is_tight: Vec<bool>,
}

impl Vocabulary {
    pub fn new(seed: u64, rules: usize) -> Self {
        let mut random = Random(!seed);
        let is_contextual =
            TERMINALS.map(|(name, _)| name == "TEXT" || random.below(2) == 0).into();
        Self { is_contextual, is_tight: (0..rules).map(|_| random.below(3) == 0).collect() }
    }
}
