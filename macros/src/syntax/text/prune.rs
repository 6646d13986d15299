//! Leaves out the rules of a text that the grammar has no use for, and their problems with them.
//!
//! Beside `token ident = …;`, the last two of these go. Kept, `letter` would make keywords.
//!
//! ```text
//! call   = ident "(" ")" .
//! ident  = letter { letter } .
//! letter = "a" … "z" .
//! ```

use std::collections::{HashMap, HashSet};

use super::model::{Parsed, Problem, Rule, Settings};

pub fn prune(texts: &mut [Parsed], settings: &Settings) {
    let is_token = |rule: &Rule| settings.tokens.contains(&rule.name);
    let replaced = remove(texts, is_token);
    let parts = reach(texts, replaced.iter().flatten().flat_map(|rule| &rule.mentions));
    // A rule that a replaced one mentions stays only if another needs it too.
    let others = rules(texts).map(|rule| &rule.name).filter(|name| !parts.contains(*name));
    let needed = reach(texts, others.chain(&settings.start).chain(&settings.mentions));
    if !needed.is_empty() {
        remove(texts, |rule| !needed.contains(&rule.name));
    }
    for text in texts.iter_mut() {
        if let Some(first) = text.rules.first_mut() {
            first.is_first = true;
        }
    }

    let is_defined = |name: &&String| {
        settings.rules.contains(name) || rules(texts).any(|rule| rule.name == **name)
    };
    let Some(start) = settings.start.as_ref().filter(is_defined) else { return };
    let public = settings.public_texts.iter().filter_map(|&text| texts[text].rules.first());
    let spare = rules(texts).filter(|rule| rule.name.starts_with('_'));
    let roots = public.chain(spare).map(|rule| &rule.name).chain([start]).chain(&settings.mentions);
    let reached = reach(texts, roots);
    let unreached = remove(texts, |rule| !reached.contains(&rule.name));
    for (text, unreached) in texts.iter_mut().zip(unreached) {
        text.unreached = unreached;
    }
}

fn rules(texts: &[Parsed]) -> impl Iterator<Item = &Rule> {
    texts.iter().flat_map(|text| &text.rules)
}

/// These names, and all that their rules mention at any depth.
fn reach<'a>(texts: &'a [Parsed], roots: impl Iterator<Item = &'a String>) -> HashSet<String> {
    let mut mentions: HashMap<&String, Vec<&String>> = HashMap::new();
    for rule in rules(texts) {
        mentions.entry(&rule.name).or_default().extend(&rule.mentions);
    }
    let mut reached = HashSet::new();
    let mut open: Vec<_> = roots.collect();
    while let Some(name) = open.pop() {
        if reached.insert(name.clone()) {
            open.extend(mentions.get(name).into_iter().flatten());
        }
    }
    reached
}

/// Takes rules out of each text, and gives them back.
fn remove(texts: &mut [Parsed], goes: impl Fn(&Rule) -> bool) -> Vec<Vec<Rule>> {
    let mut removed = Vec::new();
    for text in texts {
        let (gone, kept): (Vec<_>, Vec<_>) = text.rules.drain(..).partition(&goes);
        text.rules = kept;
        let stays =
            |problem: &Problem| !gone.iter().any(|rule| rule.range.contains(&problem.range.start));
        text.problems.errors.retain(stays);
        text.problems.warnings.retain(stays);
        removed.push(gone);
    }
    removed
}
