//! What factoring needs to know of each nonterminal.

use crate::base::graph::{Components, Graph, propagate, reachable, reversed};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::rewrite::corner::on_cycles;
use crate::rewrite::productions::last_calls;

pub struct Facts<'a> {
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub end: TerminalId,
    /// Higher than that of everything that it can start with.
    pub rank: IdVec<NtId, usize>,
    /// Writing these out would never end.
    pub recursive: BitSet<NtId>,
    /// Those, and the nonterminals whose guards would be lost.
    pub opaque: BitSet<NtId>,
    /// The rules that can end with themselves, and have nothing to do then but close their node.
    pub right_recursive: BitSet<NtId>,
    /// The terminals with which a nonterminal can go on where it could also end.
    pub continuers: IdVec<NtId, Terminals>,
    /// An operator's inner loops take it whatever follows, so the outermost one must do the same.
    operator_loops: &'a BitSet<NtId>,
}

impl<'a> Facts<'a> {
    pub fn new(bnf: &'a Bnf, sets: &'a Sets, end: TerminalId, loops: &'a BitSet<NtId>) -> Self {
        let left_calls = sets.left_calls(bnf);
        let components = Components::new(&left_calls);
        let mut recursive = BitSet::default();
        let mut noisy = None;
        for members in components.cyclic(&left_calls) {
            // `("a"?)*` goes round on no input, which does no harm if it leaves no trace.
            let noisy = noisy.get_or_insert_with(|| with_steps_when_empty(bnf, sets));
            let is_silent =
                |&id: &NtId| bnf.nonterminals[id].role != Role::Rule && !noisy.contains(id);
            if !members.iter().all(is_silent) {
                for &member in members {
                    recursive.insert(member);
                }
            }
        }
        let mut opaque = recursive.clone();
        for (id, nonterminal) in bnf.nonterminals.entries() {
            if nonterminal.has_guards() {
                opaque.insert(id);
            }
        }
        let continuers = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
        let rank = components.of;
        let right_recursive = right_recursive(bnf);
        let mut facts = Self {
            bnf,
            sets,
            end,
            rank,
            recursive,
            opaque,
            right_recursive,
            continuers,
            operator_loops: loops,
        };
        facts.learn_continuers(bnf, sets);
        facts
    }

    /// Returns whether any are new. Factoring `a | a b` shows that `b` is one.
    pub fn learn_continuers(&mut self, bnf: &Bnf, sets: &Sets) -> bool {
        let mut found = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
        for id in sets.nullable.iter().filter(|&id| !self.operator_loops.contains(id)) {
            let mut yielded = Terminals::default();
            for production in bnf.nonterminals[id].productions.iter().filter(|p| p.guard.is_none())
            {
                let first = sets.first_of(&production.items);
                if first.is_nullable {
                    yielded.add_all(&production.yields);
                } else {
                    found[id].add_all(&first.terminals.without(&production.yields));
                }
            }
            found[id] = found[id].without(&yielded);
        }
        let last = |nonterminal: &Nonterminal| {
            nonterminal.productions.iter().flat_map(|p| last_calls(sets, &p.items)).collect()
        };
        propagate(&bnf.nonterminals.iter().map(last).collect(), &mut found);
        let mut grew = false;
        for (known, found) in self.continuers.iter_mut().zip(found.iter()) {
            grew |= known.add_all(found);
        }
        grew
    }

    /// The terminals that choose a sequence. The end of input stands for "it can be empty".
    pub fn choosers(&self, first: First, banned: &Terminals) -> Terminals {
        let mut choosers = first.terminals.without(banned);
        if first.is_nullable {
            choosers.insert(self.end);
        }
        choosers
    }

    /// Whether a call among the items cannot tell where it ends.
    pub fn has_open_end(&self, items: &[Item]) -> bool {
        items.iter().enumerate().any(|(at, item)| {
            let continuers = item.callee().map(|callee| &self.continuers[callee]);
            continuers.is_some_and(|continuers| {
                !continuers.is_empty()
                    && continuers.intersects(&self.sets.first_of(&items[at + 1..]).terminals)
            })
        })
    }
}

fn right_recursive(bnf: &Bnf) -> BitSet<NtId> {
    let closes = |item: &Item| matches!(item, Item::Tree(TreeOp::Close(_)));
    let last_call = |p: &Production| p.items.iter().rfind(|item| !closes(item))?.callee();
    let last_calls = |nt: &Nonterminal| nt.productions.iter().filter_map(last_call).collect();
    let is_one_node = |&id: &NtId| {
        bnf.nonterminals[id].productions.iter().all(|p| p.items.last().is_some_and(closes))
    };
    on_cycles(&bnf.nonterminals.iter().map(last_calls).collect())
        .iter()
        .filter(is_one_node)
        .collect()
}

/// The nonterminals that take a step on some way of matching nothing.
fn with_steps_when_empty(bnf: &Bnf, sets: &Sets) -> BitSet<NtId> {
    let mut graph = Graph::filled(Vec::new(), bnf.nonterminals.len());
    let mut noisy = Vec::new();
    for (id, nonterminal) in bnf.nonterminals.entries() {
        for production in nonterminal.productions.iter().filter(|p| sets.is_nullable(&p.items)) {
            for item in &production.items {
                match item.callee() {
                    Some(callee) => graph[id].push(callee),
                    None => noisy.push(id),
                }
            }
        }
    }
    reachable(&reversed(&graph), noisy)
}
