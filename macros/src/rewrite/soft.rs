//! Keeps a soft keyword from counting as a keyword where it cannot stand.
//!
//! With `A -> NAME | ε`, a keyword in FOLLOW(A) chooses `ε` after every call of `A`, though it may
//! follow only one of them. So `A` gets a copy for each set of such keywords that can follow it.

use std::collections::HashMap;

use crate::base::graph::{Graph, propagate};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::syntax::Report;

const MAX_COPIES: usize = 5000;

pub fn separate_contexts(grammar: &Grammar, bnf: &mut Bnf, roots: &[NtId], report: &mut Report) {
    let sets = Sets::new(bnf, grammar.end());
    let relevant = relevant_keywords(grammar, bnf, &sets);
    if relevant.iter().all(Terminals::is_empty) {
        return;
    }
    let roots = [roots, &bnf.patterns()].concat();
    let mut copied = bnf.nonterminals.clone();
    // The first context of a nonterminal gets its id.
    let mut taken: BitSet<NtId> = roots.iter().copied().collect();
    let mut work: Vec<_> = roots.iter().map(|&root| (root, Terminals::default())).collect();
    let mut copies: HashMap<_, _> = work.iter().map(|key| (key.clone(), key.0)).collect();
    while let Some(key) = work.pop() {
        let (original, context) = &key;
        if copied.len() > bnf.nonterminals.len() + MAX_COPIES {
            let Nonterminal { name, loc, .. } = &bnf.nonterminals[*original];
            let message = format!(
                "too many sets of soft keywords can follow `{name}`: telling them apart takes more \
                 than the limit of {MAX_COPIES} copies of rules\nhelp: make fewer keywords `soft`"
            );
            return report.error(*loc, message);
        }
        for (index, Production { items, .. }) in
            bnf.nonterminals[*original].productions.iter().enumerate()
        {
            for (at, &item) in items.iter().enumerate() {
                let Item::Call(callee, loc) = item else { continue };
                let First { mut terminals, is_nullable } = sets.first_of(&items[at + 1..]);
                if is_nullable {
                    terminals.add_all(context);
                }
                let wanted = (callee, terminals.intersection(&relevant[callee]));
                let copy = *copies.entry(wanted.clone()).or_insert_with(|| {
                    work.push(wanted);
                    let is_first = taken.insert(callee);
                    if is_first { callee } else { copied.push(bnf.nonterminals[callee].clone()) }
                });
                copied[copies[&key]].productions[index].items[at] = Item::Call(copy, loc);
            }
        }
    }
    bnf.nonterminals = copied;
}

/// For each nonterminal, the keywords that change a choice at its end by following it.
fn relevant_keywords(grammar: &Grammar, bnf: &Bnf, sets: &Sets) -> IdVec<NtId, Terminals> {
    let mut relevant = IdVec::filled(Terminals::default(), bnf.nonterminals.len());
    for (keyword, terminal) in grammar.terminals.entries() {
        let Some(token) = terminal.soft_as else { continue };
        for id in sets.nullable.iter() {
            if sets.first[id].contains(token) && sets.follow[id].contains(keyword) {
                relevant[id].insert(keyword);
            }
        }
    }
    let last_calls = |nonterminal: &Nonterminal| {
        nonterminal
            .productions
            .iter()
            .flat_map(|p| super::productions::last_calls(sets, &p.items))
            .collect()
    };
    let graph: Graph<NtId> = bnf.nonterminals.iter().map(last_calls).collect();
    propagate(&graph, &mut relevant);
    relevant
}
