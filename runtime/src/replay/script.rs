//! The choices and tokens of a parse, in order.

use alloc::vec::Vec;

use crate::machine::Event;
use crate::tables::{ProductionData, Tables};

/// A generated recogniser writes it for valid input, and the interpreter for any other.
#[derive(Default)]
pub struct Script {
    /// The production that was taken, wherever there are several.
    pub(super) choices: Vec<u16>,
    pub(super) tokens: Vec<ScriptToken>,
    pub(super) given_up: Vec<GivenUp>,
    /// How many tokens at the end are made up. They start where the next real one does.
    unplaced: usize,
    /// While it is written bit by bit, the start of the first token of the input that it lacks.
    pub(super) next_start: usize,
}

#[derive(Clone, Copy)]
pub(super) struct ScriptToken {
    pub(super) start: u32,
    /// For one that is made up, the end of the token before it.
    pub(super) end: u32,
    pub(super) is_real: bool,
}

/// A whole rule that recovery gave up. A made-up token stands for it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct GivenUp {
    pub(super) token: usize,
    pub(super) choices_before: usize,
    pub(super) nonterminal: usize,
}

impl Script {
    /// An empty one.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds what the interpreter has done.
    pub(super) fn record(&mut self, tables: &Tables, event: Event) {
        match event {
            Event::Expand(id, production) => {
                let all = tables.nonterminal(id).productions;
                let offset = (&raw const *production).addr() - all.as_ptr().addr();
                self.choose_among(all.len(), offset / size_of::<ProductionData>());
            }
            Event::Assume(id) => {
                let nonterminal = tables.nonterminal(id);
                self.choose_among(nonterminal.productions.len(), nonterminal.shortest as usize);
            }
            Event::Match(_, token) => {
                self.place(token.start);
                self.token(token.start, token.end);
            }
            Event::Insert(_) | Event::MissingToken(_) => self.make_up(),
            Event::MissingRule(id) => self.give_up(id),
            Event::Skip(_) | Event::Pop | Event::Tree(_) => {}
        }
    }

    fn choose_among(&mut self, productions: usize, index: usize) {
        if productions > 1 {
            self.choose(index as u16);
        }
    }

    /// How much has been written.
    pub(super) fn len(&self) -> usize {
        self.choices.len() + self.tokens.len()
    }

    /// Adds a choice.
    #[inline(never)]
    pub fn choose(&mut self, production: u16) {
        self.choices.push(production);
    }

    /// Adds a token of the input. The last is the end of input.
    #[inline(never)]
    pub fn token(&mut self, start: usize, end: usize) {
        self.tokens.push(ScriptToken { start: start as u32, end: end as u32, is_real: true });
    }

    /// Says where the next token of the input starts.
    fn place(&mut self, start: usize) {
        for token in self.tokens.iter_mut().rev().take(core::mem::take(&mut self.unplaced)) {
            token.start = start as u32;
        }
    }

    fn make_up(&mut self) {
        let end = self.tokens.last().map_or(0, |last| last.end);
        self.tokens.push(ScriptToken { start: end, end, is_real: false });
        self.unplaced += 1;
    }

    fn give_up(&mut self, nonterminal: u32) {
        self.given_up.push(GivenUp {
            token: self.tokens.len(),
            choices_before: self.choices.len(),
            nonterminal: nonterminal as usize,
        });
        self.make_up();
    }
}
