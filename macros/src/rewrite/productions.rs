//! Small things that several passes do with productions.

use crate::base::Id;
use crate::grammar::*;

/// Adds a helper that parses a part of the rule that `owner` is in.
pub fn add_rest(bnf: &mut Bnf, owner: NtId, part: &str, productions: Vec<Production>) -> NtId {
    let Nonterminal { rule, loc, greedy, .. } = bnf.nonterminals[owner];
    let name = format!("<{part} of {}>", rule_name(bnf, owner));
    bnf.nonterminals.push(Nonterminal {
        role: Role::Rest,
        rule,
        name,
        remainder: None,
        loc,
        greedy,
        productions,
    })
}

pub fn rule_name(bnf: &Bnf, part: NtId) -> &str {
    &bnf.nonterminals[NtId::new(bnf.nonterminals[part].rule.index())].name
}

pub fn origin_of(nonterminal: &Nonterminal) -> Origin {
    Origin { rule: nonterminal.rule, loc: nonterminal.loc }
}

/// The calls after which the items may end.
pub fn last_calls<'a>(sets: &Sets, items: &'a [Item]) -> impl Iterator<Item = NtId> + use<'a> {
    items[tail(sets, items)..].iter().filter_map(|item| item.callee())
}

/// The index of the last item that is not nullable, or else 0.
pub fn tail(sets: &Sets, items: &[Item]) -> usize {
    items.iter().rposition(|&item| !sets.is_nullable(&[item])).unwrap_or(0)
}
