//! Tokens that can be read again from any place, as guards with rules need them.

use super::layout::{Indentation, Layout};
use super::{Classify, Lexeme, LexerTables};

/// Orders the tokens of one source.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u64);

impl Rank {
    pub(crate) const LAST: Self = Self(u64::MAX);
    /// The ranks from this one on are those of tokens that recovery has made up.
    const MADE_UP: u64 = 1 << 63;
    const ORDER_BITS: u32 = 22;

    /// For a source that counts its tokens.
    pub(crate) fn of_index(index: usize) -> Self {
        Self(index as u64)
    }

    pub(crate) fn index(self) -> usize {
        (self.0 & !Self::MADE_UP) as usize
    }

    /// For a source that reads text. `order` tells apart the tokens that start at one offset.
    fn in_text(start: usize, order: usize) -> Self {
        let order = order.min((1 << Self::ORDER_BITS) - 1);
        Self((start as u64) << Self::ORDER_BITS | order as u64)
    }

    pub(crate) fn made_up(index: usize) -> Self {
        Self(Self::MADE_UP | index as u64)
    }

    pub(crate) fn is_made_up(self) -> bool {
        self.0 >= Self::MADE_UP
    }
}

/// A token, and all that it takes to read on after it.
#[derive(Clone, Copy)]
pub struct Bookmark {
    pub(crate) token: Lexeme,
    pub(crate) rank: Rank,
    pub(super) indentation: Option<Indentation>,
}

impl Bookmark {
    /// The kind of a token that a source does not know yet.
    pub(crate) const UNKNOWN: u16 = u16::MAX;

    pub(crate) fn new(token: Lexeme, rank: Rank) -> Self {
        Self { token, rank, indentation: None }
    }

    /// For a source that reads text. The indentation is that just after the token.
    pub(super) fn in_text(token: Lexeme, layout: Option<(&Layout, Indentation)>) -> Self {
        let order = layout.map_or(0, |(layout, after)| layout.order(token.kind, after));
        let indentation = layout.map(|(_, after)| after);
        Self { token, rank: Rank::in_text(token.start, order), indentation }
    }

    pub(crate) fn without_text(kind: u16, rank: Rank) -> Self {
        Self::new(Lexeme { kind, start: 0, end: 0 }, rank)
    }
}

/// A source of tokens that can go back.
pub trait Rewindable {
    /// The token after one that it gave, read in the [mode](super::modes) with this number.
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark;
}

/// A generated parser's own source of tokens.
pub trait LookAhead {
    /// Lends `test` the tokens and the first of them, and consumes none.
    fn look_ahead(&mut self, test: &mut dyn FnMut(&mut dyn Rewindable, Bookmark) -> bool) -> bool;
}

/// The kind and text of the token that comes `modes.len()` after the lookahead, given the mode of each.
pub fn peek_text<'input>(
    tables: &LexerTables,
    input: &'input str,
    source: &mut dyn LookAhead,
    modes: &[u16],
) -> (usize, &'input str) {
    let mut found = Lexeme { kind: tables.end, start: 0, end: 0 };
    source.look_ahead(&mut |tokens, mut mark| {
        for &mode in modes {
            if mark.token.kind < tables.end {
                mark = tokens.after(mark, mode);
            }
        }
        found = mark.token;
        true
    });
    (found.kind as usize, input.get(found.start..found.end).unwrap_or(""))
}

/// Tokens with the kinds that they count as.
pub(crate) struct Classified<'a> {
    pub(crate) tokens: &'a mut dyn Rewindable,
    pub(crate) classify: Option<Classify<'a>>,
}

impl Classified<'_> {
    pub(crate) fn apply(&self, mut mark: Bookmark) -> Bookmark {
        if let Some(classify) = self.classify {
            mark.token.kind = classify(mark.token);
        }
        mark
    }
}

impl Rewindable for Classified<'_> {
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark {
        let next = self.tokens.after(mark, mode);
        self.apply(next)
    }
}

/// A row of kinds. What comes after the last is unknown.
pub(crate) struct Kinds<'a>(pub(crate) &'a [u16]);

impl Kinds<'_> {
    pub(crate) fn bookmark(&self, index: usize) -> Bookmark {
        let kind = self.0.get(index).copied().unwrap_or(Bookmark::UNKNOWN);
        Bookmark::without_text(kind, Rank::of_index(index))
    }
}

impl Rewindable for Kinds<'_> {
    fn after(&mut self, mark: Bookmark, _mode: u16) -> Bookmark {
        self.bookmark(mark.rank.index() + 1)
    }
}
