//! Panic mode, as textbooks have it: a rule synchronises on its FOLLOW set.

use super::changes::Changes;
use super::edit::ErrorSite;
use super::parser::{Parser, Pop};
use crate::machine::{Ahead, choose};
use crate::tables::Symbol;

impl Parser<'_> {
    /// Makes the moves of one error: a pop, or a run of skips.
    pub(super) fn panic(&mut self, error: ErrorSite) -> Changes {
        let mut changes = Changes::default();
        self.machine.consume(&mut self.window, error.stop);
        self.shift_or_panic(&mut changes);
        self.read_again();
        changes
    }

    pub(super) fn shift_or_panic(&mut self, changes: &mut Changes) {
        while !self.shift() {
            if self.must_skip() {
                return self.skip_run(changes);
            }
            // A symbol that can be empty is not missing, so to pop it is no error of its own.
            let (tables, top) = (self.machine.tables, self.machine.stack().last());
            let is_missing = top.is_none_or(|&top| !tables.is_nullable(top));
            self.last_pop =
                Some(Pop { position: self.window.position(), height: self.machine.stack().len() });
            self.pop(changes);
            if is_missing {
                return;
            }
        }
    }

    fn skip_run(&mut self, changes: &mut Changes) {
        loop {
            self.skip(changes);
            if self.top_takes_next() || !self.must_skip() {
                break;
            }
        }
    }

    fn top_takes_next(&mut self) -> bool {
        let tables = self.machine.tables;
        let mut ahead = self.window.ahead(0);
        match self.machine.stack().last() {
            Some(&Symbol::Nonterminal(id)) => {
                choose(tables, id, &mut ahead, &mut || false).is_some()
            }
            Some(&Symbol::Terminal(terminal)) => tables.matches(terminal, ahead.kinds()[0]),
            None => false,
        }
    }

    /// Given that the symbol on top refuses the next token, whether the token must go, or the symbol.
    fn must_skip(&mut self) -> bool {
        let (tables, kind) = (self.machine.tables, self.window.kind(0));
        // Where a guard fails, a repetition may push again what was popped, and so on for ever.
        let (position, stack) = (self.window.position(), self.machine.stack());
        let has_regrown = |pop: Pop| pop.position == position && pop.height <= stack.len();
        kind != tables.end()
            && match *stack {
                _ if self.last_pop.is_some_and(has_regrown) => true,
                // To pop the last symbol would end the parse with input left.
                [_] | [_, Symbol::Nonterminal(_)] => true,
                [.., Symbol::Nonterminal(id)] => !tables.synchronises(tables.nonterminal(id), kind),
                _ => kind == tables.bad(),
            }
    }
}
