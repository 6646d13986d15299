//! Words a set of expected terminals in a few items.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::cmp::Reverse;

use super::fork::Match;
use crate::tables::{Symbol, Tables};

/// The most items that a message lists.
const MAX_ITEMS: usize = 6;

/// One or more terminals, as a message would list them.
#[derive(Clone, Copy)]
struct Item {
    word: &'static str,
    /// The rule that the terminal would start, if the word is the terminal's own.
    rule: Option<&'static str>,
    priority: Priority,
}

/// The items that are listed when not all can be come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    /// It stands for many terminals, or the parse cannot go on without one like it.
    Needed,
    Punctuation,
    /// An optional part. The innermost are taken from highest on the stack.
    Optional(Reverse<usize>),
}

/// Takes the way that each terminal would be matched.
pub(super) fn summarise(tables: &Tables, matches: &[Match]) -> Vec<String> {
    let is_operator = |taken: &Match| matches!(taken.taker, Symbol::Nonterminal(id) if tables.nonterminal(id).is_operator_loop);
    let folds_operators = matches.iter().filter(|taken| is_operator(taken)).count() > 1;
    let mut items = Vec::new();
    for taken in matches {
        let group = |word| Item { word, rule: None, priority: Priority::Needed };
        items.push(match taken.label {
            Some(label) => group(label.name),
            None if folds_operators && is_operator(taken) => group("an operator"),
            None => single(tables, taken),
        });
    }
    let mut items = without_repeats(items);
    while items.len() > MAX_ITEMS && fold_largest_rule(&mut items) {
        items = without_repeats(items);
    }
    if items.len() <= MAX_ITEMS {
        return items.iter().map(|item| item.word.into()).collect();
    }
    let mut is_listed = vec![false; items.len()];
    for _ in 1..MAX_ITEMS {
        let unlisted = (0..items.len()).filter(|&index| !is_listed[index]);
        if let Some(best) = unlisted.min_by_key(|&index| items[index].priority) {
            is_listed[best] = true;
        }
    }
    let listed = items.iter().zip(is_listed).filter(|(_, is_listed)| *is_listed);
    let mut words: Vec<String> = listed.map(|(item, _)| item.word.into()).collect();
    words.push(format!("{} others", items.len() - words.len()));
    words
}

fn single(tables: &Tables, taken: &Match) -> Item {
    let word = tables.describe(Symbol::Terminal(taken.terminal));
    let priority = if !tables.is_nullable(taken.taker) {
        Priority::Needed
    } else if matches!(word, r#"",""# | r#"";""#) {
        Priority::Punctuation
    } else {
        Priority::Optional(Reverse(taken.depth))
    };
    Item { word, rule: taken.rule.map(|rule| rule.name), priority }
}

/// Puts the name of a rule for the terminals that start it. Returns whether any rule has enough.
fn fold_largest_rule(items: &mut [Item]) -> bool {
    const MIN_FOLDED: usize = 3;
    let size = |name| items.iter().filter(|item| item.rule == Some(name)).count();
    let largest = items.iter().filter_map(|item| item.rule).max_by_key(|&name| size(name));
    let Some(word) = largest.filter(|&name| size(name) >= MIN_FOLDED) else { return false };
    for item in items.iter_mut().filter(|item| item.rule == Some(word)) {
        *item = Item { word, rule: None, priority: Priority::Needed };
    }
    true
}

fn without_repeats(items: Vec<Item>) -> Vec<Item> {
    let mut distinct: Vec<Item> = Vec::new();
    for item in items {
        if distinct.iter().all(|old| old.word != item.word) {
            distinct.push(item);
        }
    }
    distinct
}
