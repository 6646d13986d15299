//! Productions that start with a recursive call, and how they go on once that call has been parsed.
//!
//! The first symbol of a production is its *left corner*. [`left_recursion`](super::left_recursion)
//! has the transform that these are the parts of:
//!
//! ```text
//! E -> Open E "+" T Close      after its corner:   Rewind Open Forward "+" T Close
//! ```

use crate::base::graph::{Components, Graph, shortest_cycle};
use crate::base::{BitSet, Id};
use crate::grammar::*;
use crate::syntax::{Loc, Problem, Undo};

/// How many items the removal of one left recursion may make.
pub const MAX_ITEMS: usize = 100_000;

pub fn too_large(nonterminal: &Nonterminal) -> Problem {
    let message = format!(
        "without its left recursion, `{}` grows past the limit of {MAX_ITEMS} symbols and steps\n\
         help: let fewer rules and options lead back to it before a token",
        nonterminal.name
    );
    Problem::error(nonterminal.loc, message)
}

/// The first symbol's index and callee, if it is a call.
pub fn first_call(production: &Production) -> Option<(usize, NtId)> {
    let at = production.items.iter().position(|item| item.is_symbol())?;
    Some((at, production.items[at].callee()?))
}

/// Replaces calls by their productions for as long as `pick` gives the index of one, which must be
/// the first symbol. Fails if that makes too many items.
pub fn inline_while(
    bnf: &Bnf,
    productions: &[Production],
    pick: &dyn Fn(&Production) -> Option<usize>,
) -> Option<Vec<Production>> {
    let mut stack: Vec<_> = productions.iter().rev().cloned().collect();
    let mut done = Vec::new();
    let mut budget = MAX_ITEMS;
    while let Some(mut outer) = stack.pop() {
        let Some(at) = pick(&outer).filter(|&at| can_join_guards(bnf, &outer, at)) else {
            done.push(outer);
            continue;
        };
        let callee = outer.items[at].callee()?;
        let at = drop_passed_on(&bnf.values, &mut outer.items, at);
        for inner in bnf.nonterminals[callee].productions.iter().rev() {
            let items = [&outer.items[..at], &inner.items, &outer.items[at + 1..]].concat();
            budget = budget.checked_sub(items.len() + 1)?;
            let mut yields = outer.yields.clone();
            yields.add_all(&inner.yields);
            let origins = joined(&outer.origins, &inner.origins);
            stack.push(Production { items, guard: both(&outer, inner), yields, origins });
        }
    }
    Some(done)
}

pub fn joined(outer: &[Origin], inner: &[Origin]) -> Vec<Origin> {
    let mut origins = outer.to_vec();
    origins.extend(inner.iter().filter(|origin| !outer.contains(origin)));
    origins
}

/// One guard has room for one pattern.
fn can_join_guards(bnf: &Bnf, outer: &Production, at: usize) -> bool {
    let has_pattern = |production: &Production| production.pattern().is_some();
    let calls_pattern = |callee: NtId| bnf.nonterminals[callee].productions.iter().any(has_pattern);
    !(has_pattern(outer) && outer.items[at].callee().is_some_and(calls_pattern))
}

/// A guard that holds when those of both productions do.
fn both(outer: &Production, inner: &Production) -> Option<Guard> {
    let (Some(a), Some(b)) = (&outer.guard, &inner.guard) else {
        return outer.guard.clone().or_else(|| inner.guard.clone());
    };
    let (mut long, short) =
        if a.positions.len() < b.positions.len() { (b.clone(), a) } else { (a.clone(), b) };
    for (ours, theirs) in long.positions.iter_mut().zip(&short.positions) {
        *ours = ours.intersection(theirs);
    }
    long.pattern = a.pattern.or(b.pattern);
    Some(long)
}

/// The parameters that the last of these steps makes, if it only repeats the caller's own.
pub fn passes_on(values: &Values, before_call: &[Item]) -> Vec<SlotId> {
    if let Some(&Item::Value(ValueOp::Eval(eval))) = before_call.last()
        && let Eval::Arguments { arguments, reads } = &values.evals[eval]
        && arguments.iter().all(|(slot, code)| {
            reads.bindings.contains(slot) && code.is_just(&values.slots[*slot].name)
        })
    {
        return arguments.iter().map(|&(slot, _)| slot).collect();
    }
    Vec::new()
}

/// Lets a call that passes its caller's parameters on use those. Gives its new index.
fn drop_passed_on(values: &Values, items: &mut Vec<Item>, at: usize) -> usize {
    let count = passes_on(values, &items[..at]).len();
    if count == 0 {
        return at;
    }
    items.drain(at + 1..=at + count);
    items.remove(at - 1);
    at - 1
}

/// Whether the step only clones a parameter, which nobody is meant to see. It may run early or
/// late.
pub fn is_save(eval: &Eval) -> bool {
    matches!(eval, Eval::Action { code, .. } if Undo::is_save(code))
}

/// The variable that holds the offset where a left-recursive rule began. Each cycle has its own,
/// named after one of its rules.
pub fn origin(values: &mut Values, rule: NtId) -> SlotId {
    values.offset_slot(&format!("<origin {}>", rule.index()))
}

/// What is left of a production once the rule that it starts with has been parsed. The steps
/// before that call go back to where it began.
pub fn after_corner(
    bnf: &Bnf,
    production: &Production,
    origin: SlotId,
) -> Result<Production, Problem> {
    let mut items = production.items.clone();
    let (at, corner) = first_call(production).expect("a production that starts with a call");
    let at = drop_passed_on(&bnf.values, &mut items, at);
    let Nonterminal { name, rule, .. } = &bnf.nonterminals[corner];
    if let Some(guard) = &production.guard {
        let message = format!(
            "this guard cannot be tested, since its alternative starts with the left-recursive \
             `{name}`\nhelp: put it in a group after `{name}`, as in `{name} (&(…) …)`"
        );
        return Err(Problem::error(guard.loc, message));
    }
    let mut tree = Vec::new();
    let mut value = Vec::new();
    for &step in &items[..at] {
        match step {
            Item::Value(ValueOp::Eval(eval)) => check_early(&bnf.values.evals[eval], name)?,
            Item::Value(ValueOp::Rewind { .. }) => {
                return Err(behind_empty(production.origins[0].loc, "a left-recursive rule", name));
            }
            _ => {}
        }
        if matches!(step, Item::Tree(_)) { &mut tree } else { &mut value }.push(step);
    }
    if !tree.is_empty() {
        tree = [&[Item::Tree(TreeOp::Rewind)], &tree[..], &[Item::Tree(TreeOp::Forward)]].concat();
    }
    if value.iter().any(|step| !matches!(step, Item::Value(ValueOp::NewList(_)))) {
        let keep = bnf.values.signatures[*rule].result;
        value.insert(0, Item::Value(ValueOp::Rewind { origin, keep }));
        value.push(Item::Value(ValueOp::Forward));
    }
    Ok(Production { items: [&tree, &value, &items[at + 1..]].concat(), ..production.clone() })
}

/// User code before the corner would have to run once for each round that is yet to come.
fn check_early(eval: &Eval, corner: &str) -> Result<(), Problem> {
    match eval {
        _ if is_save(eval) => Ok(()),
        Eval::Action { code, .. } => Err(behind_empty(code.loc, "this action", corner)),
        Eval::Arguments { arguments, .. } => {
            let message = format!(
                "these arguments come before the left-recursive call of `{corner}`, and the parser \
                 cannot know yet how often that call is made\n\
                 help: a left-recursive call may only pass its rule's parameters on, unchanged and \
                 under the same names"
            );
            Err(Problem::error(arguments[0].1.loc, message))
        }
        Eval::Tuple { .. } | Eval::Ascribe { .. } | Eval::Fallback { .. } => Ok(()),
    }
}

fn behind_empty(loc: Loc, what: &str, corner: &str) -> Problem {
    let message = format!(
        "{what} can run on no input before the left-recursive call of `{corner}`, and the parser \
         cannot know yet how often that call is made\n\
         help: write the alternative once with the optional part and once without it"
    );
    Problem::error(loc, message)
}

/// Whether a step of the production needs the [`origin`].
pub fn rewinds(production: &Production) -> bool {
    production.items.iter().any(|item| matches!(item, Item::Value(ValueOp::Rewind { .. })))
}

/// Keeps the [`origin`] for as long as the items last.
pub fn keep_origin(origin: SlotId, items: &mut Vec<Item>) {
    items.insert(0, Item::Value(ValueOp::Start(origin)));
    items.push(Item::Value(ValueOp::Forget(origin)));
}

pub fn on_cycles(graph: &Graph<NtId>) -> BitSet<NtId> {
    Components::new(graph).cyclic(graph).flatten().copied().collect()
}

/// The nonterminals that derive themselves and nothing more.
pub struct Cycles {
    graph: Graph<NtId>,
    pub members: BitSet<NtId>,
}

impl Cycles {
    pub fn new(bnf: &Bnf, sets: &Sets) -> Self {
        let units = |nonterminal: &Nonterminal| {
            nonterminal.productions.iter().flat_map(|p| sole_calls(sets, p)).collect()
        };
        let graph: Graph<NtId> = bnf.nonterminals.iter().map(units).collect();
        Self { members: on_cycles(&graph), graph }
    }

    /// Fails if one of the user's rules among these is in a cycle.
    pub fn check(&self, bnf: &Bnf, sets: &Sets, among: &[NtId]) -> Result<(), Problem> {
        let is_rule = |id: &&NtId| id.index() == bnf.nonterminals[**id].rule.index();
        let rule = among.iter().filter(is_rule).find(|&&id| self.members.contains(id));
        let Some(cycle) = rule.and_then(|&rule| shortest_cycle(&self.graph, rule)) else {
            return Ok(());
        };
        let Nonterminal { name, productions, .. } = &bnf.nonterminals[cycle[0]];
        let next = cycle[1 % cycle.len()];
        let culprit = productions.iter().find(|p| sole_calls(sets, p).contains(&next));
        let mut path: Vec<_> =
            cycle.iter().filter(is_rule).map(|&id| &*bnf.nonterminals[id].name).collect();
        if path.len() > 8 {
            path.splice(4..path.len() - 3, ["…"]);
        }
        let message = format!(
            "`{name}` can derive itself without reading a token: {} ⇒ {name}\n\
             note: what it matches then has endless derivations, and no rewrite can choose one\n\
             help: remove an alternative of this cycle, or make it read a token",
            path.join(" ⇒ ")
        );
        Err(Problem::error(culprit.unwrap_or(&productions[0]).origins[0].loc, message))
    }
}

/// The calls beside which the production may be empty.
fn sole_calls(sets: &Sets, production: &Production) -> Vec<NtId> {
    let mut solid = production.symbols().filter(|&symbol| !sets.is_nullable(&[symbol]));
    match (solid.next(), solid.next()) {
        (None, _) => production.symbols().filter_map(Item::callee).collect(),
        (Some(only), None) => Vec::from_iter(only.callee()),
        _ => Vec::new(),
    }
}
