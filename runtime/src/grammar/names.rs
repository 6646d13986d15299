//! Spells symbols and productions as the parser runs them.

use alloc::string::String;
use alloc::vec::Vec;

use crate::tables::{ProductionData, Symbol, Tables};

/// The end of input is `$`, as in textbooks.
pub(crate) fn symbol_name(tables: &Tables, symbol: Symbol) -> &'static str {
    if symbol == Symbol::Terminal(tables.end()) { "$" } else { tables.name(symbol) }
}

/// What stands after the arrow.
pub(crate) fn production_text(tables: &Tables, production: &ProductionData) -> String {
    let mut symbols = Vec::new();
    production.push_onto(&mut symbols);
    symbols.retain(|&symbol| !tables.is_marker(symbol));
    let mut text = String::new();
    if let Some(pattern) = production.guard.and_then(|guard| guard.pattern) {
        text += tables.nonterminal(pattern).name;
        text += " ";
    }
    if let Some(guard) = production.guard.filter(|it| it.pattern.is_none() || !it.row.is_empty()) {
        text += "&(";
        for &set in [&[production.cells], guard.row].concat().iter() {
            let choices = names(tables, &|kind| tables.contains(set, kind));
            let (open, close) = if choices.len() == 1 { ("", " ") } else { ("(", ") ") };
            text += &[open, &choices.join(" | "), close].concat();
        }
        text.pop();
        text += ") ";
    }
    if symbols.is_empty() {
        return text + "ε";
    }
    while let Some(symbol) = symbols.pop() {
        text += tables.name(symbol);
        text += if symbols.is_empty() { "" } else { " " };
    }
    text
}

pub(super) fn names(tables: &Tables, is_member: &dyn Fn(u16) -> bool) -> Vec<&'static str> {
    let mut names = Vec::new();
    for kind in 0..tables.bad() {
        if is_member(kind) {
            names.push(symbol_name(tables, Symbol::Terminal(kind)));
        }
    }
    names
}
