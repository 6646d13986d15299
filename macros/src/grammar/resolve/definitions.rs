//! Adds up the rules that have one name.

use std::collections::HashMap;

use super::Definition;
use crate::syntax::{Code, Name, Report, Visibility};

pub fn merge(rules: Vec<Definition>, report: &mut Report) -> Vec<Definition> {
    let mut merged: Vec<Definition> = Vec::new();
    let mut by_name = HashMap::new();
    for rule in rules {
        check_head(&rule, report);
        let index = *by_name.entry(rule.name.text.clone()).or_insert(merged.len());
        match merged.get_mut(index) {
            Some(first) => add(first, rule, report),
            None => merged.push(rule),
        }
    }
    merged
}

fn check_head(rule: &Definition, report: &mut Report) {
    check_distinct(rule.generics.iter(), report);
    check_distinct(rule.params.iter().map(|param| &param.name), report);
    if rule.visibility == Visibility::Public && !rule.generics.is_empty() {
        let message = "a generic rule cannot be an entry point\nhelp: call it from a `pub` rule";
        report.error(rule.name.loc, message);
    }
}

fn check_distinct<'a>(names: impl Iterator<Item = &'a Name>, report: &mut Report) {
    let mut seen = Vec::new();
    for Name { text, loc } in names {
        if text != "_" && seen.contains(&text) {
            report.error(*loc, format!("two parameters have the name `{text}`"));
        }
        seen.push(text);
    }
}

/// Either head may leave out the type and the parameters.
fn add(first: &mut Definition, rule: Definition, report: &mut Report) {
    let params = |rule: &Definition| -> Vec<_> {
        rule.params.iter().map(|p| (p.name.text.clone(), p.ty.spelling())).collect()
    };
    let types = [&first.ty, &rule.ty].map(|ty| ty.as_ref().map(Code::spelling));
    let difference =
        if !first.generics.iter().map(|g| &g.text).eq(rule.generics.iter().map(|g| &g.text)) {
            Some("other generic parameters")
        } else if !first.params.is_empty()
            && !rule.params.is_empty()
            && params(first) != params(&rule)
        {
            Some("other parameters")
        } else if matches!(&types, [Some(a), Some(b)] if a != b) {
            Some("another type")
        } else if first.attributes.precedence.is_some() && rule.attributes.precedence.is_some() {
            Some("a `#[precedence]` of its own")
        } else if first.attributes.fallback.is_some() && rule.attributes.fallback.is_some() {
            Some("a `#[fallback]` of its own")
        } else {
            None
        };
    if let Some(difference) = difference {
        let help = "rules with one name add up, so they share one head";
        let name = &rule.name.text;
        return report.error(
            rule.name.loc,
            format!("an earlier rule `{name}` has {difference}\nhelp: {help}"),
        );
    }
    if first.params.is_empty() {
        first.params = rule.params;
    }
    if rule.visibility == Visibility::Public {
        first.visibility = Visibility::Public;
    }
    first.ty = first.ty.take().or(rule.ty);
    let (ours, theirs) = (&mut first.attributes, rule.attributes);
    ours.docs.extend(theirs.docs);
    ours.lints.extend(theirs.lints);
    ours.label = ours.label.take().or(theirs.label);
    ours.fallback = ours.fallback.take().or(theirs.fallback);
    ours.prefix = ours.prefix.or(theirs.prefix);
    ours.greedy = ours.greedy.or(theirs.greedy);
    ours.skip_none = ours.skip_none.or(theirs.skip_none);
    ours.rewrite = ours.rewrite.or(theirs.rewrite);
    ours.precedence = ours.precedence.take().or(theirs.precedence);
    first.alternatives.extend(rule.alternatives);
}
