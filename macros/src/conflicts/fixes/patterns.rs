//! Fixes that add a guard with rules, where no fixed row of terminals tells the choices apart.
//!
//! The pattern is a prefix of the alternative, so it admits every input of that. The shortest is
//! taken that is not found to start an input of a rival:
//!
//! ```text
//! "(" Params ")" "=>" Expr   beside   "(" Expr ")"   gets   &("(" Params ")" "=>")
//! ```
//!
//! Where the two are ambiguous no prefix will do. The whole alternative is then offered as a guard
//! that prefers it.

use std::cmp::Reverse;

use super::fixer::Pattern;
use super::guarding::can_take_guards;
use super::shapes::{Sequence, alternatives, choices, each_list};
use super::{Edit, Fixer, Intent};
use crate::base::{Budget, Id};
use crate::conflicts::explain::Explainer;
use crate::grammar::*;
use crate::syntax::{self, Loc};
use crate::table::Choice;

/// The states of one search, and how many items of a check take as long as one of them.
const OVERLAP_STATES: usize = 3_000;
const AMBIGUITY_STATES: usize = 10_000;
const ITEMS_PER_STATE: usize = 2;
/// Past these, guards would be too long to read.
const MAX_GUARDS: usize = 3;
const MAX_CHOICES: usize = 6;
/// How deep a rule at the head of a pattern is replaced by the prefixes of its alternatives.
const MAX_DEPTH: usize = 2;

impl Fixer<'_> {
    /// Guards all the origins but one: the hardest to guard, or else one `skipped` places on.
    pub(super) fn with_patterns(
        &mut self,
        origins: &[Origin],
        intent: Intent,
        skipped: usize,
    ) -> Option<(Edit, Grammar)> {
        if !(2..=MAX_GUARDS + 1).contains(&origins.len()) {
            return None;
        }
        let mut all: Vec<_> =
            origins.iter().map(|&origin| (origin, self.pattern(origin))).collect();
        let mut hardest_first: Vec<_> = (0..all.len()).collect();
        hardest_first.sort_by_key(|&index| Reverse((difficulty(all[index].1.as_ref()), index)));
        all.remove(*hardest_first.get(skipped)?);

        let rule = all[0].0.rule;
        let mut guards = Vec::new();
        let mut found = Intent::LookAhead;
        for (origin, pattern) in all {
            let pattern = pattern.filter(|_| origin.rule == rule)?;
            found = found.max(pattern.intent);
            let mut pattern = alternatives(pattern.choices, origin.loc);
            remove_code(&mut pattern);
            guards.push(syntax::Guard { pattern, loc: origin.loc });
        }
        (found == intent).then(|| self.place_guards(rule, &guards, intent))?
    }

    fn pattern(&mut self, origin: Origin) -> Option<Pattern> {
        if !self.patterns.contains_key(&origin) {
            let pattern = self.find_pattern(origin);
            self.patterns.insert(origin, pattern);
        }
        self.patterns[&origin].clone()
    }

    fn find_pattern(&mut self, origin: Origin) -> Option<Pattern> {
        let written = self.written;
        let elements = elements_at(&self.grammar.rules[origin.rule], origin.loc)?;
        let parts = written.nonterminals.entries().filter(|(_, part)| part.rule == origin.rule);
        let mut copies: Vec<_> = parts.flat_map(|(id, _)| Choice::all(written, id)).collect();
        copies.retain(|copy| copy.of(written).origins[0] == origin);
        let is_unfit =
            |&copy: &Choice| self.is_left_recursive(copy) || copy.of(written).guard.is_some();
        if !can_take_guards(self.grammar, origin.rule)
            || self.shapes.is_nullable(&elements)
            || copies.iter().any(is_unfit)
        {
            return None;
        }
        let pairs: Vec<_> = copies.iter().flat_map(|&copy| self.with_rivals(copy)).collect();
        let rivals: Vec<_> = pairs.iter().map(|&[_, rival]| rival).collect();
        let own = copies.iter().map(|copy| symbols_of(&elements, copy.of(written)));
        let symbols = own.max_by_key(Vec::len).filter(|_| !rivals.is_empty())?;
        if let Some(choices) = self.telling_prefix(&elements, &symbols, &rivals, 0) {
            return Some(Pattern { choices, intent: Intent::LookAhead });
        }
        // If two choices merely start alike, to prefer one would lose sentences of the other.
        // A small grammar has short chains of rules to go down.
        let states = AMBIGUITY_STATES.min(1_000 + 10 * written.size());
        let [own, rival] = pairs.iter().find_map(|&pair| {
            self.search(states, |explainer, states| explainer.ambiguity(pair, states))?
        })?;
        // To prefer the shorter match would hide the longer.
        if own.forked().len() < rival.forked().len() {
            return None;
        }
        let length =
            (1..=elements.len()).rfind(|&n| !self.shapes.is_nullable(&elements[n - 1..n]))?;
        Some(Pattern { choices: vec![elements[..length].to_vec()], intent: Intent::Prefer })
    }

    /// The choice beside each other one that the same terminal can lead to. A left-recursive one
    /// is no rival: it is chosen after its first operand.
    fn with_rivals(&self, choice: Choice) -> Vec<[Choice; 2]> {
        let select = |of: Choice| self.shapes.sets.select(of.owner, of.of(self.written));
        let own = select(choice);
        let is_rival = |&other: &Choice| {
            other != choice && select(other).intersects(&own) && !self.is_left_recursive(other)
        };
        Choice::all(self.written, choice.owner).filter(is_rival).map(|it| [choice, it]).collect()
    }

    fn is_left_recursive(&self, choice: Choice) -> bool {
        let corners = self.shapes.sets.left_corners(&choice.of(self.written).items);
        let mut callees = corners.iter().filter_map(|item| item.callee());
        callees.any(|callee| self.shapes.left_parts.together(callee, choice.owner))
    }

    /// The choices of a pattern that admits all that the elements match, and no input of a rival.
    fn telling_prefix(
        &mut self,
        elements: &[Element],
        symbols: &[Item],
        rivals: &[Choice],
        depth: usize,
    ) -> Option<Vec<Sequence>> {
        for length in 1..=elements.len() {
            let prefix = &elements[..length];
            if self.shapes.is_nullable(&prefix[length - 1..]) {
                continue;
            }
            let symbols = leading(prefix, symbols);
            let is_clear = rivals.iter().all(|&rival| {
                self.search(OVERLAP_STATES, |explainer, states| {
                    explainer.overlap(symbols, rival, states)
                }) == Some(false)
            });
            if is_clear {
                return Some(self.shorter(prefix, rivals, depth).unwrap_or(vec![prefix.to_vec()]));
            }
        }
        None
    }

    /// `&(NAME ":" | "case")` in place of `&(Labelled)`, which would read the whole statement.
    fn shorter(
        &mut self,
        prefix: &[Element],
        rivals: &[Choice],
        depth: usize,
    ) -> Option<Vec<Sequence>> {
        let [Element { kind: ElementKind::Symbol(Symbol::Rule(rule), _), .. }] = *prefix else {
            return None;
        };
        let list = &self.grammar.rules[rule].alternatives;
        if depth == MAX_DEPTH || list.len() > MAX_CHOICES {
            return None;
        }
        let mut found: Vec<Sequence> = Vec::new();
        let mut taken = Terminals::default();
        for (alternative, choice) in
            list.iter().zip(Choice::all(self.written, NtId::new(rule.index())))
        {
            let first = self.shapes.first(&alternative.elements).terminals;
            if taken.intersects(&first) {
                return None;
            }
            taken.add_all(&first);
            let symbols: Vec<_> = choice.of(self.written).symbols().collect();
            found.extend(self.telling_prefix(
                &alternative.elements,
                &symbols,
                rivals,
                depth + 1,
            )?);
        }
        let whole: usize = list.iter().map(|alternative| alternative.elements.len()).sum();
        let is_shorter = found.iter().map(Vec::len).sum::<usize>() < whole;
        (is_shorter && found.len() <= MAX_CHOICES).then_some(found)
    }

    /// Runs a search of the grammar as written, if the budget allows it.
    fn search<T>(
        &mut self,
        states: usize,
        search: impl FnOnce(&mut Explainer, &mut Budget) -> T,
    ) -> Option<T> {
        self.budget.spend(states * ITEMS_PER_STATE)?;
        let explainer = self
            .explainer
            .get_or_insert_with(|| Explainer::new(self.grammar, self.written, self.shapes.sets));
        let mut states = Budget(states);
        let found = search(explainer, &mut states);
        self.budget.0 += states.0 * ITEMS_PER_STATE;
        Some(found)
    }
}

/// Compares by the fields in their order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Difficulty {
    /// A pattern is easy if it reads little.
    LookAhead {
        rules: usize,
        elements: usize,
    },
    /// The choice that spells more out is the special case, which an author means to prefer.
    Prefer {
        terminals: Reverse<usize>,
    },
    Impossible,
}

fn difficulty(pattern: Option<&Pattern>) -> Difficulty {
    let Some(Pattern { choices, intent }) = pattern else { return Difficulty::Impossible };
    let is_terminal =
        |it: &&Element| matches!(it.kind, ElementKind::Symbol(Symbol::Terminal(_), _));
    let elements = choices.iter().flatten().count();
    let terminals = choices.iter().flatten().filter(is_terminal).count();
    match intent {
        Intent::LookAhead => Difficulty::LookAhead { rules: elements - terminals, elements },
        Intent::Prefer => Difficulty::Prefer { terminals: Reverse(terminals) },
    }
}

/// The elements of the alternative or the operand at this place.
fn elements_at(rule: &Rule, loc: Loc) -> Option<Sequence> {
    let mut lists = vec![&rule.alternatives];
    let mut operands = Vec::new();
    for alternative in &rule.alternatives {
        alternative.walk(&mut |element| match &element.kind {
            ElementKind::Group(list) => lists.push(list),
            ElementKind::Optional(item) => operands.push(&**item),
            ElementKind::Repeat(repeat) => operands.push(&repeat.item),
            ElementKind::Symbol(..) => {}
        });
    }
    match lists.into_iter().flatten().find(|alternative| alternative.loc == loc) {
        Some(alternative) => Some(alternative.elements.clone()),
        None => choices(operands.into_iter().find(|operand| operand.loc == loc)?).pop(),
    }
}

fn symbols_of(elements: &[Element], production: &Production) -> Vec<Item> {
    leading(elements, &Vec::from_iter(production.symbols())).to_vec()
}

/// The first symbols, as far as they were lowered from these elements.
fn leading<'a>(elements: &[Element], symbols: &'a [Item]) -> &'a [Item] {
    let mut places = Vec::new();
    for element in elements {
        element.walk(&mut |inner| places.push(inner.loc));
    }
    let is_theirs = |symbol: &&Item| matches!(symbol, Item::Terminal(_, loc) | Item::Call(_, loc) if places.contains(loc));
    &symbols[..symbols.iter().take_while(is_theirs).count()]
}

/// Takes out names, bindings, arguments and actions.
fn remove_code(list: &mut Vec<Alternative>) {
    each_list(list, &mut |list| {
        for alternative in list {
            alternative.name = None;
            alternative.action = None;
            let mut elements: Vec<_> = alternative.elements.iter_mut().collect();
            while let Some(element) = elements.pop() {
                element.value = None;
                element.span = None;
                match &mut element.kind {
                    ElementKind::Symbol(_, arguments) => arguments.clear(),
                    ElementKind::Group(_) => {}
                    ElementKind::Optional(item) => elements.push(item),
                    ElementKind::Repeat(repeat) => {
                        let syntax::Repeat { item, separator, .. } = &mut **repeat;
                        elements.push(item);
                        elements.extend(separator.as_mut().map(|(separator, _)| separator));
                    }
                }
            }
        }
    });
}
