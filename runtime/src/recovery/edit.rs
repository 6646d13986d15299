//! An edit of the tokens, and the test of whether it works.

use alloc::vec::Vec;

use super::layout::Closer;
use super::spelling::Likeness;
use crate::lexer::Position;
use crate::machine::{Edited, Fork, Simulator, Window};

/// The moves of the machine that a search for one error may spend.
pub(super) const BUDGET: usize = 40_000;
/// How many tokens must parse after an edit and after its error.
pub(super) const CONFIRMING_TOKENS: usize = 3;

/// Where the parse cannot go on, as indices into the window.
#[derive(Clone, Copy)]
pub(super) struct ErrorSite {
    /// The token that the machine cannot take.
    pub(super) stop: usize,
    /// The token to blame. With guards it may be a later one.
    pub(super) at: usize,
}

/// Replaces one run of tokens by another. Indices are those of the window.
#[derive(Clone)]
pub(super) struct Edit {
    pub(super) at: usize,
    pub(super) deleted: usize,
    pub(super) inserted: Vec<Insertion>,
    pub(super) reason: Reason,
}

#[derive(Clone, Copy)]
pub(super) struct Insertion {
    pub(super) kind: u16,
    /// What the message calls it.
    pub(super) name: &'static str,
}

/// Why an edit was tried.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    /// It replaces a word by a literal that is like it.
    Spelling(Likeness),
    /// It closes a construct where the indentation does.
    Layout(Closer),
    /// It is small, and near the error.
    Nearness,
}

/// An edit that works, with the parse after it. In a grammar with modes, that is just after it.
pub(super) struct Candidate {
    pub(super) edit: Edit,
    pub(super) fork: Fork,
    /// The token that the fork takes next.
    pub(super) next: usize,
}

/// A fork that is as near to a place as it can be while no guard has seen that place.
#[derive(Clone)]
pub(super) struct Approach {
    pub(super) fork: Fork,
    /// The token that the fork takes next.
    pub(super) next: usize,
}

impl Approach {
    pub(super) fn move_to(&mut self, at: usize, simulator: &mut Simulator, window: &mut Window) {
        while self.next + simulator.tables.lookahead <= at {
            simulator.shift(&mut self.fork, window.ahead(self.next));
            self.next += 1;
        }
    }
}

impl Edit {
    pub(super) fn end(&self) -> usize {
        self.at + self.deleted
    }

    /// Where the lexer goes on, in a grammar with modes.
    pub(super) fn position_after(&self, window: &mut Window) -> Option<Position> {
        window.position_after(self.at..self.end(), self.inserted.iter().map(|it| it.kind))
    }

    /// The edited text, from a token before the edit to the edit's end.
    pub(super) fn write(&self, from: usize, window: &mut Window, tokens: &mut Vec<u16>) {
        tokens.clear();
        tokens.extend_from_slice(window.kinds(from, self.at));
        tokens.extend(self.inserted.iter().map(|insertion| insertion.kind));
    }

    /// The same with what comes after the edit, for guards to look at.
    pub(super) fn tokens(&self, from: usize, window: &mut Window) -> Edited {
        Edited::new(window, from, self.at..self.end(), self.inserted.iter().map(|it| it.kind))
    }

    /// The fork after the edit, if the grammar allows the edited text so far.
    pub(super) fn simulate(
        &self,
        approach: &Approach,
        simulator: &mut Simulator,
        window: &mut Window,
    ) -> Option<Fork> {
        let tokens = self.tokens(approach.next, window);
        let mut fork = approach.fork.clone();
        (0..tokens.count())
            .all(|index| simulator.shift(&mut fork, tokens.ahead(index, window)))
            .then_some(fork)
    }
}

/// Runs a fork on from the token `from`. If it gets far enough to have recovered from the error,
/// gives the token that it takes next.
///
/// Bad text and the end of input stop it early, being errors of their own.
pub(super) fn confirm(
    simulator: &mut Simulator,
    fork: &mut Fork,
    window: &mut Window,
    from: usize,
    error: usize,
) -> Option<usize> {
    let (end, bad) = (simulator.tables.end(), simulator.tables.bad());
    let start = from.max(error);
    for index in from..start + CONFIRMING_TOKENS {
        let kind = window.kind(index);
        if kind == bad && index > error || kind == end && index > start {
            return Some(index);
        }
        if kind == end {
            return simulator.shift(&mut fork.clone(), window.ahead(index)).then_some(index);
        }
        if !simulator.shift(fork, window.ahead(index)) {
            return None;
        }
    }
    Some(start + CONFIRMING_TOKENS)
}
