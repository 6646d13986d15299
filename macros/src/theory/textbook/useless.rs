//! The symbols that take part in no sentence.

use crate::base::Id;
use crate::base::graph::reachable;
use crate::grammar::{Bnf, Grammar, Item, NtId, Terminals, productive};

/// Indices of rules and terminals.
#[derive(Default)]
pub struct Useless {
    pub unproductive: Vec<usize>,
    /// Once the unproductive rules are gone.
    pub unreachable: Vec<usize>,
    pub unused: Vec<usize>,
}

impl Useless {
    pub fn new(grammar: &Grammar, written: &Bnf) -> Self {
        let (mut bnf, productive) = (written.clone(), productive(written));
        super::keep(&mut bnf, &productive);
        let reached = reachable(&bnf.calls(), bnf.entries.clone());
        let mut used = Terminals::single(grammar.end());
        for production in reached.iter().flat_map(|id| &bnf.nonterminals[id].productions) {
            for item in &production.items {
                if let Item::Terminal(terminal, _) = *item {
                    used.insert(terminal);
                }
            }
        }
        let mut useless = Self::default();
        for rule in 0..grammar.rules.len() {
            if !productive.contains(NtId::new(rule)) {
                useless.unproductive.push(rule);
            } else if !reached.contains(NtId::new(rule)) {
                useless.unreachable.push(rule);
            }
        }
        for (id, terminal) in grammar.terminals.entries() {
            if !used.contains(id) && !terminal.soft_as.is_some_and(|token| used.contains(token)) {
                useless.unused.push(id.index());
            }
        }
        useless
    }
}
