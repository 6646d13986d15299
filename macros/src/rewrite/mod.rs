//! Mends what the grammar asks for: precedence, left recursion, common prefixes, greedy choices and
//! soft keywords.
//!
//! Each pass takes productions to productions, and moves their tree and value steps along.

mod corner;
mod factor;
mod greedy;
mod left_recursion;
mod levels;
mod precedence;
mod prune;
mod soft;
#[cfg(test)]
mod tests;

use crate::base::{BitSet, Id};
use crate::grammar::*;
use crate::syntax::{Report, Severity};

/// Conflicts that nothing settles stay in the result.
///
/// The user's rules keep their ids. One that has been written out in all its callers is left with
/// no productions.
pub fn rewrite(grammar: &Grammar, written: &Bnf, report: &mut Report) -> Bnf {
    let mut bnf = written.clone();
    let is_marked = |(id, rule): (RuleId, &Rule)| {
        grammar.options.rewrite.or(rule.attributes.rewrite).map(|_| id)
    };
    let mut marked: BitSet<RuleId> = grammar.rules.entries().filter_map(is_marked).collect();
    let attributes = greedy::attributes(grammar);
    let has_soft = grammar.terminals.iter().any(|terminal| terminal.soft_as.is_some());
    if marked.is_empty() && grammar.precedences.is_empty() && attributes.is_empty() && !has_soft {
        return bnf;
    }

    let (end, roots) = (grammar.end(), prune::roots(written, grammar.rules.len()));
    let earlier = report.problems.len();
    let has_failed =
        |report: &Report| report.problems[earlier..].iter().any(|p| p.severity == Severity::Error);
    let operator_loops = precedence::apply(grammar, &mut bnf, report);
    if !marked.is_empty() {
        prune::empty_orphans(&mut bnf, &roots);
        left_recursion::remove(&mut bnf, end, &roots, &mut marked, report);
    }
    prune::empty_orphans(&mut bnf, &roots);
    let mut used = BitSet::default();
    let mut settle = |bnf: &mut Bnf, sets: &Sets| {
        if !attributes.is_empty() {
            greedy::settle(bnf, sets, end, &mut used);
        }
    };
    let sets = Sets::new(&bnf, end);
    settle(&mut bnf, &sets);
    if !marked.is_empty() && !has_failed(report) {
        let request = factor::Request {
            marked: &marked,
            roots: &roots,
            operator_loops: &operator_loops,
            end,
        };
        bnf = factor::factor(&bnf, &sets, &request, &mut settle, report);
    }
    if has_soft {
        soft::separate_contexts(grammar, &mut bnf, &roots, report);
    }
    if !has_failed(report) {
        greedy::warn_of_unused(&attributes, used, report);
    }
    prune::drop_orphans(&mut bnf, &roots, grammar.rules.len());
    bnf
}

/// Adds a helper that parses a part of the rule that `owner` is in.
fn add_rest(bnf: &mut Bnf, owner: NtId, part: &str, productions: Vec<Production>) -> NtId {
    let Nonterminal { rule, loc, greedy, .. } = bnf.nonterminals[owner];
    let name = format!("<{part} of {}>", rule_name(bnf, owner));
    bnf.nonterminals.push(Nonterminal { role: Role::Rest, rule, name, loc, greedy, productions })
}

fn rule_name(bnf: &Bnf, part: NtId) -> &str {
    &bnf.nonterminals[NtId::new(bnf.nonterminals[part].rule.index())].name
}

fn origin_of(nonterminal: &Nonterminal) -> Origin {
    Origin { rule: nonterminal.rule, loc: nonterminal.loc }
}

/// The calls after which the items may end.
fn last_calls<'a>(sets: &Sets, items: &'a [Item]) -> impl Iterator<Item = NtId> + use<'a> {
    items[tail(sets, items)..].iter().filter_map(|item| item.callee())
}

/// The index of the last item that is not nullable, or else 0.
fn tail(sets: &Sets, items: &[Item]) -> usize {
    items.iter().rposition(|&item| !sets.is_nullable(&[item])).unwrap_or(0)
}
