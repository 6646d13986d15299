//! Removes what a rewrite has left without a caller.

use crate::base::graph::reachable;
use crate::base::{Id, IdVec};
use crate::grammar::{Bnf, Item, NtId};

/// The entries, and the rules that were unused from the start, whose faults are still reported.
pub fn roots(written: &Bnf, rules: usize) -> Vec<NtId> {
    let used = reachable(&written.uses(), written.entries.iter().copied());
    let unused = (0..rules).map(NtId::new).filter(|&rule| !used.contains(rule));
    written.entries.iter().copied().chain(unused).collect()
}

/// Takes the productions from the orphans, so that they add to no FOLLOW set.
pub fn empty_orphans(bnf: &mut Bnf, roots: &[NtId]) {
    let alive = reachable(&bnf.uses(), roots.iter().copied());
    for id in bnf.nonterminals.ids().filter(|&id| !alive.contains(id)) {
        bnf.nonterminals[id].productions.clear();
    }
}

/// Drops the orphans. One of the user's rules stays at its id, without productions.
pub fn drop_orphans(bnf: &mut Bnf, roots: &[NtId], rules: usize) {
    let alive = reachable(&bnf.uses(), roots.iter().copied());
    let mut old = std::mem::take(&mut bnf.nonterminals);
    let mut new_ids = IdVec::<NtId, NtId>::default();
    for id in old.ids() {
        new_ids.push(bnf.nonterminals.next_id());
        let productions = std::mem::take(&mut old[id].productions);
        if alive.contains(id) || id.index() < rules {
            let new = bnf.nonterminals.push(old[id].clone());
            bnf.nonterminals[new]
                .productions
                .extend(productions.into_iter().filter(|_| alive.contains(id)));
        }
    }
    for production in bnf.nonterminals.iter_mut().flat_map(|kept| &mut kept.productions) {
        if let Some(pattern) = production.guard.as_mut().and_then(|guard| guard.pattern.as_mut()) {
            *pattern = new_ids[*pattern];
        }
        for item in &mut production.items {
            if let Item::Call(callee, _) = item {
                *callee = new_ids[*callee];
            }
        }
    }
}
