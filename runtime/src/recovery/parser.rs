//! The loop from one error to the next, and the moves that recovery makes on the machine.

use alloc::vec::Vec;

use super::anchors::Anchors;
use super::changes::Changes;
use super::closers::find_lost_closer;
use super::edit::{Edit, Reason};
use super::layout::Layout;
use super::literals::literal;
use super::search::Search;
use super::survey::Survey;
use crate::error::{Expected, Reporter};
use crate::lexer::Tokens;
use crate::machine::{Machine, Simulator, Window, diagnose, error_at, is_incomplete};
use crate::tables::{Recovery, Symbol};
use crate::{Error, Grammar};

pub(super) const MAX_ERRORS: usize = 100;
/// How many tokens the machine may stay behind, and so how far back a lost closer is found.
const HORIZON: usize = 1 << 18;

pub(super) struct Parser<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) window: Window<'a>,
    pub(super) anchors: Anchors,
    pub(super) last_pop: Option<Pop>,
    input: &'a str,
    layout: Layout<'a>,
    reporter: Reporter<'a>,
    errors: Vec<Error>,
}

/// Where the parse cannot go on, as indices into the window.
#[derive(Clone, Copy)]
pub(super) struct ErrorSite {
    /// The token that the machine cannot take.
    pub(super) stop: usize,
    /// The token to blame. With guards it may be a later one.
    pub(super) at: usize,
}

/// Where panic mode gave a symbol up.
#[derive(Clone, Copy)]
pub(super) struct Pop {
    pub(super) position: usize,
    pub(super) height: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        grammar: &'static Grammar,
        machine: Machine<'a>,
        input: &'a str,
        tokens: &'a mut dyn Tokens,
    ) -> Self {
        Self {
            machine,
            window: Window::new(grammar.tables, tokens),
            anchors: Anchors::default(),
            last_pop: None,
            input,
            layout: Layout::new(grammar.tables, input),
            reporter: Reporter::new(grammar, input),
            errors: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Vec<Error> {
        let tables = self.machine.tables;
        while self.has_room() && !self.machine.stack().is_empty() {
            let position = self.window.position();
            let Some(stop) = self.machine.run(&mut self.window, HORIZON) else { break };
            if self.window.position() != position {
                self.layout.forget();
            }
            let survey = Survey::new(&self.machine, &mut self.window, &mut self.layout, stop);
            let index = self.errors.len();
            let error = self.report_stop(&survey, stop);
            let is_reported = index < self.errors.len();
            let changes = match tables.recovery {
                Recovery::Repair => self.repair(&survey, error),
                Recovery::Panic => self.panic(error),
            };
            if is_reported {
                changes.add_to(&mut self.errors[index], tables, self.input, &mut self.reporter);
            }
        }
        // With nothing more to report, there is no need to look ahead or to search.
        while !self.machine.stack().is_empty() {
            match tables.recovery {
                Recovery::Repair => self.force_next(&mut Changes::default()),
                Recovery::Panic => self.shift_or_panic(&mut Changes::default()),
            }
        }
        self.errors
    }

    fn has_room(&self) -> bool {
        self.errors.len() < MAX_ERRORS
    }

    fn report_stop(&mut self, survey: &Survey, stop: usize) -> ErrorSite {
        let tables = self.machine.tables;
        let simulator = || Simulator::new(tables, &survey.stack);
        let (at, expected) = diagnose(simulator(), survey.near, &mut self.window, stop);
        let is_first = self.errors.is_empty();
        self.report(at, &expected);
        if is_first {
            let window = &mut self.window;
            let is_incomplete = is_incomplete(simulator(), survey.near, window, at, self.input);
            self.errors[0].set_incomplete(is_incomplete);
        }
        ErrorSite { stop, at }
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
            self.errors.push(error_at(index, expected, &mut self.window, &mut self.reporter));
        }
    }

    fn repair(&mut self, survey: &Survey, error: ErrorSite) -> Changes {
        let tables = self.machine.tables;
        let window = &mut self.window;
        let is_bad_text = window.kind(error.at) == tables.bad();
        let suspects = if is_bad_text { &[] } else { &survey.suspects[..] };
        let lost_closer = find_lost_closer(&self.machine, window, suspects, error.at);
        let search = Search::new(tables, self.input, survey, window, error.at);
        let Some(edit) = search.run(lost_closer) else {
            let mut changes = self.synchronise(error);
            changes.closer = survey.closer_before(error.at);
            return changes;
        };
        let mut changes = self.apply(edit.clone());
        changes.closer = match edit.reason {
            Reason::Layout(closer) => Some(closer),
            Reason::Nearness => survey.closer_before(edit.at),
            Reason::Spelling(_) => None,
        };
        changes
    }

    fn apply(&mut self, mut edit: Edit) -> Changes {
        let tables = self.machine.tables;
        let unaffected = edit.at.saturating_sub(tables.lookahead - 1);
        self.machine.consume(&mut self.window, unaffected);
        edit.at -= unaffected;

        // The tokens before the edit are taken as in the trial, where guards saw the edited text.
        let mut tokens = Vec::new();
        edit.write(0, &mut self.window, &mut tokens);
        edit.add_lookahead(tables.lookahead, &mut self.window, &mut tokens);
        self.take(edit.at, &tokens);
        let mut changes = Changes::default();
        changes.is_respelling = matches!(edit.reason, Reason::Spelling(_));
        for _ in 0..edit.deleted {
            self.skip(&mut changes);
        }
        for (index, insertion) in edit.inserted.iter().enumerate() {
            self.machine.shift(&tokens[edit.at + index..], None);
            // If a whole rule is missing, then the token is only one way to write it.
            let terminal = &tables.terminals[insertion.kind as usize];
            let is_itself =
                insertion.name == terminal.name || Some(insertion.name) == terminal.label;
            changes.add(insertion.name, is_itself.then_some(insertion.kind), &mut self.window);
        }
        changes
    }

    /// Tries the next token on the machine itself, which cannot take back the moves of a failure.
    pub(super) fn shift(&mut self) -> bool {
        let token = self.window.get(0);
        let is_taken = self.machine.shift(self.window.ahead(0), Some(token));
        if is_taken {
            self.window.advance();
        }
        is_taken
    }

    /// Takes `count` tokens of the input, while guards see `tokens` in its place.
    pub(super) fn take(&mut self, count: usize, tokens: &[u16]) {
        for index in 0..count {
            self.machine.shift(&tokens[index..], Some(self.window.get(0)));
            self.window.advance();
        }
    }

    /// Bad text is reported even among tokens that are skipped for another error.
    pub(super) fn skip(&mut self, changes: &mut Changes) {
        let tables = self.machine.tables;
        if self.window.kind(0) == tables.bad() && !changes.is_respelling {
            self.report(0, &Expected::default());
        }
        changes.skip(tables, &mut self.window);
        self.machine.skip(&mut self.window);
    }

    pub(super) fn pop(&mut self, changes: &mut Changes) {
        let tables = self.machine.tables;
        self.machine.pop(&mut |symbol| {
            let kind = match symbol {
                Symbol::Terminal(kind) => literal(tables, kind).map(|_| kind),
                Symbol::Nonterminal(_) => None,
            };
            changes.add(tables.describe(symbol), kind, &mut self.window);
        });
    }
}
