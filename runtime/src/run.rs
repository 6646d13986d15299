//! What a generated driver keeps beside its cursor: why it stopped.

use alloc::vec::Vec;
use core::ops::Range;

use crate::error::{Cause, Limit, action_error, too_deep};
use crate::lexer::{Stop, Tokens};
use crate::machine::syntax_error;
use crate::{Error, Grammar};

/// Recursive descent may use this much of the 2 MB that a spawned thread has.
const MAX_STACK: usize = 1536 * 1024;

/// One call of `parse`. The driver's functions return a zero-sized [`Stop`], and leave the rest here.
pub struct Run {
    failure: Failure,
    stack_base: usize,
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
        Self { failure: Failure::Syntax, stack_base: stack_position() }
    }

    /// Whether one more level might not fit. Frames may be any size, so a count is no guard.
    #[inline]
    pub fn is_low_on_stack(&self, depth: usize) -> bool {
        let used = self.stack_base.abs_diff(stack_position());
        used > MAX_STACK / 2 && used + used / (depth + 1) > MAX_STACK
    }

    /// Notes an action's error.
    #[cold]
    pub fn action_failed(&mut self, span: Range<usize>, cause: Cause) -> Stop {
        self.failure = Failure::Action(span, cause);
        Stop
    }

    /// Notes that the token at this offset would nest deeper than `depth`.
    #[cold]
    pub fn too_deep(&mut self, at: usize, depth: usize) -> Stop {
        let limit =
            if self.is_low_on_stack(depth) { Limit::Stack(depth) } else { Limit::Levels(depth) };
        self.failure = Failure::TooDeep { at, limit };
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
            Failure::TooDeep { at, limit } => too_deep(grammar, input, at, limit, tokens),
        }
    }
}

#[inline]
fn stack_position() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}

/// Runs an action, so that its `?` and `return` end it and not the driver.
#[inline(always)]
pub fn attempt<T>(action: impl FnOnce() -> Result<T, Cause>) -> Result<T, Cause> {
    action()
}

/// If no token was read since `start`, the last one ends before it.
#[inline]
pub fn span(start: usize, last_end: usize) -> Range<usize> {
    start..start.max(last_end)
}

/// `Vec::push` first copies the item to the stack, to drop it should the growth panic. Reading it
/// back in wider pieces than were written then stalls the processor.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(list: &mut Vec<T>, item: T) {
    #[cfg(debug_assertions)]
    list.push(item);
    #[cfg(not(debug_assertions))]
    {
        use core::mem::ManuallyDrop;
        list.extend(core::iter::once(ManuallyDrop::new(item)).map(ManuallyDrop::into_inner));
    }
}

/// Stands for a value in code that is there only for its types.
pub fn never<T>() -> T {
    unreachable!()
}
