//! Turns a `#[precedence]` rule into an operand and a loop of operators.
//!
//! This is precedence climbing, written as a grammar. With `left "+"; left "*"`:
//!
//! ```text
//! before   E -> E "+" E | E "*" E | "n"
//!
//! after    E       -> Operand Loop      Loop   -> ε | "*" E_0 Loop | "+" E_1 Loop
//!          E_1     -> Operand Loop_1    Loop_1 -> ε | "*" E_0 Loop_1
//!          E_0     -> Operand Loop_0    Loop_0 -> ε
//!          Operand -> "n"
//! ```
//!
//! `E_k` has only the `k` tightest operators. An operator's last operand is the `E_k` of those that
//! bind more tightly, and with `right` of its own level too. An inner loop takes what it can: the
//! `ε` of `Loop_1` yields `"*"`. So only `Loop` can clash with what follows `E`.
//!
//! After a `nonassoc` operator comes an empty helper that yields the operators of its level, which
//! makes a chain of them a syntax error.

use std::collections::BTreeMap;

use super::corner::{self, Cycles, first_call};
use super::levels::{Levels, Shape};
use super::productions::{add_rest, last_calls, origin_of, tail};
use crate::base::graph::{Graph, reachable, reversed};
use crate::base::{BitSet, Id};
use crate::grammar::*;
use crate::syntax::{Fixity, Loc, Problem, Report};

/// How deep in groups and options a last operand is looked for.
const MAX_NESTING: usize = 8;

/// Gives the outermost loops.
pub fn apply(grammar: &Grammar, bnf: &mut Bnf, report: &mut Report) -> BitSet<NtId> {
    let mut loops = BitSet::default();
    for (rule, list) in &grammar.precedences {
        let id = NtId::new(rule.index());
        let sets = Sets::new(bnf, grammar.end());
        let levels = Levels::new(grammar, bnf, &sets, list, report);
        let mut left_calls = sets.left_calls(bnf);
        left_calls[id].clear();
        let recursive = corner::on_cycles(&left_calls);
        let hides_level = hiding_a_level(bnf, &left_calls, &levels);
        let origin = corner::origin(&mut bnf.values, id);
        let inner = BTreeMap::new();
        let mut rule = Expression {
            bnf,
            sets: &sets,
            id,
            origin,
            list,
            levels,
            recursive,
            hides_level,
            inner,
        };
        match rule.rewrite(report) {
            Ok(outermost) => {
                loops.insert(outermost);
            }
            Err(problem) => report.add(problem),
        }
    }
    loops
}

/// The nonterminals that can start with a listed rule, and those through which a listed rule comes
/// to a guard. Their first terminal does not tell their level.
fn hiding_a_level(bnf: &Bnf, left_calls: &Graph<NtId>, levels: &Levels) -> BitSet<NtId> {
    let callers = reversed(left_calls);
    let mut found = reachable(&callers, levels.rules().flat_map(|rule| callers[rule].clone()));
    let guarded = bnf.nonterminals.ids().filter(|&id| bnf.nonterminals[id].has_guards());
    let in_listed = reachable(left_calls, levels.rules());
    found.add_all(&reachable(&callers, guarded).intersection(&in_listed));
    found
}

/// What follows a first operand.
struct Operator {
    level: usize,
    rest: Production,
    first: Terminals,
}

/// The terminals that are sure to start one of the operators.
fn starters(operators: &[Operator]) -> Terminals {
    let mut starters = Terminals::default();
    for operator in operators.iter().filter(|operator| operator.rest.guard.is_none()) {
        starters.add_all(&operator.first);
    }
    starters
}

/// The symbols, wherever they were written.
fn spelling(items: &[Item]) -> Vec<Item> {
    let plain = |item: &Item| match *item {
        Item::Terminal(terminal, _) => Some(Item::Terminal(terminal, Loc::new(0))),
        Item::Call(callee, _) => Some(Item::Call(callee, Loc::new(0))),
        _ => None,
    };
    items.iter().filter_map(plain).collect()
}

struct Expression<'a> {
    bnf: &'a mut Bnf,
    sets: &'a Sets,
    id: NtId,
    origin: SlotId,
    list: &'a [Level],
    levels: Levels<'a>,
    /// What is left-recursive without the rule's help, and so cannot be written out.
    recursive: BitSet<NtId>,
    hides_level: BitSet<NtId>,
    /// Each `E_k` that is called, by its `k`.
    inner: BTreeMap<usize, NtId>,
}

impl Expression<'_> {
    fn rewrite(&mut self, report: &mut Report) -> Result<NtId, Problem> {
        let mut operands = Vec::new();
        let mut operators = Vec::new();
        for production in self.alternatives()? {
            if first_call(&production).is_some_and(|(_, callee)| callee == self.id) {
                for rest in self.after_operand(&production)? {
                    let is_infix = self.ends_in_operand(&rest.items, 0);
                    let shape = if is_infix { Shape::Infix } else { Shape::Postfix };
                    for (level, rest) in self.levels.split(&rest, shape, report) {
                        let first = self.sets.first_of(&rest.items).terminals.without(&rest.yields);
                        operators.push(Operator { level, rest, first });
                    }
                }
            } else if self.ends_in_operand(&production.items, 0) {
                let copies = self.levels.split(&production, Shape::Prefix, report);
                operands.extend(copies.into_iter().map(|(level, copy)| (Some(level), copy)));
            } else {
                operands.push((None, production));
            }
        }
        operators.sort_by_key(|operator| usize::MAX - operator.level);
        self.check_overlaps(&operators, report);
        self.levels.warn_of_unused(&self.bnf.nonterminals[self.id].name, report);

        let order: Vec<usize> = operators.iter().map(|operator| operator.level).collect();
        let from = |level: usize| order.partition_point(|&other| other >= level);
        let list = self.list;
        let tighter = |level: usize| from(level + usize::from(list[level].fixity != Fixity::Right));
        let firsts: Vec<_> = operators.iter().map(|operator| operator.first.clone()).collect();
        let prefixed = operands.iter_mut().map(|(level, operand)| (level.map(tighter), operand));
        self.narrow_all(prefixed.collect(), &firsts);
        let rests = operators.iter_mut().map(|op| (Some(tighter(op.level)), &mut op.rest));
        self.narrow_all(rests.collect(), &firsts);

        for level in (0..list.len()).filter(|&level| list[level].fixity == Fixity::NonAssoc) {
            let infix = &mut operators[tighter(level)..from(level)];
            let prefix = operands.iter_mut().filter(|(own, _)| *own == Some(level));
            self.forbid_chains(infix, prefix.map(|(_, operand)| operand).collect());
        }
        Ok(self.build(operands.into_iter().map(|(_, operand)| operand).collect(), &operators))
    }

    /// Lets no operator of a `nonassoc` level follow the last operand of another, or start it.
    fn forbid_chains<'p>(
        &mut self,
        infix: &'p mut [Operator],
        mut prefix: Vec<&'p mut Production>,
    ) {
        let mut prefix_starters = Terminals::default();
        for operand in prefix.iter().filter(|operand| operand.guard.is_none()) {
            let first = self.sets.first_of(&operand.items).terminals;
            prefix_starters.add_all(&first.without(&operand.yields));
        }
        let after = self.helper(starters(infix));
        let before = (!prefix_starters.is_empty()).then(|| self.helper(prefix_starters));
        prefix.extend(infix.iter_mut().map(|operator| &mut operator.rest));
        for production in prefix {
            if let Some(before) = before {
                self.call_before_last_operand(&mut production.items, before, 0);
            }
            production.items.push(self.call(after));
        }
    }

    /// The items have been narrowed, so the helpers that hold the operand are theirs alone.
    fn call_before_last_operand(&mut self, items: &mut Vec<Item>, helper: NtId, depth: usize) {
        let Some(at) = items.iter().rposition(|item| item.is_symbol()) else { return };
        let Some(callee) = items[at].callee() else { return };
        if self.inner.values().any(|&operand| operand == callee) {
            let has_arguments =
                !self.bnf.values.signatures[self.bnf.nonterminals[callee].rule].params.is_empty();
            items.insert(at.saturating_sub(usize::from(has_arguments)), self.call(helper));
        } else if callee.index() >= self.sets.first.len() && depth < MAX_NESTING {
            let mut productions = std::mem::take(&mut self.bnf.nonterminals[callee].productions);
            for production in &mut productions {
                self.call_before_last_operand(&mut production.items, helper, depth + 1);
                if first_call(production).is_some_and(|(_, first)| first == helper) {
                    production.yields.add_all(&self.bnf.nonterminals[helper].productions[0].yields);
                }
            }
            self.bnf.nonterminals[callee].productions = productions;
        }
    }

    /// The productions, with the groups and rules written out that hide an operand or a prefix.
    fn alternatives(&self) -> Result<Vec<Production>, Problem> {
        let bnf = &*self.bnf;
        let sets = self.sets;
        let id = self.id;
        Cycles::new(bnf, sets).check(bnf, sets, &[id])?;
        let leads_here = reachable(&reversed(&sets.left_calls(bnf)), [id]);
        let pick = |production: &Production| {
            let (at, callee) = first_call(production)?;
            let mut corners = sets.left_corners(&production.items).iter();
            let hides_operand = corners.any(|c| c.callee().is_some_and(|c| leads_here.contains(c)));
            let hides_prefix = || {
                production.symbols().count() == 1
                    && (bnf.nonterminals[callee].role == Role::Group
                        || sets.first[callee].iter().any(|first| self.levels.is_prefix(first)))
                    && self.any_ends_in_operand(callee, 0)
            };
            let can_inline = callee != id && !self.recursive.contains(callee);
            (can_inline && (hides_operand || hides_prefix())).then_some(at)
        };
        corner::inline_while(bnf, &bnf.nonterminals[id].productions, &pick)
            .ok_or_else(|| corner::too_large(&bnf.nonterminals[id]))
    }

    /// What follows the first operand. A group there is written out if its guards must take part
    /// in the loop's choice, or if its alternatives may differ in shape or level.
    fn after_operand(&self, production: &Production) -> Result<Vec<Production>, Problem> {
        let rest = corner::after_corner(self.bnf, production, self.origin)?;
        let pick = |production: &Production| {
            let (at, callee) = first_call(production)?;
            let inner = &self.bnf.nonterminals[callee];
            let is_operator = !self.recursive.contains(callee) && callee != self.id;
            let is_mixed = inner.role == Role::Group && self.any_ends_in_operand(callee, 0);
            let is_in_doubt = inner.has_guards() || self.hides_level.contains(callee);
            (is_mixed || is_in_doubt && is_operator).then_some(at)
        };
        corner::inline_while(self.bnf, &[rest], &pick)
            .ok_or_else(|| corner::too_large(&self.bnf.nonterminals[self.id]))
    }

    fn ends_in_operand(&self, items: &[Item], depth: usize) -> bool {
        last_calls(self.sets, items)
            .any(|callee| callee == self.id || self.holds_operand(callee, depth))
    }

    fn holds_operand(&self, helper: NtId, depth: usize) -> bool {
        matches!(self.bnf.nonterminals[helper].role, Role::Group | Role::Option)
            && depth < MAX_NESTING
            && self.any_ends_in_operand(helper, depth + 1)
    }

    fn any_ends_in_operand(&self, id: NtId, depth: usize) -> bool {
        self.bnf.nonterminals[id].productions.iter().any(|p| self.ends_in_operand(&p.items, depth))
    }

    /// Takes productions, each with the count of operators that bind more tightly, and the FIRST
    /// set of every operator. An inner operand is narrowed too where its end could not be told
    /// otherwise: where another production ends, as with `"if" E "then" E` beside
    /// `"if" E "then" E "else" E`, and before a looser operator, as in `E "between" E "and" E`.
    fn narrow_all(&mut self, all: Vec<(Option<usize>, &mut Production)>, firsts: &[Terminals]) {
        let ends: BTreeMap<_, _> =
            all.iter().filter_map(|(count, p)| Some((spelling(&p.items), (*count)?))).collect();
        for (own, Production { items, .. }) in all {
            let mut inner = Vec::new();
            for at in (0..tail(self.sets, items)).filter(|&at| items[at].callee() == Some(self.id))
            {
                let next = self.sets.first_of(&items[at + 1..]).terminals;
                let clash = firsts.iter().position(|first| first.intersects(&next));
                let before_looser = own.filter(|&count| clash.is_some_and(|index| index >= count));
                let count = ends.get(&spelling(&items[..=at])).copied().or(before_looser);
                inner.extend(count.map(|count| (at, count)));
            }
            if let Some(count) = own {
                self.narrow(items, count, 0);
            }
            for (at, count) in inner {
                self.narrow(&mut items[at..=at], count, 0);
            }
        }
    }

    /// Lets the last operand have only the `count` tightest operators.
    fn narrow(&mut self, items: &mut [Item], count: usize, depth: usize) {
        let tail = tail(self.sets, items);
        for item in &mut items[tail..] {
            let Item::Call(callee, _) = item else { continue };
            if *callee == self.id {
                let all = &mut self.bnf.nonterminals;
                *callee = *self.inner.entry(count).or_insert_with(|| {
                    all.push(Nonterminal { productions: Vec::new(), ..all[self.id].clone() })
                });
            } else if self.holds_operand(*callee, depth) {
                let mut copy = self.bnf.nonterminals[*callee].clone();
                for production in &mut copy.productions {
                    self.narrow(&mut production.items, count, depth + 1);
                }
                *callee = self.bnf.nonterminals.push(copy);
            }
        }
    }

    /// An inner loop knows only the tighter of two operators that start alike, and would take both.
    fn check_overlaps(&mut self, operators: &[Operator], report: &mut Report) {
        for Operator { level, rest, first } in operators {
            let tighter = operators.partition_point(|other| other.level > *level);
            if let Some(terminal) =
                starters(&operators[..tighter]).intersection(first).iter().next()
            {
                self.levels.shared_start(terminal, rest.origins[0].loc, report);
            }
        }
    }

    /// Gives the outermost loop.
    fn build(&mut self, operands: Vec<Production>, operators: &[Operator]) -> NtId {
        let operand = add_rest(self.bnf, self.id, "operand", operands);
        let outermost = self.helper(Terminals::default());
        let mut rules = vec![(self.id, outermost, operators)];
        for (count, rule) in std::mem::take(&mut self.inner) {
            rules.push((rule, self.helper(starters(&operators[..count])), &operators[..count]));
        }
        let needs_origin = operators.iter().any(|operator| corner::rewinds(&operator.rest));
        for (rule, again, operators) in rules {
            let mut items = vec![self.call(operand), self.call(again)];
            for operator in operators {
                let mut round = operator.rest.clone();
                round.items.push(items[1]);
                self.bnf.nonterminals[again].productions.push(round);
            }
            if needs_origin {
                corner::keep_origin(self.origin, &mut items);
            }
            let rule = &mut self.bnf.nonterminals[rule];
            rule.productions = vec![Production::new(items, origin_of(rule))];
        }
        outermost
    }

    /// A helper that is empty, but not before these terminals.
    fn helper(&mut self, yields: Terminals) -> NtId {
        let empty = Production::new(Vec::new(), origin_of(&self.bnf.nonterminals[self.id]));
        add_rest(self.bnf, self.id, "rest", vec![Production { yields, ..empty }])
    }

    fn call(&self, callee: NtId) -> Item {
        Item::Call(callee, self.bnf.nonterminals[self.id].loc)
    }
}
