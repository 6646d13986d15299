//! What a generated driver keeps beside its cursor: how deep it is, and why it stopped.

mod chains;
mod derived;
mod reports;
pub mod values;

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use chains::Chains;
use derived::Derived;
pub use reports::{ErrorAt, Reports};

use crate::error::{Cause, Limit, too_deep, too_large};
use crate::lexer::{Lexeme, Stop, Tokens};
use crate::machine::{GuidedLexer, syntax_error};
use crate::{Error, Grammar, Recovered};

/// Recursive descent may use this much of the 2 MB that a spawned thread has.
const MAX_STACK: usize = 1536 * 1024;
const UNWATCHED_STACK: usize = 64 * 1024;

/// What a function of a driver gives.
pub type Parsed<T> = Result<T, Stop>;

/// Gives the kind that a token of some kind, at some bytes, counts as under the present context.
pub type Derive<'a> = &'a mut dyn FnMut(usize, Range<usize>) -> usize;

/// What a driver is run for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// The value of the whole input, or its first error.
    Whole,
    /// The same for as much of the input as can be taken.
    Prefix,
    /// The value of the whole input. If there is none, it does not matter why.
    ValueOnly,
}

impl Goal {
    /// Whether the input may go on after the last token.
    #[inline]
    pub fn is_prefix(self) -> bool {
        self == Self::Prefix
    }
}

/// One call of `parse`. The driver's functions return a zero-sized [`Stop`], and leave the rest here.
/// The details of a syntax error are worked out afterwards, so that valid input pays nothing.
pub struct Run {
    /// What it is for.
    pub goal: Goal,
    /// The errors of actions.
    pub reports: Reports,
    /// What tokens have counted as.
    pub derived: Derived,
    depth: usize,
    stack_base: usize,
    /// At the last check.
    stack_used: usize,
    /// From one check to the next.
    largest_growth: usize,
    chains: Chains,
    /// The offset of a token that would have nested too deeply.
    too_deep: Option<(usize, Limit)>,
}

impl Run {
    /// Notes where the stack stands.
    #[inline]
    pub fn start() -> Self {
        Self {
            goal: Goal::Whole,
            reports: Reports::new(),
            derived: Derived::default(),
            depth: 0,
            stack_base: stack_position(),
            stack_used: UNWATCHED_STACK,
            largest_growth: 0,
            chains: Chains::default(),
            too_deep: None,
        }
    }

    /// Goes one level deeper, unless that would pass the limit.
    #[inline]
    pub fn enter(&mut self, limit: usize) -> bool {
        self.depth += 1;
        self.depth <= limit
    }

    /// Comes back from a level.
    #[inline]
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Counts a link that holds these bytes, unless that would pass the limit.
    #[inline]
    pub fn link(&mut self, span: Range<usize>, limit: usize) -> bool {
        let fits = self.chains.link(span.start, limit);
        if !fits {
            self.reports.add_chain(span, limit);
        }
        fits
    }

    /// Whether one more call might not fit. Frames may be any size, so a count is no guard.
    #[inline]
    pub fn is_low_on_stack(&mut self) -> bool {
        let used = self.stack_base.abs_diff(stack_position());
        if used <= UNWATCHED_STACK {
            return false;
        }
        let growth = used.saturating_sub(self.stack_used);
        self.stack_used = used;
        self.largest_growth = self.largest_growth.max(growth);
        used + self.largest_growth > MAX_STACK
    }

    /// Whether an action has reported an error.
    #[inline]
    pub fn has_reports(&self) -> bool {
        !self.reports.is_empty()
    }

    /// Notes an action's error.
    #[cold]
    pub fn action_failed(&mut self, span: Range<usize>, cause: Cause) -> Stop {
        self.reports.add(span, cause);
        Stop
    }

    /// Notes that [`enter`](Self::enter) has refused the token at this offset.
    #[cold]
    pub fn too_deep(&mut self, at: usize) -> Stop {
        self.too_deep = Some((at, Limit::Levels(self.depth - 1)));
        Stop
    }

    /// Notes that the native stack has no room for the token at this offset.
    #[cold]
    pub fn out_of_stack(&mut self, at: usize) -> Stop {
        self.too_deep = Some((at, Limit::Stack(self.depth)));
        Stop
    }

    /// The error, given the tokens from the start.
    #[cold]
    pub fn error(
        &mut self,
        grammar: &'static Grammar,
        entry: usize,
        input: &str,
        tokens: &mut dyn Tokens,
        derive: Option<Derive>,
    ) -> Error {
        if self.goal == Goal::ValueOnly {
            // Any will do, and this one takes no second reading.
            return too_large(input);
        }
        let reported = self.reports.drain(input).next();
        if let Some(error) = reported.or_else(|| self.depth_error(grammar, entry, input, tokens)) {
            return error;
        }
        let Some(derive) = derive.map(RefCell::new) else {
            return syntax_error(grammar, entry, input, tokens, None);
        };
        let classify = |token: Lexeme| {
            let ask = || derive.borrow_mut()(token.kind as usize, token.start..token.end) as u16;
            self.derived.verdict(token.start, token.kind).unwrap_or_else(ask)
        };
        syntax_error(grammar, entry, input, tokens, Some(&classify))
    }

    /// Adds the errors of a replay to those of syntax.
    pub fn add_errors(
        &mut self,
        errors: &mut Vec<Error>,
        grammar: &'static Grammar,
        entry: usize,
        input: &str,
        tokens: &mut dyn Tokens,
    ) {
        let depth_error = self.depth_error(grammar, entry, input, tokens);
        for error in self.reports.drain(input).chain(depth_error) {
            let index = errors.partition_point(|other| other.span().start <= error.span().start);
            errors.insert(index, error);
        }
        errors.truncate(Recovered::MAX_ERRORS);
    }

    fn depth_error(
        &self,
        grammar: &'static Grammar,
        entry: usize,
        input: &str,
        tokens: &mut dyn Tokens,
    ) -> Option<Error> {
        let (at, limit) = self.too_deep?;
        Some(match GuidedLexer::new(grammar.tables, entry, input) {
            Some(mut tokens) => too_deep(grammar, input, at, limit, &mut tokens),
            None => too_deep(grammar, input, at, limit, tokens),
        })
    }
}

#[inline]
fn stack_position() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
