//! Proposes changes that remove a conflict, and keeps those that the analysis confirms.

mod attributes;
mod check;
mod guarding;
mod idioms;
mod lookahead;
mod plain;
mod regular;
mod restructure;
mod shapes;

use std::rc::Rc;

use check::Trial;
pub use guarding::Guarded;
use lookahead::Lookahead;
use shapes::Shapes;

use super::explain::Explanation;
use crate::base::Budget;
use crate::grammar::{Bnf, Element, Grammar, Level, Origin, Role, RuleId, Sets, Terminals};
use crate::syntax::{Loc, Notation, Sources};
use crate::table::{Conflict, ConflictKind};

/// The items that all the checks of a grammar may analyse: so many, and the grammar so many times.
const CHECKED_ITEMS: usize = 140_000;
const WHOLE_CHECKS: usize = 12;
/// What an idea costs on top of its check, if it comes to one.
const IDEA_COST: usize = 100;
const FIRST_TRIES: usize = 4;

#[derive(Debug)]
pub struct Fix {
    pub edit: Edit,
    /// The grammar with the edit made. Rules that the edit adds come last.
    pub grammar: Grammar,
    /// Rules that nothing uses any more, and that must go.
    pub unused: Vec<RuleId>,
}

/// What can be done about one conflict.
#[derive(Default)]
pub struct Cure {
    /// Up to two, the best first.
    pub fixes: Vec<Rc<Fix>>,
    pub first_step: Option<FirstStep>,
}

/// A rewrite that removes the conflict, but brings out a FIRST/FOLLOW conflict.
pub struct FirstStep {
    pub fix: Rc<Fix>,
    pub rule: RuleId,
    pub terminals: Terminals,
}

#[derive(Debug)]
pub enum Edit {
    /// `#[rewrite]` on these rules, or with none `#![rewrite]`.
    Rewrite(Vec<RuleId>),
    Greedy(RuleId),
    /// Both attributes, for a FIRST/FOLLOW conflict that the rewrite brings out.
    GreedyRewrite(RuleId),
    Precedence(RuleId, Vec<Level>),
    Guards(RuleId, Vec<(Loc, Guarded)>),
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
    Rebuild(RuleId),
    Guards(Origin, Terminals),
}

struct Fixer<'a> {
    sources: &'a Sources,
    grammar: &'a Grammar,
    written: &'a Bnf,
    bnf: &'a Bnf,
    conflicts: &'a [Conflict],
    shapes: Shapes<'a>,
    /// Worked out when the first guard needs it.
    lookahead: Option<Lookahead>,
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

/// One for each conflict of `bnf`. `written` is before any rewrite.
pub fn find_fixes(
    sources: &Sources,
    grammar: &Grammar,
    written: (&Bnf, &Sets),
    bnf: &Bnf,
    conflicts: &[Conflict],
    explanations: &[Explanation],
) -> Vec<Cure> {
    let mut fixer = Fixer::new(sources, grammar, written, bnf, conflicts);
    let ideas = |(conflict, explanation)| fixer.ideas(conflict, explanation);
    let ideas: Vec<_> = conflicts.iter().zip(explanations).map(ideas).collect();
    let mut cures: Vec<_> = conflicts.iter().map(|_| Cure::default()).collect();
    // Each conflict has its likeliest ideas tried first, so that a hard one starves no other.
    for tries in [0..FIRST_TRIES, FIRST_TRIES..usize::MAX] {
        for (index, cure) in cures.iter_mut().enumerate().filter(|cure| cure.1.fixes.is_empty()) {
            let mut ideas = ideas[index].iter().take(tries.end).skip(tries.start);
            cure.fixes.extend(ideas.find_map(|i| fixer.confirm(i, index, &explanations[index])));
        }
    }
    for (index, cure) in cures.iter_mut().enumerate() {
        let mut rewrites = ideas[index].iter().filter(|idea| matches!(idea, Idea::Rewrite(_)));
        match cure.fixes.first().map(|fix| &fix.edit) {
            // Other rules make other trees, so offer the attribute too, as far as the budget goes.
            Some(Edit::Restructure(_)) => cure
                .fixes
                .extend(rewrites.find_map(|idea| fixer.confirm(idea, index, &explanations[index]))),
            None if explanations[index].readings.is_none() => {
                cure.first_step = rewrites.find_map(|idea| fixer.first_step(idea, index));
            }
            _ => {}
        }
    }
    cures
}

/// The grammar with each conflict's guards, whether or not a plainer fix would come first.
#[cfg(test)]
pub fn guarded(
    sources: &Sources,
    grammar: &Grammar,
    bnf: (&Bnf, &Sets),
    conflicts: &[Conflict],
) -> Vec<Grammar> {
    let mut fixer = Fixer::new(sources, grammar, bnf, bnf.0, conflicts);
    let guard = |c: &Conflict| fixer.with_guards(c.origin(bnf.0, c.choices[0]), &c.terminals);
    conflicts.iter().filter_map(guard).map(|(_, grammar)| grammar).collect()
}

impl<'a> Fixer<'a> {
    fn new(
        sources: &'a Sources,
        grammar: &'a Grammar,
        (written, written_sets): (&'a Bnf, &'a Sets),
        bnf: &'a Bnf,
        conflicts: &'a [Conflict],
    ) -> Self {
        Self {
            sources,
            grammar,
            written,
            bnf,
            conflicts,
            shapes: Shapes::new(grammar, written, written_sets),
            lookahead: None,
            tried: Vec::new(),
            budget: Budget(CHECKED_ITEMS + WHOLE_CHECKS * written.size()),
        }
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
            ideas.push(Idea::Rewrite(involved.clone()));
        }
        ideas.push(Idea::Rewrite(Vec::new()));
        let rebuilds = involved.iter().take(4).map(|&rule| Idea::Rebuild(rule));
        let can_look_ahead = explanation.readings.is_none()
            && matches!(conflict.kind, ConflictKind::FirstFirst | ConflictKind::FirstFollow);
        let origin = conflict.origin(self.bnf, conflict.choices[0]);
        let guards = can_look_ahead.then(|| Idea::Guards(origin, conflict.terminals.clone()));
        // A guard leaves the rules as they are, but only the token notation has guards.
        match self.grammar.rules[rule].notation {
            Notation::Tokens => ideas.extend(guards.into_iter().chain(rebuilds)),
            Notation::Text(_) => ideas.extend(rebuilds.chain(guards)),
        }
        match conflict.kind {
            ConflictKind::FirstFollow => ideas.push(greedy),
            _ if explanation.readings.is_some() => ideas.push(Idea::GreedyRewrite(rule)),
            _ => {}
        }
        ideas
    }

    fn trial(&mut self, idea: &Idea) -> Option<Rc<Trial>> {
        if let Some((_, trial)) = self.tried.iter().find(|tried| tried.0 == *idea) {
            return trial.clone();
        }
        self.budget.spend(IDEA_COST)?;
        let trial = self.try_out(idea).map(Rc::new);
        self.tried.push((idea.clone(), trial.clone()));
        trial
    }

    fn first_step(&mut self, idea: &Idea, index: usize) -> Option<FirstStep> {
        let trial = self.trial(idea)?;
        self.budget.spend(self.conflicts.len() / 4)?;
        trial.first_step(self.bnf, self.conflicts, index)
    }

    fn confirm(&mut self, idea: &Idea, index: usize, explanation: &Explanation) -> Option<Rc<Fix>> {
        let trial = self.trial(idea)?;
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
            Idea::Rebuild(rule) => {
                self.budget.spend(self.written.nonterminals.len() + 5 * IDEA_COST)?;
                self.rebuilt(rule)
            }
            Idea::Guards(origin, ref terminals) => self.with_guards(origin, terminals),
        }?;
        Trial::new(self.grammar, edit, grammar, &mut self.budget)
    }
}
