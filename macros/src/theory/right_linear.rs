//! A token's automaton, written as a right-linear grammar.

use super::textbook::rule_lines;
use crate::base::Id;
use crate::grammar::{Grammar, Pattern, Terminal, TerminalId};
use crate::lexer::{Lexer, StateId};
use crate::syntax::{Lexing, Report};

/// A Unicode class has hundreds of ranges, and only its first are listed.
const MAX_RANGES: usize = 12;

type Ranges = Vec<(u32, u32)>;

/// A rule for each state. The pattern gets an automaton of its own, in which no keyword shows.
pub fn right_linear(grammar: &Grammar, token: TerminalId, pattern: &Pattern) -> String {
    let mut alone = Grammar::default();
    let ordinary = Terminal { lexing: Lexing::Ordinary, ..grammar.terminals[token].clone() };
    let terminal = Some(alone.terminals.push(ordinary));
    alone.terminals.push(grammar.terminals[grammar.end()].clone());
    alone.patterns.push(Pattern { terminal, ..pattern.clone() });
    alone.fragments.clone_from(&grammar.fragments);
    alone.options.skip_none = Some(pattern.loc);
    let Lexer { alphabet, dfa, .. } = Lexer::new(&alone, &mut Report::default());

    let name = |state: StateId| match state.index() - StateId::START.index() {
        0 => grammar.terminals[token].to_string(),
        number => format!("{}_{number}", grammar.terminals[token]),
    };
    let mut rules = Vec::new();
    for (id, state) in dfa.states.entries().skip(StateId::START.index()) {
        let mut edges: Vec<(StateId, Ranges)> = Vec::new();
        for (at, &(first, class)) in alphabet.runs.iter().enumerate() {
            let last = alphabet.runs.get(at + 1).map_or(char::MAX as u32, |next| next.0 - 1);
            let target = state.next[class];
            match edges.iter_mut().find(|edge| edge.0 == target) {
                Some((_, ranges)) => match ranges.last_mut() {
                    Some(range) if range.1 + 1 == first => range.1 = last,
                    _ => ranges.push((first, last)),
                },
                None if target == StateId::DEAD => {}
                None => edges.push((target, vec![(first, last)])),
            }
        }
        let mut bodies = Vec::new();
        for (target, ranges) in edges {
            bodies.push(format!("{} {}", class(ranges), name(target)));
        }
        bodies.extend(state.accepts.first().map(|_| "ε".to_owned()));
        rules.push((name(id), bodies));
    }
    rule_lines(&rules)
}

/// The characters as a pattern would have them.
fn class(mut ranges: Ranges) -> String {
    let mut text = String::from("[");
    if ranges == [(0, char::MAX as u32)] {
        return r"[\s\S]".to_owned();
    } else if ranges[ranges.len() - 1].1 == char::MAX as u32 {
        text.push('^');
        let (mut gaps, mut next) = (Vec::new(), 0);
        for (first, last) in ranges {
            gaps.extend((first > next).then(|| (next, first - 1)));
            next = last + 1;
        }
        ranges = gaps;
    }
    let spell = |point| match char::from_u32(point).unwrap_or('\u{d7ff}') {
        c @ ('\\' | '[' | ']' | '^' | '-') => format!("\\{c}"),
        c if c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric() => c.to_string(),
        c => c.escape_default().to_string(),
    };
    for &(first, last) in ranges.iter().take(MAX_RANGES) {
        text += &spell(first);
        text += if last > first + 1 { "-" } else { "" };
        text.extend((last > first).then(|| spell(last)));
    }
    text + if ranges.len() > MAX_RANGES { "…]" } else { "]" }
}
