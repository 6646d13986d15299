//! Gives each FIRST/FOLLOW conflict that a `#[greedy]` covers to the choice that consumes.

use crate::base::graph::{Graph, propagate};
use crate::base::{BitSet, IdVec};
use crate::grammar::*;
use crate::syntax::{Loc, Report};

/// The attribute on this call of a rule.
pub fn mark(bnf: &Bnf, item: Item) -> Option<Loc> {
    let Item::Call(callee, loc) = item else { return None };
    let found = bnf.greedy_calls.iter().find(|&&(call, _)| call == loc);
    found.filter(|_| bnf.nonterminals[callee].role == Role::Rule).map(|&(_, attribute)| attribute)
}

/// Fills in what nullable productions yield, and adds the attributes that had a part to `used`.
pub fn settle(bnf: &mut Bnf, sets: &Sets, end: TerminalId, used: &mut BitSet<Loc>) {
    let marks = (!bnf.greedy_calls.is_empty()).then(|| Marks::new(bnf, sets, end));
    for (id, nonterminal) in bnf.nonterminals.ids().zip(bnf.nonterminals.iter_mut()) {
        let marks = marks.as_ref().filter(|marks| !marks.above[id].is_empty());
        if !sets.nullable.contains(id) || nonterminal.greedy.is_none() && marks.is_none() {
            continue;
        }
        let mut starters = Terminals::default();
        for production in nonterminal.productions.iter().filter(|p| p.guard.is_none()) {
            let first = sets.first_of(&production.items).terminals;
            starters.add_all(&first.without(&production.yields));
        }
        for production in nonterminal.productions.iter_mut().filter(|p| p.guard.is_none()) {
            let first = sets.first_of(&production.items);
            let mut clashes = starters.without(&first.terminals).intersection(&sets.follow[id]);
            clashes = clashes.without(&production.yields);
            if !first.is_nullable || clashes.is_empty() {
                continue;
            }
            if let Some(marks) = marks {
                let only_marked = clashes.without(&marks.unmarked_follow[id]);
                for (attribute, follow) in &marks.follows {
                    if marks.above[id].contains(*attribute) && follow.intersects(&only_marked) {
                        used.insert(*attribute);
                    }
                }
                if nonterminal.greedy.is_none() {
                    clashes = only_marked;
                }
            }
            nonterminal.greedy.map(|attribute| used.insert(attribute));
            production.yields.add_all(&clashes);
        }
    }
}

/// What the marked calls have to do with each nonterminal.
struct Marks {
    /// The attributes of the calls that can end with it.
    above: IdVec<NtId, BitSet<Loc>>,
    /// What follows it other than at the end of such a call.
    unmarked_follow: IdVec<NtId, Terminals>,
    /// What follows each marked call.
    follows: Vec<(Loc, Terminals)>,
}

impl Marks {
    fn new(bnf: &Bnf, sets: &Sets, end: TerminalId) -> Self {
        let len = bnf.nonterminals.len();
        let mut marks = Self {
            above: IdVec::filled(BitSet::default(), len),
            unmarked_follow: IdVec::filled(Terminals::default(), len),
            follows: Vec::new(),
        };
        let (mut ends, mut unmarked_ends) =
            (Graph::filled(Vec::new(), len), Graph::filled(Vec::new(), len));
        bnf.entries.iter().for_each(|&entry| _ = marks.unmarked_follow[entry].insert(end));
        for (id, nonterminal) in bnf.nonterminals.entries() {
            for Production { items, .. } in &nonterminal.productions {
                for (at, &item) in items.iter().enumerate() {
                    let Some(callee) = item.callee() else { continue };
                    let First { mut terminals, is_nullable } = sets.first_of(&items[at + 1..]);
                    ends[callee].extend(is_nullable.then_some(id));
                    if let Some(attribute) = mark(bnf, item) {
                        if is_nullable {
                            terminals.add_all(&sets.follow[id]);
                        }
                        marks.above[callee].insert(attribute);
                        marks.follows.push((attribute, terminals));
                    } else {
                        marks.unmarked_follow[callee].add_all(&terminals);
                        unmarked_ends[callee].extend(is_nullable.then_some(id));
                    }
                }
            }
        }
        propagate(&ends, &mut marks.above);
        propagate(&unmarked_ends, &mut marks.unmarked_follow);
        marks
    }
}

/// Every `#[greedy]` of the grammar.
pub fn attributes(grammar: &Grammar) -> Vec<Loc> {
    let mut found = Vec::new();
    for rule in grammar.rules.iter() {
        found.extend(rule.attributes.greedy);
        for alternative in &rule.alternatives {
            alternative.walk(&mut |element| found.extend(element.greedy));
        }
    }
    found
}

pub fn warn_of_unused(attributes: &[Loc], mut used: BitSet<Loc>, report: &mut Report) {
    for &attribute in attributes {
        if used.insert(attribute) {
            let message = "this `#[greedy]` settles nothing: no FIRST/FOLLOW conflict arises here";
            report.warning(attribute, message);
        }
    }
}
