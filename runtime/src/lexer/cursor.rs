//! A parser's place in the input, with the lexer fused in.
//!
//! Where a first byte can start only one kind of token, the parser chooses by that byte, and the
//! token is *deferred*: it is scanned when it is shifted, by code for that kind alone. Other tokens
//! are scanned as soon as they are the lookahead. In a small parser no call on these paths takes
//! the cursor's address, so that its fields can stay in registers.

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::scan::{ASK_TABLES, Match, TRIVIA, byte, spaces};
use super::{BYTE_ORDER_MARK, Lexer, LexerTables};

/// In [`Scan::FIRST`], a byte that is trivia by itself.
const BLANK: usize = 254;

/// The generated part of a lexer.
pub trait Scan {
    /// For each first byte: the kind of a deferred token, 254 for a blank, or else 255.
    const FIRST: &'static [u8; 256];
    /// No greater byte is a blank.
    const LAST_BLANK: u8;
    /// Whether all tokens are deferred, and all trivia is blanks.
    const DEFERS_ALL: bool;
    /// Whether the parser is small enough to have a copy of the lexer's loop at each token.
    const INLINES: bool;
    /// Whether `eager` may give `ASK_TABLES`.
    const ASKS_TABLES: bool;

    /// The whole automaton.
    fn tables() -> &'static LexerTables;

    /// The token or trivia that starts here, and is not deferred.
    fn eager(input: &str, start: usize) -> Match;

    /// Scans a deferred token. A token of any other kind is complete, and stays as it is.
    fn finish(input: &str, start: usize, token: Match) -> Match;
}

/// The tables' lexer, while it remembers something.
type Memory<'input> = Option<Box<Lexer<'input>>>;

/// The lookahead, and the end of the token before it.
pub struct Cursor<'input, S> {
    input: &'input str,
    first: u8,
    /// Not set if all tokens are deferred.
    kind: usize,
    start: usize,
    /// Not set for a deferred token.
    end: usize,
    last_end: usize,
    memory: Memory<'input>,
    scan: PhantomData<S>,
}

impl<'input, S: Scan> Cursor<'input, S> {
    /// Starts at the first token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(input: &'input str) -> Self {
        let mut cursor = Self::before(input, None);
        cursor.look(if input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 });
        cursor
    }

    #[inline]
    fn before(input: &'input str, memory: Memory<'input>) -> Self {
        Self { input, first: 0, kind: 0, start: 0, end: 0, last_end: 0, memory, scan: PhantomData }
    }

    /// The kind of the lookahead.
    #[inline]
    pub fn kind(&self) -> usize {
        if S::DEFERS_ALL { S::FIRST[self.first as usize] as usize } else { self.kind }
    }

    /// The first byte of the lookahead, or at the end 0xff.
    #[inline]
    pub fn first(&self) -> u8 {
        self.first
    }

    /// Where the lookahead starts.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Where the token before the lookahead ends.
    #[inline]
    pub fn last_end(&self) -> usize {
        self.last_end
    }

    /// The text from an offset to the end of the last token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self, start: usize) -> &'input str {
        if S::INLINES { &self.input[start..self.last_end] } else { self.text_apart(start) }
    }

    #[inline(never)]
    fn text_apart(&self, start: usize) -> &'input str {
        &self.input[start..self.last_end]
    }

    /// The kind of the `n`th token after the lookahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn peek(&mut self, n: usize) -> usize {
        let (kind, memory) = Self { memory: self.memory.take(), ..*self }.nth(n);
        self.memory = memory;
        kind
    }

    #[inline(never)]
    fn nth(mut self, mut n: usize) -> (usize, Memory<'input>) {
        while n > 0 && self.kind() < S::tables().end as usize {
            if !self.shift_any() {
                return (S::tables().bad() as usize, self.memory);
            }
            n -= 1;
        }
        (self.kind(), self.memory)
    }

    /// Consumes a lookahead that is known to have this length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_bytes(&mut self, length: usize) {
        self.shift_to(self.start + length);
    }

    /// Consumes a lookahead that is not deferred.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift(&mut self) {
        self.shift_to(self.end);
    }

    /// Consumes a deferred lookahead, if its scan finds a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_match(&mut self, scan: impl FnOnce(&str, usize) -> Match) -> bool {
        let (_, end) = scan(self.input, self.start);
        if end == 0 {
            return false;
        }
        self.shift_to(end);
        true
    }

    /// Consumes a lookahead of any kind, if it is a whole token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_any(&mut self) -> bool {
        let token = (self.kind(), self.end);
        self.shift_match(|input, start| S::finish(input, start, token))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_to(&mut self, end: usize) {
        self.last_end = end;
        if S::INLINES { self.look(end) } else { self.look_apart(end) }
    }

    #[inline(never)]
    fn look_apart(&mut self, at: usize) {
        self.look(at);
    }

    /// Skips trivia, and finds the kind of what follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look(&mut self, mut at: usize) {
        loop {
            self.first = byte(self.input, at);
            if S::DEFERS_ALL && self.first > S::LAST_BLANK {
                break;
            }
            let kind = S::FIRST[self.first as usize] as usize;
            if kind == BLANK {
                at += 1;
                if self.first == b'\n' && S::FIRST[b' ' as usize] as usize == BLANK {
                    at = spaces(self.input, at);
                }
                continue;
            }
            if S::DEFERS_ALL {
                break;
            }
            if kind < BLANK {
                self.kind = kind;
                break;
            }
            (self.kind, self.end) = self.eager(at);
            if self.kind != TRIVIA {
                break;
            }
            at = self.end;
        }
        self.start = at;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eager(&mut self, start: usize) -> Match {
        if !S::ASKS_TABLES {
            return S::eager(self.input, start);
        }
        if !self.memory.as_ref().is_some_and(|lexer| lexer.remembers(start)) {
            let found = S::eager(self.input, start);
            if found.0 != ASK_TABLES {
                return found;
            }
        }
        let (found, memory) = ask(S::tables(), self.input, start, self.memory.take());
        self.memory = memory;
        found
    }
}

#[cold]
fn ask<'input>(
    tables: &'static LexerTables,
    input: &'input str,
    start: usize,
    mut memory: Memory<'input>,
) -> (Match, Memory<'input>) {
    let mut fresh = Lexer::new(tables, input);
    let lexer = memory.as_deref_mut().unwrap_or(&mut fresh);
    let (kind, end) = if start < input.len() { lexer.piece(start) } else { (tables.end, start) };
    ((kind as usize, end), if fresh.remembers(0) { Some(Box::new(fresh)) } else { memory })
}
