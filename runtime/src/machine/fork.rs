//! Trying tokens without touching the machine.

use alloc::vec::Vec;

use super::choice::{Ahead, choose};
use crate::lexer::modes::ModeData;
use crate::tables::{ProductionData, Symbol, Tables};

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

    /// The symbols that it does not share, which a copy has to copy.
    pub(crate) fn own_height(&self) -> usize {
        self.top.len()
    }

    #[inline]
    pub(super) fn push(&mut self, production: &ProductionData) {
        production.push_onto(&mut self.top);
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
    /// The outermost labelled rule that starts with the token, by its label.
    pub(crate) label: Option<Opening>,
    /// The outermost rule that starts with it and cannot be empty.
    pub(crate) rule: Option<Opening>,
    /// The place on the stack of the symbol that took it. Those below have not changed.
    pub(crate) depth: usize,
    /// That symbol.
    pub(crate) taker: Symbol,
}

/// A rule that a fork is in.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub(crate) name: &'static str,
    /// The height of the fork without the rule. Once it is lower, the rule has ended.
    floor: usize,
}

/// Runs the forks of one stack.
pub(crate) struct Simulator<'a> {
    pub(crate) tables: &'static Tables,
    stack: &'a [Symbol],
    /// The work so far, which budgets are measured against.
    pub(crate) steps: usize,
}

impl<'a> Simulator<'a> {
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

    /// The lexer's mode for the next token, if the fork has just taken one.
    pub(crate) fn mode(&self, fork: &Fork) -> ModeData {
        self.tables.mode_under(fork.height().checked_sub(1).map(|top| self.symbol(fork, top)))
    }

    /// Takes the symbol on top off a fork.
    #[inline]
    pub(super) fn pop(&mut self, fork: &mut Fork) -> Option<Symbol> {
        self.steps += 1;
        fork.top.pop().or_else(|| {
            fork.base = fork.base.checked_sub(1)?;
            Some(self.stack[fork.base])
        })
    }

    /// The whole stack of a fork, from the bottom.
    pub(crate) fn symbols(&self, fork: &Fork) -> Vec<Symbol> {
        [&self.stack[..fork.base], &fork.top].concat()
    }

    /// A copy of a fork that shares nothing, so that any simulator can run it.
    pub(crate) fn detach(&self, fork: &Fork) -> Fork {
        Fork { base: 0, top: self.symbols(fork) }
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

    /// What to call a made-up token that the fork has just taken. If it can be all of a rule, then
    /// the rule is what is missing: a value, and not a string in particular.
    pub(crate) fn name_of_missing(&self, fork: &Fork, taken: Match) -> &'static str {
        let tables = self.tables;
        let may_end = |rule: &Opening| {
            (rule.floor..fork.height()).all(|index| tables.is_nullable(self.symbol(fork, index)))
        };
        let terminal = &tables.terminals[taken.terminal as usize];
        let rule = taken.rule.filter(|_| terminal.label.or(terminal.literal).is_none());
        let whole = [taken.label, rule].into_iter().flatten().find(may_end);
        whole.map_or(terminal.label.unwrap_or(terminal.name), |rule| rule.name)
    }

    /// Takes the first of the tokens. A fork that fails is of no further use.
    #[inline]
    pub(crate) fn shift(&mut self, fork: &mut Fork, ahead: impl Ahead) -> bool {
        self.shift_at_depth(fork, ahead).is_some()
    }

    /// The same, but gives the [depth](Match::depth) of the match.
    #[inline]
    pub(crate) fn shift_at_depth(&mut self, fork: &mut Fork, ahead: impl Ahead) -> Option<usize> {
        Some(self.shift_guessing::<false>(fork, ahead, &mut || false)?.depth)
    }

    /// To find the rules that start with the token takes time, which only messages are worth.
    #[inline]
    fn shift_guessing<const FINDS_RULES: bool>(
        &mut self,
        fork: &mut Fork,
        mut ahead: impl Ahead,
        guess: &mut dyn FnMut() -> bool,
    ) -> Option<Match> {
        let tables = self.tables;
        let mut label: Option<Opening> = None;
        let mut rule: Option<Opening> = None;
        let mut depth = fork.height();
        let kind = ahead.kinds()[0];
        let mut taker = Symbol::Terminal(kind);
        loop {
            let symbol = self.pop(fork)?;
            let floor = fork.height();
            if floor < depth {
                depth = floor;
                taker = symbol;
            }
            if FINDS_RULES {
                label.take_if(|open| floor < open.floor);
                rule.take_if(|open| floor < open.floor);
            }
            match symbol {
                Symbol::Terminal(terminal) => {
                    return tables.matches(terminal, kind).then_some(Match {
                        terminal,
                        label,
                        rule,
                        depth,
                        taker,
                    });
                }
                Symbol::Nonterminal(id) => {
                    if FINDS_RULES
                        && label.is_none()
                        && let Some(index) = tables.nonterminal(id).rule
                    {
                        let data = &tables.rules[index as usize];
                        label = data.label.map(|name| Opening { name, floor });
                        if rule.is_none() && !data.is_nullable {
                            rule = Some(Opening { name: data.name, floor });
                        }
                    }
                    fork.push(choose(tables, id, &mut ahead, guess)?);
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
                match self.shift_guessing::<true>(fork, &tokens[index..], &mut guess) {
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
