//! Finds the error in a grammar whose guards hold rules, where it may lie any distance after the
//! token at which the machine stops. It is the token that no
//! [configuration](super::configurations) can take.
//!
//! A terminal is expected there if some configuration can take it, and the guards that led to that
//! configuration still go its way with the terminal in the error's place:
//!
//! ```text
//! S -> &("a"+ "!") ("a" | "b")+ "!" | "a" "?";
//!
//! a a ?     the guarded alternative could take "a", "b" or "!" at `?`, but a "b" there
//!     ^     would fail its guard, so only "a" and "!" are expected
//! ```

use alloc::vec::Vec;

use super::configurations::{Doubt, Frontier, test_guard};
use super::expected::condense;
use super::fork::{Match, Simulator};
use super::incomplete::is_incomplete;
use super::summary::summarise;
use super::verdicts::{Assumption, Verdicts};
use super::window::Window;
use crate::error::Expected;
use crate::guards::Outcome;
use crate::lexer::{Bookmark, Rank, Rewindable};
use crate::tables::{Symbol, Tables};

/// For each terminal, so many of a configuration's latest guards are tested again with it in the
/// error's place. It is taken to suit any others.
const MAX_RETESTS: usize = 8;
/// It is also taken to suit those that read more tokens.
const MAX_RETESTED_TOKENS: usize = 4096;

/// The assumptions under which the machine goes where a configuration has gone.
pub(crate) type Way = Vec<Assumption>;

pub(crate) struct Furthest {
    tables: &'static Tables,
    error: Rank,
    pub(crate) expected: Expected,
    /// There is at least one. A way that follows the true verdicts is first.
    pub(crate) ways: Vec<Way>,
}

/// A configuration that has come to the error.
struct Finalist {
    /// Condensed.
    stack: Vec<Symbol>,
    /// The guards that have looked at the error, the latest first.
    doubts: Vec<Doubt>,
}

impl Furthest {
    /// Takes the machine's stack, and the index of the token where it would stop. `None` if the
    /// grammar has no patterns.
    pub(crate) fn find(
        tables: &'static Tables,
        stack: &[Symbol],
        window: &mut Window,
        stop: usize,
    ) -> Option<Self> {
        if !tables.has_patterns {
            return None;
        }
        let first = window.bookmark(0);
        let stop = window.bookmark(stop).rank;
        window.commit_assumptions();
        window.look_ahead(|verdicts, tokens| {
            let mut frontier = Frontier::new(tables, verdicts, tokens, stop);
            let last = frontier.run(stack, first);
            let error = last.first()?.mark.rank;
            let mut finalists = Vec::new();
            let mut ways = Vec::new();
            for configuration in last {
                let mut stack = frontier.stacks.items(configuration.stack);
                stack.reverse();
                let simulator = Simulator::new(tables, &stack);
                let mut doubts = frontier.doubts.items(configuration.doubts);
                doubts.retain(|doubt| doubt.verdict.reach >= error);
                let way = assumptions(tables, &doubts);
                if !ways.contains(&way) {
                    ways.push(way);
                }
                let stack = condense(&simulator, &simulator.fork(), 2);
                finalists.push(Finalist { stack, doubts });
            }
            let expected = expected(tables, &finalists, tokens, error);
            Some(Self { tables, error, expected, ways })
        })
    }

    /// Has the window follow a way, and gives the index of the error in it.
    pub(crate) fn follow(
        &self,
        way: &[Assumption],
        stack: &[Symbol],
        window: &mut Window,
    ) -> usize {
        window.assume(way, stack);
        let mut at = 0;
        while window.bookmark(at).rank < self.error && window.kind(at) != self.tables.end() {
            at += 1;
        }
        at
    }

    /// Whether more text could mend the error, on any way.
    pub(crate) fn is_incomplete(&self, stack: &[Symbol], window: &mut Window, input: &str) -> bool {
        self.ways.iter().any(|way| {
            let error = self.follow(way, stack, window);
            is_incomplete(Simulator::new(self.tables, stack), 0, window, error, input)
        })
    }
}

/// A guard that is only a row needs none, since recovery tests it again on the edited tokens.
fn assumptions(tables: &Tables, doubts: &[Doubt]) -> Way {
    let mut way = Vec::new();
    for doubt in doubts.iter().filter(|doubt| doubt.taken != doubt.verdict.outcome) {
        let guard = tables.nonterminal(doubt.nonterminal).productions[doubt.production].guard;
        if let Some(pattern) = guard.and_then(|guard| guard.pattern) {
            way.push(Assumption { start: doubt.first.rank, pattern, outcome: doubt.taken });
        }
    }
    way
}

/// The terminals that some configuration can take, and that settle none of its guards against it.
fn expected(
    tables: &'static Tables,
    finalists: &[Finalist],
    input: &mut dyn Rewindable,
    error: Rank,
) -> Expected {
    let mut terminals = Vec::new();
    let mut matches = Vec::new();
    for kind in 0..tables.bad() {
        let mut tokens = Replaced { input, error, kind, spare: MAX_RETESTED_TOKENS };
        let mut verdicts = Verdicts::default();
        let mut suits = |doubt: &Doubt| {
            let Doubt { nonterminal, production, first, .. } = *doubt;
            let verdict =
                test_guard(tables, &mut verdicts, &mut tokens, nonterminal, production, first);
            verdict.outcome == doubt.taken || verdict.outcome == Outcome::Undecided
        };
        for finalist in finalists {
            if let Some(taken) = takes(tables, &finalist.stack, kind)
                && finalist.doubts.iter().take(MAX_RETESTS).all(&mut suits)
            {
                terminals.push(kind);
                matches.push(taken);
                break;
            }
        }
    }
    Expected { terminals, words: summarise(tables, &matches) }
}

fn takes(tables: &'static Tables, stack: &[Symbol], kind: u16) -> Option<Match> {
    let mut simulator = Simulator::new(tables, stack);
    let start = simulator.fork();
    simulator.admits(&start, &[kind], 1, &mut start.clone())
}

/// The input up to the error, and one terminal in its place.
struct Replaced<'a> {
    input: &'a mut dyn Rewindable,
    error: Rank,
    kind: u16,
    /// How many more tokens may be read.
    spare: usize,
}

impl Rewindable for Replaced<'_> {
    fn after(&mut self, mark: Bookmark, mode: u16) -> Bookmark {
        if mark.rank >= self.error || self.spare == 0 {
            return Bookmark::without_text(Bookmark::UNKNOWN, Rank::LAST);
        }
        self.spare -= 1;
        let next = self.input.after(mark, mode);
        if next.rank < self.error { next } else { Bookmark::without_text(self.kind, self.error) }
    }
}
