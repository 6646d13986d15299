//! The modes of a lexer, as static data. A mode is how the lexer works at one place in the grammar.
//!
//! In the productions, each terminal whose next token needs a mode is followed by a *marker*: an
//! empty nonterminal that stands for that mode. So once a token is taken, the top of the parser's
//! stack tells how to read the next one. Without a marker there, the mode is the ordinary one.

use super::BYTE_ORDER_MARK;
pub use super::cursor::{Automaton, Mode, Ordinary};

/// All that the runtime knows of a grammar's modes.
pub struct ModeTables {
    /// The ordinary mode is first.
    pub list: &'static [ModeData],
    /// For each entry point.
    pub entries: &'static [EntryData],
    /// In order of nonterminal and production: the modes of a guard's tokens after the first.
    pub guards: &'static [((u32, usize), &'static [u16])],
    /// The first state of the automaton with all ordinary terminals and contextual literals.
    pub with_literals: usize,
    /// That of the one with all terminals.
    pub with_all: usize,
    /// The nonterminals after so many are copies for other modes, and then markers.
    pub originals: usize,
    /// The marker of mode 1. Those of the others follow it.
    pub first_marker: u32,
    /// What `indent` declares.
    pub layout: Option<LayoutData>,
}

/// One mode.
#[derive(Clone, Copy)]
pub struct ModeData {
    /// The first state of the automaton for the text just after the last token.
    pub adjacent: usize,
    /// That of the one for the text after trivia.
    pub spaced: usize,
    /// The kinds that must not come after trivia, a bit for each.
    pub refused: &'static [u8],
}

/// How an entry point starts.
pub struct EntryData {
    /// The mode of its first token.
    pub mode: u16,
    /// Whether it has `#[skip(none)]`.
    pub is_tight: bool,
    /// If not, it holds no token of `indent`, and line ends are trivia.
    pub has_lines: bool,
}

/// The kinds of the tokens that `indent` makes, and of those that suspend it.
pub struct LayoutData {
    /// The automaton gives this kind to every line end.
    pub newline: u16,
    /// A block opens.
    pub indent: u16,
    /// A block closes.
    pub dedent: u16,
    /// Each opening bracket, with its closing one.
    pub brackets: &'static [[u16; 2]],
}

impl ModeTables {
    /// The mode that a nonterminal stands for, if it is a marker.
    #[inline]
    pub(crate) fn marked_by(&self, nonterminal: u32) -> Option<ModeData> {
        Some(self.list[nonterminal.checked_sub(self.first_marker)? as usize + 1])
    }

    /// The marker for an entry's first token, unless its mode is the ordinary one.
    pub(crate) fn first_marker_of(&self, entry: usize) -> Option<u32> {
        Some(self.first_marker + u32::from(self.entries[entry].mode).checked_sub(1)?)
    }

    pub(crate) fn of_guard(&self, nonterminal: u32, production: usize) -> &'static [u16] {
        let found = self.guards.binary_search_by_key(&(nonterminal, production), |guard| guard.0);
        found.map_or(&[], |index| self.guards[index].1)
    }

    /// How to read text where the parser cannot say what comes next. A contextual pattern has no
    /// part in that, since one for "any text" would swallow all that follows.
    pub(crate) fn unguided(&self) -> ModeData {
        ModeData { adjacent: self.with_literals, spaced: self.with_literals, refused: &[] }
    }
}

impl EntryData {
    /// After a byte-order mark, unless that is text.
    #[inline]
    pub(super) fn first_offset(&self, input: &str) -> usize {
        if !self.is_tight && input.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 }
    }
}

#[inline]
pub(crate) fn has_kind(bits: &[u8], kind: usize) -> bool {
    bits.get(kind / 8).is_some_and(|byte| byte >> (kind % 8) & 1 == 1)
}
