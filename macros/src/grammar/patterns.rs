//! The patterns of guards: which are rows of terminals, what the others start with, and which
//! cannot be tested.

use super::{Alternative, Bnf, Element, ElementKind, Grammar, NtId, Role, Sets, Symbol, Terminals};
use crate::base::graph::{Components, shortest_cycle};
use crate::syntax::{self, Report};

/// A longer row of terminals is matched like any other pattern.
const MAX_ROW: usize = 8;

/// The choices at each place, if the guard is no more than `&(NAME ("=" | ":"))`.
pub fn fixed_row(guard: &syntax::Guard<Symbol>) -> Option<Vec<Vec<Symbol>>> {
    let terminal = |element: &Element| match element.kind {
        ElementKind::Symbol(symbol @ Symbol::Terminal(_), _) => Some(symbol),
        _ => None,
    };
    let lone_terminal = |choice: &Alternative| match &choice.elements[..] {
        [only] if choice.guard.is_none() => terminal(only),
        _ => None,
    };
    let position = |element: &Element| match &element.kind {
        ElementKind::Group(choices) => choices.iter().map(lone_terminal).collect(),
        _ => Some(vec![terminal(element)?]),
    };
    let [Alternative { guard: None, elements, .. }] = &guard.pattern[..] else { return None };
    let fits = (1..=MAX_ROW).contains(&elements.len());
    fits.then(|| elements.iter().map(position).collect())?
}

/// Gives each guard with a pattern its first position, which needs all the productions.
pub(super) fn fill_first_positions(grammar: &Grammar, bnf: &mut Bnf) {
    if bnf.patterns().is_empty() {
        return;
    }
    let sets = Sets::new(bnf, grammar.end());
    let productions = bnf.nonterminals.iter_mut().flat_map(|owner| &mut owner.productions);
    for guard in productions.filter_map(|production| production.guard.as_mut()) {
        let Some(pattern) = guard.pattern else { continue };
        let mut first = Terminals::default();
        for terminal in sets.first[pattern].iter() {
            first.add_all(&grammar.matching(terminal));
        }
        guard.positions = vec![first];
    }
}

/// Reports the patterns that match nothing at all, and those whose test needs that very test.
pub fn check_patterns(grammar: &Grammar, written: &Bnf, report: &mut Report) {
    let patterns = written.patterns();
    if patterns.is_empty() {
        return;
    }
    let sets = Sets::new(written, grammar.end());
    let mut before_a_token = sets.left_calls(written);
    for (id, nonterminal) in written.nonterminals.entries() {
        before_a_token[id].extend(nonterminal.productions.iter().filter_map(|p| p.pattern()));
    }
    let components = Components::new(&before_a_token);
    let mut reported = Vec::new();
    for pattern in patterns {
        let loc = written.nonterminals[pattern].loc;
        let is_recursive = components.members[components.of[pattern]].len() > 1;
        let message = if sets.nullable.contains(pattern) {
            ALWAYS_HOLDS.to_owned()
        } else if is_recursive && let Some(cycle) = shortest_cycle(&before_a_token, pattern) {
            left_recursive(written, &cycle)
        } else {
            continue;
        };
        // The uses of a generic rule share its text.
        if !reported.contains(&loc) {
            reported.push(loc);
            report.error(loc, message);
        }
    }
}

const ALWAYS_HOLDS: &str = "this guard always holds, since it can match no tokens at all\n\
    help: end it with a token that tells its alternative from the others";

fn left_recursive(written: &Bnf, cycle: &[NtId]) -> String {
    let members = cycle.iter().map(|&id| &written.nonterminals[id]);
    let rules = members.filter(|member| member.role == Role::Rule);
    let mut path: Vec<_> = rules.map(|rule| rule.name.as_str()).collect();
    if path.len() > 8 {
        path.splice(4..path.len() - 3, ["…"]);
    }
    format!(
        "this guard is left-recursive: before it reads a token, it comes back to itself \
         (guard → {} → guard)\n\
         help: start it with a token, or with a rule that does not lead back here",
        path.join(" → ")
    )
}
