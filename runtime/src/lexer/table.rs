//! The lexer that interprets the tables. It takes linear time on every input.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Fault, Lexeme, LexerTables, Tokens};

const DEAD: usize = LexerTables::DEAD;
const START: usize = LexerTables::START;
const NOTHING: u16 = LexerTables::NOTHING;
const TRIVIA: u16 = LexerTables::TRIVIA;

/// Failures are remembered once in this many bytes.
const BLOCK: usize = 64;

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

    /// The first token from an offset on, which is 0 or the end of a token or of trivia.
    pub fn token_from(&mut self, mut start: usize) -> Lexeme {
        while start < self.input.len() {
            let (kind, end) = self.piece(start);
            if kind != TRIVIA {
                return Lexeme { kind, start, end };
            }
            start = end;
        }
        Lexeme { kind: self.tables.end, start, end: start }
    }

    /// The kind of the `n`th token from an offset on, counting from 1.
    pub fn kind_ahead(&mut self, from: usize, n: usize) -> usize {
        let mut token = self.token_from(from);
        for _ in 1..n {
            token = self.token_from(token.end);
        }
        token.kind as usize
    }

    /// Where the first piece of trivia ends, in a gap between tokens that is not empty.
    pub(crate) fn trivia_end(&mut self, gap: Range<usize>) -> usize {
        if self.tables.rows.is_empty() { gap.end } else { self.piece(gap.start).1.min(gap.end) }
    }

    /// The kind and end of the token, trivia or bad text at an offset.
    fn piece(&mut self, start: usize) -> (u16, usize) {
        if start == 0 && self.input.starts_with('\u{feff}') {
            return (TRIVIA, '\u{feff}'.len_utf8());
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
        if let Some(end) = scanned_end(self.input, start, scanner(&self.input[start..])) {
            return (outcome, end);
        }
        self.scanner_failures += 1;
        let gives_up = self.scanner_failures > MAX_SCANNER_FAILURES;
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
            if self.tables.next(walk.state, space) == walk.state {
                walk.body = walk.state;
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
    /// The last state on the way that any number of spaces keep, as in a string or comment.
    body: usize,
}

/// The end of a token to which a scanner gave this length, if a token can have it.
#[inline]
pub fn scanned_end(input: &str, start: usize, length: Option<usize>) -> Option<usize> {
    let end = start.checked_add(length?)?;
    (end > start && input.is_char_boundary(end)).then_some(end)
}

impl Tokens for Lexer<'_> {
    fn next(&mut self) -> Lexeme {
        let token = self.token_from(self.at);
        self.at = token.end;
        token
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

/// A parser's place in the input, for an automaton that is too large to be written out as code.
pub struct TableCursor<'input> {
    lexer: Lexer<'input>,
    token: Lexeme,
    last_end: usize,
}

impl<'input> TableCursor<'input> {
    /// Starts at the first token.
    pub fn new(tables: &'static LexerTables, input: &'input str) -> Self {
        let mut lexer = Lexer::new(tables, input);
        Self { token: lexer.next(), lexer, last_end: 0 }
    }

    /// The whole input.
    #[inline]
    pub fn input(&self) -> &'input str {
        self.lexer.input
    }

    /// The kind of the lookahead.
    #[inline]
    pub fn kind(&self) -> usize {
        self.token.kind as usize
    }

    /// The kind of the `n`th token after the lookahead.
    pub fn peek(&mut self, n: usize) -> usize {
        self.lexer.kind_ahead(self.token.end, n)
    }

    /// Where the lookahead starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.token.start
    }

    /// Where the token before the lookahead ends.
    #[inline]
    pub fn last_end(&self) -> usize {
        self.last_end
    }

    /// Consumes the lookahead.
    pub fn shift(&mut self) {
        self.last_end = self.token.end;
        self.token = self.lexer.next();
    }
}
