//! Derives a sentence at random, in a way that the table would follow.
//!
//! A production is taken only for the lookaheads of its cells, so each choice narrows what the next
//! terminal may be. That is what keeps `a < b < c` away from a `nonassoc` operator.

use alloc::vec;
use alloc::vec::Vec;

use super::Sentences;
use crate::guards::{Matcher, Outcome};
use crate::lexer::Kinds;
use crate::tables::{Nonterminal, ProductionData, ProductionStep, Symbol, Tables};

/// How much likelier than a leaf a production with rules in it is, while there is room to grow.
const MAX_WEIGHT: usize = 12;

impl Sentences {
    /// The kinds of a sentence with at most `slack` terminals more than the shortest one. Its text
    /// is left in the speller.
    pub(super) fn derive(&mut self, slack: usize) -> Option<Vec<u16>> {
        let tables = self.grammar.tables;
        self.speller.clear();
        // Each symbol has its share of the slack, and leaves what it does not use to the next.
        let mut stack = vec![(Symbol::Nonterminal(tables.entries[self.entry]), slack)];
        let mut spare = 0;
        self.speller.expect(tables.first_stack(self.entry).pop());
        let (mut kinds, mut guarded, mut symbols) = (Vec::new(), Vec::new(), Vec::new());
        let mut allowed = vec![true; tables.terminals.len()];
        // Only a grammar with conflicts can go round and round without a terminal.
        let (mut idle, patience) = (0, 4 * tables.nonterminals.len() + 64);
        while let Some((symbol, share)) = stack.pop() {
            spare += share;
            let row = match symbol {
                _ if tables.is_marker(symbol) => continue,
                Symbol::Nonterminal(id) => tables.nonterminal(id),
                Symbol::Terminal(kind) => {
                    let fits = allowed[kind as usize] && kinds.len() < self.max_terminals;
                    if !fits || !self.speller.append(kind, &mut self.random) {
                        return None;
                    }
                    kinds.push(kind);
                    self.speller.expect(stack.last().map(|top| top.0));
                    self.speller.allow_next(&mut allowed, &mut self.random);
                    idle = 0;
                    continue;
                }
            };
            idle += 1;
            if idle / patience > slack + 8 {
                return None;
            }
            let index = self.choose(row, &allowed, spare, idle > patience)?;
            let production = &row.productions[index];
            for (kind, is_allowed) in allowed.iter_mut().enumerate() {
                *is_allowed &= tables.contains(production.cells, kind as u16);
            }
            if row.has_guards {
                guarded.push((row, index, kinds.len()));
            }
            let (length, mut calls) = measure(tables, production);
            spare -= length - row.min_length as usize;
            production.push_onto(&mut symbols);
            for symbol in symbols.drain(..) {
                let mut share = 0;
                if matches!(symbol, Symbol::Nonterminal(_)) && !tables.is_marker(symbol) {
                    let most = (2 * spare / calls).min(spare);
                    share = if calls == 1 { spare } else { self.random.below(most + 1) };
                    calls -= 1;
                }
                spare -= share;
                stack.push((symbol, share));
            }
        }
        kinds.push(tables.end());
        let mut matcher = Matcher::default();
        let agrees = |&(row, index, at): &(&Nonterminal, usize, usize)| {
            let guard = first_guard_to_hold(tables, row, &kinds, at, &mut matcher);
            guard == row.productions[index].guard.map(|_| index)
        };
        let is_sentence = allowed[tables.end() as usize] && guarded.iter().all(agrees);
        kinds.pop();
        is_sentence.then_some(kinds)
    }

    fn choose(
        &mut self,
        row: &Nonterminal,
        allowed: &[bool],
        spare: usize,
        hurry: bool,
    ) -> Option<usize> {
        let tables = self.grammar.tables;
        self.random.weighted(row.productions.len(), &|index| {
            let production = &row.productions[index];
            let (length, calls) = measure(tables, production);
            let is_open =
                |kind: u16| allowed[kind as usize] && tables.contains(production.cells, kind);
            if length - row.min_length as usize > spare || !(0..tables.bad()).any(is_open) {
                0
            } else if hurry {
                if index == row.shortest as usize { 1 << 12 } else { 1 }
            } else {
                if calls == 0 { 1 } else { (spare / 2).clamp(1, MAX_WEIGHT) }
            }
        })
    }
}

/// The terminals in the production's shortest sentence, and how many calls it has.
fn measure(tables: &Tables, production: &ProductionData) -> (usize, usize) {
    let (mut length, mut calls) = (0usize, 0);
    for &step in production.steps {
        match ProductionStep::decode(step) {
            ProductionStep::Symbol(Symbol::Terminal(_)) => length = length.saturating_add(1),
            ProductionStep::Symbol(symbol) if tables.is_marker(symbol) => {}
            ProductionStep::Symbol(Symbol::Nonterminal(id)) => {
                length = length.saturating_add(tables.nonterminal(id).min_length as usize);
                calls += 1;
            }
            ProductionStep::Tree(_) => {}
        }
    }
    (length, calls)
}

/// The production that the guards of a row choose at an index of the kinds, which are all the input.
fn first_guard_to_hold(
    tables: &'static Tables,
    row: &Nonterminal,
    kinds: &[u16],
    at: usize,
    matcher: &mut Matcher,
) -> Option<usize> {
    let mut tokens = Kinds(kinds);
    let first = tokens.bookmark(at);
    row.productions.iter().position(|production| {
        let Some(guard) = production.guard else { return false };
        let matches =
            |pattern| matcher.test(tables, &mut tokens, pattern, first).outcome == Outcome::Holds;
        // No set of a guard has the end of input.
        tables.contains(production.cells, kinds[at])
            && guard
                .row
                .iter()
                .zip(&kinds[at + 1..])
                .all(|(&set, &kind)| tables.contains(set, kind))
            && guard.pattern.is_none_or(matches)
    })
}
