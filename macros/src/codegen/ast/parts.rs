//! Which elements of an alternative a view shows, and what they and the alternatives are called.

use std::collections::HashMap;

use proc_macro2::Ident;

use crate::codegen::names::{self, Scope};
use crate::grammar::{Alternative, Element, ElementKind, Grammar, RuleId, Symbol};
use crate::syntax::Name;

/// A default name for an alternative spells at most this many of its symbols.
const MAX_WORDS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Shown,
    Hidden,
}

/// The elements, with plain brackets removed.
///
/// A literal that must be there tells nothing, so it is shown only if it is bound, or if it is the
/// first of an alternative that has nothing else.
pub fn all<'a>(grammar: &Grammar, alternative: &'a Alternative) -> Vec<(&'a Element, Presence)> {
    let mut parts = Vec::new();
    let mut rest: Vec<_> = alternative.elements.iter().rev().collect();
    while let Some(element) = rest.pop() {
        match (&element.kind, binding(element)) {
            (ElementKind::Group(list), None) if list.len() == 1 => {
                rest.extend(list[0].elements.iter().rev());
            }
            (ElementKind::Symbol(Symbol::Terminal(id), _), None) if grammar.is_literal(*id) => {
                parts.push((element, Presence::Hidden));
            }
            _ => parts.push((element, Presence::Shown)),
        }
    }
    if !parts.is_empty() && parts.iter().all(|part| part.1 == Presence::Hidden) {
        parts[0].1 = Presence::Shown;
    }
    parts
}

pub fn shown<'a>(grammar: &Grammar, alternative: &'a Alternative) -> Vec<&'a Element> {
    let parts = all(grammar, alternative).into_iter();
    parts
        .filter_map(|(element, presence)| (presence == Presence::Shown).then_some(element))
        .collect()
}

pub fn binding(element: &Element) -> Option<&Name> {
    element.value.as_ref().or(element.span.as_ref())
}

/// Names the fields of one alternative. Default names that repeat are numbered from 1.
pub fn field_names(grammar: &Grammar, parts: &[&Element]) -> Vec<Ident> {
    let wishes: Vec<_> = parts.iter().map(|part| field_name(grammar, part)).collect();
    let counts = count(wishes.iter());
    let mut seen = HashMap::new();
    let numbered = wishes.iter().zip(parts).map(|(wish, part)| {
        let is_chosen = binding(part).is_some();
        if is_chosen || counts[wish] == 1 {
            return (wish.clone(), is_chosen);
        }
        let number = seen.entry(wish).or_insert(0);
        *number += 1;
        (format!("{wish}{number}"), false)
    });
    Scope::default().claim_all(&numbered.collect::<Vec<_>>())
}

fn field_name(grammar: &Grammar, element: &Element) -> String {
    if let Some(name) = binding(element) {
        return name.text.clone();
    }
    match &element.kind {
        ElementKind::Symbol(symbol, _) => names::snake_case(&names::of_symbol(grammar, *symbol)),
        ElementKind::Optional(item) => field_name(grammar, item),
        ElementKind::Repeat(repeat) => names::plural(&field_name(grammar, &repeat.item)),
        ElementKind::Group(list) if list.len() != 1 => "choice".to_owned(),
        ElementKind::Group(list) => match shown(grammar, &list[0])[..] {
            [only] => field_name(grammar, only),
            _ => "group".to_owned(),
        },
    }
}

/// Names an alternative after its first symbol, or as many as set it apart from the others.
pub fn variant_names(grammar: &Grammar, rule: RuleId, list: &[Alternative]) -> Vec<Ident> {
    let own = names::of_symbol(grammar, Symbol::Rule(rule));
    let spellings: Vec<_> = list.iter().map(|alternative| words(grammar, alternative)).collect();
    let mut wishes: Vec<_> = (list.iter().zip(&spellings))
        .map(|(alternative, words)| match (&alternative.name, &words[..]) {
            (Some(name), _) => (names::camel_case(&name.text), true),
            (None, []) => ("Empty".to_owned(), false),
            // Every left-recursive alternative starts with its rule.
            (None, [first, second, ..]) if *first == own => (second.clone(), false),
            (None, [first, ..]) => (first.clone(), false),
        })
        .collect();
    for length in 1..=MAX_WORDS {
        let counts = count(wishes.iter().map(|wish| &wish.0));
        for ((wish, is_chosen), words) in wishes.iter_mut().zip(&spellings) {
            if !*is_chosen && counts[wish] > 1 && words.len() >= length {
                let is_recursive = words[0] == own && words.len() > length;
                *wish = words[..length + usize::from(is_recursive)].concat();
            }
        }
    }
    Scope::default().claim_all(&wishes)
}

fn words(grammar: &Grammar, alternative: &Alternative) -> Vec<String> {
    let parts = all(grammar, alternative).into_iter().take(MAX_WORDS + 1);
    let word = |(part, _): (&Element, _)| match &part.kind {
        ElementKind::Symbol(symbol, _) => names::of_symbol(grammar, *symbol),
        _ => names::camel_case(&field_name(grammar, part)),
    };
    parts.map(word).collect()
}

fn count<'a>(names: impl Iterator<Item = &'a String>) -> HashMap<String, usize> {
    let mut counts = HashMap::new();
    for name in names {
        *counts.entry(name.clone()).or_default() += 1;
    }
    counts
}
