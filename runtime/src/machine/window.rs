//! The tokens that have been read and not yet consumed.

use alloc::vec::Vec;
use core::ops::Range;

use super::choice::Ahead;
use super::fork::Simulator;
use super::guided::{GuidedLexer, Read};
use super::rereading::Rereading;
use super::verdicts::{Assumption, Verdicts};
use crate::error::Expected;
use crate::guards::Outcome;
use crate::lexer::modes::ModeData;
use crate::lexer::{
    Bookmark, Classified, Classify, Fault, Lexeme, LexerTables, Overrun, Position, Rank,
    Rewindable, Tokens,
};
use crate::tables::{Symbol, Tables};

/// Indices count from the machine's next token. Each token is pulled from its source once.
pub(crate) struct Window<'a> {
    tables: &'static Tables,
    input: &'a str,
    source: &'a mut dyn Tokens,
    /// In a grammar with modes, this takes the place of the source.
    guided: Option<GuidedLexer<'a>>,
    /// How that has read each of the lexemes.
    reads: Vec<Read>,
    /// A guided lexer has its own, since they decide how it reads.
    verdicts: Verdicts,
    classify: Option<Classify<'a>>,
    /// The position of the last token at which a pattern was tested.
    last_tested: Option<usize>,
    lookahead: usize,
    lexemes: Vec<Lexeme>,
    /// The kinds of the lexemes, apart, so that guards can look at a slice. The last lexemes have
    /// none while they wait to be classified again.
    kinds: Vec<u16>,
    consumed: usize,
    /// The consumed tokens that are no longer in the vectors.
    drained: usize,
    /// Where the last consumed token ends.
    previous_end: usize,
}

impl<'a> Window<'a> {
    pub(crate) fn new(
        tables: &'static Tables,
        entry: usize,
        input: &'a str,
        source: &'a mut dyn Tokens,
    ) -> Self {
        let lookahead = tables.lookahead;
        Self {
            tables,
            input,
            source,
            guided: GuidedLexer::new(tables, entry, input),
            reads: Vec::new(),
            verdicts: Verdicts::default(),
            classify: None,
            last_tested: None,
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
            self.pull();
        }
        &self.kinds[self.consumed + from..self.consumed + to]
    }

    /// Adds a kind, and its lexeme unless that is there.
    #[inline]
    fn pull(&mut self) {
        if let Some(lexer) = &mut self.guided {
            let read = lexer.next_read();
            self.reads.push(read);
            self.lexemes.push(read.token);
            return self.kinds.push(read.token.kind);
        }
        if self.lexemes.len() == self.kinds.len() {
            self.lexemes.push(self.source.next());
        }
        let lexeme = &mut self.lexemes[self.kinds.len()];
        if let Some(classify) = self.classify {
            lexeme.kind = classify(*lexeme);
        }
        self.kinds.push(lexeme.kind);
    }

    /// All that a choice at this token may look at.
    #[inline]
    pub(crate) fn ahead(&mut self, index: usize) -> impl Ahead {
        self.row(index);
        WindowAhead { window: self, index }
    }

    /// All that a fixed row may look at.
    #[inline]
    fn row(&mut self, index: usize) -> &[u16] {
        self.kinds(index, index + self.lookahead)
    }

    #[inline]
    pub(crate) fn kind(&mut self, index: usize) -> u16 {
        self.row(index)[0]
    }

    #[inline]
    pub(crate) fn get(&mut self, index: usize) -> Lexeme {
        self.row(index);
        self.lexemes[self.consumed + index]
    }

    /// The kind of a token, if it is a line end.
    pub(crate) fn line_end(&mut self, index: usize) -> Option<u16> {
        let token = self.get(index);
        let text = self.input.get(token.start..token.end)?;
        (text.trim().is_empty() && text.contains('\n')).then_some(token.kind)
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
        if self.consumed >= MIN_DRAIN && self.consumed * 2 >= self.lexemes.len() {
            self.lexemes.drain(..self.consumed);
            self.kinds.drain(..self.consumed);
            self.reads.drain(..self.consumed.min(self.reads.len()));
            self.drained += core::mem::take(&mut self.consumed);
        }
    }

    /// Why a token is bad.
    pub(crate) fn fault(&mut self, bad: Lexeme) -> Fault {
        match &mut self.guided {
            None => self.source.fault(bad),
            Some(lexer) => lexer.fault(bad),
        }
    }

    /// The failed pattern that is to blame for an error at a token, if it could have stood there.
    pub(crate) fn overrun(&mut self, index: usize, expected: &Expected) -> Option<Overrun> {
        let (tables, token) = (self.tables, self.get(index));
        let overrun = match &self.guided {
            None => self.source.overrun(token),
            Some(lexer) => lexer.overrun(token),
        }?;
        let could_stand = |long: u16| {
            if overrun.short.start == token.start {
                return expected.terminals.contains(&long);
            }
            // The parser has taken the short token, so some choice must allow either.
            let starts_with = |set, kind| tables.contains(set, kind);
            tables
                .nonterminals
                .iter()
                .any(|it| starts_with(it.first, long) && starts_with(it.first, overrun.short.kind))
        };
        overrun.long.is_none_or(could_stand).then_some(overrun)
    }

    /// The text to blame for a failed pattern, given the piece of it at which the parse has stopped.
    pub(super) fn blamed_for(&mut self, overrun: Overrun, index: usize) -> Lexeme {
        let token = self.get(index);
        let is_far = self.input[token.start..overrun.at].contains(['\n', '\r']);
        let kind = self.tables.bad();
        // The piece keeps the blame, unless it is bad text and the cause is on a later line.
        match self.input[overrun.at..].chars().next().filter(|_| is_far && token.kind == kind) {
            None => token,
            Some('\n' | '\r') => Lexeme { kind, start: overrun.short.start, end: overrun.at },
            Some(c) => Lexeme { kind, start: overrun.at, end: overrun.at + c.len_utf8() },
        }
    }

    /// Or else it is bad text.
    pub(super) fn is_token(&self, lexeme: Lexeme) -> bool {
        lexeme.kind != self.tables.bad()
    }
}

struct WindowAhead<'a, 'w> {
    window: &'a mut Window<'w>,
    index: usize,
}

impl Ahead for WindowAhead<'_, '_> {
    #[inline]
    fn kinds(&self) -> &[u16] {
        &self.window.kinds[self.window.consumed + self.index..]
    }

    fn test(&mut self, tables: &'static Tables, pattern: u32) -> Outcome {
        let first = self.window.bookmark(self.index);
        self.window.last_tested = Some(self.window.position() + self.index);
        self.window
            .look_ahead(|verdicts, tokens| verdicts.test(tables, tokens, pattern, first).outcome)
    }
}

/// What only a grammar with patterns needs.
impl Window<'_> {
    pub(super) fn bookmark(&mut self, index: usize) -> Bookmark {
        match (self.read(index), &self.guided) {
            (Some(read), Some(lexer)) => lexer.bookmark(read),
            _ => Bookmark::new(self.get(index), Rank::of_index(self.position() + index)),
        }
    }

    /// Lends the verdicts, and the tokens as a pattern reads them.
    pub(super) fn look_ahead<T>(
        &mut self,
        look: impl FnOnce(&mut Verdicts, &mut dyn Rewindable) -> T,
    ) -> T {
        if let Some(lexer) = &mut self.guided {
            let mut tokens = Classified { tokens: &mut lexer.reader, classify: lexer.classify };
            return look(&mut lexer.verdicts, &mut tokens);
        }
        let mut verdicts = core::mem::take(&mut self.verdicts);
        let result = look(&mut verdicts, self);
        self.verdicts = verdicts;
        result
    }

    /// Replaces the tentative assumptions. The tokens under the machine's stack may change with them.
    pub(crate) fn assume(&mut self, assumptions: &[Assumption], stack: &[Symbol]) {
        if self.look_ahead(|verdicts, _| verdicts.assume(assumptions))
            && let Some(first) = self.read(0)
        {
            self.restart(first.before, stack, first.mode);
        }
    }

    pub(super) fn commit_assumptions(&mut self) {
        self.look_ahead(|verdicts, _| verdicts.commit());
    }
}

impl Rewindable for Window<'_> {
    fn after(&mut self, mark: Bookmark, _mode: u16) -> Bookmark {
        self.bookmark(mark.rank.index() + 1 - self.position())
    }
}

/// What only a grammar with `from` needs.
impl<'a> Window<'a> {
    /// It must be called before any token is read.
    pub(crate) fn classify_with(&mut self, classify: Classify<'a>) {
        self.classify = Some(classify);
        if let Some(lexer) = &mut self.guided {
            lexer.classify = Some(classify);
        }
    }

    /// Forgets what the tokens have counted as, and all that rests on it.
    pub(crate) fn classify_again(&mut self, stack: &[Symbol]) {
        self.look_ahead(|verdicts, _| verdicts.forget());
        match self.read(0) {
            Some(first) => self.restart(first.before, stack, first.mode),
            None => self.kinds.truncate(self.consumed),
        }
    }

    /// The index of the last token at which a pattern was tested since the last call.
    pub(crate) fn take_last_tested(&mut self) -> Option<usize> {
        self.last_tested.take()?.checked_sub(self.position())
    }
}

/// What only a grammar with modes needs.
impl Window<'_> {
    /// Whether the tokens depend on the parse, so that they are to be read again after an edit.
    pub(crate) fn is_guided(&self) -> bool {
        self.guided.is_some()
    }

    /// Whether another parse could cut the text into other tokens.
    pub(crate) fn has_several_modes(&self) -> bool {
        self.tables.lexer.modes.is_some_and(|modes| modes.list.len() > 1)
    }

    /// Whether the tokens that come next are read with no parse to guide the lexer.
    pub(crate) fn has_lost_its_guide(&self) -> bool {
        self.guided.as_ref().is_some_and(GuidedLexer::has_failed)
    }

    /// What an error calls a token. Text that starts no token here may be a contextual one.
    pub(super) fn found(&mut self, index: usize) -> Lexeme {
        let token = self.get(index);
        match &mut self.guided {
            Some(lexer) if token.kind == self.tables.bad() => {
                let is_stray = lexer.fault(token) == Fault::Stray;
                is_stray.then(|| lexer.reader.any_token_at(token.start)).flatten().unwrap_or(token)
            }
            _ => token,
        }
    }

    fn read(&mut self, index: usize) -> Option<Read> {
        self.row(index);
        self.reads.get(self.consumed + index).copied()
    }

    /// The first state of the automaton that has read a token.
    pub(super) fn first_state(&mut self, index: usize) -> usize {
        match self.read(index) {
            None => LexerTables::START,
            Some(read) if read.token.start == read.before.offset => read.mode.adjacent,
            Some(read) => read.mode.spaced,
        }
    }

    pub(crate) fn position_before(&mut self, index: usize) -> Option<Position> {
        Some(self.read(index)?.before)
    }

    /// Where the lexer stands once some tokens are replaced by others.
    pub(crate) fn position_after(
        &mut self,
        deleted: Range<usize>,
        inserted: impl Iterator<Item = u16>,
    ) -> Option<Position> {
        let end = self.position_before(deleted.end)?;
        let reader = &mut self.guided.as_mut()?.reader;
        let resume = reader.position();
        reader.seek(end);
        for index in deleted.rev() {
            let read = self.reads[self.consumed + index];
            reader.delete(read.token.kind, read.before);
        }
        for kind in inserted {
            reader.insert(kind);
        }
        let after = reader.position();
        reader.seek(resume);
        Some(after)
    }

    /// Gives the next token of a parse after an edit, as an error if that refuses it.
    pub(crate) fn step(
        &mut self,
        rereading: &mut Rereading,
        simulator: &mut Simulator,
    ) -> Result<Lexeme, Lexeme> {
        match &mut self.guided {
            Some(lexer) => rereading.step(simulator, lexer),
            None => Err(self.get(0)),
        }
    }

    /// Drops all the tokens, and reads them again from a position, under the machine's stack.
    pub(crate) fn restart(&mut self, position: Position, stack: &[Symbol], mode: ModeData) {
        if let Some(lexer) = &mut self.guided {
            lexer.restart(position, stack, mode);
            self.lexemes.truncate(self.consumed);
            self.kinds.truncate(self.consumed);
            self.reads.truncate(self.consumed);
        }
    }
}
