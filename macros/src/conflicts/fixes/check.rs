//! Runs the analysis on a changed grammar.

use std::rc::Rc;

use super::edit::{Edit, FirstStep, Fix, Intent};
use crate::base::Budget;
use crate::base::graph::{Graph, reachable};
use crate::base::{BitSet, Id};
use crate::conflicts::explain::{Explainer, Explanation, Recogniser};
use crate::grammar::*;
use crate::rewrite::rewrite_within;
use crate::syntax::Report;
use crate::table::{Conflict, ConflictKind, Table};
use crate::table::{check_guards, distinct, with_copies};

/// The most steps for one rewrite, and how many of them take as long as the check of an item.
const REWRITE_STEPS: usize = 150_000;
const STEPS_PER_ITEM: usize = 4;
const AMBIGUITY_STATES: usize = 1_000;

pub struct Trial {
    pub fix: Rc<Fix>,
    bnf: Bnf,
    conflicts: Vec<Conflict>,
}

impl Trial {
    /// Fails if the change is an error of its own.
    pub fn new(
        old: &Grammar,
        edit: Edit,
        mut grammar: Grammar,
        hopeless: &[Unfactored],
        budget: &mut Budget,
    ) -> Option<Self> {
        let unused = match edit {
            Edit::Replace { .. } | Edit::Separate { .. } | Edit::Restructure(_) => {
                left_unused(old, &grammar)
            }
            _ => Vec::new(),
        };
        for &rule in &unused {
            let rule = &mut grammar.rules[rule];
            rule.alternatives = vec![Alternative::plain(Vec::new(), rule.name.loc)];
        }
        let mut report = Report::default();
        let written = lower(&grammar);
        // With too few steps, choices that are factored now would come back as conflicts.
        let is_marked =
            old.rules.iter().any(|rule| old.options.rewrite.or(rule.attributes.rewrite).is_some());
        let allowed = REWRITE_STEPS * if is_marked { 4 } else { 1 } + 4 * written.size();
        let mut steps = Budget(allowed);
        let bnf = rewrite_within(&grammar, &written, &mut report, hopeless, &mut steps);
        budget.spend(bnf.size() + (allowed - steps.0) / STEPS_PER_ITEM);
        if report.has_errors() {
            return None;
        }
        let sets = Sets::new(&bnf, grammar.end());
        let table = Table::new(&grammar, &bnf, &sets);
        // New alternatives share their origins, which does not make them copies of one another.
        let fix = Fix { edit, grammar, unused };
        if matches!(fix.edit, Edit::Guards(.., Intent::Prefer)) {
            check_guards(&fix.grammar, &bnf, &table, &mut report);
            if report.has_errors() {
                return None;
            }
        }
        let in_patterns = match fix.edit {
            Edit::Guards(..) => parts_of_patterns(&bnf),
            _ => BitSet::default(),
        };
        let is_new = |rule: RuleId| match fix.edit {
            Edit::Restructure(changed) => rule == changed || rule.index() >= old.rules.len(),
            Edit::Replace { rule: changed, .. } => rule == changed && !fix.is_greedy(),
            Edit::Separate { rule: changed, .. } => rule == changed,
            _ => false,
        };
        let (mut conflicts, others): (Vec<_>, _) = with_copies(&bnf, &sets, &table)
            .into_iter()
            .partition(|c| is_new(c.rule(&bnf)) || in_patterns.contains(c.owner()));
        conflicts.extend(distinct(&bnf, others));
        Some(Self { fix: Rc::new(fix), bnf, conflicts })
    }

    /// Whether the conflict is gone, and each that is left was there before.
    pub fn removes(&self, bnf: &Bnf, before: &[Conflict], index: usize) -> bool {
        self.others(bnf, before, index).next().is_none()
    }

    /// A left recursion or a common prefix can hide a FIRST/FOLLOW conflict. And once a rule has a
    /// guard it is not written out, so choices that were factored may need guards too.
    pub fn first_step(&self, bnf: &Bnf, before: &[Conflict], index: usize) -> Option<FirstStep> {
        let others: Vec<_> = self.others(bnf, before, index).collect();
        let first = others.first()?;
        let left = match self.fix.edit {
            Edit::Guards(..) => ConflictKind::FirstFirst,
            _ => ConflictKind::FirstFollow,
        };
        let is_step = before[index].kind != left && others.iter().all(|other| other.kind == left);
        let rule = first.rule(&self.bnf);
        let terminals = first.terminals.clone();
        is_step.then(|| FirstStep { fix: self.fix.clone(), rule, terminals })
    }

    /// Whether the change turns the conflict into a FIRST/FOLLOW conflict that is an ambiguity.
    pub fn leaves_ambiguity(&self, bnf: &Bnf, before: &[Conflict], index: usize) -> bool {
        let others: Vec<_> = self.others(bnf, before, index).collect();
        let [Conflict { kind: ConflictKind::FirstFollow, choices, .. }] = others[..] else {
            return false;
        };
        let sets = Sets::new(&self.bnf, self.fix.grammar.end());
        let pair = [choices[0], choices[choices.len() - 1]];
        let mut explainer = Explainer::new(&self.fix.grammar, &self.bnf, &sets);
        explainer.ambiguity(pair, &mut Budget(AMBIGUITY_STATES)).is_some()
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

    /// Whether it accepts those of these sentences of the start rule that `bnf` does.
    pub fn keeps_all(&self, bnf: &Bnf, sentences: &[Vec<TerminalId>]) -> bool {
        let end = self.fix.grammar.end();
        let accepts = |bnf: &Bnf, tokens: &[TerminalId]| {
            Recogniser::new(bnf, tokens, end).accepts(bnf.entries[0])
        };
        sentences.iter().all(|tokens| accepts(&self.bnf, tokens) || !accepts(bnf, tokens))
    }

    /// Whether the inputs of the example still parse, since to prefer a choice can lose sentences.
    pub fn keeps(&self, bnf: &Bnf, explanation: &Explanation) -> bool {
        let prefers =
            self.fix.is_greedy() || matches!(self.fix.edit, Edit::Guards(.., Intent::Prefer));
        let Some(example) = explanation.example.as_ref().filter(|_| prefers) else {
            return !prefers;
        };
        let readings = explanation.readings.iter().map(|readings| &readings[0]);
        let mut inputs = example.branches.iter().map(|branch| &branch.derivation).chain(readings);
        inputs.all(|input| {
            let root = self.counterpart(bnf, input.taken[0].0.owner);
            Recogniser::new(&self.bnf, &input.tokens, self.fix.grammar.end()).accepts(root)
        })
    }

    /// Takes a rule or a guard's pattern in `bnf`, and gives the same after the change.
    fn counterpart(&self, bnf: &Bnf, root: NtId) -> NtId {
        let old = &bnf.nonterminals[root];
        let is_same = |&id: &NtId| {
            let new = &self.bnf.nonterminals[id];
            (new.rule, new.loc) == (old.rule, old.loc)
        };
        self.bnf.patterns().into_iter().find(is_same).unwrap_or(NtId::new(old.rule.index()))
    }
}

/// The patterns of guards, with their helpers.
fn parts_of_patterns(bnf: &Bnf) -> BitSet<NtId> {
    let mut calls = bnf.calls();
    for callees in calls.iter_mut() {
        callees.retain(|&callee| bnf.nonterminals[callee].role != Role::Rule);
    }
    reachable(&calls, bnf.patterns())
}

/// The rules that were in use, and that no rule which stays mentions any more.
fn left_unused(old: &Grammar, new: &Grammar) -> Vec<RuleId> {
    let used: BitSet<RuleId> = reachable(&mentions(old), old.entries.iter().copied());
    let idle = old.rules.ids().filter(|&rule| !used.contains(rule));
    let kept = reachable(&mentions(new), new.entries.iter().copied().chain(idle));
    used.without(&kept).iter().collect()
}

/// For each rule, those that it names.
pub fn mentions(grammar: &Grammar) -> Graph<RuleId> {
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
