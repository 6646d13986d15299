//! Cuts the input into tokens: by generated code, by the automaton's tables, or by asking the user's own lexer.

mod bookmarks;
mod cursor;
mod external;
mod keywords;
mod layout;
pub mod modes;
mod reading;
pub mod scan;
mod table;
mod tables;

use alloc::string::String;
use core::ops::Range;

pub use bookmarks::peek_text;
pub(crate) use bookmarks::{Bookmark, Classified, Kinds, LookAhead, Rank, Rewindable};
pub use cursor::{Cursor, Scan};
pub use external::{Extern, Spanned, TokenValues};
pub use keywords::{Keyword, Keywords};
pub(crate) use layout::Layout;
pub(crate) use reading::{Flaw, Position, Reader};
pub use table::Lexer;
pub use tables::LexerTables;

/// Trivia, at the start of the input.
const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The user's code may give any numbers. This forces them into the input from `floor` on, and
/// between its characters.
pub(crate) fn clamp_span(input: &str, floor: usize, span: Range<usize>) -> Range<usize> {
    let mut start = span.start.clamp(floor, input.len());
    let mut end = span.end.clamp(start, input.len());
    while !input.is_char_boundary(start) {
        start -= 1;
    }
    while !input.is_char_boundary(end) {
        end += 1;
    }
    start..end
}

/// Ends a fast parse. What went wrong is worked out afterwards.
pub struct Stop;

/// A token's kind and place.
#[derive(Clone, Copy)]
pub struct Lexeme {
    /// The index of its terminal. The end of input is the last, and one more is bad text.
    pub kind: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset after its last byte.
    pub end: usize,
}

/// Gives the kind that a token counts as, in a grammar with `from`.
pub(crate) type Classify<'a> = &'a dyn Fn(Lexeme) -> u16;

/// Why some text is no token. A `kind` of `None` is trivia.
#[derive(Clone, PartialEq)]
pub enum Fault {
    /// No token starts like this.
    Stray,
    /// A pattern began to match, and could not go on.
    Unfinished {
        /// The token that it would have been.
        kind: Option<u16>,
        /// The offset of the character that does not fit, or of the end of input.
        at: usize,
    },
    /// A scanner gave `None`, or a length that no token can have.
    Scanner {
        /// The token that it scans.
        kind: Option<u16>,
        /// What it gave.
        length: Option<usize>,
    },
    /// A whole message: from the user's lexer, or about the layout or a gap.
    Extern(String),
}

/// A pattern that failed after a shorter token had matched its start, as an open `/*` does after `/`.
#[derive(Clone, Copy)]
pub struct Overrun {
    /// The token that the lexer fell back to.
    pub short: Lexeme,
    /// The kind that the pattern would have had, unless it is trivia.
    pub long: Option<u16>,
    /// The offset of the character that does not fit, or of the end of input.
    pub at: usize,
}

/// A source of tokens, without trivia.
pub trait Tokens {
    /// The next token. After the last comes the end of input, for ever.
    fn next(&mut self) -> Lexeme;

    /// Why a lexeme that `next` gave, at any time, is bad.
    fn fault(&mut self, bad: Lexeme) -> Fault;

    /// The pattern that failed after it had read over this token.
    fn overrun(&self, _token: Lexeme) -> Option<Overrun> {
        None
    }
}

impl<T: Tokens> Tokens for &mut T {
    fn next(&mut self) -> Lexeme {
        T::next(self)
    }

    fn fault(&mut self, bad: Lexeme) -> Fault {
        T::fault(self, bad)
    }

    fn overrun(&self, token: Lexeme) -> Option<Overrun> {
        T::overrun(self, token)
    }
}
