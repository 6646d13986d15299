//! Finds the actions that add a link to a chain, for `max_chain`.
//!
//! Recursion at either end of an alternative is no nesting, since the parser needs no brackets
//! for it. Yet its action can build a value that is as high as the input is long:
//!
//! ```text
//! E -> a:E "+" b:T => Add(Box::new(a), Box::new(b))
//! ```

use crate::base::graph::{Components, Graph};
use crate::base::{BitSet, Id};
use crate::grammar::{Bnf, Grammar, Item, NtId, Sets};
use crate::syntax::CodeId;

/// `written` has the productions before any rewrite.
pub fn chain_links(grammar: &Grammar, written: &Bnf, sets: &Sets) -> BitSet<CodeId> {
    let mut links = BitSet::default();
    if grammar.options.max_chain.is_none() {
        return links;
    }
    let first_calls = |items: &[Item]| callees(sets.left_corners(items));
    let last_calls = |items: &[Item]| {
        let last = items.iter().rposition(|&item| !sets.is_nullable(&[item]));
        callees(&items[last.unwrap_or(0)..])
    };
    for calls in [&first_calls as &dyn Fn(&[Item]) -> Vec<NtId>, &last_calls] {
        let mut graph = Graph::filled(Vec::new(), written.nonterminals.len());
        for (id, nonterminal) in written.nonterminals.entries() {
            for production in &nonterminal.productions {
                graph[id].extend(calls(&production.items));
            }
        }
        let cycles = Components::new(&graph);
        for (id, rule) in grammar.rules.entries() {
            let id = NtId::new(id.index());
            for (alternative, production) in
                rule.alternatives.iter().zip(&written.nonterminals[id].productions)
            {
                let recurs =
                    calls(&production.items).into_iter().any(|callee| cycles.together(id, callee));
                // One that only wraps another rule's value is part of that rule's link.
                let is_link = recurs && production.symbols().count() > 1;
                if let Some(action) = alternative.action.as_ref().filter(|_| is_link) {
                    links.insert(action.id);
                }
            }
        }
    }
    links
}

fn callees(items: &[Item]) -> Vec<NtId> {
    items.iter().filter_map(|item| item.callee()).collect()
}
