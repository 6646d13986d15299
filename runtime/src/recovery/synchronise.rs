//! When no small edit helps: skips to a token that some symbol on the stack can start with, and
//! gives up the symbols above that one.

use super::changes::Changes;
use super::edit::{BUDGET, ErrorSite, confirm};
use super::parser::Parser;
use super::relexing::Trial;

use crate::machine::Fork;

impl Parser<'_> {
    pub(super) fn synchronise(&mut self, error: ErrorSite) -> Changes {
        let error = self.take_last_tokens(error);
        self.machine.consume(&mut self.window, error.stop);
        let (skips, height) = self.find_synchronising_token(error.at - error.stop);
        let mut changes = Changes::default();
        for _ in 0..skips {
            self.skip(&mut changes);
        }
        while height.is_some_and(|height| self.machine.stack().len() > height) {
            self.pop(&mut changes);
        }
        self.force_next(&mut changes);
        self.read_again();
        changes
    }

    /// How many tokens to skip, and the height of the stack from which the parse then goes on for
    /// a while. If the budget runs out first, it settles for the first token that fits anywhere.
    fn find_synchronising_token(&mut self, error: usize) -> (usize, Option<usize>) {
        let tables = self.machine.tables;
        let (mut first, mut steps) = (None, 0);
        for skips in error.. {
            let kind = self.window.kind(skips);
            if kind == tables.end() {
                return (skips, None);
            }
            if !self.anchors.has(&mut self.machine, kind) {
                continue;
            }
            first.get_or_insert(skips);
            let mut simulator = self.machine.simulator();
            for (index, &symbol) in self.machine.stack().iter().enumerate().rev() {
                steps += 1;
                if steps + simulator.steps > BUDGET {
                    break;
                }
                if !tables.starts(symbol, kind) {
                    continue;
                }
                let mut fork = Fork::at_height(index + 1);
                let goes_on = if self.window.is_guided() {
                    Trial::after_skipping(skips, fork, &mut simulator, &mut self.window).is_some()
                } else {
                    confirm(&mut simulator, &mut fork, &mut self.window, skips, error).is_some()
                };
                if goes_on {
                    return (skips, Some(index + 1));
                }
            }
            steps += simulator.steps;
            if steps > BUDGET {
                break;
            }
        }
        (first.unwrap_or(error), None)
    }

    /// Gives the next token to the topmost symbol that can start with it, or else skips it.
    pub(super) fn force_next(&mut self, changes: &mut Changes) {
        /// Most tokens belong to one of this many symbols on top.
        const NEAR: usize = 8;
        let (tables, kind) = (self.machine.tables, self.window.kind(0));
        let starts = |symbol: &_| tables.starts(*symbol, kind);
        if self.machine.stack().iter().rev().take(NEAR).any(starts)
            || self.anchors.has(&mut self.machine, kind)
        {
            while !self.machine.stack().last().is_none_or(starts) {
                self.pop(changes);
            }
            if self.shift() {
                return;
            }
        }
        self.skip(changes);
    }
}
