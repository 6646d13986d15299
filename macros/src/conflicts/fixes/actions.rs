//! Finds the actions that keep `#[rewrite]` from removing a conflict, by leaving them out.

use super::shapes::each_list;
use super::{Edit, Fixer};
use crate::grammar::{Element, ElementKind, Grammar, Origin, RuleId};
use crate::syntax::Loc;

/// The most actions that are tried one by one.
const MAX_SUSPECTS: usize = 12;

impl Fixer<'_> {
    /// The places of some actions without which the conflict is gone, and of which each is needed
    /// for that. `involved` are the rules to look at first.
    pub(super) fn actions_at_fault(&mut self, index: usize, involved: &[RuleId]) -> Vec<Origin> {
        let mut rules = involved.to_vec();
        let mut next = 0;
        let mut suspects = Vec::new();
        while let Some(&rule) = rules.get(next).filter(|_| suspects.len() < MAX_SUSPECTS) {
            suspects.extend(actions(self.grammar, rule).map(|loc| Origin { rule, loc }));
            for &callee in &self.mentions[rule] {
                if !rules.contains(&callee) {
                    rules.push(callee);
                }
            }
            next += 1;
        }
        if suspects.is_empty() || !self.is_gone_without(&suspects, index) {
            return Vec::new();
        }
        if let Some(&only) = suspects.iter().take(3).find(|&&it| self.is_gone_without(&[it], index))
        {
            return vec![only];
        }
        for at in (0..suspects.len()).rev() {
            let suspect = suspects.remove(at);
            if suspects.is_empty() || !self.is_gone_without(&suspects, index) {
                suspects.insert(at, suspect);
            }
        }
        suspects
    }

    fn is_gone_without(&mut self, actions: &[Origin], index: usize) -> bool {
        if self.budget.0 == 0 {
            return false;
        }
        let mut grammar = self.grammar.clone();
        for action in actions {
            let rule = &mut grammar.rules[action.rule];
            rule.ty = None;
            each_list(&mut rule.alternatives, &mut |list| {
                for alternative in list {
                    alternative.action.take_if(|code| code.loc == action.loc);
                }
            });
        }
        let edit = Edit::Rewrite(Vec::new());
        let trial = super::Trial::new(self.grammar, edit, grammar, &[], &mut self.budget);
        trial.is_some_and(|trial| trial.removes(self.bnf, self.conflicts, index))
    }
}

fn actions(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = Loc> {
    let mut found = Vec::new();
    for alternative in &grammar.rules[rule].alternatives {
        alternative.walk(&mut |element: &Element| {
            if let ElementKind::Group(list) = &element.kind {
                found.extend(list.iter().flat_map(|inner| &inner.action).map(|code| code.loc));
            }
        });
        found.extend(alternative.action.as_ref().map(|code| code.loc));
    }
    found.into_iter()
}
