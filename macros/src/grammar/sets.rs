//! Nullable, FIRST and FOLLOW, in time linear in the grammar times the width of a set.

use super::{Bnf, Item, NtId, Production, TerminalId, Terminals};
use crate::base::graph::{Graph, propagate};
use crate::base::{BitSet, IdVec};

#[derive(Clone, Debug)]
pub struct Sets {
    pub nullable: BitSet<NtId>,
    pub first: IdVec<NtId, Terminals>,
    pub follow: IdVec<NtId, Terminals>,
}

/// What a sequence of items can start with.
#[derive(Clone, Debug)]
pub struct First {
    pub terminals: Terminals,
    pub is_nullable: bool,
}

impl Sets {
    /// `end` follows every entry.
    pub fn new(bnf: &Bnf, end: TerminalId) -> Self {
        let empty = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
        let nullable = deriving(bnf, |_| false);
        let mut sets = Self { nullable, first: empty.clone(), follow: empty };
        sets.fill_first(bnf);
        for &entry in &bnf.entries {
            sets.follow[entry].insert(end);
        }
        sets.fill_follow(bnf);
        sets
    }

    pub fn first_of(&self, items: &[Item]) -> First {
        let mut terminals = Terminals::default();
        for &item in self.left_corners(items) {
            match item {
                Item::Terminal(terminal, _) => terminals.insert(terminal),
                Item::Call(callee, _) => terminals.add_all(&self.first[callee]),
                _ => false,
            };
        }
        First { terminals, is_nullable: self.is_nullable(items) }
    }

    /// The textbook's set, which knows nothing of guards and of what the production yields.
    pub fn select(&self, owner: NtId, production: &Production) -> Terminals {
        let First { mut terminals, is_nullable } = self.first_of(&production.items);
        if is_nullable {
            terminals.add_all(&self.follow[owner]);
        }
        terminals
    }

    pub fn is_nullable(&self, items: &[Item]) -> bool {
        !items.iter().any(|&item| self.consumes(item))
    }

    /// The items up to and including the first that is not nullable.
    pub fn left_corners<'a>(&self, items: &'a [Item]) -> &'a [Item] {
        items.iter().position(|&item| self.consumes(item)).map_or(items, |last| &items[..=last])
    }

    /// For each nonterminal, those that it can call before it reads a token.
    pub fn left_calls(&self, bnf: &Bnf) -> Graph<NtId> {
        let callees = |productions: &[Production]| {
            let corners = productions.iter().flat_map(|p| self.left_corners(&p.items));
            corners.filter_map(|item| item.callee()).collect()
        };
        bnf.nonterminals.iter().map(|nonterminal| callees(&nonterminal.productions)).collect()
    }

    fn consumes(&self, item: Item) -> bool {
        match item {
            Item::Terminal(..) => true,
            Item::Call(callee, _) => !self.nullable.contains(callee),
            _ => false,
        }
    }

    fn fill_first(&mut self, bnf: &Bnf) {
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                if let Some(&Item::Terminal(terminal, _)) =
                    self.left_corners(&production.items).last()
                {
                    self.first[id].insert(terminal);
                }
            }
        }
        propagate(&self.left_calls(bnf), &mut self.first);
    }

    fn fill_follow(&mut self, bnf: &Bnf) {
        let mut ends = Graph::filled(Vec::new(), bnf.nonterminals.len());
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for production in &nonterminal.productions {
                let mut rest = First { terminals: Terminals::default(), is_nullable: true };
                for &item in production.items.iter().rev() {
                    match item {
                        Item::Terminal(terminal, _) => {
                            rest = First {
                                terminals: Terminals::single(terminal),
                                is_nullable: false,
                            };
                        }
                        Item::Call(callee, _) => {
                            self.follow[callee].add_all(&rest.terminals);
                            if rest.is_nullable {
                                ends[callee].push(id);
                            }
                            if self.nullable.contains(callee) {
                                rest.terminals.add_all(&self.first[callee]);
                            } else {
                                rest = First {
                                    terminals: self.first[callee].clone(),
                                    is_nullable: false,
                                };
                            }
                        }
                        _ => {}
                    }
                }
            }
        }
        propagate(&ends, &mut self.follow);
    }
}

/// The nonterminals that derive some sentence.
pub fn productive(bnf: &Bnf) -> BitSet<NtId> {
    deriving(bnf, |_| true)
}

/// The nonterminals that derive a string of allowed terminals.
fn deriving(bnf: &Bnf, is_allowed: impl Fn(TerminalId) -> bool) -> BitSet<NtId> {
    // For each production, its owner and the number of its calls that are still in doubt.
    let mut waiting: Vec<(NtId, usize)> = Vec::new();
    let mut callers: IdVec<NtId, Vec<usize>> = IdVec::filled(Vec::new(), bnf.nonterminals.len());
    let mut ready = Vec::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for Production { items, .. } in &nonterminal.productions {
            if items.iter().any(|item| matches!(*item, Item::Terminal(t, _) if !is_allowed(t))) {
                continue;
            }
            let mut calls = 0;
            for callee in items.iter().filter_map(|item| item.callee()) {
                callers[callee].push(waiting.len());
                calls += 1;
            }
            waiting.push((id, calls));
            if calls == 0 {
                ready.push(id);
            }
        }
    }
    let mut found = BitSet::default();
    while let Some(id) = ready.pop() {
        if found.insert(id) {
            for &caller in &callers[id] {
                let (owner, calls) = &mut waiting[caller];
                *calls -= 1;
                if *calls == 0 {
                    ready.push(*owner);
                }
            }
        }
    }
    found
}
