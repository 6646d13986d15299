//! The tokens that have been read and not yet consumed.

use alloc::vec::Vec;

use crate::lexer::{Fault, Lexeme, Tokens};
use crate::tables::Tables;

/// Indices count from the machine's next token. Each token is pulled from its source once.
pub(crate) struct Window<'a> {
    source: &'a mut dyn Tokens,
    lookahead: usize,
    lexemes: Vec<Lexeme>,
    /// The kinds of the lexemes, apart, so that guards can look at a slice.
    kinds: Vec<u16>,
    consumed: usize,
    /// The consumed tokens that are no longer in the vectors.
    drained: usize,
    /// Where the last consumed token ends.
    previous_end: usize,
}

impl<'a> Window<'a> {
    pub(crate) fn new(tables: &Tables, source: &'a mut dyn Tokens) -> Self {
        let lookahead = tables.lookahead;
        Self {
            source,
            lookahead,
            lexemes: Vec::new(),
            kinds: Vec::new(),
            consumed: 0,
            drained: 0,
            previous_end: 0,
        }
    }

    #[inline]
    pub(crate) fn kinds(&mut self, from: usize, to: usize) -> &[u16] {
        while self.kinds.len() < self.consumed + to {
            let lexeme = self.source.next();
            self.lexemes.push(lexeme);
            self.kinds.push(lexeme.kind);
        }
        &self.kinds[self.consumed + from..self.consumed + to]
    }

    /// All that a choice at this token may look at.
    #[inline]
    pub(crate) fn ahead(&mut self, index: usize) -> &[u16] {
        self.kinds(index, index + self.lookahead)
    }

    #[inline]
    pub(crate) fn kind(&mut self, index: usize) -> u16 {
        self.ahead(index)[0]
    }

    #[inline]
    pub(crate) fn get(&mut self, index: usize) -> Lexeme {
        self.ahead(index);
        self.lexemes[self.consumed + index]
    }

    /// Where the last consumed token ends.
    pub(crate) fn previous_end(&self) -> usize {
        self.previous_end
    }

    /// Where the token before this one ends.
    pub(crate) fn end_before(&mut self, index: usize) -> usize {
        if index == 0 { self.previous_end } else { self.get(index - 1).end }
    }

    /// How many tokens of the input have been consumed.
    pub(crate) fn position(&self) -> usize {
        self.drained + self.consumed
    }

    /// Drops the first token.
    #[inline]
    pub(crate) fn advance(&mut self) {
        const MIN_DRAIN: usize = 512;
        self.previous_end = self.lexemes[self.consumed].end;
        self.consumed += 1;
        if self.consumed >= MIN_DRAIN && self.consumed * 2 >= self.kinds.len() {
            self.lexemes.drain(..self.consumed);
            self.kinds.drain(..self.consumed);
            self.drained += core::mem::take(&mut self.consumed);
        }
    }

    /// Why a token is bad.
    pub(crate) fn fault(&mut self, bad: Lexeme) -> Fault {
        self.source.fault(bad)
    }
}
