//! Lists the short derivations of a grammar as it was written, by brute force.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::{Id, IdVec};
use crate::grammar::*;

/// The terminals and steps of a derivation, in order. The only calls in it mark where a greedy
/// helper matched nothing.
pub type Derivation = Vec<Item>;

/// More derivations than this of one nonterminal and length, and the grammar is skipped.
const MAX_DERIVATIONS: usize = 400;

/// For each sentence of up to `max_len` tokens, its derivations.
pub fn sentences(bnf: &Bnf, max_len: usize) -> Option<BTreeMap<Vec<TerminalId>, Vec<Derivation>>> {
    let mut known: IdVec<NtId, Vec<BTreeSet<Derivation>>> =
        IdVec::filled(vec![BTreeSet::new(); max_len + 1], bnf.nonterminals.len());
    for len in 0..=max_len {
        let mut grew = true;
        while std::mem::take(&mut grew) {
            for (id, nonterminal) in bnf.nonterminals.entries().rev() {
                for production in &nonterminal.productions {
                    let mut start = Vec::new();
                    if nonterminal.greedy.is_some() && production.symbols().next().is_none() {
                        start.push(Item::Call(id, nonterminal.loc));
                    }
                    let mut found = Vec::new();
                    extend(&known, &production.items, len, &mut start, &mut found);
                    for derivation in found {
                        if known[id][len].len() > MAX_DERIVATIONS || derivation.len() > 400 {
                            return None;
                        }
                        grew |= known[id][len].insert(derivation);
                    }
                }
            }
        }
    }
    let mut sentences: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for derivation in known[bnf.entries[0]].iter().flatten() {
        sentences.entry(terminals(derivation).collect()).or_default().push(derivation.clone());
    }
    Some(sentences)
}

/// Finds each way in which the items derive exactly `len` tokens.
fn extend(
    known: &IdVec<NtId, Vec<BTreeSet<Derivation>>>,
    items: &[Item],
    len: usize,
    so_far: &mut Derivation,
    found: &mut Vec<Derivation>,
) {
    let mark = so_far.len();
    match items.first() {
        _ if found.len() > 2 * MAX_DERIVATIONS => found.push(vec![Item::Release(0); 1000]),
        None => found.extend((len == 0).then(|| so_far.clone())),
        Some(&Item::Call(callee, _)) => {
            for own in 0..=len {
                for inner in &known[callee][own] {
                    so_far.extend(inner);
                    extend(known, &items[1..], len - own, so_far, found);
                    so_far.truncate(mark);
                }
            }
        }
        Some(&item) => {
            if let Some(left) = len.checked_sub(usize::from(item.is_symbol())) {
                so_far.push(item);
                extend(known, &items[1..], left, so_far, found);
                so_far.pop();
            }
        }
    }
}

fn terminals(items: &[Item]) -> impl Iterator<Item = TerminalId> {
    items.iter().filter_map(|item| if let Item::Terminal(t, _) = item { Some(*t) } else { None })
}

/// Whether no greedy helper passes up a token that it could have taken.
pub fn is_greedy(derivation: &Derivation, sets: &Sets) -> bool {
    derivation.iter().enumerate().all(|(at, item)| {
        let next = terminals(&derivation[at..]).next();
        item.callee().zip(next).is_none_or(|(helper, next)| !sets.first[helper].contains(next))
    })
}

/// Every string of up to `max_len` of the first `count` terminals.
pub fn strings(count: usize, max_len: usize) -> Vec<Vec<TerminalId>> {
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while let Some(shorter) = all.get(next).filter(|string| string.len() < max_len).cloned() {
        all.extend((0..count).map(|last| [&shorter[..], &[TerminalId::new(last)]].concat()));
        next += 1;
    }
    all
}
