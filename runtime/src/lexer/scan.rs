//! The steps from which the generated lexer is built.
//!
//! They are forced inline only where the optimiser will fold their constant arguments.

use super::LexerTables;
use super::table::{BLOCK, scanned_end};

/// What a scan has found. It is no enum, so that a driver can index its table by the kind at once.
#[derive(Clone, Copy)]
pub struct Match {
    /// That of a token, or else the lexer's `bad` kind, [`TRIVIA`] or [`ASK_TABLES`].
    pub kind: usize,
    /// The offset after the match. No token is empty, so a scan gives 0 if nothing matches.
    pub end: usize,
}

/// Text to skip.
pub const TRIVIA: usize = LexerTables::TRIVIA as usize;
/// The generated code leaves this place to the lexer that reads the tables.
pub const ASK_TABLES: usize = LexerTables::NOTHING as usize;

const ONES: u64 = u64::MAX / 255;
const HIGH: u64 = ONES * 0x80;

/// Stands for the end of input. UTF-8 never has it.
const END_BYTE: u8 = 0xff;

/// The byte at an offset, or at the end `END_BYTE`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte(input: &str, at: usize) -> u8 {
    let bytes = input.as_bytes();
    if at < bytes.len() { bytes[at] } else { end_byte() }
}

#[cold]
#[inline(always)]
fn end_byte() -> u8 {
    END_BYTE
}

/// Whether these bytes stand at an offset.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn sees(input: &str, at: usize, text: &[u8]) -> bool {
    input.as_bytes().get(at..at + text.len()) == Some(text)
}

/// The eight bytes at an offset, with the first as the lowest.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn word(input: &str, at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*input.as_bytes().get(at..at + 8)?.first_chunk()?))
}

/// The end of a run of ASCII characters from one set.
///
/// Counting up from 0, which is outside, each of the `edges` enters or leaves the set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of(input: &str, mut at: usize, edges: &[u8]) -> usize {
    // Most numbers and names end in their first word, and so pay nothing to set up a loop.
    if let Some(word) = word(input, at) {
        let ends = outside(word, edges);
        if ends != 0 {
            return at + ends.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    run(input, at, |word| outside(word, edges))
}

/// The high bit of the first byte that is not in the set, and maybe of some after it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn outside(word: u64, edges: &[u8]) -> u64 {
    // A sum sets a byte's high bit if it is past an edge. The first is turned round.
    let (mut outside, mut i) = ((ONES * (0x7f + edges[0] as u64)).wrapping_sub(word), 1);
    while i < edges.len() {
        outside ^= word.wrapping_add(ONES * (0x80 - edges[i] as u64));
        i += 1;
    }
    (outside | word) & HIGH
}

/// The end of a run of any characters but some of ASCII.
///
/// Each pair of bytes in `stops` is a key and a count: `byte ^ key < count` ends the run.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until(input: &str, at: usize, stops: &[u8]) -> usize {
    run(input, at, |word| {
        let (mut below, mut i) = (0, 0);
        while i < stops.len() {
            below |= (word ^ (ONES * stops[i] as u64)).wrapping_sub(ONES * stops[i + 1] as u64);
            i += 2;
        }
        below & !word & HIGH
    })
}

/// The end of a run of spaces.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn spaces(input: &str, at: usize) -> usize {
    run(input, at, |word| word ^ (ONES * b' ' as u64))
}

/// Reads eight bytes at a time. The first that `ends` does not clear ends the run, so whatever
/// that one carries into the others does no harm.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run(input: &str, mut at: usize, ends: impl Fn(u64) -> u64) -> usize {
    while let Some(word) = word(input, at) {
        let ends = ends(word);
        if ends != 0 {
            return at + ends.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    (at + ends(last_word(input, at)).trailing_zeros() as usize / 8).min(input.len())
}

/// The bytes from an offset, of which there are fewer than eight, and then zeros.
#[cold]
#[inline(never)]
fn last_word(input: &str, at: usize) -> u64 {
    input.as_bytes()[at..].iter().rfold(0, |word, &byte| word << 8 | byte as u64)
}

/// The last complete match of a scan that got as far as `reached`. If much was read in vain, the
/// tables' lexer reads it again and remembers, lest the next token should do the same.
#[inline]
pub fn fall_back(Match { kind, end }: Match, reached: usize) -> Match {
    Match { kind: if reached - end > BLOCK { ASK_TABLES } else { kind }, end }
}

/// Has a scanner finish the token that starts here.
pub fn scanner(tables: &LexerTables, index: usize, input: &str, start: usize) -> Match {
    let (kind, scanner) = tables.scanners[index];
    match scanned_end(input, start, scanner(&input[start..])) {
        Some(end) => Match { kind: kind as usize, end },
        None => Match { kind: tables.bad() as usize, end: start },
    }
}
