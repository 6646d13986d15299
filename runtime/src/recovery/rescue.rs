//! Tells whether an error may rest on a wrong [guess](super::guesses).
//!
//! It parses under all the verdicts at once. Few stay alive, and those that agree are merged:
//!
//! ```text
//! a . b = ( c ) d ;      guessed as names, this fails at `d`
//! ^                      as TYPE, `a` fails at "."
//!     ^                  `b` passes either way, and leaves the same stack
//!           ^            as TYPE, `c` lets `d` pass: it is the suspect
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::guesses::Guesses;
use crate::guards::Outcome;
use crate::machine::{Ahead, Fork, Machine, Simulator, Window};
use crate::tables::Tables;

/// With more, the search gives up and suspects the token that it has come to.
const MAX_CONFIGURATIONS: usize = 64;
/// It does so too once a stack has grown by so many symbols, since it copies stacks at every name.
const MAX_GROWTH: usize = 1024;
/// Outcomes grow as a power of the patterns at one token. Any after so many are taken to fail.
const MAX_TESTS: u32 = 6;
/// A pattern that reads more tokens is taken to depend on their verdicts.
const PROBED_TOKENS: usize = 4;

/// A parse under some verdicts.
#[derive(Clone)]
struct Configuration {
    fork: Fork,
    /// The kinds of the next tokens, as far as a guard's row may look.
    row: Vec<u16>,
    /// The first token whose verdict is not the guess.
    first_change: Option<usize>,
}

/// A pattern at the first token, with the outcome that it has under all verdicts.
type Settled = (u32, Outcome);

/// A token after the first that, with other verdicts for it and perhaps later ones, may let the
/// parse go past `stop`. Of several it gives the last.
pub(super) fn find_suspect(
    machine: &Machine,
    window: &mut Window,
    guesses: &Guesses,
    stop: usize,
) -> Option<usize> {
    search(machine, window, guesses, 1..stop, &[])
}

/// Whether it may matter if verdicts change before the machine takes the first token.
pub(super) fn suspects_the_first(
    machine: &Machine,
    window: &mut Window,
    guesses: &Guesses,
    stop: usize,
) -> bool {
    let Some(settled) = settle_first_patterns(machine, window, guesses) else { return true };
    search(machine, window, guesses, 0..stop, &settled).is_some()
}

/// The verdicts may change from the start of the range on, and the token at its end is to pass.
fn search(
    machine: &Machine,
    window: &mut Window,
    guesses: &Guesses,
    Range { start: first, end: stop }: Range<usize>,
    settled: &[Settled],
) -> Option<usize> {
    let lookahead = machine.tables.lookahead;
    let mut simulator = machine.simulator();
    let start = Configuration { fork: simulator.fork(), row: Vec::new(), first_change: None };
    let mut alive = Vec::from([start]);
    for newest in 0..stop + lookahead {
        let guess = window.kind(newest);
        for index in 0..alive.len() {
            for kind in guesses.choices(guess).filter(|&kind| kind != guess && newest >= first) {
                let mut changed = alive[index].clone();
                changed.row.push(kind);
                changed.first_change.get_or_insert(newest);
                alive.push(changed);
            }
            alive[index].row.push(guess);
        }
        let Some(next) = (newest + 1).checked_sub(lookahead) else { continue };
        let mut survivors = Vec::new();
        let settled = if next == 0 { settled } else { &[] };
        for configuration in alive {
            configuration.shift(next, settled, &mut simulator, window, &mut survivors);
        }
        let is_deep = |it: &Configuration| it.fork.own_height() > MAX_GROWTH;
        if survivors.len() > MAX_CONFIGURATIONS || survivors.iter().any(is_deep) {
            return Some(next.max(first));
        }
        alive = survivors;
    }
    alive.iter().filter_map(|configuration| configuration.first_change).max()
}

/// `None` if other verdicts may change the outcome of one.
fn settle_first_patterns(
    machine: &Machine,
    window: &mut Window,
    guesses: &Guesses,
) -> Option<Vec<Settled>> {
    let tables = machine.tables;
    let guessed = window.kinds(0, tables.lookahead.max(PROBED_TOKENS)).to_vec();
    let mut patterns = Vec::new();
    let ahead = Guessed { row: &guessed, tokens: window.ahead(0), patterns: &mut patterns };
    let mut simulator = machine.simulator();
    simulator.shift(&mut simulator.fork(), ahead);

    let mut rows = Vec::from([guessed[..PROBED_TOKENS].to_vec()]);
    for index in 0..PROBED_TOKENS {
        for row in 0..rows.len() {
            for kind in guesses.choices(guessed[index]).filter(|&kind| kind != guessed[index]) {
                let mut changed = rows[row].clone();
                changed[index] = kind;
                rows.push(changed);
            }
        }
    }
    let mut settled = Vec::new();
    for pattern in patterns {
        let outcome = window.ahead(0).test(tables, pattern);
        if rows.iter().any(|row| row.as_slice().test(tables, pattern) != outcome) {
            return None;
        }
        settled.push((pattern, outcome));
    }
    Some(settled)
}

impl Configuration {
    /// Adds what it becomes by taking the token `next`.
    fn shift(
        mut self,
        next: usize,
        settled: &[Settled],
        simulator: &mut Simulator,
        window: &mut Window,
        survivors: &mut Vec<Self>,
    ) {
        if self.first_change.is_none_or(|changed| changed > next) {
            let ahead =
                Guessed { row: &self.row, tokens: window.ahead(next), patterns: &mut Vec::new() };
            if simulator.shift(&mut self.fork, ahead) {
                self.survive(simulator, survivors);
            }
            return;
        }
        // A pattern would see the guesses, so it is tried with both outcomes.
        let mut most_tests = 0;
        let mut holding = 0;
        while holding < 1 << most_tests {
            let mut copy = self.clone();
            let mut tests = 0;
            if simulator.shift(
                &mut copy.fork,
                Assumed { row: &self.row, settled, holding, tests: &mut tests },
            ) {
                copy.survive(simulator, survivors);
            }
            most_tests = most_tests.max(tests);
            holding += 1;
        }
    }

    fn survive(mut self, simulator: &mut Simulator, survivors: &mut Vec<Self>) {
        self.row.remove(0);
        for old in survivors.iter_mut() {
            if old.row == self.row && simulator.are_equal(&old.fork, &self.fork) {
                // No change at all counts as the latest.
                old.first_change = old.first_change.zip(self.first_change).map(|(a, b)| a.max(b));
                return;
            }
        }
        survivors.push(self);
    }
}

/// A row of kinds, with the guesses for patterns to read.
struct Guessed<'a, A> {
    row: &'a [u16],
    tokens: A,
    /// Those that have been tested.
    patterns: &'a mut Vec<u32>,
}

impl<A: Ahead> Ahead for Guessed<'_, A> {
    fn kinds(&self) -> &[u16] {
        self.row
    }

    fn test(&mut self, tables: &'static Tables, pattern: u32) -> Outcome {
        self.patterns.push(pattern);
        self.tokens.test(tables, pattern)
    }
}

/// A row of kinds, with an outcome for each pattern that is tested.
struct Assumed<'a> {
    row: &'a [u16],
    settled: &'a [Settled],
    /// Bit `i` is set if test `i` holds.
    holding: u32,
    tests: &'a mut u32,
}

impl Ahead for Assumed<'_> {
    fn kinds(&self) -> &[u16] {
        self.row
    }

    fn test(&mut self, _: &'static Tables, pattern: u32) -> Outcome {
        if let Some(&(_, outcome)) = self.settled.iter().find(|settled| settled.0 == pattern) {
            return outcome;
        }
        let holds = self.holding >> *self.tests & 1 == 1;
        *self.tests = MAX_TESTS.min(*self.tests + 1);
        Outcome::of(holds)
    }
}
