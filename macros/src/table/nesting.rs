//! Chooses the calls that count towards `max_depth`.
//!
//! Every recursion but a list's must pass such a call, and a pair of brackets should count once.
//! So the cycles of calls are cut in rounds, at the calls that look most like nesting first.
//!
//! ```text
//! Value -> "[" Items "]" | NUM       `Items` stands between terminals, so that call counts
//! Items -> Value ("," Items)?        the one cycle left is a list, which no call counts
//! ```

use std::collections::HashSet;

use super::lending::lending_calls;
use super::levels::{Levels, Site};
use crate::base::graph::{Components, Graph};
use crate::grammar::{Bnf, Grammar, Item, NtId, Role, Sets, ValueOp};
use crate::syntax::Loc;

pub struct Nesting {
    pub counted: HashSet<Site>,
    /// The other calls that can recur without bound: those of right-recursive lists.
    pub unbounded: HashSet<Site>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Between two terminals.
    Bracketed,
    /// Something must follow.
    Embedded,
    /// Something may follow.
    Open,
    Last,
    /// The right operand of an infix operator, which is a list like any other.
    Operand,
    /// The operand of a prefix operator in a precedence rule.
    Prefixed,
}

struct Call<'a> {
    site: Site,
    loc: Loc,
    caller: NtId,
    callee: NtId,
    before: &'a [Item],
    after: &'a [Item],
    shape: Shape,
}

impl Nesting {
    pub fn new(grammar: &Grammar, bnf: &Bnf, sets: &Sets, levels: &Levels) -> Self {
        let calls = calls(grammar, bnf, sets, levels);
        let mut counted = HashSet::new();
        let cyclic = |counted: &HashSet<Site>, is_kept: &dyn Fn(&Call) -> bool| {
            let mut kept: Vec<_> = calls
                .iter()
                .filter(|call| is_kept(call) && !counted.contains(&call.site))
                .collect();
            let mut graph = Graph::filled(Vec::new(), bnf.nonterminals.len());
            for call in &kept {
                graph[call.caller].push(call.callee);
            }
            let components = Components::new(&graph);
            kept.retain(|call| components.together(call.caller, call.callee));
            kept
        };
        for shape in [Shape::Bracketed, Shape::Embedded, Shape::Prefixed, Shape::Open] {
            if calls.iter().any(|call| call.shape == shape) {
                let found = cyclic(&counted, &|_| true);
                counted
                    .extend(found.iter().filter(|call| call.shape == shape).map(|call| call.site));
            }
        }
        // `E -> "-" e:E => Neg(Box::new(e))` is right-recursive, but holds no items: it nests.
        let is_prefix = |call: &Call| {
            let is_operator = |&item: &Item| is_fixed(grammar, bnf, item, 3);
            call.before.iter().all(is_operator) && !sets.nullable.contains(call.caller)
        };
        let runs_code = |item: &Item| matches!(*item, Item::Value(ValueOp::Eval(id)) if bnf.values.evals[id].is_user_code());
        let wraps = |call: &&Call| {
            call.before.iter().any(|item| item.is_symbol()) && call.after.iter().any(runs_code)
        };
        let prefixes = cyclic(&counted, &is_prefix);
        counted.extend(prefixes.into_iter().filter(wraps).map(|call| call.site));
        let lending = lending_calls(grammar);
        let lenders =
            cyclic(&counted, &|_| true).into_iter().filter(|call| lending.contains(call.loc));
        counted.extend(lenders.map(|call| call.site));
        let unbounded = cyclic(&counted, &|_| true).iter().map(|call| call.site).collect();
        Self { counted, unbounded }
    }
}

fn calls<'a>(grammar: &Grammar, bnf: &'a Bnf, sets: &Sets, levels: &Levels) -> Vec<Call<'a>> {
    let mut calls = Vec::new();
    for (caller, nonterminal) in bnf.nonterminals.entries() {
        let has_levels = grammar.precedences.iter().any(|(rule, _)| *rule == nonterminal.rule);
        for (p, production) in nonterminal.productions.iter().enumerate() {
            for (i, item) in production.items.iter().enumerate() {
                let &Item::Call(callee, loc) = item else { continue };
                let (before, after) = (&production.items[..i], &production.items[i + 1..]);
                let is_terminal = |item: &Item| matches!(item, Item::Terminal(..));
                let called = &bnf.nonterminals[callee];
                let is_operand =
                    has_levels && called.rule == nonterminal.rule && called.role == Role::Rule;
                let shape = match after.iter().rfind(|item| item.is_symbol()) {
                    None if is_operand => Shape::Prefixed,
                    None => Shape::Last,
                    Some(last) if is_terminal(last) && before.iter().any(is_terminal) => {
                        Shape::Bracketed
                    }
                    Some(_) if !sets.is_nullable(after) => Shape::Embedded,
                    Some(_) if is_operand => Shape::Operand,
                    Some(_) => Shape::Open,
                };
                calls.push(Call {
                    site: (levels.shared[caller], p, i),
                    loc,
                    caller,
                    callee,
                    before,
                    after,
                    shape,
                });
            }
        }
    }
    calls
}

/// Whether the item reads only literals, looking this many calls deep.
fn is_fixed(grammar: &Grammar, bnf: &Bnf, item: Item, depth: usize) -> bool {
    match item {
        Item::Terminal(terminal, _) => grammar.is_literal(terminal),
        Item::Call(callee, _) => {
            let is_operator = |p: &crate::grammar::Production| {
                p.symbols().count() == 1
                    && p.symbols().all(|item| is_fixed(grammar, bnf, item, depth - 1))
            };
            depth > 0 && bnf.nonterminals[callee].productions.iter().all(is_operator)
        }
        _ => true,
    }
}
