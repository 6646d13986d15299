//! The lexer's automaton, as static data.

use core::ops::RangeInclusive;

use super::modes::{ModeData, ModeTables};

/// Gets the input from a token's start, and gives the token's length.
pub type Scanner = fn(&str) -> Option<usize>;

/// A deterministic automaton over classes of characters. Numbers are little-endian.
///
/// An *outcome* is a kind of token, [`Self::TRIVIA`], [`Self::NOTHING`], or for the scanner at
/// index `i`, `end + 1 + i`.
pub struct LexerTables {
    /// The kind of the end of input.
    pub end: u16,
    /// How many classes there are.
    pub classes: usize,
    /// The class of each ASCII character, in one byte.
    pub ascii: &'static [u8],
    /// The other characters, in runs: the first of the run in four bytes, and its class in two.
    pub ranges: &'static [u8],
    /// For each state, in two bytes each: its outcome, the outcome of the first pattern that it
    /// may lead to, and the next state for each class. Empty for `extern` tokens.
    pub rows: &'static [u8],
    /// Each scanner, with the outcome of its matches.
    pub scanners: &'static [(u16, Scanner)],
    /// Only for a grammar with `contextual`, `#[skip(none)]` or `indent`.
    pub modes: Option<&'static ModeTables>,
}

impl ModeData {
    /// It has no contextual terminal, and skips trivia.
    pub(crate) const ORDINARY: Self =
        Self { adjacent: LexerTables::START, spaced: LexerTables::START, refused: &[] };
}

impl LexerTables {
    /// The outcome of text to skip.
    pub const TRIVIA: u16 = u16::MAX - 1;
    /// The outcome of a state that ends no token.
    pub const NOTHING: u16 = u16::MAX;
    /// The state that leads to no token.
    pub(crate) const DEAD: usize = 0;
    pub(crate) const START: usize = 1;

    /// The kind of text that is no token.
    #[inline]
    pub(crate) fn bad(&self) -> u16 {
        self.end + 1
    }

    /// None, if the tokens are `extern`.
    pub(crate) fn states(&self) -> usize {
        self.rows.len() / 2 / (self.classes + 2)
    }

    #[inline]
    fn cell(&self, state: usize, column: usize) -> u16 {
        let at = (state * (self.classes + 2) + column) * 2;
        self.rows[at] as u16 | (self.rows[at + 1] as u16) << 8
    }

    #[inline]
    pub(crate) fn outcome(&self, state: usize) -> u16 {
        self.cell(state, 0)
    }

    pub(crate) fn goal(&self, state: usize) -> u16 {
        self.cell(state, 1)
    }

    #[inline]
    pub(crate) fn next(&self, state: usize, class: usize) -> usize {
        self.cell(state, class + 2) as usize
    }

    /// The scanner that finishes a match with this outcome, and the outcome then.
    #[inline]
    pub(crate) fn scanner(&self, outcome: u16) -> Option<(u16, Scanner)> {
        self.scanners.get(outcome.checked_sub(self.bad())? as usize).copied()
    }

    /// The class of the character at an offset, and the offset after it.
    #[inline]
    pub fn class_at(&self, input: &str, at: usize) -> (usize, usize) {
        match input.as_bytes()[at] {
            byte @ ..0x80 => (self.ascii[byte as usize] as usize, at + 1),
            _ => self.class_beyond_ascii(input, at),
        }
    }

    #[inline(never)]
    fn class_beyond_ascii(&self, input: &str, at: usize) -> (usize, usize) {
        let c = input[at..].chars().next().unwrap_or_default();
        let (mut low, mut high) = (0, self.ranges.len() / 6);
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.run(middle).0 <= c as u32 { low = middle } else { high = middle }
        }
        (self.run(low).1, at + c.len_utf8())
    }

    fn run(&self, index: usize) -> (u32, usize) {
        let run = &self.ranges[index * 6..index * 6 + 6];
        (
            u32::from_le_bytes([run[0], run[1], run[2], run[3]]),
            run[4] as usize | (run[5] as usize) << 8,
        )
    }

    /// All code points in order, in runs, each with its class. A run may include surrogates.
    pub(crate) fn runs(&self) -> impl Iterator<Item = (RangeInclusive<u32>, usize)> {
        let (ascii, others) = (self.ascii.len(), self.ranges.len() / 6);
        (0..ascii + others).map(move |i| match i.checked_sub(ascii) {
            None => (i as u32..=i as u32, self.ascii[i] as usize),
            Some(i) => {
                let last = if i + 1 < others { self.run(i + 1).0 - 1 } else { char::MAX as u32 };
                (self.run(i).0..=last, self.run(i).1)
            }
        })
    }
}
