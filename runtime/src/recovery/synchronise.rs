//! When no small edit helps: skips to a token that some symbol on the stack can start with, and
//! gives up the symbols above that one.

use alloc::vec::Vec;

use super::repair::{BUDGET, confirm};
use super::{Failure, Parser, Remedy};
use crate::machine::{Fork, Machine};

/// For each kind of token, the lowest place on the stack whose symbol can start with it.
///
/// It saves a search through a deep stack for every token of a long run that fits nowhere.
#[derive(Default)]
pub(super) struct Anchors(Vec<Option<usize>>);

impl Anchors {
    fn has(&mut self, machine: &mut Machine, kind: u16) -> bool {
        let (tables, unchanged) = (machine.tables, machine.take_low_mark());
        let stack = machine.stack();
        self.0.resize(tables.bad() as usize + 1, None);
        if unchanged < stack.len() {
            for (kind, lowest) in self.0.iter_mut().enumerate() {
                if lowest.is_none_or(|index| index >= unchanged) {
                    let starts = |&index: &usize| tables.starts(stack[index], kind as u16);
                    *lowest = (unchanged..stack.len()).find(starts);
                }
            }
        }
        self.0[kind as usize].is_some_and(|index| index < stack.len())
    }
}

impl Parser<'_> {
    pub(super) fn synchronise(&mut self, failure: Failure) -> Remedy {
        self.machine.consume(&mut self.window, failure.stop);
        let (skips, height) = self.find_foothold(failure.at - failure.stop);
        let mut remedy = Remedy::default();
        for _ in 0..skips {
            self.skip(&mut remedy);
        }
        while height.is_some_and(|height| self.machine.stack().len() > height) {
            self.pop(&mut remedy);
        }
        self.force_next(&mut remedy);
        remedy
    }

    /// How many tokens to skip, and the height of the stack from which the parse then goes on for
    /// a while. If the budget runs out first, it settles for the first token that fits anywhere.
    fn find_foothold(&mut self, error: usize) -> (usize, Option<usize>) {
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
            let mut scout = self.machine.scout();
            for (index, &symbol) in self.machine.stack().iter().enumerate().rev() {
                steps += 1;
                if steps + scout.steps > BUDGET {
                    break;
                }
                let mut fork = Fork::at_height(index + 1);
                if tables.starts(symbol, kind)
                    && confirm(&mut scout, &mut fork, &mut self.window, skips, error).is_some()
                {
                    return (skips, Some(index + 1));
                }
            }
            steps += scout.steps;
            if steps > BUDGET {
                break;
            }
        }
        (first.unwrap_or(error), None)
    }

    /// Gives the next token to the topmost symbol that can start with it, or else skips it.
    pub(super) fn force_next(&mut self, remedy: &mut Remedy) {
        /// Most tokens belong to one of this many symbols on top.
        const NEAR: usize = 8;
        let (tables, kind) = (self.machine.tables, self.window.kind(0));
        let starts = |symbol: &_| tables.starts(*symbol, kind);
        if self.machine.stack().iter().rev().take(NEAR).any(starts)
            || self.anchors.has(&mut self.machine, kind)
        {
            while !self.machine.stack().last().is_none_or(starts) {
                self.pop(remedy);
            }
            if self.shift() {
                return;
            }
        }
        self.skip(remedy);
    }
}
