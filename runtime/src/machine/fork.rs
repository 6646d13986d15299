//! Trying tokens without touching the machine.

use alloc::vec::Vec;

use crate::tables::{Symbol, Tables};

/// A stack that shares its lower part with another, so it is cheap to make and to copy.
#[derive(Clone)]
pub(crate) struct Fork {
    /// How much of the shared stack is left.
    base: usize,
    top: Vec<Symbol>,
}

impl Fork {
    /// The lowest symbols of the shared stack.
    pub(crate) fn at_height(base: usize) -> Self {
        Self { base, top: Vec::new() }
    }

    #[inline]
    pub(crate) fn height(&self) -> usize {
        self.base + self.top.len()
    }

    /// Like `clone`, but keeps its own memory.
    #[inline]
    pub(crate) fn reset(&mut self, to: &Self) {
        self.base = to.base;
        self.top.clone_from(&to.top);
    }
}

/// How a fork took a token.
#[derive(Clone, Copy)]
pub(crate) struct Match {
    /// The token's own kind, or what a soft keyword counted as.
    pub(crate) terminal: u16,
    /// The label of the outermost labelled rule that starts with the token.
    pub(crate) label: Option<&'static str>,
    /// The height of the fork without that rule.
    floor: usize,
}

/// Runs the forks of one stack.
pub(crate) struct Scout<'a> {
    pub(crate) tables: &'static Tables,
    stack: &'a [Symbol],
    /// The work so far, which budgets are measured against.
    pub(crate) steps: usize,
}

impl<'a> Scout<'a> {
    pub(crate) fn new(tables: &'static Tables, stack: &'a [Symbol]) -> Self {
        Self { tables, stack, steps: 0 }
    }

    pub(crate) fn fork(&self) -> Fork {
        Fork::at_height(self.stack.len())
    }

    /// The symbol at this height of a fork, from 0 at the bottom.
    #[inline]
    pub(crate) fn symbol(&self, fork: &Fork, index: usize) -> Symbol {
        if index < fork.base { self.stack[index] } else { fork.top[index - fork.base] }
    }

    /// Whether two forks hold the same symbols.
    pub(crate) fn are_equal(&mut self, a: &Fork, b: &Fork) -> bool {
        self.steps += 1;
        a.height() == b.height()
            && (a.base.min(b.base)..a.height()).rev().all(|index| {
                self.steps += 1;
                self.symbol(a, index) == self.symbol(b, index)
            })
    }

    /// Whether the token that the fork has just taken can be all of its labelled rule.
    pub(crate) fn may_end_label(&self, fork: &Fork, taken: Match) -> bool {
        (taken.floor..fork.height()).all(|index| self.tables.is_nullable(self.symbol(fork, index)))
    }

    /// Takes the first of the tokens, which must be enough for every guard. A fork that fails is
    /// of no further use.
    #[inline]
    pub(crate) fn shift(&mut self, fork: &mut Fork, ahead: &[u16]) -> bool {
        self.shift_guessing(fork, ahead, &mut || false).is_some()
    }

    #[inline]
    fn shift_guessing(
        &mut self,
        fork: &mut Fork,
        ahead: &[u16],
        guess: &mut dyn FnMut() -> bool,
    ) -> Option<Match> {
        let tables = self.tables;
        // A rule has ended once the fork is lower than it was without the rule.
        let (mut label, mut floor) = (None, 0);
        loop {
            self.steps += 1;
            let symbol = match fork.top.pop() {
                Some(symbol) => symbol,
                None => {
                    fork.base = fork.base.checked_sub(1)?;
                    self.stack[fork.base]
                }
            };
            if fork.height() < floor {
                label = None;
            }
            match symbol {
                Symbol::Terminal(terminal) => {
                    return tables.matches(terminal, ahead[0]).then_some(Match {
                        terminal,
                        label,
                        floor,
                    });
                }
                Symbol::Nonterminal(id) => {
                    if label.is_none() {
                        (label, floor) = (tables.label(symbol), fork.height());
                    }
                    tables.choose(id, ahead, guess)?.push_onto(&mut fork.top);
                }
            }
        }
    }

    /// Takes the first `count` tokens from `start` into `fork`, under some outcome of the guards
    /// that look past all the tokens. Tells how the last was taken.
    pub(crate) fn admits(
        &mut self,
        start: &Fork,
        tokens: &[u16],
        count: usize,
        fork: &mut Fork,
    ) -> Option<Match> {
        /// Outcomes grow as a power of this. Further guards are taken to hold.
        const MAX_GUESSES: u32 = 10;
        // The outcomes are searched depth first: bit `i` is set if guess `i` is that the guard fails.
        let mut failing = 0u32;
        loop {
            let mut asked = 0;
            let mut guess = || {
                asked += 1;
                asked > MAX_GUESSES || failing >> (asked - 1) & 1 == 0
            };
            fork.reset(start);
            for index in 0..count {
                match self.shift_guessing(fork, &tokens[index..], &mut guess) {
                    None => break,
                    last if index + 1 == count => return last,
                    Some(_) => {}
                }
            }
            let last_held = (0..asked.min(MAX_GUESSES)).rfind(|bit| failing >> bit & 1 == 0)?;
            failing = failing & ((1 << last_held) - 1) | 1 << last_held;
        }
    }
}
