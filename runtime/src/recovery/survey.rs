//! Reads the tokens from the machine up to an error, and gathers what the search needs.

use alloc::vec::Vec;

use super::layout::{Closer, Layout, Suspect};
use crate::machine::{Machine, Window};
use crate::tables::Symbol;

/// How many tokens before an error a misspelt word may stand.
const REACH: usize = 128;

/// Indices are those of the window.
pub(super) struct Survey {
    /// The first token that is near the error.
    pub(super) near: usize,
    /// The stack before that token.
    pub(super) stack: Vec<Symbol>,
    /// What is owed before each token from that one on.
    closers: Vec<Option<Closer>>,
    pub(super) suspects: Vec<Suspect>,
}

impl Survey {
    /// The machine could take every token before `stop`.
    pub(super) fn new(
        machine: &Machine,
        window: &mut Window,
        layout: &mut Layout,
        stop: usize,
    ) -> Self {
        let near = stop.saturating_sub(REACH + machine.tables.lookahead);
        let mut simulator = machine.simulator();
        let mut fork = simulator.fork();
        let mut stack = Vec::new();
        let mut closers = Vec::new();
        layout.start(&simulator, window);
        for index in 0..=stop {
            if index == near {
                stack = simulator.symbols(&fork);
            }
            if index >= near {
                closers.push(layout.closer());
            }
            if index < stop
                && let Some(depth) = simulator.shift_at_depth(&mut fork, window.ahead(index))
            {
                layout.follow(index, window, depth, &simulator, &fork);
            }
        }
        let suspects = layout.finish(stop, window.get(stop));
        Self { near, stack, closers, suspects }
    }

    /// Enough for a search of the edits near the error.
    pub(super) fn without_layout(machine: &Machine, window: &mut Window, stop: usize) -> Self {
        let near = stop.saturating_sub(REACH + machine.tables.lookahead);
        let mut simulator = machine.simulator();
        let mut fork = simulator.fork();
        for index in 0..near {
            simulator.shift(&mut fork, window.ahead(index));
        }
        Self { near, stack: simulator.symbols(&fork), closers: Vec::new(), suspects: Vec::new() }
    }

    pub(super) fn closer_before(&self, index: usize) -> Option<Closer> {
        *self.closers.get(index.checked_sub(self.near)?)?
    }
}
