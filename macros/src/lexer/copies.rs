//! Finds what can come next after each terminal, exactly.
//!
//! FOLLOW merges the callers of a rule. With
//!
//! ```text
//! Hole  -> "{{" Value "}}";
//! Value -> NAME | "{" NAME ":" Value "}";
//! ```
//!
//! it says that both `"}"` and `"}}"` can follow a `NAME`, though each does so in one call only.
//! So a nonterminal gets a *copy* for each set of terminals that can follow a call of it:
//!
//! ```text
//! Hole   -> "{{" Value₁ "}}";
//! Value₁ -> NAME | "{" NAME ":" Value₂ "}";       followed by "}}"
//! Value₂ -> NAME | "{" NAME ":" Value₂ "}";       followed by "}"
//! ```
//!
//! The sets are cut down to the terminals that matter, so most nonterminals have a single copy.

use std::collections::HashMap;

use super::gaps::{Gap, Neighbours, Starts};
use crate::base::{BitSet, IdVec};
use crate::grammar::{Bnf, Item, NtId, Sets, TerminalId, Terminals};

/// How many symbols and steps the further copies may have in all.
pub const MAX_GROWTH: usize = 50_000;

/// The terminals that can come next. Of those behind a loose gap, it may lack some that do not matter.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Next {
    pub terminals: Neighbours,
    /// Whether any terminal at all is behind a loose gap.
    pub allows_trivia: bool,
}

impl Next {
    fn of(terminals: Neighbours) -> Self {
        Self { allows_trivia: !terminals.loose.is_empty(), terminals }
    }

    pub fn add_all(&mut self, other: &Self) {
        self.terminals.add_all(&other.terminals);
        self.allows_trivia |= other.allows_trivia;
    }

    /// Puts a nullable symbol in front. Where it shares a terminal with what follows, it is greedy.
    fn prepend_nullable(&mut self, start: &Neighbours) {
        if !start.tight.is_empty() || !self.terminals.tight.is_empty() {
            self.terminals.loose = self.terminals.loose.without(&start.tight);
            self.terminals.tight = self.terminals.tight.without(&start.loose);
        }
        self.terminals.add_all(start);
        self.allows_trivia |= !start.loose.is_empty();
    }
}

/// A nonterminal, as it is for one set of terminals that can follow it.
#[derive(Clone)]
pub struct NtCopy {
    pub original: NtId,
    pub productions: Vec<ProductionCopy>,
}

/// The numbers are those of its items.
#[derive(Clone, Default)]
pub struct ProductionCopy {
    /// The copy that each call goes to.
    pub callees: Vec<(usize, NtId)>,
    pub after_terminals: Vec<(usize, Next)>,
    /// The copy of its guard's pattern.
    pub pattern: Option<NtId>,
}

pub struct Copies {
    /// The first copy of a nonterminal has its id. One that no entry reaches has no productions here.
    pub nonterminals: IdVec<NtId, NtCopy>,
    /// The copy of each entry, and what can come at the start of its input.
    pub entries: Vec<(NtId, Next)>,
}

pub struct Copier<'a> {
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub starts: &'a Starts,
    /// Given a nonterminal and all that follows a call of it, the terminals that matter.
    pub relevant: &'a dyn Fn(NtId, &Next) -> Terminals,
}

struct Work {
    copies: IdVec<NtId, NtCopy>,
    ids: HashMap<(NtId, Next), NtId>,
    /// The nonterminals that have a copy.
    seen: BitSet<NtId>,
    pending: Vec<(NtId, Next)>,
}

impl Copier<'_> {
    /// `ends` has the gap at both ends of each entry. It fails with the nonterminal that passes the limit.
    pub fn copy(&self, end: TerminalId, ends: &[Gap]) -> Result<Copies, NtId> {
        let unreached = |original| NtCopy { original, productions: Vec::new() };
        let copies = self.bnf.nonterminals.ids().map(unreached).collect();
        let mut work =
            Work { copies, ids: HashMap::new(), seen: BitSet::default(), pending: Vec::new() };
        let mut entries = Vec::new();
        for (&entry, &gap) in self.bnf.entries.iter().zip(ends) {
            let follow = Next::of(Neighbours::across(gap, Terminals::single(end)));
            let mut first = self.sets.first[entry].clone();
            if self.sets.nullable.contains(entry) {
                first.insert(end);
            }
            let copy = self.copy_of(entry, &follow, &mut work);
            entries.push((copy, Next::of(Neighbours::across(gap, first))));
        }
        let mut growth = 0;
        while let Some((copy, follow)) = work.pending.pop() {
            let original = work.copies[copy].original;
            for (p, production) in self.bnf.nonterminals[original].productions.iter().enumerate() {
                let copied = self.production(original, p, follow.clone(), &mut work);
                work.copies[copy].productions.push(copied);
                growth += if copy == original { 0 } else { production.items.len() + 1 };
            }
            if growth > MAX_GROWTH {
                return Err(original);
            }
        }
        Ok(Copies { nonterminals: work.copies, entries })
    }

    fn production(&self, id: NtId, p: usize, mut next: Next, work: &mut Work) -> ProductionCopy {
        let production = &self.bnf.nonterminals[id].productions[p];
        let mut copy = ProductionCopy::default();
        for (i, &item) in production.items.iter().enumerate().rev() {
            match item {
                Item::Terminal(..) => copy.after_terminals.push((i, next.clone())),
                Item::Call(callee, _) => copy.callees.push((i, self.copy_of(callee, &next, work))),
                _ => continue,
            }
            let start = &self.starts[id][p][i];
            if self.sets.is_nullable(&[item]) {
                next.prepend_nullable(start);
            } else {
                next = Next::of(start.clone());
            }
        }
        // A guard never looks at what follows its pattern.
        let anything = Next { allows_trivia: true, ..Next::default() };
        copy.pattern = production.pattern().map(|pattern| self.copy_of(pattern, &anything, work));
        copy
    }

    fn copy_of(&self, original: NtId, follow: &Next, work: &mut Work) -> NtId {
        let loose = follow.terminals.loose.intersection(&(self.relevant)(original, follow));
        let terminals = Neighbours { tight: follow.terminals.tight.clone(), loose };
        let key = (original, Next { terminals, allows_trivia: follow.allows_trivia });
        if let Some(&copy) = work.ids.get(&key) {
            return copy;
        }
        let copy = if work.seen.insert(original) {
            original
        } else {
            work.copies.push(NtCopy { original, productions: Vec::new() })
        };
        work.pending.push((copy, key.1.clone()));
        work.ids.insert(key, copy);
        copy
    }
}

impl Copies {
    /// What can come next, for each place where a token is read.
    pub fn places(&self) -> impl Iterator<Item = &Next> {
        let productions = self.nonterminals.iter().flat_map(|copy| &copy.productions);
        let after_terminals = productions.flat_map(|it| &it.after_terminals).map(|(_, next)| next);
        self.entries.iter().map(|(_, next)| next).chain(after_terminals)
    }

    /// The productions of all the copies, which call one another.
    pub fn to_bnf(&self, bnf: &Bnf) -> Bnf {
        let mut copied = bnf.clone();
        for (id, copy) in self.nonterminals.entries() {
            if id != copy.original {
                copied.nonterminals.push(bnf.nonterminals[copy.original].clone());
            }
            for (production, copy) in
                copied.nonterminals[id].productions.iter_mut().zip(&copy.productions)
            {
                for &(i, target) in &copy.callees {
                    if let Item::Call(callee, _) = &mut production.items[i] {
                        *callee = target;
                    }
                }
                if let Some(guard) = &mut production.guard {
                    guard.pattern = copy.pattern;
                }
            }
        }
        copied.entries = self.entries.iter().map(|&(entry, _)| entry).collect();
        copied
    }
}
