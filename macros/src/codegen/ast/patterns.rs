//! Tells which guards with rules a view has to test again.
//!
//! In `(&(Item "!") Item | Item) "!"?` only the guard tells which alternative a child belongs to. In
//! `(&(Item "!") Shout | Item)` the child's own rule does, so the view need not read its tokens.

use std::collections::HashMap;

use crate::grammar::{Alternative, Bnf, Element, ElementKind, NtId, RuleId, Symbol};
use crate::syntax::Loc;

#[derive(Default)]
pub struct Patterns {
    /// The copies of a generic rule share the places of its guards.
    all: HashMap<(RuleId, Loc), NtId>,
    rule: Option<RuleId>,
    /// Each use of a symbol in the rule's current alternative.
    symbols: Vec<Symbol>,
}

impl Patterns {
    pub fn new(parsed: &Bnf) -> Self {
        let mut all = HashMap::new();
        for id in parsed.patterns() {
            let pattern = &parsed.nonterminals[id];
            all.insert((pattern.rule, pattern.loc), id);
        }
        Self { all, ..Self::default() }
    }

    /// Starts on one of a rule's own alternatives.
    pub fn enter(&mut self, rule: RuleId, alternative: &Alternative) {
        self.rule = Some(rule);
        self.symbols.clear();
        let mut pending: Vec<&Element> = alternative.elements.iter().collect();
        while let Some(element) = pending.pop() {
            match &element.kind {
                ElementKind::Symbol(symbol, _) => self.symbols.push(*symbol),
                ElementKind::Group(list) => pending.extend(list.iter().flat_map(|it| &it.elements)),
                ElementKind::Optional(item) => pending.push(item),
                ElementKind::Repeat(repeat) => {
                    pending.push(&repeat.item);
                    pending.extend(repeat.separator.as_ref().map(|separator| &separator.0));
                }
            }
        }
    }

    /// The pattern of a guard in that alternative, unless some child shows whether it has held.
    pub fn to_test(&self, guarded: &Alternative) -> Option<NtId> {
        let pattern = *self.all.get(&(self.rule?, guarded.guard.as_ref()?.loc))?;
        let is_unique = |element: &Element| match element.kind {
            ElementKind::Symbol(symbol, _) => {
                self.symbols.iter().filter(|&&other| other == symbol).count() == 1
            }
            _ => false,
        };
        (!guarded.elements.iter().any(is_unique)).then_some(pattern)
    }
}
