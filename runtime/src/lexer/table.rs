//! The lexer that interprets the tables. It takes linear time on every input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{BYTE_ORDER_MARK, Fault, Lexeme, LexerTables, Overrun, Tokens};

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
    pub(super) tables: &'static LexerTables,
    pub(super) input: &'input str,
    at: usize,
    /// For each block, in order, the states in which a scan has entered it and found no more matches
    /// (Reps, "Maximal-munch tokenization in linear time").
    hopeless: Vec<Vec<usize>>,
    scanner_failures: usize,
    /// The last live state of the last scan, and how far it came.
    stuck: Walk,
    /// Each reaches further than the one before.
    overruns: Vec<Overrun>,
}

impl<'input> Lexer<'input> {
    /// Starts at the beginning.
    pub fn new(tables: &'static LexerTables, input: &'input str) -> Self {
        let stuck = Walk { state: DEAD, at: 0, body: DEAD };
        Self {
            tables,
            input,
            at: 0,
            hopeless: Vec::new(),
            scanner_failures: 0,
            stuck,
            overruns: Vec::new(),
        }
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
        self.piece_from(START, start)
    }

    /// The same for the automaton with this first state, to which a byte-order mark is text.
    pub(super) fn piece_from(&mut self, first: usize, start: usize) -> (u16, usize) {
        let (outcome, mut end) = self.longest(first, start);
        if outcome == NOTHING {
            loop {
                end = self.bad_end(first, end);
                if end == self.input.len() || self.longest(first, end).0 != NOTHING {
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
    fn longest(&mut self, first: usize, start: usize) -> (u16, usize) {
        let (tables, input) = (self.tables, self.input);
        let (mut state, mut at) = (first, start);
        let (mut outcome, mut end, mut end_state) = (NOTHING, start, first);
        while at < input.len() {
            let (class, next) = tables.class_at(input, at);
            state = match tables.next(state, class) {
                DEAD => break,
                state => state,
            };
            let enters_block = next / BLOCK != at / BLOCK;
            at = next;
            if tables.outcome(state) != NOTHING {
                (outcome, end, end_state) = (tables.outcome(state), at, state);
            } else if enters_block && self.is_hopeless(at, state) {
                state = DEAD;
                break;
            }
        }
        self.stuck = Walk { state, at, body: DEAD };
        if at - end > BLOCK {
            self.remember(end_state, end..at);
        }
        (outcome, end)
    }

    fn is_hopeless(&self, at: usize, state: usize) -> bool {
        self.hopeless.get(at / BLOCK).is_some_and(|states| states.binary_search(&state).is_ok())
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
            if next / BLOCK != at / BLOCK {
                let states = &mut self.hopeless[next / BLOCK];
                if let Err(place) = states.binary_search(&state) {
                    states.insert(place, state);
                }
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
    fn bad_end(&self, first: usize, start: usize) -> usize {
        let after = |at| self.tables.class_at(self.input, at).1;
        let mut walk = self.walk(first, start);
        while walk.body != DEAD
            && self.tables.outcome(walk.state) == NOTHING
            && !matches!(self.input.as_bytes().get(walk.at), None | Some(b'\n' | b'\r'))
        {
            walk = self.walk(walk.body, after(walk.at));
        }
        if walk.at == start { after(start) } else { walk.at }
    }

    /// Notes the token that was just found, if a pattern read on past its end in vain.
    #[inline]
    pub(super) fn note_overrun(&mut self, short: Lexeme) {
        let Walk { state, at, .. } = self.stuck;
        if at <= short.end {
            return;
        }
        let goal = self.tables.goal(state);
        if short.kind < self.tables.end
            && self.tables.outcome(state) == NOTHING
            && self.overruns.last().is_none_or(|last| last.at < at)
            && goal != NOTHING
        {
            self.overruns.push(Overrun { short, long: (goal != TRIVIA).then_some(goal), at });
        }
    }

    /// Forgets the overruns of the tokens from this offset on, which are to be read again.
    pub(crate) fn forget_overruns(&mut self, from: usize) {
        self.overruns.truncate(self.overruns.partition_point(|it| it.short.start < from));
    }

    /// Why text is bad for the automaton with this first state.
    pub(crate) fn fault_from(&mut self, first: usize, start: usize) -> Fault {
        let tables = self.tables;
        let kind = |outcome| (outcome != TRIVIA).then_some(outcome);
        if let Some((outcome, scanner)) = tables.scanner(self.longest(first, start).0) {
            return Fault::Scanner { kind: kind(outcome), length: scanner(&self.input[start..]) };
        }
        let Walk { state, at, .. } = self.walk(first, start);
        match tables.goal(state) {
            NOTHING => Fault::Stray,
            goal => Fault::Unfinished { kind: kind(goal), at },
        }
    }
}

#[derive(Clone, Copy)]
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
                let token = Lexeme { kind, start, end };
                self.note_overrun(token);
                return token;
            }
        }
        Lexeme { kind: self.tables.end, start: self.at, end: self.at }
    }

    fn fault(&mut self, bad: Lexeme) -> Fault {
        self.fault_from(START, bad.start)
    }

    fn overrun(&self, token: Lexeme) -> Option<Overrun> {
        // To have read just the token is not enough: the `.` of `1.x` is no part of a number.
        let is_last = token.end == self.input.len() || token.kind == self.tables.bad();
        let reach = if is_last { token.end } else { token.end + 1 };
        let first = self.overruns.get(self.overruns.partition_point(|it| it.at < reach))?;
        (first.short.start <= token.start && token.start < token.end).then_some(*first)
    }
}
