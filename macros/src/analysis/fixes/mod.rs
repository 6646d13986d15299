//! Proposes changes that remove a conflict, and keeps those that the analysis confirms.

mod attributes;
mod check;
mod idioms;
mod plain;
mod restructure;
mod shapes;

use std::rc::Rc;

use check::Trial;
use shapes::Shapes;

use super::explain::Explanation;
use super::{Conflict, ConflictKind};
use crate::base::Budget;
use crate::grammar::{Bnf, Element, Grammar, Level, Role, RuleId, Sets};
use crate::syntax::{Loc, Notation, Sources};

/// The items that all the checks of a grammar may analyse.
const CHECKED_ITEMS: usize = 150_000;
/// What an idea costs on top of its check, if it comes to one.
const IDEA_COST: usize = 100;

#[derive(Debug)]
pub struct Fix {
    pub edit: Edit,
    /// The grammar with the edit made. Rules that the edit adds come last.
    pub grammar: Grammar,
    /// Rules that nothing uses any more, and that must go.
    pub unused: Vec<RuleId>,
}

#[derive(Debug)]
pub enum Edit {
    /// `#[rewrite]` on these rules, or with none `#![rewrite]`.
    Rewrite(Vec<RuleId>),
    Greedy(RuleId),
    /// Both attributes, for a FIRST/FOLLOW conflict that the rewrite brings out.
    GreedyRewrite(RuleId),
    Precedence(RuleId, Vec<Level>),
    /// Takes out the later copies of an alternative.
    RemoveCopies,
    Replace {
        rule: RuleId,
        old: Vec<Element>,
        new: Vec<Element>,
    },
    /// Gives the rule other alternatives, for the same language.
    Restructure(RuleId),
}

/// What to try. Conflicts that propose the same share its check.
#[derive(Clone, PartialEq)]
enum Idea {
    Rewrite(Vec<RuleId>),
    Greedy(RuleId),
    GreedyElement(RuleId, Loc),
    GreedyRewrite(RuleId),
    Precedence(RuleId),
    RemoveCopies(RuleId, Vec<Loc>),
    Idiom(RuleId, Loc),
    Restructure(RuleId),
}

struct Fixer<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    conflicts: &'a [Conflict],
    shapes: Shapes<'a>,
    tried: Vec<(Idea, Option<Rc<Trial>>)>,
    budget: Budget,
}

impl Fix {
    pub fn is_greedy(&self) -> bool {
        match &self.edit {
            Edit::Replace { old, new, .. } => new[0].greedy.is_some() && old[0].greedy.is_none(),
            edit => matches!(edit, Edit::Greedy(_) | Edit::GreedyRewrite(_)),
        }
    }
}

/// For each conflict of `bnf`, up to two fixes, the best first. `written` is before any rewrite.
pub fn find_fixes(
    sources: &Sources,
    grammar: &Grammar,
    (written, written_sets): (&Bnf, &Sets),
    bnf: &Bnf,
    conflicts: &[Conflict],
    explanations: &[Explanation],
) -> Vec<Vec<Rc<Fix>>> {
    let shapes = Shapes::new(grammar, written, written_sets);
    let (tried, budget) = (Vec::new(), Budget(CHECKED_ITEMS));
    let mut fixer = Fixer { sources, grammar, bnf, conflicts, shapes, tried, budget };
    let mut fixes = Vec::new();
    for (index, explanation) in explanations.iter().enumerate() {
        fixes.push(Vec::from_iter(fixer.find(index, explanation, |_| true)));
    }
    // Other rules make other trees, so offer the attribute too, as far as the budget goes.
    for (index, fixes) in fixes.iter_mut().enumerate() {
        if fixes.first().is_some_and(|fix| matches!(fix.edit, Edit::Restructure(_))) {
            fixes.extend(
                fixer.find(index, &explanations[index], |idea| matches!(idea, Idea::Rewrite(_))),
            );
        }
    }
    fixes
}

impl Fixer<'_> {
    fn find(
        &mut self,
        index: usize,
        explanation: &Explanation,
        is_wanted: fn(&Idea) -> bool,
    ) -> Option<Rc<Fix>> {
        let ideas = self.ideas(&self.conflicts[index], explanation);
        ideas.into_iter().filter(is_wanted).find_map(|idea| self.confirm(idea, index, explanation))
    }

    fn ideas(&self, conflict: &Conflict, explanation: &Explanation) -> Vec<Idea> {
        let owner = &self.bnf.nonterminals[conflict.owner()];
        let rule = owner.rule;
        let mut involved = vec![rule];
        let calls = explanation.example.iter().flat_map(|e| &e.follow).flat_map(|f| &f.calls);
        for choice in conflict.choices.iter().chain(calls.map(|call| &call.choice)) {
            let other = self.bnf.nonterminals[choice.owner].rule;
            if !involved.contains(&other) {
                involved.push(other);
            }
        }
        let is_part = !matches!(owner.role, Role::Rule | Role::Rest);
        let greedy = match self.grammar.rules[rule].notation {
            Notation::Tokens if is_part => Idea::GreedyElement(rule, owner.loc),
            _ => Idea::Greedy(rule),
        };

        let mut ideas = Vec::from_iter(is_part.then_some(Idea::Idiom(rule, owner.loc)));
        match conflict.kind {
            ConflictKind::Duplicate => {
                let copies = conflict.choices[1..].iter().map(|c| c.of(self.bnf).origins[0].loc);
                return vec![Idea::RemoveCopies(rule, copies.collect())];
            }
            ConflictKind::LeftRecursion => ideas.push(Idea::Precedence(rule)),
            // An ambiguous grammar needs a decision, not another form.
            ConflictKind::FirstFollow if explanation.readings.is_some() => {
                ideas.extend([Idea::Precedence(rule), greedy.clone()]);
            }
            _ => {}
        }
        ideas.extend(involved.iter().take(3).map(|&rule| Idea::Restructure(rule)));
        ideas.push(Idea::Rewrite(vec![rule]));
        if (2..=4).contains(&involved.len()) {
            ideas.push(Idea::Rewrite(involved));
        }
        ideas.push(Idea::Rewrite(Vec::new()));
        match conflict.kind {
            ConflictKind::FirstFollow => ideas.push(greedy),
            _ if explanation.readings.is_some() => ideas.push(Idea::GreedyRewrite(rule)),
            _ => {}
        }
        ideas
    }

    fn confirm(&mut self, idea: Idea, index: usize, explanation: &Explanation) -> Option<Rc<Fix>> {
        let trial = match self.tried.iter().find(|tried| tried.0 == idea) {
            Some((_, trial)) => trial.clone(),
            None => {
                self.budget.spend(IDEA_COST)?;
                let trial = self.try_out(&idea).map(Rc::new);
                self.tried.push((idea, trial.clone()));
                trial
            }
        }?;
        self.budget.spend(self.conflicts.len() / 4)?;
        let is_good =
            trial.removes(self.bnf, self.conflicts, index) && trial.keeps(self.bnf, explanation);
        is_good.then(|| trial.fix.clone())
    }

    fn try_out(&mut self, idea: &Idea) -> Option<Trial> {
        let (edit, grammar) = match *idea {
            Idea::Rewrite(ref rules) => self.with_rewrite(rules),
            Idea::Greedy(rule) => self.with_greedy(rule),
            Idea::GreedyElement(rule, loc) => self.with_idiom(rule, loc, idioms::greedy),
            Idea::GreedyRewrite(rule) => self.with_greedy_rewrite(rule),
            Idea::Precedence(rule) => self.with_precedence(rule),
            Idea::RemoveCopies(rule, ref copies) => self.without_copies(rule, copies),
            Idea::Idiom(rule, loc) => self.with_idiom(rule, loc, idioms::equivalent),
            Idea::Restructure(rule) => self.restructured(rule),
        }?;
        Trial::new(self.grammar, edit, grammar, &mut self.budget)
    }
}
