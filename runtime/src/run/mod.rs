//! What a generated driver keeps beside its cursor: why it stopped.

pub mod values;

pub use values::{attempt, never, push, span};

use core::ops::Range;

use crate::error::{Cause, Limit, action_error, too_deep};
use crate::lexer::{Stop, Tokens};
use crate::machine::{GuidedLexer, syntax_error};
use crate::{Error, Grammar};

/// Recursive descent may use this much of the 2 MB that a spawned thread has.
const MAX_STACK: usize = 1536 * 1024;

/// What a function of a driver gives.
pub type Parsed<T> = Result<T, Stop>;

/// One call of `parse`. The driver's functions return a zero-sized [`Stop`], and leave the rest here.
pub struct Run {
    depth: usize,
    stack_base: usize,
    failure: Failure,
}

enum Failure {
    /// Its details are worked out afterwards, so that valid input pays nothing.
    Syntax,
    Action(Range<usize>, Cause),
    TooDeep {
        at: usize,
        limit: Limit,
    },
}

impl Run {
    /// Notes where the stack stands.
    #[inline]
    pub fn start() -> Self {
        Self { depth: 0, stack_base: stack_position(), failure: Failure::Syntax }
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

    /// Whether one more level might not fit. Frames may be any size, so a count is no guard.
    #[inline]
    pub fn is_low_on_stack(&self) -> bool {
        let used = self.stack_base.abs_diff(stack_position());
        used > MAX_STACK / 2 && used + used / (self.depth + 1) > MAX_STACK
    }

    /// Notes an action's error.
    #[cold]
    pub fn action_failed(&mut self, span: Range<usize>, cause: Cause) -> Stop {
        self.failure = Failure::Action(span, cause);
        Stop
    }

    /// Notes that [`enter`](Self::enter) has refused the token at this offset.
    #[cold]
    pub fn too_deep(&mut self, at: usize) -> Stop {
        self.failure = Failure::TooDeep { at, limit: Limit::Levels(self.depth - 1) };
        Stop
    }

    /// Notes that the native stack has no room for the token at this offset.
    #[cold]
    pub fn out_of_stack(&mut self, at: usize) -> Stop {
        self.failure = Failure::TooDeep { at, limit: Limit::Stack(self.depth) };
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
    ) -> Error {
        match core::mem::replace(&mut self.failure, Failure::Syntax) {
            Failure::Syntax => syntax_error(grammar, entry, input, tokens),
            Failure::Action(span, cause) => action_error(input, span, cause),
            Failure::TooDeep { at, limit } => {
                match GuidedLexer::new(grammar.tables, entry, input) {
                    Some(mut tokens) => too_deep(grammar, input, at, limit, &mut tokens),
                    None => too_deep(grammar, input, at, limit, tokens),
                }
            }
        }
    }
}

#[inline]
fn stack_position() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
