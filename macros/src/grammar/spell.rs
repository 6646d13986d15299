//! Prints parts of a grammar.

use super::{Alternative, Element, ElementKind, Grammar, Symbol};
use crate::syntax::{Guard, Repeat, Trailing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// To read: guards and EBNF but no Rust, and `ε` for nothing.
    Symbols,
    /// To paste: the token notation, with bindings, arguments and actions.
    Source,
}

/// The fewest items of a repetition, and the most.
pub type Count = (usize, Option<usize>);

pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(terminal) => grammar.terminals[terminal].to_string(),
        Symbol::Rule(rule) => grammar.rules[rule].name.text.clone(),
    }
}

pub fn alternatives(grammar: &Grammar, list: &[Alternative], style: Style) -> String {
    list.iter().map(|a| alternative(grammar, a, style)).collect::<Vec<_>>().join(" | ")
}

pub fn alternative(grammar: &Grammar, alternative: &Alternative, style: Style) -> String {
    let mut words = Vec::new();
    if let (Some(name), Style::Source) = (&alternative.name, style) {
        words.push(format!("#[name({})]", name.text));
    }
    words.extend(alternative.guard.iter().map(|own| guard(grammar, own, style)));
    words.extend(alternative.elements.iter().map(|e| element(grammar, e, style)));
    if alternative.elements.is_empty() {
        words.push(if style == Style::Source { "()" } else { "ε" }.to_owned());
    }
    if let (Some(action), Style::Source) = (&alternative.action, style) {
        words.push(format!("=> {}", action.text));
    }
    words.join(" ")
}

pub fn guard(grammar: &Grammar, guard: &Guard<Symbol>, style: Style) -> String {
    format!("&({})", alternatives(grammar, &guard.pattern, style))
}

pub fn element(grammar: &Grammar, element: &Element, style: Style) -> String {
    let mut text = String::new();
    if style == Style::Source {
        text.extend(element.greedy.map(|_| "#[greedy] "));
        text.extend(element.value.iter().map(|name| format!("{}:", name.text)));
        text.extend(element.span.iter().map(|name| format!("{}@", name.text)));
    }
    text + &match &element.kind {
        ElementKind::Symbol(symbol, arguments)
            if style == Style::Source && !arguments.is_empty() =>
        {
            let arguments: Vec<_> = arguments.iter().map(|argument| &*argument.text).collect();
            format!("{}({})", name(grammar, *symbol, style), arguments.join(", "))
        }
        ElementKind::Symbol(symbol, _) => name(grammar, *symbol, style),
        ElementKind::Group(list) => format!("({})", alternatives(grammar, list, style)),
        ElementKind::Optional(item) => operand(grammar, item, style) + "?",
        ElementKind::Repeat(repeat) => list(grammar, repeat, (repeat.min, repeat.max), style),
    }
}

/// An operator after a separator would belong to that, so a list that has one needs brackets.
fn operand(grammar: &Grammar, of: &Element, style: Style) -> String {
    let text = element(grammar, of, style);
    let has_separator = matches!(&of.kind, ElementKind::Repeat(list) if list.separator.is_some());
    if has_separator { format!("({text})") } else { text }
}

/// A repetition, with these bounds in place of its own.
pub fn list(grammar: &Grammar, repeat: &Repeat<Symbol>, count: Count, style: Style) -> String {
    let items = operand(grammar, &repeat.item, style) + &bounds(count);
    let Some((separator, trailing)) = &repeat.separator else { return items };
    let sign = if *trailing == Trailing::Allowed { "%%" } else { "%" };
    format!("{items} {sign} {}", element(grammar, separator, style))
}

/// What may follow an item of a repetition: at most `max` more, each after its separator.
pub fn rest_of_list(grammar: &Grammar, repeat: &Repeat<Symbol>, max: Option<usize>) -> String {
    let [item, count] = [element(grammar, &repeat.item, Style::Symbols), bounds((0, max))];
    let Some((separator, trailing)) = &repeat.separator else { return item + &count };
    let separator = element(grammar, separator, Style::Symbols);
    match (trailing, max) {
        (Trailing::Forbidden, _) => format!("({separator} {item}){count}"),
        (Trailing::Allowed, Some(0)) => format!("{separator}?"),
        (Trailing::Allowed, _) => format!("({separator} {item}){count} {separator}?"),
    }
}

fn bounds(count: Count) -> String {
    match count {
        (0, None) => "*".to_owned(),
        (1, None) => "+".to_owned(),
        (min, None) => format!("{{{min},}}"),
        (min, Some(max)) if min == max => format!("{{{min}}}"),
        (min, Some(max)) => format!("{{{min},{max}}}"),
    }
}

/// Rust's lexer takes a prime only as a letter.
fn name(grammar: &Grammar, of: Symbol, style: Style) -> String {
    let text = symbol(grammar, of);
    if style == Style::Source && !text.contains('"') { text.replace('\'', "ʼ") } else { text }
}
