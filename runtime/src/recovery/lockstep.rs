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
//!
//! No repair can lie behind the machine, so it comes no further than it must.

use alloc::vec::Vec;

use super::closers::find_lost_closer;
use super::guesses::{Guesses, Oracle};
use super::layout::Layout;
use super::parser::Parser;
use super::rescue::{find_suspect, suspects_the_first};
use super::survey::Survey;
use crate::Error;
use crate::lexer::{Classify, Lexeme};
use crate::machine::choose;
use crate::tables::Symbol;

/// How far the fork goes at a time. The further, the longer ago a closer may have been lost.
const MIN_STRIDE: usize = 256;
const MAX_STRIDE: usize = 1 << 16;
/// Wrong guesses waste the fork's work, so it has to earn that: so many tokens for each that the
/// machine takes.
const CREDIT_PER_TOKEN: usize = 8;
/// A repair is judged by the tokens after the error, so the guesses for so many are checked.
const AFTER_ERROR: usize = 64;
/// How far back the start of a statement is looked for.
const BEFORE_ERROR: usize = 128;

pub(crate) struct Lockstep<'a> {
    parser: Parser<'a>,
    guesses: &'a Guesses<'a>,
    /// The machine may take the tokens before this position, while the guesses prove right.
    safe_until: usize,
    /// How many tokens forks have taken.
    spent: usize,
    /// The token that the machine is on its way to. It stops as soon as that has another verdict.
    watched: Option<Lexeme>,
    last_boundary: Option<Boundary>,
    /// Whether what patterns have found may rest on an earlier context.
    has_stale_patterns: bool,
    /// How many guesses were wrong since the machine's last move.
    corrections: usize,
}

/// The [boundary](Lockstep::boundary) before an error, with both as positions in the input.
#[derive(Clone, Copy)]
struct Boundary {
    at: usize,
    error: usize,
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
            spent: 0,
            watched: None,
            last_boundary: None,
            has_stale_patterns: false,
            corrections: 0,
        }
    }

    pub(crate) fn is_done(&self) -> bool {
        self.parser.is_done()
    }

    /// Where the machine's next token starts.
    pub(crate) fn next_start(&mut self) -> usize {
        self.parser.window.get(0).start
    }

    pub(crate) fn into_errors(self) -> Vec<Error> {
        self.parser.finish()
    }

    /// Makes a move, looks ahead, or deals with an error.
    pub(crate) fn step(&mut self, oracle: &mut Oracle) {
        let has_changed = core::mem::take(&mut oracle.has_changed);
        self.has_stale_patterns |= has_changed;
        let mut are_right = true;
        if let Some(token) = self.watched.filter(|_| has_changed && self.stride() > MIN_STRIDE) {
            are_right = self.guesses.check(token, oracle);
        }
        for index in 0..self.parser.machine.tables.lookahead {
            are_right &= self.guesses.check(self.parser.window.get(index), oracle);
        }
        if !are_right && self.correct() {
            return;
        }
        if let Some(start) = self.parser.plan_start() {
            // The guesses on the way may hide an earlier error.
            if self.parser.window.position() < start {
                self.make_move(oracle);
            } else {
                self.pass_error();
            }
        } else if !self.parser.searches() {
            self.guesses.forget_recent();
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
        self.parser.drop_plan();
        self.watched = None;
        self.safe_until = self.parser.window.position();
        self.classify_again();
        true
    }

    fn classify_again(&mut self) {
        self.parser.window.classify_again(self.parser.machine.stack());
        self.guesses.forget_recent();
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
        if self.parser.plan_start().is_none() {
            self.parser.forget_layout();
        }
        if has_moved {
            self.corrections = 0;
        } else if self.parser.plan_start().is_some() {
            // Only a condition that keeps changing its mind can bar the way.
            self.pass_error();
        } else {
            self.safe_until = self.parser.window.position();
        }
    }

    fn pass_error(&mut self) {
        self.parser.step();
        self.watched = None;
        self.safe_until = self.parser.window.position();
        self.corrections = 0;
    }

    /// Whether the token at this index needs a verdict.
    fn is_open(&mut self, index: usize) -> bool {
        self.guesses.base(self.parser.window.kind(index)).is_some()
    }

    fn stride(&self) -> usize {
        let earned = MAX_STRIDE + CREDIT_PER_TOKEN * self.parser.window.position();
        earned.saturating_sub(self.spent).clamp(MIN_STRIDE, MAX_STRIDE)
    }

    fn look_ahead(&mut self, oracle: &mut Oracle) {
        self.watched = None;
        let stride = self.stride();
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
        while !has_failed && lead < stride && fork.height() > 0 {
            has_failed = !simulator.shift(&mut fork, window.ahead(lead));
            lead += usize::from(!has_failed);
        }
        let is_at_end = fork.height() == 0;
        self.spent += lead;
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
    }

    /// Decides what to do about the token at `stop`, which the fork could not take.
    fn examine(&mut self, stop: usize) {
        // A pattern reads tokens beyond `stop`, which only the context at its start can judge.
        let last_pattern = self.parser.window.take_last_tested();
        // The first token has its verdict for the next move.
        let suspect = self.suspect(stop);
        self.watched = suspect.map(|index| self.parser.window.get(index));
        let suspect = suspect.max(last_pattern).filter(|&index| index > 0);
        let boundary = Some(self.boundary(stop)).filter(|&index| index > 0);
        let target = suspect.or_else(|| boundary.filter(|_| !self.has_lost_closer(stop)));
        if let Some(index) = target.filter(|_| stop > 0) {
            self.safe_until = self.parser.window.position() + index.min(stop);
            return;
        }
        // The actions after an empty part can still change that verdict. In
        // `for (int T;;) if (a) ; T x;` a scope closes once it is clear that no `else` comes.
        let Parser { machine, window, .. } = &mut self.parser;
        let may_matter = stop == 0
            || window.has_several_modes()
            || suspects_the_first(machine, window, self.guesses, stop);
        if !(may_matter && self.end_empty_part()) {
            self.pass_error();
        }
    }

    /// A token whose guess may be why the fork could not take the one at `stop`.
    fn suspect(&mut self, stop: usize) -> Option<usize> {
        let Parser { machine, window, .. } = &mut self.parser;
        if !window.has_several_modes() {
            return find_suspect(machine, window, self.guesses, stop);
        }
        // With modes, the tokens after a wrong guess are not the true ones, so no trial can tell.
        (1..stop + machine.tables.lookahead).rfind(|&index| self.is_open(index))
    }

    /// The last of the tokens shortly before `stop` under which the stack is lowest, as at the start
    /// of a statement. Few repairs lie before it, and the actions up to it make the guesses better.
    fn boundary(&mut self, stop: usize) -> usize {
        let Parser { machine, window, .. } = &mut self.parser;
        let position = window.position();
        let error = position + stop;
        // Once the machine is inside the statement, the lowest stack that is left is no boundary.
        if let Some(known) = self.last_boundary.filter(|known| known.error == error) {
            return known.at.saturating_sub(position);
        }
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
        self.last_boundary = Some(Boundary { at: position + boundary, error });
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

    /// A closer that was lost far back can be put in only while the machine stays behind it.
    fn has_lost_closer(&mut self, stop: usize) -> bool {
        let Parser { machine, window, .. } = &mut self.parser;
        let mut layout = Layout::new(machine.tables, self.guesses.input);
        let survey = Survey::new(machine, window, &mut layout, stop);
        find_lost_closer(machine, window, &survey.suspects, stop).is_some()
    }
}
