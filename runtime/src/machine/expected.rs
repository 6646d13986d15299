//! Finds the first token that cannot continue the input, and the terminals that could.

use alloc::vec::Vec;

use super::fork::{Fork, Simulator};
use super::summary::summarise;
use super::window::Window;
use crate::error::Expected;
use crate::tables::Symbol;

/// Takes the index of the token where the machine would stop, and gives that of the error.
///
/// The error can be later: a guard that fails on its third token sends the machine down another
/// path, where it may stop at the second. So this starts before every choice that has looked at
/// the token, and leaves the guards that look further undecided.
///
/// The simulator's stack stands before the token `first`.
pub(crate) fn diagnose(
    mut simulator: Simulator,
    first: usize,
    window: &mut Window,
    stop: usize,
) -> (usize, Expected) {
    let tables = simulator.tables;
    let from = stop.saturating_sub(tables.lookahead - 1);
    let mut fork = simulator.fork();
    for index in first..from {
        simulator.shift(&mut fork, window.ahead(index));
    }
    let stack = condense(&simulator, &fork, 2 * tables.lookahead);
    let mut simulator = Simulator::new(tables, &stack);
    let start = simulator.fork();
    let mut continues = |read: &[u16], kind: u16| {
        let known = if kind == tables.end() { tables.lookahead } else { 1 };
        let mut tokens = read.to_vec();
        tokens.resize(read.len() + known, kind);
        simulator.admits(&start, &tokens, read.len() + 1, &mut fork)
    };

    let mut at = stop;
    while at + 1 < stop + tables.lookahead && window.kind(at) != tables.end() {
        let kind = window.kind(at);
        if continues(window.kinds(from, at), kind).is_none() {
            break;
        }
        at += 1;
    }
    let mut terminals = Vec::new();
    let mut matches = Vec::new();
    for kind in 0..tables.bad() {
        if let Some(taken) = continues(window.kinds(from, at), kind) {
            terminals.push(kind);
            matches.push(taken);
        }
    }
    (at, Expected { terminals, words: summarise(tables, &matches) })
}

/// A short stack that treats any `tokens` tokens as the fork does.
///
/// A fork may hold a million nullable symbols in a row, such as the `else` parts of open `if`s, and
/// every terminal would be tried against them all. But a token that passes a symbol once passes it
/// again, so only the first few of each can ever take one.
pub(super) fn condense(simulator: &Simulator, fork: &Fork, tokens: usize) -> Vec<Symbol> {
    let mut kept = Vec::new();
    // The fewest tokens that must be taken before the next occurrence of a symbol has any effect.
    let mut unseen = 0;
    let mut seen: Vec<(Symbol, usize)> = Vec::new();
    for index in (0..fork.height()).rev() {
        let symbol = simulator.symbol(fork, index);
        if !simulator.tables.is_nullable(symbol) {
            kept.push(symbol);
            seen.clear();
            unseen += 1;
            if unseen == tokens {
                break;
            }
            continue;
        }
        let place = seen.iter().position(|entry| entry.0 == symbol).unwrap_or_else(|| {
            seen.push((symbol, unseen));
            seen.len() - 1
        });
        let needed = seen[place].1;
        if needed < tokens {
            kept.push(symbol);
            for (_, tokens_needed) in &mut seen {
                *tokens_needed = (needed + 1).min(*tokens_needed);
            }
            seen[place].1 = needed + 1;
        }
    }
    kept.reverse();
    kept
}
