//! The loop from one error to the next, and the moves that recovery makes on the machine.

use alloc::vec::Vec;

use super::anchors::Anchors;
use super::changes::Changes;
use super::closers::find_lost_closer;
use super::edit::{Edit, ErrorSite, Reason};
use super::layout::Layout;
use super::literals::literal;
use super::plan::{Method, Plan};
use super::search::Search;
use super::survey::Survey;
use super::ways::follow_best_way;
use crate::error::{Expected, Reporter};
use crate::lexer::Tokens;
use crate::lexer::modes::ModeData;
use crate::machine::{Furthest, Machine, Simulator, Window, diagnose, error_at, is_incomplete};
use crate::tables::{Recovery, Symbol};
use crate::{Error, Grammar};

pub(super) const MAX_ERRORS: usize = 100;
/// How many tokens the machine may stay behind, and so how far back a lost closer is found.
const HORIZON: usize = 1 << 18;
/// A stack of so many symbols may be copied at every token.
const SHALLOW_STACK: usize = 64;

pub(crate) struct Parser<'a> {
    pub(super) machine: Machine<'a>,
    pub(super) window: Window<'a>,
    pub(super) anchors: Anchors,
    pub(super) last_pop: Option<Pop>,
    input: &'a str,
    layout: Layout<'a>,
    reporter: Reporter<'a>,
    errors: Vec<Error>,
    plan: Option<Plan>,
    has_just_shifted: bool,
    /// A token that starts before this offset is inside a long token that has been reported.
    reported_until: usize,
    /// How many errors have been dealt with. One that an earlier error covers is not reported.
    rounds: usize,
    /// The position at which the lexer last started again, after the last round.
    last_restart: usize,
}

/// Where panic mode gave a symbol up.
#[derive(Clone, Copy)]
pub(super) struct Pop {
    pub(super) position: usize,
    pub(super) height: usize,
}

impl<'a> Parser<'a> {
    pub(crate) fn new(
        grammar: &'static Grammar,
        machine: Machine<'a>,
        entry: usize,
        input: &'a str,
        tokens: &'a mut dyn Tokens,
    ) -> Self {
        Self {
            machine,
            window: Window::new(grammar.tables, entry, input, tokens),
            anchors: Anchors::default(),
            last_pop: None,
            input,
            layout: Layout::new(grammar.tables, input),
            reporter: Reporter::new(grammar, input),
            errors: Vec::new(),
            has_just_shifted: false,
            reported_until: 0,
            plan: None,
            rounds: 0,
            last_restart: 0,
        }
    }

    pub(crate) fn finish(mut self) -> Vec<Error> {
        while !self.is_done() {
            self.step();
        }
        self.errors
    }

    pub(super) fn is_done(&self) -> bool {
        self.machine.stack().is_empty()
    }

    /// With nothing more to report, there is no need to look ahead or to search.
    pub(super) fn searches(&self) -> bool {
        self.has_room() && self.rounds < 4 * MAX_ERRORS
    }

    /// Plans for the next error, or carries that out. Once the searches are over, takes a token.
    pub(super) fn step(&mut self) {
        if self.plan.is_some() {
            self.carry_out_plan();
        } else if self.searches() {
            self.plan_for_next_error();
        } else {
            self.pass_next_token();
        }
    }

    fn plan_for_next_error(&mut self) {
        let tables = self.machine.tables;
        let position = self.window.position();
        let Some(stop) = self.machine.run(&mut self.window, HORIZON) else { return };
        if self.window.position() != position {
            self.layout.forget();
        }
        let index = self.errors.len();
        let furthest = self.report_furthest(stop);
        let stop = furthest.map_or(stop, |error| error.stop);
        let survey = Survey::new(&self.machine, &mut self.window, &mut self.layout, stop);
        let error = furthest.unwrap_or_else(|| self.report_stop(&survey, stop));
        let is_reported = index < self.errors.len();
        let method = match tables.recovery {
            _ if self.is_in_long_token(error.at) => Method::SkipLongToken,
            Recovery::Repair => self.find_repair(&survey, error),
            Recovery::Panic => Method::Panic,
        };
        let position = self.window.position();
        self.plan = Some(Plan { method, error, position, report: is_reported.then_some(index) });
    }

    /// The position up to which the machine may go on as if there were no plan.
    pub(super) fn plan_start(&self) -> Option<usize> {
        let plan = self.plan.as_ref()?;
        Some(plan.position + plan.unaffected(self.machine.tables))
    }

    fn carry_out_plan(&mut self) {
        let Some(mut plan) = self.plan.take() else { return };
        plan.move_to(self.window.position());
        let changes = match plan.method {
            Method::SkipLongToken => self.skip_long_token(plan.error),
            Method::Panic => self.panic(plan.error),
            Method::Synchronise(closer) => self.synchronise(plan.error).with_closer(closer),
            Method::Edit(edit, closer) => self.apply(edit).with_closer(closer),
        };
        if let Some(index) = plan.report {
            let tables = self.machine.tables;
            changes.add_to(&mut self.errors[index], tables, self.input, &mut self.reporter);
        }
        self.rounds += 1;
        self.last_restart = self.window.position();
    }

    /// Takes back the plan and its error, since a token before them is not what it was taken for.
    pub(super) fn drop_plan(&mut self) {
        let Some(plan) = self.plan.take() else { return };
        if let Some(index) = plan.report {
            self.errors.truncate(index);
            self.reported_until = 0;
        }
        self.window.assume(&[], self.machine.stack());
    }

    fn pass_next_token(&mut self) {
        match self.machine.tables.recovery {
            Recovery::Repair => self.force_next(&mut Changes::default()),
            Recovery::Panic => self.shift_or_panic(&mut Changes::default()),
        }
        // A restart copies the stack, so under a deep one it has to be rare.
        let earned = SHALLOW_STACK + self.window.position() - self.last_restart;
        if self.window.has_lost_its_guide() && self.machine.stack().len() < earned {
            self.last_restart = self.window.position();
            self.read_again();
        }
    }

    /// Says that the machine has moved without a step.
    pub(super) fn forget_layout(&mut self) {
        self.layout.forget();
    }

    /// In a grammar with modes, reads the tokens again under the stack that recovery has left.
    pub(super) fn read_again(&mut self) {
        let (tables, stack) = (self.machine.tables, self.machine.stack());
        let (Some(modes), Some(position)) = (tables.lexer.modes, self.window.position_before(0))
        else {
            return;
        };
        let marked = stack.last().and_then(|&top| tables.marked_mode(top));
        // Only a token that was taken leaves a mode, and the ordinary one has no marker.
        let unmarked = if self.has_just_shifted { ModeData::ORDINARY } else { modes.unguided() };
        self.window.restart(position, stack, marked.unwrap_or(unmarked));
    }

    fn is_in_long_token(&mut self, index: usize) -> bool {
        let token = self.window.get(index);
        token.start < self.reported_until && token.kind != self.machine.tables.end()
    }

    /// The rest of a long token that has failed was cut into pieces that mean nothing.
    fn skip_long_token(&mut self, error: ErrorSite) -> Changes {
        self.machine.consume(&mut self.window, error.stop);
        while self.is_in_long_token(0) {
            self.machine.skip(&mut self.window);
        }
        self.read_again();
        Changes::default()
    }

    fn has_room(&self) -> bool {
        self.errors.len() < MAX_ERRORS
    }

    /// In a grammar with patterns, reports the error and decides the guards that have looked at it.
    fn report_furthest(&mut self, stop: usize) -> Option<ErrorSite> {
        let Self { machine, window, input, .. } = self;
        let furthest = Furthest::find(machine.tables, machine.stack(), window, stop)?;
        let is_first = self.errors.is_empty();
        let is_incomplete = is_first && furthest.is_incomplete(machine.stack(), window, input);
        let at = furthest.follow(&furthest.ways[0], machine.stack(), window);
        self.report(at, &furthest.expected);
        if is_first {
            self.errors[0].set_incomplete(is_incomplete);
        }
        let error = follow_best_way(&furthest, &self.machine, &mut self.window, self.input);
        Some(error.unwrap_or(ErrorSite { stop, at: stop }))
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
        if self.has_room() && !is_covered && token.start >= self.reported_until {
            if let Some(overrun) = self.window.overrun(index, expected) {
                self.reported_until = overrun.at + 1;
            }
            self.errors.push(error_at(index, expected, &mut self.window, &mut self.reporter));
        }
    }

    fn find_repair(&mut self, survey: &Survey, error: ErrorSite) -> Method {
        let tables = self.machine.tables;
        let window = &mut self.window;
        let is_bad_text = window.kind(error.at) == tables.bad();
        let suspects = if is_bad_text { &[] } else { &survey.suspects[..] };
        let lost_closer = find_lost_closer(&self.machine, window, suspects, error.at);
        let search = Search::new(tables, self.input, survey, window, error.at);
        let Some(edit) = search.run(lost_closer) else {
            return Method::Synchronise(survey.closer_before(error.at));
        };
        let closer = match edit.reason {
            Reason::Layout(closer) => Some(closer),
            Reason::Nearness => survey.closer_before(edit.at),
            Reason::Spelling(_) => None,
        };
        Method::Edit(edit, closer)
    }

    fn apply(&mut self, mut edit: Edit) -> Changes {
        let tables = self.machine.tables;
        let unaffected = edit.at.saturating_sub(tables.lookahead - 1);
        self.machine.consume(&mut self.window, unaffected);
        edit.at -= unaffected;

        let position = edit.position_after(&mut self.window);

        // The tokens before the edit are taken as in the trial, where guards saw the edited text.
        let tokens = edit.tokens(0, &mut self.window);
        for index in 0..edit.at {
            let token = self.window.get(0);
            self.machine.shift(tokens.ahead(index, &mut self.window), Some(token));
            self.window.advance();
        }
        let mut changes = Changes::default();
        changes.is_respelling = matches!(edit.reason, Reason::Spelling(_));
        for _ in 0..edit.deleted {
            self.skip(&mut changes);
        }
        for (index, insertion) in edit.inserted.iter().enumerate() {
            self.machine.shift(tokens.ahead(edit.at + index, &mut self.window), None);
            // If a whole rule is missing, then the token is only one way to write it.
            let terminal = &tables.terminals[insertion.kind as usize];
            let is_itself =
                insertion.name == terminal.name || Some(insertion.name) == terminal.label;
            changes.add(insertion.name, is_itself.then_some(insertion.kind), &mut self.window);
        }
        if let Some(position) = position {
            let stack = self.machine.stack();
            self.window.restart(position, stack, tables.mode_under(stack.last().copied()));
        }
        changes
    }

    /// Tries the next token on the machine itself, which cannot take back the moves of a failure.
    pub(super) fn shift(&mut self) -> bool {
        let token = self.window.get(0);
        let is_taken = self.machine.shift(self.window.ahead(0), Some(token));
        self.has_just_shifted = is_taken;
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
        // Where tokens depend on their place, what is skipped may only seem bad.
        let is_certain = tables.lexer.modes.is_none_or(|modes| modes.list.len() == 1);
        if self.window.kind(0) == tables.bad() && is_certain && !changes.is_respelling {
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
