//! A driver's place in a script, and the faults that it has met.
//!
//! The driver sees *positions* in place of offsets. They count tokens, so even one that is made up
//! lies plainly inside or outside a rule. A *fault* is the position of something that could not be
//! built. It keeps the actions around it from running, until a fallback absorbs it:
//!
//! ```text
//! let x = 1 / 0 ;      positions   0 let  1 x  2 =  3 1  4 /  5 0  6 ;
//!
//! Expr  3..6   its action fails, which leaves a fault at 3. The fallback absorbs that
//! Let   0..7   has no fault left, so its action runs
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::script::{GivenUp, Script};
use crate::lexer::Lexeme;
use crate::recovery::Oracle;
use crate::run::Parsed;
use crate::run::values::never;

/// Writes a script while a driver reads it.
pub(super) trait Writer {
    /// Adds to the script, unless it is complete.
    fn advance(&mut self, script: &mut Script, oracle: &mut Oracle);
}

/// The cursor of the driver that runs actions on repaired input.
pub struct Replay<'a, 'input> {
    input: &'input str,
    script: Script,
    writer: Option<&'a mut dyn Writer>,
    next_choice: usize,
    next_token: usize,
    next_given_up: usize,
    /// The positions that stand for no token, but for an action that failed on no input.
    empty_failures: Vec<usize>,
    /// In order.
    faults: Vec<usize>,
    /// No fault lies at or after this position.
    after_faults: usize,
}

impl<'a, 'input> Replay<'a, 'input> {
    pub(super) fn new(
        input: &'input str,
        script: Script,
        writer: Option<&'a mut dyn Writer>,
    ) -> Self {
        Self {
            input,
            script,
            writer,
            next_choice: 0,
            next_token: 0,
            next_given_up: 0,
            empty_failures: Vec::new(),
            faults: Vec::new(),
            after_faults: 0,
        }
    }

    /// The whole input.
    #[inline]
    pub fn input(&self) -> &'input str {
        self.input
    }

    /// Whether the driver has read all that is written.
    #[inline]
    pub fn is_exhausted(&self) -> bool {
        self.next_choice + self.next_token == self.script.len()
    }

    /// Has more of the script written. `derive` gives the kind that a token now counts as, and
    /// `has_changed` says whether an action has seen the context since the last call.
    pub fn fill(&mut self, has_changed: bool, derive: &mut dyn FnMut(usize, &'input str) -> usize) {
        let input = self.input;
        let ask =
            &mut |token: Lexeme| derive(token.kind as usize, &input[token.start..token.end]) as u16;
        if let Some(writer) = &mut self.writer {
            writer.advance(&mut self.script, &mut Oracle { ask, has_changed });
        }
    }

    /// The production to take.
    #[inline]
    pub fn choice(&mut self) -> usize {
        self.next_choice += 1;
        self.script.choices.get(self.next_choice - 1).map_or(usize::MAX, |&choice| choice as usize)
    }

    /// Takes a token whose value is not needed.
    #[inline]
    pub fn skip(&mut self) {
        self.next_token += 1;
    }

    /// Takes a token, and gives its range unless it is made up.
    #[inline]
    pub fn shift(&mut self) -> Option<Range<usize>> {
        self.next_token += 1;
        let token = self.script.tokens.get(self.next_token - 1).filter(|token| token.is_real)?;
        Some(token.start as usize..token.end as usize)
    }

    /// Takes a token, and gives its text unless it is made up.
    pub fn shift_text(&mut self) -> Option<&'input str> {
        self.input.get(self.shift()?)
    }

    /// Whether recovery gave this nonterminal up.
    #[inline]
    pub fn is_given_up(&self, nonterminal: usize) -> bool {
        self.next_given_up < self.script.given_up.len() && self.is_next_given_up(nonterminal)
    }

    fn is_next_given_up(&self, nonterminal: usize) -> bool {
        let here =
            GivenUp { token: self.next_token, choices_before: self.next_choice, nonterminal };
        self.script.given_up.get(self.next_given_up) == Some(&here)
    }

    /// Passes over the nonterminal that was given up.
    #[cold]
    pub fn give_up(&mut self) {
        self.faults.push(self.start());
        self.after_faults = self.start() + 1;
        self.next_given_up += 1;
        self.next_token += 1;
    }

    /// The position of the next token.
    #[inline]
    pub fn start(&self) -> usize {
        self.next_token + self.empty_failures.len()
    }

    /// The position after the last token.
    #[inline]
    pub fn last_end(&self) -> usize {
        self.start()
    }

    /// The bytes between two positions.
    pub fn span(&self, start: usize, end: usize) -> Range<usize> {
        let index =
            |position| position - self.empty_failures.partition_point(|&empty| empty < position);
        let tokens = &self.script.tokens;
        let last = index(end).checked_sub(1).and_then(|last| tokens.get(last));
        let last_end = last.map_or(0, |last| last.end as usize);
        let unwritten = last_end.max(self.script.next_start);
        let start = tokens.get(index(start)).map_or(unwritten, |first| first.start as usize);
        start..start.max(last_end)
    }

    /// Whether no fault lies between two positions.
    #[inline]
    pub fn is_sound(&self, start: usize, end: usize) -> bool {
        self.after_faults <= start || self.has_no_fault(start, end)
    }

    #[cold]
    fn has_no_fault(&self, start: usize, end: usize) -> bool {
        self.faults_in(start, end).is_empty()
    }

    /// Notes that an action between two positions has failed, or could not run.
    #[cold]
    pub fn spoil(&mut self, start: usize, end: usize) {
        let faults = self.faults_in(start, end);
        if !faults.is_empty() {
            return;
        }
        self.faults.insert(faults.start, start);
        self.after_faults = self.after_faults.max(start + 1);
        if start == self.start() {
            self.empty_failures.push(start);
        }
    }

    /// Forgets the faults between two positions.
    #[cold]
    pub fn absorb(&mut self, start: usize, end: usize) {
        self.faults.drain(self.faults_in(start, end));
        self.after_faults = self.faults.last().map_or(0, |last| last + 1);
    }

    fn faults_in(&self, start: usize, end: usize) -> Range<usize> {
        let index = |position| self.faults.partition_point(|&fault| fault < position);
        index(start)..index(end.max(start))
    }

    /// The value of the whole parse, unless a fault is left.
    pub fn finish<T>(&self, parsed: Parsed<Option<T>>) -> Option<T> {
        parsed.ok().flatten().filter(|_| self.faults.is_empty())
    }
}

/// Adds an item to a list. Without the item there is no list either.
#[inline]
pub fn push_partial<T>(list: &mut Option<Vec<T>>, item: Option<T>) {
    match (list.as_mut(), item) {
        (Some(list), Some(item)) => list.push(item),
        _ => *list = None,
    }
}

/// A value that is known not to be lost.
#[inline]
pub fn present<T>(value: Option<T>) -> T {
    value.unwrap_or_else(never)
}

/// Drops a value in one place for all the actions that cannot run, which keeps the driver small.
#[cold]
#[inline(never)]
pub fn discard<T>(value: T) {
    drop(value);
}
