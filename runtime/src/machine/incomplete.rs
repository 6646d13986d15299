//! Decides whether more text could mend the first error.
//!
//! It could if the error is the end of input. It also could if the input ends inside a token that
//! may stand where it starts: an open string or comment, `whi` for `while`, or `1e` for `1e3`. The
//! lexer may have cut that token into shorter ones, so it may start before the error.

use alloc::vec;
use alloc::vec::Vec;

use super::fork::Simulator;
use super::window::Window;
use crate::lexer::{Fault, LexerTables};

/// How many tokens before the error an unfinished token may start.
pub(crate) const MAX_PIECES: usize = 32;

/// The simulator's stack stands before the token `from`.
pub(crate) fn is_incomplete(
    mut simulator: Simulator,
    from: usize,
    window: &mut Window,
    error: usize,
    input: &str,
) -> bool {
    let tables = simulator.tables;
    // The last NEWLINE and DEDENTs of `indent` are made only because the input ends.
    if window.kind(error) == tables.end()
        || window.is_guided() && window.get(error).start == input.len()
    {
        return true;
    }
    let mut fork = simulator.fork();
    let mut trial = simulator.fork();
    let mut next = from;
    for index in error.saturating_sub(MAX_PIECES).max(from)..=error {
        let token = window.get(index);
        let mut outcomes =
            longer_matches(&tables.lexer, window.first_state(index), input, token.start);
        // A scanner that finds no end is taken to have met the end of input.
        if token.kind == tables.bad()
            && let Fault::Scanner { kind, length: None } = window.fault(token)
        {
            outcomes.push(kind.unwrap_or(LexerTables::TRIVIA));
        }
        for outcome in outcomes {
            if outcome == LexerTables::TRIVIA {
                return true;
            }
            // No guard that has seen the token may be decided yet.
            while next + tables.lookahead <= index {
                simulator.shift(&mut fork, window.ahead(next));
                next += 1;
            }
            let tokens = [window.kinds(next, index), &[outcome]].concat();
            if simulator.admits(&fork, &tokens, tokens.len(), &mut trial).is_some() {
                return true;
            }
        }
    }
    false
}

/// The outcomes of the matches from `start` that would end after the input does.
fn longer_matches(lexer: &LexerTables, mut state: usize, input: &str, start: usize) -> Vec<u16> {
    let mut outcomes = Vec::new();
    if lexer.states() == 0 {
        return outcomes;
    }
    let mut at = start;
    while at < input.len() {
        let (class, next) = lexer.class_at(input, at);
        state = lexer.next(state, class);
        if state == LexerTables::DEAD {
            return outcomes;
        }
        at = next;
    }
    let mut is_reached = vec![false; lexer.states()];
    let mut pending = vec![state];
    while let Some(state) = pending.pop() {
        for class in 0..lexer.classes {
            let next = lexer.next(state, class);
            if next == LexerTables::DEAD || core::mem::replace(&mut is_reached[next], true) {
                continue;
            }
            pending.push(next);
            let outcome = lexer.outcome(next);
            let outcome = lexer.scanner(outcome).map_or(outcome, |(scanned, _)| scanned);
            if outcome != LexerTables::NOTHING && !outcomes.contains(&outcome) {
                outcomes.push(outcome);
            }
        }
    }
    outcomes
}
