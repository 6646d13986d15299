//! Recovery in a grammar with `token TYPE from NAME if …`.
//!
//! What a `NAME` counts as is known only once the actions before it have run. Yet a repair must
//! look ahead, and an action cannot be undone. So a fork goes ahead on *guesses*, the last verdict
//! for the same text. The machine follows, and gets a verdict for each token that a move rests on.
//!
//! ```text
//! typedef int T; T x;      the fork guesses NAME for the second `T`, and fails at `x`
//!                ^         as TYPE it would pass, so the machine comes up to it and asks
//! retrun x;                the same, but the verdict is NAME: now the error is certain
//! ```

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cell::RefCell;

use super::closers::find_lost_closer;
use super::layout::Layout;
use super::parser::Parser;
use super::survey::Survey;
use crate::Error;
use crate::lexer::{Classify, Lexeme};
use crate::machine::choose;
use crate::tables::Symbol;

/// An error is certain once it stays under every verdict for so many tokens, and no others are open.
const MAX_OPEN: usize = 3;
/// How far the fork goes at a time. Wrong guesses waste its work, and so shorten it.
const MIN_STRIDE: usize = 256;
const MAX_STRIDE: usize = 1 << 16;
/// A repair is judged by the tokens after the error, so the guesses for so many are checked.
const AFTER_ERROR: usize = 64;
/// How far back the start of a statement is looked for.
const BEFORE_ERROR: usize = 32;

/// A terminal that comes from another.
#[derive(Clone, Copy)]
pub struct Origin {
    /// Its kind.
    pub derived: u16,
    /// The kind that the lexer gives it.
    pub base: u16,
}

/// The context as it is now, with every action run that the machine's moves allow.
pub(crate) struct Oracle<'a> {
    /// Gives the verdict for a token with its base kind.
    pub(crate) ask: &'a mut dyn FnMut(Lexeme) -> u16,
    /// Whether an action has seen the context since the last step.
    pub(crate) has_changed: bool,
}

pub(crate) struct Guesses<'a> {
    input: &'a str,
    origins: &'static [Origin],
    /// By base kind and text.
    verdicts: RefCell<BTreeMap<(u16, &'a str), u16>>,
    /// The tokens that were guessed at since the last check.
    unchecked: RefCell<Vec<Lexeme>>,
}

impl<'a> Guesses<'a> {
    pub(crate) fn new(input: &'a str, origins: &'static [Origin]) -> Self {
        Self { input, origins, verdicts: RefCell::default(), unchecked: RefCell::default() }
    }

    /// The kind that a token is likely to count as.
    pub(crate) fn of(&self, token: Lexeme) -> u16 {
        let Some(base) = self.base(token.kind) else { return token.kind };
        let kind = self.verdicts.borrow().get(&(base, self.text(token))).copied().unwrap_or(base);
        self.unchecked.borrow_mut().push(Lexeme { kind, ..token });
        kind
    }

    /// Whether a token has the kind that the context gives it. If not, later guesses will.
    fn check(&self, token: Lexeme, oracle: &mut Oracle) -> bool {
        let Some(base) = self.base(token.kind) else { return true };
        let verdict = (oracle.ask)(Lexeme { kind: base, ..token });
        if verdict != token.kind {
            self.verdicts.borrow_mut().insert((base, self.text(token)), verdict);
        }
        verdict == token.kind
    }

    /// The same for all the recent guesses.
    fn check_recent(&self, oracle: &mut Oracle) -> bool {
        let mut are_right = true;
        for token in self.unchecked.borrow_mut().drain(..) {
            are_right &= self.check(token, oracle);
        }
        are_right
    }

    fn text(&self, token: Lexeme) -> &'a str {
        &self.input[token.start..token.end]
    }

    /// `None` for a kind that needs no verdict.
    fn base(&self, kind: u16) -> Option<u16> {
        self.origins
            .iter()
            .find(|origin| origin.base == kind || origin.derived == kind)
            .map(|origin| origin.base)
    }

    /// All that a token of this kind may count as.
    fn choices(&self, kind: u16) -> impl Iterator<Item = u16> {
        let base = self.base(kind);
        let derived = self.origins.iter().filter(move |origin| Some(origin.base) == base);
        base.into_iter().chain(derived.map(|origin| origin.derived))
    }
}

pub(crate) struct Lockstep<'a> {
    parser: Parser<'a>,
    guesses: &'a Guesses<'a>,
    /// The machine may take the tokens before this position, while the guesses prove right.
    safe_until: usize,
    /// The position that the fork has reached.
    reached: usize,
    stride: usize,
    /// Whether what patterns have found may rest on an earlier context.
    has_stale_patterns: bool,
    /// How many guesses were wrong since the machine's last move.
    corrections: usize,
}

impl<'a> Lockstep<'a> {
    pub(crate) fn new(
        mut parser: Parser<'a>,
        guesses: &'a Guesses<'a>,
        guess: Classify<'a>,
    ) -> Self {
        parser.window.classify_with(guess);
        Self {
            parser,
            guesses,
            safe_until: 0,
            reached: 0,
            stride: MIN_STRIDE,
            has_stale_patterns: false,
            corrections: 0,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.parser.is_done()
    }

    pub(crate) fn into_errors(self) -> Vec<Error> {
        self.parser.finish()
    }

    /// Makes a move, looks ahead, or deals with an error.
    pub(crate) fn step(&mut self, oracle: &mut Oracle) {
        self.has_stale_patterns |= core::mem::take(&mut oracle.has_changed);
        let mut are_right = true;
        for index in 0..self.parser.machine.tables.lookahead {
            are_right &= self.guesses.check(self.parser.window.get(index), oracle);
        }
        if !are_right && self.correct() {
            return;
        }
        if !self.parser.searches() {
            self.guesses.unchecked.take();
            self.pass_error();
        } else if self.parser.window.position() < self.safe_until {
            self.make_move(oracle);
        } else {
            self.look_ahead(oracle);
        }
    }

    /// Drops what rests on wrong guesses. It refuses if a condition keeps changing its mind.
    fn correct(&mut self) -> bool {
        const MAX_CORRECTIONS: usize = 64;
        if self.corrections == MAX_CORRECTIONS {
            return false;
        }
        self.corrections += 1;
        let position = self.parser.window.position();
        if self.reached > position + MIN_STRIDE {
            self.stride = MIN_STRIDE;
        }
        self.safe_until = position;
        self.classify_again();
        true
    }

    fn classify_again(&mut self) {
        self.parser.window.classify_again(self.parser.machine.stack());
        self.guesses.unchecked.take();
        self.has_stale_patterns = false;
    }

    /// One move at a time, since an action that changes a verdict may follow each.
    fn make_move(&mut self, oracle: &mut Oracle) {
        let tables = self.parser.machine.tables;
        let has_moved = match self.parser.machine.stack().last().copied() {
            Some(Symbol::Nonterminal(id))
                if tables.has_patterns
                    || (0..tables.lookahead).any(|index| self.is_open(index)) =>
            {
                let mut guards = tables
                    .nonterminal(id)
                    .productions
                    .iter()
                    .filter_map(|production| production.guard);
                let has_pattern = guards.any(|guard| guard.pattern.is_some());
                if has_pattern && self.has_stale_patterns {
                    self.classify_again();
                }
                let production =
                    choose(tables, id, &mut self.parser.window.ahead(0), &mut || false);
                if has_pattern && !self.guesses.check_recent(oracle) && self.correct() {
                    return;
                }
                production.map(|production| self.parser.machine.expand(id, production)).is_some()
            }
            _ => self.parser.shift(),
        };
        self.parser.forget_layout();
        if has_moved {
            self.corrections = 0;
        } else {
            self.safe_until = self.parser.window.position();
        }
    }

    fn pass_error(&mut self) {
        self.parser.step();
        self.corrections = 0;
    }

    /// Whether the token at this index needs a verdict.
    fn is_open(&mut self, index: usize) -> bool {
        self.guesses.base(self.parser.window.kind(index)).is_some()
    }

    fn look_ahead(&mut self, oracle: &mut Oracle) {
        if self.has_stale_patterns && self.parser.machine.tables.has_patterns {
            self.classify_again();
        }
        let Parser { machine, window, .. } = &mut self.parser;
        let position = window.position();
        let mut simulator = machine.simulator();
        let mut fork = simulator.fork();
        let mut lead = 0;
        let mut has_failed = false;
        window.take_last_tested();
        while !has_failed && lead < self.stride && fork.height() > 0 {
            has_failed = !simulator.shift(&mut fork, window.ahead(lead));
            lead += usize::from(!has_failed);
        }
        let is_at_end = fork.height() == 0;
        self.reached = position + lead;
        let mut are_right = true;
        if has_failed {
            // These may have been checked already, but under an earlier context.
            for index in lead.saturating_sub(BEFORE_ERROR)..lead + AFTER_ERROR {
                are_right &= self.guesses.check(window.get(index), oracle);
            }
        }
        are_right &= self.guesses.check_recent(oracle);
        if !are_right && self.correct() {
            return;
        }
        if has_failed {
            return self.examine(lead);
        }
        self.safe_until = position + if is_at_end { lead } else { lead / 2 };
        self.stride = MAX_STRIDE.min(2 * self.stride);
    }

    /// Decides what to do about the token at `stop`, which the fork could not take.
    fn examine(&mut self, stop: usize) {
        let seen = stop + self.parser.machine.tables.lookahead;
        let mut open: Vec<_> =
            (0..seen).rev().filter(|&index| self.is_open(index)).take(MAX_OPEN + 1).collect();
        let older = open.get(MAX_OPEN).copied();
        open.truncate(MAX_OPEN);
        if stop == 0 {
            if !self.end_empty_part() {
                self.pass_error();
            }
            return;
        }
        // The first token has its verdict.
        open.pop_if(|index| *index == 0);
        let after_pattern = self.parser.window.take_last_tested().map(|index| index + 1);
        // With modes, the tokens after a wrong guess are not the true ones, so no trial can tell.
        let suspect = if self.parser.window.is_guided() {
            open.last().copied()
        } else {
            self.rescuer(&open, stop)
        };
        let older = Some(self.boundary(stop).max(older.unwrap_or(0))).filter(|&index| index > 0);
        match suspect.or(after_pattern).or_else(|| older.filter(|_| !self.has_lost_closer(stop))) {
            Some(index) => self.safe_until = self.parser.window.position() + index.min(stop),
            None => self.pass_error(),
        }
    }

    /// The last of the tokens shortly before `stop` under which the stack is lowest, as at the start
    /// of a statement. Few repairs lie before it, and the actions up to it make the guesses better.
    fn boundary(&mut self, stop: usize) -> usize {
        let Parser { machine, window, .. } = &mut self.parser;
        let mut simulator = machine.simulator();
        let mut fork = simulator.fork();
        let mut lowest = usize::MAX;
        let mut boundary = 0;
        for index in 0..stop {
            if index + BEFORE_ERROR >= stop && fork.height() <= lowest {
                lowest = fork.height();
                boundary = index;
            }
            simulator.shift(&mut fork, window.ahead(index));
        }
        boundary
    }

    /// Ends the part on top, if it is empty under every verdict, since actions may follow it.
    fn end_empty_part(&mut self) -> bool {
        let Parser { machine, window, .. } = &mut self.parser;
        let tables = machine.tables;
        let kind = window.kind(0);
        let Some(&top @ Symbol::Nonterminal(id)) = machine.stack().last() else { return false };
        let mut simulator = machine.simulator();
        let can_pass = |other| {
            simulator.admits(&simulator.fork(), &[other], 1, &mut simulator.fork()).is_some()
        };
        if self.guesses.choices(kind).any(|other| tables.starts(top, other))
            || !self.guesses.choices(kind).any(can_pass)
        {
            return false;
        }
        let empty = self.guesses.choices(kind).find_map(|other| tables.unguarded(id, other));
        empty.map(|empty| machine.expand(id, empty)).is_some()
    }

    /// The earliest token that changes, if other verdicts for these let the parse go past `stop`.
    /// They are in reverse order.
    fn rescuer(&mut self, open: &[usize], stop: usize) -> Option<usize> {
        let Parser { machine, window, .. } = &mut self.parser;
        let lookahead = machine.tables.lookahead;
        let from = open.last()?.saturating_sub(lookahead - 1).min(stop);
        let mut simulator = machine.simulator();
        let mut start = simulator.fork();
        for index in 0..from {
            simulator.shift(&mut start, window.ahead(index));
        }
        let guessed = window.kinds(from, stop + lookahead).to_vec();
        let mut trials = Vec::from([guessed.clone()]);
        for &index in open {
            for trial in core::mem::take(&mut trials) {
                for kind in self.guesses.choices(trial[index - from]) {
                    let mut changed = trial.clone();
                    changed[index - from] = kind;
                    trials.push(changed);
                }
            }
        }
        let mut earliest = None;
        for trial in trials {
            if simulator.admits(&start, &trial, stop + 1 - from, &mut start.clone()).is_some() {
                let changed = (0..trial.len()).find(|&index| trial[index] != guessed[index]);
                earliest = earliest.into_iter().chain(changed).min();
            }
        }
        Some(from + earliest?)
    }

    /// A closer that was lost far back can be put in only while the machine stays behind it.
    fn has_lost_closer(&mut self, stop: usize) -> bool {
        let Parser { machine, window, .. } = &mut self.parser;
        let mut layout = Layout::new(machine.tables, self.guesses.input);
        let survey = Survey::new(machine, window, &mut layout, stop);
        find_lost_closer(machine, window, &survey.suspects, stop).is_some()
    }
}
