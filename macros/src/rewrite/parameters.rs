//! Keeps a parameter local to its call, though the calls of a left recursion become one loop.
//!
//! In `L(k) -> a:L(k) "," => a + k | "x" => { k += 1; k }` all the calls will share one variable
//! `k`. So an alternative that may change it puts it back, if a caller reads it afterwards:
//!
//! ```text
//! L(k) -> save(k) "x" { k += 1; k } restore(k)
//! ```
//!
//! Factoring needs none of this. It shares a parameter only between alternatives of which one runs.

use std::collections::{BTreeMap, HashSet};

use super::corner::{first_call, on_cycles, passes_on};
use crate::base::{BitSet, Id};
use crate::grammar::*;
use crate::syntax::{Report, Undo};

/// `bnf` is still as it was written.
pub fn keep_local(grammar: &Grammar, bnf: &mut Bnf, marked: &BitSet<RuleId>, report: &mut Report) {
    if grammar.changed_parameters.is_empty() {
        return;
    }
    let recursive = on_cycles(&Sets::new(bnf, grammar.end()).left_calls(bnf));
    let mut loops: Vec<_> =
        grammar.precedences.iter().map(|(rule, _)| NtId::new(rule.index())).collect();
    loops.extend(recursive.iter().filter(|_| !marked.is_empty()));
    let mut shared_by_slot = BTreeMap::new();
    for change in &grammar.changed_parameters {
        let id = NtId::new(change.rule.index());
        let slot = bnf.values.signatures[change.rule].params[change.index];
        if !shared_by_slot.entry(slot).or_insert_with(|| read_after(bnf, &loops, slot)).contains(id)
        {
            continue;
        }
        if let Some(undo) = &change.undo {
            add_undo(bnf, change, slot, undo);
        } else if recursive.contains(id) {
            let name = &bnf.values.slots[slot].name;
            let message = format!(
                "this assigns to the reference `{name}`, which the left-recursive calls of `{}` share\n\
                 help: give the new value a name of its own with `let`",
                bnf.nonterminals[id].name
            );
            report.error(change.by, message);
        }
    }
}

/// The nonterminals that may share the variable with a caller who reads it when they have ended.
fn read_after(bnf: &Bnf, loops: &[NtId], slot: SlotId) -> BitSet<NtId> {
    let mut found = BitSet::default();
    let mut seen: HashSet<NtId> = loops.iter().copied().collect();
    let mut work = loops.to_vec();
    while let Some(id) = work.pop() {
        for production in &bnf.nonterminals[id].productions {
            let Some((at, callee)) = first_call(production) else { continue };
            let items = &production.items;
            let passed = passes_on(&bnf.values, &items[..at]);
            if bnf.nonterminals[callee].role == Role::Rule && !passed.contains(&slot) {
                continue;
            }
            let is_read = found.contains(id) || reads(bnf, &items[at + 1..], slot);
            if (is_read && found.insert(callee)) | seen.insert(callee) {
                work.push(callee);
            }
        }
    }
    found
}

/// Whether code among the items, or in their helpers, uses the slot.
fn reads(bnf: &Bnf, items: &[Item], slot: SlotId) -> bool {
    let mut seen = BitSet::default();
    let mut work = items.to_vec();
    while let Some(item) = work.pop() {
        match item {
            Item::Value(ValueOp::Eval(eval)) => {
                if let Eval::Action { reads, .. } | Eval::Arguments { reads, .. } =
                    &bnf.values.evals[eval]
                    && reads.bindings.contains(&slot)
                {
                    return true;
                }
            }
            Item::Call(helper, _)
                if bnf.nonterminals[helper].role != Role::Rule && seen.insert(helper) =>
            {
                work.extend(bnf.nonterminals[helper].productions.iter().flat_map(|p| &p.items));
            }
            _ => {}
        }
    }
    false
}

fn add_undo(bnf: &mut Bnf, change: &ChangedParameter, slot: SlotId, undo: &Undo) {
    let values = &mut bnf.values;
    let option = values.types.intern(Type::Option(values.slots[slot].ty));
    let original = values.slot(Undo::ORIGINAL, option);
    let unit = values.unit();
    let result = values.signatures[change.rule].result;
    let aside = values.slot("<aside>", result);
    let mut action = |code: &crate::syntax::Code, bindings, result| {
        let reads = Reads { bindings, start: None };
        ValueOp::Eval(values.evals.push(Eval::Action { code: code.clone(), reads, result }))
    };
    let before = [action(&undo.save, vec![slot], option), ValueOp::Take(original)];
    let mut after =
        vec![action(&undo.restore, vec![slot, original], unit), ValueOp::Forget(original)];
    if result != unit {
        after.insert(0, ValueOp::Take(aside));
        after.push(ValueOp::Put(aside));
    }
    let productions = &mut bnf.nonterminals[NtId::new(change.rule.index())].productions;
    for production in productions.iter_mut().filter(|p| p.origins[0].loc == change.alternative) {
        // Inside the steps that open and close the node.
        let close = production.items.len() - 1;
        production.items.splice(close..close, after.iter().copied().map(Item::Value));
        production.items.splice(1..1, before.map(Item::Value));
    }
}
