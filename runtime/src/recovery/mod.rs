//! Parsing on after errors.

mod panic;
mod remedy;
mod repair;
mod synchronise;
mod unfinished;

use alloc::vec::Vec;

use remedy::Remedy;
use synchronise::Anchors;

use crate::error::Reporter;
use crate::lexer::Tokens;
use crate::machine::{Event, Expected, Machine, Window, diagnose};
use crate::tables::{Recovery, TreeStep};
use crate::tree::Log;
use crate::{Error, Grammar, Tree};

/// What `recover` makes of any text: a tree, and the errors that it went past.
///
/// # Example
///
/// ```
/// ll1::grammar! {
///     token NAME = r"[a-z]+";
///     Program -> ("print" NAME ";")*;
/// }
///
/// let recovered = recover("print a  print b;  print c;;  print d;");
/// let errors: Vec<_> = recovered.errors.iter().map(|error| error.message()).collect();
/// assert_eq!(errors, [
///     r#"expected ";", found "print" (missing ";")"#,
///     r#"expected "print" or end of input, found ";" (unexpected ";")"#,
/// ]);
/// ```
#[derive(Debug)]
pub struct Recovered<'input> {
    /// Holds every byte of the input. Skipped text is in error nodes, and what recovery made up is
    /// marked as missing.
    pub tree: Tree<'input>,
    /// In the order of the input, and at most [`MAX_ERRORS`](Self::MAX_ERRORS). It is empty exactly
    /// when the text is a sentence. The first is at the place where `parse` finds a syntax error.
    pub errors: Vec<Error>,
}

impl Recovered<'_> {
    /// The most errors that are reported. The rest of the input is still parsed into the tree.
    pub const MAX_ERRORS: usize = 100;
}

/// Parses any text into a tree.
pub fn recover<'input>(
    grammar: &'static Grammar,
    entry: usize,
    input: &'input str,
    tokens: &mut dyn Tokens,
) -> Recovered<'input> {
    recover_observed(grammar, entry, input, tokens, &mut |_| {})
}

pub(crate) fn recover_observed<'input>(
    grammar: &'static Grammar,
    entry: usize,
    input: &'input str,
    tokens: &mut dyn Tokens,
    observer: &mut dyn FnMut(Event),
) -> Recovered<'input> {
    let recovered = Log::new(grammar, input).and_then(|mut log| {
        let tables = grammar.tables;
        let mut listener = |event| {
            observer(event);
            record(event, tables.end(), &mut log);
        };
        let parser = Parser {
            machine: Machine::new(tables, entry, &mut listener),
            window: Window::new(tables, tokens),
            reporter: Reporter::new(grammar, input),
            anchors: Anchors::default(),
            last_pop: None,
            errors: Vec::new(),
        };
        let errors = parser.finish();
        Ok(Recovered { tree: log.finish_recovered()?, errors })
    });
    recovered.unwrap_or_else(|too_large| Recovered {
        tree: Tree::unparsed(grammar),
        errors: Vec::from([too_large]),
    })
}

fn record(event: Event, end: u16, log: &mut Log) {
    match event {
        Event::Match(terminal, token) if terminal != end => {
            log.token(terminal, token.start, token.end);
        }
        Event::Match(..) | Event::Expand(_) | Event::Pop => {}
        Event::Insert(terminal) | Event::MissingToken(terminal) => log.missing_token(terminal),
        Event::MissingRule(rule) => log.missing_rule(rule),
        Event::Skip(token) => log.skipped(token.kind, token.start, token.end),
        // The log places a node by its tokens.
        Event::Tree(TreeStep::Open) => log.open(0),
        Event::Tree(TreeStep::Close(alternative)) => log.close(alternative),
        Event::Tree(TreeStep::CloseWithChild(alternative)) => log.close_with_child(alternative),
        Event::Tree(TreeStep::Rewind) => log.rewind(),
        Event::Tree(TreeStep::Forward) => log.forward(),
        Event::Tree(TreeStep::Hold) => log.hold(),
        Event::Tree(TreeStep::Resume(checkpoint)) => log.resume(checkpoint as usize),
        Event::Tree(TreeStep::Release(count)) => log.release(count as usize),
    }
}

struct Parser<'a> {
    machine: Machine<'a>,
    window: Window<'a>,
    reporter: Reporter<'a>,
    anchors: Anchors,
    last_pop: Option<panic::Pop>,
    errors: Vec<Error>,
}

/// Where the parse cannot go on, as indices into the window.
#[derive(Clone, Copy)]
struct Failure {
    /// The token that the machine cannot take.
    stop: usize,
    /// The token to blame. With guards it may be a later one.
    at: usize,
}

impl Parser<'_> {
    fn finish(mut self) -> Vec<Error> {
        let recovery = self.machine.tables.recovery;
        while self.has_room() && !self.machine.stack().is_empty() {
            let spare = match recovery {
                Recovery::Repair => repair::STEP_BACK,
                Recovery::Panic => 0,
            };
            let Some(stop) = self.machine.run(&mut self.window, spare) else { break };
            let (at, expected) = diagnose(&self.machine, &mut self.window, stop);
            let index = self.errors.len();
            self.report(at, &expected);
            let is_reported = index < self.errors.len();
            let failure = Failure { stop, at };
            let remedy = match recovery {
                Recovery::Repair => {
                    let failure = self.take_last_tokens(failure);
                    self.repair(failure).unwrap_or_else(|| self.synchronise(failure))
                }
                Recovery::Panic => self.panic(failure),
            };
            if is_reported {
                remedy.add_to(&mut self.errors[index], &mut self.reporter);
            }
        }
        // With nothing more to report, there is no need to look ahead or to search.
        let mut unheard = Remedy::default();
        while !self.machine.stack().is_empty() {
            match recovery {
                Recovery::Repair => self.force_next(&mut unheard),
                Recovery::Panic => self.shift_or_panic(&mut unheard),
            }
        }
        self.errors
    }

    fn has_room(&self) -> bool {
        self.errors.len() < Recovered::MAX_ERRORS
    }

    fn report(&mut self, index: usize, expected: &Expected) {
        let token = self.window.get(index);
        // An error that a guard has seen ahead covers the tokens up to it.
        let is_covered = self.errors.last().is_some_and(|last| {
            let span = last.span();
            token.start < span.start
                || token.kind == self.machine.tables.bad() && span == (token.start..token.end)
        });
        if self.has_room() && !is_covered {
            self.errors.push(self.reporter.error(token, expected, &mut self.window));
        }
    }

    /// Tries the next token on the machine itself, which cannot take back the moves of a failure.
    fn shift(&mut self) -> bool {
        let token = self.window.get(0);
        let is_taken = self.machine.shift(self.window.ahead(0), Some(token));
        if is_taken {
            self.window.advance();
        }
        is_taken
    }

    /// Takes `count` tokens of the input, while guards see `tokens` in its place.
    fn take(&mut self, count: usize, tokens: &[u16]) {
        for index in 0..count {
            self.machine.shift(&tokens[index..], Some(self.window.get(0)));
            self.window.advance();
        }
    }

    /// Bad text is reported even among tokens that are skipped for another error.
    fn skip(&mut self, remedy: &mut Remedy) {
        let (tables, token) = (self.machine.tables, self.window.get(0));
        if token.kind == tables.bad() {
            self.report(0, &Expected::default());
        } else {
            remedy.skipped(token);
        }
        self.machine.skip(&mut self.window);
    }

    fn pop(&mut self, remedy: &mut Remedy) {
        let (tables, before) = (self.machine.tables, self.window.get(0).start);
        self.machine.pop(&mut |symbol| remedy.missing(tables.describe(symbol), before));
    }
}
