//! The transformations of the textbooks, for `analyze!` to print.
//!
//! They keep the language and nothing else. The `rewrite` stage, which must keep actions and trees
//! too, works in another way.

mod print;
mod steps;
#[cfg(test)]
mod tests;
mod useless;

use std::collections::HashSet;

pub use print::{Printed, rule_lines};
pub use useless::Useless;

use crate::base::{BitSet, Id};
use crate::grammar::{Bnf, Grammar, Item, Nonterminal, NtId, Origin, Production, Role, productive};
use crate::syntax::Loc;

/// No step adds more symbols than this.
pub const GROWTH_LIMIT: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Failure {
    NoSentence,
    TooLarge,
}

/// The grammar as plain productions, then without empty rules and cycles, without left recursion,
/// left-factored, and without what is unreachable.
pub fn steps(grammar: &Grammar, written: &Bnf) -> [Result<Printed, Failure>; 5] {
    let plain = Draft::new(grammar, written);
    let proper = after(&plain, Draft::remove_empty_rules_and_cycles);
    // Empty rules are often harmless here, and removing them would spoil an LL(1) grammar.
    let mut straight = after(&plain, Draft::remove_left_recursion);
    if !straight.as_ref().is_ok_and(|draft| draft.left_cycles().is_empty()) {
        straight = after(&proper, Draft::remove_left_recursion);
    }
    let factored = after(&straight, Draft::factor);
    let reachable = after(&factored, Draft::drop_unreachable);
    [plain, proper, straight, factored, reachable].map(|draft| Ok(draft?.print()))
}

/// The names that the steps give the nonterminals, and a new one to stand above each entry.
pub fn names(grammar: &Grammar, written: &Bnf) -> (Vec<String>, Vec<String>) {
    let mut draft = Draft::named(grammar, written);
    for &entry in &written.entries {
        draft.primed(entry);
    }
    let mut names: Vec<_> = draft.bnf.nonterminals.iter().map(|n| n.name.clone()).collect();
    let added = names.split_off(written.nonterminals.len());
    (names, added)
}

fn after<'a>(
    draft: &Result<Draft<'a>, Failure>,
    step: fn(&mut Draft<'a>) -> Result<(), Failure>,
) -> Result<Draft<'a>, Failure> {
    let mut draft = Draft { room: GROWTH_LIMIT, ..draft.clone()? };
    step(&mut draft)?;
    Ok(draft)
}

/// Symbols alone, all at one place so that they compare equal.
type Body = Vec<Item>;

/// A grammar being worked on. A nonterminal without productions has been dropped.
#[derive(Clone)]
struct Draft<'a> {
    grammar: &'a Grammar,
    bnf: Bnf,
    names: HashSet<String>,
    /// How many more symbols this step may add.
    room: usize,
}

impl<'a> Draft<'a> {
    /// Gives each nonterminal a name of its own that the text notation can spell.
    fn named(grammar: &'a Grammar, written: &Bnf) -> Self {
        let names = grammar.terminals.iter().map(ToString::to_string).collect();
        let mut draft = Self { grammar, bnf: written.clone(), names, room: 0 };
        let mut parts = vec![0; grammar.rules.len()];
        for (id, nonterminal) in written.nonterminals.entries() {
            let mut name = print::legible(&grammar.rules[nonterminal.rule].name.text);
            if nonterminal.role != Role::Rule {
                parts[nonterminal.rule.index()] += 1;
                name = format!("{}_{}", name.replace('\'', ""), parts[nonterminal.rule.index()]);
            }
            draft.bnf.nonterminals[id].name = draft.fresh_name(name);
        }
        draft
    }

    fn new(grammar: &'a Grammar, written: &Bnf) -> Result<Self, Failure> {
        let mut draft = Self::named(grammar, written);
        for (id, nonterminal) in written.nonterminals.entries() {
            let unplaced = |item| match item {
                Item::Terminal(terminal, _) => Item::Terminal(terminal, Loc::new(0)),
                _ => item.callee().map_or(item, call),
            };
            let productions = nonterminal.productions.iter();
            draft.set(id, productions.map(|p| p.symbols().map(unplaced).collect()).collect());
        }
        draft.drop_unproductive();
        if draft.bodies(written.entries[0]).is_empty() {
            return Err(Failure::NoSentence);
        }
        Ok(draft)
    }

    fn bodies(&self, id: NtId) -> Vec<Body> {
        self.bnf.nonterminals[id].productions.iter().map(|p| p.items.clone()).collect()
    }

    /// Gives the nonterminal these productions, each once.
    fn set(&mut self, id: NtId, bodies: Vec<Body>) {
        let Nonterminal { rule, loc, productions, .. } = &mut self.bnf.nonterminals[id];
        let mut seen = HashSet::new();
        productions.clear();
        for body in bodies {
            if seen.insert(body.clone()) {
                productions.push(Production::new(body, Origin { rule: *rule, loc: *loc }));
            }
        }
    }

    /// A new nonterminal, which is printed after its parent.
    fn primed(&mut self, parent: NtId) -> NtId {
        let Nonterminal { rule, loc, ref name, .. } = self.bnf.nonterminals[parent];
        let name = self.fresh_name(name.clone());
        let productions = Vec::new();
        let new = Nonterminal {
            role: Role::Rest,
            rule,
            name,
            remainder: None,
            loc,
            greedy: None,
            productions,
        };
        self.bnf.nonterminals.push(new)
    }

    /// Adds primes until the name is new, or a number where they would be too many to count.
    fn fresh_name(&mut self, mut name: String) -> String {
        while !self.names.insert(name.clone()) {
            match name.strip_suffix("'''") {
                Some(stem) => name = format!("{stem}_{}", self.names.len()),
                None => name.push('\''),
            }
        }
        name
    }

    fn join(&mut self, head: &[Item], tail: &[Item]) -> Result<Body, Failure> {
        self.grow(head.len() + tail.len() + 1)?;
        Ok([head, tail].concat())
    }

    fn grow(&mut self, symbols: usize) -> Result<(), Failure> {
        self.room = self.room.checked_sub(symbols).ok_or(Failure::TooLarge)?;
        Ok(())
    }

    fn drop_unproductive(&mut self) {
        let productive = productive(&self.bnf);
        keep(&mut self.bnf, &productive);
    }
}

/// Drops the other nonterminals, and the productions that use them.
fn keep(bnf: &mut Bnf, kept: &BitSet<NtId>) {
    let is_kept = |item: &Item| item.callee().is_none_or(|callee| kept.contains(callee));
    for id in bnf.nonterminals.ids() {
        let productions = &mut bnf.nonterminals[id].productions;
        productions.retain(|p| kept.contains(id) && p.items.iter().all(is_kept));
    }
}

fn call(id: NtId) -> Item {
    Item::Call(id, Loc::new(0))
}
