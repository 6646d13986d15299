//! Proposes changes that remove a conflict, and keeps those that the analysis confirms.
//!
//! ```text
//! conflict     Stmt -> ID "=" ID | ID "(" ")"
//! candidates   factor `Stmt`, add `#[rewrite]`, add a guard, …       the likeliest first
//! trial        the analysis of a copy of the grammar with one of them made
//! fix          the first after which this conflict is gone, and no new one has come
//! ```

mod actions;
mod attributes;
mod candidate;
mod check;
mod edit;
mod fixer;
mod guarding;
mod idioms;
mod lists;
mod lookahead;
mod patterns;
mod plain;
mod regular;
mod restructure;
mod shapes;

use std::rc::Rc;

use candidate::{Candidate, Factoring};
use check::Trial;
pub use edit::{Edit, FirstStep, Fix, Guarded, Intent, Suggestions};
use fixer::Fixer;

use super::explain::{Explanation, Shortest};
use crate::base::Budget;
use crate::grammar::{Bnf, Grammar, Role, RuleId, Sets};
use crate::syntax::{Notation, Sources};
use crate::table::{Conflict, ConflictKind};

/// What a candidate costs on top of its check, if it comes to one.
const CANDIDATE_COST: usize = 100;
/// The shortest sentences that a guard which prefers a choice must not lose.
const SENTENCES: usize = 30;
const SENTENCE_STEPS: usize = 20_000;

/// One for each conflict of `bnf`. `written` is before any rewrite.
pub fn find_fixes(
    sources: &Sources,
    grammar: &Grammar,
    written: (&Bnf, &Sets),
    bnf: &Bnf,
    conflicts: &[Conflict],
    explanations: &[Explanation],
) -> Vec<Suggestions> {
    let mut fixer = Fixer::new(sources, grammar, written, bnf, conflicts);
    let candidates = |(conflict, explanation)| fixer.candidates(conflict, explanation);
    let candidates: Vec<_> = conflicts.iter().zip(explanations).map(candidates).collect();
    let mut all_suggestions: Vec<_> = conflicts.iter().map(|_| Suggestions::default()).collect();
    // Each conflict has its likeliest candidates tried first, so that a hard one starves no other.
    for tries in [0..2, 2..4, 4..usize::MAX] {
        for (index, suggestions) in all_suggestions
            .iter_mut()
            .enumerate()
            .filter(|suggestions| suggestions.1.fixes.is_empty())
        {
            let mut candidates = candidates[index].iter().take(tries.end).skip(tries.start);
            suggestions
                .fixes
                .extend(candidates.find_map(|i| fixer.confirm(i, index, &explanations[index])));
        }
    }
    for (index, suggestions) in all_suggestions.iter_mut().enumerate() {
        let mut rewrites =
            candidates[index].iter().filter(|candidate| matches!(candidate, Candidate::Rewrite(_)));
        match suggestions.fixes.first().map(|fix| &fix.edit) {
            // Other rules make other trees, so offer the attribute too, as far as the budget goes.
            Some(Edit::Restructure(_)) => suggestions.fixes.extend(
                rewrites
                    .find_map(|candidate| fixer.confirm(candidate, index, &explanations[index])),
            ),
            // A guard leaves the actions as they are.
            Some(Edit::Separate { .. }) => {
                let mut guards =
                    candidates[index].iter().filter(|it| matches!(it, Candidate::Guards(..)));
                suggestions
                    .fixes
                    .extend(guards.find_map(|it| fixer.confirm(it, index, &explanations[index])));
            }
            None if explanations[index].readings.is_none() => {
                suggestions.first_step =
                    rewrites.find_map(|candidate| fixer.first_step(candidate, index));
            }
            _ => {}
        }
        if suggestions.fixes.is_empty() && suggestions.first_step.is_none() {
            suggestions.first_step = candidates[index]
                .iter()
                .find_map(|candidate| fixer.first_guard(candidate, index, &explanations[index]));
        }
        let conflict = &conflicts[index];
        let is_choice =
            matches!(conflict.kind, ConflictKind::FirstFirst | ConflictKind::FirstFollow);
        let involved = fixer.involved(conflict, &explanations[index]);
        let is_marked = |&rule: &RuleId| {
            grammar.options.rewrite.or(grammar.rules[rule].attributes.rewrite).is_some()
        };
        let is_mended = suggestions.fixes.iter().any(|fix| matches!(fix.edit, Edit::Rewrite(_)));
        if is_choice
            && !is_mended
            && explanations[index].readings.is_none()
            && involved.iter().any(is_marked)
        {
            suggestions.actions_at_fault = fixer.actions_at_fault(index, &involved);
        }
    }
    all_suggestions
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
    let mut found = Vec::new();
    for conflict in conflicts {
        let origins = conflict.origins(bnf.0);
        found.extend(fixer.with_guards(origins[0], &conflict.terminals));
        found.extend(fixer.with_patterns(&origins, Intent::LookAhead, 0));
    }
    found.into_iter().map(|(_, grammar)| grammar).collect()
}

impl Fixer<'_> {
    /// The conflict's rule, and those through which its terminal comes to follow it.
    fn involved(&self, conflict: &Conflict, explanation: &Explanation) -> Vec<RuleId> {
        let mut involved = vec![conflict.rule(self.bnf)];
        let calls = explanation.example.iter().flat_map(|e| &e.follow).flat_map(|f| &f.calls);
        for choice in conflict.choices.iter().chain(calls.map(|call| &call.choice)) {
            let other = self.bnf.nonterminals[choice.owner].rule;
            if !involved.contains(&other) {
                involved.push(other);
            }
        }
        involved
    }

    /// The likeliest first.
    fn candidates(&self, conflict: &Conflict, explanation: &Explanation) -> Vec<Candidate> {
        let owner = &self.bnf.nonterminals[conflict.owner()];
        let rule = owner.rule;
        let involved = self.involved(conflict, explanation);
        let is_part = !matches!(owner.role, Role::Rule | Role::Rest);
        // One use of a generic rule cannot be edited, but the attribute covers them all.
        let is_editable = !plain::is_instance(&self.grammar.rules[rule]);
        let greedy = match self.grammar.rules[rule].notation {
            Notation::Tokens if is_part && is_editable => Candidate::GreedyElement(rule, owner.loc),
            _ => Candidate::Greedy(rule),
        };

        let mut candidates = Vec::from_iter(is_part.then_some(Candidate::Idiom(rule, owner.loc)));
        match conflict.kind {
            ConflictKind::Duplicate => {
                let copies = conflict.choices[1..].iter().map(|c| c.of(self.bnf).origins[0].loc);
                return vec![Candidate::RemoveCopies(rule, copies.collect())];
            }
            ConflictKind::LeftRecursion => {
                candidates
                    .extend([Candidate::Precedence(rule), Candidate::PrecedenceRewrite(rule)]);
            }
            // An ambiguous grammar needs a decision, not another form.
            ConflictKind::FirstFollow if explanation.readings.is_some() => {
                candidates.extend([Candidate::Precedence(rule), greedy.clone()]);
            }
            _ => {}
        }
        candidates.extend(
            involved.iter().take(3).map(|&rule| Candidate::Restructure(rule, Factoring::All)),
        );
        candidates.push(Candidate::Rewrite(vec![rule]));
        if (2..=4).contains(&involved.len()) {
            candidates.push(Candidate::Rewrite(involved.clone()));
        }
        if conflict.kind == ConflictKind::LeftRecursion {
            // The loop that takes its place may need its callers factored to find its end.
            let callers =
                self.mentions.entries().filter(|&(id, named)| id != rule && named.contains(&rule));
            let rules: Vec<_> = [rule].into_iter().chain(callers.map(|(id, _)| id)).collect();
            if (2..=4).contains(&rules.len()) {
                candidates.push(Candidate::Rewrite(rules));
            }
            // And it may need to see into the lists that it calls.
            let mut rules = vec![rule];
            for &callee in &self.mentions[rule] {
                if self.mentions[callee].contains(&callee) && !rules.contains(&callee) {
                    rules.push(callee);
                }
            }
            if (2..=4).contains(&rules.len()) {
                candidates.push(Candidate::Rewrite(rules));
            }
        }
        candidates.push(Candidate::Rewrite(Vec::new()));
        candidates.push(Candidate::TrailingSeparator(rule));
        let rebuilds = involved.iter().take(4).map(|&rule| Candidate::Rebuild(rule));
        let is_choice =
            matches!(conflict.kind, ConflictKind::FirstFirst | ConflictKind::FirstFollow);
        let origins = if is_choice { conflict.origins(self.bnf) } else { Vec::new() };
        let patterns = |intent| {
            [0, 1].map(|skipped| Candidate::Patterns { origins: origins.clone(), intent, skipped })
        };
        let mut guards = Vec::new();
        if is_choice && explanation.readings.is_none() {
            guards.push(Candidate::Guards(origins[0], conflict.terminals.clone()));
            guards.extend(patterns(Intent::LookAhead));
        }
        // A guard leaves the rules as they are, but only the token notation has guards.
        match self.grammar.rules[rule].notation {
            Notation::Tokens => candidates.extend(guards.into_iter().chain(rebuilds)),
            Notation::Text(_) => candidates.extend(rebuilds.chain(guards)),
        }
        match conflict.kind {
            ConflictKind::FirstFollow => candidates.push(greedy),
            _ if is_choice || explanation.readings.is_some() => {
                candidates.push(Candidate::GreedyRewrite(rule))
            }
            _ => {}
        }
        if conflict.kind == ConflictKind::LeftRecursion {
            candidates.push(Candidate::Restructure(rule, Factoring::None));
        }
        candidates.extend(patterns(Intent::Prefer));
        candidates
    }

    fn trial(&mut self, candidate: &Candidate) -> Option<Rc<Trial>> {
        if let Some((_, trial)) = self.tried.iter().find(|tried| tried.0 == *candidate) {
            return trial.clone();
        }
        self.budget.spend(CANDIDATE_COST)?;
        let trial = self.try_out(candidate).map(Rc::new);
        self.tried.push((candidate.clone(), trial.clone()));
        trial
    }

    fn first_step(&mut self, candidate: &Candidate, index: usize) -> Option<FirstStep> {
        let trial = self.trial(candidate)?;
        self.budget.spend(self.conflicts.len() / 4)?;
        trial.first_step(self.bnf, self.conflicts, index)
    }

    fn first_guard(
        &mut self,
        candidate: &Candidate,
        index: usize,
        explanation: &Explanation,
    ) -> Option<FirstStep> {
        let Candidate::Patterns { .. } = candidate else { return None };
        let trial = self.trial(candidate)?;
        let step = trial.first_step(self.bnf, self.conflicts, index)?;
        trial.keeps(self.bnf, explanation).then_some(step)
    }

    fn confirm(
        &mut self,
        candidate: &Candidate,
        index: usize,
        explanation: &Explanation,
    ) -> Option<Rc<Fix>> {
        // The dangling `else` of two alternatives shows as an ambiguity once they are factored.
        if let (&Candidate::GreedyRewrite(rule), None) = (candidate, &explanation.readings) {
            let factored = self.trial(&Candidate::Rewrite(vec![rule]))?;
            factored.leaves_ambiguity(self.bnf, self.conflicts, index).then_some(())?;
        }
        let trial = self.trial(candidate)?;
        self.budget.spend(self.conflicts.len() / 4)?;
        let is_good =
            trial.removes(self.bnf, self.conflicts, index) && trial.keeps(self.bnf, explanation);
        if is_good && matches!(trial.fix.edit, Edit::Guards(.., Intent::Prefer)) {
            let sentences = self.short_sentences.get_or_insert_with(|| {
                let shortest = Shortest::new(self.written, self.grammar.terminals.len());
                shortest.sentences(
                    self.written,
                    self.written.entries[0],
                    SENTENCES,
                    Budget(SENTENCE_STEPS),
                )
            });
            trial.keeps_all(self.bnf, sentences).then_some(())?;
        }
        is_good.then(|| trial.fix.clone())
    }

    fn try_out(&mut self, candidate: &Candidate) -> Option<Trial> {
        let (edit, grammar) = match *candidate {
            Candidate::Rewrite(ref rules) => self.with_rewrite(rules),
            Candidate::Greedy(rule) => self.with_greedy(rule),
            Candidate::GreedyElement(rule, loc) => self.with_idiom(rule, loc, idioms::greedy),
            Candidate::GreedyRewrite(rule) => self.with_greedy_rewrite(rule),
            Candidate::Precedence(rule) => self.with_precedence(rule),
            Candidate::PrecedenceRewrite(rule) => self.with_precedence_rewrite(rule),
            Candidate::RemoveCopies(rule, ref copies) => self.without_copies(rule, copies),
            Candidate::Idiom(rule, loc) => self.with_idiom(rule, loc, idioms::equivalent),
            Candidate::Restructure(rule, factoring) => self.restructured(rule, factoring),
            Candidate::Rebuild(rule) => {
                self.budget.spend(self.written.nonterminals.len() + 5 * CANDIDATE_COST)?;
                self.rebuilt(rule)
            }
            Candidate::Guards(origin, ref terminals) => self.with_guards(origin, terminals),
            Candidate::Patterns { ref origins, intent, skipped } => {
                self.with_patterns(origins, intent, skipped)
            }
            Candidate::TrailingSeparator(rule) => self.with_trailing_separator(rule),
        }?;
        Trial::new(self.grammar, edit, grammar, &self.bnf.unfactored, &mut self.budget)
    }
}
