//! A parser's place in the input, with the lexer fused in.
//!
//! Where a first byte can start only one kind of token, the parser chooses by that byte, and the
//! token is *deferred*: it is scanned when it is shifted, by code for that kind alone. Other tokens
//! are scanned as soon as they are the lookahead. In a small parser no call on these paths takes
//! the cursor's address, so that its fields can stay in registers.

mod ahead;

use alloc::boxed::Box;
use core::marker::PhantomData;

use super::layout::After;
use super::modes::has_kind;
use super::scan::{ASK_TABLES, Match, TRIVIA, byte, spaces};
use super::{BYTE_ORDER_MARK, Layout, Lexeme, Lexer, LexerTables};

/// In [`Scan::FIRST`], a byte that is trivia by itself.
const BLANK: usize = 254;

/// The generated part of a lexer.
pub trait Scan: Sized {
    /// For each first byte: the kind of a deferred token, `BLANK`, or else the number after that.
    const FIRST: &'static [u8; 256];
    /// No greater byte is a blank.
    const LAST_BLANK: u8;
    /// Whether all tokens are deferred, and all trivia is blanks.
    const DEFERS_ALL: bool;
    /// Whether the parser is small enough to have a copy of the lexer's loop at each token.
    const INLINES: bool;
    /// Whether `eager` may give `ASK_TABLES`.
    const ASKS_TABLES: bool;
    /// Whether the parser names a mode after each shift, with [`Cursor::look_in`].
    const HAS_MODES: bool = false;
    /// Whether the grammar has `indent`.
    const HAS_LAYOUT: bool = false;

    /// The whole automaton.
    fn tables() -> &'static LexerTables;

    /// The token or trivia that starts here, and is not deferred.
    fn eager(input: &str, start: usize) -> Match;

    /// Scans a deferred token. A token of any other kind is complete, and stays as it is.
    fn finish(input: &str, start: usize, token: Match) -> Match;

    /// Calls [`Cursor::look_in`] for the mode with this number.
    fn look_in_mode(_cursor: &mut Cursor<Self>, _mode: u16) {}
}

/// The generated part of a [mode](super::modes).
pub trait Mode {
    /// For the text just after the last token.
    type Adjacent: Automaton;
    /// For the text after trivia.
    type Spaced: Automaton;
    /// Whether the two differ.
    const IS_TIGHT: bool;
    /// The kinds that must not come after trivia.
    const REFUSED: &'static [u8];
}

/// One of the automata of the modes. Its members are those of [`Scan`].
pub trait Automaton {
    /// Its first state in the tables.
    const START: usize;
    /// For each first byte: the kind of a deferred token, `BLANK`, or else the number after that.
    const FIRST: &'static [u8; 256];
    /// Whether `eager` may give `ASK_TABLES`.
    const ASKS_TABLES: bool;

    /// The token or trivia that starts here, and is not deferred.
    fn eager(input: &str, start: usize) -> Match;
}

/// The automaton of a [`Scan`] itself.
pub struct Ordinary<S>(PhantomData<S>);

impl<S: Scan> Automaton for Ordinary<S> {
    const START: usize = LexerTables::START;
    const FIRST: &'static [u8; 256] = S::FIRST;
    const ASKS_TABLES: bool = S::ASKS_TABLES;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eager(input: &str, start: usize) -> Match {
        S::eager(input, start)
    }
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
    /// Only with `indent`.
    layout: Option<Box<Layout>>,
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

    /// The same, for a grammar with modes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at_entry<M: Mode>(input: &'input str, entry: usize) -> Self {
        let mut cursor = Self::before(input, None);
        let Some(modes) = S::tables().modes else { return Self::new(input) };
        let entry = &modes.entries[entry];
        if S::HAS_LAYOUT {
            cursor.layout = Layout::new(S::tables(), entry).map(Box::new);
        }
        cursor.last_end = entry.first_offset(input);
        cursor.look_in::<M>();
        cursor.last_end = 0;
        cursor
    }

    #[inline]
    fn before(input: &'input str, memory: Memory<'input>) -> Self {
        Self {
            input,
            first: 0,
            kind: 0,
            start: 0,
            end: 0,
            last_end: 0,
            memory,
            layout: None,
            scan: PhantomData,
        }
    }

    /// The whole input.
    #[inline]
    pub fn input(&self) -> &'input str {
        self.input
    }

    /// The kind of the lookahead.
    #[inline]
    pub fn kind(&self) -> usize {
        if S::DEFERS_ALL { S::FIRST[self.first as usize] as usize } else { self.kind }
    }

    /// Its `end` means nothing if it is deferred.
    #[inline]
    fn lookahead(&self) -> Match {
        Match { kind: self.kind(), end: self.end }
    }

    /// The first byte of the lookahead, or at the end `END_BYTE`.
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

    /// Consumes a deferred lookahead, if its scan has found a match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_match(&mut self, Match { end, .. }: Match) -> bool {
        if end == 0 {
            return false;
        }
        self.shift_to(end);
        true
    }

    /// Consumes a lookahead of any kind, if it is a whole token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shift_any(&mut self) -> bool {
        self.shift_match(S::finish(self.input, self.start, self.lookahead()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn shift_to(&mut self, end: usize) {
        self.last_end = end;
        if S::HAS_MODES {
            // The parser knows the mode, and calls `look_in` next.
        } else if S::HAS_LAYOUT {
            S::look_in_mode(self, 0);
        } else if S::INLINES {
            self.look(end);
        } else {
            self.look_apart(end);
        }
    }

    /// Finds the lookahead, after a shift.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look_in<M: Mode>(&mut self) {
        if S::HAS_LAYOUT {
            self.look_with_layout::<M>();
        } else if S::INLINES {
            self.find::<M>(self.last_end, After::Token);
        } else {
            self.find_apart::<M>();
        }
    }

    #[inline(never)]
    fn find_apart<M: Mode>(&mut self) {
        self.find::<M>(self.last_end, After::Token);
    }

    #[inline(never)]
    fn look_with_layout<M: Mode>(&mut self) {
        let Some(mut layout) = self.layout.take() else { return };
        let found = layout.next(self.input, self.last_end, |at, after| {
            self.find::<M>(at, after);
            Lexeme { kind: self.kind as u16, start: self.start, end: self.end }
        });
        let token = found.unwrap_or_else(|(bad, _)| bad);
        self.kind = token.kind as usize;
        self.start = token.start;
        self.end = token.end;
        self.layout = Some(layout);
    }

    /// Like `look`, in a mode.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find<M: Mode>(&mut self, from: usize, after: After) {
        let mut at = from;
        if !M::IS_TIGHT || after == After::Trivia || self.skips::<M::Adjacent>(&mut at) {
            while self.skips::<M::Spaced>(&mut at) {}
            if !M::REFUSED.is_empty()
                && (at > from || after == After::Trivia)
                && has_kind(M::REFUSED, self.kind)
            {
                self.kind = S::tables().bad() as usize;
            }
        }
        self.start = at;
    }

    /// Moves past trivia, or else makes what stands here the lookahead.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skips<A: Automaton>(&mut self, at: &mut usize) -> bool {
        self.kind = A::FIRST[byte(self.input, *at) as usize] as usize;
        if self.kind == BLANK {
            *at += 1;
            return true;
        }
        if self.kind > BLANK {
            Match { kind: self.kind, end: self.end } = self.eager::<A>(*at);
            if self.kind == TRIVIA {
                *at = self.end;
                return true;
            }
        }
        false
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
            Match { kind: self.kind, end: self.end } = self.eager::<Ordinary<S>>(at);
            if self.kind != TRIVIA {
                break;
            }
            at = self.end;
        }
        self.start = at;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn eager<A: Automaton>(&mut self, start: usize) -> Match {
        if !A::ASKS_TABLES {
            return A::eager(self.input, start);
        }
        if !self.memory.as_ref().is_some_and(|lexer| lexer.remembers(start)) {
            let found = A::eager(self.input, start);
            if found.kind != ASK_TABLES {
                return found;
            }
        }
        let (found, memory) = ask(S::tables(), A::START, self.input, start, self.memory.take());
        self.memory = memory;
        found
    }
}

impl<'input, S: Scan> Cursor<'input, S> {
    /// The text of the lookahead.
    #[inline]
    pub fn lookahead_text(&self) -> &'input str {
        let end = S::finish(self.input, self.start, self.lookahead()).end;
        self.input.get(self.start..end).unwrap_or("")
    }

    /// Makes a deferred lookahead bad unless it is a whole token, so that no choice takes it.
    #[inline]
    pub fn confirm(&mut self) {
        if !Self::is_token(self.input, self.start, self.lookahead()) {
            self.kind = S::tables().bad() as usize;
            self.first = byte("", 0);
        }
    }

    #[inline(never)]
    fn is_token(input: &str, start: usize, found: Match) -> bool {
        found.kind >= S::tables().end as usize || S::finish(input, start, found).end != 0
    }
}

#[cold]
fn ask<'input>(
    tables: &'static LexerTables,
    first: usize,
    input: &'input str,
    start: usize,
    mut memory: Memory<'input>,
) -> (Match, Memory<'input>) {
    let mut fresh = Lexer::new(tables, input);
    let lexer = memory.as_deref_mut().unwrap_or(&mut fresh);
    let (kind, end) =
        if start < input.len() { lexer.piece_from(first, start) } else { (tables.end, start) };
    let found = Match { kind: kind as usize, end };
    (found, if fresh.remembers(0) { Some(Box::new(fresh)) } else { memory })
}
