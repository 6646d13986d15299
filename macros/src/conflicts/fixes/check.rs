//! Runs the analysis on a changed grammar.

use std::rc::Rc;

use super::{Edit, FirstStep, Fix};
use crate::base::Budget;
use crate::base::graph::{Graph, reachable};
use crate::base::{BitSet, Id};
use crate::conflicts::explain::{Explanation, admits};
use crate::grammar::*;
use crate::rewrite::rewrite_within;
use crate::syntax::Report;
use crate::table::{Choice, Conflict, ConflictKind, Table};
use crate::table::{distinct, with_copies};

/// The most steps for one rewrite, and how many of them take as long as the check of an item.
const REWRITE_STEPS: usize = 150_000;
const STEPS_PER_ITEM: usize = 4;

pub struct Trial {
    pub fix: Rc<Fix>,
    bnf: Bnf,
    table: Table,
    conflicts: Vec<Conflict>,
}

impl Trial {
    /// Fails if the change is an error of its own.
    pub fn new(
        old: &Grammar,
        edit: Edit,
        mut grammar: Grammar,
        budget: &mut Budget,
    ) -> Option<Self> {
        let unused = match edit {
            Edit::Replace { .. } | Edit::Restructure(_) => left_unused(old, &grammar),
            _ => Vec::new(),
        };
        for &rule in &unused {
            let rule = &mut grammar.rules[rule];
            rule.alternatives = vec![Alternative::plain(Vec::new(), rule.name.loc)];
        }
        let mut report = Report::default();
        let written = lower(&grammar);
        let allowed = REWRITE_STEPS + 4 * written.size();
        let mut steps = Budget(allowed);
        let bnf = rewrite_within(&grammar, &written, &mut report, &[], &mut steps);
        budget.spend(bnf.size() + (allowed - steps.0) / STEPS_PER_ITEM);
        if report.has_errors() {
            return None;
        }
        let sets = Sets::new(&bnf, grammar.end());
        let table = Table::new(&grammar, &bnf, &sets);
        // New alternatives share their origins, which does not make them copies of one another.
        let fix = Fix { edit, grammar, unused };
        let is_new = |rule: RuleId| match fix.edit {
            Edit::Restructure(changed) => rule == changed || rule.index() >= old.rules.len(),
            Edit::Replace { rule: changed, .. } => rule == changed && !fix.is_greedy(),
            _ => false,
        };
        let (mut conflicts, others): (Vec<_>, _) =
            with_copies(&bnf, &sets, &table).into_iter().partition(|c| is_new(c.rule(&bnf)));
        conflicts.extend(distinct(&bnf, others));
        Some(Self { fix: Rc::new(fix), bnf, table, conflicts })
    }

    /// Whether the conflict is gone, and each that is left was there before.
    pub fn removes(&self, bnf: &Bnf, before: &[Conflict], index: usize) -> bool {
        self.others(bnf, before, index).next().is_none()
    }

    /// A left recursion or a common prefix can hide a FIRST/FOLLOW conflict.
    pub fn first_step(&self, bnf: &Bnf, before: &[Conflict], index: usize) -> Option<FirstStep> {
        let others: Vec<_> = self.others(bnf, before, index).collect();
        let first = others.first()?;
        let is_step = before[index].kind != ConflictKind::FirstFollow
            && others.iter().all(|other| other.kind == ConflictKind::FirstFollow);
        let (rule, terminals) = (first.rule(&self.bnf), first.terminals.clone());
        is_step.then(|| FirstStep { fix: self.fix.clone(), rule, terminals })
    }

    /// The conflicts that are left, but for those that stood beside the one at `index`.
    fn others(
        &self,
        bnf: &Bnf,
        before: &[Conflict],
        index: usize,
    ) -> impl Iterator<Item = &Conflict> {
        let mut unmatched: Vec<_> = (0..before.len()).filter(|&i| i != index).collect();
        self.conflicts.iter().filter(move |left| {
            let is_same = |&i: &usize| {
                before[i].kind == left.kind
                    && before[i].rule(bnf) == left.rule(&self.bnf)
                    && left.terminals.is_subset(&before[i].terminals)
            };
            let is_ours = left.kind == before[index].kind
                && left.origins(&self.bnf) == before[index].origins(bnf);
            is_ours || unmatched.iter().position(is_same).map(|at| unmatched.remove(at)).is_none()
        })
    }

    /// Whether the inputs of the example still parse, since `#[greedy]` can lose sentences.
    pub fn keeps(&self, bnf: &Bnf, explanation: &Explanation) -> bool {
        let is_greedy = self.fix.is_greedy();
        let Some(example) = explanation.example.as_ref().filter(|_| is_greedy) else {
            return !is_greedy;
        };
        let readings = explanation.readings.iter().map(|readings| &readings[0]);
        let mut inputs = example.branches.iter().map(|branch| &branch.derivation).chain(readings);
        inputs.all(|input| {
            let root = bnf.nonterminals[input.taken[0].0.owner].rule;
            self.accepts(NtId::new(root.index()), &input.tokens)
        })
    }

    /// Tries each production of a cell that still holds several, for a bounded number of steps.
    fn accepts(&self, root: NtId, tokens: &[TerminalId]) -> bool {
        let (bnf, end) = (&self.bnf, self.fix.grammar.end());
        let mut runs = vec![(vec![Item::Call(root, bnf.nonterminals[root].loc)], tokens)];
        for _ in 0..2_000 {
            let Some((mut stack, ahead)) = runs.pop() else { break };
            let next = ahead.first().copied().unwrap_or(end);
            match stack.pop() {
                None if ahead.is_empty() => return true,
                Some(Item::Terminal(terminal, _)) if terminal == next => {
                    runs.push((stack, &ahead[1..]));
                }
                // Other conflicts may be left, and a left recursion among them.
                Some(Item::Call(callee, _)) if stack.len() < 2 * ahead.len() + 50 => {
                    for choice in Choice::all(bnf, callee) {
                        let production = choice.of(bnf);
                        if self.table.rows[callee][choice.index].contains(next)
                            && production.guard.as_ref().is_none_or(|g| admits(bnf, g, ahead, end))
                        {
                            let items = stack.iter().copied().chain(production.symbols().rev());
                            runs.push((items.collect(), ahead));
                        }
                    }
                }
                _ => {}
            }
        }
        false
    }
}

/// The rules that were in use, and that no rule which stays mentions any more.
fn left_unused(old: &Grammar, new: &Grammar) -> Vec<RuleId> {
    let used: BitSet<RuleId> = reachable(&mentions(old), old.entries.iter().copied());
    let idle = old.rules.ids().filter(|&rule| !used.contains(rule));
    let kept = reachable(&mentions(new), new.entries.iter().copied().chain(idle));
    used.without(&kept).iter().collect()
}

fn mentions(grammar: &Grammar) -> Graph<RuleId> {
    let mentioned = |rule: &Rule| {
        let mut rules = Vec::new();
        let mut visit = |element: &Element| {
            if let ElementKind::Symbol(Symbol::Rule(rule), _) = element.kind {
                rules.push(rule);
            }
        };
        for alternative in &rule.alternatives {
            alternative.walk_with_guards(&mut visit);
        }
        rules
    };
    grammar.rules.iter().map(mentioned).collect()
}
