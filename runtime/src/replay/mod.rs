//! Runs the actions on input that may have errors.
//!
//! A repair can change tokens that lie before the error, so no action may run until the repairs
//! are known. The parse is first written down as a *script* of its choices and tokens. A driver
//! then reads the script in place of the input, and runs each action once.
//!
//! ```text
//! valid input   ──▶ generated recogniser ──┐
//!                                          ├──▶ script ──▶ generated driver ──▶ value
//! any other     ──▶ interpreter, repairs ──┘
//! ```

mod cursor;
mod script;

use alloc::vec::Vec;
use core::cell::RefCell;

use cursor::Writer;
pub use cursor::{Replay, discard, present, push_partial};
pub use script::Script;

use crate::error::too_large;
use crate::lexer::Tokens;
use crate::machine::{Event, Machine};
use crate::recovery::{Guesses, Lockstep, Oracle, Origin, Parser, with_tree};
use crate::{Error, Grammar, Recovered};

/// What `parse_recovering` makes of any text.
///
/// ```
/// ll1::grammar! {
///     token NUM: u8 = "[0-9]+";
///
///     List: Vec<Option<u8>> -> "[" Item* % "," "]";
///     #[fallback(None)]
///     Item: Option<u8> -> n:NUM => Some(n);
/// }
///
/// let partial = parse_recovering("[1, 300, 3 4]");
/// assert_eq!(partial.value, Some(vec![Some(1), None, Some(3), Some(4)]));
/// assert_eq!(partial.errors.len(), 2);
/// ```
#[derive(Debug)]
pub struct Partial<T> {
    /// `None` if something could not be built, and no rule around it has a fallback.
    pub value: Option<T>,
    /// Those of syntax and of actions, in the order of the input, and at most
    /// [`MAX_ERRORS`](Recovered::MAX_ERRORS). It is empty exactly when `parse` succeeds.
    pub errors: Vec<Error>,
}

/// What is to be parsed.
pub struct Job<'a, 'input> {
    /// The grammar.
    pub grammar: &'static Grammar,
    /// The index of the entry point.
    pub entry: usize,
    /// The text.
    pub input: &'input str,
    /// Its tokens, from the start.
    pub tokens: &'a mut dyn Tokens,
    /// The terminals that come from others.
    pub origins: &'static [Origin],
}

/// Runs a generated driver.
pub type Drive<'a, 'input> = &'a mut dyn FnMut(&mut Replay<'_, 'input>);

/// Runs the actions, and gives the errors of syntax. With a script, the input is known to be valid.
pub fn replay<'input>(
    job: Job<'_, 'input>,
    script: Option<Script>,
    drive: Drive<'_, 'input>,
) -> Vec<Error> {
    if u32::try_from(job.input.len()).is_err() {
        return Vec::from([too_large(job.input)]);
    }
    match script {
        Some(script) => drive(&mut Replay::new(job.input, script, None)),
        None => return interpret(job, &mut |_| {}, drive),
    }
    Vec::new()
}

/// `recover`, which also runs the actions.
pub fn recover_replaying<'input>(
    job: Job<'_, 'input>,
    drive: Drive<'_, 'input>,
) -> Recovered<'input> {
    recover_observed(job, &mut |_| {}, drive)
}

pub(crate) fn recover_observed<'input>(
    job: Job<'_, 'input>,
    observer: &mut dyn FnMut(Event),
    drive: Drive<'_, 'input>,
) -> Recovered<'input> {
    with_tree(job.grammar, job.input, observer, |listener| interpret(job, listener, drive))
}

fn interpret<'input>(
    job: Job<'_, 'input>,
    observer: &mut dyn FnMut(Event),
    drive: Drive<'_, 'input>,
) -> Vec<Error> {
    let Job { grammar, entry, input, tokens, origins } = job;
    let script = RefCell::new(Script::new());
    let mut listener = |event| {
        observer(event);
        script.borrow_mut().record(grammar.tables, event);
    };
    let machine = Machine::new(grammar.tables, entry, &mut listener);
    let parser = Parser::new(grammar, machine, entry, input, tokens);
    if origins.is_empty() {
        let errors = parser.finish();
        drive(&mut Replay::new(input, script.take(), None));
        return errors;
    }
    let guesses = Guesses::new(input, origins);
    let guess = |token| guesses.of(token);
    let mut writer =
        Interpreter { lockstep: Lockstep::new(parser, &guesses, &guess), script: &script };
    let mut unwritten = Script::new();
    unwritten.next_start = writer.lockstep.next_start();
    drive(&mut Replay::new(input, unwritten, Some(&mut writer)));
    // Should the driver have stopped early, the guesses must do for the rest.
    writer.lockstep.into_errors()
}

/// Writes the script bit by bit, since what a token counts as depends on the actions before it.
struct Interpreter<'a> {
    lockstep: Lockstep<'a>,
    /// Where the machine's listener writes.
    script: &'a RefCell<Script>,
}

impl Writer for Interpreter<'_> {
    fn advance(&mut self, script: &mut Script, oracle: &mut Oracle) {
        let before = script.len();
        core::mem::swap(script, &mut self.script.borrow_mut());
        while self.script.borrow().len() == before && !self.lockstep.is_done() {
            self.lockstep.step(oracle);
        }
        core::mem::swap(script, &mut self.script.borrow_mut());
        script.next_start = self.lockstep.next_start();
    }
}
