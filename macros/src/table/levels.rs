//! Finds the copies of a precedence rule that can share one piece of code.
//!
//! The rewrite makes a rule for each level: an operand, then a loop over the operators that bind
//! at least so tightly. Those loops differ only in their row of the table.

use std::collections::HashMap;

use crate::base::IdVec;
use crate::grammar::{Bnf, Item, NtId, Production, Role};

/// A call, by its nonterminal (the shared one, for a level), production and item.
pub type Site = (NtId, usize, usize);

pub struct Levels {
    /// For a level or its loop, the one with the most operators. For any other, itself.
    pub shared: IdVec<NtId, NtId>,
    /// The loop of each level that shares code.
    pub loops: HashMap<NtId, NtId>,
}

impl Levels {
    /// `mode` numbers the lexer's mode after the terminal at a site. Shared code has one for all.
    pub fn new(bnf: &Bnf, mode: &dyn Fn(Site) -> Option<usize>) -> Self {
        let modes = |id: NtId, p: usize| -> Vec<_> {
            let items = 0..bnf.nonterminals[id].productions[p].items.len();
            items.filter_map(|i| mode((id, p, i))).collect()
        };
        let mut levels = Self { shared: bnf.nonterminals.ids().collect(), loops: HashMap::new() };
        let mut candidates: Vec<_> =
            bnf.nonterminals.ids().filter_map(|id| Some((id, shape(bnf, id)?))).collect();
        candidates.sort_by_key(|&(_, (_, tail))| {
            std::cmp::Reverse(bnf.nonterminals[tail].productions.len())
        });
        let mut widest = HashMap::new();
        for (level, (head, tail)) in candidates {
            let (base, base_tail) = *widest
                .entry((bnf.nonterminals[level].rule, head, modes(level, 0)))
                .or_insert((level, tail));
            let (ours, theirs) =
                (&bnf.nonterminals[tail].productions, &bnf.nonterminals[base_tail].productions);
            let is_same = |(a, b)| without(a, tail) == without(b, base_tail);
            let has_same_modes = |p| modes(tail, p) == modes(base_tail, p);
            if base != level
                && ours.iter().zip(theirs).all(is_same)
                && (0..ours.len()).all(has_same_modes)
            {
                levels.shared[level] = base;
                levels.shared[tail] = base_tail;
                levels.loops.extend([(level, tail), (base, base_tail)]);
            }
        }
        levels
    }
}

/// If the rule ends in a call of a loop that could be shared: its other items, and that loop.
fn shape(bnf: &Bnf, id: NtId) -> Option<(Vec<Option<Item>>, NtId)> {
    let rule = &bnf.nonterminals[id];
    let ([production], Role::Rule) = (&rule.productions[..], rule.role) else { return None };
    let tail = production.symbols().next_back()?.callee()?;
    let rounds = &bnf.nonterminals[tail].productions;
    let is_plain = production.guard.is_none() && rounds.iter().all(|round| round.guard.is_none());
    let ends_first = rounds.first()?.symbols().next().is_none();
    let fits = rounds.len() < usize::from(u8::MAX) && bnf.nonterminals[tail].role != Role::Rule;
    (is_plain && ends_first && fits).then(|| (without(production, tail), tail))
}

fn without(production: &Production, tail: NtId) -> Vec<Option<Item>> {
    production.items.iter().map(|&item| (item.callee() != Some(tail)).then_some(item)).collect()
}
