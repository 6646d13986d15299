//! The stack machine of the textbooks, which interprets a grammar's tables.
//!
//! A generated parser only learns that it has failed. This machine then reads the input again, to
//! tell where and why, and it does all the work of `recover` and `trace`. It never takes a step
//! back: a fork goes ahead to find the next error, and the machine stays some way behind, so
//! that the state before the error is still there to examine and to repair.

mod choice;
mod configurations;
mod edited;
mod expected;
mod fork;
mod furthest;
mod guided;
mod incomplete;
mod rereading;
mod summary;
mod verdicts;
mod window;

use alloc::vec::Vec;

pub(crate) use choice::{Ahead, choose};
pub(crate) use edited::Edited;
pub(crate) use expected::diagnose;
pub(crate) use fork::{Fork, Simulator};
pub(crate) use furthest::Furthest;
pub(crate) use guided::GuidedLexer;
pub(crate) use incomplete::is_incomplete;
pub(crate) use rereading::Rereading;
pub(crate) use window::Window;

use crate::error::{Expected, Reporter};
use crate::lexer::{Classify, Fault, Lexeme, Tokens};
use crate::tables::{ProductionData, ProductionStep, Symbol, Tables, TreeStep};
use crate::{Error, Grammar};

/// The error of a parse that failed, given its tokens from the start.
#[cold]
pub fn syntax_error(
    grammar: &'static Grammar,
    entry: usize,
    input: &str,
    tokens: &mut dyn Tokens,
    classify: Option<Classify>,
) -> Error {
    let tables = grammar.tables;
    let mut window = Window::new(tables, entry, input, tokens);
    if let Some(classify) = classify {
        window.classify_with(classify);
    }
    let mut ignore = |_| {};
    let mut machine = Machine::new(tables, entry, &mut ignore);
    let mut reporter = Reporter::new(grammar, input);
    let Some(stop) = machine.run(&mut window, incomplete::MAX_PIECES) else {
        // Only a scanner that changes its mind can make the second reading succeed.
        return error_at(0, &Expected::default(), &mut window, &mut reporter);
    };
    if let Some(furthest) = Furthest::find(tables, machine.stack(), &mut window, stop) {
        let at = furthest.follow(&furthest.ways[0], machine.stack(), &mut window);
        let mut error = error_at(at, &furthest.expected, &mut window, &mut reporter);
        error.set_incomplete(furthest.is_incomplete(machine.stack(), &mut window, input));
        return error;
    }
    let (at, expected) = diagnose(machine.simulator(), 0, &mut window, stop);
    let mut error = error_at(at, &expected, &mut window, &mut reporter);
    error.set_incomplete(is_incomplete(machine.simulator(), 0, &mut window, at, input));
    error
}

/// The error for the token, or the bad text, at an index of the window.
pub(crate) fn error_at(
    index: usize,
    expected: &Expected,
    window: &mut Window,
    reporter: &mut Reporter,
) -> Error {
    if let Some(overrun) = window.overrun(index, expected) {
        let blamed = window.blamed_for(overrun, index);
        if window.is_token(blamed) {
            return reporter.overrun(blamed, expected, overrun);
        }
        let fault = Fault::Unfinished { kind: overrun.long, at: overrun.at };
        return reporter.error(blamed, expected, &mut || fault.clone());
    }
    let token = window.found(index);
    reporter.error(token, expected, &mut || window.fault(token))
}

/// What the machine does.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    /// The nonterminal on top gives way to a production.
    Expand(u32, &'static ProductionData),
    /// A nonterminal in a symbol that was given up gives way to its shortest production.
    Assume(u32),
    /// The terminal on top takes a token.
    Match(u16, Lexeme),
    /// The terminal on top takes a token that is not in the input.
    Insert(u16),
    /// A token is passed over.
    Skip(Lexeme),
    /// The symbol on top is given up.
    Pop,
    /// The nonterminal of a whole rule, which is or is part of a symbol that was given up.
    MissingRule(u32),
    /// A terminal that is or is part of a symbol that was given up.
    MissingToken(u16),
    Tree(TreeStep),
}

pub(crate) struct Machine<'a> {
    pub(crate) tables: &'static Tables,
    /// The end of input is at the bottom.
    stack: Vec<Symbol>,
    /// Each step is due when the stack is down to its height. Forks have no use for them.
    waiting: Vec<(usize, TreeStep)>,
    /// The stack has been no lower since `take_low_mark`.
    low_mark: usize,
    listener: &'a mut dyn FnMut(Event),
}

impl<'a> Machine<'a> {
    pub(crate) fn new(
        tables: &'static Tables,
        entry: usize,
        listener: &'a mut dyn FnMut(Event),
    ) -> Self {
        Self {
            tables,
            stack: tables.first_stack(entry),
            waiting: Vec::new(),
            low_mark: 0,
            listener,
        }
    }

    pub(crate) fn stack(&self) -> &[Symbol] {
        &self.stack
    }

    pub(crate) fn simulator(&self) -> Simulator<'_> {
        Simulator::new(self.tables, &self.stack)
    }

    /// How many symbols at the bottom have stayed since the last call.
    pub(crate) fn take_low_mark(&mut self) -> usize {
        core::mem::replace(&mut self.low_mark, self.stack.len())
    }

    /// Parses to the end, or else gives the index of the token that cannot be taken. It leaves the
    /// tokens before that one that guards have looked across, and up to `spare` more.
    pub(crate) fn run(&mut self, window: &mut Window, spare: usize) -> Option<usize> {
        // A pattern may have looked across any number.
        let behind =
            if self.tables.has_patterns { usize::MAX } else { spare + self.tables.lookahead - 1 };
        let mut simulator = Simulator::new(self.tables, &[]);
        let mut fork = self.simulator().detach(&self.simulator().fork());
        let mut lead = 0;
        while simulator.shift(&mut fork, window.ahead(lead)) {
            lead += 1;
            if fork.height() == 0 {
                self.consume(window, lead);
                return None;
            }
            if lead > behind {
                self.consume(window, 1);
                lead -= 1;
            }
        }
        Some(lead)
    }

    /// Takes tokens that a fork has taken.
    pub(crate) fn consume(&mut self, window: &mut Window, count: usize) {
        for _ in 0..count {
            let token = window.get(0);
            self.shift(window.ahead(0), Some(token));
            window.advance();
        }
    }

    /// Takes the first of the tokens, which is made up if there is no lexeme. If it cannot, the
    /// symbol that refuses is left on top.
    pub(crate) fn shift(&mut self, mut ahead: impl Ahead, token: Option<Lexeme>) -> bool {
        let kind = ahead.kinds()[0];
        while let Some(&symbol) = self.stack.last() {
            match symbol {
                Symbol::Nonterminal(id) => {
                    let Some(production) = choose(self.tables, id, &mut ahead, &mut || false)
                    else {
                        break;
                    };
                    self.expand(id, production);
                }
                Symbol::Terminal(terminal) if self.tables.matches(terminal, kind) => {
                    let event =
                        token.map_or(Event::Insert(terminal), |t| Event::Match(terminal, t));
                    (self.listener)(event);
                    self.replace_top(&[]);
                    return true;
                }
                Symbol::Terminal(_) => break,
            }
        }
        false
    }

    /// Replaces the nonterminal on top.
    pub(crate) fn expand(&mut self, id: u32, production: &'static ProductionData) {
        (self.listener)(Event::Expand(id, production));
        self.replace_top(production.steps);
    }

    pub(crate) fn skip(&mut self, window: &mut Window) {
        (self.listener)(Event::Skip(window.get(0)));
        window.advance();
    }

    /// Gives up the symbol on top. The steps of its shortest sentence still run, because the part
    /// of a rule may close a node that an earlier part opened.
    pub(crate) fn pop(&mut self, on_missing: &mut dyn FnMut(Symbol)) {
        let floor = self.stack.len() - 1;
        (self.listener)(Event::Pop);
        while let [.., symbol] = self.stack[floor..] {
            let missing = match symbol {
                Symbol::Terminal(terminal) => Event::MissingToken(terminal),
                Symbol::Nonterminal(id) => {
                    let data = self.tables.nonterminal(id);
                    if data.rule.is_none() || data.min_length == 0 {
                        (self.listener)(Event::Assume(id));
                        self.replace_top(data.productions[data.shortest as usize].steps);
                        continue;
                    }
                    Event::MissingRule(id)
                }
            };
            on_missing(symbol);
            (self.listener)(missing);
            self.replace_top(&[]);
        }
    }

    /// Also runs the tree's steps up to the next symbol.
    fn replace_top(&mut self, mut steps: &[u32]) {
        self.stack.pop();
        self.low_mark = self.low_mark.min(self.stack.len());
        while let [rest @ .., last] = steps {
            match ProductionStep::decode(*last) {
                ProductionStep::Symbol(symbol) => self.stack.push(symbol),
                ProductionStep::Tree(step) => self.waiting.push((self.stack.len(), step)),
            }
            steps = rest;
        }
        while let Some(&(height, step)) = self.waiting.last()
            && height == self.stack.len()
        {
            self.waiting.pop();
            (self.listener)(Event::Tree(step));
        }
    }
}
