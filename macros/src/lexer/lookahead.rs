//! What can come next at each token that a guard looks at.
//!
//! With `&(NAME ">") NAME ">" | NAME ">>" NAME`, the second token has to be read as both
//! alternatives would read it, or the guard would see the first half of a `>>`. So all the
//! productions of the choice are followed side by side, as far as they agree with the guard.

use std::collections::HashSet;

use super::copies::{Copies, Next};
use super::gaps::Neighbours;
use crate::base::{Budget, IdVec};
use crate::grammar::{Bnf, Grammar, Item, NtId, Terminals};
use crate::table::Site;

/// Once they are spent, a guard's tokens are read as if only its own could come.
const MAX_STEPS: usize = 1_000_000;

/// The items that are still to come, the innermost last. Below them any caller may follow.
type Path = Vec<Site>;

pub struct Lookahead<'a> {
    grammar: &'a Grammar,
    /// That of the copies.
    bnf: &'a Bnf,
    copies: &'a Copies,
    /// The places just after the calls of each nonterminal.
    returns: IdVec<NtId, Vec<Site>>,
    budget: Budget,
}

impl<'a> Lookahead<'a> {
    pub fn new(grammar: &'a Grammar, bnf: &'a Bnf, copies: &'a Copies) -> Self {
        let mut returns = IdVec::filled(Vec::new(), bnf.nonterminals.len());
        for (id, copy) in copies.nonterminals.entries() {
            for (p, production) in copy.productions.iter().enumerate() {
                for &(i, callee) in &production.callees {
                    returns[callee].push((id, p, i + 1));
                }
            }
        }
        Self { grammar, bnf, copies, returns, budget: Budget(MAX_STEPS) }
    }

    /// For each position of a guard in `choice` but the first, what can come there.
    pub fn of_guard(&mut self, choice: NtId, positions: &[Terminals]) -> Vec<Next> {
        let productions = 0..self.bnf.nonterminals[choice].productions.len();
        let mut paths: Vec<Path> = productions.map(|p| vec![(choice, p, 0)]).collect();
        let mut found = Vec::new();
        let mut has_given_up = false;
        for pair in positions.windows(2) {
            let mut next = Next::default();
            has_given_up |= self.advance(&mut paths, &pair[0], &mut next).is_none();
            if has_given_up {
                let terminals = Neighbours { loose: pair[1].clone(), ..Neighbours::default() };
                next = Next { terminals, allows_trivia: true };
            }
            found.push(next);
        }
        found
    }

    /// Moves the paths past one of these kinds, and adds what can come then to `next`.
    fn advance(&mut self, paths: &mut Vec<Path>, kinds: &Terminals, next: &mut Next) -> Option<()> {
        let mut open = std::mem::take(paths);
        let mut seen = HashSet::new();
        while let Some(mut path) = open.pop() {
            self.budget.spend(path.len())?;
            if !seen.insert(path.clone()) {
                continue;
            }
            let Some((id, p, i)) = path.pop() else { continue };
            let with = |top: &[Site]| [&path, top].concat();
            match self.bnf.nonterminals[id].productions[p].items.get(i) {
                Some(&Item::Terminal(terminal, _)) => {
                    let is_soft = |kind| self.grammar.terminals[kind].soft_as == Some(terminal);
                    if kinds.contains(terminal) || kinds.iter().any(is_soft) {
                        let after = &self.copies.nonterminals[id].productions[p].after_terminals;
                        next.add_all(&after.iter().find(|(item, _)| *item == i)?.1);
                        paths.push(with(&[(id, p, i + 1)]));
                    }
                }
                Some(&Item::Call(callee, _)) => {
                    let productions = 0..self.bnf.nonterminals[callee].productions.len();
                    open.extend(productions.map(|q| with(&[(id, p, i + 1), (callee, q, 0)])));
                }
                Some(_) => open.push(with(&[(id, p, i + 1)])),
                None if path.is_empty() => {
                    open.extend(self.returns[id].iter().map(|&site| vec![site]))
                }
                None => open.push(path),
            }
        }
        Some(())
    }
}
