//! Prints parts of a grammar.

use super::{Alternative, Element, ElementKind, Grammar, Symbol};
use crate::syntax::{Repeat, Trailing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// To read: guards and EBNF but no Rust, and `ε` for nothing.
    Symbols,
    /// To paste: the token notation, with bindings, arguments and actions.
    Source,
}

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
    if let Some(guard) = &alternative.guard {
        let positions = guard.positions.iter().map(|choices| {
            let choices: Vec<_> =
                choices.iter().map(|&(choice, _)| name(grammar, choice, style)).collect();
            if choices.len() == 1 { choices.concat() } else { format!("({})", choices.join(" | ")) }
        });
        words.push(format!("&({})", positions.collect::<Vec<_>>().join(" ")));
    }
    words.extend(alternative.elements.iter().map(|e| element(grammar, e, style)));
    if alternative.elements.is_empty() {
        words.push(if style == Style::Source { "()" } else { "ε" }.to_owned());
    }
    if let (Some(action), Style::Source) = (&alternative.action, style) {
        words.push(format!("=> {}", action.text));
    }
    words.join(" ")
}

pub fn element(grammar: &Grammar, element: &Element, style: Style) -> String {
    let inner = |element| self::element(grammar, element, style);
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
        ElementKind::Optional(item) => inner(item) + "?",
        ElementKind::Repeat(repeat) => {
            let Repeat { item, min, max, separator } = &**repeat;
            let bounds = match (*min, *max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            match separator {
                None => inner(item) + &bounds,
                Some((separator, Trailing::Forbidden)) => {
                    format!("{}{bounds} % {}", inner(item), inner(separator))
                }
                Some((separator, Trailing::Allowed)) => {
                    format!("{}{bounds} %% {}", inner(item), inner(separator))
                }
            }
        }
    }
}

/// Rust's lexer takes a prime only as a letter.
fn name(grammar: &Grammar, of: Symbol, style: Style) -> String {
    let text = symbol(grammar, of);
    if style == Style::Source && !text.contains('"') { text.replace('\'', "ʼ") } else { text }
}
