//! The steps from which the generated lexer is built.
//!
//! They are forced inline only where the optimiser will fold their constant arguments.

use super::LexerTables;
use super::table::{BLOCK, scanned_end};

/// The kind of a token, [`TRIVIA`] or [`ASK_TABLES`], and where it ends.
pub type Match = (usize, usize);

/// Text to skip.
pub const TRIVIA: usize = LexerTables::TRIVIA as usize;
/// The generated code leaves this place to the lexer that reads the tables.
pub const ASK_TABLES: usize = LexerTables::NOTHING as usize;

const ONES: u64 = u64::MAX / 255;
const HIGH: u64 = ONES * 0x80;

/// The byte at an offset, or at the end 0xff, which UTF-8 never has.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte(input: &str, at: usize) -> u8 {
    let bytes = input.as_bytes();
    if at < bytes.len() { bytes[at] } else { 0xff }
}

/// Whether these bytes stand at an offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sees(input: &str, at: usize, text: &[u8]) -> bool {
    input.as_bytes().get(at..at + text.len()) == Some(text)
}

/// The eight bytes at an offset, with the first as the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn word(input: &str, at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*input.as_bytes().get(at..at + 8)?.first_chunk()?))
}

/// The end of a run of characters from one set, found eight bytes at a time.
///
/// Counting up from 0, which is outside, each of the `edges` enters or leaves the set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run(input: &str, mut at: usize, edges: &[u8], takes_non_ascii: bool) -> usize {
    while let Some(word) = word(input, at) {
        let outside = outside(word, edges, takes_non_ascii);
        if outside != 0 {
            return at + outside.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    last_run(input, at, edges, takes_non_ascii)
}

#[cold]
#[inline(never)]
fn last_run(input: &str, mut at: usize, edges: &[u8], takes_non_ascii: bool) -> usize {
    while at < input.len() && outside(byte(input, at) as u64, edges, takes_non_ascii) & 0x80 == 0 {
        at += 1;
    }
    at
}

/// The high bit of each byte that is outside the set. A sum sets it if the byte is past an edge.
#[cfg_attr(not(debug_assertions), inline(always))]
fn outside(word: u64, edges: &[u8], takes_non_ascii: bool) -> u64 {
    let (low, mut inside, mut i) = (word & !HIGH, 0, 0);
    while i < edges.len() {
        inside ^= low + ONES * (0x80 - edges[i] as u64);
        i += 1;
    }
    !(if takes_non_ascii { inside | word } else { inside & !word }) & HIGH
}

/// The last complete match of a scan that got as far as `reached`. If much was read in vain, the
/// tables' lexer reads it again and remembers, lest the next token should do the same.
#[inline]
pub fn fall_back((kind, end): Match, reached: usize) -> Match {
    (if reached - end > BLOCK { ASK_TABLES } else { kind }, end)
}

/// Has a scanner finish the token that starts here.
pub fn scanner(tables: &LexerTables, index: usize, input: &str, start: usize) -> Match {
    let (kind, scanner) = tables.scanners[index];
    match scanned_end(input, start, scanner(&input[start..])) {
        Some(end) => (kind as usize, end),
        None => (tables.bad() as usize, start),
    }
}
