//! The lexer that interprets the tables. It takes linear time on every input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{BYTE_ORDER_MARK, Fault, Lexeme, LexerTables, Tokens};

const DEAD: usize = LexerTables::DEAD;
const START: usize = LexerTables::START;
const NOTHING: u16 = LexerTables::NOTHING;
const TRIVIA: u16 = LexerTables::TRIVIA;

/// Failures are remembered once in this many bytes.
pub(super) const BLOCK: usize = 64;

/// A scanner that fails may have read all the input. After so many failures, the rest is bad.
const MAX_SCANNER_FAILURES: usize = 32;

/// Finds the longest match, again and again.
pub struct Lexer<'input> {
    tables: &'static LexerTables,
    input: &'input str,
    at: usize,
    /// For each block, the states in which a scan has entered it and found no more matches
    /// (Reps, "Maximal-munch tokenization in linear time").
    hopeless: Vec<Vec<usize>>,
    scanner_failures: usize,
}

impl<'input> Lexer<'input> {
    /// Starts at the beginning.
    pub fn new(tables: &'static LexerTables, input: &'input str) -> Self {
        Self { tables, input, at: 0, hopeless: Vec::new(), scanner_failures: 0 }
    }

    /// Whether it remembers failed scans that reach as far as this offset.
    #[inline]
    pub(super) fn remembers(&self, at: usize) -> bool {
        at / BLOCK < self.hopeless.len()
    }

    /// Where the first piece of trivia ends, in a gap between tokens that is not empty.
    pub(crate) fn trivia_end(&mut self, gap: Range<usize>) -> usize {
        if self.tables.rows.is_empty() { gap.end } else { self.piece(gap.start).1.min(gap.end) }
    }

    /// The kind and end of the token, trivia or bad text at an offset.
    pub(super) fn piece(&mut self, start: usize) -> (u16, usize) {
        if start == 0 && self.input.starts_with(BYTE_ORDER_MARK) {
            return (TRIVIA, BYTE_ORDER_MARK.len());
        }
        let (outcome, mut end) = self.longest(start);
        if outcome == NOTHING {
            loop {
                end = self.bad_end(end);
                if end == self.input.len() || self.longest(end).0 != NOTHING {
                    return (self.tables.bad(), end);
                }
            }
        }
        let Some((outcome, scanner)) = self.tables.scanner(outcome) else { return (outcome, end) };
        let length = scanner(&self.input[start..]);
        if let Some(end) = scanned_end(self.input, start, length) {
            return (outcome, end);
        }
        self.scanner_failures += 1;
        // The words of a comment that is never closed would each be an error.
        let is_open_comment = outcome == TRIVIA && length.is_none();
        let gives_up = is_open_comment || self.scanner_failures > MAX_SCANNER_FAILURES;
        (self.tables.bad(), if gives_up { self.input.len() } else { end })
    }

    /// The outcome and end of the longest match.
    fn longest(&mut self, start: usize) -> (u16, usize) {
        let (tables, input) = (self.tables, self.input);
        let (mut state, mut at) = (START, start);
        let (mut outcome, mut end, mut end_state) = (NOTHING, start, START);
        while at < input.len() {
            let (class, next) = tables.class_at(input, at);
            state = tables.next(state, class);
            if state == DEAD {
                break;
            }
            let enters_block = next / BLOCK != at / BLOCK;
            at = next;
            if tables.outcome(state) != NOTHING {
                (outcome, end, end_state) = (tables.outcome(state), at, state);
            } else if enters_block && self.is_hopeless(at, state) {
                break;
            }
        }
        if at - end > BLOCK {
            self.remember(end_state, end..at);
        }
        (outcome, end)
    }

    fn is_hopeless(&self, at: usize, state: usize) -> bool {
        self.hopeless.get(at / BLOCK).is_some_and(|states| states.contains(&state))
    }

    /// Walks again over text that gave no match.
    #[cold]
    fn remember(&mut self, mut state: usize, Range { start: mut at, end }: Range<usize>) {
        while self.hopeless.len() <= end / BLOCK {
            self.hopeless.push(Vec::new());
        }
        while at < end {
            let (class, next) = self.tables.class_at(self.input, at);
            state = self.tables.next(state, class);
            if next / BLOCK != at / BLOCK && !self.is_hopeless(next, state) {
                self.hopeless[next / BLOCK].push(state);
            }
            at = next;
        }
    }

    /// Follows the text until it is stuck or has a match.
    fn walk(&self, state: usize, at: usize) -> Walk {
        let mut walk = Walk { state, at, body: DEAD };
        let space = self.tables.class_at(" ", 0).0;
        while walk.at < self.input.len() && self.tables.outcome(walk.state) == NOTHING {
            let spaced = self.tables.next(walk.state, space);
            let is_inside = spaced != DEAD && self.tables.outcome(spaced) == NOTHING;
            if is_inside && self.tables.next(spaced, space) == spaced {
                walk.body = spaced;
            }
            let (class, next) = self.tables.class_at(self.input, walk.at);
            match self.tables.next(walk.state, class) {
                DEAD => break,
                state => (walk.state, walk.at) = (state, next),
            }
        }
        walk
    }

    /// Where the text ends that starts here and matches nothing. A string with a bad character
    /// in it goes on to its closing quote, lest that quote should open another.
    #[cold]
    fn bad_end(&self, start: usize) -> usize {
        let after = |at| self.tables.class_at(self.input, at).1;
        let mut walk = self.walk(START, start);
        while walk.body != DEAD
            && self.tables.outcome(walk.state) == NOTHING
            && !matches!(self.input.as_bytes().get(walk.at), None | Some(b'\n' | b'\r'))
        {
            walk = self.walk(walk.body, after(walk.at));
        }
        if walk.at == start { after(start) } else { walk.at }
    }
}

struct Walk {
    state: usize,
    at: usize,
    /// The last state that any number of spaces would have led to, as in a string or comment.
    body: usize,
}

/// The end of a token to which a scanner gave this length, if a token can have it.
#[inline]
pub(super) fn scanned_end(input: &str, start: usize, length: Option<usize>) -> Option<usize> {
    let end = start.checked_add(length?)?;
    (end > start && input.is_char_boundary(end)).then_some(end)
}

impl Tokens for Lexer<'_> {
    fn next(&mut self) -> Lexeme {
        while self.at < self.input.len() {
            let (start, (kind, end)) = (self.at, self.piece(self.at));
            self.at = end;
            if kind != TRIVIA {
                return Lexeme { kind, start, end };
            }
        }
        Lexeme { kind: self.tables.end, start: self.at, end: self.at }
    }

    fn fault(&mut self, bad: Lexeme) -> Fault {
        let tables = self.tables;
        let kind = |outcome| (outcome != TRIVIA).then_some(outcome);
        if let Some((outcome, scanner)) = tables.scanner(self.longest(bad.start).0) {
            return Fault::Scanner {
                kind: kind(outcome),
                length: scanner(&self.input[bad.start..]),
            };
        }
        let Walk { state, at, .. } = self.walk(START, bad.start);
        match tables.goal(state) {
            NOTHING => Fault::Stray,
            goal => Fault::Unfinished { kind: kind(goal), at },
        }
    }
}
